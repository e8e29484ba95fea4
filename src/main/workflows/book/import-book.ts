import { InputError } from '../../../engine/errors.ts';
import type { Book } from '../../../engine/products/book.ts';
import { applyMarks } from '../../import/book/marks.ts';
import type { BookOptions, BookRequest, MarksRequest } from '../../import/book/options.ts';
import { readBookTable } from '../../import/book/read-book.ts';
import { type BookTable, has, warningAbout } from '../../import/book/table.ts';
import { withKnownUnderlyings } from '../../import/book/underlyings.ts';
import type { StoredBook } from '../../store/books.ts';
import { transact } from '../../store/file/database.ts';
import type { NamedFile } from '../../support/files.ts';
import { sha256 } from '../../support/hash.ts';
import type { Context } from '../context.ts';
import { listUnderlyings } from '../market/days.ts';
import { type ChangedBook, loadBook, storeVersion } from './books.ts';
import { answersFor, type Layout, layoutOf, openTable, saveLayout, withEarlierAnswers } from './layouts.ts';
import { repaired } from './repairs.ts';
import {
  type Comparison,
  comparisonOf,
  findBookByTrades,
  findEarlierBook,
  nameToStore,
  withEditsOf,
} from './same-book.ts';

/** A book that has been read and is not stored yet. */
export interface BookReading {
  book: Book;
  change: string;
  /** The book's, and then those of its marks. */
  files: NamedFile[];
  options: BookOptions;
  layout: Layout;
}

export type ImportedBook = ChangedBook & Pick<ImportPlan, 'comparison'>;

/** What storing a reading would store. */
export interface ImportPlan {
  book: Book;
  earlier: StoredBook | null;
  /** Null for a new book. */
  comparison: Comparison | null;
}

export function bookIn(context: Context, table: BookTable, options: BookOptions): Book {
  const read = (given: BookOptions): Book => {
    const known = [...listUnderlyings(context), ...(given.underlying ? [given.underlying] : [])];
    return withKnownUnderlyings(
      withEarlierAnswers(context, table, given, (all) => readBookTable(table, all)),
      known,
    );
  };
  const underlying = options.underlying || has(table, 'underlying') ? undefined : answersFor(context, table).underlying;
  // Another book of the same system has the same headings, so only the same trades are given the same underlying.
  const presumed = underlying && read({ ...options, underlying });
  if (!presumed || !findBookByTrades(context, presumed)?.underlyings.includes(presumed.trades[0]?.underlying))
    return read(options);
  const note = warningAbout(table, `the underlying was taken to be ${underlying}, as it was for these trades before`);
  return { ...presumed, warnings: [...presumed.warnings, note] };
}

export function markedFrom(context: Context, book: Book, table: BookTable, options: BookOptions): Book {
  return withEarlierAnswers(context, table, options, (all) => applyMarks(book, table, all));
}

/** Changes nothing in the workspace. */
export async function readBook(context: Context, { file, options = {}, marks }: BookRequest): Promise<BookReading> {
  const table = await openTable(context, file, 'book', options);
  const book = bookIn(context, table, options);
  const reading = { book, change: `Imported ${file.name}`, files: [file], options, layout: layoutOf(table, options) };
  return marks ? withMarks(context, reading, marks) : reading;
}

export async function withMarks(context: Context, reading: BookReading, marks: NamedFile): Promise<BookReading> {
  const options = { ...reading.options, sheet: undefined, bookSheet: undefined, columns: undefined };
  return {
    ...reading,
    book: markedFrom(context, reading.book, await openTable(context, marks, 'marks', options), options),
    change: `${reading.change} ${reading.files.length > 1 ? 'and' : 'with marks from'} ${marks.name}`,
    files: [...reading.files, marks],
  };
}

/** Changes nothing in the workspace. */
export function planImport(
  context: Context,
  { book: read, files, options }: Pick<BookReading, 'book' | 'files' | 'options'>,
): ImportPlan {
  // Market data may have been stored since the book was read, as when both come with one validation.
  const fresh = withKnownUnderlyings(read, listUnderlyings(context));
  const earlier = findEarlierBook(context, fresh, options);
  const source = { name: files[0].name, sha256: sha256(files[0].bytes) };
  const { book: carried, lapsed } =
    earlier && options.carryOver !== false ? withEditsOf(earlier, fresh, source) : { book: fresh, lapsed: [] };
  const mended = options.repairs ? repaired(context, carried, options.repairs) : carried;
  const book = { ...mended, name: nameToStore(context, fresh, earlier, options) };
  return { book, earlier, comparison: earlier && comparisonOf(earlier, book, carried.edits?.length ?? 0, lapsed) };
}

/** One transaction. What the last version already holds changes nothing, and `isNew` says so. */
export function storeBook(context: Context, reading: BookReading): ImportedBook {
  const { change, files, layout } = reading;
  return transact(context.db, () => {
    saveLayout(context, layout);
    const plan = planImport(context, reading);
    const { book, earlier, comparison } = plan;
    if (earlier && repeats(plan, earlier, reading)) return { ...earlier, isNew: false, comparison };
    return { ...storeVersion(context, { book, change, files, edits: book.edits }), comparison };
  });
}

/** The same files, read the same way, once the book has hand edits or notes of an earlier file. */
function repeats({ book, comparison }: ImportPlan, earlier: StoredBook, reading: BookReading): boolean {
  const hashes = new Set(reading.files.map(({ bytes }) => sha256(bytes)));
  return (
    book.name.toLowerCase() === earlier.name.toLowerCase() &&
    book.synthetic === earlier.synthetic &&
    earlier.sources.map((source) => source.sha256).join() === [...hashes].join() &&
    comparison?.changes.length === 0 &&
    book.rejected
      .map(({ message }) => message)
      .sort()
      .join() ===
      earlier.rejected
        .map(({ message }) => message)
        .sort()
        .join() &&
    book.details?.headings.join() === (earlier.details?.headings.join() ?? '')
  );
}

/** Applies a list of marks to the book's last version. */
export async function importMarks(context: Context, { book, file, options = {} }: MarksRequest): Promise<ChangedBook> {
  if (options.repairs) throw new InputError('A list of marks takes no repairs: repair the book.');
  return storeMarks(context, book, file, await openTable(context, file, 'marks', options), options);
}

export function storeMarks(
  context: Context,
  book: string,
  file: NamedFile,
  table: BookTable,
  options: BookOptions,
): ChangedBook {
  return transact(context.db, () => {
    const earlier = loadBook(context, book);
    const marked = markedFrom(context, earlier, table, options);
    saveLayout(context, layoutOf(table, options));
    return storeVersion(context, {
      book: marked,
      change: `Marks from ${file.name}`,
      files: [file],
      earlierSources: earlier.sources,
    });
  });
}
