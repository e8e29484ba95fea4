import { Group, Stack, Text } from '@mantine/core';
import { type ReactElement, useMemo } from 'react';
import type { DividendsView } from '../../../main/workflows/market/record-views.ts';
import type { LineChart } from '../../../presentation/charts/chart.ts';
import { describeDividends } from '../../../presentation/record-words.ts';
import { dividendColumns } from '../../../presentation/tables/records.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { StandardChart } from '../../components/charts/standard-chart.tsx';
import { DataGrid } from '../../components/grid/data-grid.tsx';
import { Panel } from '../../components/layout/panel.tsx';
import { Loaded } from '../../components/states/loaded.tsx';
import { Notice } from '../../components/states/notice.tsx';
import { PERCENT_AXIS, YEARS_AXIS } from './chart-parts.ts';
import { RemoveButton } from './remove-button.tsx';

export function DividendsTab({ underlying, date }: { underlying: string; date: string }): ReactElement {
  const view = useApiQuery('market.dividends', { underlying, date }, { keepPrevious: true });
  return <Loaded query={view}>{(loaded) => <Dividends view={loaded} date={date} />}</Loaded>;
}

function Dividends({ view, date }: { view: DividendsView; date: string }): ReactElement {
  const { underlying, spot, list, dividends, findings } = view;
  const columns = useMemo(() => dividendColumns(() => spot), [spot]);
  const chart = useMemo(() => paidChart(view), [view]);
  const remove = list && (
    <RemoveButton key={list.source.sha256} label="Remove the list…" kind="dividends" names={[underlying]} date={date} />
  );
  return (
    <>
      <Stack gap={6} flex="none">
        <Text>{describeDividends(view)}</Text>
        {findings.map(({ severity, message }) => (
          <Notice key={message} tone={severity}>
            {message}
          </Notice>
        ))}
      </Stack>
      <Group flex={1} mih={0} gap={10} align="stretch" wrap="nowrap">
        {list && (
          <Panel
            title="Dividends to come"
            hint="The close on an ex-date is after the drop."
            actions={remove}
            flex={2}
            flush
          >
            <DataGrid id="market-dividends" rows={dividends} columns={columns} />
          </Panel>
        )}
        <Panel
          title="Paid up to each expiry"
          hint="At today’s worth, as a share of the spot. Prices keep to the forwards, so the gap between the two is taken as carry."
          flex={3}
        >
          <StandardChart label="Listed and implied dividends by time to expiry" chart={chart} />
        </Panel>
      </Group>
    </>
  );
}

function paidChart({ expiries, list }: DividendsView): LineChart {
  // Rounded, or the last bits of a yield of zero would fill the axis.
  const pointsOf = (figure: 'listed' | 'implied'): [number, number][] =>
    expiries.map((paid) => [paid.years, Number(paid[figure].toFixed(5))]);
  const implied = { name: 'Implied by the forwards', points: pointsOf('implied') };
  const listed = { name: 'Listed dividends', points: pointsOf('listed'), style: 'dots' } as const;
  return {
    kind: 'lines',
    x: YEARS_AXIS,
    y: { ...PERCENT_AXIS, fromZero: true },
    series: list ? [implied, listed] : [implied],
  };
}
