// A contract's payoff, with the means of its controls in claims that the models can price.
import { type Expectation, inPureClaims } from '../../payoff/claims.ts';
import type { Row } from '../../payoff/expressions.ts';
import type { Control, Payoff, PayoffScope } from '../../payoff/payoff.ts';
import { type Contract, payoffRuleOf } from '../../products/contract.ts';
import type { ClaimList, ListedMean } from './claims.ts';
import type { Scopes } from './scopes.ts';

/** A price to find. */
export interface Item {
  contract: Contract;
  /** In place of the curves' own, or of the basket's level. The same paths serve only where they scale with the spot. */
  spot?: number;
  /** A check on the paths: no control variates, and no say in when a target error is met. */
  isCheck?: boolean;
  /** Changes the payoff before it is recorded. */
  adapt?(payoff: Payoff, scope: PayoffScope): Payoff;
}

/** A mean's claims are priced only if it is listed. */
interface ListedPayoff extends Omit<Payoff, 'controls' | 'mean'> {
  controls: { row: Row; list(): ListedMean }[];
  mean?: { isConstant: boolean; list(): ListedMean };
}

const MOST_CONTROLS = 3;

export function listedPayoffOf({ contract, adapt }: Item, { own, members }: Scopes, claims: ClaimList): ListedPayoff {
  const payoffIn = (scope: PayoffScope): Payoff => {
    const payoff = payoffRuleOf(contract).payoff(contract, scope);
    return adapt ? adapt(payoff, scope) : payoff;
  };
  const list = (means: readonly Expectation[]): ListedMean => {
    const pure = means.map((mean, underlying) => inPureClaims(mean, members[underlying].curves));
    return {
      constant: pure.reduce((total, { constant }) => total + constant, 0),
      positions: pure.flatMap(({ holdings }, underlying) => holdings.map((held) => claims.add(held, underlying))),
    };
  };
  const { mean, controls, ...payoff } = payoffIn(own);
  const isAlone = own === members[0];
  // A basket or a quanto has no known means. Each of its controls is the sum of what it would be on each underlying alone.
  const byMember = isAlone ? [controls] : members.map((member) => controlsWithItself(payoffIn(member)));
  const count = Math.min(MOST_CONTROLS, ...byMember.map(({ length }) => length));
  const summed = Array.from({ length: count }, (_, index) => byMember.map((each) => each[index]));
  return {
    ...payoff,
    controls: summed.map((parts) => ({
      row: parts.map(({ row }) => row).reduce((left, right) => own.rows.add(left, right)),
      list: () => list(parts.map((part) => part.mean)),
    })),
    mean: isAlone && mean ? { isConstant: mean.holdings.length === 0, list: () => list([mean]) } : undefined,
  };
}

function controlsWithItself({ amount, mean, least = 0, controls }: Payoff): Control[] {
  return mean && least >= 0 ? [{ row: amount, mean }, ...controls] : controls;
}
