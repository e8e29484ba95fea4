import { millsRatio, SQRT_TWO_PI } from '../math/normal.ts';
import type { OptionType } from './surface.ts';

export interface BlackOption {
  optionType: OptionType;
  forward: number;
  strike: number;
  years: number;
  discount: number;
}

export interface BlackInputs extends BlackOption {
  vol: number;
}

const SERIES_BELOW_HALF_DEVIATION = 0.1;
const SERIES_TERMS = 12;
/** Here the time value has reached its upper limit to the last digit. */
const SATURATED_DEVIATION = 50;

export function blackPrice({ optionType, forward, strike, years, discount, vol }: BlackInputs): number {
  const timeValue = normalisedTimeValue(Math.log(forward / strike), vol * Math.sqrt(years));
  return discount * (intrinsicValue(optionType, forward, strike) + Math.sqrt(forward * strike) * timeValue);
}

/** Per 1.00 of volatility. */
export function blackVega({
  forward,
  strike,
  years,
  discount,
  vol,
}: Omit<BlackInputs, 'optionType'> | BlackInputs): number {
  const vega = normalisedVega(Math.log(forward / strike), vol * Math.sqrt(years));
  return discount * Math.sqrt(forward * strike * years) * vega;
}

/** Undiscounted, against the forward. */
export function intrinsicValue(optionType: OptionType, forward: number, strike: number): number {
  return Math.max(optionType === 'call' ? forward - strike : strike - forward, 0);
}

/**
 * The out-of-the-money option's undiscounted price over sqrt(forward x strike). `logMoneyness` is ln(forward / strike)
 * and `deviation` is vol x sqrt(years).
 */
export function normalisedTimeValue(logMoneyness: number, deviation: number): number {
  if (deviation > SATURATED_DEVIATION) return Math.exp(-Math.abs(logMoneyness) / 2);
  const vega = normalisedVega(logMoneyness, deviation);
  return vega === 0 || deviation === 0 ? 0 : vega * timeValueOverVega(logMoneyness, deviation);
}

/** The derivative of the normalised time value in the deviation. */
export function normalisedVega(logMoneyness: number, deviation: number): number {
  const distance = logMoneyness === 0 ? 0 : logMoneyness / deviation;
  return Math.exp((-distance * distance) / 2 - (deviation * deviation) / 8) / SQRT_TWO_PI;
}

/** R(h - t) - R(h + t), with Mills' ratio R: Black's formula with the factor that underflows taken out. */
export function timeValueOverVega(logMoneyness: number, deviation: number): number {
  const distance = Math.abs(logMoneyness) / deviation;
  const half = deviation / 2;
  if (half > SERIES_BELOW_HALF_DEVIATION || distance * half > 1) {
    return millsRatio(distance - half) - millsRatio(distance + half);
  }
  // The difference would cancel, so sum the odd terms of R's Taylor series about h.
  let even = millsRatio(distance);
  let odd = (distance * even - 1) * half;
  let total = odd;
  for (let term = 2; term < SERIES_TERMS; term += 2) {
    even = (distance * odd + half * even) * (half / term);
    odd = (distance * even + half * odd) * (half / (term + 1));
    total += odd;
  }
  return -2 * total;
}
