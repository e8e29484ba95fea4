import type { OptionType } from '../market/surface.ts';
import type { Monitoring } from '../payoff/paths.ts';

/**
 * A trade resolved against one day's market: times in years from that day, and the past folded in. One unit of it is
 * what the simulation prices. Everything is paid at `maturity` unless a field says otherwise.
 */
export type Contract =
  EuropeanContract | DigitalContract | BarrierContract | AsianContract | LookbackContract | CliquetContract;

interface Term {
  /** Above zero. */
  maturity: number;
  /**
   * Above zero for a forward-starting trade: strike and barrier are then multiples of the spot at this time, and
   * observation begins there, that spot included. Otherwise 0, and levels are absolute.
   */
  start: number;
}

export interface EuropeanContract extends Term {
  kind: 'european';
  optionType: OptionType;
  strike: number;
}

export interface DigitalContract extends Term {
  kind: 'digital';
  optionType: OptionType;
  strike: number;
  payout: number;
}

/** A barrier that has not been hit. Touching is a hit. */
export interface BarrierContract extends Term {
  kind: 'barrier';
  optionType: OptionType;
  strike: number;
  barrier: number;
  direction: 'up' | 'down';
  knock: 'in' | 'out';
  monitoring: Monitoring;
  /** In money. Paid when a knock-out is hit, or when a knock-in never is. */
  rebate: number;
  /** A knock-in's rebate can only fall at maturity. */
  rebateTiming: 'maturity' | 'hit';
}

export interface AsianContract extends Term {
  kind: 'asian';
  optionType: OptionType;
  average: 'arithmetic' | 'geometric';
  /** Null: floating, so a call pays S(T) less the average. */
  strike: number | null;
  /** Those still to come, rising; a time may repeat, and there may be none. */
  fixings: number[];
  /** The fixings behind it and their average, of the contract's own kind. */
  past: { count: number; average: number } | null;
}

export interface LookbackContract extends Term {
  kind: 'lookback';
  optionType: OptionType;
  /** Null: floating, so a call pays S(T) less the minimum. */
  strike: number | null;
  monitoring: Monitoring;
  /** So far, of the side that the payoff reads; today's spot for a new trade. Null before a forward start. */
  runningExtreme: number | null;
}

/** Pays, per unit of notional, the clipped sum of `accruedReturn` and the clipped simple returns of its periods. */
export interface CliquetContract extends Term {
  kind: 'cliquet';
  /** The ends of the periods still to come, rising. */
  resets: number[];
  /** The level that the running period is measured from. Null before a forward start. */
  lastResetLevel: number | null;
  accruedReturn: number;
  localFloor: number | null;
  localCap: number | null;
  globalFloor: number | null;
  globalCap: number | null;
}
