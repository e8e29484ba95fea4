import { Button, Group, SegmentedControl } from '@mantine/core';
import { type ReactElement, useMemo, useState } from 'react';
import { formatFixed } from '../../../common/format.ts';
import { rankMarks } from '../../../engine/risk/summary.ts';
import { ALERT_LABELS } from '../../../presentation/risk-glossary.ts';
import type { RunOverview, TradeSummary } from '../../../presentation/run-views.ts';
import { MARK_COLUMNS, TRADE, VERDICT_COLUMN } from '../../../presentation/tables/trades.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { DataGrid } from '../../components/grid/data-grid.tsx';
import { Panel } from '../../components/layout/panel.tsx';
import { Loaded } from '../../components/states/loaded.tsx';
import { TradePanel } from '../../runs/trade-panel.tsx';
import { updateRoute, useRoute } from '../../shell/route.ts';

/** A narrow window shows only the first few, so the two prices that are compared come before their range. */
const COLUMNS = [...new Set([TRADE.id, VERDICT_COLUMN, TRADE.mark, TRADE.independent, ...MARK_COLUMNS])];

/** Wider than the exceptions, which need a decision: it takes in the reviews and every unchecked trade. */
const failsToPass = ({ verdict }: TradeSummary): boolean => verdict !== null && verdict !== 'pass';

export function TradesView({ overview }: { overview: RunOverview }): ReactElement {
  const query = useApiQuery('runs.rows', { run: overview.header.id }, { settled: true });
  return <Loaded query={query}>{(rows) => <Trades overview={overview} rows={rows} />}</Loaded>;
}

function Trades({ overview, rows }: { overview: RunOverview; rows: TradeSummary[] }): ReactElement {
  const { trade, alert: alertIndex } = useRoute().parameters;
  const alert = alertIndex === undefined ? undefined : overview.alerts[Number(alertIndex)];
  const { currencies } = overview.policy;
  const ordered = useMemo(() => rankMarks(rows, currencies), [rows, currencies]);
  const notPassed = useMemo(() => ordered.filter(failsToPass), [ordered]);
  const [scope, setScope] = useState(() =>
    notPassed.some(({ id }) => trade === undefined || id === trade) ? 'not-passed' : 'all',
  );
  const shown = useMemo(() => {
    const ids = new Set(alert?.tradeIds);
    if (ids.size > 0) return ordered.filter(({ id }) => ids.has(id));
    return scope === 'all' ? ordered : notPassed;
  }, [alert, scope, ordered, notPassed]);
  const chosen = shown.find(({ id }) => id === trade) ?? shown.at(0);
  const scopes = [
    { value: 'not-passed', label: `Not passed ${formatFixed(notPassed.length, 0)}` },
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
          pinned={2}
          rowId={({ id }) => id}
          chosenId={chosen?.id}
          onChoose={({ id }) => updateRoute({ trade: id })}
          overlayNoRowsTemplate="Every mark passes."
        />
      </Panel>
      {chosen && <TradePanel run={overview.header.id} trade={chosen.id} w="28%" miw={390} flex="none" />}
    </Group>
  );
}
