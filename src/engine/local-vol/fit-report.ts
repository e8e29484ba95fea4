import type { IsoDate } from '../market/dates.ts';
import type { Slice } from '../market/surface.ts';
import { mean } from '../math/statistics.ts';
import type { FittedExpiry } from './bootstrap.ts';
import type { LocalVolGrid } from './grid.ts';
import { stored } from './knots.ts';
import { impliedVolsOn } from './pricing.ts';
import { halfSpreadOf, hasTimeValue } from './targets.ts';

/** A quote missed by more tolerances than this has next to no say in the fit. */
const GIVEN_UP = 4;

/** Misses are in vol, against the mids of all quotes with time value, those given up included. */
export interface FitSummary {
  quotes: number;
  rootMeanSquareMiss: number;
  largestMiss: number;
  /** Of the quotes with a bid and an ask. Null where there is none. */
  shareInside: number | null;
  /** The quotes that contradict their neighbours in strike or time. */
  givenUp: number;
}

export interface ExpiryFit extends FitSummary {
  expiry: IsoDate;
  years: number;
  givenUpStrikes: number[];
  /** The quotes ask for a local variance that is negative or without limit, and get the floor or the cap. */
  isOnBound: boolean;
}

export interface SurfaceFit extends FitSummary {
  expiries: ExpiryFit[];
  /** Vols so far from the money that they stand for no price. They are neither fitted nor counted above. */
  withoutTimeValue: number;
}

interface Miss {
  strike: number;
  size: number;
  isInside: boolean | null;
  isGivenUp: boolean;
}

/** Prices the quotes afresh on the finished grid. `slices` are those that were fitted. */
export function reportExpiries(
  grid: LocalVolGrid,
  slices: readonly Slice[],
  fitted: readonly FittedExpiry[],
): Omit<SurfaceFit, 'withoutTimeValue'> {
  const vols = impliedVolsOn(
    grid,
    slices.map(({ years }, at) => ({ years, logStrikes: fitted[at].targets.map(({ logStrike }) => logStrike) })),
  );
  const misses = slices.map((slice, at) =>
    slice.quotes
      .filter((quote) => hasTimeValue(slice, quote))
      .map((quote, index): Miss => {
        const vol = vols[at][index] ?? 0;
        const target = fitted[at].targets[index];
        const [distance, halfSpread] = [Math.abs(vol - target.vol), halfSpreadOf(quote)];
        return {
          strike: quote.strike,
          size: Math.abs(vol - quote.impliedVol),
          isInside: halfSpread === null ? null : distance <= halfSpread,
          isGivenUp: distance > GIVEN_UP * target.tolerance,
        };
      }),
  );
  const expiries = slices.map(({ expiry, years }, at) => ({
    expiry,
    years,
    ...summarise(misses[at]),
    givenUpStrikes: misses[at].filter(({ isGivenUp }) => isGivenUp).map(({ strike }) => strike),
    isOnBound: fitted[at].isOnBound,
  }));
  return { ...summarise(misses.flat()), expiries };
}

function summarise(misses: readonly Miss[]): FitSummary {
  const inside = misses.flatMap(({ isInside }) => (isInside === null ? [] : Number(isInside)));
  return {
    quotes: misses.length,
    rootMeanSquareMiss: stored(Math.sqrt(mean(misses.map(({ size }) => size * size)))),
    largestMiss: stored(misses.reduce((largest, { size }) => Math.max(largest, size), 0)),
    shareInside: inside.length > 0 ? stored(mean(inside)) : null,
    givenUp: misses.filter(({ isGivenUp }) => isGivenUp).length,
  };
}
