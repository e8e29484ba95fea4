import type { QuoteRow } from '../../../main/workflows/market/views.ts';
import type { ChartAxis, LineSeries } from '../../../presentation/charts/chart.ts';

export const STRIKE_AXIS: ChartAxis = { label: 'Strike' };
export const MONEYNESS_AXIS: ChartAxis = { label: 'Strike over spot', format: 'percent' };
export const YEARS_AXIS: ChartAxis = { label: 'Years to expiry', fromZero: true };
export const PERCENT_AXIS: ChartAxis = { label: '', format: 'percent' };

/** Grey lines, where the quotes have them. */
export function bidAndAsk(quotes: readonly QuoteRow[]): LineSeries[] {
  const lineOf = (name: string, side: 'bidVol' | 'askVol'): LineSeries[] =>
    quotes.some((quote) => quote[side] !== undefined)
      ? [{ name, color: 'muted', points: quotes.map((quote) => [quote.strike, quote[side] ?? null]) }]
      : [];
  return [...lineOf('Bid', 'bidVol'), ...lineOf('Ask', 'askVol')];
}
