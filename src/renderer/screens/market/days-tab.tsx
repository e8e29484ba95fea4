import { Box, Code, Group, Stack, Text } from '@mantine/core';
import type { EChartsOption, LineSeriesOption } from 'echarts';
import { type ReactElement, useMemo } from 'react';
import { formatCount, formatFixed, formatMoment, formatNumber, formatPercent } from '../../../common/format.ts';
import type { MarketDaySummary } from '../../../main/store/market/days.ts';
import type { MarketDayView } from '../../../main/workflows/market/views.ts';
import { valueAxis } from '../../../presentation/charts/chart-option.ts';
import { DAY_COLUMNS } from '../../../presentation/tables/market.ts';
import { Chart } from '../../components/charts/chart.tsx';
import { DataGrid } from '../../components/grid/data-grid.tsx';
import { Panel } from '../../components/layout/panel.tsx';
import { ScrollRegion } from '../../components/layout/scroll-region.tsx';
import { updateRoute } from '../../shell/route.ts';
import { PERCENT_AXIS } from './chart-parts.ts';

export function DaysTab({ day, days }: { day: MarketDayView; days: MarketDaySummary[] }): ReactElement {
  const { underlying } = day;
  const own = useMemo(() => days.filter((one) => one.underlying === underlying).toReversed(), [days, underlying]);
  const history = useMemo(() => historyChart(own.toReversed()), [own]);
  const open = (date: string): void => updateRoute({ underlying, date, version: undefined });
  return (
    <Group flex={1} mih={0} gap={10} align="stretch" grow wrap="nowrap">
      <Panel title={`Days of ${underlying}`} hint="The latest version of each. Choose a row to open that day." flush>
        <DataGrid
          id="market-days"
          rows={own}
          columns={DAY_COLUMNS}
          rowId={({ date }) => date}
          chosenId={day.date}
          onChoose={({ date }) => open(date)}
        />
      </Panel>
      <Stack gap={10}>
        {own.length > 1 && (
          <Panel title="Spot and three-month vol" flex={1}>
            <Chart label="Spot and at-the-money volatility by day" option={history} />
          </Panel>
        )}
        <Versions day={day} />
      </Stack>
    </Group>
  );
}

function Versions({ day }: { day: MarketDayView }): ReactElement {
  const hint =
    'A corrected file makes a new version; runs keep the one they used. Each file is kept under its SHA-256.';
  return (
    <Panel flush title={`Versions and sources of ${day.date}`} hint={hint} flex={1} mih={0}>
      <ScrollRegion label="List of versions">
        <Stack gap="sm">
          {day.versions.toReversed().map(({ version, importedAt, spot, quotes, sources }) => (
            <div key={version}>
              <Text fw={600}>
                Version {version}
                {version === day.version && day.versions.length > 1 && ' (shown)'}
              </Text>
              <Text size="xs" c="dimmed">
                Imported {formatMoment(importedAt)}. Spot {formatNumber(spot, 6)}, {formatCount(quotes, 'quote')}.
              </Text>
              {sources.map(({ name, sha256 }) => (
                <Box key={sha256} mt={4} fz="xs" style={{ overflowWrap: 'anywhere' }}>
                  <div>{name}</div>
                  <Code fz={11}>{sha256}</Code>
                </Box>
              ))}
            </div>
          ))}
        </Stack>
      </ScrollRegion>
    </Panel>
  );
}

function historyChart(days: readonly MarketDaySummary[]): EChartsOption {
  const line = (name: string, values: number[], format: (value: number) => string): LineSeriesOption => ({
    type: 'line',
    name,
    data: values,
    symbol: 'none',
    lineStyle: { width: 1.2 },
    tooltip: { valueFormatter: (value: unknown) => format(value as number) },
  });
  return {
    legend: {},
    tooltip: { trigger: 'axis' },
    dataZoom: { type: 'inside' },
    xAxis: { type: 'category', data: days.map(({ date }) => date), splitLine: { show: false } },
    yAxis: [valueAxis({ label: '' }), { ...valueAxis(PERCENT_AXIS), splitLine: { show: false } }],
    series: [
      line(
        'Spot, left',
        days.map(({ spot }) => spot),
        (spot) => formatFixed(spot, 2),
      ),
      {
        ...line(
          'Vol, right',
          days.map(({ atmVol }) => atmVol),
          formatPercent,
        ),
        yAxisIndex: 1,
      },
    ],
  };
}
