import { formatCount, formatSome } from '../../../common/format.ts';
import { InputError } from '../../../engine/errors.ts';
import type { TradeAssessment } from '../../../engine/risk/assessment.ts';
import { DECISION_LABELS, STATUS_LABELS } from '../../../presentation/sign-off-words.ts';
import { type Decision, openBreachesOf } from '../../signing/decision.ts';
import { transact } from '../../store/file/database.ts';
import { findFinishedHeader, loadRunBody } from '../../store/runs/runs.ts';
import { deleteDecisions, loadDecisions, saveDecisions } from '../../store/sign-off/decisions.ts';
import { hashOf } from '../../support/hash.ts';
import type { Context } from '../context.ts';
import { loadSignOff } from './state.ts';

interface DecisionEdit {
  run: string;
  /** The decisions that the user saw. A chosen trade whose decision is now another, or new, refuses the edit. */
  basedOn?: Decision[];
}

export interface DecideInput extends DecisionEdit, Pick<Decision, 'decision' | 'comment'> {
  /** Trade ids, or every breach that has no decision yet. */
  trades: string[] | 'open-breaches';
  /** For one trade. Without it, a mark is adjusted to the independent price. */
  adjustedMark?: number;
}

export interface DecisionCount {
  runId: string;
  changed: number;
  openBreaches: number;
}

export function decide(context: Context, input: DecideInput): DecisionCount {
  const { db } = context;
  const { decision, comment } = input;
  return changeDecisions(context, input.run, (runId, trades) => {
    const chosen =
      input.trades === 'open-breaches' ? openBreachesOf(trades, loadDecisions(db, runId)) : pick(trades, input.trades);
    if (input.adjustedMark !== undefined && (decision !== 'adjust' || chosen.length !== 1)) {
      throw new InputError('A new mark goes with the decision to adjust, and with one trade at a time.');
    }
    requireUnchanged(
      loadDecisions(db, runId),
      chosen.map(({ id }) => id),
      input,
    );
    if (chosen.length === 0) return 0;
    const decisions = chosen.map((trade) => ({
      tradeId: trade.id,
      decision,
      comment,
      adjustedMark: decision === 'adjust' ? (input.adjustedMark ?? independentPriceOf(trade)) : null,
    }));
    saveDecisions(db, runId, decisions);
    const tradeIds = chosen.map(({ id }) => id);
    const summary = `${DECISION_LABELS[decision]} ${formatSome(tradeIds)} in run ${runId}: ${comment}`;
    context.log('sign-off.decide', { summary, runId, decision, tradeIds, adjustedMark: input.adjustedMark });
    return chosen.length;
  });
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

function requireUnchanged(stored: Decision[], tradeIds: string[], { basedOn }: DecisionEdit): void {
  if (!basedOn) return;
  const [seen, now] = [basedOn, stored].map((all) => new Map(all.map((one) => [one.tradeId, hashOf(one)])));
  const changed = tradeIds.filter((id) => seen.get(id) !== now.get(id));
  if (changed.length > 0) {
    throw new InputError(
      `The decision on ${formatSome(changed)} has changed since you chose it, so nothing was saved.`,
    );
  }
}

function changeDecisions(
  context: Context,
  run: string,
  change: (runId: string, trades: TradeAssessment[]) => number,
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
    const { trades } = loadRunBody(db, runId, 'assessment');
    const changed = change(runId, trades);
    return { runId, changed, openBreaches: openBreachesOf(trades, loadDecisions(db, runId)).length };
  });
}

function pick(trades: readonly TradeAssessment[], ids: readonly string[]): TradeAssessment[] {
  const byId = new Map(trades.map((trade) => [trade.id, trade]));
  return [...new Set(ids)].map((id) => {
    const trade = byId.get(id);
    if (!trade) throw new InputError(`The run has no trade "${id}".`);
    return trade;
  });
}

function independentPriceOf({ id, valuation }: TradeAssessment): number {
  if (!valuation) throw new InputError(`${id} has no independent price to adjust to. Give its new mark.`);
  return valuation.independent.value;
}
