// Prices under Black and Scholes by formula or plain quadrature, written apart from the engine's payoffs.
import { normalCdf, normalPdf } from '../../src/engine/math/normal.ts';
import { MARKET, PARAMETERS } from './support.ts';

const { rate, dividendYield } = MARKET;
export const SIGMA = PARAMETERS['black-scholes'].sigma;
export const logDrift = (sigma = SIGMA) => rate - dividendYield - sigma ** 2 / 2;
export const discount = (years) => Math.exp(-rate * years);
const signOf = (optionType) => (optionType === 'call' ? 1 : -1);

export function integrate(f, from, to, intervals = 2000) {
  const step = (to - from) / intervals;
  let total = f(from) + f(to);
  for (let index = 1; index < intervals; index++) total += (index % 2 ? 4 : 2) * f(from + index * step);
  return (total * step) / 3;
}

/** E[(sign (A - B))+] for lognormal A and B with these means, and this variance of ln(A / B). */
export function exchange(sign, meanA, meanB, variance) {
  const deviation = Math.sqrt(variance);
  const d = Math.log(meanA / meanB) / deviation + deviation / 2;
  return sign * (meanA * normalCdf(sign * d) - meanB * normalCdf(sign * (d - deviation)));
}

export function vanilla(optionType, spot, strike, years, sigma = SIGMA) {
  return (
    discount(years) *
    exchange(signOf(optionType), spot * Math.exp((rate - dividendYield) * years), strike, sigma ** 2 * years)
  );
}

/** Of reaching `distance` in the log spot, on the side of its sign. */
export function hitProbability(distance, years) {
  const [drift, level, deviation] = [Math.sign(distance) * logDrift(), Math.abs(distance), SIGMA * Math.sqrt(years)];
  return (
    normalCdf((drift * years - level) / deviation) +
    Math.exp((2 * drift * level) / SIGMA ** 2) * normalCdf((-drift * years - level) / deviation)
  );
}

/** One unit paid at the hit, from the density of the first passage. */
export function paidAtHit(distance, years) {
  const density = (time) =>
    (Math.abs(distance) / (SIGMA * time ** 1.5)) *
    normalPdf((distance - logDrift() * time) / (SIGMA * Math.sqrt(time)));
  return integrate((time) => discount(time) * density(time), 1e-9, years);
}

/** By the reflection principle. */
export function knockOut(optionType, spot, strike, level, years, sigma = SIGMA) {
  const [distance, deviation, drift] = [Math.log(level / spot), sigma * Math.sqrt(years), logDrift(sigma)];
  const density = (x) =>
    (normalPdf((x - drift * years) / deviation) -
      Math.exp((2 * drift * distance) / sigma ** 2) * normalPdf((x - 2 * distance - drift * years) / deviation)) /
    deviation;
  const payoff = (x) => Math.max(signOf(optionType) * (spot * Math.exp(x) - strike), 0);
  return (
    discount(years) *
    Math.abs(integrate((x) => payoff(x) * density(x), distance, -Math.sign(distance) * 9 * deviation, 40_000))
  );
}

/** The expected amount by which the extreme passes `level`, above the spot on side 1 and below it on side -1. */
export function excessOfExtreme(side, spot, level, years) {
  const from = Math.log(level / spot) + side * 1e-12;
  return Math.abs(integrate((x) => spot * Math.exp(x) * hitProbability(x, years), from, from + side * 2.5));
}

export function geometricAsian({ optionType, strike, fixings, past, maturity }, spot) {
  const count = fixings.length + (past?.count ?? 0);
  const sumOver = (f) => fixings.reduce((total, time) => total + f(time), 0) / count;
  const logMean =
    sumOver((time) => Math.log(spot) + logDrift() * time) + (past ? (past.count * Math.log(past.average)) / count : 0);
  const variance = SIGMA ** 2 * sumOver((first) => sumOver((second) => Math.min(first, second)));
  const average = Math.exp(logMean + variance / 2);
  if (strike !== null) return discount(maturity) * exchange(signOf(optionType), average, strike, variance);
  const spread = variance + SIGMA ** 2 * (maturity - 2 * sumOver((time) => time));
  return (
    discount(maturity) *
    exchange(signOf(optionType), spot * Math.exp((rate - dividendYield) * maturity), average, spread)
  );
}
