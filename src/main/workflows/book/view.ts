import { InputError } from '../../../engine/errors.ts';
import { addMonths, type IsoDate } from '../../../engine/market/dates.ts';
import { rejectionText, type TradeCells } from '../../../engine/products/book.ts';
import { products } from '../../../engine/products/index.ts';
import { cellsOf } from '../../import/book/write.ts';
import type { StoredBook } from '../../store/books.ts';
import type { Context } from '../context.ts';
import { findMarketDay, listMarketDays, listUnderlyings } from '../market/days.ts';
import { listBookVersions, loadBook } from './books.ts';
import { type RepairOffers, repairOffers } from './repair-offers.ts';
import { countRows, type RowCounts, type TradeRow, tradeRowsOf } from './trade-rows.ts';

export interface BookChoice {
  book: string;
  /** The last by default. */
  version?: number;
}

export interface BookView extends Omit<StoredBook, 'trades' | 'details'> {
  /** Of the carried columns. */
  headings: string[];
  offers: RepairOffers;
  /** The rejected rows first. */
  trades: TradeRow[];
  counts: RowCounts;
}

export function showBook(context: Context, { book, version, date }: BookChoice & { date?: IsoDate }): BookView {
  const stored = loadBook(context, book, version);
  const trades = tradeRowsOf(context, stored, date);
  const { details, ...rest } = stored;
  // A repair is made as things stand on the last day, whichever is shown.
  const offers = repairOffers(context, stored, date ? tradeRowsOf(context, stored) : trades);
  return { ...rest, trades, headings: details?.headings ?? [], counts: countRows(trades), offers };
}

export interface TradeDraft {
  cells: TradeCells;
  /** Why its row was rejected. The cells may lack what was at fault, so they must not be priced without this in sight. */
  rejection: string | null;
  /** Of the book, to be given as `basedOn` with the edit. Zero for a book that does not exist yet. */
  version: number;
}

/** A trade or a rejected row as text, for a form; with no `id`, the start of a new trade. */
export function loadTradeDraft(context: Context, { book, version, id }: BookChoice & { id?: string }): TradeDraft {
  if (id === undefined) {
    const last = listBookVersions(context, book).at(0)?.version ?? 0;
    return { cells: newTradeCells(context, book), rejection: null, version: last };
  }
  const { trades, rejected, version: loaded } = loadBook(context, book, version);
  const trade = trades.find((candidate) => candidate.id === id);
  if (trade) return { cells: cellsOf(trade), rejection: null, version: loaded };
  const row = rejected.find((candidate) => candidate.id === id);
  if (!row) throw new InputError(`The book "${book}" has no trade "${id}".`);
  return { cells: { ...row.cells, trade_id: id }, rejection: rejectionText(row), version: loaded };
}

function newTradeCells(context: Context, book: string): TradeCells {
  const underlying = listBookVersions(context, book).at(0)?.underlyings.at(0) ?? listUnderlyings(context).at(0) ?? '';
  const today = findMarketDay(context, underlying)?.surface.date;
  const dates: TradeCells = today ? { start_date: today, maturity_date: addMonths(today, 12) } : {};
  return { underlying, product: products.ids[0], option_type: 'call', strike: '100%', quantity: '1', ...dates };
}

/** The days on which any underlying has a surface, the newest first. */
export function listValuationDates(context: Context): IsoDate[] {
  return [...new Set(listMarketDays(context).map((day) => day.date))].sort().reverse();
}
