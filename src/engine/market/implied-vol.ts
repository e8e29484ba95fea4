import { SQRT_TWO_PI } from '../math/normal.ts';
import { type BlackOption, intrinsicValue, timeValueOverVega } from './black.ts';

const MAX_ITERATIONS = 100;
/** Halley's method triples the correct digits, so the step after one this small is below rounding. */
const LAST_STEP = 1e-6;

/** Null where no volatility gives the price: at or under intrinsic value, or at or over the no-arbitrage limit. */
export function impliedVol(option: BlackOption & { price: number }): number | null {
  const { optionType, forward, strike, years, discount, price } = option;
  const timeValue = price / discount - intrinsicValue(optionType, forward, strike);
  if (!(years > 0 && timeValue > 0 && timeValue < Math.min(forward, strike))) return null;
  const deviation = impliedDeviation(Math.log(forward / strike), timeValue / Math.sqrt(forward * strike));
  return Number.isFinite(deviation) ? deviation / Math.sqrt(years) : null;
}

/**
 * Inverts `normalisedTimeValue` by Halley's method on its logarithm, which is concave and cannot underflow, so the far
 * wings converge as fast as the centre. NaN where it does not converge.
 */
export function impliedDeviation(
  logMoneyness: number,
  timeValue: number,
  guess: number = lowerBound(logMoneyness, timeValue),
): number {
  const target = timeValue * SQRT_TWO_PI;
  let deviation = guess;
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const squaredDistance = (logMoneyness / deviation) ** 2;
    const ratio = timeValueOverVega(logMoneyness, deviation);
    const miss = logOfQuotient(ratio, target) - squaredDistance / 2 - (deviation * deviation) / 8;
    const correction = 1 - (miss / 2) * (ratio * (squaredDistance / deviation - deviation / 4) - 1);
    const step = (-miss * ratio) / Math.max(correction, 0.25);
    deviation = Math.min(Math.max(deviation + step, deviation / 3), deviation * 3);
    if (Math.abs(step) <= LAST_STEP * deviation) return deviation;
  }
  return Number.NaN;
}

function logOfQuotient(numerator: number, denominator: number): number {
  return denominator > 1e-290 ? Math.log(numerator / denominator) : Math.log(numerator) - Math.log(denominator);
}

function lowerBound(logMoneyness: number, timeValue: number): number {
  return Math.max(Math.abs(logMoneyness) / Math.sqrt(-2 * Math.log(timeValue)), timeValue * SQRT_TWO_PI);
}
