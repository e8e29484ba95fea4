import { looksLikeNumber } from '../../table/numbers.ts';
import { hasAny, mostly, sampleOf } from '../table.ts';
import { datedTable } from './dated-table.ts';
import type { Layout } from './layout.ts';

export const holidayList: Layout = {
  id: 'holiday-list',
  label: 'a list of holidays',
  kind: 'holidays',
  isMappable: true,
  recognise: ({ sheet, named, options }) => {
    const table = named && options.columns ? named : datedTable(sheet);
    const dates = table.columns.filter(({ field }) => field === 'date');
    if (dates.length === 0 || hasAny(table, 'strike', 'expiry', 'spot', 'price', 'last', 'rate', 'vol')) return null;
    const hasFigures = sheet.rows[0].some(
      (_, index) => index !== dates[0].index && mostly(sampleOf(table, index), looksLikeNumber),
    );
    const isCalledSo =
      options.kind === 'holidays' || /holiday|feiertag|closed/i.test(`${sheet.file} ${sheet.rows[table.headerRow]}`);
    return hasFigures && !isCalledSo ? null : { ...table, columns: dates };
  },
};
