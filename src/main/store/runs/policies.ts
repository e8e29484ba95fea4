import { type Policy, policySchema } from '../../../engine/risk/policy/policy.ts';
import { isOfFirstRelease } from '../../support/first-policy.ts';
import { readStored } from '../../support/upgrade.ts';
import type { Database } from '../file/database.ts';

export interface PolicyVersion {
  version: number;
  /** Null for the built-in first version, until a run or a change stores it. */
  createdAt: string | null;
  createdBy: string;
  /** Why it was changed. */
  note: string;
  policy: Policy;
}

/** Oldest first. */
export function selectPolicies(db: Database): PolicyVersion[] {
  return db
    .prepare<[], Omit<PolicyVersion, 'policy'> & { policy: string }>(
      'SELECT version, created_at AS createdAt, created_by AS createdBy, note, policy FROM policies ORDER BY version',
    )
    .all()
    .map((row) => ({ ...row, policy: policySchema.parse(readStored('policy', row.policy)) }));
}

export function holdsPolicyOfFirstRelease(db: Database): boolean {
  const first = db.prepare<[], string>('SELECT policy FROM policies ORDER BY version LIMIT 1').pluck().get();
  return first !== undefined && isOfFirstRelease(JSON.parse(first));
}

export function insertPolicy(db: Database, { version, createdAt, createdBy, note, policy }: PolicyVersion): void {
  const insert = db.prepare('INSERT INTO policies VALUES (?, ?, ?, ?, ?)');
  insert.run(version, createdAt, createdBy, note, JSON.stringify(policy));
}
