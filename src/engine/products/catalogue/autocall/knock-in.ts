// Whether a note's put has come to life. Unlike a barrier option, a note whose book contradicts the closes is not priced.
import { dateOfDayNumber } from '../../../market/dates.ts';
import { figureText } from '../../level.ts';
import { Unpriceable } from '../../resolution.ts';
import { isContinuous, isWatchedEveryDay, type MonitoringTerms } from '../../seasoning/monitoring.ts';
import { missingPast, observe, pastBeforeItsTime, pastWithoutStart } from '../../seasoning/past.ts';
import { inform, startsLater, type TradeTimeline, warn } from '../../seasoning/timeline.ts';

export interface KnockInWatch extends MonitoringTerms {
  barrier: number;
  barrierHit: boolean | null;
  /** The monitoring days. */
  days: number[];
}

export function isKnockedIn(watch: KnockInWatch, timeline: TradeTimeline): boolean {
  const { barrier, barrierHit } = watch;
  if (barrierHit && startsLater(timeline)) throw pastBeforeItsTime('barrier_hit', 'its start', timeline.start);
  if (barrierHit && timeline.trade.startDate === null) throw pastWithoutStart('barrier_hit');
  const { days, closes, gaps } = observe(timeline, watch.days);
  if (days.length + gaps.length === 0 && !isWatchedEveryDay(watch)) {
    if (barrierHit) warn(timeline, 'doubtful-term', 'barrier_hit was not used: the barrier has not been watched yet.');
    return false;
  }
  const first = closes.findIndex((close) => close <= barrier);
  if (first >= 0) return hitInHistory(watch, days[first], closes[first], timeline);
  if (barrierHit) return hitInBook(watch, gaps, timeline);
  if (gaps.length > 0 && barrierHit === null) {
    throw missingPast(timeline, 'Whether the note has knocked in is not known', 'barrier_hit', gaps);
  }
  if (gaps.length > 0) inform(timeline, 'past-from-book', 'It has not knocked in, by the book’s barrier_hit.');
  else if (days.length > 0) inform(timeline, 'past-from-history', 'It has not knocked in, by the spot history.');
  if (barrierHit === null && timeline.start < timeline.today && isContinuous(watch)) {
    warn(timeline, 'assumption', 'Closes cannot show a touch during the day: confirm it with barrier_hit in the book.');
  }
  return false;
}

function hitInHistory(
  { barrier, barrierHit }: KnockInWatch,
  day: number,
  close: number,
  timeline: TradeTimeline,
): true {
  const source = day === timeline.today ? 'today’s spot' : `the close of ${dateOfDayNumber(day)} in the spot history`;
  if (barrierHit === false) {
    const conflict = `The book’s barrier_hit says no, but ${source} is ${figureText(close)}, with the barrier at ${figureText(barrier)}.`;
    // The book may have been cut before tonight's close.
    if (day < timeline.today) throw new Unpriceable('inconsistent-past', `${conflict} Correct one of them.`);
    warn(timeline, 'past-disagrees', `${conflict} The hit was used.`);
  }
  inform(timeline, 'past-from-history', `It has knocked in, by ${source}.`);
  return true;
}

function hitInBook(watch: KnockInWatch, gaps: readonly number[], timeline: TradeTimeline): true {
  if (gaps.length === 0) {
    const conflict = 'The book’s barrier_hit says yes, but no close on a monitoring day reaches the barrier.';
    if (!isContinuous(watch)) throw new Unpriceable('inconsistent-past', `${conflict} Correct one of them.`);
    warn(timeline, 'past-disagrees', `${conflict} It may have been touched during a day, so the book was used.`);
  }
  inform(timeline, 'past-from-book', 'It has knocked in, by the book’s barrier_hit.');
  return true;
}
