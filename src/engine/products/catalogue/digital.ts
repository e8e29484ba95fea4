import { intrinsicValue } from '../../market/black.ts';
import { digital as digitalControl, forwardStartControls, share, sideOf } from '../../payoff/controls.ts';
import type { Payoff, PayoffScope } from '../../payoff/payoff.ts';
import { type ContractRule, type OptionContract, sameStrike } from '../contract-rule.ts';
import { figureText, levelText } from '../level.ts';
import { defineProduct, type ProductResolution, type TermsOf } from '../product.ts';
import { struck } from '../seasoning/past.ts';
import { maturesToday, payoffKnown, type TradeTimeline, termOf } from '../seasoning/timeline.ts';
import { optionType, payout, startLevel, strike } from '../shared-terms.ts';

const fields = { optionType, strike, payout, startLevel };

interface DigitalContract extends OptionContract {
  kind: 'digital';
  strike: number;
  payout: number;
}

const rule: ContractRule<DigitalContract> = {
  kind: 'digital',
  times: () => [],
  payoff: digitalPayoff,
  normalisingVanilla: sameStrike,
};

export const digital = defineProduct({
  id: 'digital',
  label: 'Digital',
  spellings: ['binary', 'cash or nothing', 'digi', 'dig', 'european digital', 'european binary'],
  unit: 'option',
  takesBasket: true,
  help: 'Pays a fixed sum if the spot ends beyond the strike.',
  fields,
  describe: (terms) => `Digital ${terms.optionType} ${levelText(terms.strike)}, pays ${figureText(terms.payout)}`,
  resolve: resolveDigital,
  contract: rule,
  // A floor in spot would exceed all that it can pay.
  priceScale: (terms) => terms.payout,
});

function resolveDigital(terms: TermsOf<typeof fields>, timeline: TradeTimeline): ProductResolution<DigitalContract> {
  const { values, isForward } = struck(timeline, [terms.strike], terms.startLevel);
  const option = { optionType: terms.optionType, strike: values[0], payout: terms.payout };
  if (maturesToday(timeline)) {
    const isInTheMoney = intrinsicValue(option.optionType, timeline.spot, option.strike) > 0;
    return payoffKnown(timeline, isInTheMoney ? option.payout : 0);
  }
  return { status: 'live', contract: { kind: 'digital', ...option, ...termOf(timeline, isForward) } };
}

function digitalPayoff(contract: DigitalContract, scope: PayoffScope): Payoff {
  const { optionType, strike, payout, start, maturity } = contract;
  const { rows, paths, spot } = scope;
  if (start > 0) {
    const logReturn = rows.combine(1, paths.logSpot(maturity), -1, paths.logSpot(start));
    const amount = rows.choose(logReturn, sideOf(optionType), Math.log(strike), rows.constant(1), rows.constant(0));
    return { amount, unit: payout, rareChange: 1, controls: forwardStartControls(scope, contract) };
  }
  const { row, mean } = digitalControl(scope, maturity, optionType, strike / spot);
  return { amount: row, unit: payout, mean, rareChange: 1, controls: [share(scope, maturity)] };
}
