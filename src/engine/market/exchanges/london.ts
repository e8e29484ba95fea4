import { addDays, type IsoDate } from '../dates.ts';
import {
  type Closure,
  type Exchange,
  easterHolidays,
  firstFreeDay,
  isOnWeekend,
  lastMonday,
  nthMonday,
} from './exchange.ts';

/** For anniversaries of VE Day. */
const MOVED_EARLY_MAY: Record<number, IsoDate> = { 1995: '1995-05-08', 2020: '2020-05-08' };
/** For the jubilees. */
const MOVED_SPRING: Record<number, IsoDate> = { 2002: '2002-06-04', 2012: '2012-06-04', 2022: '2022-06-02' };

export const london: Exchange = {
  id: 'london',
  label: 'London',
  holidaysIn(year): Closure[] {
    const christmas = firstFreeDay(`${year}-12-25`, isOnWeekend);
    return [
      [firstFreeDay(`${year}-01-01`, isOnWeekend), 'New Year’s Day'],
      ...easterHolidays(year),
      [MOVED_EARLY_MAY[year] ?? nthMonday(year, 5, 1), 'Early May bank holiday'],
      [MOVED_SPRING[year] ?? lastMonday(year, 5), 'Spring bank holiday'],
      [lastMonday(year, 8), 'Summer bank holiday'],
      [christmas, 'Christmas holiday'],
      [firstFreeDay(addDays(christmas, 1), isOnWeekend), 'Christmas holiday'],
    ];
  },
  oneOffs: [
    ['1999-12-31', 'Millennium'],
    ['2002-06-03', 'Golden Jubilee'],
    ['2011-04-29', 'Royal wedding'],
    ['2012-06-05', 'Diamond Jubilee'],
    ['2022-06-03', 'Platinum Jubilee'],
    ['2022-09-19', 'Funeral of Queen Elizabeth II'],
    ['2023-05-08', 'Coronation of King Charles III'],
  ],
};
