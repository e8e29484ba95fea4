import { withDefault } from '../field.ts';
import { levelText, relativeLevel } from '../level.ts';
import { defineProduct } from '../product.ts';
import { Unpriceable } from '../resolution.ts';
import { startsLater } from '../seasoning/timeline.ts';
import { optionType, startLevel, strike } from '../shared-terms.ts';
import { european, resolveEuropean } from './european.ts';

export const forwardStart = defineProduct({
  id: 'forward-start',
  label: 'Forward start',
  spellings: ['forward starting', 'fwd start', 'fwd starting', 'forward starter', 'fs', 'fso'],
  unit: 'option',
  help: 'A European on one share, struck on the start date at a percentage of that day’s spot.',
  fields: { optionType, strike: withDefault(strike, relativeLevel(1)), startLevel },
  problemWith: (_terms, trade) => (trade.startDate ? null : 'start_date is missing: it is the day the strike is set'),
  describe: (terms) => `Forward-start ${terms.optionType} ${levelText(terms.strike)}`,
  resolve(terms, timeline) {
    if (startsLater(timeline) && !terms.strike.relative) {
      const message = `Its strike is not set yet, so it cannot be ${levelText(terms.strike)}: write it like 110%.`;
      throw new Unpriceable('invalid-trade', message);
    }
    return resolveEuropean(terms, timeline);
  },
  contract: european.contract,
});
