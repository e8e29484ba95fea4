import type { RunInputs } from '../../../engine/risk/run.ts';
import { sha256 } from '../../support/hash.ts';

/**
 * Equal for two runs that must have the same prices. It takes the trades, the markets and the policy whole, and leaves
 * out only the marks and where the data came from, so a new term or setting counts without a change here.
 */
export function pricingHashOf({ productVersion, date, book, markets, jointMarket, policy }: RunInputs): string {
  const trades = book.trades.map(({ mark: _mark, markDate: _markDate, ...trade }) => trade);
  const data = markets.map(({ version: _version, sources: _sources, ...market }) => market);
  return sha256(JSON.stringify([productVersion, date, trades, data, { ...jointMarket, sources: [] }, policy]));
}
