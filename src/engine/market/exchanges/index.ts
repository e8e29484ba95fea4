import { remembered } from '../../../common/remembered.ts';
import { createRegistry } from '../../registry.ts';
import type { IsoDate } from '../dates.ts';
import { euronext } from './euronext.ts';
import { type Closure, type Exchange, isOnWeekend } from './exchange.ts';
import { eurex, xetra } from './frankfurt.ts';
import { hongKong } from './hong-kong.ts';
import { london } from './london.ts';
import { newYork } from './new-york.ts';
import { tokyo } from './tokyo.ts';
import { zurich } from './zurich.ts';

export const exchanges = createRegistry<Exchange>('exchange', [
  newYork,
  eurex,
  xetra,
  euronext,
  london,
  zurich,
  tokyo,
  hongKong,
]);

/** Outside these years a built-in calendar has no holidays. */
export const CALENDAR_YEARS = { first: 1995, last: 2099 };

const closuresByYear = new Map<string, Closure[]>();

/** The weekdays of a year on which the exchange is shut, by rising date. */
export function closuresOf(exchange: Exchange, year: number): Closure[] {
  if (year < CALENDAR_YEARS.first || year > CALENDAR_YEARS.last) return [];
  return remembered(closuresByYear, `${exchange.id} ${year}`, () => listClosures(exchange, year));
}

function listClosures({ holidaysIn, oneOffs }: Exchange, year: number): Closure[] {
  const all = [...holidaysIn(year), ...oneOffs.filter(([date]) => date.startsWith(`${year}`))];
  // Reversed, so that a day with two names keeps the first.
  const names = new Map<IsoDate, string>(all.toReversed());
  return [...names].filter(([date]) => !isOnWeekend(date)).sort(([a], [b]) => (a < b ? -1 : 1));
}
