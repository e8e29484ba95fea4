import type { IsoDate } from './dates.ts';

export type OptionType = 'call' | 'put';

/** One usable vanilla quote. Its price is Black's, from the slice's forward and discount. */
export interface Quote {
  strike: number;
  /** At the mid, as a decimal. */
  impliedVol: number;
  bidVol?: number;
  askVol?: number;
}

/** In price. The bid is 0 where there is none. */
export interface ListedQuote {
  strike: number;
  optionType: OptionType;
  bid: number;
  ask: number;
}

export interface Slice {
  expiry: IsoDate;
  /** Time to expiry, above zero. */
  years: number;
  forward: number;
  discount: number;
  /** At least one, by rising strike, one a strike. */
  quotes: Quote[];
  /** The chain's bids and asks that `quotes` does not carry, such as those in the money. No model is fitted to them. */
  listed?: ListedQuote[];
}

/** One underlying's vanilla market on one day. */
export interface Surface {
  date: IsoDate;
  spot: number;
  /** At least one, by rising expiry. */
  slices: Slice[];
}

/** Something a controller should know about a day's data. */
export interface DataFinding {
  /** A short fixed code, such as `butterfly-arbitrage` or `implied-spot`. */
  kind: string;
  severity: 'info' | 'warning';
  message: string;
  expiry?: IsoDate;
  strike?: number;
}

/** Closing levels by rising date: a spot history, or a volatility index in points. */
export type LevelHistory = { date: IsoDate; level: number }[];
