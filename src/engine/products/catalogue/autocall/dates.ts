// The days on which a note is observed, and those on which it pays.
import { formatCount } from '../../../../common/format.ts';
import { dateOfDayNumber, dayNumber } from '../../../market/dates.ts';
import { Unpriceable } from '../../resolution.ts';
import { pastWithoutStart } from '../../seasoning/past.ts';
import { inform, type TradeTimeline } from '../../seasoning/timeline.ts';
import type { NoteTerms } from './terms.ts';

export interface NoteDate {
  day: number;
  payday: number;
}

/** In days. A term sheet's maturity date is often the day of the repayment, this soon after the last observation. */
const LONGEST_SETTLEMENT = 21;

export function noteDatesOf(terms: NoteTerms, timeline: TradeTimeline): NoteDate[] {
  const days = observationDays(terms, timeline);
  const paydays =
    listedPaydays(terms, days, timeline) ?? days.map((day) => later(timeline, day, terms.paymentLag ?? 0));
  const last = days.length - 1;
  if (paydays[last] < timeline.maturity && !terms.paymentDates && terms.paymentLag === null) {
    const [observed, repaid] = [days[last], timeline.maturity].map(dateOfDayNumber);
    inform(timeline, 'assumption', `It is last observed on ${observed}, and repaid at its maturity on ${repaid}.`);
    paydays[last] = timeline.maturity;
  }
  return days.map((day, at) => ({ day, payday: paydays[at] }));
}

/** Until then a note that has matured is still worth its repayment. */
export function lastPaydayOf({ paymentDates, paymentLag }: NoteTerms, timeline: TradeTimeline): number {
  const listed = paymentDates?.at(-1);
  return listed ? timeline.roll(dayNumber(listed)) : later(timeline, timeline.maturity, paymentLag ?? 0);
}

function later(timeline: TradeTimeline, day: number, tradingDays: number): number {
  let reached = day;
  for (let step = 0; step < tradingDays; step++) reached = timeline.roll(reached + 1);
  return reached;
}

function observationDays({ fixings, fixingDates }: NoteTerms, timeline: TradeTimeline): number[] {
  const days = timeline.daysOf(fixings ?? 1, fixingDates);
  if (timeline.trade.startDate === null && days[0] <= timeline.today)
    throw pastWithoutStart('fixing_dates up to today');
  if (fixingDates && typeof fixings === 'number' && fixings !== days.length) {
    throw new Unpriceable('invalid-trade', `fixings is ${fixings}, but fixing_dates lists ${days.length}.`);
  }
  const repeated = days.find((day, at) => day <= (days[at - 1] ?? timeline.start));
  if (repeated !== undefined) {
    const clash =
      repeated === timeline.start ? 'An observation falls on the start' : 'Two observations fall on one day';
    const message = `${clash}, ${dateOfDayNumber(repeated)}. Each must end a period of its own.`;
    throw new Unpriceable('invalid-trade', message);
  }
  const last = days[days.length - 1];
  if (timeline.maturity - last > LONGEST_SETTLEMENT) {
    const message = `fixing_dates ends on ${dateOfDayNumber(last)}, long before maturity_date. List the last observation too.`;
    throw new Unpriceable('invalid-trade', message);
  }
  const isByMonths = !fixingDates && typeof fixings === 'string' && fixings !== 'daily' && fixings !== 'weekly';
  return isByMonths ? withoutStub(days, timeline) : days;
}

/** A last period of a few days would earn a whole coupon that no term sheet pays. */
function withoutStub(days: number[], timeline: TradeTimeline): number[] {
  const before = days.at(-2);
  if (before === undefined || timeline.maturity - before > LONGEST_SETTLEMENT / 2) return days;
  const message = `The observation due on ${dateOfDayNumber(before)} is taken to be the one at maturity, days later.`;
  inform(timeline, 'assumption', message);
  return days.toSpliced(-2, 1);
}

function listedPaydays({ paymentDates }: NoteTerms, days: number[], timeline: TradeTimeline): number[] | null {
  if (!paymentDates) return null;
  if (paymentDates.length !== days.length) {
    const counts = `${formatCount(paymentDates.length, 'date')}, but the note has ${formatCount(days.length, 'observation')}`;
    throw new Unpriceable('invalid-trade', `payment_dates lists ${counts}.`);
  }
  const paydays = paymentDates.map((date) => timeline.roll(dayNumber(date)));
  const early = paydays.findIndex((payday, at) => payday < days[at]);
  if (early < 0) return paydays;
  const message = `payment_dates has ${paymentDates[early]}, before its observation on ${dateOfDayNumber(days[early])}.`;
  throw new Unpriceable('invalid-trade', message);
}
