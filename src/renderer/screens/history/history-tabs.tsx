import { Group, Select, Stack, Tabs } from '@mantine/core';
import type { ReactElement } from 'react';
import type { StudyChoice } from '../../../main/workflows/studies/results.ts';
import type { StudySummary } from '../../../main/workflows/studies/stored.ts';
import type { HistorySpan, StudyView } from '../../../main/workflows/studies/views.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { DateField } from '../../components/controls/date-field.tsx';
import { EmptyState } from '../../components/states/empty-state.tsx';
import { Loaded } from '../../components/states/loaded.tsx';
import { updateRoute, useRoute } from '../../shell/route.ts';
import { Conclusion } from './conclusion.tsx';
import { Findings } from './findings.tsx';

const MARKET_TAB = 'market';
const CONCLUSION_TAB = { id: 'conclusion', title: 'Conclusion' };
/** While a study runs it is analysed afresh only this often, so that the analysis does not hold it up. */
const REFRESHES_PER_RUN = 10;

function revisionOf({ status, startedAt, finishedDays, plannedDays }: StudySummary): string {
  const progress = status === 'running' ? Math.ceil((REFRESHES_PER_RUN * finishedDays) / plannedDays) : finishedDays;
  return `${status} ${startedAt} ${progress}`;
}

export function HistoryTabs({ span, study }: { span: HistorySpan; study?: StudySummary }): ReactElement {
  const { tab, from, to } = useRoute().parameters;
  const choice = study && { study: study.id, from, to, revision: revisionOf(study) };
  const view = useApiQuery('studies.view', choice ?? null, { settled: true, keepPrevious: true });
  const parts = view.data?.parts ?? [];
  const tabs = [{ id: MARKET_TAB, title: 'Market' }, ...(study ? [CONCLUSION_TAB, ...parts] : [])];
  const shown = (tabs.find(({ id }) => id === tab) ?? tabs[1] ?? tabs[0]).id;
  return (
    <Tabs value={shown} onChange={(next) => updateRoute({ tab: next ?? undefined })}>
      <Group gap="xs" mb={10} align="flex-end">
        <Tabs.List flex={1}>
          {tabs.map(({ id, title }) => (
            <Tabs.Tab key={id} value={id} py={8}>
              {title}
            </Tabs.Tab>
          ))}
        </Tabs.List>
        <DateField
          inline
          label="From"
          value={from}
          onChange={(date) => updateRoute({ from: date, trade: undefined })}
        />
        <DateField inline label="To" value={to} onChange={(date) => updateRoute({ to: date, trade: undefined })} />
        <DateField inline label="Day" value={null} onChange={(date) => updateRoute({ date })} />
      </Group>
      <Tabs.Panel value={shown}>
        {shown === MARKET_TAB || !choice ? (
          <MarketTab span={span} />
        ) : (
          <Loaded query={view}>{(data) => <StudyTab view={data} tab={shown} choice={choice} />}</Loaded>
        )}
      </Tabs.Panel>
    </Tabs>
  );
}

function MarketTab({ span: { underlying, revision } }: { span: HistorySpan }): ReactElement {
  const { from, to } = useRoute().parameters;
  const market = useApiQuery(
    'history.market',
    { underlying, from, to, revision },
    { settled: true, keepPrevious: true },
  );
  return <Loaded query={market}>{(findings) => <Findings findings={findings} />}</Loaded>;
}

interface StudyTabProps {
  view: StudyView;
  tab: string;
  choice: StudyChoice & { revision: string };
}

function StudyTab({ view, tab, choice }: StudyTabProps): ReactElement {
  if (view.parts.length === 0) {
    return <EmptyState title="No day has finished yet">The results appear here as the days do.</EmptyState>;
  }
  const part = view.parts.find(({ id }) => id === tab);
  return (
    <Stack gap={10}>
      {!part && <Conclusion view={view} />}
      {part && (tab === 'trade' ? <OneTrade view={view} choice={choice} /> : <Findings findings={part.findings} />)}
    </Stack>
  );
}

function OneTrade({ view, choice }: Omit<StudyTabProps, 'tab'>): ReactElement {
  const { trade } = useRoute().parameters;
  const life = useApiQuery('studies.trade', { ...choice, trade }, { settled: true, keepPrevious: true });
  const list = view.parts.flatMap(({ findings }) => findings).find(({ id }) => id === 'trades');
  const rows = list?.kind === 'table' ? list.rows : [];
  const labels = new Map(rows.map((row) => [String(row.trade), `${row.trade} (${row.status})`]));
  return (
    <>
      <Select
        aria-label="Trade"
        placeholder="Choose another trade"
        w={420}
        searchable
        limit={200}
        data={[...labels].map(([value, label]) => ({ value, label }))}
        value={trade ?? null}
        onChange={(chosen) => updateRoute({ trade: chosen ?? undefined })}
      />
      <Loaded query={life}>{(findings) => <Findings findings={findings} />}</Loaded>
    </>
  );
}
