import { looksLikeDate } from '../../table/dates.ts';
import { HEADER_SEARCH_ROWS } from '../../table/header.ts';
import { type Sheet, type SheetCell, textOf } from '../../table/sheet.ts';
import { type DataColumn, hasAny } from '../table.ts';
import { datedTable, holdsFigures } from './dated-table.ts';
import type { Layout } from './layout.ts';

export const holidayList: Layout = {
  id: 'holiday-list',
  label: 'a list of holidays',
  kind: 'holidays',
  isMappable: true,
  recognise: ({ sheet, named, options }) => {
    const table = named && options.columns ? named : datedTable(withYearsWritten(sheet));
    const dates = table.columns.filter(({ field }) => field === 'date');
    if (dates.length === 0 || hasAny(table, 'strike', 'expiry', 'spot', 'price', 'last', 'rate', 'vol')) return null;
    const ofDate = table.columns.filter(({ field }) => ['date', 'day', 'month', 'year'].includes(field));
    const hasFigures = sheet.rows[0].some(
      (_, index) => ofDate.every((column) => column.index !== index) && holdsFigures(table, index),
    );
    const isCalledSo =
      options.kind === 'holidays' || /holiday|feiertag|closed/i.test(`${sheet.file} ${sheet.rows[table.headerRow]}`);
    if (hasFigures && !isCalledSo) return null;
    const years = (sheet.rows[table.headerRow] ?? []).flatMap((header, index): DataColumn[] =>
      index !== dates[0].index && isYear(header) ? [{ index, field: 'date' }] : [],
    );
    return { ...table, columns: [...dates, ...years, ...table.columns.filter(({ field }) => field === 'underlying')] };
  },
};

function isYear(cell: SheetCell): boolean {
  return /^(?:19|20)\d\d$/.test(textOf(cell));
}

/** Under a column headed by its year, exchanges write "Friday, July 3 (observed)". */
function withYearsWritten(sheet: Sheet): Sheet {
  const top = sheet.rows.slice(0, HEADER_SEARCH_ROWS);
  const header = top.find((row) => /holiday|feiertag/i.test(textOf(row[0])) && row.some(isYear));
  if (!header) return sheet;
  const written = (cell: SheetCell, index: number): SheetCell => {
    const day = textOf(cell)
      .slice(0, 100)
      .replace(/[(*].*/, '')
      .trim();
    const isShort = isYear(header[index]) && /\p{L}/u.test(day) && !/\d{4}/.test(day);
    return isShort && looksLikeDate(`${day} ${header[index]}`) ? `${day} ${header[index]}` : cell;
  };
  return { ...sheet, rows: sheet.rows.map((row) => row.map(written)) };
}
