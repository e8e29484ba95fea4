import Table from 'cli-table3';
import type { Column } from '../../../../presentation/tables/column.ts';
import { cellText, columnsIn, isFigureColumn } from '../../../../presentation/tables/column.ts';

interface FilledColumn {
  title: string;
  align: 'left' | 'right';
  cells: string[];
  width: number;
}

const GAP = '  ';
const NARROWEST_PROSE = 30;

const NO_BORDERS = Object.fromEntries(
  'top top-mid top-left top-right bottom bottom-mid bottom-left bottom-right left left-mid mid mid-mid right right-mid'
    .split(' ')
    .map((part) => [part, '']),
);

/** Control characters in a user's text would otherwise be obeyed by the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, (character) => (character === '\t' ? ' ' : '\uFFFD'));
}

/** One that is wider than the terminal is set in parts, each under the columns that name a row. A pipe gets it whole. */
export function renderTable<Row>(columns: readonly Column<Row>[], rows: readonly Row[]): string {
  const filled = columnsIn('terminal', columns).map((column): FilledColumn => {
    const { title } = column;
    const align = isFigureColumn(column) ? 'right' : 'left';
    const cells = rows.map((row) => printable(cellText(column.cell(row), column)));
    const lines = [title, ...cells].flatMap((text) => text.split('\n'));
    return { title, align, cells, width: lines.reduce((most, { length }) => Math.max(most, length), 0) };
  });
  const names = namingColumns(filled);
  const parts = [[...names]];
  for (const column of filled.slice(names.length)) {
    const part = parts[parts.length - 1];
    const room = roomAfter(part);
    if (column.width <= room) part.push(column);
    else if (column.align === 'left' && room >= NARROWEST_PROSE) part.push(narrowed(column, room));
    else if (part.length === names.length) part.push(column);
    else parts.push([...names, narrowed(column, Math.max(roomAfter(names), NARROWEST_PROSE))]);
  }
  return parts.map(renderColumns).join('\n\n');
}

/** The first, and as many of those that follow it as tell rows apart and leave room for others. */
function namingColumns(columns: readonly FilledColumn[]): FilledColumn[] {
  const names = columns.slice(0, 1);
  const isAmbiguous = (): boolean => {
    const rows = names[0].cells.map((_, row) => names.map(({ cells }) => cells[row]).join());
    return new Set(rows).size < rows.length;
  };
  for (const column of columns.slice(1)) {
    if (column.align === 'right' || roomAfter([...names, column]) < NARROWEST_PROSE || !isAmbiguous()) break;
    names.push(column);
  }
  return names;
}

function roomAfter(columns: readonly FilledColumn[]): number {
  return columns.reduce((room, { width }) => room - width - GAP.length, terminalWidth());
}

function narrowed(column: FilledColumn, width: number): FilledColumn {
  if (column.width <= width) return column;
  return { ...column, width, cells: column.cells.map((text) => linesOf(text, width).join('\n')) };
}

function renderColumns(columns: readonly FilledColumn[]): string {
  const table = new Table({
    head: columns.map(({ title }) => title),
    colAligns: columns.map(({ align }) => align),
    chars: { ...NO_BORDERS, middle: GAP },
    style: { head: [], border: [], 'padding-left': 0, 'padding-right': 0 },
  });
  for (const row of columns[0].cells.keys()) table.push(columns.map(({ cells }) => cells[row]));
  return table.toString().replace(/ +$/gm, '');
}

/** Breaks a sentence between words where the terminal would break it within one. A pipe gets it whole. */
export function wrapped(sentence: string, indent = ''): string {
  const width = Math.max(terminalWidth() - indent.length, NARROWEST_PROSE);
  const lines = sentence.length <= width ? [sentence] : linesOf(sentence, width);
  return lines.map((line) => indent + line).join('\n');
}

function linesOf(text: string, width: number): string[] {
  return text.match(new RegExp(`\\S.{0,${width - 1}}(?=\\s|$)|\\S{1,${width}}`, 'gu')) ?? [];
}

function terminalWidth(): number {
  return process.stdout.columns || Number.POSITIVE_INFINITY;
}

export function warn(message: string): void {
  process.stderr.write(`${printable(message)}\n`);
}

export function warnOf(warnings: readonly string[]): void {
  for (const warning of warnings) warn(`warning: ${warning}`);
}
