import { Button, Group, SegmentedControl } from '@mantine/core';
import type { ColDef, ICellRendererParams } from 'ag-grid-community';
import { type ReactElement, useMemo, useState } from 'react';
import { formatFixed } from '../../../common/format.ts';
import { worstFirst } from '../../../engine/risk/summary.ts';
import { ALERT_LABELS, GLOSSARY, type GlossaryEntry, VERDICTS } from '../../../presentation/risk-glossary.ts';
import type { RunOverview, TradeRow } from '../../../presentation/run-views.ts';
import { priceFormatFor } from '../../../presentation/trade-figures.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { DataGrid, type GridColumn } from '../../components/grid/data-grid.tsx';
import { Panel } from '../../components/layout/panel.tsx';
import { Loaded } from '../../components/states/loaded.tsx';
import { TradePanel } from '../../runs/trade-panel.tsx';
import { VerdictTag } from '../../runs/verdict-tag.tsx';
import { updateRoute, useRoute } from '../../shell/route.ts';
import { asPercent, termColumn } from './columns.ts';

function priceColumn(term: GlossaryEntry, pick: (row: TradeRow) => number | null, width = 82): ColDef<TradeRow> {
  return {
    ...termColumn(term, pick, undefined, width),
    valueFormatter: ({ data, value }) => priceFormatFor(data?.high || data?.mark)(value),
  };
}

const COLUMNS: GridColumn<TradeRow>[] = [
  { field: 'id', headerName: 'Trade', width: 92, pinned: 'left', tooltip: ({ data }) => data?.description },
  {
    colId: 'verdict',
    headerName: GLOSSARY.verdict.label,
    headerTooltip: GLOSSARY.verdict.hint,
    width: 92,
    pinned: 'left',
    valueGetter: ({ data }) => VERDICTS[data?.verdict ?? 'unmarked'].label,
    cellRenderer: ({ data }: ICellRendererParams<TradeRow>) => data && <VerdictTag verdict={data.verdict} />,
  },
  priceColumn(GLOSSARY.mark, (row) => row.mark),
  priceColumn({ ...GLOSSARY.admittedRange, label: 'Low' }, (row) => row.low, 76),
  priceColumn({ ...GLOSSARY.admittedRange, label: 'High' }, (row) => row.high, 76),
  termColumn(GLOSSARY.difference, (row) => row.difference),
  { field: 'currency', headerName: 'Ccy', width: 62 },
  { field: 'lean', headerName: 'The book', headerTooltip: 'What the mark does to the book’s value.', width: 94 },
  priceColumn(GLOSSARY.independent, (row) => row.independent, 112),
  termColumn(GLOSSARY.differenceFraction, (row) => row.differenceFraction, asPercent, 100),
  termColumn(
    GLOSSARY.volPoints,
    (row) => row.volPoints,
    (value) => formatFixed(value, 2),
    84,
  ),
  termColumn(GLOSSARY.outside, (row) => row.outside),
  termColumn(GLOSSARY.range, (row) => row.range),
  termColumn(GLOSSARY.normalisedRange, (row) => row.normalisedRange, asPercent, 140),
  termColumn(GLOSSARY.dispersion, (row) => row.dispersion, asPercent, 136),
  termColumn({ ...GLOSSARY.reserve, label: 'Adjustment' }, (row) => row.reserve, undefined, 110),
  { field: 'productLabel', headerName: 'Product', width: 110 },
  { field: 'underlying', headerName: 'Underlying', width: 104 },
  { field: 'desk', headerName: 'Desk', width: 110 },
  { field: 'trader', headerName: 'Trader', width: 100 },
  {
    colId: 'alerts',
    headerName: 'Alerts',
    width: 320,
    valueGetter: ({ data }) => data?.alerts.map((kind) => ALERT_LABELS[kind]).join(', '),
  },
];

const isException = ({ verdict }: TradeRow): boolean => verdict !== null && verdict !== 'pass';

export function TradesView({ overview }: { overview: RunOverview }): ReactElement {
  const query = useApiQuery('runs.rows', { run: overview.header.id }, { settled: true });
  return <Loaded query={query}>{(rows) => <Trades overview={overview} rows={rows} />}</Loaded>;
}

function Trades({ overview, rows }: { overview: RunOverview; rows: TradeRow[] }): ReactElement {
  const { trade, alert: alertIndex } = useRoute().parameters;
  const alert = alertIndex === undefined ? undefined : overview.alerts[Number(alertIndex)];
  const ordered = useMemo(() => worstFirst(rows, (row) => row.difference), [rows]);
  const exceptions = useMemo(() => ordered.filter(isException), [ordered]);
  const [scope, setScope] = useState(() =>
    exceptions.some(({ id }) => trade === undefined || id === trade) ? 'exceptions' : 'all',
  );
  const shown = useMemo(() => {
    const ids = new Set(alert?.tradeIds);
    if (ids.size > 0) return ordered.filter(({ id }) => ids.has(id));
    return scope === 'all' ? ordered : exceptions;
  }, [alert, scope, ordered, exceptions]);
  const chosen = shown.find(({ id }) => id === trade) ?? shown.at(0);
  const scopes = [
    { value: 'exceptions', label: `Exceptions ${formatFixed(exceptions.length, 0)}` },
    { value: 'all', label: `All ${formatFixed(rows.length, 0)}` },
  ];
  const filter = alert ? (
    <Button variant="default" size="compact-xs" onClick={() => updateRoute({ alert: undefined })}>
      Show the other trades too
    </Button>
  ) : (
    <SegmentedControl aria-label="Trades to show" data={scopes} value={scope} onChange={setScope} />
  );
  return (
    <Group align="stretch" gap={10} wrap="nowrap" flex={1} mih={420}>
      <Panel
        title={alert ? `Alert: ${ALERT_LABELS[alert.kind]}` : 'Marks, worst first'}
        actions={filter}
        flush
        flex={1}
      >
        <DataGrid
          id="marks"
          rows={shown}
          columns={COLUMNS}
          rowId={({ id }) => id}
          chosenId={chosen?.id}
          onChoose={({ id }) => updateRoute({ trade: id })}
          overlayNoRowsTemplate="No mark is outside its range."
        />
      </Panel>
      {chosen && <TradePanel run={overview.header.id} trade={chosen.id} w="28%" miw={390} flex="none" />}
    </Group>
  );
}
