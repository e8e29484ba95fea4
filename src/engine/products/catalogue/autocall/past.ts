// What has become of a note's observations so far.
import { formatCount } from '../../../../common/format.ts';
import { dateOfDayNumber } from '../../../market/dates.ts';
import { sum } from '../../../math/statistics.ts';
import { type ObservationOutcome, Unpriceable } from '../../resolution.ts';
import { missingPast, pastWithoutStart } from '../../seasoning/past.ts';
import { inform, type TradeTimeline, warn } from '../../seasoning/timeline.ts';
import type { TermSheet } from './term-sheet.ts';
import type { NoteTerms } from './terms.ts';

type Observation = TermSheet['observations'][number];

export interface PastObservation extends Observation {
  close: number | null;
  outcome: ObservationOutcome;
  /** The coupon, with those in memory. Null where nothing says how much it was. */
  earned: number | null;
}

export interface NotePast {
  /** Up to today, or to the call. */
  observations: PastObservation[];
  /** The coupons in memory, as a fraction of the notional. */
  owed: number;
}

export function pastOf(terms: NoteTerms, sheet: TermSheet, timeline: TradeTimeline): NotePast {
  const reached = sheet.observations.filter(({ day }) => day <= timeline.today).map((each) => seen(each, timeline));
  const call = reached.findIndex(({ outcome }) => outcome === 'called');
  const observations = call < 0 ? reached : reached.slice(0, call + 1);
  const isSettled = call >= 0 && observations[call].payday < timeline.today;
  // The book's count means little once the note has been called, unless it was called today.
  if (call < 0 || observations[call].day === timeline.today) applyBook(terms, observations, timeline);
  else if (!isSettled) applyBookToCall(terms, observations);
  const owed = settleCoupons(terms, observations);
  if (isSettled) return { observations, owed: 0 };
  const gaps = observations.filter(({ close }) => close === null);
  const gapDays = gaps.map(({ day }) => day);
  const isOver = call >= 0 || observations.length === sheet.observations.length;
  if (owed === null && !isOver)
    throw missingPast(timeline, 'The coupons in memory are not known', 'missed_coupons', gapDays);
  for (const each of observations) if (each.payday >= timeline.today) settleUnpaid(each, gapDays, timeline);
  const callable = gaps.filter(({ callLevel }) => callLevel !== null).length;
  if (callable > 0) {
    const unseen = `The spot history has no close for ${formatCount(callable, 'past observation')}`;
    inform(timeline, 'assumption', `${unseen}. The note is in the book, so it is taken not to have been called then.`);
  }
  return { observations, owed: owed ?? 0 };
}

/** An observation with no close did not call the note, and that alone may settle its coupon. */
function seen(observation: Observation, timeline: TradeTimeline): PastObservation {
  const { day, callLevel, couponLevel } = observation;
  const close = timeline.closeOn(day) ?? null;
  const outcomeOf = (): ObservationOutcome => {
    if (close !== null && callLevel !== null && close >= callLevel) return 'called';
    if (couponLevel === null || couponLevel === callLevel) return 'missed';
    if (close === null) return couponLevel === 0 ? 'coupon' : 'unknown';
    return close >= couponLevel ? 'coupon' : 'missed';
  };
  return { ...observation, close, outcome: outcomeOf(), earned: null };
}

/** The numbers of coupons missed in a row that agree with what is known, rising. */
function possibleCounts(observations: readonly PastObservation[]): number[] {
  const counts: number[] = [];
  for (let count = 0; count <= observations.length; count++) {
    const outcome = observations[observations.length - 1 - count]?.outcome ?? 'coupon';
    if (outcome !== 'missed') counts.push(count);
    if (outcome !== 'missed' && outcome !== 'unknown') break;
  }
  return counts;
}

function fillIn(observations: PastObservation[], missed: number): void {
  const lastPaid = observations.length - 1 - missed;
  for (const [at, each] of observations.entries()) {
    if (each.outcome === 'unknown' && at >= lastPaid) each.outcome = at === lastPaid ? 'coupon' : 'missed';
  }
}

/** Settles the latest of the unknown observations by `missed_coupons`. */
function applyBook(
  { missedCoupons, memory }: NoteTerms,
  observations: PastObservation[],
  timeline: TradeTimeline,
): void {
  if (missedCoupons && timeline.trade.startDate === null) throw pastWithoutStart('missed_coupons');
  const earlier = observations.filter(({ day }) => day < timeline.today);
  const counts = possibleCounts(earlier);
  const tell = (source: 'book' | 'history', count: number, words: string): void => {
    if (memory && earlier.length > 0)
      inform(timeline, `past-from-${source}`, `${formatCount(count, 'coupon')} in memory, ${words}.`);
  };
  const isSeen = earlier.slice(-1 - counts[0]).every(({ close }) => close !== null);
  if (counts.length === 1 && isSeen) tell('history', counts[0], 'from the spot history');
  // Without memory, systems export 0 whatever has happened.
  if (missedCoupons === null || (!memory && !counts.includes(missedCoupons))) return;
  if (counts.includes(missedCoupons)) {
    if (counts.length > 1) tell('book', missedCoupons, 'from the book');
    fillIn(earlier, missedCoupons);
    return;
  }
  // A book that was cut after tonight's observation is not wrong.
  if (possibleCounts(observations).includes(missedCoupons)) {
    fillIn(observations, missedCoupons);
    return;
  }
  const source = earlier.some(({ close }) => close !== null) ? 'the spot history gives' : 'its terms allow';
  const truth =
    missedCoupons > observations.length
      ? `the note has had ${formatCount(observations.length, 'observation')}`
      : `${source} ${counts.join(' or ')}`;
  throw new Unpriceable(
    'inconsistent-past',
    `The book’s missed_coupons is ${missedCoupons}, but ${truth}. Correct one of them.`,
  );
}

/** A book that has not caught up with a call still counts the coupons that were missed before it. */
function applyBookToCall({ missedCoupons }: NoteTerms, observations: PastObservation[]): void {
  const earlier = observations.slice(0, -1);
  if (missedCoupons && possibleCounts(earlier).includes(missedCoupons)) fillIn(earlier, missedCoupons);
}

/** Fills in what each observation earned, and returns what is left in memory. Null where that is not known. */
function settleCoupons({ memory }: NoteTerms, observations: PastObservation[]): number | null {
  let missed: number[] | null = [];
  for (const each of observations) {
    if (each.outcome === 'missed') {
      each.earned = 0;
      if (memory) missed?.push(each.coupon);
    } else if (each.outcome === 'unknown') {
      if (memory) missed = null;
    } else {
      each.earned = missed && sum(missed) + each.coupon;
      missed = [];
    }
  }
  return missed && sum(missed);
}

/** A coupon that has yet to be paid is part of the value, so its amount must be found. */
function settleUnpaid(observation: PastObservation, gaps: readonly number[], timeline: TradeTimeline): void {
  if (observation.earned !== null) return;
  const coupon = `coupon of ${dateOfDayNumber(observation.day)}`;
  if (observation.outcome === 'unknown' || observation.day === timeline.today) {
    throw missingPast(timeline, `The ${coupon} has yet to be paid, and is not known`, 'missed_coupons', gaps);
  }
  observation.earned = observation.coupon;
  const message = `The ${coupon} has yet to be paid. It is taken to bring no missed ones with it: import the spot history to confirm it.`;
  warn(timeline, 'assumption', message);
}
