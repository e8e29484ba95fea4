import { Group } from '@mantine/core';
import { type ReactElement, useMemo } from 'react';
import type { MarketDayView } from '../../../main/workflows/market/views.ts';
import type { LineChart, LineSeries } from '../../../presentation/charts/chart.ts';
import { EXPIRY_REGION_COLUMNS } from '../../../presentation/tables/market.ts';
import { StandardChart } from '../../components/charts/standard-chart.tsx';
import { DataGrid } from '../../components/grid/data-grid.tsx';
import { Panel } from '../../components/layout/panel.tsx';
import { PERCENT_AXIS, YEARS_AXIS } from './chart-parts.ts';

/** Over a few days, a small gap between spot and forward is a huge yield that would flatten the chart. */
const SHORTEST_YIELD_YEARS = 1 / 13;

export function ForwardsTab({ day }: { day: MarketDayView }): ReactElement {
  const forwards = useMemo(() => forwardCurve(day), [day]);
  const rates = useMemo(() => rateCurves(day), [day]);
  return (
    <>
      <Group flex={1} mih={0} gap={10} align="stretch" grow>
        <Panel title="Forwards" hint="From the spot at 0 years. The data quality tab says how they were found.">
          <StandardChart label="Forward by time to expiry" chart={forwards} />
        </Panel>
        <Panel
          title="Rates and yields"
          hint="Continuous, Actual/365. The yield is what the forward implies for dividends and borrowing; it is drawn from one month."
        >
          <StandardChart label="Zero rate and implied yield by time to expiry" chart={rates} />
        </Panel>
      </Group>
      <Panel title="Expiries" flex={1} mih={0} flush>
        <DataGrid id="market-expiries" rows={day.expiries} columns={EXPIRY_REGION_COLUMNS} />
      </Panel>
    </>
  );
}

function forwardCurve({ spot, expiries }: MarketDayView): LineChart {
  const points = expiries.map(({ years, forward }): [number, number] => [years, forward]);
  return {
    kind: 'lines',
    x: YEARS_AXIS,
    y: { label: '' },
    series: [{ name: 'Forward', points: [[0, spot], ...points] }],
  };
}

function rateCurves({ expiries }: MarketDayView): LineChart {
  const longer = expiries.filter(({ years }) => years >= SHORTEST_YIELD_YEARS);
  // Rounded, or a flat rate's last bits would fill the axis.
  const shown = (rate: number): number => Number(rate.toFixed(5));
  const series: LineSeries[] = [
    { name: 'Zero rate', points: expiries.map(({ years, zeroRate }) => [years, shown(zeroRate)]) },
    { name: 'Implied yield', points: longer.map(({ years, dividendYield }) => [years, shown(dividendYield)]) },
  ];
  return { kind: 'lines', x: YEARS_AXIS, y: { ...PERCENT_AXIS, fromZero: true }, series };
}
