import { ascensionDay, type Exchange, easterHolidays, whitMonday } from './exchange.ts';

export const zurich: Exchange = {
  id: 'zurich',
  label: 'Zurich',
  holidaysIn: (year) => [
    [`${year}-01-01`, 'New Year’s Day'],
    [`${year}-01-02`, 'Berchtold’s Day'],
    ...easterHolidays(year),
    [`${year}-05-01`, 'Labour Day'],
    ascensionDay(year),
    whitMonday(year),
    [`${year}-08-01`, 'National Day'],
    [`${year}-12-24`, 'Christmas Eve'],
    [`${year}-12-25`, 'Christmas Day'],
    [`${year}-12-26`, 'St Stephen’s Day'],
    [`${year}-12-31`, 'New Year’s Eve'],
  ],
  oneOffs: [],
};
