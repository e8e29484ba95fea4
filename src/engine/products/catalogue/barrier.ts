import { capitalised } from '../../../common/format.ts';
import { intrinsicValue } from '../../market/black.ts';
import { exchangeOf, forwardStartControls, monitoredTimes } from '../../payoff/controls.ts';
import type { Row } from '../../payoff/expressions.ts';
import type { Payoff, PayoffScope } from '../../payoff/payoff.ts';
import { type ContractRule, type OptionContract, sameStrike } from '../contract-rule.ts';
import { moneyField, withDefault } from '../field.ts';
import { figureText, levelText } from '../level.ts';
import { defineProduct, type ProductResolution, type TermsOf } from '../product.ts';
import { payoffKnown, type TradeTimeline } from '../seasoning/timeline.ts';
import * as shared from '../shared-terms.ts';
import { asEuropean } from './european.ts';
import { optionControls } from './knock/option-controls.ts';
import { endedByHit, type HitPayment, resolveKnock } from './knock/resolve.ts';
import { knocksOut, pastFields, problemWithBarriers, rebateTiming, watchFields, watchText } from './knock/terms.ts';
import { byHit, type Knock, nearestKink, paidAtHit, scaledLimits } from './knock/watch.ts';

const fields = {
  optionType: shared.optionType,
  strike: shared.strike,
  ...watchFields,
  rebate: withDefault(
    moneyField({
      column: 'rebate',
      aliases: 'rebate amount, cash rebate, ko rebate',
      label: 'Rebate',
      help: 'Paid on one unit when a knock-out is hit, or when a knock-in never is.',
      decisive: true,
    }),
    0,
  ),
  rebateTiming,
  ...pastFields,
};

type BarrierTerms = TermsOf<typeof fields>;

export interface BarrierContract extends OptionContract, Knock {
  kind: 'barrier';
  strike: number;
  /** In money. Paid when a knock-out is hit, or when a knock-in never is. */
  rebate: number;
  /** A knock-in's rebate can only fall at maturity. */
  rebateTiming: 'maturity' | 'hit';
}

const rule: ContractRule<BarrierContract> = {
  kind: 'barrier',
  times: monitoredTimes,
  payoff: barrierPayoff,
  kink: nearestKink,
  normalisingVanilla: sameStrike,
};

export const barrier = defineProduct({
  id: 'barrier',
  label: 'Barrier',
  spellings: ['single barrier', 'barr', 'bar', 'knock out', 'knock in', 'ko', 'ki', 'forward start barrier'],
  unit: 'option',
  takesBasket: true,
  help: 'A European that ends, or begins, when the spot touches a barrier.',
  fields,
  problemWith(terms) {
    if (terms.rebate > 0 && terms.rebateTiming === 'hit' && !knocksOut(terms)) {
      return 'rebate_timing cannot be hit: a knock-in pays its rebate at maturity, if it was never hit';
    }
    return problemWithBarriers(terms);
  },
  describe(terms) {
    const kind = capitalised(terms.barrierType).replace('-knock', ' knock');
    const rebate = terms.rebate > 0 ? `, rebate ${figureText(terms.rebate)}` : '';
    return `${kind} ${terms.optionType} ${levelText(terms.strike)}, ${watchText(terms)}${rebate}`;
  },
  resolve: resolveBarrier,
  contract: rule,
});

function resolveBarrier(terms: BarrierTerms, timeline: TradeTimeline): ProductResolution<BarrierContract> {
  const { optionType, rebate } = terms;
  const isOut = knocksOut(terms);
  const payment: HitPayment = { name: 'rebate', amount: rebate, timing: isOut ? terms.rebateTiming : 'maturity' };
  const { hit, watch, others } = resolveKnock(terms, timeline, payment, [terms.strike]);
  const [strike] = others;
  if (watch) {
    const contract = { optionType, strike, ...watch, rebate, rebateTiming: payment.timing };
    return { status: 'live', contract: { kind: 'barrier', ...contract } };
  }
  if (!hit) return isOut ? asEuropean(timeline, optionType, strike) : payoffKnown(timeline, rebate);
  if (isOut) return endedByHit(timeline, 'knocked-out', hit, payment);
  const option = asEuropean(timeline, optionType, strike);
  return option.status === 'live' ? { ...option, knockedIn: true } : option;
}

const USUAL_VOLATILITY = 0.25;

function barrierPayoff(contract: BarrierContract, scope: PayoffScope): Payoff {
  const { paths, spot } = scope;
  const { optionType, start, maturity } = contract;
  const strike = contract.strike / (start > 0 ? 1 : spot);
  const rebate = contract.rebate / spot;
  const controls =
    start > 0
      ? forwardStartControls(scope, contract)
      : optionControls(contract, { optionType, strike, maturity }, scope);
  const option =
    start > 0 ? exchangeOf(scope, paths.spot(maturity), optionType, strike, paths.spot(start)) : controls[0].row;
  // A hit swaps the rebate for an option that ends about a deviation further in the money than it is at the barrier.
  const atBarrier = scaledLimits(contract, scope).map(({ level }) => intrinsicValue(optionType, level, strike));
  const optionAtHit = Math.max(...atBarrier) + USUAL_VOLATILITY * Math.sqrt(maturity - start);
  return {
    amount: amountOf(contract, option, rebate, scope),
    unit: spot,
    controls,
    least: Math.min(rebate, 0),
    rareChange: Math.max(Math.abs(rebate), optionAtHit),
  };
}

function amountOf(contract: BarrierContract, option: Row, rebate: number, scope: PayoffScope): Row {
  if (contract.knock === 'in') return byHit(contract, option, scope.rows.constant(rebate), scope);
  const isDeferred = rebate === 0 || contract.rebateTiming === 'maturity';
  return byHit(contract, isDeferred ? scope.rows.constant(rebate) : paidAtHit(contract, rebate, scope), option, scope);
}
