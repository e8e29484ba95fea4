// The terms that barrier options and touches share.
import { choiceField, levelField, omittable } from '../../field.ts';
import { levelText } from '../../level.ts';
import type { TermsOf } from '../../product.ts';
import { monitoringText } from '../../seasoning/monitoring.ts';
import * as shared from '../../shared-terms.ts';

export const watchFields = {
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
      { value: 'double-knock-out', label: 'Double knock-out', spellings: ['dko'] },
      { value: 'double-knock-in', label: 'Double knock-in', spellings: ['dki'] },
    ],
  }),
  barrier: levelField({
    column: 'barrier',
    aliases:
      'barrier level, barrier price, barr, knock level, ko level, ki level, trigger level, barriere, ' +
      'ko barrier, ki barrier, lower barrier, low barrier, lower barrier level, barrier low, barrier 1, h, ' +
      'down barrier, lower level',
    label: 'Barrier',
    help: 'A level, or like 120% of the spot on the start date. Of a double barrier, the lower.',
    decisive: true,
  }),
  upperBarrier: omittable(
    levelField({
      column: 'upper_barrier',
      aliases:
        'high barrier, upper barrier level, barrier high, barrier upper, obere barriere, up barrier, upper level',
      label: 'Upper barrier',
      help: 'Only for a double barrier. Touching either barrier is a hit.',
      decisive: true,
    }),
  ),
  monitoring: shared.monitoring,
};

export const rebateTiming = choiceField({
  column: 'rebate_timing',
  aliases: 'rebate paid, rebate payment, rebate at, rebate type, rebate time',
  label: 'Rebate paid',
  help: 'Only a knock-out can pay at the hit.',
  choices: [
    { value: 'maturity', label: 'At maturity', spellings: ['expiry', 'at expiry', 'deferred', 'end'] },
    { value: 'hit', label: 'At the hit', spellings: ['at hit', 'on hit', 'immediate', 'touch', 'at touch'] },
  ],
  usual: 'maturity',
});

export const pastFields = {
  fixingDates: shared.fixingDates,
  startLevel: shared.startLevel,
  barrierHit: shared.barrierHit,
  runningMin: shared.runningMin,
  runningMax: shared.runningMax,
};

export type KnockTerms = TermsOf<typeof watchFields & typeof pastFields>;

export const BARRIERS_CROSSED = 'upper_barrier must be above barrier, which is the lower of the two';

export function barrierTypeOf(direction: string, knock: string): string {
  return direction === 'double' ? `double-knock-${knock}` : `${direction}-and-${knock}`;
}

export function knocksOut({ barrierType }: KnockTerms): boolean {
  return barrierType.endsWith('out');
}

export function problemWithBarriers({ barrierType, barrier, upperBarrier }: KnockTerms): string | null {
  const isDouble = barrierType.startsWith('double');
  if (!upperBarrier)
    return isDouble ? 'upper_barrier is missing: a double barrier has its lower level in barrier' : null;
  if (!isDouble)
    return `upper_barrier is only for a double barrier: clear it, or change barrier_type from ${barrierType}`;
  return barrier.relative === upperBarrier.relative && upperBarrier.value <= barrier.value ? BARRIERS_CROSSED : null;
}

/** Such as "barrier 120%, daily". */
export function watchText(terms: KnockTerms): string {
  const { barrier, upperBarrier } = terms;
  const levels = upperBarrier
    ? `barriers ${levelText(barrier)} and ${levelText(upperBarrier)}`
    : `barrier ${levelText(barrier)}`;
  return `${levels}, ${monitoringText(terms)}`;
}
