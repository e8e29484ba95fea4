import { DAYS_PER_YEAR, daysBetween, type IsoDate } from '../../../../engine/market/dates.ts';
import type { LevelHistory } from '../../../../engine/market/surface.ts';

/** How a series of levels stands against spots of the same underlying. */
export interface LevelGap {
  spot: LevelHistory[number];
  /** The series' level that is nearest in time. */
  level: LevelHistory[number];
  /** `near` is no evidence either way. */
  verdict: 'same' | 'near' | 'differs' | 'far';
}

/** In logs. Two sources of one day's close, or a close and a spot taken earlier that day, are this close. */
const SAME_DAY = 0.03;
const SAME_WEEK = 0.05;
/** A crash, plus what a vol of 100% does over the time between; but never more than a factor of ten. */
const FAR = { sameDay: Math.log(1.25), vol: 1, most: Math.log(10) };

/** Of the spots nearest in time to the series, the one with the median gap. `slack` is for spots that are only rough. */
export function levelGap(levels: LevelHistory, spots: LevelHistory, slack = 0): LevelGap | undefined {
  if (levels.length === 0 || spots.length === 0) return undefined;
  const pairs = spots.map((spot) => {
    const level = nearestInTime(levels, spot.date);
    return {
      spot,
      level,
      days: Math.abs(daysBetween(level.date, spot.date)),
      gap: Math.abs(Math.log(level.level / spot.level)),
    };
  });
  const fewest = pairs.reduce((least, { days }) => Math.min(least, days), Number.POSITIVE_INFINITY);
  const nearest = pairs.filter(({ days }) => days === fewest).sort((a, b) => a.gap - b.gap);
  const { spot, level, days, gap } = nearest[Math.floor(nearest.length / 2)];
  if (gap - slack > Math.min(FAR.sameDay + FAR.vol * Math.sqrt(days / DAYS_PER_YEAR), FAR.most))
    return { spot, level, verdict: 'far' };
  if (slack > 0 || days > 7) return { spot, level, verdict: 'near' };
  if (days === 0) return { spot, level, verdict: gap <= SAME_DAY ? 'same' : 'differs' };
  return { spot, level, verdict: gap <= SAME_WEEK ? 'same' : 'near' };
}

function nearestInTime(levels: LevelHistory, date: IsoDate): LevelHistory[number] {
  let [low, high] = [0, levels.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (levels[middle].date <= date) low = middle;
    else high = middle;
  }
  return daysBetween(levels[low].date, date) <= daysBetween(date, levels[high].date) ? levels[low] : levels[high];
}

export function describeGap({ spot, level }: LevelGap): string {
  return `${level.level} on ${level.date} against a spot of ${Number(spot.level.toPrecision(6))} on ${spot.date}`;
}
