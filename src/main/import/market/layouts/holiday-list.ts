import { type Column, hasAny } from '../table.ts';
import { datedTable, holdsFigures } from './dated-table.ts';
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
    const ofDate = table.columns.filter(({ field }) => ['date', 'day', 'month', 'year'].includes(field));
    const hasFigures = sheet.rows[0].some(
      (_, index) => ofDate.every((column) => column.index !== index) && holdsFigures(table, index),
    );
    const isCalledSo =
      options.kind === 'holidays' || /holiday|feiertag|closed/i.test(`${sheet.file} ${sheet.rows[table.headerRow]}`);
    if (hasFigures && !isCalledSo) return null;
    const years = (sheet.rows[table.headerRow] ?? []).flatMap((header, index): Column[] =>
      index !== dates[0].index && /^(?:19|20)\d\d$/.test(String(header)) ? [{ index, field: 'date' }] : [],
    );
    return { ...table, columns: [...dates, ...years, ...table.columns.filter(({ field }) => field === 'underlying')] };
  },
};
