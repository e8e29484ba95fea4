import { exchangeOf, forwardStartControls, share, vanilla } from '../../payoff/controls.ts';
import type { Payoff, PayoffRule, PayoffScope } from '../../payoff/payoff.ts';
import type { EuropeanContract } from '../contract.ts';

export const european: PayoffRule<EuropeanContract> = {
  times: () => [],
  payoff(contract: EuropeanContract, scope: PayoffScope): Payoff {
    const { optionType, strike, start, maturity } = contract;
    const { paths, spot } = scope;
    if (start > 0) {
      const amount = exchangeOf(scope, paths.spot(maturity), optionType, strike, paths.spot(start));
      return { amount, unit: spot, controls: forwardStartControls(scope, contract) };
    }
    const { row, mean } = vanilla(scope, maturity, optionType, strike / spot);
    return { amount: row, unit: spot, mean, controls: [share(scope, maturity)] };
  },
};
