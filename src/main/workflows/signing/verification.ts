import { messageOf } from '../../../engine/errors.ts';
import type { SignOffSummary } from '../../signing/sign-off.ts';
import type { RegisterListing } from './register.ts';

export interface CheckOutcome {
  /** What was confirmed, if there are no problems. */
  summary: string;
  problems: string[];
}

export interface Check extends CheckOutcome {
  name: string;
}

export interface Verification {
  ok: boolean;
  checks: Check[];
  /** Those of all the checks. */
  problems: string[];
  /** What holds, but should be known. */
  notes: string[];
  runs: (SignOffSummary & { runId: string })[];
  register: RegisterListing | null;
  /** Of a workspace: keep it elsewhere, and give it to a later `verify --anchor`. */
  logAnchor: string | null;
}

export function conclude(checks: Check[], findings: Partial<Verification> = {}): Verification {
  const problems = checks.flatMap((check) => check.problems);
  const nothing = { notes: [], runs: [], register: null, logAnchor: null };
  return { ok: problems.length === 0, checks, problems, ...nothing, ...findings };
}

/** What was tampered with may not even be readable. That is a finding, not a failure of the check. */
export function runCheck(name: string, check: () => CheckOutcome): Check {
  try {
    return { name, ...check() };
  } catch (error) {
    return { name, summary: '', problems: [`It cannot be read: ${messageOf(error)}.`] };
  }
}
