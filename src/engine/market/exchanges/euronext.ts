import { type Exchange, easterHolidays, onlyIf, whitMonday } from './exchange.ts';

/** Its markets have shared one calendar since 2002. The years before are those of Paris. */
export const euronext: Exchange = {
  id: 'euronext',
  label: 'Euronext',
  holidaysIn: (year) => [
    [`${year}-01-01`, 'New Year’s Day'],
    ...easterHolidays(year),
    [`${year}-05-01`, 'Labour Day'],
    ...onlyIf(year <= 2001, whitMonday(year), [`${year}-12-31`, 'New Year’s Eve']),
    ...onlyIf(year <= 2000, [`${year}-07-14`, 'Bastille Day']),
    [`${year}-12-25`, 'Christmas Day'],
    [`${year}-12-26`, 'Boxing Day'],
  ],
  oneOffs: [],
};
