import { dateOfDayNumber } from '../../market/dates.ts';
import { figureText, type Level } from '../level.ts';
import { Unpriceable } from '../resolution.ts';
import { inform, startsLater, type TradeTimeline, warn } from './timeline.ts';

/** Books round their figures and vendors differ on a close. Beyond this share of the level they disagree. */
export const AGREEMENT_TOLERANCE = 0.001;

/** As a multiple, either way. Beyond it a start level is more often rebased, or out of order in a basket's list. */
const LARGEST_LIKELY_MOVE = 3;

/** A year’s holidays or so. */
const MOST_GAPS_LISTED = 12;

export function levelsAgree(one: number, other: number): boolean {
  return Math.abs(one / other - 1) <= AGREEMENT_TOLERANCE;
}

/** What the spot history and today's spot say of some days. */
export interface Observed {
  /** The days up to today that have a close, and those closes. */
  days: number[];
  closes: number[];
  /** The days up to today that have none. */
  gaps: number[];
}

export function observe(timeline: TradeTimeline, days: readonly number[]): Observed {
  const observed: Observed = { days: [], closes: [], gaps: [] };
  for (const day of days) {
    if (day > timeline.today) break;
    const close = timeline.closeOn(day);
    if (close === undefined) {
      observed.gaps.push(day);
    } else {
      observed.days.push(day);
      observed.closes.push(close);
    }
  }
  return observed;
}

function describeDays(days: readonly number[]): string {
  const dates = days.map(dateOfDayNumber);
  return days.length <= MOST_GAPS_LISTED ? dates.join(', ') : `${days.length} days from ${dates[0]} to ${dates.at(-1)}`;
}

/** Only where the history was used: the book's own figures need no calendar. */
export function warnOfPresumedHolidays(timeline: TradeTimeline): void {
  const { presumedHolidays, notes } = timeline;
  if (presumedHolidays.length === 0 || !notes.some(({ kind }) => kind === 'past-from-history')) return;
  const presumption = `The spot history has no close for ${describeDays(presumedHolidays)}, and the market was taken as shut`;
  warn(
    timeline,
    'assumption',
    `${presumption}: choose its exchange’s calendar or import a holiday list to confirm it, or import the missing closes.`,
  );
}

export function missingPast(
  timeline: TradeTimeline,
  unknown: string,
  columns: string,
  gaps: readonly number[],
): Unpriceable {
  const lacking = timeline.members?.filter(({ closeOn }) => gaps.some((day) => closeOn(day) === undefined)) ?? [
    timeline,
  ];
  const names = lacking.map(({ trade }) => trade.underlying).join(' or ');
  return new Unpriceable(
    'missing-past',
    `${unknown}: the spot history of ${names} has no close for ${describeDays(gaps)}. Give ${columns} in the book, ` +
      'or import the missing closes (or, if the market was shut, put the holidays in its calendar).',
  );
}

/** Without its start, a schedule cannot say how many dates the book's past stands for. */
export function pastWithoutStart(column: string): Unpriceable {
  return new Unpriceable(
    'missing-past',
    `The book gives ${column}, so the trade has started: give its start_date too.`,
  );
}

export function pastBeforeItsTime(column: string, event: string, day: number): Unpriceable {
  const message = `The book gives ${column}, but ${event} is not until ${dateOfDayNumber(day)}. Correct one of them.`;
  return new Unpriceable('inconsistent-past', message);
}

/** The spot that the trade was struck at. The book's comes first: it is a term, and need not be a close. */
export function startLevelOf(timeline: TradeTimeline, inBook: number | null): number {
  if (timeline.members) return 1;
  const close = timeline.closeOn(timeline.start);
  const date = dateOfDayNumber(timeline.start);
  if (inBook === null) {
    if (close === undefined)
      throw missingPast(timeline, 'The spot at the start is not known', 'start_level', [timeline.start]);
    if (timeline.start < timeline.today) {
      inform(timeline, 'past-from-history', `Start level ${figureText(close)}, from the spot history of ${date}.`);
    }
    return close;
  }
  inform(timeline, 'past-from-book', `Start level ${figureText(inBook)}, from the book.`);
  if (close !== undefined && timeline.trade.startDate !== null && !levelsAgree(inBook, close)) {
    const figures = `${figureText(inBook)}, but the close of ${date} is ${figureText(close)}`;
    warn(timeline, 'past-disagrees', `The book’s start_level is ${figures}. The book’s was used.`);
  }
  if (close === undefined) doubtStartLevel(timeline, inBook);
  return inBook;
}

function doubtStartLevel(timeline: TradeTimeline, level: number): void {
  const { spot } = timeline;
  if (Math.max(spot / level, level / spot) <= LARGEST_LIKELY_MOVE) return;
  const message =
    `start_level is ${figureText(level)} and the spot is ${figureText(spot)}. Check that it is this underlying’s ` +
    'own level, in the order of any list, and adjusted for splits.';
  warn(timeline, 'doubtful-term', message);
}

export interface Struck {
  /** Absolute, or multiples of the spot at a start that is still to come. */
  values: number[];
  isForward: boolean;
}

/** A trade's levels as a contract takes them. */
export function struck(timeline: TradeTimeline, levels: readonly Level[], startLevelInBook: number | null): Struck {
  const values = levels.map((level) => level.value);
  if (!levels.some((level) => level.relative)) return { values, isForward: false };
  if (!startsLater(timeline)) {
    const startLevel = startLevelOf(timeline, startLevelInBook);
    // 1.1 x 100 is a hair above 110, and a close of exactly 110 must touch it.
    const scaled = (value: number): number => Number((value * startLevel).toPrecision(14));
    return { values: levels.map(({ value, relative }) => (relative ? scaled(value) : value)), isForward: false };
  }
  if (!levels.every((level) => level.relative)) {
    const message = 'Before its start, a trade’s strike and barrier must both be percentages or both be absolute.';
    throw new Unpriceable('unsupported', message);
  }
  if (startLevelInBook !== null) {
    warn(
      timeline,
      'doubtful-term',
      `start_level was not used: the trade starts on ${dateOfDayNumber(timeline.start)}.`,
    );
  }
  return { values, isForward: true };
}

export interface PastFigure {
  label: string;
  column: string;
  inBook: number | null;
  /** Null unless the history has every close that it takes. */
  inHistory: number | null;
  agree?(inBook: number, inHistory: number): boolean;
  text?(value: number): string;
}

/** A complete history is independent of the desk and comes first; the book stands in for it. Null if both fail. */
export function reconcile(timeline: TradeTimeline, figure: PastFigure): number | null {
  const { label, column, inBook, inHistory, agree = levelsAgree, text = figureText } = figure;
  if (inHistory === null) {
    if (inBook !== null) inform(timeline, 'past-from-book', `${label} ${text(inBook)}, from the book.`);
    return inBook;
  }
  inform(timeline, 'past-from-history', `${label} ${text(inHistory)}, from the spot history.`);
  if (inBook !== null && !agree(inBook, inHistory)) {
    const figures = `${text(inBook)}, but the spot history gives ${text(inHistory)}`;
    warn(timeline, 'past-disagrees', `The book’s ${column} is ${figures}. The history was used.`);
  }
  return inHistory;
}
