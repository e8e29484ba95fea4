import { attempt, type Outcome } from '../../errors.ts';
import type { VanillaGroup } from '../../local-vol/pricing.ts';
import type { Matrix } from '../../math/correlation-matrix.ts';
import type { Dynamics } from '../../models/dynamics.ts';
import { type AnchorTarget, type MarketPrices, priceOnMarket } from '../anchoring/market-prices.ts';
import { fitLeverage, type LeverageRequest } from '../leverage/leverage.ts';
import { type Match, matchCorrelations, returnCorrelationsOf, type TrialRequest } from '../linkage.ts';
import { priceClaims } from '../plan/claims.ts';
import { runAnchorBatch, runBatch, runPlainBatch } from './batch.ts';

/** The heavy parts of a simulation. Each is a function of one plain value, and can run on any thread. */
export const simulationTasks = {
  runBatch,
  runPlainBatch,
  runAnchorBatch,
  runClaims: ({ dynamics, claims }: { dynamics: Dynamics; claims: VanillaGroup[] }): Outcome<number[][]> =>
    attempt(() => priceClaims(dynamics, claims)),
  runMarketClaims: ({ target, claims }: { target: AnchorTarget; claims: VanillaGroup[] }): Outcome<MarketPrices> =>
    attempt(() => priceOnMarket(target, claims)),
  runLeverage: (request: LeverageRequest): Outcome<Float32Array | null> => attempt(() => fitLeverage(request)),
  runReturnCorrelations: (request: TrialRequest): Outcome<Matrix> => attempt(() => returnCorrelationsOf(request)),
  runCorrelationMatch: (request: TrialRequest): Outcome<Match> => attempt(() => matchCorrelations(request)),
};

type Tasks = typeof simulationTasks;

/** Where the tasks are run. Results do not depend on it. */
export interface Runner {
  run<Name extends keyof Tasks>(name: Name, input: Parameters<Tasks[Name]>[0]): Promise<ReturnType<Tasks[Name]>>;
  progress?(fraction: number): void;
}

export const onThisThread: Runner = {
  run: async (name, input) => (simulationTasks[name] as (input: unknown) => never)(input),
};
