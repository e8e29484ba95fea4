import type { IsoDate } from '../../../engine/market/dates.ts';
import type { Note } from '../../../engine/market/quotes/quoted-day.ts';
import type { QuoteSide } from '../../../engine/market/quotes/raw-quote.ts';
import type { OptionType } from '../../../engine/market/surface.ts';
import type { CellReader, CellReaders } from '../table/columns.ts';
import { type DataRow, headerWords } from '../table/header.ts';
import { CellError, columnLetter, isBlank, type Sheet, type SheetCell, textOf } from '../table/sheet.ts';
import type { ColumnRole, FieldId } from './columns/roles.ts';
import type { MarketOptions } from './options.ts';

export interface DataColumn extends ColumnRole {
  index: number;
  /** In a matrix or a row a day, the header gives the strike or the expiry of all that is below it. */
  strikeLabel?: SheetCell;
  expiryLabel?: SheetCell;
  /** In curves with a column a day. */
  dateLabel?: SheetCell;
  /** In closes with a column an underlying. */
  underlyingLabel?: string;
}

/** What a line above a run of rows says of them all. */
export interface Heading {
  expiry?: IsoDate;
  days?: number;
  rate?: number;
  forward?: number;
  optionType?: OptionType;
}

/** A sheet with a meaning for its columns. Those with none are not listed. */
export interface DataTable {
  sheet: Sheet;
  /** -1 where there is no header. */
  headerRow: number;
  rows: DataRow[];
  columns: DataColumn[];
  /** Which side holds the calls was taken from the columns' order, so the prices may overrule it. */
  sidesByPosition?: boolean;
  /** Nothing says that the figures under the labels are vols. */
  figuresUnnamed?: boolean;
  /** Where strikes are given both as levels and as percentages. */
  spot?: number;
  /** In a matrix with a column an expiry: rows of forwards, rates and the like. */
  expiryRows?: { field: FieldId; cells: SheetCell[] }[];
  /** By the index of each row that stands under one. The headings' own lines are not among the rows. */
  headings?: Map<number, Heading>;
  /** The strike labels, or the column of strikes, are deltas. */
  isByDelta?: boolean;
  /** Of a table that holds only the bids, the mids or the asks. */
  quoteSide?: QuoteSide;
}

export interface RejectedRow {
  file: string;
  row: number;
  reason: string;
  /** Which of the row's options, where it has several. */
  optionType?: OptionType;
  strike?: number;
}

/** What reading one table needs. */
export interface TableReading {
  table: DataTable;
  readers: CellReaders;
  options: MarketOptions;
  note: Note;
}

export function columnFor({ columns }: DataTable, field: FieldId): DataColumn | undefined {
  return columns.find((column) => column.field === field && column.expiryLabel === undefined);
}

export function isLabelled({ strikeLabel, expiryLabel }: DataColumn): boolean {
  return strikeLabel !== undefined || expiryLabel !== undefined;
}

export function hasAny(table: DataTable, ...fields: FieldId[]): boolean {
  return table.columns.some((column) => fields.includes(column.field));
}

export function strikeColumnOf(table: DataTable): DataColumn | undefined {
  return columnFor(table, 'strike') ?? columnFor(table, 'moneyness') ?? columnFor(table, 'delta');
}

/** The indices of the columns that have no meaning yet. */
export function freeColumns({ sheet, columns }: DataTable): number[] {
  return sheet.rows[0].flatMap((_, index) => (columns.some((column) => column.index === index) ? [] : index));
}

/** Something other than the figures tells calls from puts. */
export function isTyped(table: DataTable): boolean {
  const [heading] = table.headings?.values() ?? [];
  return hasAny(table, 'option-type', 'symbol') || heading?.optionType !== undefined;
}

export function cellsOf({ rows }: DataTable, { index }: Pick<DataColumn, 'index'>): SheetCell[] {
  return rows.map((row) => row.cells[index]);
}

const SAMPLE_SIZE = 200;

/** Filled cells from all down a column: enough to tell what it holds. */
export function sampleOf({ rows }: Pick<DataTable, 'rows'>, index: number): SheetCell[] {
  // An odd stride sees both of calls and puts where they alternate.
  const stride = 2 * Math.floor(rows.length / SAMPLE_SIZE / 2) + 1;
  const sample: SheetCell[] = [];
  for (let at = 0; at < rows.length; at += stride)
    if (!isBlank(rows[at].cells[index])) sample.push(rows[at].cells[index]);
  return sample;
}

/** Most, not all: a stray note or a typing error must not change what a column is. */
export function mostly(cells: readonly SheetCell[], test: (cell: SheetCell) => unknown): boolean {
  let misses = 0;
  const isEnough = (): boolean => cells.length - misses > 0.6 * cells.length;
  for (let at = 0; at < cells.length && isEnough(); at++) if (!test(cells[at])) misses++;
  return isEnough();
}

export function headerOf({ sheet, headerRow }: DataTable, { index }: Pick<DataColumn, 'index'>): SheetCell {
  return sheet.rows[headerRow]?.[index] ?? null;
}

export function nameOf(table: DataTable, column: Pick<DataColumn, 'index'>): string {
  const header = textOf(headerOf(table, column));
  return header === '' ? `column ${columnLetter(column.index)}` : `column "${header.slice(0, 40)}"`;
}

/** The words above the header and in the sheet's name, and with `andFileName` in the file's. */
export function titleWords({ sheet, headerRow }: DataTable, andFileName = false): string {
  const titles = sheet.rows.slice(0, Math.max(headerRow, 0)).flat();
  return [...titles, sheet.name, andFileName ? sheet.file : null].map(headerWords).join(' ');
}

/** The same words by their source, the one nearest the table first. */
export function titlesOf({ sheet, headerRow }: DataTable): { source: string; words: string }[] {
  return [
    { source: 'the title', words: sheet.rows.slice(0, Math.max(headerRow, 0)).flat().map(headerWords).join(' ') },
    { source: "the sheet's name", words: headerWords(sheet.name) },
    { source: "the file's name", words: headerWords(sheet.file) },
  ];
}

/** In a grid, a terminal's #N/A is a gap like any other. */
export function isGap(cell: SheetCell): boolean {
  return isBlank(cell) || (typeof cell === 'string' && cell.startsWith('#N/A'));
}

/** One column's value in a row. Undefined where the cell is blank. */
export type RowReader<Value> = (cells: readonly SheetCell[]) => Value | undefined;

/** Adds the column's name to a cell's error. */
export function rowReader<Value>(
  table: DataTable,
  column: Pick<DataColumn, 'index'>,
  read: CellReader<Value>,
): RowReader<Value> {
  return (cells) => {
    try {
      return read(cells[column.index]) ?? undefined;
    } catch (error) {
      throw error instanceof CellError ? new CellError(`${nameOf(table, column)}: ${error.message}`) : error;
    }
  };
}

/** Undefined for a cell that cannot be read. A question still goes through. */
export function leniently<Input, Value>(read: (input: Input) => Value | null): (input: Input) => Value | undefined {
  return (input) => {
    try {
      return read(input) ?? undefined;
    } catch (error) {
      if (error instanceof CellError) return undefined;
      throw error;
    }
  };
}

export function required<Value>(value: Value | undefined, what: string): Value {
  if (value === undefined) throw new CellError(`${what} is missing`);
  return value;
}
