// From a run's inputs to one simulation for each group of trades, and from its answer back to trades.

import type { Outcome } from '../../errors.ts';
import { type TermStructure, termStructureOf } from '../../market/term-structure.ts';
import { mean } from '../../math/statistics.ts';
import { type Contract, normalisingVanilla } from '../../products/contract.ts';
import { knownValue } from '../../products/resolution.ts';
import { type Resolution, resolveTrade } from '../../products/resolve.ts';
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

export interface PlannedTrade {
  /** In the book. */
  index: number;
  resolution: Resolution;
  /** Where it and its normalising vanilla stand among the contracts. Null unless it is live. */
  slots: { own: number; vanilla: number } | null;
}

export interface GroupPlan {
  /** The group's first, which sets the valuation day. */
  market: MarketInputs;
  curves: TermStructure;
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
  /** `spreadMoves` is by move, and then by trade. */
  anchored: (NoisyColumn & { spreadMoves: (number | null)[][]; horizons: HorizonFit[] }) | null;
}

export interface FinishedCell {
  group: number;
  cell: number;
  outcome: Outcome<PricedCell>;
}

export function planGroup({ book, markets, policy }: RunInputs, group: TradeGroup): GroupPlan {
  const market = markets[group.markets[0]];
  const { date, spot } = market.surface;
  const valuation = { date, spot, history: market.history, holidays: new Set(market.holidays) };
  const contracts: Contract[] = [];
  const europeanSlots = new Map<string, number>();
  const slotOf = (contract: Contract): number => {
    if (contract.kind !== 'european') return contracts.push(contract) - 1;
    const key = [contract.optionType, contract.strike, contract.start, contract.maturity].join();
    const slot = europeanSlots.get(key) ?? contracts.push(contract) - 1;
    europeanSlots.set(key, slot);
    return slot;
  };
  const trades = group.trades.map((index): PlannedTrade => {
    const resolution = resolveTrade(book.trades[index], valuation);
    if (resolution.status !== 'live') return { index, resolution, slots: null };
    const { contract } = resolution;
    return { index, resolution, slots: { own: slotOf(contract), vanilla: slotOf(normalisingVanilla(contract, spot)) } };
  });
  const anchored = wantsAnchoring(policy) ? contracts.map((contract) => ({ maturity: anchorReachOf(contract) })) : [];
  const tradingDays = tradingDayTimes(date, valuation.holidays, [...contracts, ...anchored]);
  return { market, curves: termStructureOf(market.surface), tradingDays, trades, contracts };
}

export function pricedCellOf(plan: GroupPlan, prices: CheckedPrices): PricedCell {
  const { paths, vanillaChecks, anchored } = prices;
  const byTrade = (moves: readonly number[]): (number | null)[] =>
    plan.trades.map(({ slots }) => (slots && Number.isFinite(moves[slots.own]) ? moves[slots.own] : null));
  return {
    ...columnOf(plan, prices),
    paths,
    vanillaChecks,
    anchored: anchored && {
      ...columnOf(plan, anchored),
      spreadMoves: anchored.spreadMoves.map(byTrade),
      horizons: anchored.horizons,
    },
  };
}

function columnOf({ trades, curves }: GroupPlan, prices: Prices): NoisyColumn {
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
      add(knownValue(resolution, curves), 0, null);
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
