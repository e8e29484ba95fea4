// What the fit aims at: each quote's vol, and how far from it the surface may lie.
import { normalisedVega } from '../market/black.ts';
import type { Quote, Slice } from '../market/surface.ts';
import { clamp, interpolateLinearly } from '../math/interpolation.ts';
import { median } from '../math/statistics.ts';

export interface VolTarget {
  logStrike: number;
  vol: number;
  /** In vol: half the spread, or else the quote's likely error. */
  tolerance: number;
  /** A `spread` has a bid and an ask, and a `mid` has none. A `guide` and a `ceiling` come from later expiries. */
  kind: 'spread' | 'mid' | 'guide' | 'ceiling';
  /** A quote weighs 1. */
  weight: number;
}

export interface QuotedSmile {
  years: number;
  /** By rising strike. */
  targets: VolTarget[];
  /** The targets' vols with lone outliers taken out. */
  steadyVols: number[];
  atmVol: number;
}

/** A quote missed by more tolerances than this has next to no say in the fit. */
export const GIVEN_UP = 4;

/** As shares of the vol: the bounds on the error of a quote without a spread, and the narrowest half-spread. */
const LEAST_ERROR = 0.001;
const GREATEST_ERROR = 0.01;
const NARROWEST_SPREAD = 0.0005;
/** Over the forward: a fraction of any exchange's tick. No price without a spread is known better. */
const PRICE_ERROR = 1e-6;
/** In its own standard deviations. Further out an option is worth under a hundred-millionth of the forward. */
const FURTHEST_QUOTE = 5;
const NOISE_WINDOW = 7;

/** At the money. */
export function totalVarianceOf({ atmVol, years }: QuotedSmile): number {
  return atmVol * atmVol * years;
}

export function halfSpreadOf({ bidVol, askVol }: Quote): number | null {
  return bidVol !== undefined && askVol !== undefined && askVol > bidVol ? (askVol - bidVol) / 2 : null;
}

/** False for a vol so far out that it stands for no price, as in the corners of a vendor's matrix. */
export function hasTimeValue({ forward, years }: Slice, { strike, impliedVol }: Quote): boolean {
  return Math.abs(Math.log(strike / forward)) < FURTHEST_QUOTE * impliedVol * Math.sqrt(years);
}

/** Null where no quote has time value. */
export function quotedSmileOf(slice: Slice): QuotedSmile | null {
  const { years, forward } = slice;
  const quotes = slice.quotes.filter((quote) => hasTimeValue(slice, quote));
  if (quotes.length === 0) return null;
  const logStrikes = quotes.map(({ strike }) => Math.log(strike / forward));
  const vols = quotes.map(({ impliedVol }) => impliedVol);
  const noise = noiseOf(logStrikes, vols);
  const steadyVols = runningMedian(vols, 2);
  const targets = quotes.map((quote, at): VolTarget => {
    const [logStrike, vol, halfSpread] = [logStrikes[at], vols[at], halfSpreadOf(quote)];
    if (halfSpread !== null) {
      const middle = (quote.bidVol ?? vol) + halfSpread;
      return {
        logStrike,
        vol: middle,
        tolerance: Math.max(halfSpread, NARROWEST_SPREAD * vol),
        kind: 'spread',
        weight: 1,
      };
    }
    const error = clamp(noise[at], LEAST_ERROR * vol, GREATEST_ERROR * vol);
    const vega = normalisedVega(logStrike, vol * Math.sqrt(years)) * Math.sqrt(years * Math.exp(logStrike));
    return { logStrike, vol, tolerance: Math.hypot(error, PRICE_ERROR / vega), kind: 'mid', weight: 1 };
  });
  return { years, targets, steadyVols, atmVol: interpolateLinearly(logStrikes, steadyVols, 0) };
}

/** The window narrows towards the ends, so that a run which only rises or only falls is left as it is. */
function runningMedian(values: readonly number[], reach: number): number[] {
  return values.map((_, at) => {
    const side = Math.min(reach, at, values.length - 1 - at);
    return median(values.slice(at - side, at + side + 1));
  });
}

/** How far the quotes around each one typically lie from the cubic through their four neighbours. */
function noiseOf(logStrikes: readonly number[], vols: readonly number[]): number[] {
  const misses = vols.slice(2, -2).map((vol, first) => {
    const neighbours = [first, first + 1, first + 3, first + 4];
    let [miss, squaredWeights] = [-vol, 1];
    for (const one of neighbours) {
      let weight = 1;
      for (const other of neighbours) {
        if (other !== one)
          weight *= (logStrikes[first + 2] - logStrikes[other]) / (logStrikes[one] - logStrikes[other]);
      }
      miss += weight * vols[one];
      squaredWeights += weight * weight;
    }
    return Math.abs(miss) / Math.sqrt(squaredWeights);
  });
  if (misses.length === 0) return vols.map(() => 0);
  return vols.map((_, at) => {
    const centre = clamp(at - 2, 0, misses.length - 1);
    return 2 * median(misses.slice(Math.max(centre - NOISE_WINDOW, 0), centre + NOISE_WINDOW + 1));
  });
}
