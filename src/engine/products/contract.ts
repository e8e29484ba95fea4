import type { ContractRule, EuropeanContract } from './contract-rule.ts';
import { type Contract, products } from './index.ts';

export type { Contract, EuropeanContract };

const RULES = Object.fromEntries(products.all.map(({ contract }) => [contract.kind, contract]));

export function payoffRuleOf({ kind }: Contract): ContractRule<Contract> {
  return RULES[kind];
}

/** The European of the same maturity that a contract's price is measured against (Ender, section 5). */
export function normalisingVanilla(contract: Contract, spot: number): EuropeanContract {
  const option = payoffRuleOf(contract).normalisingVanilla(contract, spot);
  const { maturity, basket, isQuanto } = contract;
  return { kind: 'european', ...option, maturity, start: 0, ...(basket && { basket }), ...(isQuanto && { isQuanto }) };
}

/** A European or digital that has started, on one underlying and in its currency: the market's surface gives its price, whatever the model. */
export function isVanilla({ kind, start, basket, isQuanto }: Contract): boolean {
  return start === 0 && !basket && !isQuanto && (kind === 'european' || kind === 'digital');
}
