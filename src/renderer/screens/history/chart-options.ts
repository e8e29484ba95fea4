import type { EChartsOption, SeriesOption } from 'echarts';
import { formatNumber, formatPercent, isFigure, NO_FIGURE } from '../../../common/format.ts';
import type { DrawnChart } from '../../../main/workflows/studies/views.ts';
import { seriesColor } from '../../../presentation/palette.ts';
import type { ChartColors } from '../../components/charts/chart-theme.ts';

type ChartOf<Kind extends DrawnChart['kind']> = Extract<DrawnChart, { kind: Kind }>;

/** Colour never stands alone: neighbouring lines also differ in their dashes. */
const DASHES = ['solid', 'dashed', 'dotted'] as const;
const MOST_DAYS_WITH_DOTS = 30;

export function optionOf(chart: DrawnChart, colors: ChartColors): EChartsOption {
  switch (chart.kind) {
    case 'lines':
      return linesOption(chart, colors);
    case 'bars':
      return barsOption(chart, chart.format);
    case 'boxes':
      return boxesOption(chart, colors);
    case 'histogram':
      return histogramOption(chart);
  }
}

function figureText(format: DrawnChart['format']): (value: unknown) => string {
  return (value) => {
    if (!isFigure(value as number)) return NO_FIGURE;
    return format === 'percent' ? formatPercent(value as number) : formatNumber(value as number);
  };
}

function tickText(format: DrawnChart['format']): (value: number) => string {
  const short = (value: number): string =>
    Number(value.toPrecision(6)).toLocaleString('en-US', { maximumFractionDigits: 6 });
  return (value) => (format === 'percent' ? `${short(value * 100)}%` : short(value));
}

function legendOf(names: string[]): EChartsOption['legend'] {
  return { type: 'scroll', show: names.length > 1, data: names };
}

function linesOption({ dates, series, marks, format }: ChartOf<'lines'>, colors: ChartColors): EChartsOption {
  const lines = series.map(
    ({ name, values }, index): SeriesOption => ({
      type: 'line',
      name,
      data: values,
      color: seriesColor(index),
      silent: true,
      showSymbol: dates.length <= MOST_DAYS_WITH_DOTS,
      symbolSize: 4,
      lineStyle: { width: 1.4, type: DASHES[index % DASHES.length] },
    }),
  );
  // An unseen bar over each day takes the click, wherever in the plot it falls.
  const days: SeriesOption = {
    type: 'bar',
    yAxisIndex: 1,
    data: dates.map(() => 1),
    barCategoryGap: 0,
    color: 'transparent',
    progressive: 0,
    tooltip: { show: false },
    markLine: {
      silent: true,
      symbol: 'none',
      label: { show: false },
      lineStyle: { color: colors.muted, type: 'dashed', width: 1 },
      data: marks.filter(({ date }) => dates.includes(date)).map(({ date }) => ({ xAxis: date })),
    },
  };
  const events = new Map(marks.map(({ date, label }) => [date, `${date}: ${label}`]));
  const heading = ({ value }: { value: unknown }): string => events.get(String(value)) ?? String(value);
  return {
    grid: { bottom: 48, top: series.length > 1 ? 32 : 12 },
    legend: legendOf(series.map(({ name }) => name)),
    tooltip: { trigger: 'axis', valueFormatter: figureText(format) },
    xAxis: { type: 'category', data: dates, axisPointer: { label: { formatter: heading } } },
    yAxis: [
      { type: 'value', scale: true, axisLabel: { formatter: tickText(format) } },
      { type: 'value', show: false, min: 0, max: 1 },
    ],
    dataZoom: [{ type: 'slider', height: 16, bottom: 8, showDetail: false, showDataShadow: false, moveHandleSize: 0 }],
    series: [...lines, days],
  };
}

function barsOption(
  { categories, series }: Pick<ChartOf<'bars'>, 'categories' | 'series'>,
  format: DrawnChart['format'],
): EChartsOption {
  return {
    grid: { top: series.length > 1 ? 32 : 8 },
    legend: legendOf(series.map(({ name }) => name)),
    tooltip: { trigger: 'axis', valueFormatter: figureText(format) },
    xAxis: { type: 'value', axisLabel: { formatter: tickText(format) } },
    yAxis: { type: 'category', data: categories, inverse: true, axisLabel: { interval: 0 } },
    series: series.map(({ name, values }) => ({ type: 'bar', name, data: values, barGap: 0, barMaxWidth: 18 })),
  };
}

function boxesOption({ names, boxes, format }: ChartOf<'boxes'>, colors: ChartColors): EChartsOption {
  const color = seriesColor(0);
  return {
    grid: { top: 8 },
    tooltip: { trigger: 'item', valueFormatter: figureText(format) },
    xAxis: { type: 'value', scale: true, axisLabel: { formatter: tickText(format) } },
    yAxis: { type: 'category', data: names, inverse: true, axisLabel: { interval: 0 } },
    series: [
      {
        type: 'boxplot',
        data: boxes.map(({ levels }) => levels),
        itemStyle: { borderColor: color, color: colors.panel },
      },
      {
        type: 'scatter',
        data: boxes.flatMap(({ outliers }, index) => outliers.map((value) => [value, index])),
        encode: { tooltip: [0] },
        symbolSize: 4,
        color,
      },
    ],
  };
}

function histogramOption({ names, edges, counts, format }: ChartOf<'histogram'>): EChartsOption {
  const tick = tickText(format);
  const bins = edges.slice(1).map((to, index) => `${tick(edges[index])} to ${tick(to)}`);
  return {
    legend: legendOf(names),
    tooltip: { trigger: 'axis' },
    xAxis: { type: 'category', data: bins },
    yAxis: { type: 'value', name: 'Count', nameLocation: 'middle', nameGap: 30, minInterval: 1 },
    series: names.map((name, index) => ({ type: 'bar', name, data: counts[index], barGap: 0, barCategoryGap: '15%' })),
  };
}
