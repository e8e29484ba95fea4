import type { Outcome } from '../errors.ts';
import type { IsoDate } from '../market/dates.ts';

/** One close, and what cash and a share have earned since the previous study day. */
export interface Close {
  date: IsoDate;
  spot: number;
  /** What 1 of cash has become. */
  cashGrowth: number;
  /** What one share has become, with its dividends reinvested. */
  shareGrowth: number;
}

export interface TradeKey {
  /** Its place among the study's products. */
  product: number;
  soldOn: IsoDate;
}

/** A trade that is alive at the day's close. */
export interface OpenPosition extends TradeKey {
  /** Today's market value of the European that could be bought on the previous study day. */
  heldEuropean: number;
  /** And of the one to hold from today; null once the hedge is delta alone. */
  european: number | null;
}

export type Ending = 'knocked-out' | 'matured';

/** A trade that has ended since the previous study day. */
export interface Settlement extends TradeKey {
  close: Close;
  ending: Ending;
  /** What the seller owes, valued at that close. */
  payoff: number;
  heldEuropean: number;
}

/** One cell's view of an open position. The European's Greeks are null where it is not to be held. */
export interface PositionGreeks {
  value: number;
  delta: number;
  vega: number;
  minimumVarianceDelta: number;
  europeanDelta: number | null;
  europeanVega: number | null;
}

/** All that the ledger needs of one study day. */
export interface HedgeDay {
  close: Close;
  /** On how many, since the previous study day, the barriers were checked. */
  closes: number;
  /** Otherwise only new trades are hedged today. */
  rebalances: boolean;
  open: OpenPosition[];
  settled: Settlement[];
  /** By cell, then in the order of `open`. */
  greeks: Outcome<PositionGreeks[]>[];
}
