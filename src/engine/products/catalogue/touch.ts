import { capitalised } from '../../../common/format.ts';
import { digital, forwardStartControls, monitoredTimes, optionTypeOf, vanilla } from '../../payoff/controls.ts';
import type { Control, Payoff, PayoffScope } from '../../payoff/payoff.ts';
import type { ContractRule } from '../contract-rule.ts';
import { figureText } from '../level.ts';
import { defineProduct, type ProductResolution, type TermsOf } from '../product.ts';
import { payoffKnown, type TradeTimeline } from '../seasoning/timeline.ts';
import { payout } from '../shared-terms.ts';
import { butterfly } from './knock/option-controls.ts';
import { endedByHit, type HitPayment, resolveKnock } from './knock/resolve.ts';
import { knocksOut, pastFields, problemWithBarriers, rebateTiming, watchFields, watchText } from './knock/terms.ts';
import { byHit, type Knock, nearestKink, paidAtHit, scaledLimits, soldOnHit } from './knock/watch.ts';

const fields = {
  ...watchFields,
  barrierType: { ...watchFields.barrierType, help: 'A one-touch is a knock-in, and a no-touch is a knock-out.' },
  payout: { ...payout, help: 'What one unit pays.' },
  rebateTiming: { ...rebateTiming, label: 'Paid', help: 'Only a one-touch can pay at the hit.' },
  ...pastFields,
};

type TouchTerms = TermsOf<typeof fields>;

/** It pays if it knocks in, or if it does not knock out. */
export interface TouchContract extends Knock {
  kind: 'touch';
  payout: number;
  timing: HitPayment['timing'];
}

const rule: ContractRule<TouchContract> = {
  kind: 'touch',
  times: monitoredTimes,
  payoff: touchPayoff,
  kink: nearestKink,
  normalisingVanilla: ({ direction }, spot) => ({ optionType: direction === 'up' ? 'call' : 'put', strike: spot }),
};

export const touch = defineProduct({
  id: 'touch',
  label: 'Touch',
  spellings: ['binary barrier', 'digital barrier', 'barrier digital'],
  unit: 'option',
  takesBasket: true,
  help: 'Pays a fixed sum if the spot touches a barrier, or if it never does.',
  fields,
  problemWith(terms) {
    if (terms.rebateTiming === 'hit' && knocksOut(terms)) {
      return 'rebate_timing cannot be hit: a no-touch pays at maturity. For a one-touch, barrier_type ends in "in"';
    }
    return problemWithBarriers(terms);
  },
  describe(terms) {
    const [direction] = terms.barrierType.split('-');
    const kind = `${capitalised(direction)} ${knocksOut(terms) ? 'no-touch' : 'one-touch'}`;
    const timing = terms.rebateTiming === 'hit' ? ' at the hit' : '';
    return `${kind}, ${watchText(terms)}, pays ${figureText(terms.payout)}${timing}`;
  },
  resolve: resolveTouch,
  contract: rule,
  priceScale: (terms) => terms.payout,
});

function resolveTouch(terms: TouchTerms, timeline: TradeTimeline): ProductResolution<TouchContract> {
  const isNoTouch = knocksOut(terms);
  const payment: HitPayment = { name: 'payout', amount: isNoTouch ? 0 : terms.payout, timing: terms.rebateTiming };
  const { hit, watch } = resolveKnock(terms, timeline, payment);
  if (hit) return endedByHit(timeline, isNoTouch ? 'knocked-out' : 'touched', hit, payment);
  if (!watch) return payoffKnown(timeline, isNoTouch ? terms.payout : 0);
  return { status: 'live', contract: { kind: 'touch', ...watch, payout: terms.payout, timing: payment.timing } };
}

function touchPayoff(contract: TouchContract, scope: PayoffScope): Payoff {
  const [nothing, one] = [scope.rows.constant(0), scope.rows.constant(1)];
  const amount =
    contract.knock === 'out'
      ? byHit(contract, nothing, one, scope)
      : byHit(contract, contract.timing === 'hit' ? paidAtHit(contract, 1, scope) : one, nothing, scope);
  const controls = contract.start > 0 ? forwardStartControls(scope, contract) : controlsOf(contract, scope);
  return { amount, unit: contract.payout, controls, rareChange: 1 };
}

/** By reflection, a touch is about twice as likely as an end beyond the barrier. */
function controlsOf(contract: TouchContract, scope: PayoffScope): Control[] {
  const { maturity } = contract;
  const limits = scaledLimits(contract, scope);
  const endsBeyond = limits.map(({ level, side }) => digital(scope, maturity, optionTypeOf(side), level));
  const [{ level, side }, upper] = limits;
  const sold = soldOnHit(contract, scope);
  if (upper) return [...endsBeyond, sold ?? butterfly({ optionType: 'call', maturity }, level, upper.level, scope)];
  const towards = (strike: number): Control => vanilla(scope, maturity, optionTypeOf(side), strike);
  return [...endsBeyond, towards(1), sold ?? towards(level)];
}
