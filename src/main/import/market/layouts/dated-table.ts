import { looksLikeDate } from '../../table/dates.ts';
import { dataRows, findHeaderRow, HEADER_SEARCH_ROWS } from '../../table/header.ts';
import { looksLikeNumber } from '../../table/numbers.ts';
import type { Sheet } from '../../table/sheet.ts';
import { nameColumns } from '../columns/named-columns.ts';
import { roleNamed } from '../columns/vocabulary.ts';
import { type DataTable, hasAny, mostly, sampleOf } from '../table.ts';

/** Where no column is called a date, the first unnamed one that holds dates is it. */
export function withDateColumn(table: DataTable): DataTable {
  if (hasAny(table, 'date', 'day')) return table;
  const isFree = (index: number): boolean => table.columns.every((column) => column.index !== index);
  const index = table.sheet.rows[0].findIndex((_, at) => isFree(at) && mostly(sampleOf(table, at), looksLikeDate));
  return index < 0 ? table : { ...table, columns: [...table.columns, { index, field: 'date' }] };
}

/** A list by date, whose header may have only one known name, or be missing. */
export function datedTable(sheet: Sheet): DataTable {
  const top = sheet.rows.slice(0, HEADER_SEARCH_ROWS);
  const isHeader = (row: Sheet['rows'][number]): boolean =>
    row.some((cell) => roleNamed(cell)?.field === 'date') && !row.some(looksLikeDate);
  const named = top.findIndex(isHeader);
  if (named >= 0) return underLoneDate(sheet, named) ?? nameColumns(sheet, named);
  const firstDated = top.findIndex((row) => row.some(looksLikeDate));
  const headerRow = top.slice(0, Math.max(firstDated, 0)).findLastIndex((row) => row.some((cell) => cell !== null));
  return withDateColumn(
    headerRow < 0 ? { sheet, headerRow, rows: dataRows(sheet, -1), columns: [] } : nameColumns(sheet, headerRow),
  );
}

/** pandas writes "Date" on a line of its own, below the other columns' names. */
function underLoneDate(sheet: Sheet, dateRow: number): DataTable | null {
  if (sheet.rows[dateRow].slice(1).some((cell) => cell !== null)) return null;
  const headerRow = findHeaderRow(sheet, (cell) => roleNamed(cell) !== null) ?? dateRow;
  if (headerRow >= dateRow) return null;
  return { ...nameColumns(sheet, headerRow, [{ index: 0, field: 'date' }]), rows: dataRows(sheet, dateRow) };
}

/** Numbers that do more than count the rows. */
export function holdsFigures(table: DataTable, index: number): boolean {
  const counts = table.rows.slice(0, 5).map(({ cells }) => Number(cells[index] ?? Number.NaN));
  const countsRows = counts[0] <= 1 && counts.every((count, at) => count === counts[0] + at);
  return !countsRows && mostly(sampleOf(table, index), looksLikeNumber);
}
