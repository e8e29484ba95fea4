import { InputError } from '../../../../engine/errors.ts';
import { looksLikeDate } from '../../table/dates.ts';
import { dataRows, HEADER_SEARCH_ROWS, headerKey } from '../../table/header.ts';
import { looksLikeNumber } from '../../table/numbers.ts';
import { columnLetter, placeOf, type Sheet, type SheetCell } from '../../table/sheet.ts';
import type { Conventions } from '../options.ts';
import type { DataColumn, DataTable } from '../table.ts';
import { ROLES, roleName } from './roles.ts';

export interface SavedMapping {
  name: string;
  /** Of the file it was made for. A file with the same header gets the mapping unasked. Null: it had none. */
  header: string | null;
  conventions: Conventions;
}

const IGNORED = ['', '-', 'ignore'];

/** With no names to go by: the row of text above the first full row of figures, or -1. */
export function likelyHeaderRow({ rows }: Sheet): number {
  const top = rows.slice(0, HEADER_SEARCH_ROWS).map((row) => row.filter((cell) => cell !== null));
  const widest = Math.max(...top.map((row) => row.length));
  const isFigure = (cell: SheetCell): boolean => looksLikeNumber(cell) || looksLikeDate(cell);
  const isFull = (row: SheetCell[]): boolean => row.length > widest / 2;
  const firstData = top.findIndex((row) => isFull(row) && row.filter(isFigure).length >= row.length / 3);
  return firstData < 0 ? top.findIndex(isFull) : top.slice(0, firstData).findLastIndex(isFull);
}

export function headerSignature(sheet: Sheet): string | null {
  return sheet.rows[likelyHeaderRow(sheet)]?.map(headerKey).join(',') ?? null;
}

/** The table that the user's own roles describe. */
export function mappedTable(sheet: Sheet, entries: readonly string[]): DataTable {
  const headerRow = likelyHeaderRow(sheet);
  const width = sheet.rows[0].length;
  const columns = entries.flatMap((entry, position): DataColumn[] => {
    const cut = entry.lastIndexOf('=');
    const name = entry
      .slice(cut + 1)
      .trim()
      .toLowerCase()
      .replace(/_/g, '-');
    if (IGNORED.includes(name)) return [];
    const index = cut < 0 ? position : indexOfColumn(sheet, headerRow, entry.slice(0, cut).trim());
    if (index >= width) throw new InputError(`${placeOf(sheet)} has ${width} columns, fewer than the mapping names.`);
    const known = ROLES.find(({ role }) => roleName(role) === name);
    if (known) return [{ ...known.role, index }];
    throw new InputError(
      `Unknown column role "${name}". Choose from: ${ROLES.map(({ role }) => roleName(role)).join(', ')}.`,
    );
  });
  const names = columns.map(roleName);
  const repeated = names.find((name, at) => names.indexOf(name) !== at);
  if (repeated) throw new InputError(`The mapping gives the role "${repeated}" to more than one column.`);
  return { sheet, headerRow, rows: dataRows(sheet, headerRow), columns };
}

function indexOfColumn(sheet: Sheet, headerRow: number, name: string): number {
  const header = sheet.rows[headerRow] ?? [];
  const named = header.flatMap((cell, index) => (cell !== null && headerKey(cell) === headerKey(name) ? index : []));
  if (named.length === 1) return named[0];
  const lettered = sheet.rows[0].findIndex((_, index) => name === columnLetter(index) || name === `${index + 1}`);
  if (lettered >= 0 && named.length === 0) return lettered;
  const problem = named.length > 1 ? 'several columns' : 'no column';
  throw new InputError(`${placeOf(sheet)} has ${problem} "${name}". Give a column's name, letter or number.`);
}

/** Entries that `mappedTable` reads back as this table's columns. Names outlast a change in the columns' order. */
export function entriesOf({ sheet, headerRow, columns }: DataTable): string[] {
  const keys = (sheet.rows[headerRow] ?? []).map(headerKey);
  return columns.map((column) => {
    const key = keys[column.index];
    const isUnique = key && keys.indexOf(key) === keys.lastIndexOf(key);
    return `${isUnique ? sheet.rows[headerRow][column.index] : column.index + 1}=${roleName(column)}`;
  });
}
