// Reads one day's files, and gives each list of marks or of outside prices to the books whose trades it names.
import { formatSome } from '../../../common/format.ts';
import { InputError } from '../../../engine/errors.ts';
import type { Book } from '../../../engine/products/book.ts';
import { kinshipOf } from '../../import/book/compare.ts';
import { entriesOf } from '../../import/book/entries.ts';
import type { BookOptions } from '../../import/book/options.ts';
import { nameOfFile } from '../../import/book/read-book.ts';
import type { BookTable } from '../../import/book/table.ts';
import { type FileKind, type SortedFile, sortFile } from '../../import/file-kinds.ts';
import type { MarketOptions } from '../../import/market/options.ts';
import type { StoredBook } from '../../store/books.ts';
import { selectMappings } from '../../store/market/column-mappings.ts';
import type { NamedFile } from '../../support/files.ts';
import { sha256 } from '../../support/hash.ts';
import { listBooks, loadBook } from '../book/books.ts';
import { type BookReading, readBook, withMarks } from '../book/import-book.ts';
import { openTable, recallOf } from '../book/layouts.ts';
import { withoutDate } from '../book/same-book.ts';
import type { Context } from '../context.ts';
import { type MarketReading, readMarket } from '../market/import-market.ts';
import { type ExternalReading, readExternal } from '../runs/external-inputs.ts';

export interface FolderRequest {
  /** `kind` is the user's word for a file. */
  files: { file: NamedFile; kind?: FileKind }[];
  /** A book in the workspace, for a folder that has none. */
  book?: string;
  bookOptions?: BookOptions;
  marketOptions?: MarketOptions;
  externalSource?: string;
}

export type FolderFile = SortedFile & { file: NamedFile };

interface MarkList {
  file: NamedFile;
  table: BookTable;
}

/** One book of the day: from a file, with its marks applied, or from the workspace, with those still to be. */
type MarkedBook = { reading: BookReading } | { stored: StoredBook; marks: MarkList[] };
export type DayBook = MarkedBook & { external: ExternalReading[] };

export interface Folder {
  files: FolderFile[];
  market: MarketReading | null;
  books: DayBook[];
}

/** How many of the workspace's latest books are opened in search of a list's trades. */
const BOOKS_TRIED = 24;

/** Changes nothing. */
export async function readFolder(context: Context, request: FolderRequest): Promise<Folder> {
  const files = await sortFiles(context, request);
  const [market, books, marks, external] = (['market', 'book', 'marks', 'external'] as const).map((kind) =>
    files.filter((each) => each.kind === kind),
  );
  if (books.length > 0 && request.book !== undefined) {
    throw new InputError(`--book is for a folder that has no book, and ${books[0].file.name} is one.`);
  }
  if (books.length > 1 && request.bookOptions?.name !== undefined) {
    throw new InputError(`--book-name is for one book, and the folder has ${books.length}.`);
  }
  const options = { ...request.bookOptions, sameBook: true };
  const readings: BookReading[] = [];
  for (const { file } of books) readings.push(await readBook(context, { file, options }));
  requireDistinct(readings);
  const stored = readings.length > 0 ? [] : [storedBookFor(context, request.book, [...marks, ...external], files)];
  const ownersOf = ownersAmong([...readings.map(({ book }) => book), ...stored], [...marks, ...external]);
  const dayBooks: DayBook[] = [];
  for (const each of [...readings, ...stored]) {
    const owned = (lists: FolderFile[]): NamedFile[] =>
      lists.filter((list) => ownersOf(list).includes('files' in each ? each.book : each)).map(({ file }) => file);
    const prices = await Promise.all(owned(external).map((file) => externalIn(file, request)));
    dayBooks.push({ external: prices, ...(await withLists(context, each, owned(marks), options)) });
  }
  const input = { files: market.map(({ file }) => file), options: request.marketOptions ?? {} };
  return { files, market: market.length > 0 ? await readMarket(context, input) : null, books: dayBooks };
}

/** A second copy of a file is passed over. */
async function sortFiles(context: Context, { files, marketOptions = {} }: FolderRequest): Promise<FolderFile[]> {
  const knowledge = { recall: recallOf(context), mappings: selectMappings(context.db), options: marketOptions };
  const sorted: FolderFile[] = [];
  for (const [{ file, kind }] of Map.groupBy(files, (each) => sha256(each.file.bytes)).values()) {
    context.signal.throwIfAborted();
    sorted.push({ file, ...(await sortFile(file, knowledge, kind)) });
  }
  return sorted;
}

function requireDistinct(readings: BookReading[]): void {
  for (const [at, { book, files }] of readings.entries()) {
    const twin = readings.slice(0, at).find((other) => kinshipOf(other.book, book) > 0);
    if (!twin) continue;
    throw new InputError(
      `${twin.files[0].name} and ${files[0].name} are the same book, and a folder is for one day. ` +
        `Move one away, or leave it out with --as "${twin.files[0].name}=ignore".`,
    );
  }
}

function sharesTrades(book: Book, { tradeIds }: FolderFile): number {
  const entries = entriesOf(book);
  return tradeIds.filter((id) => entries.has(id)).length;
}

function storedBookFor(
  context: Context,
  name: string | undefined,
  lists: FolderFile[],
  files: FolderFile[],
): StoredBook {
  if (name !== undefined) return loadBook(context, name);
  const marks = lists.find(({ kind }) => kind === 'marks');
  for (const { id } of marks ? listBooks(context).slice(0, BOOKS_TRIED) : []) {
    const book = loadBook(context, id);
    if (marks && 2 * sharesTrades(book, marks) > marks.tradeIds.length) return book;
  }
  const seen = files.map(({ file, kind, holds }) => `\n  ${file.name}: ${kind ? holds : `not recognised. ${holds}`}`);
  throw new InputError(
    `The folder has no book. Name one in the workspace with --book, or say which file is one with --as "FILE=book".${seen.join('')}`,
  );
}

/** A list that names no trade of any book is refused, and so are two lists of marks for one trade. */
function ownersAmong(books: Book[], lists: FolderFile[]): (list: FolderFile) => Book[] {
  const owners = new Map(lists.map((list) => [list, books.filter((book) => sharesTrades(book, list) > 0)]));
  const known = new Set(books.flatMap((book) => [...entriesOf(book).keys()]));
  const marked = new Map<string, string>();
  for (const [{ file, kind, holds, tradeIds }, own] of owners) {
    if (own.length === 0) {
      const names = formatSome(books.map(({ name }) => `"${name}"`));
      throw new InputError(`${file.name} was taken for ${holds}, but none of its trades is in ${names}.`);
    }
    const twice = kind === 'marks' && tradeIds.find((id) => marked.has(id) && known.has(id));
    if (twice)
      throw new InputError(
        `${marked.get(twice)} and ${file.name} both mark ${twice}. Move one away, or say what it is with --as.`,
      );
    if (kind === 'marks') for (const id of tradeIds) marked.set(id, file.name);
  }
  return (list) => owners.get(list) ?? [];
}

/** A file that names no source is its own: "totem-20260630.csv" is from "totem". */
function externalIn(file: NamedFile, { externalSource, bookOptions = {} }: FolderRequest): Promise<ExternalReading> {
  const { encoding, decimal, dateOrder } = bookOptions;
  const source = externalSource ?? (withoutDate(nameOfFile(file.name)) || file.name);
  return readExternal({ file, options: { encoding, decimal, dateOrder, externalSource: source } });
}

async function withLists(
  context: Context,
  book: BookReading | StoredBook,
  lists: NamedFile[],
  options: BookOptions,
): Promise<MarkedBook> {
  if (!('files' in book)) {
    const open = async (file: NamedFile): Promise<MarkList> => ({
      file,
      table: await openTable(context, file, 'marks', options),
    });
    return { stored: book, marks: await Promise.all(lists.map(open)) };
  }
  let reading = book;
  for (const file of lists) reading = await withMarks(context, reading, file);
  return { reading };
}
