import type { HandEdit } from '../../../engine/products/book.ts';
import type { TradeAssessment, Verdict } from '../../../engine/risk/assessment.ts';
import type { AdjustedBook, AdjustedMark } from '../../../engine/risk/measures/adjusted.ts';
import { rankingSize } from '../../../engine/risk/policy/currencies.ts';
import { checkKindOf, judgedRangeOf, markedValueOf } from '../../../engine/risk/summary.ts';
import { describeTypedPrices } from '../../../presentation/coverage-words.ts';
import { doubtsOf } from '../../../presentation/decision-effect.ts';
import type { ExceptionHistory } from '../../../presentation/over-time/exception-history.ts';
import { describeUndecided } from '../../../presentation/sign-off-words.ts';
import { type Decision, effectOf, exceptionsOf } from '../../signing/decision.ts';
import { isSamePerson } from '../../signing/person.ts';
import { membersOf } from '../../signing/register.ts';
import type { SignOff } from '../../signing/sign-off.ts';
import { findFinishedHeader, findRunHeader, loadRunBody } from '../../store/runs/runs.ts';
import { loadKeyHolders } from '../../store/sign-off/signing-keys.ts';
import type { Context } from '../context.ts';
import { loadExceptionHistories } from '../over-time/exception-history.ts';
import { describeKey, type KeyListing } from './keys.ts';
import { loadLedger } from './ledger.ts';
import { auditRun, loadSignOff } from './state.ts';
import { registerFor } from './steps.ts';

/** A trade that did not pass, or that has a decision all the same. */
export interface Exception
  extends Pick<TradeAssessment, 'id' | 'description' | 'desk' | 'currency' | 'mark' | 'verdict'> {
  /** It is a breach, or unchecked and above the policy's amount. */
  needsDecision: boolean;
  markedValue: number | null;
  /** Its verdict and its independent price are those of outside prices. */
  isExternal: boolean;
  independent: number | null;
  /** In money. Above zero, the mark flatters the book. */
  difference: number | null;
  /** What would justify the mark, in sentences. */
  justification: string;
  decision: Decision | null;
  /** The decision's new mark, judged again. */
  adjustment: AdjustedMark | null;
  /** Null unless it needs a decision. */
  history: ExceptionHistory | null;
}

export interface SignOffView extends SignOff {
  /** Breaches first, then the others that need a decision, each largest first. */
  exceptions: Exception[];
  openBreaches: number;
  /** Those, and the unchecked trades that still need a decision. */
  openExceptions: number;
  /** Null for a run that was altered. */
  effect: AdjustedBook | null;
  /** Those in the run's book, which the signatures cover. */
  edits: HandEdit[];
  /** What a signer must not overlook: adjusted marks that do not pass, verdicts on typed prices, and decisions that a signed run lacks. */
  warnings: string[];
  /** False for a draft in a workspace whose register has not been started. */
  hasRegister: boolean;
  /** The keys held here, with their roles in the run's register. */
  keys: (KeyListing & { isPreparer: boolean })[];
}

const EXCEPTION_ORDER: readonly (Verdict | null)[] = ['breach', 'review', 'unpriced', 'pass', null];

export function viewSignOff(context: Context, { run }: { run: string }): SignOffView {
  const { db } = context;
  const signOff = loadSignOff(context, findRunHeader(db, run).id);
  const { exceptions, effect, edits, warnings } =
    signOff.status === 'altered' ? { exceptions: [], effect: null, edits: [], warnings: [] } : weigh(context, signOff);
  const open = exceptions.filter(({ needsDecision, decision }) => needsDecision && !decision);
  const undecided = signOff.status === 'draft' ? null : describeUndecided(open);
  const ledger = loadLedger(db);
  const audit = auditRun(db, ledger, signOff.runId);
  const members = membersOf(registerFor(ledger, audit));
  const preparer = audit.links.at(0)?.statement.signer;
  return {
    ...signOff,
    exceptions,
    openBreaches: open.filter(({ verdict }) => verdict === 'breach').length,
    openExceptions: open.length,
    effect,
    edits,
    warnings: undecided ? [...warnings, undecided] : warnings,
    hasRegister: members.size > 0,
    keys: loadKeyHolders(db).map((person) => ({
      ...describeKey(members, person),
      isPreparer: preparer !== undefined && isSamePerson(preparer, person),
    })),
  };
}

function weigh(
  { db }: Context,
  { runId, decisions }: SignOff,
): Pick<SignOffView, 'exceptions' | 'effect' | 'edits' | 'warnings'> {
  const { id } = findFinishedHeader(db, runId);
  const assessment = loadRunBody(db, id, 'assessment');
  const { policy, book } = loadRunBody(db, id, 'inputs');
  const effect = effectOf(assessment, policy, decisions);
  const needed = new Set(exceptionsOf(assessment, policy));
  const decisionsById = new Map(decisions.map((decision) => [decision.tradeId, decision]));
  const adjustments = new Map(effect.adjustments.map((adjustment) => [adjustment.id, adjustment]));
  const histories = loadExceptionHistories(db, id);
  const exceptionOf = (trade: TradeAssessment): Exception => {
    const { id, description, desk, currency, mark, verdict, check } = trade;
    return {
      ...{ id, description, desk, currency, mark, verdict },
      needsDecision: needed.has(trade),
      markedValue: markedValueOf(trade),
      isExternal: checkKindOf(trade) === 'external',
      independent: judgedRangeOf(trade)?.price ?? null,
      difference: check?.money ?? null,
      justification: check?.justifications.map(({ message }) => message).join(' ') ?? '',
      decision: decisionsById.get(id) ?? null,
      adjustment: adjustments.get(id) ?? null,
      history: histories.get(id) ?? null,
    };
  };
  const rank = ({ verdict, needsDecision }: Exception): number =>
    EXCEPTION_ORDER.indexOf(verdict) + (needsDecision ? 0 : EXCEPTION_ORDER.length);
  const size = ({ difference, markedValue, currency }: Exception): number =>
    rankingSize(policy.currencies, [{ amount: difference ?? markedValue ?? 0, currency }]);
  const exceptions = assessment.trades
    .filter(({ id, verdict }) => (verdict !== null && verdict !== 'pass') || decisionsById.has(id))
    .map(exceptionOf)
    .sort((one, other) => rank(one) - rank(other) || size(other) - size(one));
  const warnings = doubtsOf(effect).concat(describeTypedPrices(assessment.trades) ?? []);
  return { exceptions, effect, edits: book.edits ?? [], warnings };
}
