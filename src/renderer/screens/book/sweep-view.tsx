import { Button, Group, NativeSelect, Text, TextInput } from '@mantine/core';
import type { EChartsOption, LineSeriesOption } from 'echarts';
import { type ReactElement, useMemo, useState } from 'react';
import { formatNumber, formatPercent } from '../../../common/format.ts';
import type { SweepAxis } from '../../../engine/products/sweep.ts';
import type { Sweep, SweepPoint } from '../../../main/workflows/book/sweep.ts';
import { BASIS_WORDS } from '../../../presentation/basis-words.ts';
import { seriesColor } from '../../../presentation/palette.ts';
import { GLOSSARY } from '../../../presentation/risk-glossary.ts';
import { TRADE_STATES } from '../../../presentation/trade-words.ts';
import { Chart } from '../../components/charts/chart.tsx';
import { type ChartColors, useChartColors } from '../../components/charts/chart-theme.ts';
import { Loaded } from '../../components/states/loaded.tsx';
import { type Submission, usePricing } from './use-pricing.ts';

const MILLISECONDS_PER_DAY = 86_400_000;

interface SweepViewProps {
  submission: Submission;
  date?: string;
  axes: SweepAxis[];
}

export function SweepView({ submission, date, axes }: SweepViewProps): ReactElement {
  const [chosen, setChosen] = useState<{ column: string; from?: string; to?: string }>({ column: axes[0].column });
  const vary = axes.some(({ column }) => column === chosen.column) ? chosen : { column: axes[0].column };
  const sweep = usePricing('books.sweep', submission, { cells: submission.cells, date, ...vary });
  const points = sweep.data?.points;
  return (
    <>
      <form
        key={vary.column}
        onSubmit={(event) => {
          event.preventDefault();
          const typed = new FormData(event.currentTarget);
          const [from, to] = ['from', 'to'].map((name) => String(typed.get(name)).trim() || undefined);
          setChosen({ column: vary.column, from, to });
        }}
      >
        <Group gap="xs" align="flex-end" mb={6}>
          <NativeSelect
            label="Vary"
            data={axes.map(({ column, label }) => ({ value: column, label }))}
            value={vary.column}
            onChange={(event) => setChosen({ column: event.currentTarget.value })}
          />
          <TextInput label="From" name="from" w={110} placeholder={points?.at(0)?.text} />
          <TextInput label="To" name="to" w={110} placeholder={points?.at(-1)?.text} />
          <Button type="submit" variant="default">
            Redraw
          </Button>
        </Group>
      </form>
      <Loaded query={sweep}>{(data) => <SweepChart sweep={data} />}</Loaded>
    </>
  );
}

function SweepChart({ sweep }: { sweep: Sweep }): ReactElement {
  const colors = useChartColors();
  const option = useMemo(() => sweepOption(sweep, colors), [sweep, colors]);
  return (
    <>
      <Chart label={`Price and range as the ${sweep.axis.label.toLowerCase()} varies`} option={option} />
      {sweep.caveats.map((caveat) => (
        <Text key={caveat} size="xs" c="dimmed">
          {caveat}
        </Text>
      ))}
    </>
  );
}

/** The range that is drawn beside the one that is judged on. */
function outerRangeOf({ basis }: Sweep): {
  name: string;
  endOf(point: SweepPoint, end: 'low' | 'high'): number | null;
} {
  if (basis === 'market')
    return { name: GLOSSARY.fittedRange.label, endOf: (point, end) => point.fitted?.[end] ?? null };
  return { name: GLOSSARY.wholeRange.label, endOf: (point, end) => point[`${end}OfAll`] };
}

function sweepOption(sweep: Sweep, colors: ChartColors): EChartsOption {
  const { axis, points } = sweep;
  const rangeName = BASIS_WORDS[sweep.basis].range.label;
  const outer = outerRangeOf(sweep);
  const isDate = axis.scale === 'date';
  const xOf = (value: number): number => (isDate ? value * MILLISECONDS_PER_DAY : value);
  const line = (
    name: string,
    yOf: (point: SweepPoint) => number | null,
    style: LineSeriesOption,
  ): LineSeriesOption => ({
    ...{ type: 'line', name, showSymbol: false, data: points.map((point) => [xOf(point.value), yOf(point)]) },
    ...style,
  });
  const band = { stack: 'band', stackStrategy: 'all', lineStyle: { opacity: 0 }, color: seriesColor(0) } as const;
  const edge = { color: colors.muted, lineStyle: { type: 'dashed', width: 1 } } as const;
  const own = axis.current === null ? [] : [{ xAxis: xOf(axis.current) }];
  const markLine = { symbol: 'none', silent: true, data: own, label: { formatter: 'This trade', color: colors.muted } };
  const ticks = axis.scale === 'percent' ? { formatter: (value: number): string => formatPercent(value, 1) } : {};
  const frame = { name: axis.label, nameLocation: 'middle', nameGap: 24, min: 'dataMin', max: 'dataMax' } as const;
  return {
    useUTC: true,
    grid: { top: 48, right: 28 },
    legend: {
      selectedMode: false,
      data: ['Independent price', { name: rangeName, icon: 'rect', itemStyle: { opacity: 0.25 } }, outer.name],
    },
    tooltip: { trigger: 'axis', formatter: (hovered) => pointText(sweep, points[[hovered].flat()[0].dataIndex]) },
    xAxis: isDate
      ? { type: 'time', ...frame }
      : { type: 'value', ...frame, axisLabel: ticks, axisLine: { onZero: false } },
    yAxis: {
      type: 'value',
      name: 'Price of one unit',
      nameTextStyle: { align: 'left' },
      scale: true,
      axisLine: { onZero: false },
    },
    series: [
      line('Low', (point) => point.low, band),
      line(rangeName, ({ low, high }) => (low === null || high === null ? null : high - low), {
        ...band,
        areaStyle: { opacity: 0.25 },
      }),
      line(outer.name, (point) => outer.endOf(point, 'low'), edge),
      line(outer.name, (point) => outer.endOf(point, 'high'), edge),
      line('Independent price', (point) => point.independent, {
        color: seriesColor(0),
        markLine: { ...markLine, lineStyle: { color: colors.muted, type: 'dotted' } },
      }),
    ],
  };
}

function pointText(sweep: Sweep, point: SweepPoint): string {
  const { name, endOf } = outerRangeOf(sweep);
  const heading = `${sweep.axis.label} ${point.text} · ${TRADE_STATES[point.state]}`;
  if (point.independent === null) return heading;
  return [
    heading,
    `Independent price ${formatNumber(point.independent)}`,
    `${BASIS_WORDS[sweep.basis].range.label} ${formatNumber(point.low)} to ${formatNumber(point.high)}`,
    `${name} ${formatNumber(endOf(point, 'low'))} to ${formatNumber(endOf(point, 'high'))}`,
  ].join('\n');
}
