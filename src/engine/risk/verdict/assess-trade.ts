import type { LiveTrade } from '../../products/resolve.ts';
import type { Trade } from '../../products/trade.ts';
import { BATCH_COUNT, type Estimate } from '../../simulation/request.ts';
import type { MarkCheck, TradeAssessment, TradeFacts, Valuation } from '../assessment.ts';
import { estimateOf, REPLICATE_COUNT, type Replicates, replicatesOf } from '../measures/jackknife.ts';
import { type MeasureReplicates, measure, measuresOf } from '../measures/measures.ts';
import { type ReserveReplicates, reserveFor, reserveOf } from '../measures/prudent-value.ts';
import type { Policy } from '../policy/policy.ts';
import type { PricedCell } from '../pricing/plan.ts';
import type { MarketView } from '../pricing/priced-market.ts';
import { independentPrice, type Judgement, judgeTrade, ROUNDING } from './judge.ts';

/** Of the spot. Dividing by a vanilla that is worth less would measure the vanilla, not the trade. */
const SMALLEST_VANILLA = 1e-6;
/** Of the price, for a vol point. Near a vega's change of sign any difference would read as hundreds of points. */
const SMALLEST_VEGA = 0.0005;

/** A priced trade, with what totals and alerts need beyond its assessment. */
export interface Position {
  assessment: TradeAssessment;
  valuation: Valuation;
  trade: Trade;
  /** Null where its value is known. */
  live: LiveTrade | null;
  market: MarketView;
  /** Among the trades of its market's plan. */
  slot: number;
  measures: MeasureReplicates;
  reserve: ReserveReplicates;
}

export function unpricedTrade(
  facts: TradeFacts,
  unpricedReason: TradeAssessment['unpricedReason'],
  message: string,
  notes: TradeAssessment['notes'] = [],
): TradeAssessment {
  const nothing = { valuation: null, check: null, alerts: [] };
  return { ...facts, verdict: 'unpriced', state: 'unpriced', unpricedReason, message, notes, ...nothing };
}

/** NaN where the cell has no price. */
function priceIn(cell: PricedCell, slot: number): Replicates {
  const noise = cell.noise.subarray(slot * BATCH_COUNT, (slot + 1) * BATCH_COUNT);
  return replicatesOf(cell.values[slot] ?? Number.NaN, noise);
}

/** By replicate, then by admitted cell. */
export function admittedPrices({ admitted }: MarketView, slot: number): number[][] {
  const byCell = admitted.map(({ prices }) => priceIn(prices, slot));
  return Array.from({ length: REPLICATE_COUNT }, (_, replicate) => byCell.map((each) => each[replicate]));
}

export function assessTrade(
  policy: Policy,
  market: MarketView,
  slot: number,
  trade: Trade,
  facts: TradeFacts,
): Position | { assessment: TradeAssessment } {
  const { resolution } = market.plan.trades[slot];
  const { notes } = resolution;
  if (resolution.status === 'unpriced') {
    return { assessment: unpricedTrade(facts, resolution.reason, resolution.message, notes) };
  }
  const refusal = refusalOf(market, slot);
  if (refusal) return { assessment: unpricedTrade(facts, refusal.reason, refusal.message, notes) };
  const live = resolution.status === 'live' ? resolution : null;
  const { judgement, ...valued } = valueTrade(policy, { market, slot, trade, live });
  const assessment: TradeAssessment = {
    ...facts,
    verdict: judgement.verdict,
    state: resolution.state,
    unpricedReason: null,
    message: resolution.status === 'known' ? resolution.message : null,
    notes,
    valuation: valued.valuation,
    check: checkMark(policy, { market, slot, trade, live }, valued.valuation, judgement),
    alerts: [],
  };
  return { assessment, trade, live, market, slot, ...valued };
}

/** A range over some of the admitted cells would pass for the whole. */
function refusalOf(
  { admitted, assessment }: MarketView,
  slot: number,
): { reason: 'no-fit' | 'no-price'; message: string } | null {
  if (admitted.length === 0) {
    const cause = assessment.admission.cells[0].reason;
    return { reason: 'no-fit', message: `No cell of ${assessment.underlying} could be fitted and priced. ${cause}` };
  }
  const failed = admitted.find(({ prices }) => prices.values[slot] === null)?.cell;
  if (!failed) return null;
  const message = `Its price under ${failed.model} ${failed.functional} is not a finite number: check its terms.`;
  return { reason: 'no-price', message };
}

type PlacedTrade = Pick<Position, 'market' | 'slot' | 'trade' | 'live'>;

function valueTrade(
  policy: Policy,
  placed: PlacedTrade,
): Pick<Position, 'valuation' | 'measures' | 'reserve'> & { judgement: Judgement } {
  const { market, slot, trade } = placed;
  const { quantity, mark } = trade;
  const prices = admittedPrices(market, slot);
  const estimates = market.admitted.map(({ cell, prices: own }, position) => ({
    ...cell,
    value: prices[0][position],
    standardError: own.standardErrors[slot] ?? 0,
  }));
  const judgement = judgeTrade(policy, trade, market.assessment.spot, estimates);
  const { verdict: _verdict, distance: _distance, independent, ...band } = judgement;
  const measures = measure(prices, vanillasOf(market, slot), market.tree, quantity);
  const fairPrice = policy.prudence.fairValue === 'mark' ? (mark ?? independent) : independent;
  const values = prices.map((each) => each.map((price) => quantity * price));
  const reserve = reserveFor(values, market.weights, quantity * fairPrice, policy.prudence);
  const all = allPrices(market, slot).map(({ value }) => value);
  const valuation = {
    independent: estimateOf(prices.map((each) => independentPrice(each, market.reference))),
    ...band,
    lowOfAll: Math.min(...all),
    highOfAll: Math.max(...all),
    vega: vegaOf(policy, placed),
    measures: measuresOf(measures),
    reserve: reserveOf(reserve),
  };
  return { valuation, measures, reserve, judgement };
}

function vanillasOf({ admitted, assessment }: MarketView, slot: number): number[] | null {
  const vanillas = admitted.map(({ prices }) => prices.vanillas[slot] ?? 0);
  return vanillas.every((vanilla) => vanilla > SMALLEST_VANILLA * assessment.spot) ? vanillas : null;
}

function allPrices({ cells }: MarketView, slot: number): (Estimate & { cell: number })[] {
  return cells.flatMap((outcome, cell) => {
    if (!outcome.ok) return [];
    const value = outcome.value.values[slot];
    return value === null ? [] : [{ cell, value, standardError: outcome.value.standardErrors[slot] ?? 0 }];
  });
}

function vegaOf(policy: Policy, { market: { vega }, slot, live }: PlacedTrade): number | null {
  if (!vega || !live) return null;
  const rise = vega.riseAt(live.contract.maturity);
  const base = priceIn(vega.base, slot);
  const change = estimateOf(priceIn(vega.bumped, slot).map((bumped, replicate) => bumped - base[replicate]));
  const isClear = Math.abs(change.value) > policy.standardErrors * change.standardError + ROUNDING * Math.abs(base[0]);
  return rise !== null && isClear ? change.value / rise : null;
}

function checkMark(
  policy: Policy,
  { market, slot, trade: { mark, quantity } }: PlacedTrade,
  { independent, vega, tolerance }: Valuation,
  { distance }: Judgement,
): MarkCheck | null {
  if (mark === null) return null;
  const difference = mark - independent.value;
  const money = quantity * difference;
  const noise = policy.standardErrors * independent.standardError + ROUNDING * Math.abs(mark);
  const hasVega = vega !== null && Math.abs(vega) > SMALLEST_VEGA * Math.abs(independent.value);
  const side = money > 0 ? 'flatters' : 'understates';
  return {
    difference,
    money,
    fraction: independent.value === 0 ? null : difference / Math.abs(independent.value),
    volPoints: hasVega ? difference / vega : null,
    lean: money !== 0 && (distance > 0 || Math.abs(difference) > noise) ? side : null,
    outside: Math.abs(quantity) * distance,
    justifyingCells: allPrices(market, slot)
      .filter(({ value, standardError }) => Math.abs(mark - value) <= tolerance + policy.standardErrors * standardError)
      .map(({ cell }) => cell),
  };
}
