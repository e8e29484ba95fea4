// A chart's axes and series as an ECharts option. Sizes and fonts come from the theme of whoever draws it.
import type { EChartsOption, SeriesOption, XAXisComponentOption, YAXisComponentOption } from 'echarts';
import { seriesColor } from '../palette.ts';
import type { BarChart, BoxChart, ChartAxis, ChartContent, Histogram, LineChart } from './chart.ts';

export interface ChartStyle {
  colors: Record<'text' | 'muted' | 'bad', string>;
  /** The chart's width, and the room that a tick's label needs across. */
  width: number;
  tickWidth: number;
  /** Makes a name fit to draw, where the font lacks some letters. */
  printable(name: string): string;
}

type AxisOption = XAXisComponentOption & YAXisComponentOption;

/** Colour never stands alone: lines must be told apart on a grey printer too. */
const DASHES = ['solid', 'dashed', 'dotted'] as const;
const MOST_POINTS_WITH_DOTS = 30;
const TICKS = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 6, signDisplay: 'negative' });
const LARGE_TICKS = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 4, notation: 'compact' });
const DATE_TICKS = { year: '{yyyy}', month: '{MMM} {yyyy}', day: '{d} {MMM}', hour: '', minute: '' };

export function chartOption(chart: ChartContent, style: ChartStyle): EChartsOption {
  switch (chart.kind) {
    case 'lines':
      return linesOption(chart, style);
    case 'bars':
      return barsOption(chart, style);
    case 'boxes':
      return boxesOption(chart, style);
    case 'histogram':
      return histogramOption(chart, style);
  }
}

export function tickText(value: number, format: ChartAxis['format']): string {
  if (format === 'percent') return `${TICKS.format(value * 100)}%`;
  return (Math.abs(value) >= 1e5 ? LARGE_TICKS : TICKS).format(value);
}

export function valueAxis({ label, format, fromZero, isCount }: ChartAxis, splitNumber = 4): AxisOption {
  const axisLabel = { formatter: (value: number): string => tickText(value, format) };
  const ticks = { splitNumber, axisLabel, ...(isCount && { minInterval: 1 }) };
  return { type: 'value', name: label, nameLocation: 'middle', scale: !fromZero, ...ticks };
}

function axisAcross(axis: ChartAxis | 'date', { width, tickWidth, printable }: ChartStyle): AxisOption {
  const splitNumber = Math.round(width / tickWidth);
  if (axis !== 'date') return valueAxis({ ...axis, label: printable(axis.label) }, splitNumber);
  return { type: 'time', splitNumber, axisLabel: { formatter: DATE_TICKS }, splitLine: { show: false } };
}

function categoryAxis(names: readonly string[], runs: 'down' | 'across', style: ChartStyle): AxisOption {
  const room = runs === 'down' ? style.width / 3 : (style.width - style.tickWidth) / names.length;
  return {
    type: 'category',
    data: names.map(style.printable),
    inverse: runs === 'down',
    axisLine: { onZero: false },
    axisLabel: { color: style.colors.text, interval: 0, width: room, overflow: runs === 'down' ? 'truncate' : 'break' },
  };
}

function linesOption({ x, y, series, marks = [] }: LineChart, style: ChartStyle): EChartsOption {
  const { colors, printable } = style;
  const place = (value: number | string): number => (typeof value === 'string' ? Date.parse(value) : value);
  const drawn = series.flatMap(({ name, points, lower, style: look, color }, at): SeriesOption | SeriesOption[] => {
    const data = points.map(([across, up]) => [place(across), up]);
    const common = { name: printable(name), color: color ? colors[color] : seriesColor(at), data };
    if (lower) return bandOf(common, lower);
    if (look === 'bars') return { ...common, type: 'bar', barMaxWidth: 8, barMinWidth: 1.5 };
    if (look === 'dots' || points.length === 1) return { ...common, type: 'scatter', z: 3 };
    return {
      ...common,
      type: 'line',
      showSymbol: !color && points.length <= MOST_POINTS_WITH_DOTS,
      lineStyle: { type: DASHES[at % DASHES.length] },
      ...(look === 'area' && { areaStyle: { opacity: 0.12 } }),
    };
  });
  const markLine = {
    silent: true,
    symbol: 'none',
    label: { show: x !== 'date', formatter: '{b}', color: colors.muted, position: 'insideEndTop' },
    lineStyle: { color: colors.muted, width: 0.6, type: 'dashed' },
    z: 1,
  } as const;
  const data = marks.map(({ at, label }) => ({ name: label, xAxis: place(at) }));
  return {
    xAxis: axisAcross(x, style),
    yAxis: valueAxis(y),
    series: [...drawn, { type: 'line', data: [], markLine: { ...markLine, data } }],
  };
}

/** ECharts fills between two lines only by stacking, so a band is its two edges and a silent stack. */
function bandOf(
  upper: { name: string; color: string; data: (number | null)[][] },
  lower: readonly (number | null)[],
): SeriesOption[] {
  const edge = {
    ...upper,
    type: 'line',
    showSymbol: upper.data.length === 1,
    lineStyle: { width: 0.6 },
    z: 1,
  } as const;
  const fill = { ...edge, stack: upper.name, stackStrategy: 'all', tooltip: { show: false }, symbol: 'none' } as const;
  const lows = upper.data.map(([across], at) => [across, lower[at]]);
  const widths = upper.data.map(([across, high], at) => [across, high === null ? null : high - (lower[at] ?? high)]);
  return [
    edge,
    { ...edge, data: lows },
    { ...fill, data: lows, lineStyle: { width: 0 } },
    { ...fill, data: widths, lineStyle: { width: 0 }, areaStyle: { opacity: 0.18 } },
  ];
}

function barsOption({ categories, value, series, horizontal, stacked }: BarChart, style: ChartStyle): EChartsOption {
  const lengths = { ...value, fromZero: true };
  return {
    xAxis: horizontal ? axisAcross(lengths, style) : categoryAxis(categories, 'across', style),
    yAxis: horizontal ? categoryAxis(categories, 'down', style) : valueAxis(lengths),
    series: series.map(({ name, values }) => ({
      type: 'bar',
      name: style.printable(name),
      data: values,
      stack: stacked ? 'all' : undefined,
      barGap: '10%',
    })),
  };
}

function boxesOption({ value, names, boxes, markers }: BoxChart, style: ChartStyle): EChartsOption {
  const color = seriesColor(0);
  const outliers = boxes.flatMap((box, at) => box.outliers.map((outlier) => [outlier, at]));
  const marked = markers?.values.flatMap((marker, at) => (marker === null ? [] : [[marker, at]])) ?? [];
  return {
    xAxis: axisAcross(value, style),
    yAxis: categoryAxis(names, 'down', style),
    series: [
      {
        type: 'boxplot',
        name: markers?.boxName,
        data: boxes.map(({ levels }) => levels),
        itemStyle: { borderColor: color },
      },
      { type: 'scatter', data: outliers, encode: { tooltip: [0] }, color },
      {
        type: 'scatter',
        name: markers?.name,
        data: marked,
        color: style.colors.bad,
        symbol: 'diamond',
        symbolSize: 6,
        z: 3,
      },
    ],
  };
}

/** Outlines, so that one series hides no other. */
function histogramOption({ x, names, edges, counts }: Histogram, style: ChartStyle): EChartsOption {
  return {
    xAxis: axisAcross(x, style),
    yAxis: { ...valueAxis({ label: 'Count', fromZero: true, isCount: true }), axisLine: { show: false } },
    series: names.map((name, at) => ({
      type: 'line',
      name: style.printable(name),
      step: 'end',
      data: edges.map((edge, bin) => [edge, counts[at][bin] ?? 0]),
      symbol: 'none',
      areaStyle: { opacity: 0.5 / names.length },
    })),
  };
}
