import { digital as digitalControl, forwardStartControls, share, sideOf } from '../../payoff/controls.ts';
import type { Payoff, PayoffRule, PayoffScope } from '../../payoff/payoff.ts';
import type { DigitalContract } from '../contract.ts';

export const digital: PayoffRule<DigitalContract> = {
  times: () => [],
  payoff(contract: DigitalContract, scope: PayoffScope): Payoff {
    const { optionType, strike, payout, start, maturity } = contract;
    const { rows, paths, spot } = scope;
    if (start > 0) {
      const logReturn = rows.combine(1, paths.logSpot(maturity), -1, paths.logSpot(start));
      const amount = rows.choose(logReturn, sideOf(optionType), Math.log(strike), rows.constant(1), rows.constant(0));
      return { amount, unit: payout, rareChange: 1, controls: forwardStartControls(scope, contract) };
    }
    const { row, mean } = digitalControl(scope, maturity, optionType, strike / spot);
    return { amount: row, unit: payout, mean, rareChange: 1, controls: [share(scope, maturity)] };
  },
};
