import { intrinsicValue } from '../../market/black.ts';
import { dateOfDayNumber } from '../../market/dates.ts';
import { discountAt } from '../../market/term-structure.ts';
import { holding } from '../../payoff/claims.ts';
import {
  digital,
  exchangeOf,
  forwardStartControls,
  monitoredTimes,
  optionTypeOf,
  shareSoldOnHit,
  sideOf,
  vanilla,
} from '../../payoff/controls.ts';
import type { Row, Side } from '../../payoff/expressions.ts';
import type { Monitoring } from '../../payoff/paths.ts';
import type { Control, Kink, Payoff, PayoffScope } from '../../payoff/payoff.ts';
import { type ContractRule, type OptionContract, sameStrike } from '../contract-rule.ts';
import { choiceField, levelField, moneyField, withDefault } from '../field.ts';
import { figureText, levelText } from '../level.ts';
import { defineProduct, type ProductResolution, type TermsOf } from '../product.ts';
import type { KnownTrade } from '../resolution.ts';
import { findHit, type Hit } from '../seasoning/barrier-hit.ts';
import { monitoringDays, monitoringText, monitoringToCome } from '../seasoning/monitoring.ts';
import { struck } from '../seasoning/past.ts';
import { maturesToday, payoffKnown, type TradeTimeline, termOf } from '../seasoning/timeline.ts';
import * as shared from '../shared-terms.ts';
import { asEuropean } from './european.ts';

const fields = {
  optionType: shared.optionType,
  strike: shared.strike,
  barrierType: choiceField({
    column: 'barrier_type',
    aliases: 'barrier kind, knock type, knock, ko type, ki ko, ko ki, barr type, trigger type, barrieretyp',
    label: 'Barrier type',
    help: 'Touching the barrier ends a knock-out and starts a knock-in.',
    decisive: true,
    choices: [
      { value: 'up-and-out', label: 'Up-and-out', spellings: ['up out', 'uo', 'uao', 'up knock out', 'up ko'] },
      { value: 'up-and-in', label: 'Up-and-in', spellings: ['up in', 'ui', 'uai', 'up knock in', 'up ki'] },
      {
        value: 'down-and-out',
        label: 'Down-and-out',
        spellings: ['down out', 'do', 'dao', 'down knock out', 'down ko'],
      },
      { value: 'down-and-in', label: 'Down-and-in', spellings: ['down in', 'di', 'dai', 'down knock in', 'down ki'] },
    ],
  }),
  barrier: levelField({
    column: 'barrier',
    aliases:
      'barrier level, barrier price, barr, knock level, ko level, ki level, trigger level, barriere, ' +
      'ko barrier, ki barrier, upper barrier, lower barrier, barrier 1, h',
    label: 'Barrier',
    help: 'A level, or like 120% of the spot on the start date.',
    decisive: true,
  }),
  monitoring: shared.monitoring,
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
  rebateTiming: choiceField({
    column: 'rebate_timing',
    aliases: 'rebate paid, rebate payment, rebate at, rebate type, rebate time',
    label: 'Rebate paid',
    help: 'Only a knock-out can pay at the hit.',
    choices: [
      { value: 'maturity', label: 'At maturity', spellings: ['expiry', 'at expiry', 'deferred', 'end'] },
      { value: 'hit', label: 'At the hit', spellings: ['at hit', 'on hit', 'immediate', 'touch', 'at touch'] },
    ],
    usual: 'maturity',
  }),
  fixingDates: shared.fixingDates,
  startLevel: shared.startLevel,
  barrierHit: shared.barrierHit,
  runningMin: shared.runningMin,
  runningMax: shared.runningMax,
};

type BarrierTerms = TermsOf<typeof fields>;

/** A barrier that has not been hit. Touching is a hit. */
export interface BarrierContract extends OptionContract {
  kind: 'barrier';
  strike: number;
  barrier: number;
  direction: 'up' | 'down';
  knock: 'in' | 'out';
  monitoring: Monitoring;
  /** In money. Paid when a knock-out is hit, or when a knock-in never is. */
  rebate: number;
  /** A knock-in's rebate can only fall at maturity. */
  rebateTiming: 'maturity' | 'hit';
}

const rule: ContractRule<BarrierContract> = {
  kind: 'barrier',
  times: monitoredTimes,
  payoff: barrierPayoff,
  kink: kinkOf,
  normalisingVanilla: sameStrike,
};

export const barrier = defineProduct({
  id: 'barrier',
  label: 'Barrier',
  spellings: ['single barrier', 'barr', 'bar', 'knock out', 'knock in', 'ko', 'ki', 'forward start barrier'],
  unit: 'option',
  takesBasket: true,
  help: 'A European that ends, or begins, when the spot touches the barrier.',
  fields,
  problemWith(terms) {
    if (terms.rebate > 0 && terms.rebateTiming === 'hit' && !knocksOut(terms)) {
      return 'rebate_timing cannot be hit: a knock-in pays its rebate at maturity, if it was never hit';
    }
    return null;
  },
  describe(terms) {
    const kind = terms.barrierType[0].toUpperCase() + terms.barrierType.slice(1);
    const levels = `${levelText(terms.strike)}, barrier ${levelText(terms.barrier)}`;
    const rebate = terms.rebate > 0 ? `, rebate ${figureText(terms.rebate)}` : '';
    return `${kind} ${terms.optionType} ${levels}, ${monitoringText(terms)}${rebate}`;
  },
  resolve: resolveBarrier,
  contract: rule,
});

function knocksOut(terms: BarrierTerms): boolean {
  return terms.barrierType.endsWith('out');
}

function resolveBarrier(terms: BarrierTerms, timeline: TradeTimeline): ProductResolution<BarrierContract> {
  const { optionType, rebate } = terms;
  const { values, isForward } = struck(timeline, [terms.strike, terms.barrier], terms.startLevel);
  const [strike, level] = values;
  const direction = terms.barrierType.startsWith('up') ? 'up' : 'down';
  const knock = knocksOut(terms) ? 'out' : 'in';
  const days = monitoringDays(timeline, terms);
  const hit = findHit(timeline, terms, { level, direction, days });
  if (hit && knock === 'out') return knockedOut(timeline, terms, hit);
  if (hit) {
    const option = asEuropean(timeline, optionType, strike);
    return option.status === 'live' ? { ...option, knockedIn: true } : option;
  }
  const monitoring = maturesToday(timeline) ? null : monitoringToCome(timeline, terms, days, isForward);
  if (!monitoring || (monitoring.kind === 'times' && monitoring.times.length === 0)) {
    return knock === 'out' ? asEuropean(timeline, optionType, strike) : payoffKnown(timeline, rebate);
  }
  const rebateTiming = knock === 'out' ? terms.rebateTiming : 'maturity';
  const option = { optionType, strike, barrier: level, direction, knock, monitoring, rebate, rebateTiming } as const;
  return { status: 'live', contract: { kind: 'barrier', ...option, ...termOf(timeline, isForward) } };
}

function knockedOut(timeline: TradeTimeline, { rebate, rebateTiming }: BarrierTerms, hit: Hit): KnownTrade {
  const event = hit.day === null ? 'Knocked out' : `Knocked out on ${dateOfDayNumber(hit.day)}`;
  const leaving = (rest: string, amount: number, payday: number): KnownTrade => ({
    status: 'known',
    state: 'knocked-out',
    message: `${event}: ${rest}.`,
    amount,
    paidInYears: timeline.yearsTo(payday),
  });
  if (rebate === 0) return leaving('it is worth nothing', 0, timeline.today);
  if (rebateTiming === 'maturity')
    return leaving('only the rebate is left, due at maturity', rebate, timeline.maturity);
  if (hit.day === timeline.today) return leaving('the rebate is due today', rebate, timeline.today);
  return leaving('the rebate was paid then, and nothing is left', 0, timeline.today);
}

/** With its levels as multiples of the spot at its start, and its rebate of today's. */
interface ScaledBarrier extends BarrierContract {
  side: Side;
}

const USUAL_VOLATILITY = 0.25;

function barrierPayoff(contract: BarrierContract, scope: PayoffScope): Payoff {
  const { paths, spot } = scope;
  const { optionType, start, maturity } = contract;
  const base = start > 0 ? 1 : spot;
  const scaled: ScaledBarrier = {
    ...contract,
    side: sideWatched(contract),
    strike: contract.strike / base,
    barrier: contract.barrier / base,
    rebate: contract.rebate / spot,
  };
  const controls = start > 0 ? forwardStartControls(scope, contract) : controlsOf(scaled, scope);
  const option =
    start > 0 ? exchangeOf(scope, paths.spot(maturity), optionType, scaled.strike, paths.spot(start)) : controls[0].row;
  return {
    amount: amountOf(scaled, option, scope),
    unit: spot,
    controls,
    least: Math.min(scaled.rebate, 0),
    rareChange: changeAtHit(scaled),
  };
}

function kinkOf(contract: BarrierContract): Kink | null {
  const isWatchedNow = contract.start === 0 && contract.monitoring.kind !== 'times';
  return isWatchedNow ? { level: contract.barrier, side: sideWatched(contract) } : null;
}

/** A hit swaps the rebate for an option that ends about a deviation further in the money than it is at the barrier. */
function changeAtHit({ optionType, strike, barrier: level, rebate, start, maturity }: ScaledBarrier): number {
  const option = intrinsicValue(optionType, level, strike) + USUAL_VOLATILITY * Math.sqrt(maturity - start);
  return Math.max(Math.abs(rebate), option);
}

function sideWatched({ direction }: BarrierContract): Side {
  return direction === 'up' ? 1 : -1;
}

function amountOf(contract: ScaledBarrier, option: Row, { rows, paths, curves }: PayoffScope): Row {
  const { side, knock, rebate, start, maturity } = contract;
  const extreme = paths.extreme(contract);
  if (extreme === null) return knock === 'out' ? option : rows.constant(rebate);
  const origin = start > 0 ? paths.logSpot(start) : rows.constant(0);
  const excursion = start > 0 ? rows.combine(1, extreme, -1, origin) : extreme;
  const level = Math.log(contract.barrier);
  if (knock === 'in') return rows.choose(excursion, side, level, option, rows.constant(rebate));
  if (rebate === 0 || contract.rebateTiming === 'maturity') {
    return rows.choose(excursion, side, level, rows.constant(rebate), option);
  }
  const running = paths.runningExtremes(contract);
  const finalDiscount = discountAt(curves, maturity);
  const rebatesAtMaturity = running.map(({ time }) => (rebate * discountAt(curves, time)) / finalDiscount);
  const paid = rows.firstReached(
    origin,
    side,
    level,
    running.map(({ row }) => row),
    rebatesAtMaturity,
  );
  return rows.choose(excursion, side, level, paid, option);
}

/** The vanilla comes first. Knock-in and knock-out share their controls, so the two add up to its exact price. */
function controlsOf(contract: ScaledBarrier, scope: PayoffScope): Control[] {
  const { optionType, strike, barrier: level, side, maturity } = contract;
  const option = vanilla(scope, maturity, optionType, strike);
  const isInTheMoneyAtBarrier = sideOf(optionType) * (level - strike) > 0;
  const endsBeyond = digital(scope, maturity, optionTypeOf(side), level);
  if (side === sideOf(optionType)) {
    if (!isInTheMoneyAtBarrier) return [option, endsBeyond];
    return [option, terminalPayoff(contract, option.row, scope), butterfly(contract, scope)];
  }
  // The knock-out is much like a share that is sold at the hit.
  const sold = scope.isAnchored && contract.monitoring.kind !== 'times' ? shareSoldOnHit(scope, contract, level) : null;
  if (isInTheMoneyAtBarrier) {
    const third = sold ?? vanilla(scope, maturity, optionTypeOf(side), level);
    return [option, terminalPayoff(contract, option.row, scope), third];
  }
  // By put-call symmetry the knock-in is much like the option mirrored in the barrier.
  return [option, vanilla(scope, maturity, optionTypeOf(side), level ** 2 / strike), sold ?? endsBeyond];
}

/** The knock-out as if it were watched only at maturity (Detlefsen 2005, section 5.2). */
function terminalPayoff(contract: ScaledBarrier, option: Row, { rows, paths }: PayoffScope): Control {
  const { optionType, strike, barrier: level, side, maturity } = contract;
  const isReverse = side === sideOf(optionType);
  const sign = isReverse ? -1 : 1;
  const holdings = [
    holding(sign, 'european', maturity, optionType, level),
    holding(sign * Math.abs(level - strike), 'digital', maturity, optionType, level),
  ];
  if (isReverse) holdings.push(holding(1, 'european', maturity, optionType, strike));
  return {
    row: rows.choose(paths.logSpot(maturity), side, Math.log(level), rows.constant(0), option),
    mean: { constant: 0, holdings },
  };
}

/** Between the strike and the barrier (Detlefsen 2005, section 5.2). */
function butterfly(
  { optionType, strike, barrier: level, maturity }: ScaledBarrier,
  { rows, paths }: PayoffScope,
): Control {
  const centre = (strike + level) / 2;
  const holdings = [
    holding(1, 'european', maturity, optionType, strike),
    holding(-2, 'european', maturity, optionType, centre),
    holding(1, 'european', maturity, optionType, level),
  ];
  return {
    row: rows.tent(paths.spot(maturity), centre, Math.abs(level - strike) / 2),
    mean: { constant: 0, holdings },
  };
}
