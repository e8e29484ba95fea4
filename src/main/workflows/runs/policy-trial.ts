import type { TradeAssessment } from '../../../engine/risk/assessment.ts';
import { checkPolicy } from '../../../engine/risk/policy/changes.ts';
import { worstFirst } from '../../../engine/risk/summary.ts';
import type { PolicyTrial, TrialOutcome } from '../../../presentation/policy-offer.ts';
import { loadFinishedRun } from '../../store/runs/runs.ts';
import type { Context } from '../context.ts';
import { recomputeRun } from '../recompute.ts';
import { withNewDefaults } from './policy-upgrade.ts';

/**
 * Computes a run again with the new defaults laid over its own policy, and stores nothing. Its book, quotes, seeds and
 * overrides stay, so that what differs is the doing of the defaults.
 */
export async function tryNewDefaults(context: Context, { run }: { run?: string }): Promise<PolicyTrial> {
  const { header, inputs, assessment: before } = loadFinishedRun(context.db, run);
  const policy = checkPolicy(withNewDefaults(inputs.policy));
  const markets = inputs.markets.map((market) => ({
    ...market,
    calibration: { ...market.calibration, settings: policy.calibration },
  }));
  const { assessment: after } = await recomputeRun(context, { ...inputs, policy, markets });
  const changed = after.trades
    .map((trade, at) => ({ ...trade, earlier: before.trades[at] }))
    .filter(({ verdict, earlier }) => verdict !== earlier.verdict);
  return {
    run: { id: header.id, bookName: header.bookName, date: header.date },
    before: before.headline,
    after: after.headline,
    trades: worstFirst(changed, ({ check }) => check?.outside).map((trade) => ({
      id: trade.id,
      mark: trade.mark,
      before: outcomeOf(trade.earlier),
      after: outcomeOf(trade),
    })),
  };
}

function outcomeOf({ verdict, valuation }: TradeAssessment): TrialOutcome {
  return { verdict, low: valuation?.low ?? null, high: valuation?.high ?? null };
}
