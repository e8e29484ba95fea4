import type { TradeAssessment, Verdict } from '../../../engine/risk/assessment.ts';
import type { Decision } from '../../signing/decision.ts';
import { isSamePerson } from '../../signing/person.ts';
import { membersOf } from '../../signing/register.ts';
import type { SignOff } from '../../signing/sign-off.ts';
import { findFinishedHeader, findRunHeader, loadRunBody } from '../../store/runs/runs.ts';
import { loadKeyHolders } from '../../store/sign-off/signing-keys.ts';
import type { Context } from '../context.ts';
import { describeKey, type KeyListing } from './keys.ts';
import { loadLedger } from './ledger.ts';
import { auditRun, loadSignOff } from './state.ts';
import { registerFor } from './steps.ts';

/** A trade that did not pass, or that has a decision all the same. */
export interface Exception
  extends Pick<TradeAssessment, 'id' | 'description' | 'desk' | 'currency' | 'mark' | 'verdict'> {
  independent: number | null;
  /** In money. Above zero, the mark flatters the book. */
  difference: number | null;
  /** What would justify the mark, in sentences. */
  justification: string;
  decision: Decision | null;
}

export interface SignOffView extends SignOff {
  /** Breaches first, largest first. */
  exceptions: Exception[];
  openBreaches: number;
  /** False for a draft in a workspace whose register has not been started. */
  hasRegister: boolean;
  /** The keys held here, with their roles in the run's register. */
  keys: (KeyListing & { isPreparer: boolean })[];
}

const EXCEPTION_ORDER: readonly (Verdict | null)[] = ['breach', 'review', 'unpriced', 'pass', null];

export function viewSignOff(context: Context, { run }: { run: string }): SignOffView {
  const { db } = context;
  const signOff = loadSignOff(context, findRunHeader(db, run).id);
  const exceptions = signOff.status === 'altered' ? [] : listExceptions(context, signOff);
  const ledger = loadLedger(db);
  const audit = auditRun(db, ledger, signOff.runId);
  const members = membersOf(registerFor(ledger, audit));
  const preparer = audit.links.at(0)?.statement.signer;
  return {
    ...signOff,
    exceptions,
    openBreaches: exceptions.filter(({ verdict, decision }) => verdict === 'breach' && !decision).length,
    hasRegister: members.size > 0,
    keys: loadKeyHolders(db).map((person) => ({
      ...describeKey(members, person),
      isPreparer: preparer !== undefined && isSamePerson(preparer, person),
    })),
  };
}

function listExceptions(context: Context, { runId, decisions }: SignOff): Exception[] {
  const decisionsById = new Map(decisions.map((decision) => [decision.tradeId, decision]));
  const rank = ({ verdict }: Exception): number => EXCEPTION_ORDER.indexOf(verdict);
  const size = ({ difference }: Exception): number => Math.abs(difference ?? 0);
  return loadRunBody(context.db, findFinishedHeader(context.db, runId).id, 'assessment')
    .trades.filter(({ id, verdict }) => (verdict !== null && verdict !== 'pass') || decisionsById.has(id))
    .map(({ id, description, desk, currency, mark, verdict, valuation, check }) => ({
      ...{ id, description, desk, currency, mark, verdict },
      independent: valuation?.independent.value ?? null,
      difference: check?.money ?? null,
      justification: check?.justifications.map(({ message }) => message).join(' ') ?? '',
      decision: decisionsById.get(id) ?? null,
    }))
    .sort((one, other) => rank(one) - rank(other) || size(other) - size(one));
}
