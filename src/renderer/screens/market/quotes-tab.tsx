import { Group, NativeSelect, Text } from '@mantine/core';
import type { EChartsOption, DefaultLabelFormatterCallbackParams as Point } from 'echarts';
import { type ReactElement, useMemo } from 'react';
import { formatFixed, formatPercent } from '../../../common/format.ts';
import type { MarketDayView } from '../../../main/workflows/market/views.ts';
import { valueAxis } from '../../../presentation/charts/chart-option.ts';
import { regionText } from '../../../presentation/market-words.ts';
import { seriesColor } from '../../../presentation/palette.ts';
import { QUOTE_COLUMNS } from '../../../presentation/tables/market.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { Chart } from '../../components/charts/chart.tsx';
import { type ChartColors, useChartColors } from '../../components/charts/chart-theme.ts';
import { DataGrid } from '../../components/grid/data-grid.tsx';
import { Panel } from '../../components/layout/panel.tsx';
import { Notice } from '../../components/states/notice.tsx';
import { updateRoute } from '../../shell/route.ts';
import { MONEYNESS_AXIS } from './chart-parts.ts';

const MANY_QUOTES = 1000;

export function QuotesTab({ day }: { day: MarketDayView }): ReactElement {
  const regions = useApiQuery('calibration.catalogue', {}, { settled: true }).data?.regions ?? [];
  const colors = useChartColors();
  const option = useMemo(() => quoteMap(day, colors), [day, colors]);
  const { region } = day;
  const picker = (
    <NativeSelect
      aria-label="Region"
      data={regions.map(({ id, label }) => ({ value: id, label }))}
      value={region.id}
      onChange={({ currentTarget }) => updateRoute({ region: currentTarget.value })}
    />
  );
  return (
    <>
      {region.notices.length > 0 && <Notice tone="info">{region.notices.join('\n')}</Notice>}
      <Group flex={1} mih={0} gap={10} align="stretch" wrap="nowrap">
        <Panel
          title="Calibration region"
          hint="A mark a quote. Models are fitted to those inside."
          actions={picker}
          flex={6}
        >
          <Text size="xs" c="dimmed" mb={4}>
            {region.description}. {region.isPolicy ? 'This is the policy’s region.' : 'The policy uses another.'}
          </Text>
          <Chart label="Quotes by strike and expiry, inside and outside the region" option={option} />
        </Panel>
        <Panel title="Quotes" hint="Implied volatilities of the out-of-the-money options." flex={7} flush>
          <DataGrid id="market-quotes" rows={day.quotes} columns={QUOTE_COLUMNS} />
        </Panel>
      </Group>
    </>
  );
}

function quoteMap({ quotes }: MarketDayView, { muted }: ChartColors): EChartsOption {
  const groups = [true, false].map((inside) => quotes.filter((quote) => quote.inRegion === inside));
  const describe = ({ value }: Point): string => {
    const quote = quotes[(value as number[])[2]];
    return `${quote.expiry}, strike ${formatFixed(quote.strike, 2)}\nVol ${formatPercent(quote.impliedVol)}\n${regionText(quote)}`;
  };
  const places = new Map(quotes.map((quote, at) => [quote, at]));
  const size = quotes.length > MANY_QUOTES ? 3 : 6;
  return {
    legend: {},
    tooltip: { formatter: (point) => describe(point as Point) },
    dataZoom: { type: 'inside' },
    xAxis: valueAxis(MONEYNESS_AXIS),
    yAxis: {
      type: 'log',
      name: 'Years to expiry',
      nameLocation: 'middle',
      nameGap: 34,
      min: ({ min }) => min / 1.3,
      max: ({ max }) => max * 1.3,
      axisLabel: { showMinLabel: false, showMaxLabel: false },
    },
    series: groups.map((own, at) => ({
      type: 'scatter',
      name: `${at === 0 ? 'Inside' : 'Outside'} (${formatFixed(own.length, 0)})`,
      data: own.map((quote) => [quote.moneyness, quote.years, places.get(quote)]),
      progressive: 0,
      ...(at === 0
        ? { color: seriesColor(0), symbolSize: size }
        : { color: muted, symbol: 'triangle', symbolSize: size, itemStyle: { opacity: 0.5 } }),
    })),
  };
}
