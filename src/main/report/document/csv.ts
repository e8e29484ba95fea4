import { inertText } from '../../../common/spreadsheet-text.ts';
import { type CellValue, styled } from '../../../presentation/tables/column.ts';
import { fullTitleOf, type Table } from './blocks.ts';

/** Without it Excel reads UTF-8 in the local code page. */
const BYTE_ORDER_MARK = '\uFEFF';

/** Figures keep every digit. */
export function writeCsv({ columns, rows }: Table): Uint8Array {
  const lines = [columns.map(fullTitleOf), ...rows.map((row) => row.map((cell) => styled(cell).value))];
  return new TextEncoder().encode(BYTE_ORDER_MARK + lines.map((line) => `${line.map(field).join(',')}\r\n`).join(''));
}

function field(value: CellValue): string {
  if (typeof value !== 'string') return Number.isFinite(value) ? String(value) : '';
  const text = inertText(value);
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
