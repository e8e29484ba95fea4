import type {
  InsideDataZoomComponentOption,
  LineSeriesOption,
  XAXisComponentOption,
  YAXisComponentOption,
} from 'echarts';
import { formatFixed, formatPercent } from '../../../common/format.ts';
import type { QuoteRow } from '../../../main/workflows/market/views.ts';

type Axis = XAXisComponentOption & YAXisComponentOption;

export function percentAxis(name: string): Axis {
  const formatter = (value: number): string => `${Number((100 * value).toFixed(3))}%`;
  return { type: 'value', name, scale: true, nameLocation: 'middle', nameGap: 24, axisLabel: { formatter } };
}

export function plainAxis(name: string): Axis {
  return { type: 'value', name, scale: true, nameLocation: 'middle', nameGap: 24 };
}

/** `across` words the place under the pointer. */
export function percentTooltip(across: (value: number) => string): object {
  return {
    trigger: 'axis',
    valueFormatter: (value: unknown) => formatPercent(value as number),
    axisPointer: { label: { formatter: ({ value }: { value: number }) => across(value) } },
  };
}

export const atStrike = (strike: number): string => `Strike ${formatFixed(strike, 2)}`;
export const atYears = (years: number): string => `${formatFixed(years, 2)} years`;

/** Thin dashed lines, where the quotes have them. */
export function bidAndAsk(quotes: readonly QuoteRow[], color: string): LineSeriesOption[] {
  const sides = [
    ['Bid', 'bidVol', 'dashed'],
    ['Ask', 'askVol', 'dotted'],
  ] as const;
  return sides
    .filter(([, side]) => quotes.some((quote) => quote[side] !== undefined))
    .map(([name, side, type]) => ({
      type: 'line',
      name,
      color,
      symbol: 'none',
      lineStyle: { width: 1, type },
      data: quotes.map((quote) => [quote.strike, quote[side] ?? null]),
    }));
}

/** The wheel zooms along the strikes, and dragging moves. */
export const ZOOM: InsideDataZoomComponentOption[] = [{ type: 'inside' }];
