import { marketNeedsOf } from '../../products/trade.ts';
import type { RunInputs } from '../run.ts';

/** Trades that need the same underlyings, and so share one set of paths. Both lists index a run's inputs. */
export interface TradeGroup {
  markets: number[];
  trades: number[];
}

/** In the order of the markets. A trade that needs an underlying with no surface is in no group. */
export function groupTrades({ book, markets }: RunInputs): TradeGroup[] {
  const indices = new Map(markets.map(({ underlying }, index) => [underlying.toUpperCase(), index]));
  const needs = book.trades.map((trade) =>
    marketNeedsOf(trade).underlyings.map((underlying) => indices.get(underlying.toUpperCase()) ?? -1),
  );
  const priceable = [...needs.keys()].filter((trade) => !needs[trade].includes(-1));
  return [...Map.groupBy(priceable, (trade) => needs[trade].join()).values()]
    .map((trades) => ({ markets: needs[trades[0]], trades }))
    .sort((a, b) => a.markets.length - b.markets.length || a.markets[0] - b.markets[0]);
}
