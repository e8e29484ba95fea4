import { median } from '../../math/statistics.ts';
import { intrinsicValue } from '../black.ts';
import { impliedVol } from '../implied-vol.ts';
import { volFault } from '../quotes/quote-screening.ts';
import type { PairedExpiry } from '../quotes/quoted-day.ts';
import { type Drop, hasPrice, isTwoSided, midPriceOf, midVolOf, type RawQuote, spreadOf } from '../quotes/raw-quote.ts';
import type { OptionType, Quote, Slice } from '../surface.ts';

export interface SmilePoint {
  source: RawQuote;
  quote: Quote;
}

export type SliceTerms = Omit<Slice, 'quotes' | 'expiry'>;

/** Beyond this multiple of the forward, or its inverse, a strike is in other units or of another underlying. */
const FURTHEST_STRIKE = 50;
/** A mid says little once bid and ask vols are this share of it apart, and at least `WIDE_VOL_SPREAD`. */
const WIDE_SHARE = 0.5;
const WIDE_VOL_SPREAD = 0.1;
/** A vol from a price is stale if even its bid is this share above the vols on both sides of it. */
const OUTLIER_SHARE = 0.15;
const NEIGHBOURS = 3;

/**
 * One vol a strike, by rising strike, from the side out of the money. `isListed` tells whether the file has a row
 * for an option of this expiry, usable or not.
 */
export function smileOf(
  { quotes, pairs }: PairedExpiry,
  terms: SliceTerms,
  isListed: (strike: number, optionType: OptionType) => boolean,
  drop: Drop,
): SmilePoint[] {
  const strikes = [...Map.groupBy(quotes, (quote) => quote.strike)].sort(([a], [b]) => a - b);
  const isChain = pairs.length > strikes.length / 4;
  const points = strikes.flatMap(([strike, ofStrike]) => {
    const outside = strike >= terms.forward ? 'call' : 'put';
    const [first] = ofStrike;
    // Where a file quotes one side only, that side is all there is; in a chain, a lone quote in the money is stale.
    const standsIn = !hasPrice(first) || !(isChain || isListed(strike, outside));
    const source = ofStrike.find((quote) => quote.optionType === outside) ?? (standsIn ? first : undefined);
    const reason = source ? `in the money: the ${outside} is used` : `in the money, with no usable ${outside}`;
    for (const other of ofStrike) if (other !== source) drop(other, 'in-the-money', reason);
    const quote = source && quoteOf(source, terms, drop);
    return source && quote ? { source, quote } : [];
  });
  return withoutOutliers(points, drop);
}

function quoteOf(source: RawQuote, terms: SliceTerms, drop: Drop): Quote | null {
  const { strike } = source;
  const refuse = (...fault: [Parameters<Drop>[1], string]): null => {
    drop(source, ...fault);
    return null;
  };
  if (Math.abs(Math.log(strike / terms.forward)) > Math.log(FURTHEST_STRIKE)) {
    return refuse('implausible', `the strike is nowhere near the forward of ${Number(terms.forward.toPrecision(6))}`);
  }
  const quote = hasPrice(source) ? quoteFromPrices(source, terms) : quoteFromVols(source);
  if (typeof quote === 'string') return refuse('out-of-bounds', quote);
  const fault = volFault(quote.impliedVol);
  if (fault) return refuse(...fault);
  const { bidVol = quote.impliedVol, askVol = quote.impliedVol } = quote;
  if (askVol - bidVol > Math.max(WIDE_VOL_SPREAD, WIDE_SHARE * quote.impliedVol)) {
    return refuse('too-wide', `bid and ask are ${(100 * (askVol - bidVol)).toFixed(0)} vol points apart`);
  }
  return quote;
}

function quoteFromVols(source: RawQuote): Quote {
  const { strike, bidVol, askVol } = source;
  const quote = { strike, impliedVol: midVolOf(source) };
  return isTwoSided(bidVol, askVol) ? { ...quote, bidVol, askVol } : quote;
}

/** Or the bound that the price breaks. */
function quoteFromPrices(source: RawQuote, { forward, years, discount }: SliceTerms): Quote | string {
  const { strike, optionType = 'call', bid = 0, ask = 0 } = source;
  const volAt = (price: number): number | null => impliedVol({ optionType, forward, strike, years, discount, price });
  const mid = midPriceOf(source);
  const vol = volAt(mid);
  if (vol === null) {
    const isLow = mid / discount - intrinsicValue(optionType, forward, strike) <= 0;
    return isLow ? 'the price is not above intrinsic value' : `the price is more than a ${optionType} can be worth`;
  }
  if (spreadOf(source) === 0) return { strike, impliedVol: vol };
  const [bidVol, askVol] = [volAt(bid), volAt(ask)];
  if (bidVol === null) return 'the bid is not above intrinsic value';
  if (askVol === null) return `the ask is more than a ${optionType} can be worth`;
  return { strike, impliedVol: vol, bidVol, askVol };
}

/** Stale prices stand out from the smile. A vendor's vols are kept as they are, and the arbitrage checks report them. */
function withoutOutliers(points: SmilePoint[], drop: Drop): SmilePoint[] {
  const vols = points.map(({ quote }) => quote.impliedVol);
  return points.filter(({ source, quote }, at) => {
    if (!hasPrice(source) || at < NEIGHBOURS || at >= points.length - NEIGHBOURS) return true;
    const sides = [median(vols.slice(at - NEIGHBOURS, at)), median(vols.slice(at + 1, at + 1 + NEIGHBOURS))];
    const { impliedVol: vol, bidVol = vol, askVol = vol } = quote;
    // A short smile has a sharp trough of its own, so a low vol must lie further out.
    const floor = (1 - 2 * OUTLIER_SHARE) * Math.min(...sides, vols[at - 1], vols[at + 1]);
    const isOutlier = bidVol > (1 + OUTLIER_SHARE) * Math.max(...sides) || askVol < floor;
    if (isOutlier) drop(source, 'outlier', `its vol of ${(100 * vol).toFixed(1)}% is far from its neighbours'`);
    return !isOutlier;
  });
}
