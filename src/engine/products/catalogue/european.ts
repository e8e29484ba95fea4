import { intrinsicValue } from '../../market/black.ts';
import type { OptionType } from '../../market/surface.ts';
import { type Level, levelText } from '../level.ts';
import { type Life, maturesToday, payoffKnown, termOf } from '../life.ts';
import { struck } from '../past.ts';
import { defineProduct, type ProductResolution } from '../product.ts';
import { optionType, startLevel, strike } from './shared-terms.ts';

export const european = defineProduct({
  id: 'european',
  label: 'European',
  spellings: ['vanilla', 'plain vanilla', 'plain', 'euro', 'eur', 'eu', 'european vanilla'],
  unit: 'option',
  help: 'Pays the distance of the spot beyond the strike at maturity.',
  fields: { optionType, strike, startLevel },
  describe: (terms) => `European ${terms.optionType} ${levelText(terms.strike)}`,
  resolve: resolveEuropean,
});

export function resolveEuropean(
  terms: { optionType: OptionType; strike: Level; startLevel: number | null },
  life: Life,
): ProductResolution {
  const { values, isForward } = struck(life, [terms.strike], terms.startLevel);
  return vanilla(life, terms.optionType, values[0], isForward);
}

/** Also what a knocked-in barrier, or an average strike once fixed, has become. */
export function vanilla(life: Life, type: OptionType, strikeLevel: number, isForward = false): ProductResolution {
  if (maturesToday(life)) return payoffKnown(life, intrinsicValue(type, life.spot, strikeLevel));
  return {
    status: 'live',
    contract: { kind: 'european', optionType: type, strike: strikeLevel, ...termOf(life, isForward) },
  };
}
