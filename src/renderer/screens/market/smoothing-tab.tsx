import { Anchor, Group, Stack } from '@mantine/core';
import type { EChartsOption } from 'echarts';
import { type ReactElement, useMemo } from 'react';
import { formatFixed } from '../../../common/format.ts';
import type { Smoothing } from '../../../engine/market/arbitrage/smoothing.ts';
import { seriesColor } from '../../../presentation/palette.ts';
import { SMOOTHING_COLUMNS } from '../../../presentation/tables/market.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { Chart } from '../../components/charts/chart.tsx';
import { useChartColors } from '../../components/charts/chart-theme.ts';
import { DataGrid } from '../../components/grid/data-grid.tsx';
import { Panel } from '../../components/layout/panel.tsx';
import { EmptyState } from '../../components/states/empty-state.tsx';
import { Loaded } from '../../components/states/loaded.tsx';
import { Notice } from '../../components/states/notice.tsx';
import { linkTo } from '../../shell/route.ts';
import { atStrike, bidAndAsk, percentAxis, percentTooltip, plainAxis, ZOOM } from './chart-parts.ts';
import { type ExpiryChoice, ExpirySelect } from './expiry-select.tsx';

export function SmoothingTab(choice: ExpiryChoice): ReactElement {
  const { underlying, date, version } = choice.day;
  const query = useApiQuery('market.smoothing', { underlying, date, version }, { settled: true });
  return <Loaded query={query}>{(smoothing) => <Comparison {...choice} smoothing={smoothing} />}</Loaded>;
}

function Comparison({ smoothing, ...choice }: ExpiryChoice & { smoothing: Smoothing }): ReactElement {
  const { day, onExpiry } = choice;
  const expiry = choice.expiry ?? smoothing.moves.at(0)?.expiry ?? day.expiries[0].expiry;
  const { smile, moves } = useCharts(choice, smoothing, expiry);
  return (
    <>
      <Notice tone="info">
        {smoothing.finding.message} The{' '}
        <Anchor href={linkTo('policy')} inherit underline="always" c="var(--accent)">
          policy
        </Anchor>{' '}
        has smoothing {day.policySmooths ? 'on, so runs fit the smoothed surface' : 'off, so runs fit the raw quotes'}.
      </Notice>
      <Group flex={1} mih={0} gap={10} align="stretch" grow wrap="nowrap">
        <Stack gap={10}>
          <Panel
            title="Raw against smoothed"
            hint="Fengler’s method: the closest smooth call prices that allow no arbitrage. The raw quotes are kept."
            actions={<ExpirySelect {...choice} expiry={expiry} />}
            flex={3}
          >
            <Chart label={`Raw and smoothed volatility of expiry ${expiry}`} option={smile} />
          </Panel>
          <Panel title="Smoothed less raw, in vol points" flex={2}>
            <Chart label={`The move of each quote of expiry ${expiry}`} option={moves} />
          </Panel>
        </Stack>
        <Panel
          title="What moved"
          hint="By 0.01 vol points or more, the largest first. Choose a row for its smile."
          flush
        >
          {smoothing.moves.length > 0 ? (
            <DataGrid
              id="market-moves"
              rows={smoothing.moves}
              columns={SMOOTHING_COLUMNS}
              onChoose={(move) => onExpiry(move.expiry)}
            />
          ) : (
            <EmptyState title="Nothing moved">The quotes are already smooth and free of arbitrage.</EmptyState>
          )}
        </Panel>
      </Group>
    </>
  );
}

function useCharts(
  { day }: ExpiryChoice,
  { surface }: Smoothing,
  expiry: string,
): Record<'smile' | 'moves', EChartsOption> {
  const { muted } = useChartColors();
  return useMemo(() => {
    const raw = day.quotes.filter((quote) => quote.expiry === expiry);
    const smoothed = surface.slices.find((slice) => slice.expiry === expiry)?.quotes ?? [];
    const pointsOf = (quotes: typeof smoothed): number[][] =>
      quotes.map(({ strike, impliedVol }) => [strike, impliedVol]);
    const changes = smoothed.map(({ strike, impliedVol }, at) => [
      strike,
      Number((100 * (impliedVol - raw[at].impliedVol)).toFixed(2)),
    ]);
    const smile: EChartsOption = {
      legend: {},
      tooltip: percentTooltip(atStrike),
      dataZoom: ZOOM,
      xAxis: plainAxis('Strike'),
      yAxis: percentAxis(''),
      series: [
        { type: 'scatter', name: 'Raw', color: seriesColor(0), symbolSize: 5, data: pointsOf(raw) },
        { type: 'line', name: 'Smoothed', color: seriesColor(1), symbol: 'none', data: pointsOf(smoothed) },
        ...bidAndAsk(raw, muted),
      ],
    };
    const moves: EChartsOption = {
      grid: { top: 8 },
      tooltip: { ...percentTooltip(atStrike), valueFormatter: (points) => formatFixed(points as number, 2) },
      xAxis: plainAxis(''),
      yAxis: { type: 'value', splitNumber: 3 },
      series: [{ type: 'bar', name: 'Move', color: seriesColor(1), barMaxWidth: 8, barMinWidth: 1.5, data: changes }],
    };
    return { smile, moves };
  }, [day, surface, expiry, muted]);
}
