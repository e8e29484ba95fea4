import { z } from 'zod';
import { dayNumber, type IsoDate, weekdayOf } from '../market/dates.ts';

export const SAMPLING_FREQUENCIES = ['daily', 'wednesdays', 'weekly', 'fortnightly', 'monthly'] as const;

/** Which of a history's days are taken: a name, or every so many of them. */
export const samplingSchema = z.union([z.enum(SAMPLING_FREQUENCIES), z.int().min(1).max(1000)], {
  error: `expected a number of market days, or one of ${SAMPLING_FREQUENCIES.join(', ')}`,
});
export type SamplingFrequency = z.infer<typeof samplingSchema>;

const WEDNESDAY = 3;

/**
 * A named frequency is tied to the calendar, so that a longer period holds the same days. `weekly` takes Wednesday, or the
 * week's nearest day to it.
 */
export function daysIn(frequency: SamplingFrequency, dates: readonly IsoDate[]): IsoDate[] {
  if (typeof frequency === 'number') return dates.filter((_, index) => index % frequency === 0);
  if (frequency === 'daily') return [...dates];
  if (frequency === 'wednesdays') return dates.filter((date) => weekdayOf(date) === WEDNESDAY);
  const weekly = bestOfEach(dates, weekOf, distanceFromWednesday);
  if (frequency === 'weekly') return weekly;
  const periodOf = (date: IsoDate): string | number =>
    frequency === 'monthly' ? date.slice(0, 7) : Math.floor(weekOf(date) / 2);
  return bestOfEach(weekly, periodOf, dayNumber);
}

export function samplingText(frequency: SamplingFrequency): string {
  if (typeof frequency === 'number') return `every ${frequency} market days`;
  if (frequency === 'daily') return 'every market day';
  return frequency === 'wednesdays' ? 'on Wednesdays' : frequency;
}

/** Weeks begin on Monday; day 0 was a Thursday. */
function weekOf(date: IsoDate): number {
  return Math.floor((dayNumber(date) + 3) / 7);
}

/** Thursday comes before Tuesday, since a closed day rolls forward. */
function distanceFromWednesday(date: IsoDate): number {
  return Math.abs((weekdayOf(date) || 7) - WEDNESDAY - 0.1);
}

function bestOfEach(
  dates: readonly IsoDate[],
  periodOf: (date: IsoDate) => string | number,
  cost: (date: IsoDate) => number,
): IsoDate[] {
  return [...Map.groupBy(dates, periodOf).values()].map((period) =>
    period.reduce((best, date) => (cost(date) < cost(best) ? date : best)),
  );
}
