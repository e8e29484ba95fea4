import type { Database } from '../../store/file/database.ts';
import { detailsOf, loadLogEntries } from '../../store/sign-off/log.ts';
import { hashOf } from '../../support/hash.ts';
import { RECEIVING_ACTION } from './ledger.ts';
import type { RunDigest } from './run-digest.ts';
import type { RunAudit } from './state.ts';

/** The hashes that were logged when each run finished or arrived, by run id. A run that was discarded has none. */
export function loadLoggedRuns(db: Database): Map<string, unknown> {
  const logged = new Map<string, unknown>();
  for (const entry of loadLogEntries(db, ['run.finish', 'run.discard', RECEIVING_ACTION])) {
    const { runId, hashes } = detailsOf(entry);
    if (hashes) logged.set(String(runId), hashes);
    else logged.delete(String(runId));
  }
  return logged;
}

/** No signature guards a draft yet, so it is held against the log. */
export function findDraftProblems(runId: string, digest: RunDigest | null, loggedHashes: unknown): string[] {
  if (!digest) return [`Draft ${runId} is missing or cannot be read.`];
  if (hashOf(digest.hashes) === hashOf(loggedHashes ?? null)) return digest.sourceProblems;
  return [`Draft ${runId} is not as the log recorded it when it finished.`];
}

/** The first reason not to trust a run, signed or draft. */
export function findRunProblem(db: Database, runId: string, { problems, links, digest }: RunAudit): string | null {
  const isDraft = problems.length === 0 && links.length === 0;
  return (isDraft ? findDraftProblems(runId, digest, loadLoggedRuns(db).get(runId)) : problems).at(0) ?? null;
}
