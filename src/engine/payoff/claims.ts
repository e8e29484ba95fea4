// The vanilla claims whose prices the transform gives: what control variates are worth. Prices here are undiscounted,
// and they and the strikes are multiples of today's spot.
import type { OptionType } from '../market/surface.ts';
import { cashAfter, compoundingAt, forwardAt, type TermStructure } from '../market/term-structure.ts';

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

/** The same mean from claims on the part of the spot that is at risk, in multiples of that part today. */
export function inPureClaims(mean: Expectation, curves: TermStructure): Expectation {
  const atRisk = 1 - cashAfter(curves, 0) / curves.spot;
  if (atRisk === 1) return mean;
  const pure: Expectation = { constant: mean.constant, holdings: [] };
  for (const { weight, claim } of mean.holdings) {
    const strike = (claim.strike - cashAfter(curves, claim.years) / curves.spot) / atRisk;
    const size = claim.kind === 'european' ? weight * atRisk : weight;
    if (strike > 0) pure.holdings.push({ weight: size, claim: { ...claim, strike } });
    else if (claim.optionType === 'call') {
      pure.constant += claim.kind === 'european' ? size * (compoundingAt(curves, claim.years) - strike) : size;
    }
  }
  return pure;
}
