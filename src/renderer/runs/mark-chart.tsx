import type { EChartsOption, ScatterSeriesOption } from 'echarts';
import { type ReactElement, useMemo } from 'react';
import type { Valuation } from '../../engine/risk/assessment.ts';
import { seriesColor } from '../../presentation/palette.ts';
import { formatEstimate } from '../../presentation/risk-format.ts';
import type { CellPrice, TradeView } from '../../presentation/run-views.ts';
import { priceFormatFor } from '../../presentation/trade-figures.ts';
import { Chart } from '../components/charts/chart.tsx';
import { type ChartColors, useChartColors } from '../components/charts/chart-theme.ts';

const SYMBOLS = ['circle', 'rect', 'triangle', 'diamond', 'roundRect', 'pin', 'arrow'];
const ROW_HEIGHT = 20;
const FRAME_HEIGHT = 72;

/** A row a model and a shape a functional, against the mark and the band in which a mark passes. */
export function MarkChart({ trade, valuation }: { trade: TradeView; valuation: Valuation }): ReactElement {
  const colors = useChartColors();
  const option = useMemo(() => optionOf(trade, valuation, colors), [trade, valuation, colors]);
  const height = FRAME_HEIGHT + ROW_HEIGHT * new Set(trade.cells.map(({ model }) => model)).size;
  return <Chart label={`The mark of ${trade.id} among the prices of the cells`} option={option} height={height} />;
}

function optionOf({ cells, mark, verdict }: TradeView, valuation: Valuation, colors: ChartColors): EChartsOption {
  const priced = cells.filter(({ value }) => value !== null);
  const rowOf = ({ modelLabel, admitted }: CellPrice): string => (admitted ? modelLabel : `${modelLabel} (left out)`);
  const price = priceFormatFor(valuation.highOfAll || mark);
  const points = [...Map.groupBy(priced, ({ functional }) => functional)].map(
    ([functional, own], index): ScatterSeriesOption => ({
      type: 'scatter',
      name: functional,
      symbol: SYMBOLS[index % SYMBOLS.length],
      symbolSize: 8,
      color: seriesColor(index),
      data: own.map((cell) => ({
        name: `${cell.label}\n${formatEstimate({ value: cell.value ?? 0, standardError: cell.standardError ?? 0 }, price)}`,
        value: [cell.value, rowOf(cell)],
        itemStyle: cell.admitted ? { opacity: 0.9 } : { color: colors.muted, opacity: 0.45 },
      })),
    }),
  );
  const markColor = { breach: colors.bad, review: colors.warning }[String(verdict)] ?? colors.text;
  const ends = [valuation.lowOfAll, valuation.highOfAll, valuation.passLow, valuation.passHigh, mark ?? valuation.low];
  const [least, most] = [Math.min(...ends), Math.max(...ends)];
  const padding = 0.1 * (most - least) || 0.05 * Math.abs(most) || 1;
  return {
    grid: { top: 18, bottom: 42, left: 4, right: 12 },
    legend: { top: 'auto', bottom: 0, itemWidth: 9, type: 'scroll' },
    tooltip: { formatter: '{b}' },
    xAxis: {
      type: 'value',
      min: least - padding,
      max: most + padding,
      splitNumber: 3,
      axisLabel: { showMinLabel: false, showMaxLabel: false },
    },
    yAxis: { type: 'category', inverse: true, data: [...new Set(priced.map(rowOf))], axisLine: { show: false } },
    series: [...points, guides(valuation, mark, `Mark ${price(mark)}`, markColor, colors)],
  };
}

function guides(
  { passLow, passHigh, independent }: Valuation,
  mark: number | null,
  markLabel: string,
  markColor: string,
  colors: ChartColors,
): ScatterSeriesOption {
  const independentLine = { xAxis: independent.value, label: { show: false }, lineStyle: { color: colors.muted } };
  const markLine = {
    xAxis: mark ?? 0,
    label: { formatter: () => markLabel, position: 'start', color: markColor, fontWeight: 600, fontSize: 11 },
    lineStyle: { color: markColor, type: 'solid', width: 2 },
  } as const;
  return {
    type: 'scatter',
    silent: true,
    markArea: { itemStyle: { color: colors.good, opacity: 0.12 }, data: [[{ xAxis: passLow }, { xAxis: passHigh }]] },
    markLine: { symbol: 'none', precision: 12, data: mark === null ? [independentLine] : [independentLine, markLine] },
  };
}
