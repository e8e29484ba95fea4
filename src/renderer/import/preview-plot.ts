import type { EChartsOption } from 'echarts';
import { formatNumber, formatPercent } from '../../common/format.ts';
import type { Surface } from '../../engine/market/surface.ts';
import type { ContentsPreview } from '../../main/workflows/market/preview-market.ts';

const MOST_SMILES = 4;
const PERCENT_AXIS = {
  type: 'value',
  scale: true,
  axisLabel: { formatter: (value: number) => formatPercent(value, 1) },
} as const;
const BELOW = { type: 'value', scale: true, nameLocation: 'middle', nameGap: 22 } as const;

export function previewPlot({ day, plot }: ContentsPreview): { title: string; option: EChartsOption } | null {
  if (day) return { title: `Implied vols of ${day.date}`, option: smilesOf(day.surface) };
  if (!plot) return null;
  if ('levels' in plot) {
    const data = plot.levels.map(({ date, level }) => [date, level]);
    const option: EChartsOption = {
      tooltip: { trigger: 'axis' },
      xAxis: { type: 'time' },
      yAxis: { type: 'value', scale: true },
      series: { type: 'line', showSymbol: data.length < 40, lineStyle: { width: 1 }, data },
    };
    return { title: 'Closing levels', option };
  }
  const option: EChartsOption = {
    tooltip: { trigger: 'axis', valueFormatter: (rate) => formatPercent(Number(rate), 3) },
    xAxis: { ...BELOW, name: 'Years' },
    yAxis: { ...PERCENT_AXIS, axisLabel: { formatter: (rate: number) => formatPercent(rate) } },
    series: { type: 'line', data: plot.years.map((years, at) => [years, plot.rates[at]]) },
  };
  return { title: 'Continuous zero rates of the latest curve', option };
}

/** A few expiries from first to last, within the strikes where a wrong reading would show. */
function smilesOf({ slices, spot }: Surface): EChartsOption {
  const count = Math.min(MOST_SMILES, slices.length);
  const shown = Array.from(
    { length: count },
    (_, at) => slices[Math.round((at * (slices.length - 1)) / Math.max(count - 1, 1))],
  );
  return {
    legend: { itemGap: 6 },
    tooltip: {
      trigger: 'item',
      formatter: (point) => {
        const { seriesName, value } = point as { seriesName: string; value: number[] };
        return `${seriesName}\nStrike ${formatNumber(value[0], 6)}: ${formatPercent(value[1])}`;
      },
    },
    xAxis: { ...BELOW, name: 'Strike' },
    yAxis: PERCENT_AXIS,
    series: shown.map(({ expiry, quotes }) => {
      const near = quotes.filter(({ strike }) => strike > spot / 2 && strike < 2 * spot);
      const data = (near.length > 0 ? near : quotes).map(({ strike, impliedVol }) => [strike, impliedVol]);
      return { type: 'line', name: expiry, symbolSize: 3, lineStyle: { width: 1.2 }, data };
    }),
  };
}
