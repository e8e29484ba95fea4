// The day's one arbitrage-free surface: the prices of a local volatility that is fitted to the quotes.
import { NumericalError } from '../errors.ts';
import type { Surface } from '../market/surface.ts';
import { interpolateLinearly } from '../math/interpolation.ts';
import { sum } from '../math/statistics.ts';
import { bootstrap } from './bootstrap.ts';
import { reportExpiries, type SurfaceFit } from './fit-report.ts';
import type { LocalVolGrid } from './grid.ts';
import { quotedSmileOf } from './targets.ts';
import type { Wings } from './wings.ts';

/** The lowest and highest log strikes quoted at an expiry. */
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
  const smiles = usable.map(({ smile }) => smile);
  const { expiries, latePeriods } = bootstrap(smiles, wings);
  const localVol = { periods: [...expiries.flatMap(({ periods }) => periods), ...latePeriods] };
  const slices = usable.map(({ slice }) => slice);
  const fit = reportExpiries(localVol, slices, expiries);
  const withoutTimeValue = sum(surface.slices.map(({ quotes }) => quotes.length)) - fit.quotes;
  const quotedRanges = smiles.map(({ years, targets }) => ({
    years,
    low: targets[0].logStrike,
    high: targets[targets.length - 1].logStrike,
  }));
  return { wings, localVol, quotedRanges, fit: { ...fit, withoutTimeValue } };
}

/**
 * The log strikes between which the surface rests on quotes: linear between expiries, and narrowing with the root of
 * time before the first. Null after the last.
 */
export function quotedRangeAt({ quotedRanges }: MarketSurface, years: number): [low: number, high: number] | null {
  const times = quotedRanges.map((range) => range.years);
  if (years > times[times.length - 1] + 1e-9) return null;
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
