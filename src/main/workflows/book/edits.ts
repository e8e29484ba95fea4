import { formatSome } from '../../../common/format.ts';
import { InputError } from '../../../engine/errors.ts';
import type { Book, TradeCells } from '../../../engine/products/book.ts';
import type { Trade } from '../../../engine/products/trade.ts';
import { type EditStamp, editsBetween, withEditsLogged } from '../../import/book/edit-log.ts';
import { entriesOf } from '../../import/book/entries.ts';
import { readTradeCells } from '../../import/book/read-book.ts';
import { aliasWarnings, knownUnderlying } from '../../import/book/underlyings.ts';
import { transact } from '../../store/file/database.ts';
import type { Context } from '../context.ts';
import { listUnderlyings } from '../market/days.ts';
import { type ChangedBook, listBookVersions, loadBook, storeVersion } from './books.ts';

/** Read as its row in a file would be, a vendor's spelling of the underlying included. */
export function tradeFromCells(context: Context, cells: TradeCells): Trade {
  const read = readTradeCells(cells);
  if (!read.ok) throw new InputError(`${read.reason}.`);
  return { ...read.value, underlying: knownUnderlying(read.value.underlying, listUnderlyings(context)) };
}

export interface BookEdit {
  book: string;
  /** The version that was edited. If another has been saved since, the edit is refused. */
  basedOn?: number;
  reason?: string;
}

export function stampOf(context: Context, reason = ''): EditStamp {
  return { at: context.now(), by: context.actor, reason };
}

interface TradeEdit extends BookEdit {
  cells: TradeCells;
  /** The id of the trade or rejected row that it takes the place of. */
  replaces?: string;
}

/** Makes a new version of the book, or the first of a new one. */
export function saveTrade(context: Context, { book: name, cells, replaces, basedOn, reason }: TradeEdit): ChangedBook {
  const trade = tradeFromCells(context, cells);
  const aliases = aliasWarnings([cells.underlying], listUnderlyings(context));
  return transact(context.db, () => {
    requireLastVersion(context, name, basedOn);
    const isNewBook = listBookVersions(context, name).length === 0;
    const empty = { name, synthetic: false, trades: [], rejected: [], warnings: [], sources: [] };
    const earlier = isNewBook ? empty : loadBook(context, name);
    const others = replaces === undefined ? earlier : without(earlier, replaces);
    if ([...others.trades, ...others.rejected].some(({ id }) => id === trade.id)) {
      throw new InputError(`The book "${name}" already has a trade "${trade.id}".`);
    }
    const place = earlier.trades.findIndex(({ id }) => id === replaces);
    const trades = others.trades.toSpliced(place < 0 ? others.trades.length : place, 0, trade);
    const before = replaces === undefined ? undefined : entriesOf(earlier).get(replaces);
    const edits = editsBetween(before, trade, stampOf(context, reason));
    const book = withEditsLogged(
      { ...others, trades, warnings: [...new Set([...others.warnings, ...aliases])] },
      edits,
    );
    const change = `${replaces === undefined ? 'Added' : 'Edited'} trade ${trade.id}`;
    return storeVersion(context, { book, change, files: [], earlierSources: earlier.sources, edits });
  });
}

export function removeTrade(
  context: Context,
  { book: name, id, basedOn, reason }: BookEdit & { id: string },
): ChangedBook {
  return transact(context.db, () => {
    requireLastVersion(context, name, basedOn);
    const earlier = loadBook(context, name);
    const edits = editsBetween(entriesOf(earlier).get(id), undefined, stampOf(context, reason));
    const book = withEditsLogged(without(earlier, id), edits);
    return storeVersion(context, {
      book,
      change: `Removed trade ${id}`,
      files: [],
      earlierSources: earlier.sources,
      edits,
    });
  });
}

export function requireLastVersion(context: Context, name: string, basedOn: number | undefined): void {
  const versions = listBookVersions(context, name);
  const last = versions.at(0)?.version ?? 0;
  if (basedOn === undefined || basedOn === last) return;
  const since = versions.filter(({ version }) => version > basedOn).map(({ change }) => change);
  throw new InputError(
    `Nothing was saved: the book "${name}" is at version ${last}, and this change was made to version ${basedOn}.` +
      (since.length > 0 ? ` Since then: ${formatSome(since.reverse())}.` : ''),
  );
}

function without(book: Book, id: string): Book {
  const trades = book.trades.filter((trade) => trade.id !== id);
  const rejected = book.rejected.filter((row) => row.id !== id);
  if (trades.length + rejected.length === book.trades.length + book.rejected.length) {
    throw new InputError(`The book "${book.name}" has no trade "${id}".`);
  }
  return { ...book, trades, rejected };
}
