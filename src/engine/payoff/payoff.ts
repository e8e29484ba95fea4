import type { TermStructure } from '../market/term-structure.ts';
import type { Expectation } from './claims.ts';
import type { Expressions, Row } from './expressions.ts';
import type { Limit, Paths } from './paths.ts';

export interface PayoffScope {
  rows: Expressions;
  paths: Paths;
  /** For growth and discounting. */
  curves: TermStructure;
  /** Paths are multiples of this. A bump moves it off the curves' own. */
  spot: number;
  /** The paths will also be weighted, which some payoffs need a further control for. */
  isAnchored: boolean;
}

/** Something never negative that moves with the payoff, and whose mean is known. */
export interface Control {
  row: Row;
  mean: Expectation;
}

export interface Payoff {
  /** Paid at maturity, in `unit`s. */
  amount: Row;
  unit: number;
  /** At most three, the most useful first. */
  controls: Control[];
  /** The amount's own mean, where that is known. */
  mean?: Expectation;
  /** The least amount possible; 0 unless given. */
  least?: number;
  /** What an outcome too rare to be drawn might change the amount by, where that exceeds 0.05. */
  rareChange?: number;
}

/** A spot, above today's (side 1) or below, at which the price bends sharply, so that a bump must not cross it. */
export type Kink = Limit;

/** All that the simulation knows of a kind of contract. */
export interface PayoffRule<Kind> {
  /** The times it reads, beside its start, its maturity and the trading days. */
  times(contract: Kind): readonly number[];
  payoff(contract: Kind, scope: PayoffScope): Payoff;
  /** The nearest to the spot. */
  kink?(contract: Kind, spot: number): Kink | null;
}
