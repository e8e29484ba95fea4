// A table is described once, as a list of columns. The terminal, the screens, the PDF and the workbook each draw it.
import { formatFixed, formatNumber, formatPercent, NO_FIGURE } from '../../common/format.ts';
import type { GlossaryEntry } from '../risk-glossary.ts';

export type Medium = 'terminal' | 'screen' | 'pdf' | 'workbook';
export type Tone = 'neutral' | 'info' | 'good' | 'warning' | 'bad';
export type CellValue = string | number | null;

export interface StyledValue {
  value: CellValue;
  /** In place of the column's. */
  decimals?: number;
  /** Follows the figure, except in a workbook. */
  currency?: string | null;
  /** Follows the figure after ±. The PDF gives it a second line, and a workbook leaves it out. */
  standardError?: number | null;
  tone?: Tone | 'muted';
  bold?: boolean;
  /** A price that counts in part: underlined with dots on screen and in the PDF. */
  isPartial?: boolean;
  /** From -1, the deepest blue, to 1, the deepest amber. */
  shade?: number;
  /** A second, quieter line in the PDF. */
  detail?: string | null;
  /** A tooltip on screen. */
  hint?: string | null;
}

export type TableCell = CellValue | StyledValue | undefined;

export interface ColumnHeading {
  title: string;
  /** A tooltip on screen. */
  hint?: string;
  /** Neighbours with the same group share a heading above their own. */
  group?: string;
  /**
   * By default `text`. On screen `prose` takes the spare width and a `tag` is a badge. A `percent` takes a fraction, a
   * `date` ISO text, `money` prints whole units, `code` never wraps, and a `serial` number has no thousands separator.
   */
  format?: 'text' | 'prose' | 'tag' | 'code' | 'date' | 'number' | 'money' | 'percent' | 'serial';
  /** By default two for a percentage, and five significant digits for a number. */
  decimals?: number;
}

export interface Column<Row> extends ColumnHeading {
  cell: (row: Row) => TableCell;
  /** Where it is drawn. By default everywhere. */
  media?: readonly Medium[];
}

type ColumnMaker = <Row>(heading: string | GlossaryEntry, cell: Column<Row>['cell'], decimals?: number) => Column<Row>;

function makerOf(format: ColumnHeading['format'], usualDecimals?: number): ColumnMaker {
  return (heading, cell, decimals = usualDecimals) => {
    const { label, hint } = typeof heading === 'string' ? { label: heading, hint: undefined } : heading;
    return { title: label, hint, format, decimals, cell };
  };
}

export const textColumn = makerOf('text');
export const proseColumn = makerOf('prose');
export const tagColumn = makerOf('tag');
export const dateColumn = makerOf('date');
export const numberColumn = makerOf('number');
export const countColumn = makerOf('number', 0);
export const serialColumn = makerOf('serial');
export const moneyColumn = makerOf('money', 0);
export const percentColumn = makerOf('percent');

export function onlyIn<Row>(media: Medium | Medium[], columns: Column<Row>[]): Column<Row>[] {
  return columns.map((column) => ({ ...column, media: [media].flat() }));
}

export function grouped<Row>(group: string, columns: Column<Row>[]): Column<Row>[] {
  return columns.map((column) => ({ ...column, group }));
}

export function columnsIn<Row>(medium: Medium, columns: readonly Column<Row>[]): Column<Row>[] {
  return columns.filter(({ media }) => media?.includes(medium) ?? true);
}

export function styled(cell: TableCell): StyledValue {
  return typeof cell === 'object' && cell !== null ? cell : { value: cell ?? null };
}

export function isFigureColumn({ format }: ColumnHeading): boolean {
  return format === 'number' || format === 'money' || format === 'percent' || format === 'serial';
}

/** A cell on one line. A missing figure is a dash, and missing text is blank. */
export function cellText(cell: TableCell, column: ColumnHeading): string {
  const { value, currency, standardError, decimals = column.decimals } = styled(cell);
  if (value === null) return isFigureColumn(column) ? NO_FIGURE : '';
  if (typeof value === 'string' || column.format === 'serial') return String(value);
  const error = standardError ? ` ± ${figureText(standardError, column, decimals)}` : '';
  return `${figureText(value, column, decimals)}${error}${currency ? ` ${currency}` : ''}`;
}

function figureText(value: number, { format }: ColumnHeading, decimals: number | undefined): string {
  if (format === 'percent') return formatPercent(value, decimals);
  return decimals === undefined && format !== 'money' ? formatNumber(value) : formatFixed(value, decimals ?? 0);
}
