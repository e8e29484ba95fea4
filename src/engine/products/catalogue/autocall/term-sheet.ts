// A note's terms, spelt out for each observation and checked for slips of unit.
import { formatCount } from '../../../../common/format.ts';
import { figureText, type Level, levelText, percentText, relativeLevel } from '../../level.ts';
import { Unpriceable } from '../../resolution.ts';
import { levelsAgree, pastWithoutStart, struck } from '../../seasoning/past.ts';
import { startsLater, type TradeTimeline, warn } from '../../seasoning/timeline.ts';
import { type NoteDate, noteDatesOf } from './dates.ts';
import type { NoteTerms } from './terms.ts';

/** What one observation decides. Levels are those of the spot, or multiples of it at a start that is still to come. */
export interface Conditions {
  /** Null where it cannot be called. */
  callLevel: number | null;
  coupon: number;
  /** The lowest level that earns the coupon, by a call or by the coupon barrier. Null where none does. */
  couponLevel: number | null;
}

export interface TermSheet {
  startLevel: number;
  isForward: boolean;
  observations: (NoteDate & Conditions)[];
  strike: number;
  barrier: number | null;
}

/** As performances. A level outside these has lost its % sign, or belongs to another underlying. */
const LIKELY_LEVELS = { least: 0.05, most: 10 };
/** Of the notional, a year. */
const YEARLY_COUPON = { doubtful: 0.4, impossible: 1.5 };

export function termSheetOf(terms: NoteTerms, timeline: TradeTimeline): TermSheet {
  const dates = noteDatesOf(terms, timeline);
  const { startLevel, isForward } = startOf(terms, timeline);
  const levelIn = (column: string, level: Level): number => spotLevel(column, level, startLevel, isForward);
  const couponBarriers = terms.couponBarrier?.map((level) =>
    level.value === 0 ? 0 : levelIn('coupon_barrier', level),
  );
  const couponLevels = couponBarriers && forEachObservation('coupon_barrier', couponBarriers, dates.length);
  const stated = terms.autocallLevel?.map((level) => levelIn('autocall_level', level));
  const callLevels = stated && callLevelsOf(terms, stated, startLevel, dates.length);
  const coupons = forEachObservation('coupon', terms.coupon ?? [0], dates.length);
  checkCoupons(terms, coupons, timeline);
  const observations = dates.map((date, at) => {
    const callLevel = callLevels?.[at] ?? null;
    const earning = [callLevel, couponLevels?.[at] ?? null].filter((level) => level !== null);
    return { ...date, callLevel, coupon: coupons[at], couponLevel: earning.length > 0 ? Math.min(...earning) : null };
  });
  const barrier = terms.barrier && levelIn('barrier', terms.barrier);
  if (barrier !== null && barrier >= startLevel && terms.monitoring !== 'at-expiry') {
    warn(timeline, 'doubtful-term', 'The knock-in barrier is not below the start level, so it protects nothing.');
  }
  return { startLevel, isForward, observations, strike: levelIn('strike', terms.strike), barrier };
}

function startOf({ startLevel }: NoteTerms, timeline: TradeTimeline): Pick<TermSheet, 'startLevel' | 'isForward'> {
  if (timeline.trade.startDate === null && startLevel !== null && !levelsAgree(startLevel, timeline.spot)) {
    throw pastWithoutStart('start_level');
  }
  const { values } = struck(timeline, [relativeLevel(1)], startLevel);
  return { startLevel: values[0], isForward: startsLater(timeline) };
}

/** 1.1 x 100 is a hair above 110, and a close of exactly 110 must reach it. */
function rounded(level: number): number {
  return Number(level.toPrecision(12));
}

function spotLevel(column: string, level: Level, startLevel: number, isForward: boolean): number {
  if (isForward && !level.relative) {
    throw new Unpriceable('invalid-trade', `${column} must be a percentage, like 70%, until the note has started.`);
  }
  const performance = level.relative ? level.value : level.value / startLevel;
  if (performance >= LIKELY_LEVELS.least && performance <= LIKELY_LEVELS.most) {
    return level.relative ? rounded(level.value * startLevel) : level.value;
  }
  const reading = level.relative
    ? 'is too far from 100% to be meant.'
    : `was read as a level, with the start level at ${figureText(startLevel)}. A percentage needs its % sign.`;
  throw new Unpriceable('invalid-trade', `${column} ${levelText(level)} ${reading}`);
}

function forEachObservation(column: string, values: number[], count: number): number[] {
  if (values.length === 1) return new Array<number>(count).fill(values[0]);
  if (values.length === count) return values;
  throw wrongLength(column, values.length, formatCount(count, 'observation'));
}

function wrongLength(column: string, length: number, wanted: string): Unpriceable {
  const message = `${column} lists ${length} values, but the note has ${wanted}. Give one value, or one for each.`;
  return new Unpriceable('invalid-trade', message);
}

/** A list may cover every observation, or only those from the first call on. */
function callLevelsOf(terms: NoteTerms, stated: number[], startLevel: number, count: number): (number | null)[] {
  const first = (terms.firstCall ?? 1) - 1;
  if (first >= count) {
    const message = `first_call is ${first + 1}, but the note has only ${formatCount(count, 'observation')}.`;
    throw new Unpriceable('invalid-trade', message);
  }
  if (![1, count, count - first].includes(stated.length)) {
    const callable = first > 0 ? `, ${count - first} of them from first_call on` : '';
    throw wrongLength('autocall_level', stated.length, formatCount(count, 'observation') + callable);
  }
  const step = terms.autocallStep ?? 0;
  const levels = Array.from({ length: count - first }, (_, at) =>
    stated.length === 1 ? rounded(stated[0] - at * step * startLevel) : stated[stated.length - count + first + at],
  );
  const last = levels[levels.length - 1] / startLevel;
  if (last < LIKELY_LEVELS.least || last > LIKELY_LEVELS.most) {
    const message = `autocall_step of ${percentText(step)} takes the last call level to ${percentText(last)}. A percentage needs its % sign.`;
    throw new Unpriceable('invalid-trade', message);
  }
  return [...new Array<null>(first).fill(null), ...levels];
}

function checkCoupons(terms: NoteTerms, coupons: number[], timeline: TradeTimeline): void {
  const period = (timeline.yearsTo(timeline.maturity) - timeline.yearsTo(timeline.start)) / coupons.length;
  // A listed coupon may stand for all the periods up to its own, as an Athena's does.
  const yearly = coupons.map((coupon, at) => coupon / (period * (at + 1)));
  const largest = Math.max(...yearly);
  const reading = `A coupon of ${percentText(coupons[yearly.indexOf(largest)])} comes to ${Math.round(100 * largest)}% a year`;
  const advice = 'coupon is for one period, and a percentage needs its % sign.';
  if (largest > YEARLY_COUPON.impossible) throw new Unpriceable('invalid-trade', `${reading}: ${advice}`);
  if (largest > YEARLY_COUPON.doubtful) warn(timeline, 'doubtful-term', `${reading}: ${advice}`);
  if (
    !terms.couponBarrier &&
    terms.memory === null &&
    terms.coupon?.length === 1 &&
    coupons.length > 1 &&
    largest > 0
  ) {
    const message =
      'A call pays one period’s coupon only. Set memory to yes if the coupons add up, or to no to confirm it.';
    warn(timeline, 'doubtful-term', message);
  }
}
