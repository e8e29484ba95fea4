import { SegmentedControl, Text } from '@mantine/core';
import { type ReactElement, useMemo, useState } from 'react';
import { formatPercent } from '../../../common/format.ts';
import { GLOSSARY } from '../../../presentation/risk-glossary.ts';
import type { RunOverview } from '../../../presentation/run-views.ts';
import type { ReserveRow } from '../../../presentation/tables/totals.ts';
import {
  exposureReserves,
  groupReserves,
  nettedReserves,
  reserveColumns,
  tradeReserves,
} from '../../../presentation/tables/totals.ts';
import { DataGrid } from '../../components/grid/data-grid.tsx';
import { Panel } from '../../components/layout/panel.tsx';

const VIEWS = [
  { value: 'netted', label: 'Netted by exposure' },
  { value: 'gross', label: 'Trade by trade, long and short' },
];

function sumsOf(
  { exposures, totals, groups, headline }: RunOverview,
  isNetted: boolean,
): Record<'rows' | 'book', ReserveRow[]> {
  if (!isNetted) return { rows: groupReserves(groups.side), book: groupReserves(totals) };
  return { rows: exposureReserves(exposures), book: nettedReserves({ totals, headline }) };
}

export function ReservesView({ overview }: { overview: RunOverview }): ReactElement {
  const [view, setView] = useState('netted');
  const { rows, book } = useMemo(() => sumsOf(overview, view === 'netted'), [overview, view]);
  const largest = useMemo(() => tradeReserves(overview.largestReserves), [overview]);
  const { policy } = overview;
  const [sumColumns, tradeColumns] = useMemo(
    () => ['Group', 'Trade'].map((name) => reserveColumns(name, overview)),
    [overview],
  );
  const { confidence, aggregationFactor, fairValue, method } = policy.prudence;
  const actions = (
    <>
      <Text size="xs" c="dimmed">
        {formatPercent(confidence, 0)} confidence · α {formatPercent(aggregationFactor, 0)} · fair value at{' '}
        {fairValue === 'mark' ? 'the marks' : 'the independent prices'} · {GLOSSARY[method].label.toLowerCase()}
      </Text>
      <SegmentedControl aria-label="Netting" data={VIEWS} value={view} onChange={setView} />
    </>
  );
  const hint = `${GLOSSARY.reserve.hint} An exposure’s positions are netted, cell by cell, first.`;
  return (
    <>
      <Panel title={GLOSSARY.reserve.label} hint={hint} actions={actions} flush flex={1} mih={280}>
        <DataGrid id="marks.exposures" rows={rows} columns={sumColumns} pinned={1} pinnedBottomRowData={book} />
      </Panel>
      <Panel title="Largest reserves by trade, up to 20" flush flex={1} mih={240}>
        <DataGrid
          id="marks.largest"
          rows={largest}
          columns={tradeColumns}
          pinned={1}
          overlayNoRowsTemplate="No trade needs a reserve."
        />
      </Panel>
    </>
  );
}
