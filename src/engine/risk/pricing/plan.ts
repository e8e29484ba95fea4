// From a run's inputs to one simulation for each group of trades, and from its answer back to trades.

import type { Outcome } from '../../errors.ts';
import type { IsoDate } from '../../market/dates.ts';
import { curvesWithDividends } from '../../market/pure-market.ts';
import type { TermStructure } from '../../market/term-structure.ts';
import { mean } from '../../math/statistics.ts';
import { type Contract, normalisingVanilla } from '../../products/contract.ts';
import { knownValue } from '../../products/resolution.ts';
import type { Resolution } from '../../products/resolve.ts';
import { tradingDayTimes } from '../../products/schedule.ts';
import { anchorReachOf } from '../../simulation/anchoring/anchors.ts';
import {
  BATCH_COUNT,
  type CheckedPrices,
  type HorizonFit,
  type Prices,
  type VanillaCheck,
} from '../../simulation/request.ts';
import { wantsAnchoring } from '../policy/policy.ts';
import type { MarketInputs, PriceColumn, RunInputs } from '../run.ts';
import type { TradeGroup } from './groups.ts';
import { type JointPlan, planJoint } from './joint-plan.ts';
import { spotOf } from './levels.ts';
import { resolverOf } from './resolver.ts';

export interface PlannedTrade {
  /** In the book. */
  index: number;
  resolution: Resolution;
  /** Where it and its normalising vanilla stand among the contracts. Null unless it is live. */
  slots: { own: number; vanilla: number } | null;
}

export interface PlannedMarket {
  market: MarketInputs;
  curves: TermStructure;
}

/** Its own `market` and `curves` are those of its first member. */
export interface GroupPlan extends PlannedMarket {
  group: TradeGroup;
  /** The underlying, or such as "DAX|SPX in USD". */
  name: string;
  /** That of its latest surface. */
  date: IsoDate;
  members: PlannedMarket[];
  /** Null for one underlying in its own currency. */
  joint: JointPlan | null;
  tradingDays: number[];
  trades: PlannedTrade[];
  contracts: Contract[];
}

/** Some prices of one group. The arrays follow the plan's trades. */
export interface NoisyColumn extends PriceColumn {
  /** Of each trade's normalising vanilla. */
  vanillas: (number | null)[];
  /** Each batch's price less the batches' mean, at `trade * BATCH_COUNT + batch`. */
  noise: Float32Array;
}

/** One cell of one group, as fitted and anchored. */
export interface PricedCell extends NoisyColumn {
  paths: number;
  vanillaChecks: VanillaCheck[];
  /** On joint paths: the most that the correlation of two underlyings' returns is off by. */
  correlationMiss?: number;
  /** `spreadMoves` is by move, and then by trade. */
  anchored: (NoisyColumn & { spreadMoves: (number | null)[][]; horizons: HorizonFit[] }) | null;
}

/** Stands for the vega's bump, which is not in the grid. */
export const VEGA_CELL = -1;

export interface FinishedCell {
  group: number;
  /** Of the grid, or `VEGA_CELL`. */
  cell: number;
  outcome: Outcome<PricedCell>;
}

export function planGroup(inputs: RunInputs, group: TradeGroup): GroupPlan {
  const { book, policy } = inputs;
  const markets = group.markets.map((index) => inputs.markets[index]);
  const members = markets.map((market) => ({ market, curves: curvesWithDividends(market.surface, market.dividends) }));
  const joint = group.joint ? planJoint(inputs, markets, group.joint.currency) : null;
  const date = markets.map(({ surface }) => surface.date).sort()[markets.length - 1];
  const resolve = resolverOf(markets, joint);
  const contracts: Contract[] = [];
  const europeanSlots = new Map<string, number>();
  const slotOf = (contract: Contract): number => {
    if (contract.kind !== 'european') return contracts.push(contract) - 1;
    const key = JSON.stringify([
      contract.optionType,
      contract.strike,
      contract.start,
      contract.maturity,
      contract.basket,
    ]);
    const slot = europeanSlots.get(key) ?? contracts.push(contract) - 1;
    europeanSlots.set(key, slot);
    return slot;
  };
  const trades = group.trades.map((index): PlannedTrade => {
    const resolution = resolve(book.trades[index]);
    if (resolution.status !== 'live') return { index, resolution, slots: null };
    const { contract } = resolution;
    const vanilla = normalisingVanilla(contract, spotOf(contract, members[0].curves));
    return { index, resolution, slots: { own: slotOf(contract), vanilla: slotOf(vanilla) } };
  });
  const anchored = wantsAnchoring(policy) ? contracts.map((contract) => ({ maturity: anchorReachOf(contract) })) : [];
  const holidays = new Set(markets.flatMap((market) => market.holidays));
  const tradingDays = tradingDayTimes(date, holidays, [...contracts, ...anchored]);
  const name = group.joint?.name ?? markets[0].underlying;
  return { ...members[0], group, name, date, members, joint, tradingDays, trades, contracts };
}

export function pricedCellOf(plan: GroupPlan, prices: CheckedPrices, correlationMiss?: number): PricedCell {
  const { paths, vanillaChecks, anchored } = prices;
  const byTrade = (moves: readonly number[]): (number | null)[] =>
    plan.trades.map(({ slots }) => (slots && Number.isFinite(moves[slots.own]) ? moves[slots.own] : null));
  return {
    ...columnOf(plan, prices),
    paths,
    vanillaChecks,
    correlationMiss,
    anchored: anchored && {
      ...columnOf(plan, anchored),
      spreadMoves: anchored.spreadMoves.map(byTrade),
      horizons: anchored.horizons,
    },
  };
}

function columnOf({ trades, curves, joint }: GroupPlan, prices: Prices): NoisyColumn {
  const discounts = joint?.discounts.ok ? joint.discounts.value : curves;
  const { batchValues } = prices;
  const noise = new Float32Array(trades.length * BATCH_COUNT);
  const cell: NoisyColumn = { values: [], standardErrors: [], vanillas: [], noise };
  const add = (value: number | null, standardError: number | null, vanilla: number | null): void => {
    cell.values.push(value);
    cell.standardErrors.push(standardError);
    cell.vanillas.push(Number.isFinite(vanilla) ? vanilla : null);
  };
  for (const [position, { resolution, slots }] of trades.entries()) {
    if (resolution.status === 'known') {
      add(knownValue(resolution, discounts), 0, null);
    } else if (slots && Number.isFinite(prices.values[slots.own] + prices.standardErrors[slots.own])) {
      const { own, vanilla } = slots;
      add(prices.values[own], prices.standardErrors[own], prices.values[vanilla]);
      noise.set(noiseOf(batchValues.subarray(own * BATCH_COUNT, (own + 1) * BATCH_COUNT)), position * BATCH_COUNT);
    } else {
      add(null, null, null);
    }
  }
  return cell;
}

function noiseOf(batches: Float64Array): number[] {
  const shifts = Array.from(batches, (batch) => batch - batches[0]);
  const centre = mean(shifts);
  return shifts.map((shift) => shift - centre);
}
