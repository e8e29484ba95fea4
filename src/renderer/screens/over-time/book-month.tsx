import { Group, SegmentedControl } from '@mantine/core';
import { type ReactElement, useMemo, useState } from 'react';
import type { BookMonth, LeftOutRun } from '../../../presentation/over-time/month-end.ts';
import {
  DESK_LEAN_COLUMNS,
  dayColumns,
  flowChart,
  LEAN_HINT,
  LEFT_OUT_COLUMNS,
  MONTH_EXCEPTION_COLUMNS,
  MONTH_TITLES,
  monthCaveats,
  monthFigures,
  reserveChart,
} from '../../../presentation/over-time/month-end.ts';
import { StandardChart } from '../../components/charts/standard-chart.tsx';
import { DataGrid } from '../../components/grid/data-grid.tsx';
import { Panel } from '../../components/layout/panel.tsx';
import { Stat } from '../../components/layout/stat.tsx';
import { Notice } from '../../components/states/notice.tsx';
import { navigate } from '../../shell/route.ts';

const LISTS = ['exceptions', 'desks', 'days', 'leftOut'] as const;

interface BookMonthProps {
  book: BookMonth;
  leftOut: LeftOutRun[];
}

export function BookMonthView({ book, leftOut }: BookMonthProps): ReactElement {
  const charts = useMemo(() => ({ flow: flowChart(book), reserve: reserveChart(book) }), [book]);
  const caveats = monthCaveats(book);
  return (
    <>
      <Group grow align="stretch" gap={10} flex="none">
        {monthFigures(book).map(({ text, ...figure }) => (
          <Stat key={figure.label} {...figure}>
            {text}
          </Stat>
        ))}
      </Group>
      {caveats.length > 0 && <Notice tone="warning">{caveats.join(' ')}</Notice>}
      <Group align="stretch" gap={10} wrap="nowrap" h={220} flex="none">
        {(['flow', 'reserve'] as const).map((name) => (
          <Panel key={name} title={MONTH_TITLES[name]} flex={1}>
            <StandardChart label={MONTH_TITLES[name]} chart={charts[name]} />
          </Panel>
        ))}
      </Group>
      <Lists book={book} leftOut={leftOut} />
    </>
  );
}

function Lists({ book: { exceptions, desks, days }, leftOut }: BookMonthProps): ReactElement {
  const [list, setList] = useState<(typeof LISTS)[number]>('exceptions');
  const columns = useMemo(() => dayColumns(days), [days]);
  const openRun = ({ runId }: { runId: string }): void => navigate('sign-off', { run: runId });
  const picker = (
    <SegmentedControl
      aria-label="List"
      data={LISTS.map((value) => ({ value, label: MONTH_TITLES[value] }))}
      value={list}
      onChange={(next) => setList(next as typeof list)}
    />
  );
  return (
    <Panel
      title={MONTH_TITLES[list]}
      hint={list === 'desks' ? LEAN_HINT : undefined}
      actions={picker}
      flush
      flex={1}
      mih={240}
    >
      {list === 'exceptions' && (
        <DataGrid
          id="month.exceptions"
          rows={exceptions}
          columns={MONTH_EXCEPTION_COLUMNS}
          pinned={1}
          onOpen={({ id, runId }) => navigate('over-time', { run: runId, trade: id })}
          overlayNoRowsTemplate="The month had no exception."
        />
      )}
      {list === 'desks' && <DataGrid id="month.desks" rows={desks} columns={DESK_LEAN_COLUMNS} />}
      {list === 'days' && <DataGrid id="month.days" rows={days} columns={columns} pinned={1} onOpen={openRun} />}
      {list === 'leftOut' && (
        <DataGrid
          id="month.left-out"
          rows={leftOut}
          columns={LEFT_OUT_COLUMNS}
          onOpen={openRun}
          overlayNoRowsTemplate="Every run of the month counts."
        />
      )}
    </Panel>
  );
}
