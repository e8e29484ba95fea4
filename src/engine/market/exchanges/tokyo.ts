import { addDays, type IsoDate, weekdayOf } from '../dates.ts';
import { type Closure, type Exchange, firstFreeDay, nthMonday, onlyIf, SUNDAY } from './exchange.ts';

/** The Olympic Games moved three holidays, and moved them again when they were put off by a year. */
const OLYMPIC: Record<number, { marine: IsoDate; sports: IsoDate; mountain: IsoDate }> = {
  2020: { marine: '2020-07-23', sports: '2020-07-24', mountain: '2020-08-10' },
  2021: { marine: '2021-07-22', sports: '2021-07-23', mountain: '2021-08-08' },
};

/** An equinox comes this much of a day later each year, until a leap day takes it back. The rule holds up to 2099. */
const EQUINOX_DRIFT = 0.242194;

function equinox(year: number, month: string, dayIn1980: number): IsoDate {
  return `${year}-${month}-${Math.floor(dayIn1980 + EQUINOX_DRIFT * (year - 1980)) - Math.floor((year - 1980) / 4)}`;
}

function nationalHolidays(year: number): Closure[] {
  const { marine, sports, mountain } = OLYMPIC[year] ?? {
    marine: year >= 2003 ? nthMonday(year, 7, 3) : `${year}-07-20`,
    sports: year >= 2000 ? nthMonday(year, 10, 2) : `${year}-10-10`,
    mountain: `${year}-08-11`,
  };
  return [
    [`${year}-01-01`, 'New Year’s Day'],
    [year >= 2000 ? nthMonday(year, 1, 2) : `${year}-01-15`, 'Coming of Age Day'],
    [`${year}-02-11`, 'National Foundation Day'],
    ...onlyIf(year !== 2019, [year > 2019 ? `${year}-02-23` : `${year}-12-23`, 'Emperor’s Birthday']),
    [equinox(year, '03', 20.8431), 'Vernal Equinox'],
    [`${year}-04-29`, year >= 2007 ? 'Showa Day' : 'Greenery Day'],
    [`${year}-05-03`, 'Constitution Day'],
    ...onlyIf(year >= 2007, [`${year}-05-04`, 'Greenery Day']),
    [`${year}-05-05`, 'Children’s Day'],
    ...onlyIf(year >= 1996, [marine, 'Marine Day']),
    ...onlyIf(year >= 2016, [mountain, 'Mountain Day']),
    [year >= 2003 ? nthMonday(year, 9, 3) : `${year}-09-15`, 'Respect for the Aged Day'],
    [equinox(year, '09', 23.2488), 'Autumnal Equinox'],
    [sports, 'Sports Day'],
    [`${year}-11-03`, 'Culture Day'],
    [`${year}-11-23`, 'Labour Thanksgiving Day'],
    ...onlyIf(year === 2019, ['2019-05-01', 'Accession of the Emperor'], ['2019-10-22', 'Enthronement ceremony']),
  ];
}

export const tokyo: Exchange = {
  id: 'tokyo',
  label: 'Tokyo',
  holidaysIn(year): Closure[] {
    const national = nationalHolidays(year);
    const isNational = (date: IsoDate): boolean => national.some(([other]) => other === date);
    const inLieu = national
      .filter(([date]) => weekdayOf(date) === SUNDAY)
      .map(([date, name]): Closure => [firstFreeDay(date, isNational), `${name}, observed`]);
    const between = national
      .filter(([date]) => isNational(addDays(date, 2)))
      .map(([date]): Closure => [addDays(date, 1), 'Day between two holidays']);
    const yearEnd = ['01-02', '01-03', '12-31'].map((day): Closure => [`${year}-${day}`, 'New Year holiday']);
    return [...national, ...yearEnd, ...inLieu, ...between];
  },
  oneOffs: [['2020-10-01', 'Failure of the trading system']],
};
