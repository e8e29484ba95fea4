import { DAYS_PER_YEAR, type IsoDate, yearsBetween } from '../market/dates.ts';
import type { LevelHistory, Quote, Slice, Surface } from '../market/surface.ts';
import { type DayState, rounded, simulateHistory } from './history.ts';
import { listedExpiries, listedIndexExpiries, listedStrikes } from './listings.ts';
import { type SsviShape, ssviSwapVariance, ssviVariance } from './ssvi.ts';

export const SAMPLE_UNDERLYING = 'SYNTH';
export const SAMPLE_INDEX = 'SYNTH-VIX';

/** Made up from a seed: not market data. */
export interface SampleMarket {
  /** A weekday each, by rising date. */
  surfaces: Surface[];
  /** The volatility index's options on the same days, in index points. */
  indexSurfaces: Surface[];
  /** Both begin five years before the sample's first surface. */
  spotHistory: LevelHistory;
  indexHistory: LevelHistory;
}

export interface SampleOptions {
  /** Only so many of the latest surfaces. */
  days?: number;
  /** The sample book's marks belong to the default. */
  seed?: number;
}

const FIRST_SURFACE = '2024-06-03';
const DEFAULT_SEED = 6;
const VOL_REVERSION = 2;
const DIVIDEND_YIELD = 0.018;
const TERM_PREMIUM = 0.006;
const INDEX_YEARS = 30 / DAYS_PER_YEAR;
const INDEX_SHAPE: SsviShape = { rho: 0.7, eta: 1 };
const INDEX_STRIKES = [0.8, 1, 1.2, 1.5, 2];

export function sampleMarket({
  days = Number.POSITIVE_INFINITY,
  seed = DEFAULT_SEED,
}: SampleOptions = {}): SampleMarket {
  const states = simulateHistory(seed);
  const quoted = states.filter(({ date }) => date >= FIRST_SURFACE).slice(-days);
  return {
    surfaces: quoted.map(surfaceOf),
    indexSurfaces: quoted.map(indexSurfaceOf),
    spotHistory: states.map(({ date, spot }) => ({ date, level: spot })),
    indexHistory: states.map((state) => ({ date: state.date, level: indexLevel(state, 0) })),
  };
}

function atmVariance({ shortVol, longVol }: DayState, years: number): number {
  const shortYears = -Math.expm1(-VOL_REVERSION * years) / VOL_REVERSION;
  return shortVol ** 2 * shortYears + longVol ** 2 * (years - shortYears);
}

function termOf({ date, shortRate }: DayState, expiry: IsoDate): Pick<Slice, 'expiry' | 'years' | 'discount'> {
  const years = yearsBetween(date, expiry);
  const rate = rounded(shortRate - TERM_PREMIUM * Math.expm1(-years / 2), 5);
  return { expiry, years, discount: Math.exp(-rate * years) };
}

function quoteAt(strike: number, forward: number, years: number, variance: number, shape: SsviShape): Quote {
  return {
    strike,
    impliedVol: rounded(Math.sqrt(ssviVariance(Math.log(strike / forward), variance, shape) / years), 5),
  };
}

function surfaceOf(state: DayState): Surface {
  const { date, spot, shape } = state;
  const slices = listedExpiries(date).map((expiry): Slice => {
    const term = termOf(state, expiry);
    const forward = rounded((spot * Math.exp(-DIVIDEND_YIELD * term.years)) / term.discount, 2);
    const variance = atmVariance(state, term.years);
    const strikes = listedStrikes(spot, Math.sqrt(variance));
    return { ...term, forward, quotes: strikes.map((strike) => quoteAt(strike, forward, term.years, variance, shape)) };
  });
  return { date, spot, slices };
}

/** The 30-day variance swap that starts in so many years, in vol points. */
function indexLevel(state: DayState, startYears: number): number {
  const swap = (years: number): number => (years > 0 ? ssviSwapVariance(atmVariance(state, years), state.shape) : 0);
  return rounded(100 * Math.sqrt((swap(startYears + INDEX_YEARS) - swap(startYears)) / INDEX_YEARS), 2);
}

function indexSurfaceOf(state: DayState): Surface {
  const slices = listedIndexExpiries(state.date).map((expiry): Slice => {
    const term = termOf(state, expiry);
    // The index reverts to its mean, so its variance levels off.
    const variance = -0.16 * Math.expm1(-4 * term.years);
    // The forward variance is the mean of the index squared, which exceeds the square of its mean.
    const forward = rounded(indexLevel(state, term.years) * Math.exp(-variance / 2), 2);
    const strikes = INDEX_STRIKES.map((multiple) => Math.round(multiple * forward));
    const quotes = strikes.map((strike) => quoteAt(strike, forward, term.years, variance, INDEX_SHAPE));
    return { ...term, forward, quotes };
  });
  return { date: state.date, spot: indexLevel(state, 0), slices };
}
