import { decimalsFor } from '../../../common/format.ts';
import { clamp } from '../../../engine/math/interpolation.ts';
import { type ColumnHeading, isFigureColumn, styled, type TableCell } from '../../../presentation/tables/column.ts';
import { type Block, fullTitleOf, type ReportDocument, rowsOf, type Table } from './blocks.ts';
import { chartTable } from './chart-data.ts';
import { ACCENT, TONE_INKS } from './style.ts';
import { type CellStyle, type Sheet, type SheetCell, xlsxFile } from './xlsx-file.ts';

type Row = SheetCell[];

const FIRST_SHEET = 'Summary';
const LONGEST_SHEET_NAME = 31;
const ROWS_MEASURED = 200;
/** In characters: a heading leaves room for its filter's button. */
const FILTER_BUTTON = 3;

/** The words go on the first sheet, with a list of the others. Every table and chart is a sheet with one heading row. */
export function writeWorkbook(document: ReportDocument): Uint8Array {
  const blocks = document.sections.flatMap((section) => section.blocks.flatMap(flattened));
  const tables = blocks.flatMap(tablesOf);
  const names = sheetNames(tables);
  const summary: Row[] = [
    [text(document.title, { bold: true, size: 15, color: ACCENT })],
    [text(document.subtitle)],
    [text(document.reference)],
    [text(document.labels.join(', '), { bold: true, color: TONE_INKS.warning })],
    ...blocks.flatMap(wordsOf),
    ...titleRows('Sheets'),
    ...tables.map(({ title, note }, at) => pair(names[at], note ? `${title}. ${note}` : title)),
  ];
  const sheets = tables.map((table, at) => tableSheet(table, names[at]));
  return xlsxFile([{ name: FIRST_SHEET, widths: [34, 110], isTable: false, rows: summary }, ...sheets]);
}

function tableSheet(table: Table, name: string): Sheet {
  const { columns } = table;
  const measured = rowsOf(table).take(ROWS_MEASURED).toArray();
  function* rows(): Generator<Row> {
    yield columns.map(headingCell);
    for (const row of rowsOf(table)) yield columns.map((column, at) => bodyCell(row[at], column));
  }
  return { name, widths: columns.map((column, at) => widthOf(column, measured, at)), isTable: true, rows: rows() };
}

function flattened(block: Block): Block[] {
  return block.kind === 'side-by-side' ? block.blocks.flatMap(flattened) : [block];
}

function tablesOf(block: Block): Table[] {
  if (block.kind === 'table') return block.onSummary ? [] : [block];
  return 'series' in block || 'names' in block ? [chartTable(block)] : [];
}

function wordsOf(block: Block): Row[] {
  switch (block.kind) {
    case 'heading':
      return titleRows(block.text);
    case 'paragraph':
    case 'notice':
      return [pair('', block.text)];
    case 'figures':
      return block.figures.map(({ label, text, detail }) => pair(label, detail ? `${text} (${detail})` : text));
    case 'facts':
      return [...titleRows(block.title ?? ''), ...block.facts.map(([label, fact]) => pair(label, fact))];
    case 'table':
      return block.onSummary ? block.rows.flatMap((row) => recordRows(row, block.columns)) : [];
    default:
      return [];
  }
}

/** A table's row down the page, under its first cell: a line for each figure that it has. */
function recordRows([title, ...cells]: readonly TableCell[], [, ...columns]: readonly ColumnHeading[]): Row[] {
  const lines = columns.flatMap((column, at): Row[] => {
    const cell = bodyCell(cells[at], column);
    return cell
      ? [[text(fullTitleOf(column), { wrap: 'top' }), { ...cell, style: { ...cell.style, align: 'left' } }]]
      : [];
  });
  return [...titleRows(String(styled(title).value ?? '')), ...lines];
}

function titleRows(title: string): Row[] {
  return [[], [text(title, { bold: true, color: ACCENT })]];
}

function pair(label: string, value: string): Row {
  return [label, value].map((part) => text(part, { wrap: 'top' }));
}

/** A string cell is never run, and the text format keeps it so when someone edits it. */
function text(value: string, style?: Omit<CellStyle, 'format'>): SheetCell {
  return value === '' ? null : { value, style: { format: '@', ...style } };
}

function sheetNames(tables: readonly Table[]): string[] {
  // Excel keeps "History" for itself.
  const taken = new Set([FIRST_SHEET.toLowerCase(), 'history', '']);
  return tables.map(({ title }) => {
    const allowed = title.replace(/[\s\p{Cc}\\/?*:[\]']+/gu, ' ').trim();
    const withSuffix = (suffix: string): string =>
      (allowed.slice(0, LONGEST_SHEET_NAME - suffix.length).toWellFormed() + suffix).trim();
    let name = withSuffix('');
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = withSuffix(` (${copy})`);
    taken.add(name.toLowerCase());
    return name;
  });
}

/** At the left, even over figures, since the filter's button covers the right. */
function headingCell(column: ColumnHeading): SheetCell {
  return text(fullTitleOf(column), { color: '#ffffff', background: ACCENT, bold: true, wrap: 'bottom' });
}

function bodyCell(cell: TableCell, column: ColumnHeading): SheetCell {
  const { value, tone, bold, decimals = column.decimals } = styled(cell);
  if (value === null || (typeof value === 'number' && !Number.isFinite(value))) return null;
  const color = tone && TONE_INKS[tone];
  if (typeof value === 'number')
    return { value, style: { format: numberFormat(value, column, decimals), color, bold } };
  const date = column.format === 'date' ? new Date(value) : null;
  if (!date || Number.isNaN(date.getTime())) return text(value, { color, bold });
  const format = value.includes('T') ? 'yyyy-mm-dd hh:mm' : 'yyyy-mm-dd';
  return { value: date, style: { format, align: 'left', color, bold } };
}

/** Only what is shown is rounded: the cell keeps every digit. */
function numberFormat(value: number, { format }: ColumnHeading, decimals: number | undefined): string {
  const places = decimals ?? (format === 'money' ? 0 : format === 'percent' ? 2 : decimalsFor(value));
  return `#,##0${places > 0 ? `.${'0'.repeat(places)}` : ''}${format === 'percent' ? '%' : ''}`;
}

function widthOf(column: ColumnHeading, rows: readonly TableCell[][], at: number): number {
  if (isFigureColumn(column)) return 16;
  const lengths = rows.map((row) => String(styled(row[at] ?? null).value ?? '').length);
  return clamp(Math.max(column.title.length + FILTER_BUTTON, ...lengths) + 2, 10, 70);
}
