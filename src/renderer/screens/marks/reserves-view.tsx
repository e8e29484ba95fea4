import { SegmentedControl, Text } from '@mantine/core';
import { type ReactElement, useMemo, useState } from 'react';
import { formatCount, formatMoney, formatPercent } from '../../../common/format.ts';
import type { GroupTotal, Reserve } from '../../../engine/risk/assessment.ts';
import { hasPrices } from '../../../engine/risk/summary.ts';
import { GLOSSARY } from '../../../presentation/risk-glossary.ts';
import type { RunOverview } from '../../../presentation/run-views.ts';
import { DataGrid, type GridColumn } from '../../components/grid/data-grid.tsx';
import { Panel } from '../../components/layout/panel.tsx';
import { estimateColumn, termColumn } from './columns.ts';

interface ReserveRow extends Reserve {
  name: string;
  currency: string | null;
  /** What kind of row it is, or the trade's terms. */
  detail: string;
}

function columnsOf(nameHeading: string, detailHeading: string): GridColumn<ReserveRow>[] {
  return [
    { field: 'name', headerName: nameHeading, width: 190, pinned: 'left' },
    { field: 'detail', headerName: detailHeading, flex: 1, minWidth: 160, tooltip: true },
    { field: 'currency', headerName: 'Ccy', width: 62 },
    termColumn(GLOSSARY.fairValue, (row) => row.fairValue),
    termColumn(GLOSSARY.expectedValue, (row) => row.expectedValue, undefined, 130),
    { ...estimateColumn<ReserveRow>(GLOSSARY.prudentValue, (row) => row.prudentValue, 0), width: 156 },
    termColumn(GLOSSARY.method1, (row) => row.method1),
    termColumn(GLOSSARY.method2, (row) => row.method2),
  ];
}

const SUM_COLUMNS = columnsOf('Group', 'Holds');
const TRADE_COLUMNS = columnsOf('Trade', 'Terms');

const VIEWS = [
  { value: 'netted', label: 'Netted by exposure' },
  { value: 'gross', label: 'Trade by trade, long and short' },
];

function groupRow({ name, currency, tradeCount, verdicts }: GroupTotal, reserve: Reserve): ReserveRow {
  return { name, currency, detail: formatCount(tradeCount - verdicts.unpriced, 'trade'), ...reserve };
}

function sumsOf({ exposures, totals, groups }: RunOverview, isNetted: boolean): Record<'rows' | 'book', ReserveRow[]> {
  const book = totals.filter(hasPrices).map((total) => groupRow(total, isNetted ? total.nettedReserve : total.reserve));
  if (!isNetted) return { book, rows: groups.side.filter(hasPrices).map((side) => groupRow(side, side.reserve)) };
  const rows = exposures.map((exposure) => ({
    ...exposure,
    detail: `${formatCount(exposure.tradeCount, 'trade')}, net range ${formatMoney(exposure.range.value)}`,
  }));
  return { book, rows };
}

function largestOf({ largestReserves }: RunOverview): ReserveRow[] {
  return largestReserves.flatMap(({ id, currency, quantity, description, valuation }) => {
    const detail = `${Number(quantity) < 0 ? 'Short' : 'Long'} · ${description}`;
    return valuation ? [{ name: id, currency, detail, ...valuation.reserve }] : [];
  });
}

export function ReservesView({ overview }: { overview: RunOverview }): ReactElement {
  const [view, setView] = useState('netted');
  const { rows, book } = useMemo(() => sumsOf(overview, view === 'netted'), [overview, view]);
  const largest = useMemo(() => largestOf(overview), [overview]);
  const { confidence, aggregationFactor, fairValue } = overview.policy.prudence;
  const actions = (
    <>
      <Text size="xs" c="dimmed">
        {formatPercent(confidence, 0)} confidence · α {formatPercent(aggregationFactor, 0)} · fair value at{' '}
        {fairValue === 'mark' ? 'the marks' : 'the independent prices'} · models weigh the same
      </Text>
      <SegmentedControl aria-label="Netting" data={VIEWS} value={view} onChange={setView} />
    </>
  );
  const hint = `${GLOSSARY.reserve.hint} An exposure’s positions are netted, cell by cell, first.`;
  return (
    <>
      <Panel title={GLOSSARY.reserve.label} hint={hint} actions={actions} flush flex={1} mih={280}>
        <DataGrid id="marks.exposures" rows={rows} columns={SUM_COLUMNS} pinnedBottomRowData={book} />
      </Panel>
      <Panel title="Largest adjustments by trade, up to 20" flush flex={1} mih={240}>
        <DataGrid
          id="marks.largest"
          rows={largest}
          columns={TRADE_COLUMNS}
          overlayNoRowsTemplate="No trade needs an adjustment."
        />
      </Panel>
    </>
  );
}
