// Detlefsen and Härdle, "Calibration design", section 4: the volume under the squared-error surface over the area of
// its region. The surface is linear between the quotes, so the volume is a weighted sum of squared errors.
import { interpolateLinearly } from '../../math/interpolation.ts';
import { sum } from '../../math/statistics.ts';
import type { Interval } from '../../models/model.ts';
import { intersect, isWithin, maturitiesOf, moneynessOf, type RegionLimits, WIDENING_REGION } from '../regions.ts';
import { type MarketQuote, priceExclusion, type QuoteSample } from '../sample.ts';
import type { Functional, WeightedQuote } from './functional.ts';

const MATURITY_STEPS = 32;

type Density = readonly (readonly [at: number, weight: number])[];

/** One expiry's cut through the error surface. Its weights add to one, and so give its mean height. */
interface ExpirySection {
  years: number;
  width: number;
  quotes: WeightedQuote[];
}

export const volumeOfVols: Functional = {
  id: 'volume',
  label: 'Volume',
  description: 'Root mean square of implied-volatility errors over a fixed area of strikes and maturities',
  compares: 'vol',
  power: 2,
  unit: 'vol',
  weigh,
};

export const volumeOfPrices: Functional = {
  id: 'volume-price',
  label: 'Volume (price)',
  description: 'Root mean square of price errors over a fixed area of strikes and maturities',
  compares: 'price',
  power: 2,
  unit: 'price',
  weigh,
};

/** True where the volume errors should keep to the widening region but no chosen quote lies in it. */
export function missesWideningRegion({ smiles, spot, settings }: QuoteSample): boolean {
  const reaches = (smile: MarketQuote[]): boolean => {
    const moneyness = moneynessOf(WIDENING_REGION, smile[0].slice, spot);
    const inTime = isWithin(smile[0].slice.years, maturitiesOf(WIDENING_REGION));
    return inTime && smile.some(({ strike }) => isWithin(strike / spot, moneyness));
  };
  return settings.volumeRegion === 'widening' && !smiles.some(reaches);
}

function weigh(sample: QuoteSample): WeightedQuote[][] {
  const widening = sample.settings.volumeRegion === 'widening' && !missesWideningRegion(sample);
  const area = widening ? [sample.limits, WIDENING_REGION] : [sample.limits];
  // Expiries outside the region are cut too: those next to its edges give the heights there, and fade out smoothly.
  const sections = sample.surface.map((quotes) => cut(quotes, area, sample)).filter(({ quotes }) => quotes.length > 0);
  const shares = maturityShares(
    sections,
    area.map(maturitiesOf).reduce(intersect),
    sample.settings.volumeDensity.years,
  );
  const total = sum(shares);
  return sections
    .map(({ quotes }, index) =>
      quotes.map(({ quote, weight }) => ({ quote, weight: (weight * shares[index]) / total })),
    )
    .map((quotes) => quotes.filter(({ weight }) => weight > 0))
    .filter((quotes) => quotes.length > 0);
}

/** The trapezoid rule in moneyness, with the end quotes' errors carried flat to the region's edges. */
function cut(smile: MarketQuote[], area: RegionLimits[], sample: QuoteSample): ExpirySection {
  const { spot, settings } = sample;
  const { slice } = smile[0];
  const limits = area.map((part) => moneynessOf(part, slice, spot)).reduce(intersect);
  const quotes = smile.filter((quote) => isWithin(quote.strike / spot, limits) && !priceExclusion(quote, sample));
  const points = quotes.map(({ strike }) => strike / spot);
  const edges = [
    limits[0] > 0 ? limits[0] : points[0],
    ...points.slice(1).map((point, index) => (point + points[index]) / 2),
    Number.isFinite(limits[1]) ? limits[1] : points[points.length - 1],
  ];
  const widths = points.map(
    (point, index) =>
      Math.max(edges[index + 1] - edges[index], 1e-6) * densityAt(settings.volumeDensity.moneyness, point),
  );
  const width = sum(widths);
  const weighted = width > 0 ? quotes.map((quote, index) => ({ quote, weight: widths[index] / width })) : [];
  return { years: slice.years, width, quotes: weighted };
}

/** Each section's share in the volume, with heights and widths linear in maturity between neighbours. */
function maturityShares(sections: ExpirySection[], maturities: Interval, density: Density): number[] {
  const shares = sections.map(() => 0);
  for (let index = 1; index < sections.length; index++) {
    const [before, after] = [sections[index - 1], sections[index]];
    const [from, to] = intersect([before.years, after.years], maturities);
    const step = (to - from) / MATURITY_STEPS;
    for (let node = 0; step > 0 && node < MATURITY_STEPS; node++) {
      const years = from + (node + 0.5) * step;
      const toward = (years - before.years) / (after.years - before.years);
      const area = (before.width + toward * (after.width - before.width)) * step * densityAt(density, years);
      shares[index - 1] += (1 - toward) * area;
      shares[index] += toward * area;
    }
  }
  if (sum(shares) > 0) return shares;
  return sections.map(({ years }) => (isWithin(years, maturities) ? densityAt(density, years) : 0));
}

function densityAt(density: Density, x: number): number {
  if (density.length === 0) return 1;
  return interpolateLinearly(
    density.map(([at]) => at),
    density.map(([, weight]) => weight),
    x,
  );
}
