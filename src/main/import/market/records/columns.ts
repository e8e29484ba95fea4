import { pairNamed } from '../../../../engine/market/currencies.ts';
import type { IsoDate } from '../../../../engine/market/dates.ts';
import { dataRows, HEADER_SEARCH_ROWS, headerKey } from '../../table/header.ts';
import { type Sheet, type SheetCell, textOf } from '../../table/sheet.ts';
import type { FieldId } from '../columns/roles.ts';
import { roleNamed } from '../columns/vocabulary.ts';
import { dateColumnReader, findQuoteDate } from '../dates/quote-dates.ts';
import { type DataColumn, type DataTable, required, type TableReading } from '../table.ts';

/** For each field, patterns of its column's name as `headerKey` gives it, with "pct" for %. The earlier pattern wins. */
export type ColumnNames = Partial<Record<FieldId, RegExp[]>>;

/**
 * The table under the first row whose names are `enough`. Words such as "first" and "low" mean something only in one
 * kind of file, so each kind brings its own; the fields that are `borrowed` go by the general vocabulary.
 */
export function tableWithNames(
  sheet: Sheet,
  names: ColumnNames,
  borrowed: readonly FieldId[],
  enough: (fields: ReadonlySet<FieldId>) => boolean,
): DataTable | null {
  for (const [headerRow, header] of sheet.rows.slice(0, HEADER_SEARCH_ROWS).entries()) {
    const keys = header.map((cell) => (typeof cell === 'string' ? headerKey(cell.replace('%', ' pct')) : ''));
    const columns: DataColumn[] = [];
    const isFree = (index: number): boolean => columns.every((column) => column.index !== index);
    for (const [field, patterns] of Object.entries(names) as [FieldId, RegExp[]][]) {
      const places = patterns.map((pattern) => keys.findIndex((key, at) => pattern.test(key) && isFree(at)));
      const index = places.find((place) => place >= 0);
      if (index !== undefined) columns.push({ field, index });
    }
    for (const field of borrowed) {
      const index = header.findIndex((cell, at) => isFree(at) && /\p{L}/u.test(keys[at]) && isNamed(cell, field));
      if (index >= 0 && columns.every((column) => column.field !== field)) columns.push({ field, index });
    }
    if (enough(new Set(columns.map(({ field }) => field))))
      return { sheet, headerRow, rows: dataRows(sheet, headerRow), columns };
  }
  return null;
}

function isNamed(cell: SheetCell, field: FieldId): boolean {
  return roleNamed(cell)?.field === field;
}

/** A row's own date; else the one that the user gave, or that a title or the file's name gives; else null. */
export function recordDateReader(reading: TableReading): (cells: readonly SheetCell[]) => IsoDate | null {
  const read = dateColumnReader(reading);
  if (read) return (cells) => required(read(cells), 'the date');
  const date = reading.options.date ?? findQuoteDate(reading)?.date ?? null;
  return () => date;
}

/** An underlying as the file spells it, or a currency pair in its one spelling. */
export function nameIn(cell: SheetCell): string {
  const text = textOf(cell)
    .replace(/^[\^.$]/, '')
    .replace(/\p{Cc}+/gu, ' ')
    .trim()
    .slice(0, 100);
  return pairNamed(text) ?? text;
}
