// One synthetic day's curves and smile at any time, from which both its quotes and the book's marks are made.
import { blackPrice } from '../market/black.ts';
import { yearsBetween } from '../market/dates.ts';
import { impliedVol } from '../market/implied-vol.ts';
import { sum } from '../math/statistics.ts';
import { type DayState, rounded } from './history.ts';
import { ssviVariance } from './ssvi.ts';
import type { SampleUnderlying } from './underlyings.ts';

const VOL_REVERSION = 2;
const TERM_PREMIUM = 0.006;

export function atmVariance({ shortVol, longVol }: DayState, years: number): number {
  const shortYears = -Math.expm1(-VOL_REVERSION * years) / VOL_REVERSION;
  return shortVol ** 2 * shortYears + longVol ** 2 * (years - shortYears);
}

export function discountOf({ shortRate }: DayState, years: number): number {
  return Math.exp(-rounded(shortRate - TERM_PREMIUM * Math.expm1(-years / 2), 5) * years);
}

export interface Forward {
  forward: number;
  /** The part of it that cash dividends still to come make safe. The smile is that of the rest (Buehler 2010). */
  cash: number;
}

export function forwardOf({ dividendYield, dividends }: SampleUnderlying, state: DayState, years: number): Forward {
  const toCome = dividends.map(({ exDate, amount }) => ({ time: yearsBetween(state.date, exDate), amount }));
  const worthOf = (after: number, until: number): number =>
    sum(toCome.map(({ time, amount }) => (time > after && time <= until ? amount * discountOf(state, time) : 0)));
  const discount = discountOf(state, years);
  return {
    forward: ((state.spot - worthOf(0, years)) * Math.exp(-dividendYield * years)) / discount,
    cash: worthOf(years, Infinity) / discount,
  };
}

/** Black's vol of the whole spot. */
export function volOf(state: DayState, years: number, { forward, cash }: Forward, strike: number): number {
  const atRisk = { forward: forward - cash, strike: strike - cash };
  const logMoneyness = Math.log(atRisk.strike / atRisk.forward);
  const vol = Math.sqrt(ssviVariance(logMoneyness, atmVariance(state, years), state.shape) / years);
  if (cash === 0) return vol;
  const option = { optionType: strike < forward ? 'put' : 'call', years, discount: 1 } as const;
  const whole = impliedVol({ ...option, forward, strike, price: blackPrice({ ...option, ...atRisk, vol }) });
  if (whole === null) throw new RangeError(`The sample has no vol at a strike of ${strike}.`);
  return whole;
}
