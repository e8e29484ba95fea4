import { InputError } from '../errors.ts';
import { interpolateLinearly } from '../math/interpolation.ts';
import { DAYS_PER_YEAR, type IsoDate } from './dates.ts';

/** Continuous zero rates on Actual/365 Fixed: linear between the nodes, flat beyond them. */
export interface ZeroCurve {
  /** Rising. */
  years: number[];
  rates: number[];
}

export interface DatedCurve {
  date: IsoDate;
  curve: ZeroCurve;
}

const PERIODS_PER_YEAR = { annual: 1, semiannual: 2, quarterly: 4 };

export type Compounding = 'continuous' | 'simple' | keyof typeof PERIODS_PER_YEAR;

export interface RateQuote {
  years: number;
  /** A deposit is simple interest, and a bill's discount is taken off its face, on Actual/360. A par rate is a coupon. */
  kind: 'zero' | 'deposit' | 'bill-discount' | 'par' | 'discount-factor';
  value: number;
  /** Of a zero rate; for a par rate, how often the coupon is paid. */
  compounding: Compounding;
}

const MONEY_MARKET_DAYS_PER_YEAR = 360;

export function flatCurve(rate: number): ZeroCurve {
  return { years: [1], rates: [rate] };
}

export function zeroRateAt({ years, rates }: ZeroCurve, time: number): number {
  return interpolateLinearly(years, rates, time);
}

/** The curve that reprices every quote. Their times differ. */
export function bootstrapCurve(quotes: readonly RateQuote[]): ZeroCurve {
  const curve: ZeroCurve = { years: [], rates: [] };
  for (const quote of quotes.toSorted((a, b) => a.years - b.years)) {
    const rate = quote.kind === 'par' ? zeroRateOfPar(curve, quote) : zeroRateOf(quote);
    if (!Number.isFinite(rate)) {
      throw new InputError(`the quote ${quote.value} at ${quote.years.toFixed(2)} years gives no zero rate`);
    }
    curve.years.push(quote.years);
    curve.rates.push(rate);
  }
  return curve;
}

export function zeroRateOf({ years, kind, value, compounding }: RateQuote): number {
  const ofSimple = (rate: number): number => (years > 0 ? Math.log1p(rate * years) / years : rate);
  if (kind === 'discount-factor') return -Math.log(value) / years;
  if (kind === 'deposit') return ofSimple((value * DAYS_PER_YEAR) / MONEY_MARKET_DAYS_PER_YEAR);
  if (kind === 'bill-discount') return -ofSimple((-value * DAYS_PER_YEAR) / MONEY_MARKET_DAYS_PER_YEAR);
  if (compounding === 'continuous') return value;
  if (compounding === 'simple') return ofSimple(value);
  return PERIODS_PER_YEAR[compounding] * Math.log1p(value / PERIODS_PER_YEAR[compounding]);
}

/** Coupons run back from maturity, with a short first period. Those past the known nodes depend on the new one. */
function zeroRateOfPar(known: ZeroCurve, quote: RateQuote): number {
  const { years, value: coupon, compounding } = quote;
  const period = compounding === 'continuous' || compounding === 'simple' ? 1 : 1 / PERIODS_PER_YEAR[compounding];
  if (years <= period) return zeroRateOf({ ...quote, compounding: 'simple' });
  const trial = { years: [...known.years, years], rates: [...known.rates, coupon] };
  const excessOverPar = (rate: number): number => {
    trial.rates[trial.rates.length - 1] = rate;
    let value = Math.exp(-rate * years) - 1;
    for (let time = years; time > 0; time -= period) {
      value += coupon * Math.min(period, time) * Math.exp(-zeroRateAt(trial, time) * time);
    }
    return value;
  };
  return solveBySecant(excessOverPar, coupon, coupon + 0.001);
}

function solveBySecant(excess: (rate: number) => number, first: number, second: number): number {
  let [previous, previousExcess, current] = [first, excess(first), second];
  for (let step = 0; step < 50; step++) {
    const currentExcess = excess(current);
    if (Math.abs(currentExcess) < 1e-13) return current;
    const next = current - (currentExcess * (current - previous)) / (currentExcess - previousExcess);
    [previous, previousExcess, current] = [current, currentExcess, next];
  }
  return Number.NaN;
}
