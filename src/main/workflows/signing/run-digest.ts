import type { SourceHash } from '../../../engine/risk/run.ts';
import { combineHashes, type DocumentHashes, sourcesOf } from '../../signing/run-hashes.ts';
import type { Database } from '../../store/file/database.ts';
import { keptUntilOutsideWrite } from '../../store/file/memory.ts';
import { bodyText, foldRunDocuments } from '../../store/runs/runs.ts';
import { loadSource } from '../../store/sources.ts';
import { hashOf, sha256, sha256OfPieces } from '../../support/hash.ts';
import { upgraded } from '../../support/upgrade.ts';

/** The hashes of a finished run and of what the workspace keeps beside it. */
export interface RunDigest {
  hashes: DocumentHashes;
  sourceNames: string;
  /** Undefined where the workspace has no policy of that version. */
  policyRecord: string | undefined;
  sourceProblems: string[];
}

const digestsOf = keptUntilOutsideWrite(() => new Map<string, RunDigest | null>());

/** Null if the run is missing, unfinished or not readable. */
export function digestRun(db: Database, runId: string): RunDigest | null {
  const each = foldRunDocuments(db, runId, sha256OfPieces);
  const inputsText = bodyText(db, runId, 'inputs');
  if (!each || !inputsText) return null;
  try {
    const stored = JSON.parse(inputsText);
    const hashes = combineHashes(each, stored.policy);
    const inputs = upgraded('inputs', stored);
    const sources = sourcesOf(inputs).map((source) => ({ source, name: intactSourceName(db, source) }));
    const policyRow = db.prepare('SELECT * FROM policies WHERE version = ?').get(inputs.policyVersion);
    return {
      hashes,
      sourceNames: hashOf(sources.map(({ name }) => name)),
      policyRecord: policyRow ? hashOf(policyRow) : undefined,
      sourceProblems: sources
        .filter(({ name }) => name === null)
        .map(({ source }) => `The source file ${source.name} is missing or was edited.`),
    };
  } catch {
    return null;
  }
}

/** Triggers keep this connection from changing a signed run, so its digest holds until another connection writes. */
export function digestSignedRun(db: Database, runId: string): RunDigest | null {
  const digests = digestsOf(db);
  if (!digests.has(runId)) digests.set(runId, digestRun(db, runId));
  return digests.get(runId) ?? null;
}

function intactSourceName(db: Database, source: SourceHash): string | null {
  try {
    const file = loadSource(db, source.sha256);
    return file && sha256(file.bytes) === source.sha256 ? file.name : null;
  } catch {
    return null;
  }
}
