import { headerKey } from '../../table/header.ts';
import { textOf } from '../../table/sheet.ts';
import type { FieldId } from '../columns/roles.ts';
import type { MarketOptions } from '../options.ts';
import { columnFor, type DataColumn, type DataTable, hasAny, headerOf, sampleOf } from '../table.ts';
import { findTicker } from '../underlyings/tickers.ts';
import { datedTable, holdsFigures } from './dated-table.ts';
import type { Layout } from './layout.ts';
import { namesCloses } from './other-series.ts';

const OF_OPTIONS: FieldId[] = [
  'strike',
  'moneyness',
  'symbol',
  'option-type',
  'expiry',
  'days',
  'months',
  'years',
  'vol',
];
const KEPT: FieldId[] = ['date', 'day', 'month', 'year', 'underlying'];

export const levelHistory: Layout = {
  id: 'level-history',
  label: 'closing levels, a row a day',
  kind: 'levels',
  isMappable: true,
  recognise: ({ sheet, named, options }) => {
    const table = named && (options.columns || hasAny(named, 'date', 'day')) ? named : datedTable(sheet);
    // In a price history "Vol." is the volume and "Time" the time of day.
    const isOfOptions = table.columns.some(
      ({ field, index }) => OF_OPTIONS.includes(field) && !/^(?:vol|time)$/.test(headerKey(headerOf(table, { index }))),
    );
    const levels = hasAny(table, 'date', 'day') && !isOfOptions ? levelColumns(table, options) : [];
    if (levels.length === 0) return null;
    return { ...table, columns: [...table.columns.filter(({ field }) => KEPT.includes(field)), ...levels] };
  },
};

/**
 * The one called a close or named after the underlying; else the only column of figures; else, where no underlying is
 * given, a column an underlying. Whether they are closes at all is judged when they are read.
 */
function levelColumns(table: DataTable, { symbol, underlying, kind }: MarketOptions): DataColumn[] {
  const only = (index: number): DataColumn[] => [{ index, field: 'spot' }];
  const named = columnFor(table, 'spot') ?? columnFor(table, 'last') ?? columnFor(table, 'price');
  if (named) return only(named.index);
  const nameOf = (index: number): string => textOf(headerOf(table, { index }));
  const isFree = (index: number): boolean =>
    table.columns.every((column) => column.index !== index || (kind !== undefined && !KEPT.includes(column.field)));
  // A calendar's open-or-closed flag is no level.
  const isLevel = (index: number): boolean =>
    holdsFigures(table, index) && sampleOf(table, index).some((cell) => !/^[01]$/.test(String(cell)));
  const figures = table.sheet.rows[0].flatMap((_, index) => (isFree(index) && isLevel(index) ? index : []));
  const tickerOf = (index: number): string =>
    nameOf(index).replace(/[ ._]+(?:close|last|px_last|price)$|^close[ ._]+/i, '');
  const wanted = symbol ?? underlying;
  const own = findTicker(figures.map(tickerOf), wanted ?? null);
  if (own !== undefined) return only(figures[figures.map(tickerOf).indexOf(own)]);
  const closes = figures.filter((index) => /close|last/i.test(nameOf(index)) && namesCloses(nameOf(index)));
  if (closes.length === 1) return only(closes[0]);
  if (/holiday|feiertag|closed/i.test(`${table.sheet.file} ${table.sheet.rows[table.headerRow]}`)) return [];
  if (figures.length === 1) return only(figures[0]);
  return wanted || table.headerRow < 0
    ? []
    : figures.map((index) => ({ index, field: 'spot', underlyingLabel: tickerOf(index) }));
}
