import { InputError } from '../../../engine/errors.ts';
import type { Book, TradeCells } from '../../../engine/products/book.ts';
import type { Trade } from '../../../engine/products/trade.ts';
import { readTradeCells } from '../../import/book/read-book.ts';
import { transact } from '../../store/file/database.ts';
import type { Context } from '../context.ts';
import { type ImportedBook, listBookVersions, loadBook, storeBook } from './books.ts';

export function tradeFromCells(cells: TradeCells): Trade {
  const read = readTradeCells(cells);
  if (!read.ok) throw new InputError(`${read.reason}.`);
  return read.value;
}

interface TradeEdit {
  book: string;
  cells: TradeCells;
  /** The id of the trade or rejected row that it takes the place of. */
  replaces?: string;
}

/** Makes a new version of the book, or the first of a new one. */
export function saveTrade(context: Context, { book: name, cells, replaces }: TradeEdit): ImportedBook {
  const trade = tradeFromCells(cells);
  return transact(context.db, () => {
    const isNewBook = listBookVersions(context, name).length === 0;
    const empty = { name, synthetic: false, trades: [], rejected: [], warnings: [], sources: [] };
    const earlier = isNewBook ? empty : loadBook(context, name);
    const others = replaces === undefined ? earlier : without(earlier, replaces);
    if ([...others.trades, ...others.rejected].some(({ id }) => id === trade.id)) {
      throw new InputError(`The book "${name}" already has a trade "${trade.id}".`);
    }
    const place = earlier.trades.findIndex(({ id }) => id === replaces);
    const book = { ...others, trades: others.trades.toSpliced(place < 0 ? others.trades.length : place, 0, trade) };
    const change = `${replaces === undefined ? 'Added' : 'Edited'} trade ${trade.id}`;
    return storeBook(context, { book, change, files: [], earlierSources: earlier.sources });
  });
}

export function removeTrade(context: Context, { book: name, id }: { book: string; id: string }): ImportedBook {
  return transact(context.db, () => {
    const earlier = loadBook(context, name);
    const change = `Removed trade ${id}`;
    return storeBook(context, { book: without(earlier, id), change, files: [], earlierSources: earlier.sources });
  });
}

function without(book: Book, id: string): Book {
  const trades = book.trades.filter((trade) => trade.id !== id);
  const rejected = book.rejected.filter((row) => row.id !== id);
  if (trades.length + rejected.length === book.trades.length + book.rejected.length) {
    throw new InputError(`The book "${book.name}" has no trade "${id}".`);
  }
  return { ...book, trades, rejected };
}
