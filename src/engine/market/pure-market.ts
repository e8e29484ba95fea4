// Buehler (2010): the spot is the cash dividends to come plus a part at risk, which any model can drive.
import { InputError } from '../errors.ts';
import { blackPrice } from './black.ts';
import { DAYS_PER_YEAR, daysBetween } from './dates.ts';
import type { Dividend } from './dividends.ts';
import { impliedVol } from './implied-vol.ts';
import type { Quote, Slice, Surface } from './surface.ts';
import { cashAfter, compoundingAt, forwardAt, type TermStructure, termStructureOf } from './term-structure.ts';

/** Each pass gains as many digits as the dividends are small beside the spot. */
const CARRY_PASSES = 40;

/** The forward drops on each ex-date and still meets the market's at every expiry: the rest is carry. */
export function curvesWithDividends(surface: Surface, dividends: readonly Dividend[]): TermStructure {
  const curves = termStructureOf(surface);
  const toCome = dividends.filter(({ exDate }) => exDate > surface.date);
  if (toCome.length === 0) return curves;
  const payouts = toCome.map(({ exDate, kind, amount }) => {
    const expiry = surface.slices.find((slice) => slice.expiry >= exDate)?.years ?? Infinity;
    const years = Math.min(daysBetween(surface.date, exDate) / DAYS_PER_YEAR, expiry);
    return { years, cash: 0, logDrop: kind === 'proportional' ? Math.log1p(-amount) : 0 };
  });
  curves.payouts = payouts;
  const valueCash = (): void => {
    for (const [index, { kind, amount }] of toCome.entries()) {
      if (kind === 'cash') payouts[index].cash = amount / compoundingAt(curves, payouts[index].years);
    }
  };
  for (const [index, { years, forward }] of surface.slices.entries()) {
    for (let pass = 0, miss = 1; pass < CARRY_PASSES && Math.abs(miss) > 1e-15; pass++) {
      valueCash();
      miss = Math.log(forward / forwardAt(curves, years));
      curves.logGrowths[index + 1] += miss;
    }
  }
  valueCash();
  if (!(cashAfter(curves, 0) < surface.spot)) {
    throw new InputError('The cash dividends to come are worth more than the spot: check their unit.');
  }
  return curves;
}

/** The same option prices as quotes on the part at risk, which is what models are fitted to. */
export function pureSurfaceOf(surface: Surface, dividends: readonly Dividend[]): Surface {
  const curves = curvesWithDividends(surface, dividends);
  const cash = cashAfter(curves, 0);
  if (cash === 0) return surface;
  const slices = surface.slices
    .map((slice) => pureSlice(slice, cashAfter(curves, slice.years)))
    .filter(({ quotes }) => quotes.length > 0);
  if (slices.length === 0)
    throw new InputError('No quote is struck above the cash dividends to come: check their unit.');
  return { ...surface, spot: surface.spot - cash, slices };
}

/** A put that is worth more than it could pay above the dividends has no vol, and is left out. */
function pureSlice(slice: Slice, cash: number): Slice {
  if (cash === 0) return slice;
  const { years, forward } = slice;
  const quotes = slice.quotes.flatMap(({ strike, impliedVol: mid, bidVol, askVol }): Quote[] => {
    const option = { optionType: strike < forward ? 'put' : 'call', years, discount: 1 } as const;
    const pureVol = (vol?: number): number | null => {
      if (!vol) return null;
      const price = blackPrice({ ...option, forward, strike, vol });
      return impliedVol({ ...option, forward: forward - cash, strike: strike - cash, price });
    };
    const [pure, bid, ask] = [mid, bidVol, askVol].map(pureVol);
    if (pure === null) return [];
    return [{ strike: strike - cash, impliedVol: pure, ...(bid && { bidVol: bid }), ...(ask && { askVol: ask }) }];
  });
  const listed = slice.listed?.flatMap((each) => (each.strike > cash ? { ...each, strike: each.strike - cash } : []));
  return { ...slice, forward: forward - cash, quotes, ...(listed && { listed }) };
}

export function problemWithDividends(surface: Surface, dividends: readonly Dividend[]): string | null {
  try {
    pureSurfaceOf(surface, dividends);
    return null;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}
