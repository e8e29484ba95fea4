// Where a trade stands, in the same words on screens and in the terminal.

import { formatFixed, formatNumber, formatPercent } from '../common/format.ts';
import type { KnownTrade } from '../engine/products/resolution.ts';
import type { LiveTrade } from '../engine/products/resolve.ts';

export type TradeState = LiveTrade['state'] | KnownTrade['state'] | 'unpriced' | 'no-market';

export const TRADE_STATES: Record<TradeState, string> = {
  new: 'New',
  'forward-starting': 'Starts later',
  running: 'Running',
  'knocked-in': 'Knocked in',
  'knocked-out': 'Knocked out',
  touched: 'Touched',
  called: 'Called',
  'fully-fixed': 'Fully fixed',
  'matures-today': 'Matures today',
  matured: 'Matured',
  unpriced: 'Unpriced',
  'no-market': 'No market data',
};

/** A mark is someone's own figure, so it keeps its decimals: from two to six of them. */
export function formatMark(mark: number | null | undefined): string {
  return formatFixed(mark, 6).replace(/0{1,4}$/, '');
}

export const GREEKS = [
  { key: 'delta', label: 'Delta', hint: 'The change in price for one unit of spot.' },
  { key: 'gamma', label: 'Gamma', hint: 'The change in delta for one unit of spot.' },
  { key: 'vega', label: 'Vega', hint: 'The change in price for 1.00 (100 points) of starting volatility.' },
  {
    key: 'longRunVega',
    label: 'Long-run vega',
    hint: 'The change in price for 1.00 of the level that volatility reverts to, where the model has one.',
  },
  {
    key: 'minimumVarianceDelta',
    label: 'Min-variance delta',
    hint: 'The holding of the underlying that leaves the least variance, allowing for volatility moving with the spot.',
  },
] as const;

/** Follows the underlying's name, such as " at 5,000.00". */
export function levelWords({ spot, performance }: Record<'spot' | 'performance', number | null>): string {
  if (performance !== null) return ` at a performance of ${formatPercent(performance)}`;
  return spot === null ? '' : ` at ${formatNumber(spot, 6)}`;
}
