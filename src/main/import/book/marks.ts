import { formatSome } from '../../../common/format.ts';
import { InputError } from '../../../engine/errors.ts';
import type { Book } from '../../../engine/products/book.ts';
import { products } from '../../../engine/products/index.ts';
import { Unpriceable } from '../../../engine/products/resolution.ts';
import { checkTrade } from '../../../engine/products/trade.ts';
import { isPercent } from '../table/numbers.ts';
import { placeOf, quoted, textOf } from '../table/sheet.ts';
import { cellsIn, type Entry, entriesOf, isTrade, withCells, withEntries } from './entries.ts';
import { MOST_IDS_LISTED, markFindings } from './mark-findings.ts';
import type { BookOptions } from './options.ts';
import {
  type MarkReading,
  NATIVE_STYLE,
  type PositionStyle,
  readMark,
  sizingOf,
  valuesAreUnsigned,
} from './position.ts';
import { type BookRow, createRowReader, invalid } from './row.ts';
import { sizingIn } from './salvage.ts';
import { createShiftCheck } from './scope.ts';
import { type BookTable, isFooter, mappingWarnings, requireColumn, warningAbout } from './table.ts';

/** Warnings that a new list of marks puts out of date. Release 0.1.0 began them with the file's name. */
const ABOUT_MARKS =
  /(?:^|: )(?:no column holds mark,|marks for trades that|marks left as they were|marks with no trade id)/i;

interface MarkRow {
  /** From 1. */
  number: number;
  row: BookRow;
  /** Throws `Unpriceable` if a stray comma has moved the row's cells. */
  checkShift(): void;
}

interface MarkList {
  file: string;
  style: PositionStyle;
  usualDate: string | undefined;
  onMark(id: string, reading: MarkReading): void;
}

/** The book with the file's marks. A trade whose mark cannot be read is rejected: yesterday's must not stand in for it. */
export function applyMarks(book: Book, table: BookTable, options: BookOptions): Book {
  requireColumn(table, ['trade_id']);
  requireColumn(table, ['mark', 'position_value']);
  const rows = markRowsOf(table, options);
  const marks = Map.groupBy(rows, ({ row }) => textOf(row.all('trade_id').at(0)));
  const entries = entriesOf(book);
  if (![...marks.keys()].some((id) => entries.has(id))) {
    throw new InputError(`None of the trade ids in ${placeOf(table.sheet)} is in the book ${quoted(book.name)}.`);
  }
  const { file } = table.sheet;
  const markings = new Map<string, MarkReading>();
  const style = { ...NATIVE_STYLE, hasUnsignedValues: valuesAreUnsigned(rows.map(({ row }) => row)) };
  const list: MarkList = {
    file,
    style,
    usualDate: options.markDate,
    onMark: (id, reading) => markings.set(id, reading),
  };
  const outcomes = [...book.rejected, ...book.trades].map((entry) => {
    const own = marks.get(entry.id);
    return own ? marked(entry, own, list) : entry;
  });
  const { doubts, remarks } = markFindings(table, markings);
  const isReplaced = ({ tradeId, field }: { tradeId: string; field: string }): boolean =>
    marks.has(tradeId) && (field === 'mark' || field === 'mark_date');
  const warnings = [
    ...book.warnings.filter((warning) => !ABOUT_MARKS.test(warning)),
    ...mappingWarnings(table, 'marks'),
    ...[...remarks, ...unmatched(book, entries, marks)].map((warning) => warningAbout(table, warning)),
  ];
  return {
    ...withEntries(book, outcomes),
    warnings: [...new Set(warnings)],
    doubts: [...(book.doubts ?? []).filter((doubt) => !isReplaced(doubt)), ...doubts],
    edits: book.edits?.map((edit) => (isReplaced(edit) ? { replacedBy: file, ...edit } : edit)),
  };
}

function markRowsOf(table: BookTable, options: BookOptions): MarkRow[] {
  const [readRow, checkShift] = [createRowReader(table, options), createShiftCheck(table)];
  return table.rows
    .filter((row) => !isFooter(row, table))
    .map((row) => ({ number: row.index + 1, row: readRow(row), checkShift: () => checkShift(row) }));
}

function unmatched(book: Book, entries: ReadonlyMap<string, unknown>, marks: Map<string, MarkRow[]>): string[] {
  const lists: [string, string[]][] = [
    ['marks for trades that are not in the book', [...marks.keys()].filter((id) => id !== '' && !entries.has(id))],
    ['marks with no trade id were not used', (marks.get('') ?? []).map(({ number }) => `row ${number}`)],
    [
      'marks left as they were, since the list has none for',
      book.trades.flatMap(({ id }) => (marks.has(id) ? [] : id)),
    ],
  ];
  return lists.flatMap(([what, ids]) => (ids.length > 0 ? `${what}: ${formatSome(ids, MOST_IDS_LISTED)}` : []));
}

function marked(entry: Entry, rows: MarkRow[], list: MarkList): Entry {
  const place = { file: list.file, row: rows[0].number };
  try {
    const { mark, markDate } = markOf(entry, rows, list);
    // Most marks change nothing else, and a long book should not be read again for them.
    const checked = isTrade(entry) ? checkTrade({ ...entry, mark, markDate }) : null;
    return checked?.ok
      ? checked.value
      : withCells(entry, { mark: String(mark ?? ''), mark_date: markDate ?? '' }, place);
  } catch (error) {
    if (!(error instanceof Unpriceable)) throw error;
    // The question mark keeps the row rejected, whatever else is mended, until it is given a mark.
    // Only its product can say what a percentage is of, so one is kept as it is for a row whose product is unknown.
    const written = writtenMarks(rows);
    const awaitsProduct =
      !isTrade(entry) && !products.has(entry.cells.product) && rows.length === 1 && isPercent(written);
    const mark = awaitsProduct ? written : `${written} ?`;
    if (!isTrade(entry)) return withCells(entry, { mark }, place);
    return { id: entry.id, ...place, reason: error.reason, message: error.message, cells: { ...cellsIn(entry), mark } };
  }
}

function writtenMarks(rows: MarkRow[]): string {
  const texts = rows.map(({ row }) => row.asWritten()).map((cells) => cells.mark ?? cells.position_value ?? '');
  return [...new Set(texts)].join(' or ');
}

function markOf(entry: Entry, rows: MarkRow[], list: MarkList): { mark: number | null; markDate: string | null } {
  const [{ row }] = rows;
  for (const each of rows) each.checkShift();
  const rival = rows.find((other) => JSON.stringify(other.row.asWritten()) !== JSON.stringify(row.asWritten()));
  if (rival) throw invalid(`the list has another mark for it on row ${rival.number}`);
  const [sizing, quantity] = isTrade(entry)
    ? [sizingOf(entry), entry.quantity]
    : [sizingIn(entry.cells), Number(entry.cells.quantity) || 0];
  const reading = readMark(row, sizing, quantity, list.style);
  const markDate = reading.mark === null ? null : (row.date('mark_date') ?? list.usualDate ?? null);
  list.onMark(entry.id, reading);
  return { mark: reading.mark, markDate };
}
