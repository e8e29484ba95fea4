import { addDays, type IsoDate, nthWeekdayOfMonth, weekdayOf } from '../dates.ts';
import {
  type Closure,
  type Exchange,
  fromEaster,
  lastMonday,
  nthMonday,
  onlyIf,
  SATURDAY,
  SUNDAY,
  THURSDAY,
} from './exchange.ts';

function nearestWeekday(date: IsoDate): IsoDate {
  const weekday = weekdayOf(date);
  return addDays(date, weekday === SATURDAY ? -1 : Number(weekday === SUNDAY));
}

export const newYork: Exchange = {
  id: 'new-york',
  label: 'New York',
  holidaysIn: (year) => [
    // The last day of a year stays open, so a Saturday's New Year is lost.
    ...onlyIf(weekdayOf(`${year}-01-01`) !== SATURDAY, [nearestWeekday(`${year}-01-01`), 'New Year’s Day']),
    ...onlyIf(year >= 1998, [nthMonday(year, 1, 3), 'Martin Luther King Day']),
    [nthMonday(year, 2, 3), 'Washington’s Birthday'],
    [fromEaster(year, -2), 'Good Friday'],
    [lastMonday(year, 5), 'Memorial Day'],
    ...onlyIf(year >= 2022, [nearestWeekday(`${year}-06-19`), 'Juneteenth']),
    [nearestWeekday(`${year}-07-04`), 'Independence Day'],
    [nthMonday(year, 9, 1), 'Labor Day'],
    [nthWeekdayOfMonth(year, 11, THURSDAY, 4), 'Thanksgiving'],
    [nearestWeekday(`${year}-12-25`), 'Christmas Day'],
  ],
  oneOffs: [
    ...[11, 12, 13, 14].map((day): Closure => [`2001-09-${day}`, 'September 11 attacks']),
    ['2004-06-11', 'Mourning for President Reagan'],
    ['2007-01-02', 'Mourning for President Ford'],
    ['2012-10-29', 'Hurricane Sandy'],
    ['2012-10-30', 'Hurricane Sandy'],
    ['2018-12-05', 'Mourning for President Bush'],
    ['2025-01-09', 'Mourning for President Carter'],
  ],
};
