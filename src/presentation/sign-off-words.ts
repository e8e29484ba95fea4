// How sign-off reads on screens, in the terminal and in reports.
import { formatCount, formatNumber, formatSome } from '../common/format.ts';
import type { TradeAssessment } from '../engine/risk/assessment.ts';

export const STATUS_LABELS = {
  draft: 'Draft',
  prepared: 'Prepared',
  approved: 'Approved',
  rejected: 'Rejected',
  superseded: 'Superseded',
  altered: 'Altered after signing',
} as const;

export const STEP_LABELS = {
  prepare: 'Prepared',
  approve: 'Approved',
  reject: 'Rejected',
  supersede: 'Superseded',
} as const;

/** The role in the register that each step takes. */
export const STEP_ROLES = { prepare: 'prepare', approve: 'approve', reject: 'approve', supersede: 'prepare' } as const;

export const STANDING_LABELS = {
  registered: 'In the register',
  withdrawn: 'In the register when it signed; withdrawn since',
  foreign: 'In another workspace’s register',
} as const;

export const DECISION_LABELS = { accept: 'Accept', adjust: 'Adjust', escalate: 'Escalate' } as const;

export function describeDecision(settled: {
  decision: keyof typeof DECISION_LABELS;
  adjustedMark: number | null;
}): string {
  const label = DECISION_LABELS[settled.decision];
  return settled.adjustedMark === null ? label : `${label} to ${formatNumber(settled.adjustedMark)}`;
}

/** "2 breaches and 1 unchecked trade". */
export function describeExceptions(trades: readonly Pick<TradeAssessment, 'verdict'>[]): string {
  const breaches = trades.filter(({ verdict }) => verdict === 'breach').length;
  const unchecked = trades.length - breaches;
  return formatSome([
    ...(breaches > 0 ? [formatCount(breaches, 'breach', 'breaches')] : []),
    ...(unchecked > 0 ? [formatCount(unchecked, 'unchecked trade')] : []),
  ]);
}

/** Of the exceptions without a decision, those that are unchecked. Null where there is none. */
export function describeUndecided(open: readonly Pick<TradeAssessment, 'id' | 'verdict'>[]): string | null {
  const ids = open.filter(({ verdict }) => verdict === 'unpriced').map(({ id }) => id);
  if (ids.length === 0) return null;
  const count = formatCount(ids.length, 'unchecked trade needs', 'unchecked trades need');
  return `${count} a decision under the policy, and none was made: ${formatSome(ids, 10)}.`;
}
