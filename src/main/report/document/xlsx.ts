import writeExcelFile, { type Cell, type Row } from 'write-excel-file/universal';
import { decimalsFor } from '../../../common/format.ts';
import { clamp } from '../../../engine/math/interpolation.ts';
import { type ColumnHeading, isFigureColumn, styled, type TableCell } from '../../../presentation/tables/column.ts';
import { type Block, fullTitleOf, type ReportDocument, type Table } from './blocks.ts';
import { chartTable } from './chart-data.ts';
import { ACCENT, TONE_INKS } from './style.ts';

const FIRST_SHEET = 'Summary';
const LONGEST_SHEET_NAME = 31;
const LONGEST_CELL_TEXT = 32_767;
const ROWS_MEASURED = 200;

/** The words go on the first sheet, with a list of the others. Every table and chart is a sheet with one heading row. */
export async function writeWorkbook(document: ReportDocument): Promise<Uint8Array> {
  const blocks = document.sections.flatMap((section) => section.blocks.flatMap(flattened));
  const tables = blocks.flatMap(tablesOf);
  const names = sheetNames(tables);
  const summary: Row[] = [
    [{ ...text(document.title), fontWeight: 'bold', fontSize: 15, textColor: ACCENT }],
    [text(document.subtitle)],
    [text(document.reference)],
    [{ ...text(document.labels.join(', ')), fontWeight: 'bold', textColor: TONE_INKS.warning }],
    ...blocks.flatMap(wordsOf),
    ...titleRows('Sheets'),
    ...tables.map(({ title, note }, at) => pair(names[at], note ? `${title}. ${note}` : title)),
  ];
  const sheets = [
    { sheet: FIRST_SHEET, data: summary, columns: [{ width: 34 }, { width: 110 }], showGridLines: false },
    ...tables.map((table, at) => ({
      sheet: names[at],
      data: [table.columns.map(headingCell), ...table.rows.map((row) => bodyRow(row, table.columns))],
      columns: table.columns.map((column, columnAt) => ({ width: widthOf(column, table, columnAt) })),
      stickyRowsCount: 1,
      stickyColumnsCount: 1,
    })),
  ];
  return new Uint8Array(await (await writeExcelFile(sheets).toBlob()).arrayBuffer());
}

function flattened(block: Block): Block[] {
  return block.kind === 'side-by-side' ? block.blocks.flatMap(flattened) : [block];
}

function tablesOf(block: Block): Table[] {
  if (block.kind === 'table') return [block];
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
    default:
      return [];
  }
}

function titleRows(title: string): Row[] {
  return [[], [{ ...text(title), fontWeight: 'bold', textColor: ACCENT }]];
}

function pair(label: string, value: string): Row {
  return [label, value].map((part) => ({ ...text(part), wrap: true, alignVertical: 'top' }));
}

/** A string cell is never run, and the text format keeps it so when someone edits it. */
function text(value: string): { value: string; type: StringConstructor; format: string } {
  return { value: value.slice(0, LONGEST_CELL_TEXT), type: String, format: '@' };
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

function headingCell(column: ColumnHeading): Cell {
  const align = isFigureColumn(column) ? 'right' : 'left';
  const colors = { textColor: '#ffffff', backgroundColor: ACCENT };
  return { ...text(fullTitleOf(column)), ...colors, fontWeight: 'bold', align, alignVertical: 'bottom', wrap: true };
}

function bodyRow(row: readonly TableCell[], columns: readonly ColumnHeading[]): Row {
  return columns.map((column, at): Cell => {
    const { value, tone, bold, decimals = column.decimals } = styled(row[at] ?? null);
    if (value === null || value === '' || (typeof value === 'number' && !Number.isFinite(value))) return null;
    const style = {
      ...(tone && { textColor: TONE_INKS[tone] }),
      ...(bold && { fontWeight: 'bold' as const }),
    };
    if (typeof value === 'number') return { value, format: numberFormat(value, column, decimals), ...style };
    const date = column.format === 'date' ? new Date(value) : null;
    if (!date || Number.isNaN(date.getTime())) return { ...text(value), ...style };
    return { value: date, format: value.includes('T') ? 'yyyy-mm-dd hh:mm' : 'yyyy-mm-dd', align: 'left', ...style };
  });
}

/** Only what is shown is rounded: the cell keeps every digit. */
function numberFormat(value: number, { format }: ColumnHeading, decimals: number | undefined): string {
  const places = decimals ?? (format === 'money' ? 0 : format === 'percent' ? 2 : decimalsFor(value));
  return `#,##0${places > 0 ? `.${'0'.repeat(places)}` : ''}${format === 'percent' ? '%' : ''}`;
}

function widthOf(column: ColumnHeading, { rows }: Table, at: number): number {
  if (isFigureColumn(column)) return 15;
  const lengths = rows.slice(0, ROWS_MEASURED).map((row) => String(styled(row[at] ?? null).value ?? '').length);
  return clamp(Math.max(column.title.length, ...lengths) + 2, 10, 70);
}
