import Table from 'cli-table3';

export interface Column<Row> {
  title: string;
  cell: (row: Row) => string;
  /** Figures align right. */
  align?: 'left' | 'right';
}

const NARROWEST_PROSE = 40;
const WIDEST_PROSE = 120;

const NO_BORDERS = Object.fromEntries(
  'top top-mid top-left top-right bottom bottom-mid bottom-left bottom-right left left-mid mid mid-mid right right-mid'
    .split(' ')
    .map((part) => [part, '']),
);

/** Control characters in a user's text would otherwise be obeyed by the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, (character) => (character === '\t' ? ' ' : '\uFFFD'));
}

export function renderTable<Row>(columns: readonly Column<Row>[], rows: readonly Row[]): string {
  const table = new Table({
    head: columns.map((column) => column.title),
    colAligns: columns.map((column) => column.align ?? 'left'),
    chars: { ...NO_BORDERS, middle: '  ' },
    style: { head: [], border: [], 'padding-left': 0, 'padding-right': 0 },
  });
  for (const row of rows) table.push(columns.map((column) => printable(column.cell(row))));
  return table.toString().replace(/ +$/gm, '');
}

/** Breaks a sentence between words where the terminal would break it within one. A pipe gets it whole. */
export function wrapped(sentence: string, indent = ''): string {
  const { isTTY, columns } = process.stdout;
  if (!isTTY) return indent + sentence;
  const width = Math.max(NARROWEST_PROSE, Math.min(columns, WIDEST_PROSE)) - indent.length;
  const lines = sentence.match(new RegExp(`\\S.{0,${width - 1}}(?=\\s|$)|\\S+`, 'gu')) ?? [];
  return lines.map((line) => indent + line).join('\n');
}

export function warn(message: string): void {
  process.stderr.write(`${printable(message)}\n`);
}
