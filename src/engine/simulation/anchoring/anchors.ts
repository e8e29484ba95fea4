// The vanillas that every cell is made to reprice. They follow from the market alone, never from the book.

import { NumericalError } from '../../errors.ts';
import type { LocalVolGrid } from '../../local-vol/grid.ts';
import { impliedVolsOn, priceOnLocalVol, type VanillaGroup } from '../../local-vol/pricing.ts';
import { blackVega } from '../../market/black.ts';
import type { TermStructure } from '../../market/term-structure.ts';
import { interpolateLinearly } from '../../math/interpolation.ts';
import { growthAt } from '../../payoff/claims.ts';

/** Each stands for the last trading day by then. */
const ANCHOR_MONTHS = [0.25, 0.5, 1, 2, 3, 4, 6, 8, 10, 12, 15, 18, 24, 30, 36, 48, 60, 84, 120, 180, 240, 360];
const ANCHOR_YEARS = ANCHOR_MONTHS.map((months) => months / 12);
/** A trade is anchored up to the first date that covers this share of its life. Its own controls cover the rest. */
const COVERED_SHARE = 0.9;
/** And from one of these months on, by that date: a model's miss on next week's smile says little about a long trade. */
const FIRST_MONTHS = [
  { upTo: 4, from: 0.25 },
  { upTo: 15, from: 1 },
  { upTo: 36, from: 3 },
  { upTo: Infinity, from: 12 },
];

/** The market's chances of ending below each strike. The first five are puts, and the rest calls. */
const STRIKE_PROBABILITIES = [0.01, 0.04, 0.12, 0.28, 0.5, 0.72, 0.88, 0.96, 0.99];
export const OPTIONS_A_DATE = STRIKE_PROBABILITIES.length;
const PUTS_A_DATE = 5;
/** A conditional forward is held from the date before, where the spot was above that date's strike of this index. */
const CONDITION_STRIKES = [3, 5];
/** The options, the forward, and the conditional forwards, which keep the weighted spot a martingale between dates. */
export const ANCHORS_A_DATE = OPTIONS_A_DATE + 1 + CONDITION_STRIKES.length;

/** Quantiles are read off digitals at this many log strikes, within this many deviations of the forward. */
const SEARCH = { points: 161, deviations: 10 };

/** Strikes, prices and vegas are multiples of the date's forward. */
export interface AnchorDate {
  years: number;
  logGrowth: number;
  /** Of the log spot, by the vol at the median strike. */
  deviation: number;
  strikes: number[];
  vegas: number[];
  /** Of the conditional forwards. */
  conditions: number[];
}

/** The index of the last anchor date that a trade of this maturity uses. */
export function horizonOf(maturity: number): number {
  const horizon = ANCHOR_YEARS.findIndex((years) => years >= COVERED_SHARE * maturity);
  return horizon < 0 ? ANCHOR_YEARS.length - 1 : horizon;
}

/** How far the trading days must reach to anchor a trade of this maturity. */
export function anchorReachOf(maturity: number): number {
  return ANCHOR_YEARS[horizonOf(maturity)];
}

/** The anchors of a horizon, as a stretch of all the dates' anchors. */
export function anchorSpanOf(horizon: number): { first: number; count: number } {
  const [{ from }] = FIRST_MONTHS.filter(({ upTo }) => ANCHOR_MONTHS[horizon] <= upTo);
  const firstDate = ANCHOR_MONTHS.indexOf(from);
  return { first: firstDate * ANCHORS_A_DATE, count: (horizon + 1 - firstDate) * ANCHORS_A_DATE };
}

export function anchorDatesOf(
  market: LocalVolGrid,
  { curves, tradingDays }: { curves: TermStructure; tradingDays: readonly number[] },
  horizon: number,
): AnchorDate[] {
  const times = ANCHOR_YEARS.slice(0, horizon + 1).map(
    (years) => tradingDays.findLast((day) => day > 0 && day <= years + 1e-9) ?? years,
  );
  const logStrikes = quantilesOf(market, times);
  const vols = volsOn(market, times, logStrikes);
  return times.map((years, date) => {
    const strikes = logStrikes[date].map(Math.exp);
    return {
      years,
      logGrowth: Math.log(growthAt(curves, years)),
      deviation: vols[date][PUTS_A_DATE - 1] * Math.sqrt(years),
      strikes,
      vegas: strikes.map((strike, at) => blackVega({ forward: 1, discount: 1, strike, years, vol: vols[date][at] })),
      conditions: CONDITION_STRIKES.map((at) => (date === 0 ? Infinity : Math.exp(logStrikes[date - 1][at]))),
    };
  });
}

/** By date. */
export function anchorOptionsOf(dates: readonly AnchorDate[]): VanillaGroup[] {
  return dates.map(({ years, strikes }) => ({
    kind: 'european',
    years,
    forward: 1,
    signedStrikes: strikes.map((strike, at) => (at < PUTS_A_DATE ? -strike : strike)),
  }));
}

/** From the options' prices by date, those of all the anchors in order. A forward is worth nothing. */
export function anchorPricesOf(optionPrices: readonly number[][]): number[] {
  return optionPrices.flatMap((prices) => Array.from({ length: ANCHORS_A_DATE }, (_, at) => prices[at] ?? 0));
}

function quantilesOf(market: LocalVolGrid, times: readonly number[]): number[][] {
  const atTheMoney = volsOn(
    market,
    times,
    times.map(() => [0]),
  );
  const searched = times.map((years, date) => {
    const reach = SEARCH.deviations * atTheMoney[date][0] * Math.sqrt(years);
    return Array.from({ length: SEARCH.points }, (_, at) => reach * ((2 * at) / (SEARCH.points - 1) - 1));
  });
  const digitals = times.map(
    (years, date): VanillaGroup => ({
      kind: 'digital',
      years,
      forward: 1,
      signedStrikes: searched[date].map((logStrike) => -Math.exp(logStrike)),
    }),
  );
  return priceOnLocalVol(market, digitals).map((chances, date) =>
    STRIKE_PROBABILITIES.map((probability) => interpolateLinearly(chances, searched[date], probability)),
  );
}

function volsOn(market: LocalVolGrid, times: readonly number[], logStrikes: readonly number[][]): number[][] {
  const smiles = times.map((years, date) => ({ years, logStrikes: logStrikes[date] }));
  return impliedVolsOn(market, smiles).map((vols) =>
    vols.map((vol) => {
      if (vol === null) throw new NumericalError('The market surface gives an option near the money no time value.');
      return vol;
    }),
  );
}
