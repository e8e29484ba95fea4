import { InputError } from '../../../engine/errors.ts';
import type { Book, RejectedTrade } from '../../../engine/products/book.ts';
import { Unpriceable } from '../../../engine/products/resolution.ts';
import { checkTrade, type Trade, unitOf } from '../../../engine/products/trade.ts';
import { placeOf, quoted, textOf } from '../table/sheet.ts';
import type { BookOptions } from './options.ts';
import { readMark } from './position.ts';
import { type BookRow, createRowReader } from './row.ts';
import { withSalvagedMark } from './salvage.ts';
import { type BookTable, isFooter, mappingWarnings, requireColumn } from './table.ts';
import { cellsOf } from './write.ts';

interface MarkRow {
  index: number;
  row: BookRow;
}

/** The book with the file's marks. One unreadable mark refuses the whole file: yesterday's must not stand in for it. */
export function applyMarks(book: Book, table: BookTable, options: BookOptions): Book {
  requireColumn(table, ['trade_id']);
  requireColumn(table, ['mark', 'position_value']);
  const marks = marksById(table, options);
  const ids = new Set([...book.trades, ...book.rejected].map(({ id }) => id));
  const strangers = [...marks.keys()].filter((id) => !ids.has(id));
  if (strangers.length === marks.size) {
    throw new InputError(`${placeOf(table.sheet)}: none of its trade ids is in the book ${quoted(book.name)}.`);
  }
  const outcomes = book.trades.map((trade) => {
    const mark = marks.get(trade.id);
    return mark ? marked(trade, mark, table, options) : trade;
  });
  const unmarked = book.trades.map(({ id }) => id).filter((id) => !marks.has(id));
  const { file } = table.sheet;
  return {
    ...book,
    trades: outcomes.filter((outcome) => 'terms' in outcome),
    rejected: [
      ...book.rejected.map((rejected) => {
        const mark = marks.get(rejected.id);
        return mark ? { ...rejected, cells: withSalvagedMark(rejected.cells, mark.row, options.markDate) } : rejected;
      }),
      ...outcomes.filter((outcome) => 'cells' in outcome),
    ],
    warnings: [
      ...book.warnings.filter((warning) => !ABOUT_MARKS.test(warning)),
      ...mappingWarnings(table).filter((warning) => !book.warnings.includes(warning)),
      ...(strangers.length > 0 ? [`${file}: marks for trades that are not in the book: ${listed(strangers)}.`] : []),
      ...(unmarked.length > 0 ? [`${file}: marks left as they were, since it has none for: ${listed(unmarked)}.`] : []),
    ],
  };
}

/** Warnings that a new list of marks puts out of date. */
const ABOUT_MARKS = /: (?:no column holds mark,|marks for trades that|marks left as they were)/;

function listed(ids: readonly string[]): string {
  return ids.length > 10 ? `${ids.slice(0, 10).join(', ')} and ${ids.length - 10} more` : ids.join(', ');
}

function marksById(table: BookTable, options: BookOptions): Map<string, MarkRow> {
  const readRow = createRowReader(table, options);
  const marks = new Map<string, MarkRow>();
  for (const dataRow of table.rows.filter((candidate) => !isFooter(candidate, table))) {
    const { index } = dataRow;
    const row = readRow(dataRow);
    const id = textOf(row.all('trade_id').at(0));
    const earlier = marks.get(id);
    if (id === '') throw new InputError(`${placeOf(table.sheet, index)}: trade_id is missing.`);
    if (earlier && JSON.stringify(earlier.row.asWritten()) !== JSON.stringify(row.asWritten())) {
      throw new InputError(
        `${placeOf(table.sheet, index)}: ${quoted(id)} has another mark on row ${earlier.index + 1}.`,
      );
    }
    marks.set(id, { index, row });
  }
  return marks;
}

function marked(
  trade: Trade,
  { index, row }: MarkRow,
  { sheet }: BookTable,
  options: BookOptions,
): Trade | RejectedTrade {
  try {
    const mark = readMark(row, unitOf(trade), trade.quantity);
    const next = {
      ...trade,
      mark,
      markDate: mark === null ? null : (row.date('mark_date') ?? options.markDate ?? null),
    };
    const checked = checkTrade(next);
    if (checked.ok) return checked.value;
    const place = { file: sheet.file, row: index + 1 };
    return { id: trade.id, ...place, reason: 'invalid-trade', message: checked.reason, cells: cellsOf(next) };
  } catch (error) {
    throw error instanceof Unpriceable ? new InputError(`${placeOf(sheet, index)}: ${error.message}.`) : error;
  }
}
