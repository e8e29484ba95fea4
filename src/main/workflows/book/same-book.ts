// The next day's file is the same book: it is recognised by its trades, and the hand edits are made again.
import { formatSome } from '../../../common/format.ts';
import type { Book, TradeDoubt } from '../../../engine/products/book.ts';
import { carryOver, type LapsedEdit, PAST_COLUMNS } from '../../import/book/carry-over.ts';
import { compareBooks, couldBeSameBook, kinshipOf, type TradeChange } from '../../import/book/compare.ts';
import { entriesOf } from '../../import/book/entries.ts';
import type { BookOptions } from '../../import/book/options.ts';
import { datesIn } from '../../import/market/dates/hints.ts';
import type { BookSource, StoredBook } from '../../store/books.ts';
import type { Context } from '../context.ts';
import { listBooks, listBookVersions, loadBook } from './books.ts';

/** How many of the latest books of about its size are opened in search of a file's trades. */
const BOOKS_TRIED = 24;
const MOST_CHANGES_LISTED = 500;
const MOST_LAPSES_WARNED = 20;
const CHANGE_ORDER: TradeChange['kind'][] = ['new', 'gone', 'changed', 'remarked'];
const DATE_IN_NAME =
  /[ _.-]*(?<!\d)(?:(?:19|20)\d\d([_.-]?)[01]\d\1[0-3]\d|[0-3]\d([_.-]?)[0-3]\d\2(?:19|20)\d\d)(?!\d)/;

/** How a file differs from the book that it follows. */
export interface Comparison {
  book: string;
  version: number;
  counts: Record<TradeChange['kind'], number>;
  /** The first few hundred. */
  changes: TradeChange[];
  /** How many hand edits were made again. */
  carried: number;
  lapsed: LapsedEdit[];
}

/** The book of that name or, with none, the one that shares most trades with it. */
export function findEarlierBook(context: Context, book: Book, { name, sameBook }: BookOptions): StoredBook | null {
  const listed = listBooks(context).find((each) => each.name.toLowerCase() === book.name.toLowerCase());
  const named = listed && loadBook(context, listed.id);
  // Two desks may each export a "positions.csv".
  const ids = entriesOf(book);
  const isStranger = named && sameBook && name === undefined && ![...entriesOf(named).keys()].some((id) => ids.has(id));
  return named && !isStranger ? named : findBookByTrades(context, book);
}

export function findBookByTrades(context: Context, book: Book): StoredBook | null {
  const size = book.trades.length + book.rejected.length;
  const candidates = listBooks(context)
    .filter((each) => each.synthetic === book.synthetic && couldBeSameBook(each.tradeCount + each.rejectedCount, size))
    .slice(0, BOOKS_TRIED);
  let best: { book: StoredBook | null; shared: number } = { book: null, shared: 0 };
  for (const { id } of candidates) {
    if (best.shared === size) break;
    const candidate = loadBook(context, id);
    const shared = kinshipOf(candidate, book);
    if (shared > best.shared) best = { book: candidate, shared };
  }
  return best.book;
}

/** Scripts find a book under its file's name, so it takes another only where that is asked for. */
export function nameToStore(context: Context, book: Book, earlier: Book | null, options: BookOptions): string {
  if (options.name !== undefined || !options.sameBook) return book.name;
  if (earlier) return earlier.name;
  const isFree = (name: string): boolean => name !== '' && listBookVersions(context, name).length === 0;
  const isListed = listBooks(context).some(({ name }) => name.toLowerCase() === book.name.toLowerCase());
  if (isFree(withoutDate(book.name))) return withoutDate(book.name);
  let number = 2;
  while (isListed && !isFree(`${book.name} ${number}`)) number++;
  return isListed ? `${book.name} ${number}` : book.name;
}

export function withoutDate(name: string): string {
  const [written] = datesIn(name);
  const rest =
    written && !DATE_IN_NAME.test(name)
      ? written.before.replace(/[ _.-]+$/, '') + name.slice(written.before.length + written.text.length)
      : name.replace(DATE_IN_NAME, '');
  return rest.replace(/^[ _.-]+/, '');
}

export function withEditsOf(
  earlier: StoredBook,
  fresh: Book,
  source: BookSource,
): { book: Book; lapsed: LapsedEdit[] } {
  const [earlierSource] = earlier.sources;
  const isSameFile = earlierSource?.sha256 === source.sha256;
  const { book, lapsed } = carryOver(earlier, fresh, isSameFile ? undefined : (earlierSource?.name ?? earlier.name));
  const warnings = [...lapseWarnings(lapsed), ...statementWarnings(book), ...book.warnings];
  return { book: { ...book, warnings, doubts: [...(book.doubts ?? []), ...agedFigures(book)] }, lapsed };
}

function lapseWarnings(lapsed: LapsedEdit[]): string[] {
  const listed = lapsed
    .slice(0, MOST_LAPSES_WARNED)
    .map(
      ({ tradeId, field, from, to, why }) =>
        `A hand edit was not carried over, since ${why}: ${tradeId}, ${field} from ${from || 'none'} to ${to || 'none'}.`,
    );
  const others = [...new Set(lapsed.slice(MOST_LAPSES_WARNED).map(({ tradeId }) => tradeId))];
  return others.length > 0 ? [...listed, `Nor were hand edits to ${formatSome(others, 10)}.`] : listed;
}

function statementWarnings({ edits = [] }: Book): string[] {
  const statements = edits.filter(
    ({ carriedFrom, field, to }) => carriedFrom && field === 'barrier_hit' && to === 'no',
  );
  return [...Map.groupBy(statements, ({ carriedFrom }) => carriedFrom)].map(([file, own]) => {
    const ids = formatSome(own.map(({ tradeId }) => tradeId));
    return `That no barrier was hit was stated for ${file}, and is carried over: ${ids}. A later hit shows only in the closes that the workspace has.`;
  });
}

/** An average or an extreme moves on, and the one that was typed does not. */
function agedFigures({ edits = [] }: Book): TradeDoubt[] {
  const aged = edits.filter(
    ({ carriedFrom, field }) => carriedFrom && field !== 'barrier_hit' && PAST_COLUMNS.includes(field),
  );
  return [...new Map(aged.map((edit) => [`${edit.field} ${edit.tradeId}`, edit])).values()].map(
    ({ tradeId, field, carriedFrom }) => ({
      tradeId,
      field,
      message: `Its ${field} was typed for ${carriedFrom}, and may be out of date.`,
    }),
  );
}

export function comparisonOf(earlier: StoredBook, book: Book, carried: number, lapsed: LapsedEdit[]): Comparison {
  const byKind = Map.groupBy(compareBooks(earlier, book), ({ kind }) => kind);
  const countOf = (kind: TradeChange['kind']): number => byKind.get(kind)?.length ?? 0;
  return {
    ...{ book: earlier.name, version: earlier.version, carried, lapsed },
    counts: { new: countOf('new'), gone: countOf('gone'), changed: countOf('changed'), remarked: countOf('remarked') },
    changes: CHANGE_ORDER.flatMap((kind) => byKind.get(kind)?.slice(0, MOST_CHANGES_LISTED) ?? []),
  };
}
