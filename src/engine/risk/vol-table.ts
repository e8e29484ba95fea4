// A day's quoted vols at fixed times and moneyness, which is all that the next run needs to tell how they moved.
import type { Surface } from '../market/surface.ts';
import { surfaceVolAt } from '../market/surface-vols.ts';
import { forwardAt, termStructureOf } from '../market/term-structure.ts';
import { interpolateLinearly } from '../math/interpolation.ts';

const YEARS = [1 / 52, 1 / 12, 1 / 4, 1 / 2, 1, 2, 5];
/** Log strike over the root of time. */
const MONEYNESS = [-0.8, -0.5, -0.3, -0.15, 0, 0.15, 0.3, 0.5];

/** By time, and then by moneyness. */
export function volTableOf(surface: Surface): number[][] {
  const curves = termStructureOf(surface);
  return YEARS.map((years) =>
    MONEYNESS.map((moneyness) =>
      surfaceVolAt(surface, years, forwardAt(curves, years) * Math.exp(moneyness * Math.sqrt(years))),
    ),
  );
}

/** `logStrike` is of the strike over the forward. */
export function volInTable(table: readonly number[][], years: number, logStrike: number): number {
  const byTime = table.map((smile) => interpolateLinearly(MONEYNESS, smile, logStrike / Math.sqrt(years)));
  return interpolateLinearly(YEARS, byTime, years);
}
