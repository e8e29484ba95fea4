import type { RunInputs, SourceHash } from '../../engine/risk/run.ts';
import { hashOf, sha256 } from '../support/hash.ts';
import type { RunDocuments } from '../support/upgrade.ts';
import type { Decision } from './decision.ts';
import type { RunHashes } from './statement.ts';

export type DocumentHashes = Omit<RunHashes, 'decisions'>;

/** The inputs hold the sources' hashes and the seeds. The results are the prices, their assessment and the header. */
export function hashDocuments({
  header,
  inputs,
  results,
  assessment,
}: Record<keyof RunDocuments, string | Uint8Array> & { inputs: string }): DocumentHashes {
  const each = {
    header: sha256(header),
    inputs: sha256(inputs),
    results: sha256(results),
    assessment: sha256(assessment),
  };
  return combineHashes(each, JSON.parse(inputs).policy);
}

/** The same from each document's own hash, and the policy as it was stored and signed, so not upgraded. */
export function combineHashes(each: Record<keyof RunDocuments, string>, policy: unknown): DocumentHashes {
  return {
    inputs: each.inputs,
    policy: hashOf(policy),
    results: hashOf([each.header, each.results, each.assessment]),
  };
}

export function withDecisions(hashes: DocumentHashes, decisions: readonly Decision[]): RunHashes {
  return { ...hashes, decisions: hashOf(decisions) };
}

export function sourcesOf({ book, markets, jointMarket, external }: RunInputs): SourceHash[] {
  return distinctSources([book, ...markets, jointMarket, external].flatMap(({ sources }) => sources));
}

/** Each file once, under the first name that it is known by. */
export function distinctSources(all: readonly SourceHash[]): SourceHash[] {
  return [...Map.groupBy(all, ({ sha256 }) => sha256).values()].map(([first]) => first);
}
