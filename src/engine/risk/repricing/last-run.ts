// What a trade was worth at the last run's spot and date, under today's volatility. Pricing it there again takes in
// delta, gamma, the time gone and the fixings since, also over moves that are too large for the Greeks themselves.
import type { Estimate } from '../../math/statistics.ts';
import { familyOf } from '../../products/trade.ts';
import type { Runner } from '../../simulation/batch/runner.ts';
import { comparableTerms } from '../changes.ts';
import type { Policy } from '../policy/policy.ts';
import { planGroup } from '../pricing/plan.ts';
import { type MarketView, membersOf, type PricedMarket } from '../pricing/priced-market.ts';
import type { MarketInputs, PreviousMarket, PreviousRun, PreviousTrade, RunInputs } from '../run.ts';
import type { Position } from '../verdict/assess-trade.ts';
import { sameName } from '../verdict/trade-facts.ts';
import { priceInOneCell } from './one-cell.ts';

export interface Sensitivities {
  /** The change in price that the spot and the time explain. */
  spotAndTime: Estimate;
  /** For one vol point, at the last run's spot and date. */
  vega: number;
}

export type PricedBefore = PreviousTrade & { independent: number };

export function previousMarketOf(previous: PreviousRun | null, { plan }: PricedMarket): PreviousMarket | undefined {
  return previous?.markets.find(({ underlying }) => sameName(underlying, plan.name));
}

/** The live positions that the last run priced on the same terms. */
export function withLastPrices(
  previous: PreviousRun | null,
  positions: readonly Position[],
): Map<Position, PricedBefore> {
  const earlier = new Map(previous?.trades.map((trade) => [trade.id, trade]));
  const pairs = positions.flatMap((position): [Position, PricedBefore][] => {
    const then = earlier.get(position.trade.id);
    if (!position.live || !then || then.independent === null) return [];
    const isSame = then.terms === comparableTerms(position.assessment);
    return isSame ? [[position, { ...then, independent: then.independent }]] : [];
  });
  return new Map(pairs);
}

/** For a note or a swap. It is what the starting policy allows an option. */
const JUMP_IN_MARGINS = 2;

/** The largest move in price that is no jump. */
export function jumpLimitOf(policy: Policy, { trade, valuation }: Position, then: PricedBefore): number {
  const noise = policy.standardErrors * Math.hypot(valuation.independent.standardError, then.standardError ?? 0);
  const limit = familyOf(trade)
    ? JUMP_IN_MARGINS * valuation.margin
    : policy.alerts.priceJump * Math.abs(then.independent);
  return Math.max(limit, valuation.tolerance) + noise;
}

export function hasJumped(policy: Policy, position: Position, then: PricedBefore): boolean {
  return Math.abs(position.valuation.independent.value - then.independent) > jumpLimitOf(policy, position, then);
}

/** For the positions of one market whose prices have jumped: the others need no explaining. */
export async function findSensitivities(
  inputs: RunInputs,
  market: MarketView,
  positions: readonly Position[],
  runner: Runner,
): Promise<[Position, Sensitivities][]> {
  const { policy, previous } = inputs;
  const members = membersOf(market);
  const markets = members.flatMap((member) => {
    const then = previousMarketOf(previous, member);
    return then ? rolledBack(member.plan.market, then) : [];
  });
  const jumped = [...withLastPrices(previous, positions)].filter((pair) => hasJumped(policy, ...pair));
  const { vega } = market;
  if (markets.length < members.length || !vega || jumped.length === 0) return [];
  const trades = jumped.map(([{ slot }]) => market.plan.trades[slot].index);
  const plan = planGroup({ ...inputs, markets }, { ...market.plan.group, markets: [...markets.keys()], trades });
  const before = await priceInOneCell(policy, market, plan, runner, { withBump: true });
  return jumped.flatMap(([position], at): [Position, Sensitivities][] => {
    const own = plan.trades[at].slots?.own;
    const now = vega.base.values[position.slot];
    if (!before || own === undefined || now === null || !Number.isFinite(before.base.values[own])) return [];
    const spotAndTime = {
      value: now - before.base.values[own],
      standardError: Math.hypot(vega.base.standardErrors[position.slot] ?? 0, before.base.standardErrors[own]),
    };
    const rise = vega.riseAt(plan.contracts[own].maturity);
    const ownVega = before.bumped && rise ? (before.bumped.values[own] - before.base.values[own]) / rise : 0;
    return [[position, { spotAndTime, vega: ownVega || 0 }]];
  });
}

/** Today's rates and carry, from that day and its spot. */
function rolledBack(market: MarketInputs, { date, spot }: PreviousMarket): MarketInputs {
  const { surface, history } = market;
  const slices = surface.slices.map((slice) => ({ ...slice, forward: (slice.forward * spot) / surface.spot }));
  return { ...market, surface: { date, spot, slices }, history: history.filter((close) => close.date <= date) };
}
