import { Group } from '@mantine/core';
import type { EChartsOption } from 'echarts';
import { type ReactElement, useMemo } from 'react';
import { formatFixed } from '../../../common/format.ts';
import type { MarketDayView } from '../../../main/workflows/market/views.ts';
import { EXPIRY_REGION_COLUMNS } from '../../../presentation/tables/market.ts';
import { Chart } from '../../components/charts/chart.tsx';
import { DataGrid } from '../../components/grid/data-grid.tsx';
import { Panel } from '../../components/layout/panel.tsx';
import { atYears, percentAxis, percentTooltip, plainAxis } from './chart-parts.ts';

/** Over a few days, a small gap between spot and forward is a huge yield that would flatten the chart. */
const SHORTEST_YIELD_YEARS = 1 / 13;

export function ForwardsTab({ day }: { day: MarketDayView }): ReactElement {
  const forwards = useMemo(() => forwardCurve(day), [day]);
  const rates = useMemo(() => rateCurves(day), [day]);
  return (
    <>
      <Group flex={1} mih={0} gap={10} align="stretch" grow>
        <Panel title="Forwards" hint="From the spot at 0 years. The data quality tab says how they were found.">
          <Chart label="Forward by time to expiry" option={forwards} />
        </Panel>
        <Panel
          title="Rates and yields"
          hint="Continuous, Actual/365. The yield is what the forward implies for dividends and borrowing; it is drawn from one month."
        >
          <Chart label="Zero rate and implied yield by time to expiry" option={rates} />
        </Panel>
      </Group>
      <Panel title="Expiries" flex={1} mih={0} flush>
        <DataGrid id="market-expiries" rows={day.expiries} columns={EXPIRY_REGION_COLUMNS} />
      </Panel>
    </>
  );
}

const YEARS_AXIS = { ...plainAxis('Years to expiry'), min: 0 };
const DOTTED_LINE = { type: 'line', symbol: 'circle', symbolSize: 5 } as const;

function forwardCurve({ spot, expiries }: MarketDayView): EChartsOption {
  const data = [[0, spot], ...expiries.map(({ years, forward }) => [years, forward])];
  return {
    grid: { top: 10 },
    tooltip: { ...percentTooltip(atYears), valueFormatter: (value) => formatFixed(value as number, 2) },
    xAxis: YEARS_AXIS,
    yAxis: plainAxis(''),
    series: [{ ...DOTTED_LINE, name: 'Forward', data }],
  };
}

function rateCurves({ expiries }: MarketDayView): EChartsOption {
  const longer = expiries.filter(({ years }) => years >= SHORTEST_YIELD_YEARS);
  // Rounded, or a flat rate's last bits would fill the axis.
  const shown = (rate: number): number => Number(rate.toFixed(5));
  return {
    legend: {},
    tooltip: percentTooltip(atYears),
    xAxis: YEARS_AXIS,
    yAxis: { ...percentAxis(''), scale: false },
    series: [
      { ...DOTTED_LINE, name: 'Zero rate', data: expiries.map(({ years, zeroRate }) => [years, shown(zeroRate)]) },
      {
        ...DOTTED_LINE,
        name: 'Implied yield',
        symbol: 'diamond',
        data: longer.map(({ years, dividendYield }) => [years, shown(dividendYield)]),
      },
    ],
  };
}
