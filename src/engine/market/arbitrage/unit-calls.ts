import { blackPrice } from '../black.ts';
import type { Slice } from '../surface.ts';

// A unit call is an undiscounted call on a forward of 1, struck at strike / forward. In these units rates and dividends
// drop out: prices are free of arbitrage when they start from 1 at strike 0, fall, are convex, and rise with expiry.

export interface UnitCalls {
  /** Rising. */
  moneyness: number[];
  prices: number[];
}

/** A gain under this share of the forward is rounding: 0.0005 points on an index at 5,000. */
export const NEGLIGIBLE_PRICE = 1e-7;

export function unitCall(moneyness: number, years: number, vol: number): number {
  return blackPrice({ optionType: 'call', forward: 1, strike: moneyness, years, discount: 1, vol });
}

export function unitIntrinsic(moneyness: number): number {
  return Math.max(1 - moneyness, 0);
}

export function unitCallsOf({ quotes, forward, years }: Slice): UnitCalls {
  const moneyness = quotes.map((quote) => quote.strike / forward);
  return { moneyness, prices: quotes.map((quote, at) => unitCall(moneyness[at], years, quote.impliedVol)) };
}

/**
 * The lower convex hull of the calls and the forward itself. Read linearly between its points, it is the cheapest
 * mix of them that pays at least as much as the call at that strike.
 */
export function cheapestCover(calls: UnitCalls): UnitCalls {
  const moneyness = [0];
  const prices = [1];
  calls.moneyness.forEach((strike, at) => {
    const slopeFrom = (from: number): number => (calls.prices[at] - prices[from]) / (strike - moneyness[from]);
    while (prices.length > 1 && slopeFrom(prices.length - 1) <= slopeFrom(prices.length - 2)) {
      moneyness.pop();
      prices.pop();
    }
    moneyness.push(strike);
    prices.push(calls.prices[at]);
  });
  return { moneyness, prices };
}
