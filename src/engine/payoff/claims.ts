// The vanilla claims whose prices the transform gives: what control variates are worth. Prices here are undiscounted,
// and they and the strikes are multiples of today's spot.
import type { OptionType } from '../market/surface.ts';
import { forwardAt, type TermStructure } from '../market/term-structure.ts';

export interface Claim {
  kind: 'european' | 'digital';
  years: number;
  optionType: OptionType;
  strike: number;
}

export interface Holding {
  weight: number;
  claim: Claim;
}

/** A mean known without simulation: a constant and some claims. */
export interface Expectation {
  constant: number;
  holdings: Holding[];
}

export function holding(
  weight: number,
  kind: Claim['kind'],
  years: number,
  optionType: OptionType,
  strike: number,
): Holding {
  return { weight, claim: { kind, years, optionType, strike } };
}

export function growthAt(curves: TermStructure, years: number): number {
  return forwardAt(curves, years) / curves.spot;
}
