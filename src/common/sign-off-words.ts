// How sign-off reads on screens, in the terminal and in reports.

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

export const STANDING_LABELS = {
  registered: 'In the register',
  withdrawn: 'In the register when it signed; withdrawn since',
  unregistered: 'Not in the register',
} as const;

export const DECISION_LABELS = { accept: 'Accept', adjust: 'Adjust', escalate: 'Escalate' } as const;
