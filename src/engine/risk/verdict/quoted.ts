// A European against the market's own quote for it.
import { blackPrice } from '../../market/black.ts';
import type { IsoDate } from '../../market/dates.ts';
import { impliedVol } from '../../market/implied-vol.ts';
import type { Surface } from '../../market/surface.ts';
import { discountAt, forwardAt, type TermStructure } from '../../market/term-structure.ts';
import { clamp } from '../../math/interpolation.ts';
import type { Contract, EuropeanContract } from '../../products/contract.ts';
import type { QuotedPrice, VanillaQuote } from '../assessment.ts';

/** Of the strike: a level written as a percentage of the spot is the quoted strike but for its last bits. */
const SAME_STRIKE = 1e-9;

/** One that is not in the smile, such as one in the money, was never checked against its neighbours. */
type FoundQuote = QuotedPrice & { isInSmile: boolean };

/** The option's own bid and ask where the chain has them, and else those of its strike's vol. */
export function quoteFor({ slices }: Surface, maturityDate: IsoDate, contract: Contract): FoundQuote | null {
  const slice = slices.find(({ expiry }) => expiry === maturityDate);
  if (!slice || contract.kind !== 'european') return null;
  const { optionType, strike } = contract;
  const isSame = (quoted: { strike: number }): boolean => Math.abs(quoted.strike / strike - 1) <= SAME_STRIKE;
  const listed = slice.listed?.find((each) => isSame(each) && each.optionType === optionType);
  if (listed) return { bid: listed.bid, ask: listed.ask, mid: (listed.bid + listed.ask) / 2, isInSmile: false };
  const quote = slice.quotes.find(isSame);
  if (!quote) return null;
  const priceAt = (vol: number): number => blackPrice({ ...slice, optionType, strike, vol });
  const { impliedVol: mid, bidVol, askVol } = quote;
  if (bidVol === undefined || askVol === undefined) return { bid: null, ask: null, mid: priceAt(mid), isInSmile: true };
  return { bid: priceAt(bidVol), ask: priceAt(askVol), mid: priceAt(mid), isInSmile: true };
}

/**
 * A bid and an ask are the range, and the price is the surface's, kept between them. An unchecked quote that the surface
 * misses by more than its spread may be stale, so the range then spans both, as for a quote with no spread.
 * `halfSpread` is in price.
 */
export function rangeOfQuote(
  { bid, ask, mid, isInSmile }: FoundQuote,
  onSurface: number,
  halfSpread: number,
): { low: number; high: number; price: number } {
  const [low, high] = [bid ?? mid, ask ?? mid];
  const price = clamp(onSurface, low, high);
  if (bid !== null && (isInSmile || Math.abs(price - onSurface) <= high - low)) return { low, high, price };
  return {
    low: Math.max(Math.min(low, onSurface - halfSpread), 0),
    high: Math.max(high, onSurface + halfSpread),
    price: onSurface,
  };
}

/** Null where the price has none. */
export function impliedVolOf(curves: TermStructure, contract: EuropeanContract, price: number): number | null {
  const { optionType, strike, maturity: years } = contract;
  const market = { years, forward: forwardAt(curves, years), discount: discountAt(curves, years) };
  return impliedVol({ ...market, optionType, strike, price });
}

export function vanillaQuoteOf(
  curves: TermStructure,
  contract: Contract,
  { independent, mark, quote }: { independent: number; mark: number | null; quote: QuotedPrice | null },
): VanillaQuote | null {
  if (contract.kind !== 'european') return null;
  const volAt = (price: number | null): number | null =>
    price === null ? null : impliedVolOf(curves, contract, price);
  return {
    quote: quote && { bid: quote.bid, ask: quote.ask, mid: quote.mid },
    surfacePrice: independent,
    surfaceVol: volAt(independent),
    markVol: volAt(mark),
    bidVol: volAt(quote?.bid ?? null),
    askVol: volAt(quote?.ask ?? null),
  };
}
