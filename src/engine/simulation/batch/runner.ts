import { attempt, type Outcome } from '../../errors.ts';
import type { Dynamics } from '../../models/dynamics.ts';
import { type ClaimGroup, priceClaims } from '../plan/claims.ts';
import { type Batch, type BatchResult, runBatch } from './batch.ts';

export interface ClaimsRequest {
  dynamics: Dynamics;
  claims: ClaimGroup[];
}

/** Where the heavy work is done. Results do not depend on it. */
export interface Runner {
  batch(batch: Batch): Promise<BatchResult>;
  claims(request: ClaimsRequest): Promise<Outcome<number[][]>>;
  progress?(fraction: number): void;
}

export function runClaims({ dynamics, claims }: ClaimsRequest): Outcome<number[][]> {
  return attempt(() => priceClaims(dynamics, claims));
}

export const onThisThread: Runner = {
  batch: async (batch) => runBatch(batch),
  claims: async (request) => runClaims(request),
};
