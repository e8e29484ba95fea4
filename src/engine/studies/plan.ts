import { InputError } from '../errors.ts';
import type { IsoDate } from '../market/dates.ts';
import type { StudyDefinition } from './definition.ts';
import { daysIn, type SamplingFrequency, samplingText } from './schedule.ts';

export interface PlannedDay {
  date: IsoDate;
  previousDate: IsoDate | null;
  prices: boolean;
  startsTrades: boolean;
  rebalances: boolean;
}

/** `marketDates` are all the underlying's days, rising. */
export function planDays(definition: StudyDefinition, marketDates: readonly IsoDate[]): PlannedDay[] {
  const { from, to, underlying, hedging, products } = definition;
  const period = marketDates.filter((date) => date >= (from ?? date) && date <= (to ?? date));
  if (period.length === 0) {
    const held = `${marketDates[0]} to ${marketDates.at(-1)}`;
    throw new InputError(`${underlying} has no market day in that period. The workspace holds ${held}.`);
  }
  const chosen = daysWithin(definition.days, period, marketDates);
  const starts = hedging ? daysWithin(hedging.starts, period, marketDates) : new Set<IsoDate>();
  if (chosen.size === 0 || (hedging && starts.size === 0)) {
    const frequency = samplingText(hedging && chosen.size > 0 ? hedging.starts : definition.days);
    throw new InputError(
      `The study runs ${frequency}, and ${underlying} has none in that period. Choose weekly or daily.`,
    );
  }
  // A back-test runs to the end of the data, where the trades still open are valued.
  const last = hedging ? period.at(-1) : undefined;
  const dates = period.filter((date) => chosen.has(date) || starts.has(date) || date === last);
  const priced = new Set(products.length > 0 ? daysIn(definition.pricingDays, dates) : []);
  return dates.map((date, index) => ({
    date,
    previousDate: dates[index - 1] ?? null,
    prices: priced.has(date),
    startsTrades: starts.has(date),
    rebalances: chosen.has(date),
  }));
}

/** A week that the period cuts keeps its own Wednesday, in or out, unless that would leave no day at all. */
function daysWithin(frequency: SamplingFrequency, period: IsoDate[], marketDates: readonly IsoDate[]): Set<IsoDate> {
  const usual = new Set(typeof frequency === 'number' ? [] : daysIn(frequency, marketDates));
  const kept = period.filter((date) => usual.has(date));
  return new Set(kept.length > 0 ? kept : daysIn(frequency, period));
}
