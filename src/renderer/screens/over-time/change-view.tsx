import { Button, NativeSelect, Text } from '@mantine/core';
import { type ReactElement, useMemo, useState } from 'react';
import {
  changeColumns,
  changeRows,
  changeTotals,
  type DayChange,
  describeInterval,
} from '../../../presentation/over-time/day-change.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { DataGrid } from '../../components/grid/data-grid.tsx';
import { Panel } from '../../components/layout/panel.tsx';
import { EmptyState } from '../../components/states/empty-state.tsx';
import { Loaded } from '../../components/states/loaded.tsx';
import { Notice } from '../../components/states/notice.tsx';
import { runLabel } from '../../runs/run-picker.tsx';
import { navigate } from '../../shell/route.ts';

export function ChangeView({ run }: { run: string }): ReactElement {
  const [since, setSince] = useState('');
  const [isAsked, setAsked] = useState(false);
  const runs = useApiQuery('runs.list', {}).data ?? [];
  const date = runs.find(({ id }) => id === run)?.date ?? '';
  const earlier = runs
    .filter((each) => each.headline && each.date < date && each.signOff !== 'altered')
    .sort((a, b) => b.date.localeCompare(a.date));
  const input = { run, since: since || undefined };
  const query = useApiQuery('overTime.change', isAsked ? input : null, { settled: true });
  const picker = (
    <NativeSelect
      aria-label="Compare with"
      maw={360}
      data={[
        { value: '', label: 'Since the book’s day before' },
        ...earlier.map((each) => ({ value: each.id, label: `Since ${runLabel(each)}` })),
      ]}
      value={since}
      onChange={({ currentTarget }) => setSince(currentTarget.value)}
    />
  );
  if (earlier.length === 0) {
    return <EmptyState title="No earlier day">A change needs runs of the same book on two days.</EmptyState>;
  }
  return (
    <Panel title="The change in each position’s value" actions={picker} flush flex={1} mih={300}>
      {isAsked ? (
        <Loaded query={query}>{(change) => <Changes change={change} />}</Loaded>
      ) : (
        <EmptyState
          title="Spot, vol, time and the rest"
          actions={<Button onClick={() => setAsked(true)}>Split the change</Button>}
        >
          Every trade is priced again after each kind of move. That can take longer than a validation.
        </EmptyState>
      )}
    </Panel>
  );
}

function Changes({ change }: { change: DayChange }): ReactElement {
  const rows = useMemo(() => changeRows(change.trades), [change]);
  const columns = useMemo(() => changeColumns(rows), [rows]);
  const totals = useMemo(() => changeTotals(rows), [rows]);
  return (
    <>
      <Text size="xs" px={10} pb={6} flex="none">
        {describeInterval(change)} Open a row to see that trade over time.
      </Text>
      {change.notes.length > 0 && <Notice tone="warning">{change.notes.join(' ')}</Notice>}
      <DataGrid
        id="over-time.change"
        rows={rows}
        columns={columns}
        pinned={1}
        pinnedBottomRowData={totals}
        onOpen={(row) => rows.includes(row) && navigate('over-time', { run: change.runId, trade: row.id })}
      />
    </>
  );
}
