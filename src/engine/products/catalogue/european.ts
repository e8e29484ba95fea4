import { intrinsicValue } from '../../market/black.ts';
import type { OptionType } from '../../market/surface.ts';
import { exchangeOf, forwardStartControls, share, vanilla } from '../../payoff/controls.ts';
import type { Payoff, PayoffScope } from '../../payoff/payoff.ts';
import { type ContractRule, type EuropeanContract, sameStrike } from '../contract-rule.ts';
import { type Level, levelText } from '../level.ts';
import { defineProduct, type ProductResolution } from '../product.ts';
import { struck } from '../seasoning/past.ts';
import { maturesToday, payoffKnown, type TradeTimeline, termOf } from '../seasoning/timeline.ts';
import { optionType, startLevel, strike } from '../shared-terms.ts';

const rule: ContractRule<EuropeanContract> = {
  kind: 'european',
  times: () => [],
  payoff: europeanPayoff,
  normalisingVanilla: sameStrike,
};

export const european = defineProduct({
  id: 'european',
  label: 'European',
  spellings: ['vanilla', 'plain vanilla', 'plain', 'euro', 'eur', 'eu', 'european vanilla'],
  unit: 'option',
  takesBasket: true,
  help: 'Pays the distance of the spot beyond the strike at maturity.',
  fields: { optionType, strike, startLevel },
  describe: (terms) => `European ${terms.optionType} ${levelText(terms.strike)}`,
  resolve: resolveEuropean,
  contract: rule,
});

export function resolveEuropean(
  terms: { optionType: OptionType; strike: Level; startLevel: number | null },
  timeline: TradeTimeline,
): ProductResolution {
  const { values, isForward } = struck(timeline, [terms.strike], terms.startLevel);
  return asEuropean(timeline, terms.optionType, values[0], isForward);
}

/** Also what a knocked-in barrier, or an average strike once fixed, has become. */
export function asEuropean(
  timeline: TradeTimeline,
  type: OptionType,
  strikeLevel: number,
  isForward = false,
): ProductResolution {
  if (maturesToday(timeline)) return payoffKnown(timeline, intrinsicValue(type, timeline.spot, strikeLevel));
  return {
    status: 'live',
    contract: { kind: 'european', optionType: type, strike: strikeLevel, ...termOf(timeline, isForward) },
  };
}

function europeanPayoff(contract: EuropeanContract, scope: PayoffScope): Payoff {
  const { optionType, strike, start, maturity } = contract;
  const { paths, spot } = scope;
  if (start > 0) {
    const amount = exchangeOf(scope, paths.spot(maturity), optionType, strike, paths.spot(start));
    return { amount, unit: spot, controls: forwardStartControls(scope, contract) };
  }
  const { row, mean } = vanilla(scope, maturity, optionType, strike / spot);
  return { amount: row, unit: spot, mean, controls: [share(scope, maturity)] };
}
