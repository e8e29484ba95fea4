// How finely a cell is stepped. A level is one number, since steps and random numbers are listed by it.

export const DAY = 1 / 365;
/** Over a weekend. One halving splits weekends, and from the second every day is halved, whether a year has 365 or 250. */
const LONGEST_DAY = 3.2 * DAY;
export const MOST_HALVINGS = 5;
/** Each is half of the one before. A week ends on today's weekday, and so nearly always on a trading day. */
export const STRIDES = [7 * DAY, 3.5 * DAY, 1.75 * DAY];
/** Until then every date is a step: a stride must be short beside the time gone. */
export const FIRST_STRIDE_WEEK = 8;
/**
 * A graded step is at most such a share of the time that has passed. A local vol is steepest at first, since its smile is
 * as narrow as the spot's law.
 */
export const GRADINGS = [1 / 48, 1 / 16];

export interface Fineness {
  /** Of the steps from date to date. */
  halvings: number;
  /** Among `GRADINGS`. Null where the first months need no finer steps. */
  grading: number | null;
  /** Among `STRIDES`. Null where every date is a step. */
  stride: number | null;
}

const GRADED = MOST_HALVINGS + 1;
const STRIDING = (1 + GRADINGS.length) * GRADED;

export function levelOf({ halvings, grading, stride }: Fineness): number {
  return halvings + (1 + (grading ?? -1)) * GRADED + (1 + (stride ?? -1)) * STRIDING;
}

export function finenessOf(level: number): Fineness {
  const indexOf = (part: number, unit: number): number | null => (part < unit ? null : Math.floor(part / unit) - 1);
  return { halvings: level % GRADED, grading: indexOf(level % STRIDING, GRADED), stride: indexOf(level, STRIDING) };
}

/** The level whose steps this one divides, so that the two see one Brownian path. */
export function coarserLevelOf(level: number): number | null {
  const fineness = finenessOf(level);
  const { halvings, grading, stride } = fineness;
  if (grading !== null) return levelOf({ ...fineness, grading: null });
  if (halvings > 0) return levelOf({ ...fineness, halvings: halvings - 1 });
  return stride ? levelOf({ ...fineness, stride: stride - 1 }) : null;
}

/** In years, with the very bits of a date that far away: a dividend then falls on the same side of both. */
export function endOfWeek(week: number): number {
  return (7 * week) / 365;
}

export function longestDayAfter(halvings: number): number {
  return LONGEST_DAY / 2 ** halvings;
}
