import { addDays, type IsoDate, weekdayOf } from '../dates.ts';
import { chineseFestivalsOf } from './chinese-festivals.ts';
import {
  type Closure,
  type Exchange,
  easterHolidays,
  firstFreeDay,
  fromEaster,
  lastMonday,
  nthMonday,
  onlyIf,
  SUNDAY,
} from './exchange.ts';

/** Since September 2024 the exchange trades through storms. */
const STORMS = [
  ...['1999-09-16', '2001-07-06', '2001-07-25', '2008-08-06', '2008-08-22', '2011-09-29', '2013-08-14', '2016-08-02'],
  ...['2016-10-21', '2017-08-23', '2020-10-13', '2021-10-13', '2023-07-17', '2023-09-01', '2023-09-08', '2024-09-06'],
];

/** From 1983 to 2011, a day of the Lunar New Year or the day after Mid-Autumn that fell on a Sunday was made up before. */
const LAST_YEAR_MADE_UP_BEFORE = 2011;

function generalHolidays(year: number): Closure[] {
  const { newYear, chingMing, buddha, tuenNg, midAutumn, chungYeung } = chineseFestivalsOf(year);
  const observed = (date: IsoDate, eve: IsoDate): IsoDate =>
    year <= LAST_YEAR_MADE_UP_BEFORE && weekdayOf(date) === SUNDAY ? eve : date;
  const ofNewYear = (days: number): Closure => [
    observed(addDays(newYear, days), addDays(newYear, -1)),
    'Lunar New Year',
  ];
  return [
    [`${year}-01-01`, 'New Year’s Day'],
    ...[0, 1, 2].map(ofNewYear),
    ...easterHolidays(year),
    [fromEaster(year, -1), 'Day after Good Friday'],
    [chingMing, 'Ching Ming'],
    ...onlyIf(year >= 1999, [`${year}-05-01`, 'Labour Day'], [buddha, 'Buddha’s Birthday']),
    [tuenNg, 'Tuen Ng'],
    ...onlyIf(year <= 1996, [nthMonday(year, 6, 3), 'Queen’s Birthday'], [lastMonday(year, 8), 'Liberation Day']),
    ...onlyIf(year >= 1997, [`${year}-07-01`, 'Establishment Day'], [`${year}-10-01`, 'National Day']),
    ...onlyIf(
      year === 1997 || year === 1998,
      [nthMonday(year, 8, 3), 'Victory Day'],
      [`${year}-10-02`, 'Day after National Day'],
    ),
    [observed(addDays(midAutumn, 1), midAutumn), 'Day after Mid-Autumn'],
    [chungYeung, 'Chung Yeung'],
    [`${year}-12-25`, 'Christmas holiday'],
    [`${year}-12-26`, 'Christmas holiday'],
  ];
}

export const hongKong: Exchange = {
  id: 'hong-kong',
  label: 'Hong Kong',
  holidaysIn(year): Closure[] {
    // A holiday on a Sunday or on another holiday moves to the next free day. One on a Saturday stays.
    const names = new Map<IsoDate, string>();
    const isTaken = (date: IsoDate): boolean => weekdayOf(date) === SUNDAY || names.has(date);
    for (const [date, name] of generalHolidays(year)) names.set(firstFreeDay(date, isTaken), name);
    return [...names];
  },
  oneOffs: [
    ['1997-06-30', 'Queen’s Birthday'],
    ['1997-07-02', 'Day after the handover'],
    ['1999-12-31', 'Millennium'],
    ['2015-09-03', '70 years since the end of the war'],
    ...STORMS.map((date): Closure => [date, 'Typhoon or rainstorm']),
  ],
};
