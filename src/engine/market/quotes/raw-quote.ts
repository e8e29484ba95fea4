import type { IsoDate } from '../dates.ts';
import type { OptionType } from '../surface.ts';

export type QuoteSide = 'bid' | 'mid' | 'ask';
export type ExerciseStyle = 'american' | 'european';

/** One option as a file gives it, in our units but not yet judged. */
export interface RawQuote {
  file: string;
  /** From 1, as a spreadsheet shows it. */
  row: number;
  expiry: IsoDate;
  years: number;
  /** A level; a multiple of the spot or of the forward; or a delta, negative for a put and zero for the forward. */
  strike: number;
  strikeBasis: 'absolute' | 'spot' | 'forward' | 'spot-delta' | 'forward-delta';
  /** Always there with a price. */
  optionType?: OptionType;
  price?: number;
  bid?: number;
  ask?: number;
  /** The last trade, which may be stale. It is kept in reserve, and is no price until a reader makes it one. */
  last?: number;
  vol?: number;
  bidVol?: number;
  askVol?: number;
  /** The contract family, where one underlying has several: SPX and SPXW. */
  root?: string;
  contractSize?: number;
  exerciseStyle?: ExerciseStyle;
  /** Where bids, mids and asks stand in rows or tables of their own, which of them this is. */
  quoteSide?: QuoteSide;
  forward?: number;
  /** The spot less the dividends up to this expiry. */
  adjustedSpot?: number;
  discount?: number;
  rate?: number;
  dividendYield?: number;
}

/** `in-the-money` is no fault: such a quote served for parity, and the other side of its strike gives the vol. */
export type DropKind =
  | 'unreadable'
  | 'expired'
  | 'no-quote'
  | 'crossed'
  | 'implausible'
  | 'other-root'
  | 'duplicate'
  | 'out-of-bounds'
  | 'too-wide'
  | 'outlier'
  | 'in-the-money';

export interface DroppedQuote {
  file: string;
  row: number;
  kind: DropKind;
  reason: string;
  expiry?: IsoDate;
  strike?: number;
  optionType?: OptionType;
}

export type Drop = (quote: RawQuote, kind: DropKind, reason: string) => void;

/** One expiry's quotes that passed screening: at least one, and one for each strike and type. */
export interface ExpiryQuotes {
  expiry: IsoDate;
  years: number;
  quotes: RawQuote[];
}

export function hasPrice({ price, bid, ask }: RawQuote): boolean {
  return price !== undefined || bid !== undefined || ask !== undefined;
}

export function isByDelta({ strikeBasis }: RawQuote): boolean {
  return strikeBasis === 'spot-delta' || strikeBasis === 'forward-delta';
}

export function isTwoSided(bid: number | undefined, ask: number | undefined): boolean {
  return bid !== undefined && ask !== undefined && bid > 0 && ask >= bid;
}

/** The middle of bid and ask, else the single price; NaN with neither. */
export function midPriceOf({ price, bid = 0, ask = 0 }: RawQuote): number {
  return isTwoSided(bid, ask) ? (bid + ask) / 2 : (price ?? Number.NaN);
}

export function midVolOf({ vol, bidVol = 0, askVol = 0 }: RawQuote): number {
  return vol ?? (isTwoSided(bidVol, askVol) ? (bidVol + askVol) / 2 : Number.NaN);
}

/** Zero for a single price. */
export function spreadOf({ bid = 0, ask = 0 }: RawQuote): number {
  return isTwoSided(bid, ask) ? ask - bid : 0;
}

export function withAbsoluteStrike(quote: RawQuote, spot?: number, forward?: number): RawQuote {
  const level = quote.strikeBasis === 'spot' ? spot : quote.strikeBasis === 'forward' ? forward : undefined;
  if (level === undefined) return quote;
  // Rounding takes off the binary dust of the product: 110% of 100 is 110.
  return { ...quote, strike: Number((quote.strike * level).toPrecision(13)), strikeBasis: 'absolute' };
}
