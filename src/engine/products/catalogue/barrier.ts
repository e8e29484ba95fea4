import { dateOfDayNumber } from '../../market/dates.ts';
import { choiceField, flagField, levelField, moneyField, withDefault } from '../field.ts';
import { figureText, levelText } from '../level.ts';
import { type Life, maturesToday, payoffKnown, termOf } from '../life.ts';
import { monitoringDays, monitoringText, monitoringToCome } from '../monitoring.ts';
import { struck } from '../past.ts';
import { defineProduct, type ProductResolution, type TermsOf } from '../product.ts';
import type { KnownTrade } from '../resolution.ts';
import { findHit, type Hit } from './barrier-hit.ts';
import { vanilla } from './european.ts';
import * as shared from './shared-terms.ts';

const fields = {
  optionType: shared.optionType,
  strike: shared.strike,
  barrierType: choiceField(
    {
      column: 'barrier_type',
      aliases: 'barrier kind, knock type, knock, ko type, ki ko, ko ki, barr type, trigger type, barrieretyp',
      label: 'Barrier type',
      help: 'Touching the barrier ends a knock-out and starts a knock-in.',
      decisive: true,
    },
    [
      { value: 'up-and-out', label: 'Up-and-out', spellings: ['up out', 'uo', 'uao', 'up knock out', 'up ko'] },
      { value: 'up-and-in', label: 'Up-and-in', spellings: ['up in', 'ui', 'uai', 'up knock in', 'up ki'] },
      {
        value: 'down-and-out',
        label: 'Down-and-out',
        spellings: ['down out', 'do', 'dao', 'down knock out', 'down ko'],
      },
      { value: 'down-and-in', label: 'Down-and-in', spellings: ['down in', 'di', 'dai', 'down knock in', 'down ki'] },
    ],
  ),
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
  rebateTiming: withDefault(
    choiceField(
      {
        column: 'rebate_timing',
        aliases: 'rebate paid, rebate payment, rebate at, rebate type, rebate time',
        label: 'Rebate paid',
        help: 'Only a knock-out can pay at the hit.',
      },
      [
        { value: 'maturity', label: 'At maturity', spellings: ['expiry', 'at expiry', 'deferred', 'end'] },
        { value: 'hit', label: 'At the hit', spellings: ['at hit', 'on hit', 'immediate', 'touch', 'at touch'] },
      ],
    ),
    'maturity',
  ),
  fixingDates: shared.fixingDates,
  startLevel: shared.startLevel,
  barrierHit: flagField({
    column: 'barrier_hit',
    aliases:
      'hit, knocked, barrier breached, breached, barrier touched, touched, triggered, barrier status, ' +
      'barrier event, is knocked, knocked out, knocked in, ko hit, ki hit',
    label: 'Barrier hit',
    help: 'Whether the barrier has been touched so far.',
    past: true,
  }),
  runningMin: shared.runningMin,
  runningMax: shared.runningMax,
};

export type BarrierTerms = TermsOf<typeof fields>;

export const barrier = defineProduct({
  id: 'barrier',
  label: 'Barrier',
  spellings: ['single barrier', 'barr', 'bar', 'knock out', 'knock in', 'ko', 'ki', 'forward start barrier'],
  unit: 'option',
  help: 'A European that ends, or begins, when the spot touches the barrier.',
  fields,
  problemWith(terms, trade) {
    if (terms.rebate > 0 && terms.rebateTiming === 'hit' && !knocksOut(terms)) {
      return 'rebate_timing cannot be hit: a knock-in pays its rebate at maturity, if it was never hit';
    }
    return shared.problemWithListedDates(terms.fixingDates, trade);
  },
  describe(terms) {
    const kind = terms.barrierType[0].toUpperCase() + terms.barrierType.slice(1);
    const levels = `${levelText(terms.strike)}, barrier ${levelText(terms.barrier)}`;
    const rebate = terms.rebate > 0 ? `, rebate ${figureText(terms.rebate)}` : '';
    return `${kind} ${terms.optionType} ${levels}, ${monitoringText(terms)}${rebate}`;
  },
  resolve: resolveBarrier,
});

function knocksOut(terms: BarrierTerms): boolean {
  return terms.barrierType.endsWith('out');
}

function resolveBarrier(terms: BarrierTerms, life: Life): ProductResolution {
  const { optionType, rebate } = terms;
  const { values, isForward } = struck(life, [terms.strike, terms.barrier], terms.startLevel);
  const [strike, level] = values;
  const direction = terms.barrierType.startsWith('up') ? 'up' : 'down';
  const knock = knocksOut(terms) ? 'out' : 'in';
  const days = monitoringDays(life, terms);
  const hit = findHit(life, terms, { level, direction, days });
  if (hit && knock === 'out') return knockedOut(life, terms, hit);
  if (hit) {
    const option = vanilla(life, optionType, strike);
    return option.status === 'live' ? { ...option, knockedIn: true } : option;
  }
  const monitoring = maturesToday(life) ? null : monitoringToCome(life, terms, days, isForward);
  if (!monitoring || (monitoring.kind === 'times' && monitoring.times.length === 0)) {
    return knock === 'out' ? vanilla(life, optionType, strike) : payoffKnown(life, rebate);
  }
  const rebateTiming = knock === 'out' ? terms.rebateTiming : 'maturity';
  const option = { optionType, strike, barrier: level, direction, knock, monitoring, rebate, rebateTiming } as const;
  return { status: 'live', contract: { kind: 'barrier', ...option, ...termOf(life, isForward) } };
}

function knockedOut(life: Life, { rebate, rebateTiming }: BarrierTerms, hit: Hit): KnownTrade {
  const event = hit.day === null ? 'Knocked out' : `Knocked out on ${dateOfDayNumber(hit.day)}`;
  const leaving = (rest: string, amount: number, payday: number): KnownTrade => ({
    status: 'known',
    state: 'knocked-out',
    message: `${event}: ${rest}.`,
    amount,
    paidInYears: life.yearsTo(payday),
  });
  if (rebate === 0) return leaving('it is worth nothing', 0, life.today);
  if (rebateTiming === 'maturity') return leaving('only the rebate is left, due at maturity', rebate, life.maturity);
  if (hit.day === life.today) return leaving('the rebate is due today', rebate, life.today);
  return leaving('the rebate was paid then, and nothing is left', 0, life.today);
}
