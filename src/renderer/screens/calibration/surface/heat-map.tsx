import type { CustomSeriesOption, CustomSeriesRenderItemReturn, EChartsOption } from 'echarts';
import { type ReactElement, useMemo } from 'react';
import { formatFixed, formatPercent } from '../../../../common/format.ts';
import type { MapAxes, VolMap } from '../../../../engine/calibration/maps/vol-map.ts';
import { isQuoted, periodLabel } from '../../../../presentation/tables/surface.ts';
import { Chart } from '../../../components/charts/chart.tsx';
import { type ChartColors, useChartColors } from '../../../components/charts/chart-theme.ts';

/** Viridis, which rises evenly in lightness and so reads under colour blindness. */
const RAMP = ['#482878', '#3e4a89', '#31688e', '#26828e', '#1f9e89', '#35b779', '#6ece58', '#b5de2b', '#fde725'];
/** The scale leaves out this share of the figures at each end, so that a far wing does not wash out the rest. */
const OFF_SCALE = 0.03;
const STRIKES_A_LABEL = 10;

type HeatSquare = [column: number, row: number, logFigure: number];

interface HeatMapProps {
  title: string;
  axes: MapAxes;
  map: VolMap;
  /** The maps that share its scale, itself included. Keep this array's identity between renders. */
  peers: VolMap[];
  format: 'percent' | 'number';
  onChoosePeriod(index: number): void;
}

export function HeatMap({ title, axes, map, peers, format, onChoosePeriod }: HeatMapProps): ReactElement {
  const colors = useChartColors();
  const option = useMemo(
    () => mapOption({ title, axes, map, peers, format }, colors),
    [title, axes, map, peers, format, colors],
  );
  return (
    <Chart
      label={`Heat map of the ${title.toLowerCase()}, by strike and period`}
      option={option}
      onClick={({ value }) => Array.isArray(value) && onChoosePeriod((value as HeatSquare)[1])}
    />
  );
}

function mapOption(
  { title, axes, map, peers, format }: Omit<HeatMapProps, 'onChoosePeriod'>,
  colors: ChartColors,
): EChartsOption {
  const { periods, strikes } = axes;
  const text = (figure: number | null): string =>
    format === 'percent' ? formatPercent(figure, 1) : formatFixed(figure, 2);
  const figures = peers
    .flat(2)
    .filter((figure) => figure !== null)
    .sort((a, b) => a - b);
  const [lowest, highest] = [OFF_SCALE, 1 - OFF_SCALE].map(
    (share) => figures[Math.floor(share * (figures.length - 1))],
  );
  const squares = map.flatMap((figuresOfPeriod, row) =>
    figuresOfPeriod.flatMap((figure, column): HeatSquare[] =>
      figure === null ? [] : [[column, row, Math.log(figure)]],
    ),
  );
  return {
    grid: { top: 8, right: 68 },
    tooltip: {
      formatter: (point) => {
        const [column, row] = (point as unknown as { value: HeatSquare }).value;
        const place = `${periodLabel(periods[row])}, ${formatPercent(strikes[column], 0)} of the forward`;
        const basis = isQuoted(periods[row], strikes[column]) ? 'within the quotes' : 'extrapolated';
        return `${place}\n${title}: ${text(map[row][column])}, ${basis}`;
      },
    },
    xAxis: {
      type: 'category',
      data: strikes.map((strike) => formatPercent(strike, 0)),
      name: 'Strike over forward. Inside the outline: quoted; outside it: extrapolated',
      nameLocation: 'middle',
      nameGap: 22,
      axisLabel: { interval: STRIKES_A_LABEL - 1 },
      splitLine: { show: false },
    },
    yAxis: { type: 'category', data: periods.map(periodLabel), inverse: true, splitLine: { show: false } },
    visualMap: {
      seriesIndex: 0,
      dimension: 2,
      // A flat map still needs a scale of some length.
      min: Math.log(lowest) - 0.01,
      max: Math.log(highest) + 0.01,
      right: 0,
      top: 'middle',
      itemWidth: 10,
      hoverLink: false,
      text: [`≥ ${text(highest)}`, `≤ ${text(lowest)}`],
      inRange: { color: RAMP },
    },
    series: [{ type: 'heatmap', data: squares, progressive: 0 }, outlineOf(axes, colors)],
  };
}

/** Around the squares that rest on quotes: a dark line on a light one, to show against any colour of the ramp. */
function outlineOf({ periods, strikes }: MapAxes, colors: ChartColors): CustomSeriesOption {
  const rows = periods.flatMap((period, row) => {
    const first = strikes.findIndex((strike) => isQuoted(period, strike));
    return first < 0 ? [] : { row, first, last: strikes.findLastIndex((strike) => isQuoted(period, strike)) };
  });
  return {
    type: 'custom',
    silent: true,
    z: 3,
    data: [[0, 0]],
    renderItem(_parameters, { coord }): CustomSeriesRenderItemReturn {
      const [origin, diagonal] = [coord([0, 0]), coord([1, 1])];
      const [width, height] = [diagonal[0] - origin[0], diagonal[1] - origin[1]];
      const edge = (column: number, row: number, side: -1 | 1): number[][] => {
        const [x, y] = coord([column, row]);
        return [-1, 1].map((end) => [x + (side * width) / 2, y + (end * height) / 2]);
      };
      const left = rows.flatMap(({ first, row }) => edge(first, row, -1));
      const right = rows.flatMap(({ last, row }) => edge(last, row, 1));
      const shape = { points: [...left, ...right.reverse()] };
      return {
        type: 'group',
        children: [
          { type: 'polygon', shape, style: { fill: 'none', stroke: colors.panel, lineWidth: 4 } },
          { type: 'polygon', shape, style: { fill: 'none', stroke: colors.text, lineWidth: 1.5 } },
        ],
      };
    },
  };
}
