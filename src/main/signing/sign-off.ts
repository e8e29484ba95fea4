import type { Decision } from './decision.ts';
import type { RunHashes, RunStep } from './statement.ts';

/** `altered`: the run has or had signatures that no longer hold. It must never be shown as signed. */
export type SignOffStatus = 'draft' | 'prepared' | 'approved' | 'rejected' | 'superseded' | 'altered';

/**
 * Where a key stands today. A signature made before a withdrawal still holds, and one by a key that was never
 * registered does not. `foreign`: in the register that came with the run, which this workspace cannot vouch for.
 */
export type KeyStanding = 'registered' | 'withdrawn' | 'foreign';

export interface RunSignature {
  step: RunStep;
  name: string;
  fingerprint: string;
  /** By the signer's clock. */
  at: string;
  comment: string;
  standing: KeyStanding;
  /** Who put the key into the register. */
  registeredBy: string | null;
}

export interface SignOffSummary {
  status: SignOffStatus;
  /** In the order of signing. Empty for a draft and for an altered run. */
  signatures: RunSignature[];
  /** The id of the run that replaces this one. */
  supersededBy: string | null;
  /** The register that the signers belong to. `isOwn` is false where it came from another workspace with the run. */
  register: { fingerprint: string; isOwn: boolean } | null;
  /** What was altered, a sentence each. */
  problems: string[];
}

export interface SignOff extends SignOffSummary {
  runId: string;
  /** SHA-256 of each part as it is stored now. Null while the run is unfinished, or if it cannot be read. */
  hashes: RunHashes | null;
  /** By trade id. */
  decisions: Decision[];
  /** The log's last entry, as `verify --anchor` takes it. Kept elsewhere, it shows that the log was not rewritten. */
  logAnchor: string | null;
}
