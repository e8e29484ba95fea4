// How finely a cell is stepped. A level is one number, since steps and random numbers are listed by it.

export const DAY = 1 / 365;
/** Over a weekend. One halving splits weekends, and from the second every day is halved, whether a year has 365 or 250. */
const LONGEST_DAY = 3.2 * DAY;
export const MOST_HALVINGS = 5;
/** Each is half of the one before. A week ends on today's weekday, and so nearly always on a trading day. */
export const STRIDES = [7 * DAY, 3.5 * DAY, 1.75 * DAY];
/** Until then every date is a step: a stride must be short beside the time gone. */
export const FIRST_STRIDE_AT = 56 * DAY;

export interface Fineness {
  /** Of the steps from date to date. */
  halvings: number;
  /** The first months are finer still. A local vol is steepest there, since its smile is as narrow as the spot's law. */
  isGraded: boolean;
  /** Among `STRIDES`. Null where every date is a step. */
  stride: number | null;
}

const GRADED = MOST_HALVINGS + 1;
const STRIDING = 2 * GRADED;

export function levelOf({ halvings, isGraded, stride }: Fineness): number {
  return halvings + (isGraded ? GRADED : 0) + (stride === null ? 0 : (1 + stride) * STRIDING);
}

export function finenessOf(level: number): Fineness {
  const stride = level < STRIDING ? null : Math.floor(level / STRIDING) - 1;
  return { halvings: level % GRADED, isGraded: level % STRIDING >= GRADED, stride };
}

/** The level whose steps this one divides, so that the two see one Brownian path. */
export function coarserLevelOf(level: number): number | null {
  const { halvings, isGraded, stride } = finenessOf(level);
  if (isGraded) return level - GRADED;
  if (halvings > 0) return level - 1;
  return stride ? level - STRIDING : null;
}

export function longestDayAfter(halvings: number): number {
  return LONGEST_DAY / 2 ** halvings;
}
