import { extname, resolve } from 'node:path';
import { Command } from 'commander';
import { InputError } from '../../../../engine/errors.ts';
import type { BookMonth, MonthEnd } from '../../../../presentation/over-time/month-end.ts';
import {
  alteredNotice,
  DESK_LEAN_COLUMNS,
  dayColumns,
  LEFT_OUT_COLUMNS,
  MONTH_EXCEPTION_COLUMNS,
  MONTH_TITLES,
  monthCaveats,
  monthFigures,
  monthName,
} from '../../../../presentation/over-time/month-end.ts';
import type { Column } from '../../../../presentation/tables/column.ts';
import { writeWhole } from '../../disk.ts';
import { action, type Cli, requireWorkspace } from '../action.ts';
import { repeatedFlag } from '../input/flag-values.ts';
import { checkOutputPath } from '../output/output-file.ts';
import { renderTable, warn, wrapped } from '../output/terminal.ts';

const FORMATS = ['pdf', 'xlsx'] as const;
const MOST_ROWS = 40;

export function monthEndCommand(): Command {
  return new Command('month-end')
    .description("summarise a month's signed runs: exceptions, reserve, coverage and each desk's lean")
    .argument('[month]', 'such as 2026-06 (default: that of the latest signed run)')
    .option('--book <name>', 'one book (default: each)')
    .option('--out <file>', 'also write it as a .pdf or an .xlsx; may be repeated', repeatedFlag)
    .action(action(monthEnd));
}

async function monthEnd(
  cli: Cli,
  { book, out = [] }: { book?: string; out?: string[] },
  month?: string,
): Promise<void> {
  requireWorkspace(cli);
  const targets = out.map((path) => ({ file: resolve(path), format: formatOf(cli, path) }));
  const summary = await cli.call('overTime.monthEnd', { month, book });
  const altered = alteredNotice(summary);
  if (altered) warn(`warning: ${altered}`);
  if (summary.books.length === 0) {
    throw new InputError(`${monthName(summary.month)} has no signed run to summarise. See: plumbline sign-off --help`);
  }
  for (const { file, format } of targets) {
    writeWhole(file, (await cli.call('reports.monthEnd', { month: summary.month, book, format })).bytes);
  }
  const files = targets.map(({ file }) => file);
  cli.output({ ...summary, files }, () =>
    [...monthText(summary), ...files.map((file) => `Wrote ${file}.`)].join('\n\n'),
  );
}

function formatOf(cli: Cli, path: string): (typeof FORMATS)[number] {
  const format = FORMATS.find((each) => `.${each}` === extname(path).toLowerCase());
  if (!format) throw new InputError(`Cannot tell the format from the name ${path}. End it in .pdf or .xlsx.`);
  checkOutputPath(cli, path);
  return format;
}

function monthText({ month, books, leftOut }: MonthEnd): string[] {
  return [
    ...books.flatMap((book) => bookText(month, book)),
    ...listed(MONTH_TITLES.leftOut, LEFT_OUT_COLUMNS, leftOut),
  ];
}

function bookText(month: string, book: BookMonth): string[] {
  const figures = monthFigures(book).map(({ label, text, detail }) => `${label}: ${text}${detail && ` (${detail})`}`);
  const lines = [...figures, ...monthCaveats(book)].map((line) => wrapped(line, '  '));
  return [
    [`${monthName(month)}, book ${book.name}${book.synthetic ? ' (synthetic)' : ''}`, ...lines].join('\n'),
    ...listed(MONTH_TITLES.desks, DESK_LEAN_COLUMNS, book.desks),
    ...listed(MONTH_TITLES.exceptions, MONTH_EXCEPTION_COLUMNS, book.exceptions),
    ...listed(MONTH_TITLES.days, dayColumns(book.days), book.days),
  ];
}

function listed<Row>(title: string, columns: Column<Row>[], rows: readonly Row[]): string[] {
  const rest = rows.length > MOST_ROWS ? `\nand ${rows.length - MOST_ROWS} more: see --json or the workbook.` : '';
  return rows.length > 0 ? [`${title}\n${renderTable(columns, rows.slice(0, MOST_ROWS))}${rest}`] : [];
}
