import type { EChartsOption } from 'echarts';
import { type ReactElement, useMemo } from 'react';
import { formatCount, formatFixed, formatPercent } from '../../../common/format.ts';
import type { ComparedSmile, FittedModel } from '../../../engine/calibration/smiles.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { isUsed } from '../../calibration/smiles.tsx';
import { Chart } from '../../components/charts/chart.tsx';
import { type ChartColors, useChartColors } from '../../components/charts/chart-theme.ts';
import { Loaded } from '../../components/states/loaded.tsx';

const MAX_COLUMNS = 40;
/** Beyond these the figures would not fit in their cells. */
const LABELLED = { columns: 15, rows: 14 };
const COLORS = { below: '#4f93d6', above: '#e58a3c' };
/** The scale ends at this quantile of the misses, so that one wild quote does not wash out the rest. */
const SCALE_QUANTILE = 0.98;

type Square = [column: number, row: number, miss: number, quotes: number];

export function ResidualMap({ fitted }: { fitted: FittedModel }): ReactElement {
  const query = useApiQuery('calibration.smiles', fitted, { settled: true, keepPrevious: true });
  const colors = useChartColors();
  const { spot } = fitted.surface;
  const option = useMemo(() => (query.data ? mapOption(query.data, spot, colors) : {}), [query.data, spot, colors]);
  return (
    <Loaded query={query}>
      {() => <Chart label="Heat map of model less market implied volatility, by strike and expiry" option={option} />}
    </Loaded>
  );
}

/** A column a strike where they are few; otherwise even bands. */
function columnsOf(strikes: number[]): number[] {
  const distinct = [...new Set(strikes)].sort((a, b) => a - b);
  if (distinct.length <= MAX_COLUMNS) return distinct;
  const width = (distinct[distinct.length - 1] - distinct[0]) / MAX_COLUMNS;
  return Array.from({ length: MAX_COLUMNS }, (_, column) => distinct[0] + (column + 0.5) * width);
}

function squaresOf({ quotes }: ComparedSmile, row: number, columns: number[]): Square[] {
  const nearest = (strike: number): number =>
    columns.reduce((best, at, column) => (Math.abs(at - strike) < Math.abs(columns[best] - strike) ? column : best), 0);
  return [...Map.groupBy(quotes.filter(isUsed), ({ strike }) => nearest(strike))].map(([column, group]) => {
    const total = group.reduce((sum, { modelVol, impliedVol }) => sum + (modelVol ?? Number.NaN) - impliedVol, 0);
    return [column, row, (100 * total) / group.length, group.length];
  });
}

function mapOption(all: ComparedSmile[], spot: number, colors: ChartColors): EChartsOption {
  const smiles = all.filter(({ quotes }) => quotes.some(isUsed));
  const columns = columnsOf(smiles.flatMap(({ quotes }) => quotes.filter(isUsed).map(({ strike }) => strike)));
  const labels = columns.map((strike) => formatPercent(strike / spot, columns.length > LABELLED.columns ? 1 : 0));
  const squares = smiles.flatMap((smile, row) => squaresOf(smile, row, columns));
  const sizes = squares.map(([, , miss]) => Math.abs(miss)).sort((a, b) => a - b);
  const scale = Math.max(sizes[Math.floor(SCALE_QUANTILE * (sizes.length - 1))], 0.01);
  const squareOf = (point: unknown): Square => (point as { value: Square }).value;
  return {
    grid: { top: 8, right: 64 },
    tooltip: {
      formatter: (point) => {
        const [column, row, miss, quotes] = squareOf(point);
        const place = `${smiles[row].expiry}, ${labels[column]} of spot, ${formatCount(quotes, 'quote')}`;
        return `${place}\nModel less market: ${formatFixed(miss, 2)} vol pts`;
      },
    },
    xAxis: {
      type: 'category',
      data: labels,
      name: 'Strike over spot. Orange: model above market; blue: below',
      nameLocation: 'middle',
      nameGap: 22,
      splitLine: { show: false },
    },
    yAxis: { type: 'category', data: smiles.map(({ expiry }) => expiry), inverse: true, splitLine: { show: false } },
    visualMap: {
      dimension: 2,
      min: -scale,
      max: scale,
      right: 0,
      top: 'middle',
      itemWidth: 10,
      text: [`+${formatFixed(scale, 2)} pts`, `${formatFixed(-scale, 2)} pts`],
      inRange: { color: [COLORS.below, colors.panel, COLORS.above] },
    },
    series: {
      type: 'heatmap',
      data: squares,
      itemStyle: { borderColor: colors.line, borderWidth: 0.5 },
      label: {
        show: columns.length <= LABELLED.columns && smiles.length <= LABELLED.rows,
        color: colors.text,
        fontSize: 10,
        formatter: (point) => formatFixed(squareOf(point)[2], 2),
      },
    },
  };
}
