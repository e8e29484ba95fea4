import { remembered } from '../../../common/remembered.ts';
import { digitalPrices, europeanPrices, type Vanilla } from '../../fourier/vanillas.ts';
import type { VanillaGroup } from '../../local-vol/pricing.ts';
import type { TermStructure } from '../../market/term-structure.ts';
import type { Dynamics } from '../../models/dynamics.ts';
import { growthAt, type Holding } from '../../payoff/claims.ts';
import { volatilityRuleOf } from '../../volatility/index.ts';

/** Where a claim's price is found among those of `priceClaims`. */
export interface ClaimPosition {
  weight: number;
  group: number;
  index: number;
}

/** An expectation whose claims are on a list. */
export interface ListedMean {
  constant: number;
  positions: ClaimPosition[];
}

export function valueOfMean({ constant, positions }: ListedMean, prices: readonly number[][]): number {
  return positions.reduce((total, { weight, group, index }) => total + weight * prices[group][index], constant);
}

/** Stands for a strike of zero, which has no sign. */
const LEAST_STRIKE = 1e-12;

/** Lists each claim once, however many contracts hold it. */
export class ClaimList {
  readonly groups: (VanillaGroup & { signedStrikes: number[] })[] = [];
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
export function priceClaims(dynamics: Dynamics, groups: readonly VanillaGroup[]): number[][] {
  const own = volatilityRuleOf(dynamics.volatility).vanillaPrices?.(dynamics.volatility, groups);
  if (own) return own;
  return groups.map(({ kind, years, forward, signedStrikes }) => {
    const options = signedStrikes.map(
      (signed): Vanilla => ({ optionType: signed < 0 ? 'put' : 'call', strike: Math.abs(signed) }),
    );
    return (kind === 'european' ? europeanPrices : digitalPrices)(dynamics, { forward, years, discount: 1 }, options);
  });
}
