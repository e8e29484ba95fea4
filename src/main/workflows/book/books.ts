import { formatSome } from '../../../common/format.ts';
import { InputError } from '../../../engine/errors.ts';
import type { Book, HandEdit } from '../../../engine/products/book.ts';
import { editsBetween } from '../../import/book/edit-log.ts';
import { entriesOf } from '../../import/book/entries.ts';
import { knownName, withKnownUnderlyings } from '../../import/book/underlyings.ts';
import {
  type BookSource,
  type BookSummary,
  insertBookVersion,
  markBookArchived,
  type StoredBook,
  selectBook,
  selectBookVersions,
  selectLatestBooks,
} from '../../store/books.ts';
import { transact } from '../../store/file/database.ts';
import { saveSource } from '../../store/sources.ts';
import type { NamedFile } from '../../support/files.ts';
import type { Context } from '../context.ts';
import { listUnderlyings } from '../market/days.ts';

export type ChangedBook = StoredBook & { isNew: boolean };

interface NextVersion {
  book: Book;
  change: string;
  files: NamedFile[];
  /** The sources of the version that it builds on. */
  earlierSources?: BookSource[];
  /** The hand edits that this change makes, for the workspace's log. */
  edits?: HandEdit[];
}

/** The book itself holds them all. */
const MOST_EDITS_LOGGED = 200;

/** One transaction. What the last version already holds changes nothing, and `isNew` says so. */
export function storeVersion(context: Context, next: NextVersion): ChangedBook {
  const { db } = context;
  const { change, files, earlierSources = [], edits = [] } = next;
  return transact(db, () => {
    const book = withKnownUnderlyings(next.book, listUnderlyings(context));
    const added = files.map((file) => ({ name: file.name, sha256: saveSource(db, file) }));
    const sources = inOrderOfUse(earlierSources, added);
    const { id, isNew } = insertBookVersion(db, { book, sources, change, createdAt: context.now() });
    const stored = loadBook(context, id);
    const summary = `Book ${stored.name}, version ${stored.version}: ${change}${editsText(edits)}`;
    const logged = edits
      .slice(0, MOST_EDITS_LOGGED)
      .map(({ tradeId, field, from, to, reason }) => ({ tradeId, field, from, to, reason }));
    if (isNew) context.log('book.change', { summary, bookId: id, sources, ...(edits.length > 0 && { edits: logged }) });
    return { ...stored, isNew };
  });
}

/** Each once. The file that the book began with stays first, and a list that is applied again becomes the last. */
function inOrderOfUse(earlier: BookSource[], added: BookSource[]): BookSource[] {
  const kept = earlier.filter(({ sha256 }, at) => at === 0 || !added.some((source) => source.sha256 === sha256));
  return [...new Map([...kept, ...added].map((source) => [source.sha256, source])).values()];
}

function editsText(edits: HandEdit[]): string {
  const texts = edits.map(
    ({ tradeId, field, from, to }) => `${tradeId} ${field} from ${from || 'none'} to ${to || 'none'}`,
  );
  const reasons = [...new Set(edits.flatMap(({ reason }) => reason || []))];
  return edits.length === 0 ? '' : `. By hand: ${formatSome(texts)} (${formatSome(reasons) || 'no reason given'})`;
}

/** A book that came before its market data gets their names in a new version. Returns the versions made. */
export function matchBooksToMarket(context: Context): ChangedBook[] {
  const known = listUnderlyings(context);
  return listBooks(context).flatMap(({ id, underlyings }) => {
    const renamed = underlyings.filter((name) => knownName(name, known) !== name);
    if (renamed.length === 0) return [];
    const earlier = loadBook(context, id);
    const change = `Matched ${formatSome(renamed.map((name) => `"${name}"`))} to the market data`;
    return storeVersion(context, { book: earlier, change, files: [], earlierSources: earlier.sources });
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
  if (book) return book.edits ? book : withUnloggedEdits(context, book);
  if (versions.length > 0) throw new InputError(`The book "${nameOrId}" has versions 1 to ${versions.length}.`);
  const names = listBooks(context).map(({ name }) => name);
  const choices = names.length > 0 ? `Choose from: ${names.join(', ')}.` : 'Import one first.';
  throw new InputError(`The workspace has no book "${nameOrId}". ${choices}`);
}

/** Release 0.1.0 kept no log of hand edits, but it kept every version, and each edit made one. */
function withUnloggedEdits(context: Context, book: StoredBook): StoredBook {
  const versions = selectBookVersions(context.db, book.name).filter(({ version }) => version <= book.version);
  const imported = versions.findIndex(({ change }) => change.startsWith('Imported '));
  const edits = versions.slice(0, imported < 0 ? undefined : imported).flatMap(({ id, change, createdAt }, at) => {
    if (!/^(?:Added|Edited|Removed) trade /.test(change)) return [];
    const [before, after] = [versions.at(at + 1)?.id, id].map((each) => {
      const version = each === undefined ? null : selectBook(context.db, each);
      return version ? entriesOf(version) : new Map();
    });
    return [...new Set([...after.keys(), ...before.keys()])]
      .filter((trade) => JSON.stringify(before.get(trade)) !== JSON.stringify(after.get(trade)))
      .flatMap((trade) => editsBetween(before.get(trade), after.get(trade), { at: createdAt, by: '', reason: '' }));
  });
  return edits.length > 0 ? { ...book, edits: edits.reverse() } : book;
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
export function receiptOf<Changed extends ChangedBook>({
  trades: _trades,
  details: _details,
  ...receipt
}: Changed): Omit<Changed, 'trades' | 'details'> {
  return receipt;
}
