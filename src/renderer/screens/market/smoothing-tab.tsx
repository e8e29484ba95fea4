import { Anchor, Group, Stack } from '@mantine/core';
import { type ReactElement, useMemo } from 'react';
import type { Smoothing } from '../../../engine/market/arbitrage/smoothing.ts';
import type { MarketDayView } from '../../../main/workflows/market/views.ts';
import type { LineChart, LineSeries } from '../../../presentation/charts/chart.ts';
import { SMOOTHING_COLUMNS } from '../../../presentation/tables/market.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { StandardChart } from '../../components/charts/standard-chart.tsx';
import { DataGrid } from '../../components/grid/data-grid.tsx';
import { Panel } from '../../components/layout/panel.tsx';
import { EmptyState } from '../../components/states/empty-state.tsx';
import { Loaded } from '../../components/states/loaded.tsx';
import { Notice } from '../../components/states/notice.tsx';
import { linkTo } from '../../shell/route.ts';
import { bidAndAsk, PERCENT_AXIS, STRIKE_AXIS } from './chart-parts.ts';
import { type ExpiryChoice, ExpirySelect } from './expiry-select.tsx';

export function SmoothingTab(choice: ExpiryChoice): ReactElement {
  const { underlying, date, version } = choice.day;
  const query = useApiQuery('market.smoothing', { underlying, date, version }, { settled: true });
  return <Loaded query={query}>{(smoothing) => <Comparison {...choice} smoothing={smoothing} />}</Loaded>;
}

function Comparison({ smoothing, ...choice }: ExpiryChoice & { smoothing: Smoothing }): ReactElement {
  const { day, onExpiry } = choice;
  const expiry = choice.expiry ?? smoothing.moves.at(0)?.expiry ?? day.expiries[0].expiry;
  const { smile, moves } = useMemo(() => chartsOf(day, smoothing, expiry), [day, smoothing, expiry]);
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
            <StandardChart label={`Raw and smoothed volatility of expiry ${expiry}`} chart={smile} zoom="wheel" />
          </Panel>
          <Panel title="Smoothed less raw, in vol points" flex={2}>
            <StandardChart label={`The move of each quote of expiry ${expiry}`} chart={moves} />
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

function chartsOf(day: MarketDayView, { surface }: Smoothing, expiry: string): Record<'smile' | 'moves', LineChart> {
  const raw = day.quotes.filter((quote) => quote.expiry === expiry);
  const smoothed = surface.slices.find((slice) => slice.expiry === expiry)?.quotes ?? [];
  const smiles: LineSeries[] = [
    { name: 'Smoothed', points: smoothed.map(({ strike, impliedVol }) => [strike, impliedVol]) },
    { name: 'Raw', style: 'dots', points: raw.map(({ strike, impliedVol }) => [strike, impliedVol]) },
  ];
  const moves: LineSeries = {
    name: 'Move',
    style: 'bars',
    points: smoothed.map(({ strike, impliedVol }, at) => [
      strike,
      Number((100 * (impliedVol - raw[at].impliedVol)).toFixed(2)),
    ]),
  };
  return {
    smile: { kind: 'lines', x: STRIKE_AXIS, y: PERCENT_AXIS, series: [...smiles, ...bidAndAsk(raw)] },
    moves: { kind: 'lines', x: STRIKE_AXIS, y: { label: '', fromZero: true }, series: [moves] },
  };
}
