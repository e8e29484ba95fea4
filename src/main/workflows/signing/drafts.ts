import type { Database } from '../../store/database.ts';
import { detailsOf, loadLogEntries } from '../../store/log.ts';
import { hashOf } from '../../support/hash.ts';
import { RECEIVING_ACTION } from './ledger.ts';
import type { RunDigest } from './run-digest.ts';
import type { RunAudit } from './state.ts';

/** No signature guards a draft yet, so it is held against the hashes that were logged when it finished or arrived. */
export function findDraftProblems(db: Database, digests: ReadonlyMap<string, RunDigest | null>): string[] {
  const logged = new Map(
    loadLogEntries(db, ['run.finish', RECEIVING_ACTION])
      .map(detailsOf)
      .map(({ runId, hashes }) => [runId, hashOf(hashes ?? null)]),
  );
  return [...digests].flatMap(([runId, digest]) =>
    digest && logged.get(runId) === hashOf(digest.hashes)
      ? digest.sourceProblems
      : [`Draft ${runId} is not as the log recorded it when it finished.`],
  );
}

/** The first reason not to trust a run, signed or draft. */
export function findRunProblem(db: Database, runId: string, { problems, links, digest }: RunAudit): string | null {
  const isDraft = problems.length === 0 && links.length === 0;
  return (isDraft ? findDraftProblems(db, new Map([[runId, digest]])) : problems).at(0) ?? null;
}
