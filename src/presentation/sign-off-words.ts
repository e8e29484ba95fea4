// How sign-off reads on screens, in the terminal and in reports.
import { formatNumber } from '../common/format.ts';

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
