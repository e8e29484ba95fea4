import { dateOfDayNumber } from '../../market/dates.ts';
import type { Limit } from '../../payoff/paths.ts';
import { figureText } from '../level.ts';
import { isContinuous, isWatchedEveryDay, type MonitoringTerms } from './monitoring.ts';
import { levelsAgree, missingPast, observe, pastBeforeItsTime, pastWithoutStart } from './past.ts';
import { inform, startsLater, type TradeTimeline, warn } from './timeline.ts';

/** What a trade's terms say of its barrier and of the past. */
interface HitTerms extends MonitoringTerms {
  startLevel: number | null;
  barrierHit: boolean | null;
  runningMin: number | null;
  runningMax: number | null;
}

export interface Hit {
  /** Null where it is known to be before today, but not when. */
  day: number | null;
}

interface WatchedLevels {
  limits: Limit[];
  /** The monitoring days. */
  days: number[];
  /** The name of what is paid at the hit, if anything is. */
  paidAtHit: string | null;
}

/** What the book says, and in which column. */
interface BookClaim {
  hit: boolean;
  column: string;
}

/** What the closes say. */
interface Evidence {
  firstHit: number | null;
  /** Those before today. */
  closes: number[];
  gaps: number[];
}

/** A hit that either the book or a close shows is a hit. No hit takes the book's word, or every close. */
export function findHit(timeline: TradeTimeline, terms: HitTerms, watch: WatchedLevels): Hit | null {
  if (terms.monitoring === 'at-expiry' && terms.fixingDates === null) return hitAtExpiry(timeline, terms, watch);
  if (startsLater(timeline)) {
    if (terms.barrierHit) throw pastBeforeItsTime('barrier_hit', 'its start', timeline.start);
    return null;
  }
  const claim = claimOf(timeline, terms, watch);
  const evidence = evidenceOf(timeline, terms, watch);
  if (evidence.firstHit !== null) return hitInHistory(timeline, watch, claim, evidence, evidence.firstHit);
  if (claim?.hit) return hitInBook(timeline, terms, claim, evidence);
  confirmNoHit(timeline, terms, watch, claim, evidence);
  for (const limit of watch.limits) compareExtremes(timeline, terms, limit, evidence);
  if (touches(watch, timeline.spot)) {
    warn(
      timeline,
      'assumption',
      'The spot is beyond the barrier, but today is not a monitoring day: it is not a hit yet.',
    );
  }
  return null;
}

function reaches({ level, side }: Limit, observed: number): boolean {
  return side === 1 ? observed >= level : observed <= level;
}

function touches({ limits }: WatchedLevels, observed: number): boolean {
  return limits.some((limit) => reaches(limit, observed));
}

function hitAtExpiry(timeline: TradeTimeline, terms: HitTerms, watch: WatchedLevels): Hit | null {
  if (timeline.maturity === timeline.today) return touches(watch, timeline.spot) ? { day: timeline.today } : null;
  if (terms.barrierHit) warn(timeline, 'doubtful-term', 'barrier_hit was not used: the barrier counts only at expiry.');
  return null;
}

/** On the barrier's side. */
function extremeInBook(terms: HitTerms, { side }: Limit): { column: string; extreme: number | null } {
  return side === 1
    ? { column: 'running_max', extreme: terms.runningMax }
    : { column: 'running_min', extreme: terms.runningMin };
}

function extremeColumns(terms: HitTerms, { limits }: WatchedLevels): string {
  return limits.map((limit) => extremeInBook(terms, limit).column).join(' and ');
}

function compareExtremes(timeline: TradeTimeline, terms: HitTerms, limit: Limit, { closes }: Evidence): void {
  const { column, extreme } = extremeInBook(terms, limit);
  if (extreme === null) return;
  const furthest = limit.side === 1 ? Math.max(extreme, ...closes) : Math.min(extreme, ...closes);
  if (levelsAgree(extreme, furthest)) return;
  const figures = `${figureText(extreme)}, but the spot history has a close of ${figureText(furthest)}`;
  warn(timeline, 'past-disagrees', `The book’s ${column} is ${figures}. Neither reaches the barrier.`);
}

function claimOf(timeline: TradeTimeline, terms: HitTerms, watch: WatchedLevels): BookClaim | null {
  const byFlag = terms.barrierHit === null ? null : { hit: terms.barrierHit, column: 'barrier_hit' };
  if (byFlag?.hit) return byFlag;
  const extremes = watch.limits.flatMap((limit) => {
    const { column, extreme } = extremeInBook(terms, limit);
    return extreme === null ? [] : [{ column, extreme, hit: reaches(limit, extreme) }];
  });
  const byExtreme = extremes.find(({ hit }) => hit);
  if (!byExtreme) {
    // One extreme says nothing of a double barrier's other side.
    const isComplete = extremes.length === watch.limits.length;
    return byFlag ?? (isComplete ? { hit: false, column: extremeColumns(terms, watch) } : null);
  }
  if (!byFlag) return byExtreme;
  const { column, extreme } = byExtreme;
  // Between monitoring days the spot may cross the barrier and come back.
  const used = isWatchedEveryDay(terms) ? byExtreme : byFlag;
  const conflict = `The book’s barrier_hit says no, but its ${column} of ${figureText(extreme)} reaches the barrier.`;
  warn(timeline, 'past-disagrees', `${conflict} ${used.column} was used.`);
  return used;
}

function evidenceOf(timeline: TradeTimeline, terms: HitTerms, watch: WatchedLevels): Evidence {
  // The start's own close is not asked for, but it counted on that day and so counts ever after.
  const countsStart = isWatchedEveryDay(terms) && timeline.closeOn(timeline.start) !== undefined;
  const { days, closes, gaps } = observe(timeline, countsStart ? [timeline.start, ...watch.days] : watch.days);
  const first = closes.findIndex((close) => touches(watch, close));
  const earlier = days.at(-1) === timeline.today ? closes.slice(0, -1) : closes;
  return { firstHit: first < 0 ? null : days[first], closes: earlier, gaps };
}

function hitInHistory(
  timeline: TradeTimeline,
  { paidAtHit }: WatchedLevels,
  claim: BookClaim | null,
  evidence: Evidence,
  day: number,
): Hit {
  const isToday = day === timeline.today;
  const source = isToday ? 'today’s spot' : `the close of ${dateOfDayNumber(day)} in the spot history`;
  inform(timeline, 'past-from-history', `The barrier is hit by ${source}.`);
  if (claim?.hit === false) {
    warn(
      timeline,
      'past-disagrees',
      `The book’s ${claim.column} shows no hit, but ${source} is one. The hit was used.`,
    );
  }
  if (!isToday || evidence.gaps.length === 0 || claim?.hit === false) return { day };
  if (claim) return { day: null };
  if (paidAtHit) {
    throw missingPast(
      timeline,
      `Whether the ${paidAtHit} was paid before today is not known`,
      'barrier_hit',
      evidence.gaps,
    );
  }
  return { day: null };
}

function hitInBook(timeline: TradeTimeline, terms: HitTerms, claim: BookClaim, evidence: Evidence): Hit {
  inform(timeline, 'past-from-book', `The barrier has been hit, by the book’s ${claim.column}.`);
  if (evidence.gaps.length === 0 && timeline.trade.startDate !== null) {
    const caveat = isContinuous(terms) ? ' It may have been touched during a day.' : '';
    const conflict = `The book’s ${claim.column} shows a hit, but no close on a monitoring day reaches the barrier.`;
    warn(timeline, 'past-disagrees', `${conflict}${caveat} The book was used.`);
  }
  return { day: null };
}

function confirmNoHit(
  timeline: TradeTimeline,
  terms: HitTerms,
  watch: WatchedLevels,
  claim: BookClaim | null,
  { closes, gaps }: Evidence,
): void {
  if (gaps.length > 0 && !claim) {
    const columns = `barrier_hit or ${extremeColumns(terms, watch)}`;
    throw missingPast(timeline, 'Whether the barrier has been hit is not known', columns, gaps);
  }
  const struckEarlier = terms.startLevel !== null && !levelsAgree(terms.startLevel, timeline.spot);
  if (!claim && timeline.trade.startDate === null && struckEarlier) throw pastWithoutStart('start_level');
  if (claim && (gaps.length > 0 || closes.length === 0 || isContinuous(terms))) {
    inform(timeline, 'past-from-book', `The barrier has not been hit, by the book’s ${claim.column}.`);
  } else if (closes.length > 0) {
    inform(timeline, 'past-from-history', 'The barrier has not been hit, by the spot history of every monitoring day.');
  }
  if (!claim && timeline.start < timeline.today && isContinuous(terms)) {
    warn(timeline, 'assumption', 'Closes cannot show a touch during the day: confirm it with barrier_hit in the book.');
  }
}
