import type { Holidays } from '../market/calendar.ts';
import type { IsoDate } from '../market/dates.ts';
import type { LevelHistory } from '../market/surface.ts';
import { discountAt, type TermStructure } from '../market/term-structure.ts';

/** One underlying on one day. Pass the same `history` and `holidays` objects again: they are indexed once. */
export interface MarketSnapshot {
  date: IsoDate;
  spot: number;
  /** Only the days before `date` are read. */
  history: LevelHistory;
  holidays: Holidays;
}

/**
 * - `invalid-trade`: the row cannot be read, or its terms contradict each other.
 * - `unsupported`: quanto, multi-asset, early exercise, or another payoff that is not priced here.
 * - `missing-past`, `inconsistent-past`: the trade has started, and what happened since is unknown or impossible.
 */
export type UnpricedReason = 'invalid-trade' | 'unsupported' | 'missing-past' | 'inconsistent-past';

export interface TradeNote {
  kind: 'past-from-book' | 'past-from-history' | 'past-disagrees' | 'assumption' | 'doubtful-term';
  /** A warning deserves an alert. */
  severity: 'info' | 'warning';
  message: string;
}

/** Nothing is left to chance, so every model gives one value. */
export interface KnownTrade {
  status: 'known';
  state: 'matured' | 'matures-today' | 'knocked-out' | 'fully-fixed';
  message: string;
  /** Still to be paid on one unit, in `paidInYears`. What was paid before today is no longer part of the value. */
  amount: number;
  paidInYears: number;
}

export interface UnpricedTrade {
  status: 'unpriced';
  reason: UnpricedReason;
  /** Names what to supply or correct. */
  message: string;
}

export function knownValue({ amount, paidInYears }: KnownTrade, curves: TermStructure): number {
  return amount * discountAt(curves, paidInYears);
}

/** Ends the reading or the resolution of one trade, and of no other. */
export class Unpriceable extends Error {
  readonly reason: UnpricedReason;

  constructor(reason: UnpricedReason, message: string) {
    super(message);
    this.reason = reason;
  }
}
