import { formatSome } from '../../../common/format.ts';
import { InputError } from '../../../engine/errors.ts';
import { describeExceptions, STEP_LABELS, STEP_ROLES } from '../../../presentation/sign-off-words.ts';
import { blockingOf } from '../../signing/decision.ts';
import { fingerprintOf, type Person } from '../../signing/person.ts';
import { membersOf, type Register, refuseRole } from '../../signing/register.ts';
import { refuseStatus, refuseStep, statusOf } from '../../signing/run-signatures.ts';
import type { SignOff } from '../../signing/sign-off.ts';
import {
  loggedHashOf,
  type RunHashes,
  type RunStep,
  type SignOffStatement,
  type Unlogged,
} from '../../signing/statement.ts';
import { transact } from '../../store/file/database.ts';
import { findFinishedHeader, loadRunBody } from '../../store/runs/runs.ts';
import { loadDecisions } from '../../store/sign-off/decisions.ts';
import { appendToChain } from '../../store/sign-off/signed-statements.ts';
import { underKeysOr, VERIFY_ADVICE } from '../../support/advice.ts';
import { hashOf } from '../../support/hash.ts';
import type { Context } from '../context.ts';
import { findRunProblem } from './drafts.ts';
import { type Credentials, unlockKey } from './keys.ts';
import { loadLedger, ownRegister, type SigningLedger } from './ledger.ts';
import { logAndSign } from './record.ts';
import { auditRun, loadSignOff, type RunAudit } from './state.ts';

export interface SignInput extends Credentials {
  run: string;
  step: RunStep;
  comment: string;
  /** The run that replaces this one, to supersede. */
  successor?: string;
  /** What the signer was shown. Signing is refused if the run has changed since. */
  shown?: RunHashes;
}

/** A run that is ready for a step, with the register that the signer must be in. */
interface Signable extends RunAudit {
  hashes: RunHashes;
}

export async function signRun(context: Context, input: SignInput): Promise<SignOff> {
  const { db } = context;
  const { step, comment } = input;
  const runId = findFinishedHeader(context.db, input.run).id;
  if (comment === '' && (step === 'reject' || step === 'supersede')) {
    throw new InputError(`Say in a comment why the run is ${STEP_LABELS[step].toLowerCase()}.`);
  }
  const key = await unlockKey(context, input);
  transact(db, () => {
    const ledger = loadLedger(db);
    const run = requireSignable(context, ledger, runId, input);
    const statement = draftStatement(context, run, { runId, signer: key.person, input });
    const refusal = refuseStep(run, statement);
    if (refusal) throw new InputError(refusal + adviceFor(refusal, ledger, run.register, statement));
    const { sourceNames, policyRecord } = run.digest ?? {};
    const successor = statement.successor === null ? '' : ` by run ${statement.successor}`;
    const details = {
      summary: `${STEP_LABELS[step]} run ${runId}${successor}, with key ${fingerprintOf(key.person)}`,
      runId,
      signatures: [loggedHashOf(statement)],
      ...(step === 'prepare' && { sourceNames, policyRecord }),
    };
    appendToChain(db, 'signatures', runId, logAndSign(db, key, statement, details));
  });
  return loadSignOff(context, runId);
}

/** A draft is prepared under this workspace's register, and stays under it wherever it travels. */
export function registerFor(ledger: SigningLedger, audit: RunAudit): Register {
  return audit.links.length > 0 ? audit.register : ownRegister(ledger);
}

function requireSignable(context: Context, ledger: SigningLedger, runId: string, { step, shown }: SignInput): Signable {
  const audit = auditRun(context.db, ledger, runId);
  const { hashes, links } = audit;
  const register = registerFor(ledger, audit);
  const problem = findRunProblem(context.db, runId, audit) ?? register.problem;
  if (problem || !hashes) {
    throw new InputError(`Run ${runId} cannot be signed. ${problem ?? 'It cannot be read.'} ${VERIFY_ADVICE}`);
  }
  const refusal = refuseStatus(statusOf(links), step);
  if (refusal) throw new InputError(refusal);
  if (shown && hashOf(shown) !== hashOf(hashes)) {
    throw new InputError('The decisions changed while you were signing. Look at them again before you sign.');
  }
  if (step === 'prepare') requireSettled(context, runId);
  return { ...audit, hashes, register };
}

function requireSettled({ db }: Context, runId: string): void {
  const { policy } = loadRunBody(db, runId, 'inputs');
  const open = blockingOf(loadRunBody(db, runId, 'assessment'), policy, loadDecisions(db, runId));
  if (open.length === 0) return;
  throw new InputError(
    `A decision is missing for ${describeExceptions(open)}: ${formatSome(open.map(({ id }) => id))}. ` +
      'Settle them first, on the Sign-off screen or with "plumbline sign-off decide".',
  );
}

function draftStatement(
  context: Context,
  { hashes, links, register }: Signable,
  { runId, signer, input }: { runId: string; signer: Person; input: SignInput },
): Unlogged<SignOffStatement> {
  const lastChange = register.changes.at(-1);
  if (!lastChange) {
    throw new InputError(`There is no register of signers yet. Start it ${underKeysOr('register init --key NAME')}.`);
  }
  return {
    kind: input.step,
    at: context.now(),
    signer,
    comment: input.comment,
    previous: links.at(-1)?.hash ?? null,
    runId,
    hashes,
    register: { id: register.id, sequence: register.changes.length, hash: lastChange.hash },
    successor: input.step === 'supersede' ? findSuccessor(context, runId, input.successor) : null,
  };
}

function findSuccessor(context: Context, runId: string, wanted: string | undefined): string {
  if (wanted === undefined) throw new InputError('Name the run that replaces this one.');
  const successor = findFinishedHeader(context.db, wanted).id;
  if (successor === runId) throw new InputError('A run cannot supersede itself. Validate again for a new one.');
  const { status } = loadSignOff(context, successor);
  if (status === 'draft' || status === 'prepared' || status === 'approved') return successor;
  throw new InputError(`Run ${successor} is ${status}, so it cannot replace another.`);
}

function adviceFor(
  refusal: string,
  ledger: SigningLedger,
  register: Register,
  { signer, kind }: Unlogged<SignOffStatement>,
): string {
  const role = STEP_ROLES[kind];
  if (refusal !== refuseRole(membersOf(register), signer, role)) return '';
  return register.id === ledger.ownRegisterId
    ? ` An administrator can change the register ${underKeysOr('register add')}.`
    : ' The register belongs to the workspace that the run came from. Save your public key ' +
        `${underKeysOr('key export')}. Send it to that register's administrator, and ask for a new evidence ` +
        'file once it is registered.';
}
