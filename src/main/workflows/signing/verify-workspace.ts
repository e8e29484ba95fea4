import { z } from 'zod';
import { formatCount, formatSome } from '../../../common/format.ts';
import type { Database } from '../../store/file/database.ts';
import { findAlteredTriggers } from '../../store/file/guards.ts';
import { listRunHeaders } from '../../store/runs/runs.ts';
import { findLogBreaks, loadLog, loadLogHead } from '../../store/sign-off/log.ts';
import type { Context } from '../context.ts';
import { findDraftProblems, loadLoggedRuns } from './drafts.ts';
import { loadLedger, ownRegister, RECEIVING_ACTION, recordsOf, type SigningLedger } from './ledger.ts';
import { describeRegister } from './register.ts';
import { digestRun } from './run-digest.ts';
import { auditRun, formatAnchor, type RunAudit, signedRunIds, summariseAudit } from './state.ts';
import { type CheckOutcome, conclude, runCheck, type Verification } from './verification.ts';

export const anchorSchema = z
  .string()
  .regex(/^[1-9]\d*:[0-9a-f]{16,64}$/, 'expected a log anchor as reports and verify print it, such as 12:3fa9…');

/** Looks for any edit made behind the product's back. It writes nothing, not even to the log. */
export function verifyWorkspace({ db }: Context, { anchors }: { anchors: string[] }): Verification {
  return db.transaction(() => {
    const findings: Partial<Verification> = {};
    const checks = [
      runCheck('Log', () => checkLog(db, anchors, findings)),
      runCheck('Register', () => checkRegisters(loadLedger(db), findings)),
      runCheck('Signed runs', () => checkSignedRuns(db, findings)),
      runCheck('Drafts', () => checkDrafts(db)),
      runCheck('Guards', () => checkGuards(db)),
    ];
    return conclude(checks, findings);
  })();
}

function checkLog(db: Database, anchors: readonly string[], findings: Partial<Verification>): CheckOutcome {
  const entries = loadLog(db);
  const head = loadLogHead(db);
  const problems = findLogBreaks(entries, head);
  for (const anchor of anchors) {
    if (!entries.some(({ sequence, hash }) => `${sequence}:${hash}`.startsWith(anchor))) {
      problems.push(`The log does not hold the anchor ${anchor}: it was cut or rewritten, or is another workspace's.`);
    }
  }
  if (entries.length === 0 && listRunHeaders(db).length > 0) problems.push('The log is empty, yet there are runs.');
  findings.logAnchor = head && problems.length === 0 ? formatAnchor(head) : null;
  const signedUpTo = loadLedger(db).records.findLast(({ entry }) => entry.action !== RECEIVING_ACTION)?.entry.sequence;
  const vouched = signedUpTo ? `signatures vouch for it up to entry ${signedUpTo}` : 'no signature vouches for it yet';
  return { summary: `${formatCount(entries.length, 'entry', 'entries')} in an unbroken chain; ${vouched}`, problems };
}

function checkRegisters(ledger: SigningLedger, findings: Partial<Verification>): CheckOutcome {
  const registers = [...ledger.registers.values()];
  const changeCount = registers.flatMap(({ changes }) => changes).length;
  findings.register = ledger.ownRegisterId === null ? null : describeRegister(ownRegister(ledger));
  return {
    summary:
      changeCount === 0 ? 'not started' : `${formatCount(changeCount, 'change')}, each signed by an administrator`,
    problems: registers.flatMap(({ problem }) => problem ?? []),
  };
}

function checkSignedRuns(db: Database, findings: Partial<Verification>): CheckOutcome {
  const ledger = loadLedger(db);
  const audits = signedRunIds(ledger).map((runId) => ({ runId, audit: auditRun(db, ledger, runId, digestRun) }));
  findings.runs = audits.map(({ runId, audit }) => ({ runId, ...summariseAudit(ledger, audit) }));
  findings.notes = audits.flatMap(({ runId, audit }) => noteOnOrigin(ledger, runId, audit) ?? []);
  return {
    summary: audits.length === 0 ? 'none' : `${audits.length}, with their sources and decisions as they were signed`,
    problems: audits.flatMap(({ runId, audit }) => audit.problems.map((problem) => `Run ${runId}: ${problem}`)),
  };
}

/** A forger who rewrites the log must pass its signatures off as having come from elsewhere, so say when they did. */
function noteOnOrigin(ledger: SigningLedger, runId: string, { problems, register }: RunAudit): string | null {
  if (problems.length > 0) return null;
  if (register.id !== ledger.ownRegisterId) return `Run ${runId} was signed under another workspace's register.`;
  const [preparation] = recordsOf(ledger.records, 'signatures', runId);
  return preparation.entry.action === RECEIVING_ACTION
    ? `Run ${runId} was prepared in another copy of this workspace, so its signatures do not vouch for this log.`
    : null;
}

function checkDrafts(db: Database): CheckOutcome {
  const signed = new Set(signedRunIds(loadLedger(db)));
  const logged = loadLoggedRuns(db);
  const finished = listRunHeaders(db).flatMap(({ id, headline }) => (headline === null ? [] : [id]));
  const drafts = [...new Set([...logged.keys(), ...finished])].filter((id) => !signed.has(id));
  return {
    summary: drafts.length === 0 ? 'none' : `${drafts.length}, as the log recorded them`,
    problems: drafts.flatMap((id) => findDraftProblems(id, digestRun(db, id), logged.get(id))),
  };
}

function checkGuards(db: Database): CheckOutcome {
  const altered = findAlteredTriggers(db);
  return {
    summary: 'the triggers that refuse changes to signed records are in place',
    problems: altered.length > 0 ? [`Triggers were removed, changed or added: ${formatSome(altered)}.`] : [],
  };
}
