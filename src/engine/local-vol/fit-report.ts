import type { Slice, Surface } from '../market/surface.ts';
import { mean, median, sum } from '../math/statistics.ts';
import type { LocalVolGrid } from './grid.ts';
import { stored } from './knots.ts';
import { impliedVolsOn } from './pricing.ts';
import { GIVEN_UP, halfSpreadOf, hasTimeValue, type VolTarget } from './targets.ts';

/** Misses are in vol, against the mids of all quotes with time value, those given up included. */
export interface FitSummary {
  quotes: number;
  medianMiss: number;
  rootMeanSquareMiss: number;
  largestMiss: number;
  /** Of the quotes with a bid and an ask. Null where there is none. */
  shareInside: number | null;
  /** The quotes that contradict their neighbours in strike or time. */
  givenUp: number;
}

export interface ExpiryFit extends FitSummary {
  expiry: Slice['expiry'];
  years: number;
  givenUpStrikes: number[];
  /** The quotes ask for a local variance that is negative or without limit, and get one near the floor or the cap. */
  isOnBound: boolean;
  /** The whole smile is in calendar arbitrage with a neighbour's, and took no part in the fit. */
  isLeftOut: boolean;
}

export interface SurfaceFit extends FitSummary {
  expiries: ExpiryFit[];
  /** Vols so far from the money that they stand for no price. They are neither fitted nor counted above. */
  withoutTimeValue: number;
}

/** An expiry as the fit saw it. It has a target for each quote with time value. */
export interface JudgedExpiry extends Pick<ExpiryFit, 'isOnBound' | 'isLeftOut'> {
  slice: Slice;
  targets: readonly VolTarget[];
}

interface Miss {
  strike: number;
  size: number;
  isInside: boolean | null;
  isGivenUp: boolean;
}

/** Prices the quotes afresh on the finished grid. */
export function reportFit(grid: LocalVolGrid, surface: Surface, judged: readonly JudgedExpiry[]): SurfaceFit {
  const vols = impliedVolsOn(
    grid,
    judged.map(({ slice, targets }) => ({ years: slice.years, logStrikes: targets.map(({ logStrike }) => logStrike) })),
  );
  const misses = judged.map((expiry, at) => missesOf(expiry, vols[at]));
  const expiries = judged.map(({ slice: { expiry, years }, isOnBound, isLeftOut }, at) => ({
    expiry,
    years,
    ...summarise(misses[at]),
    givenUpStrikes: misses[at].filter(({ isGivenUp }) => isGivenUp).map(({ strike }) => strike),
    isOnBound,
    isLeftOut,
  }));
  const overall = summarise(misses.flat());
  const withoutTimeValue = sum(surface.slices.map(({ quotes }) => quotes.length)) - overall.quotes;
  return { ...overall, withoutTimeValue, expiries };
}

function missesOf({ slice, targets }: JudgedExpiry, vols: readonly (number | null)[]): Miss[] {
  const quotes = slice.quotes.filter((quote) => hasTimeValue(slice, quote));
  return quotes.map((quote, at) => {
    // Where the surface has no time value, the whole of the quote's vol is missed.
    const vol = vols[at] ?? 0;
    const [distance, halfSpread] = [Math.abs(vol - targets[at].vol), halfSpreadOf(quote)];
    return {
      strike: quote.strike,
      size: Math.abs(vol - quote.impliedVol),
      isInside: halfSpread === null ? null : distance <= halfSpread,
      isGivenUp: distance > GIVEN_UP * targets[at].tolerance,
    };
  });
}

function summarise(misses: readonly Miss[]): FitSummary {
  const inside = misses.flatMap(({ isInside }) => (isInside === null ? [] : Number(isInside)));
  return {
    quotes: misses.length,
    medianMiss: stored(median(misses.map(({ size }) => size))),
    rootMeanSquareMiss: stored(Math.sqrt(mean(misses.map(({ size }) => size * size)))),
    largestMiss: stored(misses.reduce((largest, { size }) => Math.max(largest, size), 0)),
    shareInside: inside.length > 0 ? stored(mean(inside)) : null,
    givenUp: misses.filter(({ isGivenUp }) => isGivenUp).length,
  };
}
