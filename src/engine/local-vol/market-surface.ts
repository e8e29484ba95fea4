// The day's one arbitrage-free surface: the prices of a local volatility that is fitted to the quotes.
import { NumericalError } from '../errors.ts';
import type { Slice, Surface } from '../market/surface.ts';
import { interpolateLinearly } from '../math/interpolation.ts';
import { bootstrap } from './bootstrap.ts';
import { withoutContradictions } from './expiries.ts';
import { type ExpiryFit, reportFit, type SurfaceFit } from './fit-report.ts';
import type { LocalVolGrid } from './grid.ts';
import { hasTimeValue, quotedSmileOf } from './targets.ts';
import type { Wings } from './wings.ts';

/** With a larger share of the quotes given up, the surface is not the market's. */
const MOST_GIVEN_UP = 0.6;
/** Times this close are one date, reached by different arithmetic. */
const SAME_TIME = 1e-9;

/** The lowest and highest log strikes quoted at an expiry, among the quotes that the surface follows. */
export interface QuotedRange {
  years: number;
  low: number;
  high: number;
}

export interface MarketSurface {
  wings: Wings;
  localVol: LocalVolGrid;
  quotedRanges: QuotedRange[];
  fit: SurfaceFit;
}

/** Throws a NumericalError where the quotes give no surface worth trusting. */
export function fitMarketSurface(surface: Surface, wings: Wings = 'central'): MarketSurface {
  const usable = surface.slices.flatMap((slice) => {
    const smile = quotedSmileOf(slice);
    return smile ? { slice, smile } : [];
  });
  if (usable.length === 0) throw new NumericalError('No quote is near enough to the money to have a time value.');
  const smiles = withoutContradictions(usable.map(({ smile }) => smile));
  const { expiries, latePeriods } = bootstrap(smiles, wings);
  const localVol = { periods: [...expiries.flatMap(({ periods }) => periods), ...latePeriods] };
  const judged = usable.map(({ slice, smile }) => {
    const at = smiles.indexOf(smile);
    const { targets, isOnBound } = at < 0 ? { targets: smile.targets, isOnBound: false } : expiries[at];
    return { slice, targets, isOnBound, isLeftOut: at < 0 };
  });
  const fit = reportFit(localVol, surface, judged);
  if (!(fit.givenUp <= MOST_GIVEN_UP * fit.quotes)) {
    throw new NumericalError(`No arbitrage-free surface comes near ${fit.givenUp} of the ${fit.quotes} quotes.`);
  }
  const quotedRanges = judged.flatMap(({ slice }, at) => rangeOf(slice, fit.expiries[at]) ?? []);
  return { wings, localVol, quotedRanges, fit };
}

function rangeOf(slice: Slice, { givenUpStrikes, isLeftOut }: ExpiryFit): QuotedRange | null {
  const logStrikes = slice.quotes
    .filter((quote) => hasTimeValue(slice, quote) && !givenUpStrikes.includes(quote.strike))
    .map(({ strike }) => Math.log(strike / slice.forward));
  if (isLeftOut || logStrikes.length === 0) return null;
  return { years: slice.years, low: logStrikes[0], high: logStrikes[logStrikes.length - 1] };
}

/**
 * The log strikes between which the surface rests on quotes: linear between expiries, and narrowing with the root of
 * time before the first. Null after the last.
 */
export function quotedRangeAt({ quotedRanges }: MarketSurface, years: number): [low: number, high: number] | null {
  const times = quotedRanges.map((range) => range.years);
  if (!(years <= times[times.length - 1] + SAME_TIME)) return null;
  const narrowing = Math.sqrt(Math.min(years / times[0], 1));
  const edge = (side: 'low' | 'high'): number =>
    narrowing *
    interpolateLinearly(
      times,
      quotedRanges.map((range) => range[side]),
      years,
    );
  return [edge('low'), edge('high')];
}
