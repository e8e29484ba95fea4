import type { EChartsOption, TooltipComponentOption } from 'echarts';
import { type ReactElement, useMemo } from 'react';
import { formatNumber, formatPercent } from '../../../common/format.ts';
import type { ChartContent, LineChart } from '../../../presentation/charts/chart.ts';
import { legendNames } from '../../../presentation/charts/chart.ts';
import { chartOption, tickText } from '../../../presentation/charts/chart-option.ts';
import { Chart } from './chart.tsx';
import { type ChartColors, useChartColors } from './chart-theme.ts';

interface StandardChartProps {
  /** What it shows, for a screen reader. */
  label: string;
  /** Keep its identity between renders, or the user's zoom is lost. */
  chart: ChartContent;
  zoom?: keyof typeof ZOOMS;
  onClickAt?: (x: number) => void;
}

const ZOOMS = {
  wheel: { type: 'inside' },
  slider: { type: 'slider', height: 16, bottom: 8, showDetail: false, showDataShadow: false, moveHandleSize: 0 },
};
/** Ticks and labels are spaced for a panel of the usual size. */
const SIZES = { width: 640, tickWidth: 110 };

/** A chart of the kinds that reports draw too, with a legend and a tooltip. It fills its parent. */
export function StandardChart({ label, chart, zoom, onClickAt }: StandardChartProps): ReactElement {
  const colors = useChartColors();
  const option = useMemo(() => optionOf(chart, colors, zoom), [chart, colors, zoom]);
  return <Chart label={label} option={option} onClickAt={onClickAt} />;
}

function optionOf(chart: ChartContent, colors: ChartColors, zoom: StandardChartProps['zoom']): EChartsOption {
  const names = legendNames(chart);
  return {
    useUTC: true,
    grid: { top: names.length > 0 ? 32 : 10, bottom: zoom === 'slider' ? 48 : 8 },
    legend: { type: 'scroll', show: names.length > 0, data: names, itemGap: 5, itemWidth: 10 },
    tooltip: tooltipOf(chart),
    dataZoom: zoom && [ZOOMS[zoom]],
    ...chartOption(chart, { ...SIZES, colors, printable: (name) => name }),
  };
}

function tooltipOf(chart: ChartContent): TooltipComponentOption {
  const under = (heading: (x: number) => string): TooltipComponentOption => ({
    trigger: 'axis',
    axisPointer: { label: { formatter: ({ value }) => heading(Number(value)) } },
  });
  if (chart.kind === 'histogram') return under((edge) => `From ${tickText(edge, chart.x.format)}`);
  const { format } = chart.kind === 'lines' ? chart.y : chart.value;
  const valueFormatter = (value: unknown): string =>
    (format === 'percent' ? formatPercent : formatNumber)(value as number);
  if (chart.kind === 'lines') return { ...under((x) => placeText(chart, x)), valueFormatter };
  return { trigger: chart.kind === 'bars' ? 'axis' : 'item', valueFormatter };
}

function placeText({ x: axis, marks }: LineChart, x: number): string {
  if (axis !== 'date') return `${axis.label} ${axis.format === 'percent' ? formatPercent(x, 1) : formatNumber(x, 6)}`;
  const date = new Date(x).toISOString().slice(0, 10);
  const mark = marks?.find(({ at }) => at === date);
  return mark ? `${date}: ${mark.label}` : date;
}
