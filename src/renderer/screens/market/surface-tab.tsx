import { Box } from '@mantine/core';
import type { EChartsOption, DefaultLabelFormatterCallbackParams as Point } from 'echarts';
import { type ReactElement, useMemo } from 'react';
import { formatFixed, formatPercent } from '../../../common/format.ts';
import type { MarketDayView } from '../../../main/workflows/market/views.ts';
import type { LineChart, LineSeries } from '../../../presentation/charts/chart.ts';
import { Chart } from '../../components/charts/chart.tsx';
import { type ChartColors, useChartColors } from '../../components/charts/chart-theme.ts';
import { StandardChart } from '../../components/charts/standard-chart.tsx';
import { Panel } from '../../components/layout/panel.tsx';
import { bidAndAsk, MONEYNESS_AXIS, PERCENT_AXIS, STRIKE_AXIS, YEARS_AXIS } from './chart-parts.ts';
import { type ExpiryChoice, ExpirySelect } from './expiry-select.tsx';

/** The overview shows the expiries nearest to these years. */
const TYPICAL_YEARS = [1 / 12, 0.25, 0.5, 1, 2, 4];
const OVERVIEW_MONEYNESS = { lowest: 0.5, highest: 1.6 };
const MOST_LABELLED_EXPIRIES = 26;
/** The shortest wings would otherwise take the whole scale. */
const HOTTEST_QUANTILE = 0.95;

export function SurfaceTab(choice: ExpiryChoice): ReactElement {
  const { day, expiry, onExpiry } = choice;
  const colors = useChartColors();
  const smiles = useMemo(() => (expiry ? oneSmile(day, expiry) : severalSmiles(day)), [day, expiry]);
  const term = useMemo(() => termStructure(day), [day]);
  const surface = useMemo(() => heatMap(day, colors), [day, colors]);
  return (
    <Box flex={1} mih={0} display="grid" style={{ gap: 10, gridTemplate: '3fr 2fr / 1fr 1fr' }}>
      <Panel
        title="Smiles"
        hint="Implied volatility by strike. Choose one expiry to see all its strikes, with bid and ask; scroll to zoom."
        actions={<ExpirySelect {...choice} none="Typical expiries" />}
      >
        <StandardChart label="Implied volatility by strike" chart={smiles} zoom="wheel" />
      </Panel>
      <Panel
        title="Surface"
        hint="Implied volatility in percent, linear between the quoted strikes and blank beyond them. Click a row for its smile."
        style={{ gridRow: 'span 2' }}
      >
        <Chart
          label="Implied volatility by expiry and strike over spot"
          option={surface}
          onClick={({ value }) => onExpiry(day.expiries[(value as number[])[1]]?.expiry)}
        />
      </Panel>
      <Panel title="Term structure" hint="The implied volatility struck at each expiry’s forward.">
        <StandardChart label="At-the-money volatility by time to expiry" chart={term} />
      </Panel>
    </Box>
  );
}

function severalSmiles({ expiries, quotes }: MarketDayView): LineChart {
  const nearest = (years: number): string =>
    expiries.toSorted((a, b) => Math.abs(Math.log(a.years / years)) - Math.abs(Math.log(b.years / years)))[0].expiry;
  const shown =
    expiries.length <= TYPICAL_YEARS.length ? expiries.map((one) => one.expiry) : TYPICAL_YEARS.map(nearest);
  const near = quotes.filter(
    ({ moneyness }) => moneyness >= OVERVIEW_MONEYNESS.lowest && moneyness <= OVERVIEW_MONEYNESS.highest,
  );
  const series = [...new Set(shown)].map((name): LineSeries => {
    const own = (near.length > 0 ? near : quotes).filter((quote) => quote.expiry === name);
    return { name, points: own.map((quote) => [quote.moneyness, quote.impliedVol]) };
  });
  return { kind: 'lines', x: MONEYNESS_AXIS, y: PERCENT_AXIS, series };
}

function oneSmile(day: MarketDayView, expiry: string): LineChart {
  const quotes = day.quotes.filter((quote) => quote.expiry === expiry);
  const mid: LineSeries = { name: 'Mid', points: quotes.map((quote) => [quote.strike, quote.impliedVol]) };
  const marks = day.expiries
    .filter((one) => one.expiry === expiry)
    .map(({ forward }) => ({ at: forward, label: 'Forward' }));
  return { kind: 'lines', x: STRIKE_AXIS, y: PERCENT_AXIS, series: [mid, ...bidAndAsk(quotes)], marks };
}

function termStructure({ expiries }: MarketDayView): LineChart {
  const atm: LineSeries = { name: 'At the money', points: expiries.map(({ years, atmVol }) => [years, atmVol]) };
  return { kind: 'lines', x: YEARS_AXIS, y: PERCENT_AXIS, series: [atm] };
}

function heatMap({ volGrid, expiries }: MarketDayView, { panel, text, heat }: ChartColors): EChartsOption {
  const data = volGrid.vols.flatMap((row, y) => row.flatMap((vol, x) => (vol === null ? [] : [[x, y, vol]])));
  const vols = data.map(([, , vol]) => vol).sort((a, b) => a - b);
  const hottest = vols[Math.floor(HOTTEST_QUANTILE * vols.length)] ?? 1;
  const strikes = volGrid.moneyness.map((ratio) => String(Number((100 * ratio).toFixed(1))));
  const describe = (point: Point): string => {
    const [x, y, vol] = point.value as number[];
    return `${expiries[y].expiry} at ${strikes[x]}% of spot\n${formatPercent(vol)}`;
  };
  const noLines = { splitLine: { show: false }, axisLine: { show: false } };
  return {
    grid: { top: 4, right: 4, bottom: 30 },
    tooltip: { formatter: (point) => describe(point as Point) },
    xAxis: {
      type: 'category',
      data: strikes,
      name: 'Strike, % of spot',
      nameLocation: 'middle',
      nameGap: 24,
      axisLabel: { interval: 0, fontSize: 10 },
      ...noLines,
    },
    yAxis: { type: 'category', data: expiries.map((one) => one.expiry), inverse: true, ...noLines },
    visualMap: {
      ...{ min: vols.at(0) ?? 0, max: hottest, inRange: { color: heat } },
      ...{ orient: 'horizontal', right: 0, bottom: 0, itemWidth: 8, itemHeight: 90, hoverLink: false },
      text: [`${formatPercent(hottest, 0)} and over`, formatPercent(vols.at(0), 0)],
    },
    series: [
      {
        type: 'heatmap',
        data,
        itemStyle: { borderColor: panel, borderWidth: 1 },
        label: {
          show: expiries.length <= MOST_LABELLED_EXPIRIES,
          color: text,
          fontSize: 10,
          formatter: ({ value }) => formatFixed(100 * (value as number[])[2], 1),
        },
      },
    ],
  };
}
