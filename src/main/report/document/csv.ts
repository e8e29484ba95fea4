import { inertText } from '../../../common/spreadsheet-text.ts';
import { type CellValue, styled } from '../../../presentation/tables/column.ts';
import { fullTitleOf, rowsOf, type Table } from './blocks.ts';

/** Without it Excel reads UTF-8 in the local code page. */
const BYTE_ORDER_MARK = '\uFEFF';

/** The file's text, a line at a time. Figures keep every digit. */
export function* csvTexts(table: Table): Generator<string> {
  const lineOf = (values: CellValue[]): string => `${values.map(field).join(',')}\r\n`;
  yield BYTE_ORDER_MARK + lineOf(table.columns.map(fullTitleOf));
  for (const row of rowsOf(table)) yield lineOf(row.map((cell) => styled(cell).value));
}

function field(value: CellValue): string {
  if (typeof value !== 'string') return Number.isFinite(value) ? String(value) : '';
  const text = inertText(value);
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
