import {
  type Drop,
  type DropKind,
  type ExpiryQuotes,
  hasPrice,
  isByDelta,
  midPriceOf,
  midVolOf,
  type RawQuote,
  spreadOf,
} from './raw-quote.ts';

/** Vendors write 0.00001 or 0.01 where they have no vol. */
const HIGHEST_PLACEHOLDER_VOL = 0.01;
const HIGHEST_VOL = 5;
/** Two single values for one option that differ by more than this share cannot both be right. */
const DUPLICATE_TOLERANCE = 0.01;

type Fault = [DropKind, string];

/** What can be judged before the forward is known. Returns the rest by rising expiry. */
export function screenQuotes(quotes: readonly RawQuote[], drop: Drop): ExpiryQuotes[] {
  const sound = quotes.filter((quote) => {
    const fault = faultOf(quote);
    if (fault) drop(quote, ...fault);
    return !fault;
  });
  return [...Map.groupBy(sound, (quote) => quote.expiry)]
    .map(([expiry, ofExpiry]) => ({
      expiry,
      years: ofExpiry[0].years,
      quotes: withoutDuplicates(withoutRivalRoots(ofExpiry, drop), drop),
    }))
    .filter((group) => group.quotes.length > 0)
    .sort((a, b) => a.years - b.years);
}

export function volFault(vol: number): Fault | null {
  if (vol > HIGHEST_PLACEHOLDER_VOL && vol <= HIGHEST_VOL) return null;
  const side = vol > HIGHEST_VOL ? `above ${HIGHEST_VOL * 100}%` : `not above ${HIGHEST_PLACEHOLDER_VOL * 100}%`;
  return ['implausible', `the vol of ${Number((vol * 100).toPrecision(4))}% is ${side}`];
}

function faultOf(quote: RawQuote): Fault | null {
  if (quote.years <= 0) return ['expired', quote.years < 0 ? 'the expiry has passed' : 'it expires on the day'];
  if (!(quote.strike > 0 || isByDelta(quote))) return ['implausible', 'the strike is not above zero'];
  if (hasPrice(quote)) {
    if (midPriceOf(quote) > 0) return null;
    return missingSide(quote.bid, quote.ask, quote.price);
  }
  const vol = midVolOf(quote);
  return vol && !Number.isNaN(vol) ? volFault(vol) : missingSide(quote.bidVol, quote.askVol, quote.vol);
}

function missingSide(bid = 0, ask = 0, single = 0): Fault {
  if (Math.min(bid, ask, single) < 0) return ['implausible', 'the quote is negative'];
  if (bid > 0 && ask > 0) return ['crossed', 'the bid is above the ask'];
  return ['no-quote', ask > 0 ? 'no bid' : bid > 0 ? 'no ask' : 'no quote'];
}

function optionKey({ optionType, strike }: RawQuote): string {
  return `${optionType}${strike}`;
}

/**
 * Roots that quote the same strikes are different contracts (morning and evening settlement, say), and the best quoted
 * is kept. Roots that share out the strikes between them, as in old symbology, are one contract.
 */
function withoutRivalRoots(quotes: RawQuote[], drop: Drop): RawQuote[] {
  const roots = [...Map.groupBy(quotes, (quote) => quote.root ?? '')];
  if (roots.length === 1) return quotes;
  roots.sort(([nameA, a], [nameB, b]) => b.length - a.length || (nameA < nameB ? -1 : 1));
  const kept: RawQuote[] = [];
  const taken = new Set<string>();
  for (const [root, ofRoot] of roots) {
    const isRival = ofRoot.filter((quote) => taken.has(optionKey(quote))).length > ofRoot.length / 4;
    for (const quote of ofRoot) {
      if (isRival) {
        drop(quote, 'other-root', `root ${root} shares this expiry with ${roots[0][0]}, which is better quoted`);
      } else {
        kept.push(quote);
        taken.add(optionKey(quote));
      }
    }
  }
  return kept;
}

function withoutDuplicates(quotes: RawQuote[], drop: Drop): RawQuote[] {
  const valueIn = (quote: RawQuote): number => (hasPrice(quote) ? midPriceOf(quote) : midVolOf(quote));
  return [...Map.groupBy(quotes, optionKey).values()].flatMap((same) => {
    if (same.length === 1) return same;
    const [best, ...others] = same.toSorted((a, b) => spreadOf(a) - spreadOf(b));
    const rival = others.find((other) => Math.abs(valueIn(other) / valueIn(best) - 1) > DUPLICATE_TOLERANCE);
    if (rival && spreadOf(best) === 0) {
      for (const quote of same) drop(quote, 'duplicate', `rows ${best.row} and ${rival.row} disagree on this option`);
      return [];
    }
    for (const other of others) drop(other, 'duplicate', `row ${best.row} quotes the same option, at least as tightly`);
    return [best];
  });
}
