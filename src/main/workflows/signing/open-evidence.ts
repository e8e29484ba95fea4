import { formatCount } from '../../../common/format.ts';
import { InputError } from '../../../engine/errors.ts';
import { type Bundle, readBundle } from '../../signing/bundle.ts';
import { auditBundle, type BundleAudit } from '../../signing/bundle-audit.ts';
import { continues } from '../../signing/register.ts';
import { statusOf } from '../../signing/run-signatures.ts';
import type { SignOff } from '../../signing/sign-off.ts';
import { loggedHashOf, type Proven, type Statement } from '../../signing/statement.ts';
import { type Database, transact } from '../../store/file/database.ts';
import { insertRunDocuments, listRunHeaders } from '../../store/runs/runs.ts';
import { deleteDecisions, loadDecisions, saveDecisions } from '../../store/sign-off/decisions.ts';
import { appendToChain } from '../../store/sign-off/signed-statements.ts';
import { saveSource } from '../../store/sources.ts';
import { VERIFY_ADVICE } from '../../support/advice.ts';
import type { NamedFile } from '../../support/files.ts';
import { hashOf, sha256 } from '../../support/hash.ts';
import type { Context } from '../context.ts';
import { loadLedger, RECEIVING_ACTION, registerWith, type SigningLedger } from './ledger.ts';
import { reproduce } from './reproduce.ts';
import { digestRun } from './run-digest.ts';
import { auditRun, loadSignOff, type RunAudit } from './state.ts';

export interface OpenedEvidence extends SignOff {
  /** Whether the run is new here, gained signatures or changes to its register, or was already as in the file. */
  outcome: 'added' | 'updated' | 'unchanged';
  message: string;
}

/** What a file has that the workspace lacks. */
interface News {
  isNewRun: boolean;
  signatures: Proven<Statement>[];
  changes: Proven<Statement>[];
}

/** Takes a run in from an evidence file, or the signatures that it has gained elsewhere. All of it or nothing. */
export async function openEvidence(context: Context, { file }: { file: NamedFile }): Promise<OpenedEvidence> {
  try {
    const bundle = readBundle(file.bytes);
    const audit = auditBundle(bundle);
    refuseIfAny([...audit.contentProblems, ...audit.chain.problems]);
    if (findNews(context.db, bundle, audit).isNewRun) {
      refuseIfAny((await reproduce(context, bundle.run, bundle.signatures.length > 0)).problems);
    }
    const news = transact(context.db, () => receive(context, file, bundle, audit));
    const signOff = loadSignOff(context, bundle.run.header.id);
    const outcome = news.isNewRun ? 'added' : isEmpty(news) ? 'unchanged' : 'updated';
    return { ...signOff, outcome, message: `${describeNews(news, signOff.runId)}. It is ${describeStatus(signOff)}.` };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${file.name} was not taken in, and nothing has changed. ${error.message}`);
  }
}

/** Where the workspace's own copy of the run contradicts the file. */
export function findConflict(held: RunAudit, { documentHashes, chain }: BundleAudit): string | null {
  if (hashOf(held.digest?.hashes ?? null) !== hashOf(documentHashes)) {
    return 'This workspace holds a different run under the same id.';
  }
  const agrees = continues(held.links, chain.links) || continues(chain.links, held.links);
  return agrees
    ? null
    : `Its signatures conflict with this workspace's: the run is ${statusOf(held.links)} here, ` +
        `and was separately ${statusOf(chain.links)} in the file.`;
}

export function holdsRun(db: Database, runId: string): boolean {
  return listRunHeaders(db).some(({ id }) => id === runId);
}

function refuseIfAny(problems: readonly (string | null)[]): void {
  const found = problems.filter((problem) => problem !== null);
  if (found.length > 0) throw new InputError(found.join(' '));
}

function findNews(db: Database, { run }: Bundle, audit: BundleAudit): News {
  const { links, register } = audit.chain;
  const ledger = loadLedger(db);
  const held = auditRun(db, ledger, run.header.id);
  const isNewRun = !holdsRun(db, run.header.id);
  const known = registerWith(ledger, register.id);
  const damage = held.problems.at(0) ?? known.problem;
  if (damage) throw new InputError(`This workspace was altered. ${damage} ${VERIFY_ADVICE}`);
  if (!isNewRun) refuseIfAny([findConflict(held, audit) ?? refuseForHeldRun(ledger, held, audit)]);
  return {
    isNewRun,
    signatures: links.slice(held.links.length),
    changes: continues(register.changes, known.changes) ? register.changes.slice(known.changes.length) : [],
  };
}

function refuseForHeldRun({ ownRegisterId }: SigningLedger, held: RunAudit, { chain }: BundleAudit): string | null {
  if (chain.links.length < held.links.length) {
    return `It is out of date: the run is ${statusOf(chain.links)} in the file, and ${statusOf(held.links)} here.`;
  }
  const isPreparedAway = held.links.length === 0 && chain.links.length > 0;
  return isPreparedAway && ownRegisterId !== null && chain.register.id !== ownRegisterId
    ? "The run is a draft here, and was signed under a register that is not this workspace's."
    : null;
}

function receive(context: Context, file: NamedFile, bundle: Bundle, audit: BundleAudit): News {
  const { db } = context;
  const runId = bundle.run.header.id;
  const registerId = audit.chain.register.id || undefined;
  // Again under the write lock: the workspace may have moved on while the prices were computed.
  const news = findNews(db, bundle, audit);
  if (isEmpty(news)) return news;
  if (news.isNewRun) insertRunDocuments(db, bundle.documents);
  for (const source of bundle.sources) saveSource(db, source);
  if (news.isNewRun || news.signatures.length === bundle.signatures.length) replaceDecisions(db, bundle);
  for (const { signed } of news.changes) appendToChain(db, 'register_changes', audit.chain.register.id, signed);
  for (const { signed } of news.signatures) appendToChain(db, 'signatures', runId, signed);
  context.log(RECEIVING_ACTION, {
    summary: `${describeNews(news, runId)} from ${file.name}`,
    sha256: sha256(file.bytes),
    runId,
    hashes: audit.documentHashes,
    sourceNames: digestRun(db, runId)?.sourceNames,
    signatures: news.signatures.map(({ statement }) => loggedHashOf(statement)),
    registerId,
    changes: news.changes.map(({ statement }) => loggedHashOf(statement)),
  });
  // Judged as `verify` would judge it, against this workspace's register as it is today.
  refuseIfAny(auditRun(db, loadLedger(db), runId, digestRun).problems);
  return news;
}

function replaceDecisions(db: Database, { run, decisions }: Bundle): void {
  const { id } = run.header;
  const tradeIds = loadDecisions(db, id).map(({ tradeId }) => tradeId);
  deleteDecisions(db, id, tradeIds);
  saveDecisions(db, id, decisions);
}

function isEmpty({ isNewRun, signatures, changes }: News): boolean {
  return !isNewRun && signatures.length === 0 && changes.length === 0;
}

function describeNews({ isNewRun, signatures, changes }: News, runId: string): string {
  if (isNewRun) return `Recomputed and added run ${runId}`;
  if (signatures.length > 0) return `Added ${formatCount(signatures.length, 'signature')} to run ${runId}`;
  if (changes.length > 0) return `Added ${formatCount(changes.length, 'change')} to the register of run ${runId}`;
  return `Run ${runId} is already here with the same signatures`;
}

function describeStatus({ status, signatures }: SignOff): string {
  const last = signatures.at(-1);
  return last ? `${status}, as signed by ${last.name} (${last.fingerprint})` : 'an unsigned draft';
}
