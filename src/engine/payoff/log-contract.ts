// The strip of options that, hedged every day, pays the variance of the returns (Demeterfi and others 1999).
import { cashAfter } from '../market/term-structure.ts';
import { growthAt, type Holding, holding } from './claims.ts';
import type { Row } from './expressions.ts';
import type { Control, PayoffScope } from './payoff.ts';

/** A strike is a multiple of the forward. Beyond the outermost the strip's payoff is a straight line. */
export interface StripOption {
  optionType: 'put' | 'call';
  strike: number;
  weight: number;
}

/** Out-of-the-money options whose payoff joins the values of x - 1 - ln x at rising strikes, one of which is 1. */
export function stripThrough(strikes: readonly number[]): StripOption[] {
  const payoffAt = (x: number): number => x - 1 - Math.log(x);
  const wing = (optionType: StripOption['optionType'], outwards: number[]): StripOption[] => {
    const slopes = outwards
      .slice(1)
      .map((next, at) => (payoffAt(next) - payoffAt(outwards[at])) / Math.abs(next - outwards[at]));
    return slopes.map((slope, at) => ({ optionType, strike: outwards[at], weight: slope - (slopes[at - 1] ?? 0) }));
  };
  const below = strikes.filter((strike) => strike <= 1).reverse();
  return [
    ...wing('put', below),
    ...wing(
      'call',
      strikes.filter((strike) => strike >= 1),
    ),
  ];
}

/** Log strikes for one year, which scale with the root of time. They lie closest where most paths end. */
const LOG_STRIKES = Array.from({ length: 25 }, (_, at) => 0.3 * Math.sinh((at - 15) / 5));

/**
 * About half the sum of the squared daily log returns, and on a path without jumps almost exactly that. As a control it
 * leaves a model only the difference to decide, and an anchored price takes the rest from the market's options.
 */
export function logContract(scope: PayoffScope, { start, maturity }: { start: number; maturity: number }): Control {
  const { rows, paths, curves } = scope;
  const shareAt = (years: number): Row => paths.martingale(years);
  const shares = [start, ...paths.tradingDaysBetween(start, maturity), maturity].map(shareAt);
  // Each of these rows is shared by all swaps, and each return has a mean of zero.
  let row = shares
    .slice(1)
    .map((share, at) => rows.add(rows.divide(share, shares[at]), rows.constant(-1)))
    .reduce((left, right) => rows.add(left, right));
  const holdings: Holding[] = [];
  const hold = (sign: number, years: number): void => {
    // The strip is on the part of the spot that is at risk.
    const cash = cashAfter(curves, years) / curves.spot;
    const growth = growthAt(curves, years) - cash;
    row = rows.combine(1, row, -sign, shareAt(years), sign);
    for (const { optionType, strike, weight } of stripThrough(
      LOG_STRIKES.map((each) => Math.exp(each * Math.sqrt(years))),
    )) {
      const side = optionType === 'call' ? 1 : -1;
      row = rows.combine(1, row, sign * weight, rows.ramp(shareAt(years), side, -side * strike));
      holdings.push(holding((sign * weight) / growth, 'european', years, optionType, cash + strike * growth));
    }
  };
  hold(1, maturity);
  if (start > 0) hold(-1, start);
  return { row, mean: { constant: 0, holdings } };
}
