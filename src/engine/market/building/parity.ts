import { median, sum } from '../../math/statistics.ts';
import { hasPrice, midPriceOf, type RawQuote, spreadOf } from '../quotes/raw-quote.ts';

// Put-call parity: C - P = D (F - K). Across strikes that is a line with slope -D that crosses zero at F.

export interface ParityPair {
  strike: number;
  /** Call less put, at the mids. */
  difference: number;
  straddle: number;
  /** Of the difference, from bid to ask. */
  spread: number;
}

export interface DiscountEstimate {
  discount: number;
  standardError: number;
}

const FORWARD_PAIRS = 9;
const MOST_PAIRS_FOR_MEDIANS = 41;
/** Makes a median absolute deviation comparable with a normal standard deviation. */
const MAD_SCALE = 1.4826;
/** A mid is taken to be this share of the spread from the true price at best, however well the mids line up. */
const MID_NOISE = 0.05;

/** The strikes with both a call and a put price, nearest the money first. */
export function parityPairs(quotes: readonly RawQuote[]): ParityPair[] {
  const priced = quotes.filter((quote) => hasPrice(quote) && quote.strikeBasis === 'absolute');
  const puts = new Map(priced.filter((quote) => quote.optionType === 'put').map((put) => [put.strike, put]));
  const pairs = priced.flatMap((call) => {
    const put = call.optionType === 'call' ? puts.get(call.strike) : undefined;
    if (!put) return [];
    const [callPrice, putPrice] = [midPriceOf(call), midPriceOf(put)];
    const spread = spreadOf(call) + spreadOf(put);
    return { strike: call.strike, difference: callPrice - putPrice, straddle: callPrice + putPrice, spread };
  });
  // A straddle is cheapest near the money.
  pairs.sort((a, b) => a.straddle - b.straddle || a.strike - b.strike);
  const money = median(pairs.slice(0, FORWARD_PAIRS).map((pair) => pair.strike + pair.difference));
  return pairs.sort((a, b) => Math.abs(a.strike - money) - Math.abs(b.strike - money));
}

/** The mean over the pairs nearest the money, tight ones counting most, without those that stray from their median. */
export function parityForward(pairs: readonly ParityPair[], discount: number): number {
  const usualSpread = median(pairs.slice(0, 3 * FORWARD_PAIRS).map((pair) => pair.spread));
  const nearest = pairs.filter((pair) => pair.spread <= 2 * usualSpread).slice(0, FORWARD_PAIRS);
  const forwards = nearest.map((pair) => pair.strike + pair.difference / discount);
  const centre = median(forwards);
  const weights = weightsOf(
    nearest,
    forwards.map((forward) => forward - centre),
  );
  return weightedMean(forwards, weights);
}

/** Least squares on the pairs that lie along the repeated-median line (Siegel 1982), so stale quotes have no say. */
export function parityDiscount(pairs: readonly ParityPair[]): DiscountEstimate | null {
  if (pairs.length < 2) return null;
  const [{ strike: money, straddle }] = pairs;
  const reach = Math.max(2 * straddle, 0.05 * money);
  const near = pairs.filter((pair, rank) => rank < FORWARD_PAIRS || Math.abs(pair.strike - money) <= reach);
  const robustSlope = repeatedMedianSlope(near);
  const intercepts = near.map((pair) => pair.difference - robustSlope * pair.strike);
  const intercept = median(intercepts);
  const weights = weightsOf(
    near,
    intercepts.map((value) => value - intercept),
  );
  const centred = (values: number[]): number[] => {
    const centre = weightedMean(values, weights);
    return values.map((value) => value - centre);
  };
  const strikes = centred(near.map((pair) => pair.strike));
  const differences = centred(near.map((pair) => pair.difference));
  const moment = (a: number[], b: number[]): number => sum(weights.map((weight, at) => weight * a[at] * b[at]));
  const slope = moment(strikes, differences) / moment(strikes, strikes);
  const residuals = differences.map((difference, at) => difference - slope * strikes[at]);
  const count = weights.filter((weight) => weight > 0).length;
  const leastNoise = near.map((pair) => MID_NOISE * pair.spread + (count > 2 ? 0 : 1e-4 * money));
  const variance = moment(residuals, residuals) / Math.max(count - 2, 1) + moment(leastNoise, leastNoise) / count;
  const standardError = Math.sqrt(variance / moment(strikes, strikes));
  return slope < 0 && Number.isFinite(standardError) ? { discount: -slope, standardError } : null;
}

/** Zero beyond three robust standard deviations; otherwise the inverse of the variance that spread and scatter suggest. */
function weightsOf(pairs: readonly ParityPair[], residuals: readonly number[]): number[] {
  const scatter = MAD_SCALE * median(residuals.map(Math.abs)) + 1e-9 * pairs[0].strike;
  return pairs.map(({ spread }, at) =>
    Math.abs(residuals[at]) > 3 * scatter + MID_NOISE * spread ? 0 : 1 / (scatter ** 2 + (spread / 4) ** 2),
  );
}

function weightedMean(values: readonly number[], weights: readonly number[]): number {
  return sum(values.map((value, at) => value * weights[at])) / sum(weights);
}

function repeatedMedianSlope(all: readonly ParityPair[]): number {
  const stride = Math.ceil(all.length / MOST_PAIRS_FOR_MEDIANS);
  const pairs = all.filter((_, at) => at % stride === 0);
  const slopesFrom = (from: ParityPair): number[] =>
    pairs.filter((to) => to !== from).map((to) => (to.difference - from.difference) / (to.strike - from.strike));
  return median(pairs.map((pair) => median(slopesFrom(pair))));
}
