import { formatSome } from '../../../common/format.ts';
import { InputError } from '../../../engine/errors.ts';
import type { TradeAssessment } from '../../../engine/risk/assessment.ts';
import { judgeAdjustedMark } from '../../../engine/risk/measures/adjusted.ts';
import { judgedRangeOf } from '../../../engine/risk/summary.ts';
import { doubtOfAdjustment } from '../../../presentation/decision-effect.ts';
import { type EarlierDecision, namedOwnerOf } from '../../../presentation/over-time/exception-history.ts';
import {
  doubtsOfEarlier,
  type Reconfirmation,
  type ReconfirmationPlan,
} from '../../../presentation/over-time/reconfirmation.ts';
import type { Decision } from '../../signing/decision.ts';
import { loadRunBody } from '../../store/runs/runs.ts';
import { loadDecisions, saveDecisions } from '../../store/sign-off/decisions.ts';
import type { Context } from '../context.ts';
import { Archive } from '../over-time/archive.ts';
import { exceptionHistories } from '../over-time/exception-history.ts';
import { changeDecisions, type DecisionCount, type DecisionEdit, pick, requireUnchanged } from './decisions.ts';

export interface ReconfirmChoice {
  run: string;
  /** Trade ids, or every exception that has no decision yet. */
  trades: string[] | 'open-exceptions';
}

export interface ReconfirmInput extends ReconfirmChoice, DecisionEdit, Partial<Pick<Decision, 'comment' | 'owner'>> {}

/** What reconfirming would record. A trade that is named, and has nothing to reconfirm, is refused. */
export function planReconfirmation({ db }: Context, choice: ReconfirmChoice): ReconfirmationPlan {
  const archive = new Archive(db);
  const run = archive.find(choice.run);
  const { trades } = loadRunBody(db, run.id, 'assessment');
  const histories = exceptionHistories(archive, run);
  const isNamed = Array.isArray(choice.trades);
  const chosen = Array.isArray(choice.trades)
    ? pick(trades, choice.trades)
    : trades.filter(({ id }) => histories.has(id) && !archive.decisionsOf(run).has(id));
  const plan: ReconfirmationPlan = { reconfirmations: [], skipped: [] };
  for (const trade of chosen) {
    const { id } = trade;
    const history = histories.get(id);
    const earlier = history?.earlier.at(0);
    const skip = (reason: string): void => {
      if (isNamed) throw new InputError(`${id} ${reason}, so nothing was reconfirmed.`);
      plan.skipped.push({ id, reason });
    };
    if (!history) skip('is no exception in this run');
    else if (!earlier) skip('has no earlier decision');
    else if (earlier.status === 'rejected' && !isNamed) skip('was last decided in a run that was rejected');
    else plan.reconfirmations.push(reconfirmationOf(trade, { ...earlier, owner: namedOwnerOf(history.earlier) }));
  }
  return plan;
}

function reconfirmationOf(trade: TradeAssessment, earlier: EarlierDecision): Reconfirmation {
  const { id, currency, check } = trade;
  const followsPrice = earlier.adjustedMark !== null && earlier.adjustedMark === earlier.independent;
  const adjustedMark = (followsPrice ? judgedRangeOf(trade)?.price : undefined) ?? earlier.adjustedMark;
  const difference = check?.money ?? null;
  const doubt = adjustedMark === null ? null : doubtOfAdjustment(judgeAdjustedMark(trade, adjustedMark));
  const warnings = [...doubtsOfEarlier(id, earlier, difference), ...(doubt ? [doubt] : [])];
  return { id, earlier, adjustedMark, difference, currency, warnings };
}

/** Records each exception's last decision again, with its comment and owner unless others are given. */
export function reconfirm(
  context: Context,
  input: ReconfirmInput,
): DecisionCount & ReconfirmationPlan & { warnings: string[] } {
  const { db } = context;
  let plan: ReconfirmationPlan = { reconfirmations: [], skipped: [] };
  const count = changeDecisions(context, input.run, (runId) => {
    plan = planReconfirmation(context, { run: runId, trades: input.trades });
    const decisions = plan.reconfirmations.map(
      ({ id, earlier, adjustedMark }): Decision => ({
        tradeId: id,
        decision: earlier.decision,
        comment: input.comment ?? earlier.comment,
        adjustedMark,
        owner: input.owner ?? earlier.owner,
        reconfirms: earlier.runId,
      }),
    );
    const tradeIds = decisions.map(({ tradeId }) => tradeId);
    requireUnchanged(loadDecisions(db, runId), tradeIds, input);
    if (decisions.length === 0) return 0;
    saveDecisions(db, runId, decisions);
    const summary = `Reconfirmed the last decision on ${formatSome(tradeIds)} in run ${runId}`;
    context.log('sign-off.reconfirm', { summary, runId, tradeIds });
    return decisions.length;
  });
  return { ...count, ...plan, warnings: plan.reconfirmations.flatMap(({ warnings }) => warnings) };
}
