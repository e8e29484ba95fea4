import { headerKey } from '../../table/header.ts';
import type { FieldId } from '../columns/roles.ts';
import { columnFor, type DataTable, hasAny, headerOf, sampleOf } from '../table.ts';
import { datedTable, holdsFigures } from './dated-table.ts';
import type { Layout } from './layout.ts';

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
    const index =
      hasAny(table, 'date', 'day') && !isOfOptions
        ? levelColumn(table, options.symbol ?? options.underlying)
        : undefined;
    if (index === undefined) return null;
    return {
      ...table,
      columns: [...table.columns.filter(({ field }) => KEPT.includes(field)), { index, field: 'spot' }],
    };
  },
};

/** The one called a close or named after the underlying; else the only column of figures. */
function levelColumn(table: DataTable, underlying?: string): number | undefined {
  const named = columnFor(table, 'spot') ?? columnFor(table, 'last') ?? columnFor(table, 'price');
  if (named) return named.index;
  const isFree = (index: number): boolean => table.columns.every((column) => column.index !== index);
  // A calendar's open-or-closed flag is no level.
  const isLevel = (index: number): boolean =>
    holdsFigures(table, index) && sampleOf(table, index).some((cell) => !/^[01]$/.test(String(cell)));
  const figures = table.sheet.rows[0].flatMap((_, index) => (isFree(index) && isLevel(index) ? index : []));
  const keyOf = (index: number): string => headerKey(headerOf(table, { index }));
  const name = headerKey(underlying ?? null);
  const own = figures.find((index) => name !== '' && [name, `${name}index`].includes(keyOf(index)));
  const closes = figures.filter((index) => /close|last/.test(keyOf(index)));
  const isList = /holiday|feiertag|closed/i.test(`${table.sheet.file} ${table.sheet.rows[table.headerRow]}`);
  return own ?? (closes.length === 1 ? closes[0] : figures.length === 1 && !isList ? figures[0] : undefined);
}
