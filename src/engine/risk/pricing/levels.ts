// Where a contract's levels lie among the quotes of its underlyings.
import { cashAfter, forwardAt, type TermStructure } from '../../market/term-structure.ts';
import { basketLevel } from '../../payoff/basket.ts';
import type { Contract } from '../../products/contract.ts';

/** What a contract's levels are set against today: the spot, or a basket's performance. */
export function spotOf({ basket }: Contract, { spot }: TermStructure): number {
  return basket ? basketLevel(basket) : spot;
}

/** The spot of one underlying at which it reaches a level of the contract. In an average, all move together. */
export function memberLevelOf({ basket }: Contract, member: number, { spot }: TermStructure, level: number): number {
  if (!basket) return level;
  return (level * spot) / (basket.kind === 'average' ? basketLevel(basket) : basket.performances[member]);
}

/** As the market surface has it: of the part of the spot that is at risk, over its forward. */
export function logStrikeOf(curves: TermStructure, years: number, strike: number): number {
  const cash = cashAfter(curves, years);
  return Math.log(Math.max(strike - cash, 0) / (forwardAt(curves, years) - cash));
}

export function strikeAt(curves: TermStructure, years: number, logStrike: number): number {
  const cash = cashAfter(curves, years);
  return cash + (forwardAt(curves, years) - cash) * Math.exp(logStrike);
}
