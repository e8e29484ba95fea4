import { DAYS_PER_YEAR, type IsoDate, yearsBetween } from '../market/dates.ts';
import type { LevelHistory, Quote, Slice, Surface } from '../market/surface.ts';
import { atmVariance, discountOf, forwardOf, volOf } from './day.ts';
import { type DayState, followHistory, rounded, simulateHistory } from './history.ts';
import { listedExpiries, listedIndexExpiries, listedStrikes } from './listings.ts';
import { type SsviShape, ssviSwapVariance, ssviVariance } from './ssvi.ts';
import { BANK_STOCK, MAIN_INDEX, type SampleUnderlying, TECH_INDEX } from './underlyings.ts';

export const SAMPLE_UNDERLYING = MAIN_INDEX.name;
export const SAMPLE_INDEX = 'SYNTH-VIX';

export interface UnderlyingMarket extends SampleUnderlying {
  surfaces: Surface[];
  history: LevelHistory;
  /** What its last day's quotes were made from. */
  lastState: DayState;
}

/** Made up from a seed: not market data. */
export interface SampleMarket {
  /** Of the main index: a weekday each, by rising date. */
  surfaces: Surface[];
  /** The volatility index's options on the same days, in index points. */
  indexSurfaces: Surface[];
  /** Both begin five years before the sample's first surface. */
  spotHistory: LevelHistory;
  indexHistory: LevelHistory;
  /** The main index again, and then the others, which have surfaces for the last month. */
  underlyings: UnderlyingMarket[];
}

export interface SampleOptions {
  /** Only so many of the latest surfaces. */
  days?: number;
  /** The sample book's marks belong to the default. */
  seed?: number;
}

const FIRST_SURFACE = '2024-06-03';
const DEFAULT_SEED = 6;
const COMPANION_DAYS = 22;
const INDEX_YEARS = 30 / DAYS_PER_YEAR;
const INDEX_SHAPE: SsviShape = { rho: 0.7, eta: 1 };
const INDEX_STRIKES = [0.8, 1, 1.2, 1.5, 2];

export function sampleMarket({
  days = Number.POSITIVE_INFINITY,
  seed = DEFAULT_SEED,
}: SampleOptions = {}): SampleMarket {
  const states = simulateHistory(seed);
  const quoted = states.filter(({ date }) => date >= FIRST_SURFACE).slice(-days);
  const main = marketOf(MAIN_INDEX, states, quoted.length);
  const followed = states.filter(({ date }) => date >= FIRST_SURFACE);
  const companions = [TECH_INDEX, BANK_STOCK].map((companion, at) =>
    marketOf(companion, followHistory(followed, companion, seed + 1 + at), Math.min(days, COMPANION_DAYS)),
  );
  return {
    surfaces: main.surfaces,
    indexSurfaces: quoted.map(indexSurfaceOf),
    spotHistory: main.history,
    indexHistory: states.map((state) => ({ date: state.date, level: indexLevel(state, 0) })),
    underlyings: [main, ...companions],
  };
}

function marketOf(underlying: SampleUnderlying, states: readonly DayState[], days: number): UnderlyingMarket {
  return {
    ...underlying,
    surfaces: states.slice(-days).map((state) => surfaceOf(underlying, state)),
    history: states.map(({ date, spot }) => ({ date, level: spot })),
    lastState: states[states.length - 1],
  };
}

function termOf(state: DayState, expiry: IsoDate): Pick<Slice, 'expiry' | 'years' | 'discount'> {
  const years = yearsBetween(state.date, expiry);
  return { expiry, years, discount: discountOf(state, years) };
}

function quoteAt(strike: number, forward: number, years: number, variance: number, shape: SsviShape): Quote {
  return {
    strike,
    impliedVol: rounded(Math.sqrt(ssviVariance(Math.log(strike / forward), variance, shape) / years), 5),
  };
}

function surfaceOf(underlying: SampleUnderlying, state: DayState): Surface {
  const { date, spot } = state;
  const { strikeUnit } = underlying;
  const slices = listedExpiries(date).map((expiry): Slice => {
    const term = termOf(state, expiry);
    const exact = forwardOf(underlying, state, term.years);
    const forward = rounded(exact.forward, 2 - Math.round(Math.log10(strikeUnit)));
    const quotes = listedStrikes(spot / strikeUnit, Math.sqrt(atmVariance(state, term.years)))
      .map((units) => rounded(units * strikeUnit, 2))
      .map((strike) => ({ strike, impliedVol: rounded(volOf(state, term.years, { ...exact, forward }, strike), 5) }));
    return { ...term, forward, quotes };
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
