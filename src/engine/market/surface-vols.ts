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

/** Within this many standard deviations of the forward, a quote's vol will do for the money's. */
const NEAR_THE_MONEY = 0.1;

function spans({ quotes }: Slice, strike: number): boolean {
  return quotes[0].strike <= strike && strike <= quotes[quotes.length - 1].strike;
}

/** False for an expiry with only one wing, whose `atmVolOf` is that wing's vol and no quote of the money. */
export function reachesTheMoney(slice: Slice): boolean {
  const { quotes, forward, years } = slice;
  if (spans(slice, forward)) return true;
  const { strike, impliedVol } = forward < quotes[0].strike ? quotes[0] : quotes[quotes.length - 1];
  return Math.abs(Math.log(strike / forward)) <= NEAR_THE_MONEY * impliedVol * Math.sqrt(years);
}

/**
 * Total variance is linear in time at a fixed forward moneyness; vol is flat outside the expiries. An expiry with only
 * one wing has a say only within that wing, unless no expiry has more.
 */
export function surfaceVolAt(surface: Surface, years: number, strike: number): number {
  const moneyness = strike / forwardAt(termStructureOf(surface), years);
  const hasMoney = surface.slices.some(reachesTheMoney);
  const slices = surface.slices.filter(
    (slice) => !hasMoney || reachesTheMoney(slice) || spans(slice, moneyness * slice.forward),
  );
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
