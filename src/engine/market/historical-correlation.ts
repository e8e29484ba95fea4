import { dot, mean } from '../math/statistics.ts';
import { addDays, daysBetween, type IsoDate } from './dates.ts';
import type { LevelHistory } from './surface.ts';

/** Closes taken at different hours understate the correlation of daily returns, so each return spans several days. */
export const HISTORY_RULE = { windowDays: 730, returnDays: 5, leastReturns: 60, oldestCloseDays: 31 };

/** A return across a longer gap in a history would outweigh the others. */
const LONGEST_RETURN_DAYS = 21;

export interface HistoricalCorrelation {
  correlation: number;
  returns: number;
  /** The first and the last close used. */
  from: IsoDate;
  to: IsoDate;
}

/**
 * Of overlapping log returns between the days on which both have a close, up to and including `date`. Null where
 * there are too few, where they end long before that day, or where a level never moves.
 */
export function historicalCorrelation(
  one: LevelHistory,
  other: LevelHistory,
  date: IsoDate,
): HistoricalCorrelation | null {
  const { windowDays, returnDays, leastReturns, oldestCloseDays } = HISTORY_RULE;
  const first = addDays(date, -windowDays);
  const others = new Map(other.map((close) => [close.date, close.level]));
  const days = one.flatMap(({ date: day, level }) => {
    const otherLevel = others.get(day);
    return day >= first && day <= date && otherLevel ? { day, logs: [Math.log(level), Math.log(otherLevel)] } : [];
  });
  const spans = days
    .slice(returnDays)
    .map((end, at) => ({ start: days[at], end }))
    .filter(({ start, end }) => daysBetween(start.day, end.day) <= LONGEST_RETURN_DAYS);
  if (spans.length < leastReturns) return null;
  const [from, to] = [spans[0].start.day, spans[spans.length - 1].end.day];
  if (daysBetween(to, date) > oldestCloseDays) return null;
  const [x, y] = [0, 1].map((side) => centred(spans.map(({ start, end }) => end.logs[side] - start.logs[side])));
  const correlation = dot(x, y) / Math.sqrt(dot(x, x) * dot(y, y));
  if (!Number.isFinite(correlation)) return null;
  // Rounded, so that what a report prints is what was priced.
  return { correlation: Number(correlation.toFixed(4)), returns: spans.length, from, to };
}

function centred(values: readonly number[]): number[] {
  const centre = mean(values);
  return values.map((value) => value - centre);
}
