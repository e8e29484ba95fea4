import type { Holidays } from '../market/calendar.ts';
import type { IsoDate } from '../market/dates.ts';
import type { LevelHistory } from '../market/surface.ts';
import { discountAt, type TermStructure } from '../market/term-structure.ts';
import { sum } from '../math/statistics.ts';

/** One underlying on one day. Pass the same `history` and `holidays` objects again: they are indexed once. */
export interface MarketSnapshot {
  date: IsoDate;
  spot: number;
  /** Only the days before `date` are read. */
  history: LevelHistory;
  holidays: Holidays;
  /** That of its quotes, where it is known. */
  currency?: string | null;
}

/**
 * - `invalid-trade`: the row cannot be read, or its terms contradict each other.
 * - `unsupported`: a composite, early exercise, or another payoff that is not priced here.
 * - `missing-past`, `inconsistent-past`: the trade has started, and what happened since is unknown or impossible.
 * - `missing-market`: a basket or a quanto lacks a correlation, a curve, an FX vol or an underlying's currency.
 */
export type UnpricedReason = 'invalid-trade' | 'unsupported' | 'missing-past' | 'inconsistent-past' | 'missing-market';

export interface TradeNote {
  kind: 'past-from-book' | 'past-from-history' | 'past-disagrees' | 'assumption' | 'doubtful-term' | 'called';
  /** A warning deserves an alert. */
  severity: 'info' | 'warning';
  message: string;
}

/** Still to be paid on one unit. What was paid before today is no longer part of the value. */
export interface Payment {
  amount: number;
  paidInYears: number;
}

export type ObservationOutcome = 'called' | 'coupon' | 'missed' | 'unknown';

/** One of a note's observations. Days are day numbers, and levels are performances. */
export interface ScheduleLine {
  day: number;
  payday: number;
  callLevel: number | null;
  coupon: number;
  /** The lowest level that earns the coupon. */
  couponLevel: number | null;
  /** Null until it is reached. `earned` includes the coupons from memory. */
  past: { performance: number | null; outcome: ObservationOutcome; earned: number | null } | null;
}

/** Nothing is left to chance, so every model gives one value. */
export interface KnownTrade extends Payment {
  status: 'known';
  state: 'matured' | 'matures-today' | 'knocked-out' | 'touched' | 'called' | 'fully-fixed';
  message: string;
  /** Further payments, such as a note's last coupons. */
  alsoDue?: Payment[];
  schedule?: ScheduleLine[];
}

export interface UnpricedTrade {
  status: 'unpriced';
  reason: UnpricedReason;
  /** Names what to supply or correct. */
  message: string;
}

export function knownValue(trade: KnownTrade, curves: TermStructure): number {
  return sum(
    [trade, ...(trade.alsoDue ?? [])].map(({ amount, paidInYears }) => amount * discountAt(curves, paidInYears)),
  );
}

/** Ends the reading or the resolution of one trade, and of no other. */
export class Unpriceable extends Error {
  readonly reason: UnpricedReason;

  constructor(reason: UnpricedReason, message: string) {
    super(message);
    this.reason = reason;
  }
}
