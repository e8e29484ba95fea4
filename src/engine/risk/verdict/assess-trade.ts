import { sum } from '../../math/statistics.ts';
import { isVanilla } from '../../products/contract.ts';
import { familyOf, type Trade } from '../../products/trade.ts';
import type { RangeEnd, Spread, TradeAssessment, TradeFacts, Valuation } from '../assessment.ts';
import { estimateOf, scaled } from '../measures/jackknife.ts';
import { type MeasureReplicates, measure, measuresOf, priceRange } from '../measures/measures.ts';
import {
  correlationWidthsOf,
  type ReserveReplicates,
  reserveFor,
  reserveOf,
  scaledUncertainty,
  widthsOf,
} from '../measures/prudent-value.ts';
import type { Policy } from '../policy/policy.ts';
import { spotOf } from '../pricing/levels.ts';
import type { MarketView, TradeStandings } from '../pricing/priced-market.ts';
import { correlationRisksOf, withCorrelations } from './correlation.ts';
import { judgeRange, ROUNDING } from './judge.ts';
import { checkMark, pricesOfAll } from './mark-check.ts';
import { marketRange, type PlacedTrade } from './market-range.ts';
import { fittedRange, leastValueOf, type PriceRange, priceIn, type RangeLimit } from './range.ts';
import { refusalOf } from './refusal.ts';

/** Of the spot. Dividing by a vanilla that is worth less would measure the vanilla, not the trade. */
const SMALLEST_VANILLA = 1e-6;
/** Of the width that it is spread over. */
const UNIFORM_DEVIATION = 1 / Math.sqrt(12);

/** A priced trade, with what totals and alerts need beyond its assessment. */
export interface Position extends PlacedTrade {
  assessment: TradeAssessment;
  valuation: Valuation;
  standings: TradeStandings;
  measures: MeasureReplicates;
  reserve: ReserveReplicates;
}

export function unpricedTrade(
  facts: TradeFacts,
  unpricedReason: TradeAssessment['unpricedReason'],
  message: string,
  notes: TradeAssessment['notes'] = [],
): TradeAssessment {
  const nothing = { valuation: null, check: null, external: null, alerts: [] };
  return { ...facts, verdict: 'unpriced', state: 'unpriced', unpricedReason, message, notes, ...nothing };
}

/** On the policy's basis. A position does not keep it: for a large book that would be most of the memory. */
export function rangeOf(policy: Policy, position: PlacedTrade & Pick<Position, 'standings'>): PriceRange {
  const { judged } = position.standings;
  const range = policy.basis === 'market' ? marketRange(policy, position, judged) : fittedRange(judged, position.slot);
  return withCorrelations(range, policy.basis, position);
}

/** On the market basis no model has a say in a vanilla's price, nor in one that is already known. */
export function hasModelRisk({ basis }: Policy, { live }: PlacedTrade): boolean {
  return basis === 'fitted' || (live !== null && !isVanilla(live.contract));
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
  const live = resolution.status === 'live' ? resolution : null;
  const standings = market.standingsFor(trade.product, live?.contract ?? null);
  const placed = { market, slot, trade, live };
  const refusal = refusalOf(policy, placed, standings);
  if (refusal) return { assessment: unpricedTrade(facts, refusal.reason, refusal.message, notes) };
  const { verdict, distance, ...valued } = valueTrade(policy, placed, standings);
  const assessment: TradeAssessment = {
    ...facts,
    verdict,
    state: resolution.state,
    unpricedReason: null,
    message: resolution.status === 'known' ? resolution.message : null,
    notes,
    valuation: valued.valuation,
    check: checkMark(policy, placed, valued.valuation, distance),
    external: null,
    alerts: [],
  };
  return { assessment, ...placed, standings, ...valued };
}

function valueTrade(
  policy: Policy,
  placed: PlacedTrade,
  standings: TradeStandings,
): Pick<Position, 'valuation' | 'measures' | 'reserve'> & Pick<TradeAssessment, 'verdict'> & { distance: number } {
  const { market, slot, trade } = placed;
  const { quantity, mark } = trade;
  const fitted = withCorrelations(fittedRange(standings.fitted, slot), 'fitted', placed);
  const onMarket =
    policy.basis === 'market'
      ? withCorrelations(marketRange(policy, placed, standings.judged), 'market', placed)
      : null;
  const range = onMarket ?? fitted;
  const [independent] = range.independent;
  const { verdict, distance, ...band } = judgeRange(policy, trade, market.assessment.spot, { ...range, independent });
  const measures = measuresOver(range, placed);
  const fairPrice = policy.prudence.fairValue === 'mark' ? (mark ?? independent) : independent;
  const position = {
    values: range.prices.map((each) => scaled(each, quantity)),
    weights: range.standing.weights,
    fairValue: quantity * fairPrice,
    least: leastValueOf(range, quantity),
    correlationMoves: range.correlationMoves?.[0].map((move) => quantity * move),
  };
  const uncertainty = range.uncertainty && scaledUncertainty(range.uncertainty, quantity);
  const { reserve } = reserveFor(
    position,
    hasModelRisk(policy, placed) ? position : null,
    uncertainty,
    policy.prudence,
  );
  const all = [band.low, band.high, ...pricesOfAll(policy, placed).map(({ value }) => value)];
  const valuation: Valuation = {
    independent: estimateOf(range.independent),
    ...band,
    lowOfAll: Math.min(...all),
    highOfAll: Math.max(...all),
    vega: vegaOf(policy, placed),
    measures: measuresOf(measures),
    reserve: reserveOf(reserve),
    fitted: { low: fitted.low.value, high: fitted.high.value },
    fittedMeasures: onMarket && measuresOf(measuresOver(fitted, placed)),
    spread: onMarket && spreadOf(onMarket, fitted),
    ends: { low: endOf(market, range.low), high: endOf(market, range.high) },
    joint: market.joint,
    standing: standings.index,
    isBeyondQuotes: (range.uncertainty?.extrapolations.length ?? 0) > 0,
    correlations: correlationRisksOf(policy, placed, independent),
    vanilla: onMarket?.vanilla ?? null,
  };
  return { valuation, measures, reserve, verdict, distance };
}

function measuresOver(range: PriceRange, { market, slot, trade, live }: PlacedTrade): MeasureReplicates {
  const { prices, standing, uncertainty, correlationMoves, low, high } = range;
  const vanillas = standing.counted.map(
    (each) => (uncertainty ? each.prices.anchored : each.prices)?.vanillas[slot] ?? 0,
  );
  const family = familyOf(trade);
  const spot = live ? spotOf(live.contract, market.plan.curves) : market.assessment.spot;
  // A note hardly moves with its vanilla, so their ratio would measure the vanilla alone.
  const isWorthDividing = !family && vanillas.every((vanilla) => vanilla > SMALLEST_VANILLA * spot);
  const measures = measure(prices, isWorthDividing ? vanillas : null, standing.tree, trade.quantity);
  if (family === 'swap') measures.dispersion = null;
  if (!uncertainty && !correlationMoves) return measures;
  const size = Math.abs(trade.quantity);
  const beyondModels = size * (high.value - low.value - priceRange(prices[0]));
  const correlation = correlationMoves
    ?.map(correlationWidthsOf)
    .map(({ down, up }) => size * (down + up) * UNIFORM_DEVIATION);
  return { ...measures, range: measures.range.map((each) => each + beyondModels), ...(correlation && { correlation }) };
}

function spreadOf({ prices, uncertainty, correlationMoves, low, high }: PriceRange, fitted: PriceRange): Spread {
  const model = priceRange(prices[0]);
  const beyondModels = high.value - low.value - model;
  const { spread, down, up } = widthsOf(uncertainty);
  const ofCorrelations = correlationWidthsOf(correlationMoves?.[0]);
  const widths = [down + up, ofCorrelations.down + ofCorrelations.up];
  // The range stops at zero, which takes from all parts alike.
  const [extrapolation, correlation] = widths.map(
    (width) => width && (beyondModels * width) / (2 * spread + sum(widths)),
  );
  return {
    fitError: Math.max(priceRange(fitted.prices[0]) - model, 0),
    model,
    bidAsk: beyondModels - extrapolation - correlation,
    extrapolation,
    correlation,
  };
}

function endOf({ calibration }: MarketView, { cell }: RangeLimit): RangeEnd {
  const outcome = cell === null ? null : calibration.fits[cell].outcome;
  const flags = outcome?.ok ? outcome.value.flags : [];
  return { cell, onBound: flags.flatMap(({ kind, parameters }) => (kind === 'on-bound' ? parameters : [])) };
}

function vegaOf(policy: Policy, { market: { vega }, slot, live }: PlacedTrade): number | null {
  if (!vega || !live) return null;
  const rise = vega.riseAt(live.contract.maturity);
  const base = priceIn(vega.base, slot);
  const change = estimateOf(priceIn(vega.bumped, slot).map((bumped, replicate) => bumped - base[replicate]));
  const isClear = Math.abs(change.value) > policy.standardErrors * change.standardError + ROUNDING * Math.abs(base[0]);
  return rise !== null && isClear ? change.value / rise : null;
}
