import { isTwoSided, type RawQuote } from '../quotes/raw-quote.ts';
import type { ListedQuote } from '../surface.ts';

/**
 * One expiry's bids and asks that give the smile no vol, but are still the market for their own option: those in the
 * money, those too wide to fit to, and asks with no bid. `screened` passed screening, and `all` is every row.
 */
export function listedQuotesOf(
  screened: readonly RawQuote[],
  all: readonly RawQuote[],
  isLeftOut: (quote: RawQuote) => boolean,
): ListedQuote[] {
  const roots = new Set(screened.map(({ root }) => root));
  const keyOf = ({ optionType, strike }: RawQuote): string => `${optionType} ${strike}`;
  const taken = new Set(screened.map(keyOf));
  const twoSided = screened.filter((quote) => isTwoSided(quote.bid, quote.ask) && !isLeftOut(quote));
  const unbid = all.filter(
    (quote) => !quote.bid && (quote.ask ?? 0) > 0 && roots.has(quote.root) && !taken.has(keyOf(quote)),
  );
  return [...twoSided, ...unbid].flatMap(({ strike, strikeBasis, optionType, bid = 0, ask = 0 }) =>
    optionType && strikeBasis === 'absolute' && strike > 0 ? [{ strike, optionType, bid, ask }] : [],
  );
}
