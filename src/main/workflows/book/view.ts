import { remembered } from '../../../common/remembered.ts';
import { InputError } from '../../../engine/errors.ts';
import { addMonths, type IsoDate } from '../../../engine/market/dates.ts';
import { type Book, type RejectedTrade, rejectionText, type TradeCells } from '../../../engine/products/book.ts';
import { products } from '../../../engine/products/index.ts';
import type { MarketSnapshot, TradeNote } from '../../../engine/products/resolution.ts';
import { type Resolution, resolveTrade } from '../../../engine/products/resolve.ts';
import { describeTrade, marketNeedsOf, type Trade } from '../../../engine/products/trade.ts';
import type { TradeState } from '../../../presentation/trade-words.ts';
import { cellsOf } from '../../import/book/write.ts';
import type { StoredBook } from '../../store/books.ts';
import type { Context } from '../context.ts';
import { findMarketDay, holidaysOf, listMarketDays, listUnderlyings, spotHistory } from '../market/days.ts';
import { currencyOf } from '../market/records.ts';
import { listBookVersions, loadBook } from './books.ts';
import { lastSharedDay } from './valuation-day.ts';

export interface BookChoice {
  book: string;
  /** The last by default. */
  version?: number;
}

/** Where a trade stands on a day, before any model is asked. */
export interface RowStatus {
  state: TradeState;
  message: string | null;
  notes: TradeNote[];
}

export interface TradeRow extends Omit<Trade, 'terms' | 'maturityDate' | 'quantity'>, RowStatus {
  description: string;
  maturityDate: string | null;
  quantity: number | null;
  /** Quantity times mark. */
  position: number | null;
}

export interface BookView extends Omit<StoredBook, 'trades'> {
  /** The rejected rows first. */
  trades: TradeRow[];
  counts: RowCounts;
}

/** The rows that need attention. Each is counted once, under the state that it shows. */
export interface RowCounts {
  /** Rejected, or left without a price by their terms or past. */
  unpriced: number;
  noMarket: number;
  /** Priced, with a warning. */
  doubtful: number;
}

export function lacksPrice({ state }: RowStatus): boolean {
  return state === 'unpriced' || state === 'no-market';
}

export function countRows(rows: readonly RowStatus[]): RowCounts {
  return {
    unpriced: rows.filter(({ state }) => state === 'unpriced').length,
    noMarket: rows.filter(({ state }) => state === 'no-market').length,
    doubtful: rows.filter((row) => !lacksPrice(row) && row.notes.some(({ severity }) => severity === 'warning')).length,
  };
}

function snapshotOf(context: Context, name: string, date?: IsoDate): MarketSnapshot | null {
  const day = findMarketDay(context, name, date);
  if (!day) return null;
  const { underlying, surface } = day;
  const history = spotHistory(context, underlying);
  const [holidays, currency] = [holidaysOf(context, underlying), currencyOf(context, underlying)];
  return { date: surface.date, spot: surface.spot, history, holidays, currency };
}

function standingOf(resolution: Resolution): RowStatus {
  const state = resolution.status === 'unpriced' ? 'unpriced' : resolution.state;
  return { state, message: resolution.status === 'live' ? null : resolution.message, notes: resolution.notes };
}

/** Each trade as it stands on `date`, or else on the last day that the workspace has of all its underlyings. */
export function tradeRowsOf(context: Context, book: Book, date?: IsoDate): TradeRow[] {
  const snapshots = new Map<string, MarketSnapshot | null>();
  const markets = new Map<string, (MarketSnapshot | null)[]>();
  const marketsOf = (names: string[]): (MarketSnapshot | null)[] => {
    const day = date ?? (names.length > 1 ? lastSharedDay(context, names) : undefined);
    return names.map((name) => remembered(snapshots, `${name}|${day}`, () => snapshotOf(context, name, day)));
  };
  const rows = book.trades.map((trade): TradeRow => {
    const { terms: _terms, ...header } = trade;
    const { underlyings } = marketNeedsOf(trade);
    const own = remembered(markets, trade.underlying, () => marketsOf(underlyings));
    const lacking = underlyings.filter((_, at) => own[at] === null).join(' or ');
    const message = `The workspace has no surface of ${lacking}${date ? ` on ${date}` : ''}.`;
    return {
      ...header,
      description: describeTrade(trade),
      position: trade.mark === null ? null : trade.quantity * trade.mark,
      ...(own.every((each) => each !== null)
        ? standingOf(resolveTrade(trade, own))
        : { state: 'no-market', message, notes: [] }),
    };
  });
  return [...book.rejected.map(rejectedRow), ...rows];
}

function rejectedRow(rejected: RejectedTrade): TradeRow {
  const { underlying = '', product = '', currency = null, desk = null, trader = null } = rejected.cells;
  return {
    ...{ id: rejected.id, underlying, product, currency, desk, trader, description: product },
    ...{ startDate: null, maturityDate: null, quantity: null, mark: null, markDate: null, position: null },
    ...{ state: 'unpriced', message: rejectionText(rejected), notes: [] },
  };
}

export function showBook(context: Context, { book, version, date }: BookChoice & { date?: IsoDate }): BookView {
  const stored = loadBook(context, book, version);
  const trades = tradeRowsOf(context, stored, date);
  return { ...stored, trades, counts: countRows(trades) };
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
