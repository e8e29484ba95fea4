import { STEP_ROLES } from '../../../presentation/sign-off-words.ts';
import { membersOf, refuseRole } from '../../signing/register.ts';
import { withDecisions } from '../../signing/run-hashes.ts';
import { type Chain, checkChain, summarise } from '../../signing/run-signatures.ts';
import type { SignOff, SignOffSummary } from '../../signing/sign-off.ts';
import type { RunHashes } from '../../signing/statement.ts';
import type { Database } from '../../store/file/database.ts';
import { loadDecisions } from '../../store/sign-off/decisions.ts';
import { type LogPosition, loadLogHead } from '../../store/sign-off/log.ts';
import type { Context } from '../context.ts';
import { compareWithLog, loadLedger, NO_CHAIN, recordsOf, registerWith, type SigningLedger } from './ledger.ts';
import { digestRun, digestSignedRun, type RunDigest } from './run-digest.ts';

export interface RunAudit extends Chain {
  digest: RunDigest | null;
  hashes: RunHashes | null;
}

/** Checks every signature against the run as it is stored now. `runId` is a whole id. */
export function loadSignOff({ db }: Context, runId: string): SignOff {
  return db.transaction(() => {
    const ledger = loadLedger(db);
    const audit = auditRun(db, ledger, runId);
    const head = loadLogHead(db);
    return {
      runId,
      ...summariseAudit(ledger, audit),
      hashes: audit.hashes,
      decisions: loadDecisions(db, runId),
      logAnchor: head && formatAnchor(head),
    };
  })();
}

/** For lists: by run id, checked as `loadSignOff` checks. A run that is absent is a draft. */
export function signOffSummaries({ db }: Context): Map<string, SignOffSummary> {
  return db.transaction(() => {
    const ledger = loadLedger(db);
    return new Map(signedRunIds(ledger).map((id) => [id, summariseAudit(ledger, auditRun(db, ledger, id))]));
  })();
}

export function formatAnchor({ sequence, hash }: LogPosition): string {
  return `${sequence}:${hash.slice(0, 32)}`;
}

/** The runs that have signatures, or should have by the log. */
export function signedRunIds({ signatures, records }: SigningLedger): string[] {
  const recorded = records.flatMap((record) => (record.signatures.length > 0 && record.runId) || []);
  return [...new Set([...recorded, ...signatures.keys()])];
}

export function summariseAudit(ledger: SigningLedger, audit: RunAudit): SignOffSummary {
  return summarise(audit, audit.register.id === ledger.ownRegisterId);
}

/** Pass `digestRun` where the signatures may yet be rolled back, so that nothing is remembered of the run. */
export function auditRun(db: Database, ledger: SigningLedger, runId: string, digestSigned = digestSignedRun): RunAudit {
  const stored = ledger.signatures.get(runId) ?? NO_CHAIN;
  const digest = stored.signed.length > 0 ? digestSigned(db, runId) : digestRun(db, runId);
  const hashes = digest && withDecisions(digest.hashes, loadDecisions(db, runId));
  const chain = checkChain({ runId, hashes }, stored.signed, (id) => registerWith(ledger, id));
  const label = (index: number): string => `Signature ${index + 1}`;
  const problems = [...chain.problems, ...(stored.signed.length > 0 && digest ? digest.sourceProblems : [])];
  // One cause is reported once: each of these checks takes the ones before it for granted.
  const subtler =
    problems.at(0) ??
    compareWithLog(chain.links, recordsOf(ledger.records, 'signatures', runId), label) ??
    (stored.isInSequence ? null : 'The signatures were renumbered.') ??
    findLateSignature(ledger, chain, runId) ??
    findChangedRecord(ledger, digest, runId);
  return { ...chain, problems: subtler && problems.length === 0 ? [subtler] : problems, digest, hashes };
}

/** A signer can name an old state of the register. The log's order shows what it was when the signature came in. */
function findLateSignature(ledger: SigningLedger, { links, register }: Chain, runId: string): string | null {
  if (register.id !== ledger.ownRegisterId) return null;
  const changes = recordsOf(ledger.records, 'changes', register.id);
  const arrivals = recordsOf(ledger.records, 'signatures', runId);
  for (const [index, { statement }] of links.entries()) {
    const changeCount = changes.filter(({ entry }) => entry.sequence <= arrivals[index].entry.sequence).length;
    const refusal = refuseRole(membersOf(register, changeCount), statement.signer, STEP_ROLES[statement.kind]);
    if (refusal) return `Signature ${index + 1} was added after its key had lost the right to sign. ${refusal}`;
  }
  return null;
}

function findChangedRecord({ records }: SigningLedger, digest: RunDigest | null, runId: string): string | null {
  const record = records.find((one) => one.runId === runId && one.signatures.length > 0);
  if (!record || !digest) return null;
  if (record.sourceNames !== digest.sourceNames) return 'A source file was renamed after signing.';
  const isPolicyKept = record.policyRecord === undefined || record.policyRecord === digest.policyRecord;
  return isPolicyKept ? null : 'The version of the policy that the run names was edited or removed after signing.';
}
