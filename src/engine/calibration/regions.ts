import { DAYS_PER_YEAR } from '../market/dates.ts';
import type { Slice } from '../market/surface.ts';
import { atmVolOf } from '../market/surface-vols.ts';
import type { Interval } from '../models/model.ts';
import { createRegistry, type Registered } from '../registry.ts';

/** Which quotes a calibration reads. A limit that is absent does not apply. Moneyness is strike over spot. */
export interface RegionLimits {
  minYears?: number;
  maxYears?: number;
  minMoneyness?: number;
  maxMoneyness?: number;
  /** Each moneyness limit moves outward by this much a year of maturity. */
  wideningPerYear?: number;
  /** The moneyness limits hold only up to this maturity. */
  moneynessUntilYears?: number;
  /** At-the-money standard deviations from the forward. */
  maxDeviations?: number;
  /** Of the option that the quote set takes. */
  minPrice?: number;
}

export interface Region extends Registered {
  description: string;
  limits: RegionLimits;
}

export const DEFAULT_REGION = 'default';
const TRADING_DAYS_PER_YEAR = 250;

/** Detlefsen and Härdle, "Calibration design", section 4. */
export const WIDENING_REGION = {
  minYears: 1 / 3,
  maxYears: 4,
  minMoneyness: 0.8,
  maxMoneyness: 1.2,
  wideningPerYear: 0.1,
} satisfies RegionLimits;

export const regions = createRegistry<Region>('region', [
  {
    id: DEFAULT_REGION,
    label: 'Default',
    description: 'One month to five years, strikes within 2.5 at-the-money standard deviations',
    // February counts as a month, and five years hold up to two leap days.
    limits: { minYears: 28 / DAYS_PER_YEAR, maxYears: 5 + 2 / DAYS_PER_YEAR, maxDeviations: 2.5 },
  },
  { id: 'all', label: 'All quotes', description: 'Every usable quote', limits: {} },
  {
    id: 'dh-risk',
    label: 'Detlefsen and Härdle, calibration risk',
    description: 'From three months; up to one year, strikes of 75% to 135% of spot',
    limits: { minYears: 89 / DAYS_PER_YEAR, minMoneyness: 0.75, maxMoneyness: 1.35, moneynessUntilYears: 1 },
  },
  {
    id: 'dh-design',
    label: 'Detlefsen and Härdle, calibration design',
    description: 'Four months to four years; strikes of 80% to 120% of spot, 10 points wider each way a year',
    limits: WIDENING_REGION,
  },
  { id: 'gs', label: 'Guillaume and Schoutens', description: 'Every strike and maturity', limits: {} },
  {
    id: 'detlefsen',
    label: 'Detlefsen',
    description: 'From two weeks, strikes of 50% to 150% of spot',
    limits: { minYears: 14 / DAYS_PER_YEAR, minMoneyness: 0.5, maxMoneyness: 1.5 },
  },
  {
    id: 'ender',
    label: 'Ender',
    description: '10 to 510 trading days, strikes of 75% to 135% of spot, prices of at least 1',
    limits: {
      minYears: 14 / DAYS_PER_YEAR,
      maxYears: 510 / TRADING_DAYS_PER_YEAR,
      minMoneyness: 0.75,
      maxMoneyness: 1.35,
      minPrice: 1,
    },
  },
]);

export function maturitiesOf({ minYears = 0, maxYears = Number.POSITIVE_INFINITY }: RegionLimits): Interval {
  return [minYears, maxYears];
}

/** The moneyness that the limits allow at a slice's maturity, whether or not they allow that maturity. */
export function moneynessOf(limits: RegionLimits, slice: Slice, spot: number): Interval {
  const unlimited = Number.POSITIVE_INFINITY;
  const { minMoneyness = 0, maxMoneyness = unlimited, wideningPerYear = 0, maxDeviations = unlimited } = limits;
  const widening = slice.years > (limits.moneynessUntilYears ?? unlimited) ? unlimited : wideningPerYear * slice.years;
  const reach = Math.exp(maxDeviations * atmVolOf(slice) * Math.sqrt(slice.years));
  const centre = slice.forward / spot;
  return intersect([minMoneyness - widening, maxMoneyness + widening], [centre / reach, centre * reach]);
}

export function intersect(a: Interval, b: Interval): Interval {
  return [Math.max(a[0], b[0]), Math.min(a[1], b[1])];
}

/** A value that misses an end only by rounding is inside. */
export function isWithin(value: number, [lower, upper]: Interval): boolean {
  return value >= lower - 1e-9 && value <= upper + 1e-9;
}
