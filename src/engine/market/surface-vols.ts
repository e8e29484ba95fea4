import { interpolateLinearly } from '../math/interpolation.ts';
import type { Slice, Surface } from './surface.ts';
import { forwardAt, termStructureOf } from './term-structure.ts';

/** Linear in strike between the quotes, flat beyond them. */
export function sliceVolAt({ quotes }: Slice, strike: number): number {
  return interpolateLinearly(
    quotes.map((quote) => quote.strike),
    quotes.map((quote) => quote.impliedVol),
    strike,
  );
}

/** The vol struck at the forward. */
export function atmVolOf(slice: Slice): number {
  return sliceVolAt(slice, slice.forward);
}

/** Total variance is linear in time at a fixed forward moneyness; vol is flat outside the expiries. */
export function surfaceVolAt(surface: Surface, years: number, strike: number): number {
  const { slices } = surface;
  const moneyness = strike / forwardAt(termStructureOf(surface), years);
  const volOf = (slice: Slice): number => sliceVolAt(slice, moneyness * slice.forward);
  const next = slices.findIndex((slice) => slice.years >= years);
  if (next === 0) return volOf(slices[0]);
  if (next < 0) return volOf(slices[slices.length - 1]);
  const neighbours = [slices[next - 1], slices[next]];
  const totalVariance = interpolateLinearly(
    neighbours.map((slice) => slice.years),
    neighbours.map((slice) => volOf(slice) ** 2 * slice.years),
    years,
  );
  return Math.sqrt(totalVariance / years);
}
