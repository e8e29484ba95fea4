import { looksLikeDate } from '../../table/dates.ts';
import { dataRows, HEADER_SEARCH_ROWS } from '../../table/header.ts';
import type { Sheet } from '../../table/sheet.ts';
import { nameColumns } from '../named-columns.ts';
import { hasAny, mostly, sampleOf, type Table } from '../table.ts';
import { roleNamed } from '../vocabulary.ts';

/** Where no column is called a date, the first unnamed one that holds dates is it. */
export function withDateColumn(table: Table): Table {
  if (hasAny(table, 'date', 'day')) return table;
  const isFree = (index: number): boolean => table.columns.every((column) => column.index !== index);
  const index = table.sheet.rows[0].findIndex((_, at) => isFree(at) && mostly(sampleOf(table, at), looksLikeDate));
  return index < 0 ? table : { ...table, columns: [...table.columns, { index, field: 'date' }] };
}

/** A list by date, whose header may have only one known name, or be missing. */
export function datedTable(sheet: Sheet): Table {
  const top = sheet.rows.slice(0, HEADER_SEARCH_ROWS);
  const isHeader = (row: Sheet['rows'][number]): boolean =>
    row.some((cell) => roleNamed(cell)?.field === 'date') && !row.some(looksLikeDate);
  const named = top.findIndex(isHeader);
  if (named >= 0) return nameColumns(sheet, named);
  const firstDated = top.findIndex((row) => row.some(looksLikeDate));
  const headerRow = top.slice(0, Math.max(firstDated, 0)).findLastIndex((row) => row.some((cell) => cell !== null));
  return withDateColumn(
    headerRow < 0 ? { sheet, headerRow, rows: dataRows(sheet, -1), columns: [] } : nameColumns(sheet, headerRow),
  );
}
