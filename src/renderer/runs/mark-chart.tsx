import { Text } from '@mantine/core';
import type { EChartsOption, ScatterSeriesOption } from 'echarts';
import { type ReactElement, useMemo } from 'react';
import { functionalName } from '../../common/functional-names.ts';
import type { Valuation } from '../../engine/risk/assessment.ts';
import { isDerived } from '../../engine/risk/summary.ts';
import {
  BASIS_WORDS,
  basisOf,
  isLeftOut,
  PRICE_TITLES,
  type PriceKind,
  standingText,
} from '../../presentation/basis-words.ts';
import { variantName } from '../../presentation/cell-words.ts';
import { seriesColor } from '../../presentation/palette.ts';
import { formatEstimate } from '../../presentation/risk-format.ts';
import type { CellPrice, TradeView } from '../../presentation/run-views.ts';
import { priceFormatFor } from '../../presentation/trade-figures.ts';
import { Chart } from '../components/charts/chart.tsx';
import { type ChartColors, useChartColors } from '../components/charts/chart-theme.ts';

const SYMBOLS = ['circle', 'rect', 'triangle', 'diamond', 'roundRect', 'pin', 'arrow'];
const OUTSIDE_ROW = 'Outside price';
const ROW_HEIGHT = 17;
const FRAME_HEIGHT = 64;
/** In the legend of the narrowest panel. More than two lines of them scroll. */
const NAMES_A_LINE = 3;

interface MarkChartProps {
  trade: TradeView;
  valuation: Valuation;
  /** By default, those that were judged on. */
  prices?: PriceKind;
}

/** A row a model and a shape a functional, against the mark and the band in which a mark passes. */
export function MarkChart({ trade, valuation, prices }: MarkChartProps): ReactElement {
  const colors = useChartColors();
  const kind = prices ?? BASIS_WORDS[basisOf(valuation)].prices;
  const option = useMemo(() => optionOf(trade, valuation, kind, colors), [trade, valuation, kind, colors]);
  const height =
    FRAME_HEIGHT +
    extraLegendHeight(trade.cells) +
    ROW_HEIGHT * new Set(trade.cells.map(({ model }) => model)).size +
    (trade.external?.range ? ROW_HEIGHT : 0);
  return (
    <div>
      <Chart label={`The mark of ${trade.id} among the prices of the cells`} option={option} height={height} />
      <Text fz={11} c="dimmed" ta="center">
        {PRICE_TITLES[kind]}. A mark in the band passes. Dashed: independent.
      </Text>
    </div>
  );
}

function extraLegendHeight(cells: readonly CellPrice[]): number {
  return new Set(cells.map(seriesName)).size > NAMES_A_LINE ? ROW_HEIGHT : 0;
}

function seriesName(cell: CellPrice): string {
  if (cell.scenario) return variantName(cell);
  return isDerived(cell) ? 'surface' : functionalName(cell.functional);
}

/** A model's name says so where none of its cells counts in full. */
function rowNames(cells: readonly CellPrice[]): Map<string, string> {
  const central = cells.filter(({ scenario }) => !scenario);
  return new Map(
    [...Map.groupBy(central, ({ modelLabel }) => modelLabel)].map(([name, own]) => {
      if (own.some(({ admitted }) => admitted)) return [name, name];
      return [name, `${name} (${own.every(isLeftOut) ? 'left out' : 'in part'})`];
    }),
  );
}

function optionOf(
  { cells, mark, verdict, external }: TradeView,
  valuation: Valuation,
  kind: PriceKind,
  colors: ChartColors,
): EChartsOption {
  const priced = cells.flatMap((cell) => {
    const { value, standardError } = (kind === 'anchored' ? cell.anchored : cell) ?? { value: null };
    return value === null ? [] : [{ ...cell, value, standardError: standardError ?? 0 }];
  });
  const rows = rowNames(cells);
  const rowOf = ({ modelLabel }: CellPrice): string => rows.get(modelLabel) ?? modelLabel;
  const price = priceFormatFor(valuation.highOfAll || mark);
  const points = [...Map.groupBy(priced, seriesName)].map(
    ([name, own], index): ScatterSeriesOption => ({
      type: 'scatter',
      name,
      symbol: SYMBOLS[index % SYMBOLS.length],
      symbolSize: 8,
      color: seriesColor(index),
      data: own.map((cell) => ({
        name: [cell.label, formatEstimate(cell, price), standingText(cell)].filter(Boolean).join('\n'),
        value: [cell.value, rowOf(cell)],
        itemStyle:
          isLeftOut(cell) && !cell.scenario
            ? { color: colors.muted, opacity: 0.45 }
            : { opacity: cell.share ? 0.5 : 0.9 },
      })),
    }),
  );
  const outside = external?.prices.filter(({ setAside }) => setAside === null) ?? [];
  const outsidePoints: ScatterSeriesOption = {
    type: 'scatter',
    symbol: 'emptyDiamond',
    symbolSize: 9,
    color: colors.text,
    data: outside.map((each) => ({
      name: `${each.source}, ${each.date}\n${price(each.price)}`,
      value: [each.price, OUTSIDE_ROW],
    })),
  };
  const markColor = { breach: colors.bad, review: colors.warning }[String(verdict)] ?? colors.text;
  const ends = [
    ...priced.map(({ value }) => value),
    ...outside.map((each) => each.price),
    valuation.passLow,
    valuation.passHigh,
    mark ?? valuation.low,
  ];
  const [least, most] = [Math.min(...ends), Math.max(...ends)];
  const padding = 0.1 * (most - least) || 0.05 * Math.abs(most) || 1;
  return {
    grid: { top: 18, bottom: 26 + extraLegendHeight(cells), left: 4, right: 28 },
    legend: {
      top: 'auto',
      bottom: 0,
      itemWidth: 9,
      type: new Set(cells.map(seriesName)).size > 2 * NAMES_A_LINE ? 'scroll' : 'plain',
    },
    tooltip: { formatter: '{b}' },
    xAxis: {
      type: 'value',
      min: least - padding,
      max: most + padding,
      splitNumber: 3,
      axisLabel: { showMinLabel: false, showMaxLabel: false },
    },
    yAxis: {
      type: 'category',
      inverse: true,
      data: [...new Set([...priced.map(rowOf), ...outside.map(() => OUTSIDE_ROW)])],
      axisLine: { show: false },
    },
    series: [...points, outsidePoints, guides(valuation, mark, `Mark ${price(mark)}`, markColor, colors)],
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
