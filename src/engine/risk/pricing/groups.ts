import { underlyingText } from '../../products/joint-terms.ts';
import { marketNeedsOf, type Trade } from '../../products/trade.ts';
import type { MarketInputs, RunInputs } from '../run.ts';

/** Trades that share one set of paths. Both lists index a run's inputs. */
export interface TradeGroup {
  /** By name, so that neither a trade's own order nor the rest of the book changes its random numbers. */
  markets: number[];
  trades: number[];
  /** Given for baskets and quantos. The currency is that of payment, and null where nothing names it. */
  joint?: { name: string; currency: string | null; isQuanto: boolean };
}

/**
 * One group for each market, in their order and even if it has no trade of its own, and then the joint ones. A trade
 * that needs an underlying with no surface is in no group.
 */
export function groupTrades({ book, markets }: Pick<RunInputs, 'book' | 'markets'>): TradeGroup[] {
  const indices = new Map(markets.map(({ underlying }, index) => [underlying.toUpperCase(), index]));
  const singles = markets.map((_, market): TradeGroup => ({ markets: [market], trades: [] }));
  const joints = new Map<string, TradeGroup>();
  for (const [index, trade] of book.trades.entries()) {
    const names = marketNeedsOf(trade).underlyings.map((name) => name.toUpperCase());
    const own = names.sort().map((name) => indices.get(name) ?? -1);
    if (own.includes(-1)) continue;
    const joint = jointOf(
      trade,
      own.map((market) => markets[market]),
    );
    const key = JSON.stringify([own, joint?.currency]);
    if (joint && !joints.has(key)) joints.set(key, { markets: own, trades: [], joint });
    (joint ? joints.get(key) : singles[own[0]])?.trades.push(index);
  }
  return [...singles, ...joints.values()];
}

function jointOf(trade: Trade, markets: readonly MarketInputs[]): TradeGroup['joint'] {
  const currency = paymentCurrencyOf(trade, markets);
  const isQuanto = markets.some((market) => isForeign(market, currency));
  if (markets.length === 1 && !isQuanto) return undefined;
  const names = underlyingText(markets.map(({ underlying }) => underlying));
  return { name: isQuanto ? `${names} in ${currency}` : names, currency, isQuanto };
}

export function isForeign({ currency }: MarketInputs, paid: string | null): boolean {
  return Boolean(currency && paid) && currency !== paid;
}

/** The trade's own, or else the one that its underlyings are known to be in. */
export function paymentCurrencyOf(trade: Pick<Trade, 'currency'>, markets: readonly MarketInputs[]): string | null {
  const known = new Set(markets.flatMap(({ currency }) => currency ?? []));
  return trade.currency?.toUpperCase() ?? (known.size === 1 ? [...known][0] : null);
}
