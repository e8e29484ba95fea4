import { remembered } from '../../../common/remembered.ts';
import { digitalPrices, europeanPrices, type Vanilla } from '../../fourier/vanillas.ts';
import type { VanillaGroup } from '../../local-vol/pricing.ts';
import { pureCurvesOf, type TermStructure } from '../../market/term-structure.ts';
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

/** Claims on one of the underlyings that are simulated together. */
export interface ClaimGroup extends VanillaGroup {
  underlying: number;
}

/** Lists each claim once, however many contracts hold it. */
export class ClaimList {
  readonly groups: (ClaimGroup & { signedStrikes: number[] })[] = [];
  private readonly curves: readonly TermStructure[];
  private readonly places: Map<number, { group: number; indices: Map<number, number> }>[];

  /** By underlying. Claims are on the part of its spot that is at risk. */
  constructor(curves: readonly TermStructure[]) {
    this.curves = curves.map(pureCurvesOf);
    this.places = curves.map(() => new Map());
  }

  add({ weight, claim: { kind, years, optionType, strike } }: Holding, underlying: number): ClaimPosition {
    const { group, indices } = remembered(this.places[underlying], kind === 'european' ? years : -years, () => {
      const forward = growthAt(this.curves[underlying], years);
      return {
        group: this.groups.push({ underlying, kind, years, forward, signedStrikes: [] }) - 1,
        indices: new Map(),
      };
    });
    const signed = (optionType === 'call' ? 1 : -1) * Math.max(strike, LEAST_STRIKE);
    return {
      weight,
      group,
      index: remembered(indices, signed, () => this.groups[group].signedStrikes.push(signed) - 1),
    };
  }
}

export function groupsOn(groups: readonly ClaimGroup[], underlying: number): ClaimGroup[] {
  return groups.filter((group) => group.underlying === underlying);
}

/** From the prices of each underlying's `groupsOn`, those of all the groups in order. */
export function inGroupOrder(groups: readonly ClaimGroup[], byUnderlying: readonly number[][][]): number[][] {
  const next = byUnderlying.map(() => 0);
  return groups.map(({ underlying }) => byUnderlying[underlying][next[underlying]++]);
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
