import {
  ascensionDay,
  type Closure,
  type Exchange,
  easterHolidays,
  fromEaster,
  onlyIf,
  whitMonday,
} from './exchange.ts';

const unityDay = (year: number): Closure => [`${year}-10-03`, 'Day of German Unity'];

export const eurex: Exchange = {
  id: 'eurex',
  label: 'Eurex',
  holidaysIn: (year) => [
    [`${year}-01-01`, 'New Year’s Day'],
    ...easterHolidays(year),
    [`${year}-05-01`, 'Labour Day'],
    ...onlyIf(
      year <= 1999,
      ascensionDay(year),
      whitMonday(year),
      [fromEaster(year, 60), 'Corpus Christi'],
      unityDay(year),
    ),
    [`${year}-12-24`, 'Christmas Eve'],
    [`${year}-12-25`, 'Christmas Day'],
    [`${year}-12-26`, 'Boxing Day'],
    [`${year}-12-31`, 'New Year’s Eve'],
  ],
  oneOffs: [],
};

/** The DAX and German shares close here. In some years it shut on days when Eurex traded. */
export const xetra: Exchange = {
  id: 'xetra',
  label: 'Xetra',
  holidaysIn: (year) => [
    ...eurex.holidaysIn(year),
    ...onlyIf(year === 2007 || (year >= 2015 && year <= 2021), whitMonday(year)),
    ...onlyIf(year >= 2014 && year <= 2021, unityDay(year)),
  ],
  oneOffs: [['2017-10-31', '500 years of the Reformation']],
};
