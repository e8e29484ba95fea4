import { intrinsicValue } from '../../market/black.ts';
import { moneyField, withDefault } from '../field.ts';
import { figureText, levelText } from '../level.ts';
import { maturesToday, payoffKnown, termOf } from '../life.ts';
import { struck } from '../past.ts';
import { defineProduct } from '../product.ts';
import { optionType, startLevel, strike } from './shared-terms.ts';

const payout = moneyField({
  column: 'payout',
  aliases: 'cash payout, digital payout, payout amount, cash amount, payoff amount, binary payout',
  label: 'Payout',
  help: 'What one unit pays if it ends in the money.',
});

export const digital = defineProduct({
  id: 'digital',
  label: 'Digital',
  spellings: ['binary', 'cash or nothing', 'digi', 'dig', 'european digital', 'european binary'],
  unit: 'option',
  help: 'Pays a fixed sum if the spot ends beyond the strike.',
  fields: { optionType, strike, payout: withDefault(payout, 1), startLevel },
  describe: (terms) => `Digital ${terms.optionType} ${levelText(terms.strike)}, pays ${figureText(terms.payout)}`,
  resolve(terms, life) {
    const { values, isForward } = struck(life, [terms.strike], terms.startLevel);
    const option = { optionType: terms.optionType, strike: values[0], payout: terms.payout };
    if (maturesToday(life)) {
      return payoffKnown(life, intrinsicValue(option.optionType, life.spot, option.strike) > 0 ? option.payout : 0);
    }
    return { status: 'live', contract: { kind: 'digital', ...option, ...termOf(life, isForward) } };
  },
});
