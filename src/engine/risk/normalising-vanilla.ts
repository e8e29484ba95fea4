import type { Contract, EuropeanContract } from '../products/contract.ts';

/** Ender, section 5: the vanilla of the same strike and maturity; at the money where the payoff has no strike. */
export function normalisingVanilla(contract: Contract, spot: number): EuropeanContract {
  const { maturity } = contract;
  if (contract.kind === 'cliquet') return { kind: 'european', optionType: 'call', strike: spot, maturity, start: 0 };
  const strike = contract.strike === null ? spot : contract.strike * (contract.start > 0 ? spot : 1);
  return { kind: 'european', optionType: contract.optionType, strike, maturity, start: 0 };
}
