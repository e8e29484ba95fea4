import type { EChartsOption, SeriesOption, XAXisComponentOption, YAXisComponentOption } from 'echarts';
import { BarChart, BoxplotChart, LineChart, ScatterChart } from 'echarts/charts';
import { GridComponent, LegendPlainComponent, MarkLineComponent } from 'echarts/components';
import { init, use } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import { sum } from '../../../engine/math/statistics.ts';
import { SERIES_COLORS, seriesColor } from '../../../presentation/palette.ts';
import type * as blocks from './blocks.ts';
import { binsOf, boxOf } from './chart-data.ts';
import { pdfText } from './pdf-text.ts';
import { INK, MUTED, RULE, TONE_INKS } from './style.ts';

use([BarChart, BoxplotChart, LineChart, ScatterChart, GridComponent, LegendPlainComponent, MarkLineComponent]);
use(SVGRenderer);

type AxisOption = XAXisComponentOption & YAXisComponentOption;

const FONT_SIZE = 7;
const SMALL_TEXT = { fontFamily: 'Roboto', fontSize: FONT_SIZE, color: MUTED };
const LEGEND_LINE = 12;
/** Lines must be told apart on a grey printer too. */
const DASHES = [[], [3, 1.2], [1, 1]];
const AXIS = {
  axisLine: { lineStyle: { color: RULE, width: 0.6 } },
  axisTick: { show: false },
  axisLabel: { ...SMALL_TEXT, margin: 4, hideOverlap: true },
  splitLine: { lineStyle: { color: RULE, width: 0.4 } },
  nameTextStyle: SMALL_TEXT,
  nameLocation: 'middle',
  nameGap: 16,
} as const;
const TICKS = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 6, signDisplay: 'negative' });
const LARGE_TICKS = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 4, notation: 'compact' });

/** As vector graphics, in points. */
export function chartSvg(chart: blocks.Chart, width: number, height: number): string {
  const { legendNames, ...option } = optionOf(chart, width);
  const names = legendNames.length > 1 ? [...new Set(legendNames.map(pdfText))] : [];
  const legendLines = Math.ceil(sum(names.map((name) => name.length * FONT_SIZE * 0.55 + 27)) / width);
  const drawing = init(null, null, { renderer: 'svg', ssr: true, width, height });
  drawing.setOption({
    animation: false,
    useUTC: true,
    color: [...SERIES_COLORS],
    grid: { left: 2, right: 8, bottom: 2, top: 7 + legendLines * LEGEND_LINE, outerBoundsMode: 'same' },
    legend: {
      data: names,
      show: names.length > 0,
      ...{ top: 0, left: 0, padding: 0, itemWidth: 14, itemHeight: 5, itemGap: 6 },
      textStyle: { ...SMALL_TEXT, color: INK },
    },
    ...option,
  });
  const svg = drawing.renderToSVGString();
  drawing.dispose();
  return svg;
}

type ChartOption = EChartsOption & { legendNames: string[] };

function optionOf(chart: blocks.Chart, width: number): ChartOption {
  switch (chart.kind) {
    case 'lines':
      return linesOption(chart, width);
    case 'bars':
      return barsOption(chart, width);
    case 'boxes':
      return boxesOption(chart, width);
    case 'histogram':
      return histogramOption(chart);
  }
}

function valueAxis({ label, format }: blocks.Axis, scale: boolean, splitNumber = 4): AxisOption {
  const formatter = (value: number): string =>
    format === 'percent'
      ? `${TICKS.format(value * 100)}%`
      : (Math.abs(value) >= 1e5 ? LARGE_TICKS : TICKS).format(value);
  return {
    ...AXIS,
    type: 'value',
    name: pdfText(label),
    scale,
    splitNumber,
    axisLabel: { ...AXIS.axisLabel, formatter },
  };
}

function categoryAxis(names: readonly string[], labelWidth: number, overflow: 'truncate' | 'break'): AxisOption {
  return {
    ...AXIS,
    type: 'category',
    data: names.map(pdfText),
    axisLine: { ...AXIS.axisLine, onZero: false },
    axisLabel: { ...AXIS.axisLabel, color: INK, interval: 0, width: labelWidth, overflow },
  };
}

function linesOption({ x, y, series, marks = [] }: blocks.LineChart, width: number): ChartOption {
  const place = (value: number | string): number => (typeof value === 'string' ? Date.parse(value) : value);
  const drawn = series.map(({ name, points, dots, color }, at): SeriesOption => {
    const common = {
      name: pdfText(name),
      color: color ?? seriesColor(at),
      data: points.map(([across, up]) => [place(across), up]),
    };
    return dots || points.length === 1
      ? { ...common, type: 'scatter', symbolSize: 3.2, z: 3 }
      : { ...common, type: 'line', symbol: 'none', lineStyle: { width: 0.9, type: DASHES[at % DASHES.length] } };
  });
  const markLine = {
    symbol: 'none',
    label: { show: false },
    lineStyle: { color: MUTED, width: 0.4, type: [1.5, 1.5] },
    data: marks.map((mark) => ({ xAxis: place(mark) })),
    z: 1,
  };
  const ticks = Math.round(width / 75);
  const dateFormats = { year: '{yyyy}', month: '{MMM} {yy}', day: '{d} {MMM}', hour: '', minute: '' };
  const dateLabels = { ...AXIS.axisLabel, formatter: dateFormats };
  return {
    legendNames: series.map(({ name }) => name),
    xAxis:
      x === 'date'
        ? { ...AXIS, type: 'time', splitNumber: ticks, axisLabel: dateLabels, splitLine: { show: false } }
        : valueAxis(x, true, ticks),
    yAxis: valueAxis(y, true),
    series: [...drawn, { type: 'line', data: [], markLine }],
  };
}

function barsOption({ categories, value, series, horizontal, stacked }: blocks.BarChart, width: number): ChartOption {
  return {
    legendNames: series.map(({ name }) => name),
    xAxis: horizontal ? valueAxis(value, false) : categoryAxis(categories, (width - 50) / categories.length, 'break'),
    yAxis: horizontal ? { ...categoryAxis(categories, width / 3, 'truncate'), inverse: true } : valueAxis(value, false),
    series: series.map(({ name, values }) => ({
      type: 'bar',
      name: pdfText(name),
      data: values,
      stack: stacked ? 'all' : undefined,
      barMaxWidth: 14,
      barGap: '10%',
    })),
  };
}

function boxesOption({ value, groups, markerName = '', fullRange }: blocks.BoxPlot, width: number): ChartOption {
  const boxes = groups.map(({ values }) => boxOf(values, fullRange));
  const names = groups.map(({ name }) => name);
  const markers = groups.flatMap(({ marker }, at) => (marker === undefined ? [] : [[marker, at]]));
  const boxName = `Median, quartiles and ${fullRange ? 'range' : 'whiskers'}`;
  return {
    legendNames: markers.length > 0 ? [boxName, markerName] : [],
    xAxis: valueAxis(value, true, Math.round(width / 75)),
    yAxis: { ...categoryAxis(names, width / 3, 'truncate'), inverse: true },
    series: [
      {
        type: 'boxplot',
        name: boxName,
        data: boxes.map(({ levels }) => levels),
        boxWidth: [3, 8],
        itemStyle: { color: '#d7e5f4', borderColor: seriesColor(0), borderWidth: 0.7 },
      },
      {
        type: 'scatter',
        data: boxes.flatMap(({ outliers }, at) => outliers.map((outlier) => [outlier, at])),
        color: seriesColor(0),
        symbolSize: 2.2,
      },
      {
        type: 'scatter',
        name: markerName,
        data: markers,
        color: TONE_INKS.bad,
        symbol: 'diamond',
        symbolSize: 6,
        z: 3,
      },
    ],
  };
}

function histogramOption(chart: blocks.Histogram): ChartOption {
  const { edges, counts } = binsOf(chart);
  const outline = (tally: number[]): number[][] => [
    ...tally.flatMap((count, at) => [
      [edges[at], at === 0 ? 0 : tally[at - 1]],
      [edges[at], count],
    ]),
    ...(tally.length > 0 ? [tally[tally.length - 1], 0].map((count) => [edges[tally.length], count]) : []),
  ];
  return {
    legendNames: chart.series.map(({ name }) => name),
    xAxis: valueAxis(chart.x, true),
    yAxis: { ...valueAxis({ label: 'Count' }, false), minInterval: 1, axisLine: { show: false } },
    series: chart.series.map(({ name }, at) => ({
      type: 'line',
      name: pdfText(name),
      data: outline(counts[at]),
      symbol: 'none',
      lineStyle: { width: 0.8 },
      areaStyle: { opacity: 0.5 / chart.series.length },
    })),
  };
}
