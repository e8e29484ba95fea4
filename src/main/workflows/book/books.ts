import { formatSome } from '../../../common/format.ts';
import { InputError } from '../../../engine/errors.ts';
import type { Book } from '../../../engine/products/book.ts';
import { applyMarks } from '../../import/book/marks.ts';
import type { BookOptions, BookRequest, MarksRequest } from '../../import/book/options.ts';
import { readBookTable } from '../../import/book/read-book.ts';
import { type BookTable, type Purpose, readTable, signatureOf } from '../../import/book/table.ts';
import { knownName, withKnownUnderlyings } from '../../import/book/underlyings.ts';
import {
  type BookSource,
  type BookSummary,
  insertBookVersion,
  markBookArchived,
  type StoredBook,
  saveBookMapping,
  selectBook,
  selectBookMapping,
  selectBookVersions,
  selectLatestBooks,
} from '../../store/books.ts';
import { transact } from '../../store/file/database.ts';
import { saveSource } from '../../store/sources.ts';
import type { NamedFile } from '../../support/files.ts';
import type { Context } from '../context.ts';
import { listUnderlyings } from '../market/days.ts';

export type ImportedBook = StoredBook & { isNew: boolean };

/** A book that has been read and is not stored yet. */
export interface BookReading {
  book: Book;
  change: string;
  files: NamedFile[];
  /** The sources of the version that it builds on. */
  earlierSources?: BookSource[];
  /** The user's column choices, to be used again for files with the same header. */
  mapping?: { signature: string; columns: Record<string, string> };
}

export function openTable(
  context: Context,
  file: NamedFile,
  purpose: Purpose,
  options: BookOptions,
): Promise<BookTable> {
  return readTable(file, purpose, options, (signature) => selectBookMapping(context.db, signature));
}

export function bookIn(context: Context, table: BookTable, options: BookOptions): Book {
  const known = [...listUnderlyings(context), ...(options.underlying ? [options.underlying] : [])];
  return withKnownUnderlyings(readBookTable(table, options), known);
}

function mappingOf({ sheet, headerRow }: BookTable, { columns }: BookOptions): BookReading['mapping'] {
  return columns && { signature: signatureOf(sheet.rows[headerRow]), columns };
}

/** Changes nothing in the workspace. */
export async function readBook(context: Context, { file, options = {}, marks }: BookRequest): Promise<BookReading> {
  const table = await openTable(context, file, 'book', options);
  const book = bookIn(context, table, options);
  const reading = { book, change: `Imported ${file.name}`, files: [file], mapping: mappingOf(table, options) };
  if (!marks) return reading;
  const marksOptions = { ...options, sheet: undefined, bookSheet: undefined, columns: undefined };
  return {
    ...reading,
    book: applyMarks(book, await openTable(context, marks, 'marks', marksOptions), marksOptions),
    change: `${reading.change} with marks from ${marks.name}`,
    files: [file, marks],
  };
}

/** Applies a list of marks to the book's last version. */
export async function importMarks(context: Context, { book, file, options = {} }: MarksRequest): Promise<ImportedBook> {
  const table = await openTable(context, file, 'marks', options);
  return transact(context.db, () => {
    const earlier = loadBook(context, book);
    return storeBook(context, {
      book: applyMarks(earlier, table, options),
      change: `Marks from ${file.name}`,
      files: [file],
      earlierSources: earlier.sources,
      mapping: mappingOf(table, options),
    });
  });
}

/** One transaction. What the last version already holds changes nothing, and `isNew` says so. */
export function storeBook(context: Context, reading: BookReading): ImportedBook {
  const { db } = context;
  const { change, files, earlierSources = [], mapping } = reading;
  return transact(db, () => {
    // Market data may have been stored since the book was read, as when both come with one validation.
    const book = withKnownUnderlyings(reading.book, listUnderlyings(context));
    const added = files.map((file) => ({ name: file.name, sha256: saveSource(db, file) }));
    const sources = [...new Map([...earlierSources, ...added].map((source) => [source.sha256, source])).values()];
    if (mapping) saveBookMapping(db, mapping.signature, mapping.columns);
    const { id, isNew } = insertBookVersion(db, { book, sources, change, createdAt: context.now() });
    const stored = loadBook(context, id);
    const summary = `Book ${stored.name}, version ${stored.version}: ${change}`;
    if (isNew) context.log('book.change', { summary, bookId: id, sources });
    return { ...stored, isNew };
  });
}

/** A book that came before its market data gets their names in a new version. Returns the versions made. */
export function matchBooksToMarket(context: Context): ImportedBook[] {
  const known = listUnderlyings(context);
  return listBooks(context).flatMap(({ id, underlyings }) => {
    const renamed = underlyings.filter((name) => knownName(name, known) !== name);
    if (renamed.length === 0) return [];
    const earlier = loadBook(context, id);
    const change = `Matched ${formatSome(renamed.map((name) => `"${name}"`))} to the market data`;
    return storeBook(context, { book: earlier, change, files: [], earlierSources: earlier.sources });
  });
}

export function listBooks(context: Context): BookSummary[] {
  return selectLatestBooks(context.db);
}

/** By name (its last version, unless one is given) or by the id of a version. */
export function loadBook(context: Context, nameOrId: string | number, version?: number): StoredBook {
  const versions = typeof nameOrId === 'string' ? selectBookVersions(context.db, nameOrId) : [];
  const id =
    typeof nameOrId === 'number' ? nameOrId : versions.find((one) => one.version === (version ?? one.version))?.id;
  const book = id === undefined ? null : selectBook(context.db, id);
  if (book) return book;
  if (versions.length > 0) throw new InputError(`The book "${nameOrId}" has versions 1 to ${versions.length}.`);
  const names = listBooks(context).map(({ name }) => name);
  const choices = names.length > 0 ? `Choose from: ${names.join(', ')}.` : 'Import one first.';
  throw new InputError(`The workspace has no book "${nameOrId}". ${choices}`);
}

export function listBookVersions(context: Context, name: string): BookSummary[] {
  return selectBookVersions(context.db, name);
}

/** Takes it off the list. Its versions stay, since runs refer to them, and importing it again brings it back. */
export function archiveBook(context: Context, name: string): void {
  transact(context.db, () => {
    const book = loadBook(context, name);
    markBookArchived(context.db, name);
    context.log('book.archive', { summary: `Book ${book.name} archived`, bookId: book.id });
  });
}

/** What a change to a book did, without the trades themselves. */
export function receiptOf({ trades: _trades, ...receipt }: ImportedBook): Omit<ImportedBook, 'trades'> {
  return receipt;
}
