import { remembered } from '../../../common/remembered.ts';
import type { IsoDate } from '../../../engine/market/dates.ts';
import { type Book, detailsByTrade, type RejectedTrade, rejectionText } from '../../../engine/products/book.ts';
import type { MarketSnapshot, TradeNote } from '../../../engine/products/resolution.ts';
import { type Resolution, resolveTrade } from '../../../engine/products/resolve.ts';
import { describeTrade, marketNeedsOf, type Trade } from '../../../engine/products/trade.ts';
import { markedValueOf } from '../../../engine/risk/summary.ts';
import { factsOfRow } from '../../../engine/risk/verdict/trade-facts.ts';
import type { TradeState } from '../../../presentation/trade-words.ts';
import type { Context } from '../context.ts';
import { findMarketDay, holidaysOf, spotHistory } from '../market/days.ts';
import { currencyOf } from '../market/records.ts';
import { lastSharedDay } from './valuation-day.ts';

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
  /** The carried columns, by heading. */
  details?: Record<string, string>;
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
      position: markedValueOf(trade),
      ...(own.every((each) => each !== null)
        ? standingOf(resolveTrade(trade, own))
        : { state: 'no-market', message, notes: [] }),
    };
  });
  const details = detailsByTrade(book);
  const doubts = Map.groupBy(book.doubts ?? [], ({ tradeId }) => tradeId);
  return [...book.rejected.map(rejectedRow), ...rows].map((row) => {
    const doubted = doubts
      .get(row.id)
      ?.map(({ message }): TradeNote => ({ kind: 'doubtful-term', severity: 'warning', message }));
    return { ...row, notes: [...row.notes, ...(doubted ?? [])], details: details.get(row.id) };
  });
}

function rejectedRow(rejected: RejectedTrade): TradeRow {
  const { underlying, product, currency, desk, trader, quantity, mark } = factsOfRow(rejected);
  return {
    ...{ id: rejected.id, underlying, product, currency, desk, trader, description: product },
    ...{ startDate: null, maturityDate: null, quantity, mark, markDate: null },
    position: markedValueOf({ quantity, mark }),
    ...{ state: 'unpriced', message: rejectionText(rejected), notes: [] },
  };
}
