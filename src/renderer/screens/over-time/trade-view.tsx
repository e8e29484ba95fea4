import { Group, Select, Text } from '@mantine/core';
import { type ReactElement, useMemo, useState } from 'react';
import { worstFirst } from '../../../engine/risk/summary.ts';
import { describeAge } from '../../../presentation/over-time/exception-history.ts';
import {
  remarksOn,
  TIMELINE_COLUMNS,
  TIMELINE_TITLES,
  type Timeline,
  timelineChart,
} from '../../../presentation/over-time/timeline.ts';
import type { TradeSummary } from '../../../presentation/run-views.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { StandardChart } from '../../components/charts/standard-chart.tsx';
import { DateField } from '../../components/controls/date-field.tsx';
import { DataGrid } from '../../components/grid/data-grid.tsx';
import { Panel } from '../../components/layout/panel.tsx';
import { Loaded } from '../../components/states/loaded.tsx';
import { QueryButton } from '../../runs/query-button.tsx';
import { updateRoute, useRoute } from '../../shell/route.ts';
import { TradeChangePanel } from './trade-change.tsx';

const MOST_CHOICES_SHOWN = 100;

export function TradeView({ run }: { run: string }): ReactElement {
  const query = useApiQuery('runs.rows', { run }, { settled: true });
  return <Loaded query={query}>{(rows) => <ChosenTrade run={run} rows={rows} />}</Loaded>;
}

function ChosenTrade({ run, rows }: { run: string; rows: TradeSummary[] }): ReactElement {
  const asked = useRoute().parameters.trade;
  const [from, setFrom] = useState<string>();
  const ids = useMemo(() => worstFirst(rows, ({ difference }) => difference).map(({ id }) => id), [rows]);
  const trade = asked !== undefined && ids.includes(asked) ? asked : ids[0];
  const query = useApiQuery('overTime.timeline', { run, trade, from });
  const { description, history } = query.data ?? {};
  return (
    <>
      <Group gap="xs" flex="none" wrap="nowrap">
        <Select
          aria-label="Trade"
          searchable
          allowDeselect={false}
          limit={MOST_CHOICES_SHOWN}
          data={ids}
          value={trade}
          onChange={(next) => updateRoute({ trade: next ?? undefined })}
          flex="none"
        />
        <Text size="xs" flex={1} lineClamp={2}>
          {description}
          {history && (
            <b>
              {' · '}
              {describeAge(history)}
              {history.owner && ` · owner ${history.owner}`}
            </b>
          )}
        </Text>
        <DateField inline label="From" value={from ?? query.data?.from} onChange={setFrom} />
        <QueryButton run={run} trade={trade} />
      </Group>
      <Loaded query={query}>{(timeline) => <Days key={timeline.id} timeline={timeline} />}</Loaded>
    </>
  );
}

function Days({ timeline: { id, days } }: { timeline: Timeline }): ReactElement {
  const latestFirst = useMemo(() => days.toReversed(), [days]);
  const [chosenId, setChosenId] = useState<string>();
  const chosen = days.find(({ runId }) => runId === chosenId) ?? latestFirst[0];
  return (
    <>
      <Group align="stretch" gap={10} wrap="nowrap" h={250} flex="none">
        <DaysChart days={days} view="prices" />
        <DaysChart days={days} view="distances" />
      </Group>
      <Group align="stretch" gap={10} wrap="nowrap" flex={1} mih={330}>
        <Panel
          title="Day by day"
          hint="Each day’s approved run, or else its prepared one, or else its latest draft."
          flush
          flex={1}
        >
          <DataGrid
            id="over-time.days"
            rows={latestFirst}
            columns={TIMELINE_COLUMNS}
            pinned={1}
            rowId={({ runId }) => runId}
            chosenId={chosen.runId}
            onChoose={({ runId }) => setChosenId(runId)}
          />
          {remarksOn(chosen) && (
            <Text size="xs" px={10} py={6} flex="none" lineClamp={3} style={{ borderTop: '1px solid var(--line)' }}>
              <b>{chosen.date}.</b> {remarksOn(chosen)}
            </Text>
          )}
        </Panel>
        <TradeChangePanel trade={id} day={chosen} before={days[days.indexOf(chosen) - 1]} />
      </Group>
    </>
  );
}

function DaysChart({ days, view }: Pick<Timeline, 'days'> & { view: keyof typeof TIMELINE_TITLES }): ReactElement {
  const chart = useMemo(() => timelineChart(days, view), [days, view]);
  return (
    <Panel title={TIMELINE_TITLES[view]} flex={1}>
      <StandardChart label={TIMELINE_TITLES[view]} chart={chart} />
    </Panel>
  );
}
