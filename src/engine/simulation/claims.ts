// The vanilla claims whose prices the transform gives: what control variates are worth. Prices here are undiscounted,
// and they and the strikes are multiples of today's spot.
import { digitalPrices, europeanPrices, type Vanilla } from '../fourier/vanillas.ts';
import type { OptionType } from '../market/surface.ts';
import { forwardAt, type TermStructure } from '../market/term-structure.ts';
import type { Dynamics } from '../models/dynamics.ts';
import { remembered } from './remembered.ts';

export interface Claim extends Vanilla {
  kind: 'european' | 'digital';
  years: number;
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

/** The claims of one kind and expiry, which the transform prices together. */
export interface ClaimGroup {
  kind: Claim['kind'];
  years: number;
  forward: number;
  /** Negative for a put. */
  signedStrikes: number[];
}

/** Where a claim's price is found among those of `priceClaims`. */
export interface ClaimPosition {
  weight: number;
  group: number;
  index: number;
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

/** Stands for a strike of zero, which has no sign. */
const LEAST_STRIKE = 1e-12;

/** Lists each claim once, however many contracts hold it. */
export class ClaimList {
  readonly groups: ClaimGroup[] = [];
  private readonly curves: TermStructure;
  private readonly places = new Map<number, { group: number; indices: Map<number, number> }>();

  constructor(curves: TermStructure) {
    this.curves = curves;
  }

  add({ weight, claim: { kind, years, optionType, strike } }: Holding): ClaimPosition {
    const { group, indices } = remembered(this.places, kind === 'european' ? years : -years, () => ({
      group: this.groups.push({ kind, years, forward: growthAt(this.curves, years), signedStrikes: [] }) - 1,
      indices: new Map(),
    }));
    const signed = (optionType === 'call' ? 1 : -1) * Math.max(strike, LEAST_STRIKE);
    return {
      weight,
      group,
      index: remembered(indices, signed, () => this.groups[group].signedStrikes.push(signed) - 1),
    };
  }
}

/** By group, then by strike. */
export function priceClaims(dynamics: Dynamics, groups: readonly ClaimGroup[]): number[][] {
  return groups.map(({ kind, years, forward, signedStrikes }) => {
    const options = signedStrikes.map(
      (signed): Vanilla => ({ optionType: signed < 0 ? 'put' : 'call', strike: Math.abs(signed) }),
    );
    return (kind === 'european' ? europeanPrices : digitalPrices)(dynamics, { forward, years, discount: 1 }, options);
  });
}
