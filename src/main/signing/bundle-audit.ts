import { formatSome } from '../../common/format.ts';
import { hashOf, sha256 } from '../support/hash.ts';
import type { Bundle } from './bundle.ts';
import { blockingOf } from './decision.ts';
import { replayRegister } from './register.ts';
import { type DocumentHashes, hashDocuments, sourcesOf, withDecisions } from './run-hashes.ts';
import { type Chain, checkChain } from './run-signatures.ts';

export interface BundleAudit {
  documentHashes: DocumentHashes;
  /** Where the file's parts do not belong together, whether or not it is signed. */
  contentProblems: string[];
  chain: Chain;
}

/** All that can be checked from the file alone, short of computing the prices. */
export function auditBundle(bundle: Bundle): BundleAudit {
  const { run, decisions, signatures } = bundle;
  const documentHashes = hashDocuments(bundle.documents);
  const register = replayRegister(bundle.register);
  const subject = { runId: run.header.id, hashes: withDecisions(documentHashes, decisions) };
  const chain = checkChain(subject, signatures, () => register);
  if (signatures.length === 0 && bundle.register.length > 0) chain.problems.push('The signatures were removed.');
  const contentProblems = [checkSources, checkHeader, checkDecisions].flatMap((check) => check(bundle) ?? []);
  return { documentHashes, contentProblems, chain };
}

function checkSources({ run, sources }: Bundle): string | null {
  const held = sources.map(({ name, bytes }) => ({ name, sha256: sha256(bytes) }));
  return hashOf(held) === hashOf(sourcesOf(run.inputs)) ? null : 'The source files are not those that the run names.';
}

function checkHeader({ run: { header, inputs, assessment } }: Bundle): string | null {
  const { date, synthetic, policyVersion, book } = inputs;
  const tradeCount = book.trades.length + book.rejected.length;
  const implied = { date, synthetic, policyVersion, tradeCount, bookName: book.name, headline: assessment.headline };
  return hashOf({ ...header, ...implied }) === hashOf(header) ? null : "The run's header does not describe the run.";
}

function checkDecisions({ run, decisions, signatures }: Bundle): string | null {
  const { trades } = run.assessment;
  const undecided = new Set(trades.map(({ id }) => id));
  const stray = decisions.find(({ tradeId }) => !undecided.delete(tradeId));
  if (stray) return `The decision on "${stray.tradeId}" is repeated, or names no trade of the run.`;
  const open =
    signatures.length > 0 ? blockingOf(run.assessment, run.inputs.policy, decisions).map(({ id }) => id) : [];
  return open.length > 0 ? `The run is signed, yet a decision is missing for ${formatSome(open)}.` : null;
}
