import { isVanilla } from '../../products/contract.ts';
import { familyOf, type Trade } from '../../products/trade.ts';
import type { RangeEnd, Spread, TradeAssessment, TradeFacts, Valuation } from '../assessment.ts';
import { cellLabel } from '../labels.ts';
import { estimateOf } from '../measures/jackknife.ts';
import { type MeasureReplicates, measure, measuresOf, priceRange } from '../measures/measures.ts';
import {
  type ReserveReplicates,
  reserveFor,
  reserveOf,
  scaledUncertainty,
  widthsOf,
} from '../measures/prudent-value.ts';
import type { Policy } from '../policy/policy.ts';
import type { MarketView, TradeStandings } from '../pricing/priced-market.ts';
import { judgeRange, ROUNDING } from './judge.ts';
import { checkMark, pricesOfAll } from './mark-check.ts';
import { marketRange, type PlacedTrade } from './market-range.ts';
import { fittedRange, leastValueOf, type PriceRange, priceIn, type RangeLimit } from './range.ts';

/** Of the spot. Dividing by a vanilla that is worth less would measure the vanilla, not the trade. */
const SMALLEST_VANILLA = 1e-6;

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
  const nothing = { valuation: null, check: null, alerts: [] };
  return { ...facts, verdict: 'unpriced', state: 'unpriced', unpricedReason, message, notes, ...nothing };
}

/** On the policy's basis. A position does not keep it: for a large book that would be most of the memory. */
export function rangeOf(policy: Policy, position: PlacedTrade & Pick<Position, 'standings'>): PriceRange {
  const { judged } = position.standings;
  return policy.basis === 'market' ? marketRange(policy, position, judged) : fittedRange(judged, position.slot);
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
    alerts: [],
  };
  return { assessment, ...placed, standings, ...valued };
}

/** A range over some of the cells that count would pass for the whole. */
function refusalOf(
  { basis }: Policy,
  { market: { assessment, marketSurface }, slot }: PlacedTrade,
  { fitted, judged }: TradeStandings,
): { reason: 'no-fit' | 'no-price'; message: string } | null {
  if (fitted.counted.length === 0) {
    const cause = assessment.admission.cells[0].reason;
    return { reason: 'no-fit', message: `No cell of ${assessment.underlying} could be fitted and priced. ${cause}` };
  }
  if (basis === 'market' && marketSurface?.ok === false) {
    const message =
      `No arbitrage-free surface could be fitted to the quotes of ${assessment.underlying}. ${marketSurface.reason} ` +
      'Correct the quotes, or judge on the fitted basis.';
    return { reason: 'no-fit', message };
  }
  const failed =
    fitted.counted.find(({ prices }) => prices.values[slot] === null) ??
    judged.counted.find(({ prices }) => basis === 'market' && typeof prices.anchored?.values[slot] !== 'number');
  if (!failed) return null;
  return {
    reason: 'no-price',
    message: `Its price under ${cellLabel(failed.cell)} is not a finite number: check its terms.`,
  };
}

function valueTrade(
  policy: Policy,
  placed: PlacedTrade,
  standings: TradeStandings,
): Pick<Position, 'valuation' | 'measures' | 'reserve'> & Pick<TradeAssessment, 'verdict'> & { distance: number } {
  const { market, slot, trade } = placed;
  const { quantity, mark } = trade;
  const fitted = fittedRange(standings.fitted, slot);
  const onMarket = policy.basis === 'market' ? marketRange(policy, placed, standings.judged) : null;
  const range = onMarket ?? fitted;
  const [independent] = range.independent;
  const { verdict, distance, ...band } = judgeRange(policy, trade, market.assessment.spot, { ...range, independent });
  const measures = measuresOver(range, placed);
  const fairPrice = policy.prudence.fairValue === 'mark' ? (mark ?? independent) : independent;
  const position = {
    values: range.prices.map((each) => each.map((price) => quantity * price)),
    weights: range.standing.weights,
    fairValue: quantity * fairPrice,
    least: leastValueOf(range, quantity),
  };
  const uncertainty = range.uncertainty && scaledUncertainty(range.uncertainty, quantity);
  const reserve = reserveFor(position, hasModelRisk(policy, placed) ? position : null, uncertainty, policy.prudence);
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
    standing: standings.index,
    isBeyondQuotes: (range.uncertainty?.extrapolations.length ?? 0) > 0,
    vanilla: onMarket?.vanilla ?? null,
  };
  return { valuation, measures, reserve, verdict, distance };
}

function measuresOver(range: PriceRange, { market, slot, trade }: PlacedTrade): MeasureReplicates {
  const { prices, standing, uncertainty, low, high } = range;
  const vanillas = standing.counted.map(
    (each) => (uncertainty ? each.prices.anchored : each.prices)?.vanillas[slot] ?? 0,
  );
  const family = familyOf(trade);
  // A note hardly moves with its vanilla, so their ratio would measure the vanilla alone.
  const isWorthDividing = !family && vanillas.every((vanilla) => vanilla > SMALLEST_VANILLA * market.assessment.spot);
  const measures = measure(prices, isWorthDividing ? vanillas : null, standing.tree, trade.quantity);
  if (family === 'swap') measures.dispersion = null;
  if (!uncertainty) return measures;
  const beyondModels = Math.abs(trade.quantity) * (high.value - low.value - priceRange(prices[0]));
  return { ...measures, range: measures.range.map((each) => each + beyondModels) };
}

function spreadOf({ prices, uncertainty, low, high }: PriceRange, fitted: PriceRange): Spread {
  const model = priceRange(prices[0]);
  const beyondModels = high.value - low.value - model;
  const { spread, down, up } = widthsOf(uncertainty);
  // The range stops at zero, which takes from both parts alike.
  const extrapolation = down + up > 0 ? (beyondModels * (down + up)) / (2 * spread + down + up) : 0;
  return {
    fitError: Math.max(fitted.high.value - fitted.low.value - model, 0),
    model,
    bidAsk: beyondModels - extrapolation,
    extrapolation,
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
