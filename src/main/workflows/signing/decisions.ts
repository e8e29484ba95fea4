import { formatCount, formatSome } from '../../../common/format.ts';
import { InputError } from '../../../engine/errors.ts';
import type { TradeAssessment } from '../../../engine/risk/assessment.ts';
import { judgeAdjustedMark } from '../../../engine/risk/measures/adjusted.ts';
import { judgedRangeOf } from '../../../engine/risk/summary.ts';
import { doubtOfAdjustment } from '../../../presentation/decision-effect.ts';
import { namedOwnerOf } from '../../../presentation/over-time/exception-history.ts';
import { DECISION_LABELS, describeExceptions, STATUS_LABELS } from '../../../presentation/sign-off-words.ts';
import { type Decision, exceptionsOf, undecidedOf } from '../../signing/decision.ts';
import { type Database, transact } from '../../store/file/database.ts';
import { findFinishedHeader, loadRunBody } from '../../store/runs/runs.ts';
import { deleteDecisions, loadDecisions, saveDecisions } from '../../store/sign-off/decisions.ts';
import { hashOf } from '../../support/hash.ts';
import type { Context } from '../context.ts';
import { loadExceptionHistories } from '../over-time/exception-history.ts';
import { loadSignOff } from './state.ts';

export interface DecisionEdit {
  run: string;
  /** The decisions that the user saw. A chosen trade whose decision is now another, or new, refuses the edit. */
  basedOn?: Decision[];
}

export interface DecideInput extends DecisionEdit, Pick<Decision, 'decision' | 'comment' | 'owner'> {
  /** Trade ids, or every breach or every exception that has no decision yet. */
  trades: string[] | 'open-breaches' | 'open-exceptions';
  /** For one trade. Without it, a mark is adjusted to the independent price. */
  adjustedMark?: number;
}

export interface DecisionCount {
  runId: string;
  changed: number;
  openBreaches: number;
  /** Those, and the unchecked trades that still need a decision. */
  openExceptions: number;
}

/** `warnings` refuses nothing: a new mark that does not pass is recorded all the same, for the approver to see. */
export function decide(context: Context, input: DecideInput): DecisionCount & { warnings: string[] } {
  const { db } = context;
  const { decision, comment } = input;
  const warnings: string[] = [];
  const count = changeDecisions(context, input.run, (runId, trades, exceptions) => {
    const stored = loadDecisions(db, runId);
    const chosen = Array.isArray(input.trades)
      ? pick(trades, input.trades)
      : undecidedOf(exceptions, stored).filter((trade) => isAmongAll(trade, input));
    if (input.adjustedMark !== undefined && (decision !== 'adjust' || chosen.length !== 1)) {
      throw new InputError('A new mark goes with the decision to adjust, and with one trade at a time.');
    }
    requireUnchanged(
      stored,
      chosen.map(({ id }) => id),
      input,
    );
    if (chosen.length === 0) return 0;
    const ownerOf = keptOwners(db, runId, chosen, stored);
    const decisions = chosen.map((trade) => ({
      tradeId: trade.id,
      decision,
      comment,
      adjustedMark: decision === 'adjust' ? (input.adjustedMark ?? independentPriceOf(trade)) : null,
      owner: input.owner ?? ownerOf(trade.id),
    }));
    saveDecisions(db, runId, decisions);
    for (const [at, { adjustedMark }] of decisions.entries()) {
      const doubt = adjustedMark === null ? null : doubtOfAdjustment(judgeAdjustedMark(chosen[at], adjustedMark));
      if (doubt) warnings.push(doubt);
    }
    // A script that was written for breaches alone must not settle these unnoticed.
    const unchecked = Array.isArray(input.trades) ? [] : chosen.filter(({ verdict }) => verdict === 'unpriced');
    if (unchecked.length > 0) {
      warnings.push(
        `The decision covers ${describeExceptions(unchecked)}: ${formatSome(
          unchecked.map(({ id }) => id),
          10,
        )}.`,
      );
    }
    const tradeIds = chosen.map(({ id }) => id);
    const summary = `${DECISION_LABELS[decision]} ${formatSome(tradeIds)} in run ${runId}: ${comment}`;
    context.log('sign-off.decide', { summary, runId, decision, tradeIds, adjustedMark: input.adjustedMark });
    return chosen.length;
  });
  return { ...count, warnings };
}

/** An owner stays until a decision names another. */
function keptOwners(
  db: Database,
  runId: string,
  trades: readonly TradeAssessment[],
  stored: readonly Decision[],
): (id: string) => string | undefined {
  const standing = new Map(stored.map((decision) => [decision.tradeId, decision]));
  const histories = loadExceptionHistories(
    db,
    runId,
    trades.map(({ id }) => id),
  );
  return (id) => namedOwnerOf([standing.get(id), ...(histories.get(id)?.earlier ?? [])]);
}

/** An unchecked trade has no price to be adjusted to, so it stays open. */
function isAmongAll({ verdict }: TradeAssessment, { trades, decision }: DecideInput): boolean {
  return verdict === 'breach' || (trades === 'open-exceptions' && decision !== 'adjust');
}

/** What is wrong with a new mark, before it is recorded. Null if it passes. */
export function tryAdjustedMark({ db }: Context, input: { run: string; trade: string; mark: number }): string | null {
  const { trades } = loadRunBody(db, findFinishedHeader(db, input.run).id, 'assessment');
  return doubtOfAdjustment(judgeAdjustedMark(pick(trades, [input.trade])[0], input.mark));
}

export function undecide(context: Context, input: DecisionEdit & { trades: string[] }): DecisionCount {
  return changeDecisions(context, input.run, (runId, trades) => {
    const stored = loadDecisions(context.db, runId);
    requireUnchanged(stored, input.trades, input);
    const decided = new Set(stored.map(({ tradeId }) => tradeId));
    const tradeIds = pick(trades, input.trades).flatMap(({ id }) => (decided.has(id) ? [id] : []));
    if (tradeIds.length === 0) return 0;
    deleteDecisions(context.db, runId, tradeIds);
    const summary = `Withdrew ${formatCount(tradeIds.length, 'decision')} in run ${runId}`;
    context.log('sign-off.undecide', { summary, runId, tradeIds });
    return tradeIds.length;
  });
}

export function requireUnchanged(stored: Decision[], tradeIds: string[], { basedOn }: DecisionEdit): void {
  if (!basedOn) return;
  const [seen, now] = [basedOn, stored].map((all) => new Map(all.map((one) => [one.tradeId, hashOf(one)])));
  const changed = tradeIds.filter((id) => seen.get(id) !== now.get(id));
  if (changed.length > 0) {
    throw new InputError(
      `The decision on ${formatSome(changed)} has changed since you chose it, so nothing was saved.`,
    );
  }
}

export function changeDecisions(
  context: Context,
  run: string,
  change: (runId: string, trades: TradeAssessment[], exceptions: TradeAssessment[]) => number,
): DecisionCount {
  const { db } = context;
  return transact(db, () => {
    const runId = findFinishedHeader(context.db, run).id;
    const { status } = loadSignOff(context, runId);
    if (status !== 'draft') {
      const state = STATUS_LABELS[status].toLowerCase();
      throw new InputError(
        `Run ${runId} is ${state}. A signed run cannot be changed: validate again and supersede it.`,
      );
    }
    const assessment = loadRunBody(db, runId, 'assessment');
    const exceptions = exceptionsOf(assessment, loadRunBody(db, runId, 'inputs').policy);
    const changed = change(runId, assessment.trades, exceptions);
    const open = undecidedOf(exceptions, loadDecisions(db, runId));
    const openBreaches = open.filter(({ verdict }) => verdict === 'breach').length;
    return { runId, changed, openBreaches, openExceptions: open.length };
  });
}

export function pick(trades: readonly TradeAssessment[], ids: readonly string[]): TradeAssessment[] {
  const byId = new Map(trades.map((trade) => [trade.id, trade]));
  return [...new Set(ids)].map((id) => {
    const trade = byId.get(id);
    if (!trade) throw new InputError(`The run has no trade "${id}".`);
    return trade;
  });
}

function independentPriceOf(trade: TradeAssessment): number {
  const range = judgedRangeOf(trade);
  if (!range) throw new InputError(`${trade.id} has no independent price to adjust to. Give its new mark.`);
  return range.price;
}
