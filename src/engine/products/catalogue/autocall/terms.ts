import { formatCount } from '../../../../common/format.ts';
import {
  countField,
  datesField,
  flagField,
  fractionField,
  fractionsField,
  levelField,
  levelsField,
  optional,
  withDefault,
} from '../../field.ts';
import { type Level, levelText, percentText, relativeLevel } from '../../level.ts';
import type { TermsOf } from '../../product.ts';
import * as shared from '../../shared-terms.ts';

export const fields = {
  fixings: { ...shared.fixings, label: 'Observations', help: 'A count, or a frequency such as quarterly.' },
  fixingDates: shared.fixingDates,
  autocallLevel: levelsField({
    column: 'autocall_level',
    aliases:
      'autocall levels, autocall barrier, autocall trigger, auto call level, call level, call trigger, call barrier, ' +
      'ac level, ac barrier, early redemption level, redemption barrier',
    label: 'Call level',
    help: 'Like 100%, or one for each observation. Empty: never called.',
    decisive: true,
  }),
  autocallStep: fractionField({
    column: 'autocall_step',
    aliases: 'step down, stepdown, call step, autocall step down',
    label: 'Step down',
    help: 'The fall in the call level at each later observation, like 5%.',
    usualSpan: { from: 0, to: 0.04 },
    decisive: true,
  }),
  firstCall: countField({
    column: 'first_call',
    aliases: 'first call observation, first autocall, callable from',
    label: 'First call',
    help: 'The number of the first observation that can call it. Empty: 1.',
    least: 1,
  }),
  coupon: fractionsField({
    column: 'coupon',
    aliases: 'coupons, cpn, coupon per period, periodic coupon',
    label: 'Coupon',
    help: 'For one period, like 2%, or one for each observation.',
    decisive: true,
  }),
  couponBarrier: levelsField({
    column: 'coupon_barrier',
    aliases: 'coupon barriers, coupon trigger, coupon level, coupon threshold, cpn barrier',
    label: 'Coupon barrier',
    help: 'Empty: paid only with a call. 0%: always paid.',
    decisive: true,
  }),
  memory: flagField({
    column: 'memory',
    aliases: 'memory coupon, coupon memory, memory effect, with memory',
    label: 'Memory',
    help: 'Missed coupons are paid with the next one.',
    decisive: true,
  }),
  barrier: optional(
    levelField({
      column: 'barrier',
      aliases: 'knock in barrier, knock in level, protection barrier, protection level, capital barrier',
      label: 'Knock-in barrier',
      help: 'Like 60%. Empty: the put is always live.',
      decisive: true,
    }),
  ),
  monitoring: withDefault({ ...shared.monitoring, help: 'When the knock-in barrier is watched.' }, 'at-expiry'),
  strike: withDefault(
    { ...shared.strike, help: 'Of the put that the holder has sold. Empty: 100%.' },
    relativeLevel(1),
  ),
  paymentLag: countField({
    column: 'payment_lag',
    aliases: 'pay lag, payment delay, settlement lag, settlement days',
    label: 'Payment lag',
    help: 'Trading days from an observation to its payment.',
  }),
  paymentDates: datesField({
    column: 'payment_dates',
    aliases: 'pay dates, coupon payment dates, settlement dates',
    label: 'Payment dates',
    help: 'One for each observation, in place of a lag.',
  }),
  fundingSpread: fractionField({
    column: 'funding_spread',
    aliases: 'credit spread, issuer spread',
    label: 'Funding spread',
    help: 'Added to the discount rate, like 0.5%.',
    usualSpan: { from: 0, to: 0.02 },
  }),
  issuerCall: flagField({
    column: 'issuer_call',
    aliases: 'issuer callable',
    label: 'Issuer’s call',
    help: 'The issuer may choose to repay. Such a note is not priced.',
    decisive: true,
  }),
  startLevel: shared.startLevel,
  barrierHit: shared.barrierHit,
  missedCoupons: countField({
    column: 'missed_coupons',
    aliases: 'coupons missed, unpaid coupons, coupons in memory, memory count',
    label: 'Missed coupons',
    help: 'How many in a row, up to the last observation before today.',
    past: true,
  }),
};

export type NoteTerms = TermsOf<typeof fields>;

/** A larger figure is in percent or in basis points. */
const LARGEST_SPREAD = 0.2;
const LONGEST_LAG = 260;

/** What can be told without a calendar. */
export function problemWithNote(terms: NoteTerms): string | null {
  const { autocallLevel, autocallStep, coupon, fundingSpread } = terms;
  if (!terms.fixings && !terms.fixingDates) return 'fixings is missing: give a count, a frequency or fixing_dates';
  if (!coupon) return 'coupon is missing: give 0 if the note pays none';
  if (coupon.some((each) => each < 0)) return 'coupon cannot be negative';
  const whole = coupon.find((each) => each >= 1 && coupon.length === 1);
  if (whole) return `coupon ${whole} would be ${percentText(whole)} of the notional: a percentage needs its % sign`;
  if (autocallStep && !autocallLevel) return 'autocall_step is given, but autocall_level is missing';
  if (autocallStep && autocallLevel && autocallLevel.length > 1) {
    return 'autocall_step cannot go with a list in autocall_level: give one of them';
  }
  if (!autocallLevel && !terms.couponBarrier && !terms.issuerCall && coupon.some((each) => each > 0)) {
    return 'with no autocall_level and no coupon_barrier the coupon is never paid: give coupon_barrier 0% if it always is';
  }
  if (terms.paymentLag && terms.paymentDates) return 'give payment_lag or payment_dates, not both';
  if ((terms.paymentLag ?? 0) > LONGEST_LAG) return `payment_lag is over ${LONGEST_LAG} trading days`;
  if (fundingSpread && Math.abs(fundingSpread) >= LARGEST_SPREAD) {
    return `funding_spread would be ${percentText(fundingSpread)} a year: write 50 basis points as 0.5% or 0.005`;
  }
  return null;
}

export function describeNote(terms: NoteTerms): string {
  const { autocallLevel, autocallStep, firstCall, barrier, monitoring, strike } = terms;
  const isAtPar = strike.relative && strike.value === 1;
  return [
    autocallLevel
      ? `${terms.couponBarrier ? 'Phoenix' : 'Athena'} autocall ${levelsText(autocallLevel)}`
      : 'Reverse convertible',
    autocallStep ? `${autocallStep > 0 ? 'down' : 'up'} ${percentText(Math.abs(autocallStep))} a step` : '',
    shared.scheduleText(terms.fixings, terms.fixingDates, 'observation'),
    autocallLevel && firstCall && firstCall > 1 ? `no call for ${formatCount(firstCall - 1, 'observation')}` : '',
    couponText(terms),
    barrier ? `knock-in ${levelText(barrier)} ${monitoring.replace('at-', 'at ')}` : 'no barrier',
    isAtPar ? '' : `strike ${levelText(strike)}`,
    terms.issuerCall ? 'callable by the issuer' : '',
  ]
    .filter((part) => part !== '')
    .join(', ');
}

function couponText({ coupon, couponBarrier, memory }: NoteTerms): string {
  if (!coupon?.some((each) => each > 0)) return 'no coupon';
  const isFixed = couponBarrier?.every(({ value }) => value === 0);
  const condition = couponBarrier && !isFixed ? ` from ${levelsText(couponBarrier)}` : '';
  return `${isFixed ? 'fixed ' : ''}coupon ${spanText(coupon.map(percentText))}${condition}${memory ? ' with memory' : ''}`;
}

function levelsText(levels: readonly Level[]): string {
  return spanText(levels.map(levelText));
}

function spanText(texts: readonly string[]): string {
  return texts[0] === texts.at(-1) ? texts[0] : `${texts[0]} to ${texts.at(-1)}`;
}
