// The vanillas that every cell is made to reprice. They follow from the market alone, never from the book.

import { remembered } from '../../../common/remembered.ts';
import { NumericalError } from '../../errors.ts';
import type { LocalVolGrid } from '../../local-vol/grid.ts';
import { impliedVolsOn, priceOnLocalVol, type VanillaGroup } from '../../local-vol/pricing.ts';
import { blackVega } from '../../market/black.ts';
import { pureCurvesOf, type TermStructure } from '../../market/term-structure.ts';
import { interpolateLinearly } from '../../math/interpolation.ts';
import type { Basket } from '../../payoff/basket.ts';
import { growthAt } from '../../payoff/claims.ts';
import type { ClaimGroup } from '../plan/claims.ts';

/** Each stands for the last trading day by then. */
const ANCHOR_MONTHS = [0.25, 0.5, 1, 2, 3, 4, 6, 8, 10, 12, 15, 18, 24, 30, 36, 48, 60, 84, 120, 180, 240, 360];
const ANCHOR_YEARS = ANCHOR_MONTHS.map((months) => months / 12);
export const LONGEST_ANCHOR_YEARS = Math.max(...ANCHOR_YEARS);
/** The work grows with the square of the anchors, so several underlyings take fewer dates each. */
const LADDERS = [
  { upTo: 1, months: ANCHOR_MONTHS },
  { upTo: 4, months: [1, 3, 6, 12, 18, 24, 36, 48, 60, 84, 120, 240, 360] },
  { upTo: Infinity, months: [3, 12, 24, 36, 60, 120, 360] },
];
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
  underlying: number;
  years: number;
  logGrowth: number;
  /** Of the log spot, by the vol at the median strike. */
  deviation: number;
  strikes: number[];
  vegas: number[];
  /** Of the conditional forwards. */
  conditions: number[];
}

interface Anchored {
  maturity: number;
  basket?: Basket;
}

/** As indices of the anchor dates. */
function ladderOf(underlyings: number): number[] {
  const [{ months }] = LADDERS.filter(({ upTo }) => underlyings <= upTo);
  return months.map((each) => ANCHOR_MONTHS.indexOf(each));
}

const LADDER_BY_SIZE = new Map<number, number[]>();

/** The index of the last anchor date that a contract uses. */
export function horizonOf({ maturity, basket }: Anchored): number {
  const size = basket?.performances.length ?? 1;
  const ladder = remembered(LADDER_BY_SIZE, size, () => ladderOf(size));
  return ladder.find((date) => ANCHOR_YEARS[date] >= COVERED_SHARE * maturity) ?? ANCHOR_YEARS.length - 1;
}

/** How far the trading days must reach to anchor a contract. */
export function anchorReachOf(contract: Anchored): number {
  return ANCHOR_YEARS[horizonOf(contract)];
}

/** The anchors of a horizon, as a stretch of all the anchors. Those take the underlyings in turn, date after date. */
export function anchorSpanOf(horizon: number, underlyings: number): { first: number; count: number } {
  const [{ from }] = FIRST_MONTHS.filter(({ upTo }) => ANCHOR_MONTHS[horizon] <= upTo);
  const ladder = ladderOf(underlyings);
  const firstDate = ladder.findIndex((date) => ANCHOR_MONTHS[date] >= from);
  const size = underlyings * ANCHORS_A_DATE;
  return { first: firstDate * size, count: (ladder.indexOf(horizon) + 1 - firstDate) * size };
}

/** Of the part of each spot that is at risk, which its surface describes. */
export function anchorDatesOf(
  underlyings: readonly { surface: LocalVolGrid; curves: TermStructure }[],
  tradingDays: readonly number[],
  horizon: number,
): AnchorDate[] {
  const times = ladderOf(underlyings.length)
    .filter((date) => date <= horizon)
    .map((date) => tradingDays.findLast((day) => day > 0 && day <= ANCHOR_YEARS[date] + 1e-9) ?? ANCHOR_YEARS[date]);
  const dates = underlyings.map(({ surface, curves }, at) => datesOn(surface, pureCurvesOf(curves), times, at));
  return times.flatMap((_, date) => dates.map((own) => own[date]));
}

function datesOn(market: LocalVolGrid, curves: TermStructure, times: number[], underlying: number): AnchorDate[] {
  const logStrikes = quantilesOf(market, times);
  const vols = volsOn(market, times, logStrikes);
  return times.map((years, date) => {
    const strikes = logStrikes[date].map(Math.exp);
    return {
      underlying,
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
export function anchorOptionsOf(dates: readonly AnchorDate[]): ClaimGroup[] {
  return dates.map(({ underlying, years, strikes }) => ({
    underlying,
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
