import { Button, NativeSelect } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import type { StudySummary } from '../../../main/workflows/studies/stored.ts';
import type { HistorySpan } from '../../../main/workflows/studies/views.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { SampleButton } from '../../components/controls/sample-button.tsx';
import { Page } from '../../components/layout/page.tsx';
import { SyntheticTag, Tag } from '../../components/layout/tag.tsx';
import { EmptyState } from '../../components/states/empty-state.tsx';
import { Loaded } from '../../components/states/loaded.tsx';
import { linkTo, navigate, useRoute } from '../../shell/route.ts';
import { DayDrawer } from './day-drawer.tsx';
import { HistoryTabs } from './history-tabs.tsx';
import { StudyActions } from './study-actions.tsx';
import { StudyForm } from './study-form.tsx';

export function HistoryScreen(): ReactElement {
  const spans = useApiQuery('history.spans', {});
  const studies = useApiQuery('studies.list', {});
  if (spans.data?.length && studies.data) return <History spans={spans.data} studies={studies.data} />;
  const actions = (
    <>
      <Button component="a" href={linkTo('market')}>
        Go to Market
      </Button>
      <SampleButton />
    </>
  );
  const empty = (
    <EmptyState title="There is no history yet" actions={actions}>
      Import surfaces of several days to chart the market through time, and to study which model and functional would
      have served best.
    </EmptyState>
  );
  return (
    <Page title="History">
      <Loaded query={studies}>{() => <Loaded query={spans}>{() => empty}</Loaded>}</Loaded>
    </Page>
  );
}

function History({ spans, studies }: { spans: HistorySpan[]; studies: StudySummary[] }): ReactElement {
  const { parameters } = useRoute();
  const [isFormOpen, setFormOpen] = useState(false);
  const named = studies.find(({ id }) => id === parameters.study);
  const wanted = named?.definition.underlying ?? parameters.underlying ?? studies.at(0)?.definition.underlying;
  const span = spans.find(({ underlying }) => underlying.toUpperCase() === wanted?.toUpperCase()) ?? spans[0];
  const { underlying } = span;
  const own = studies.filter(({ definition }) => definition.underlying === underlying);
  const study = named ?? own.at(0);
  const { from, to, trade, date } = parameters;
  const pickers = (
    <>
      <NativeSelect
        aria-label="Underlying"
        maw={200}
        data={spans.map((each) => each.underlying)}
        value={underlying}
        onChange={({ currentTarget }) => navigate('history', { underlying: currentTarget.value })}
      />
      {study && (
        <NativeSelect
          aria-label="Study"
          maw={400}
          data={own.map(optionOf)}
          value={study.id}
          onChange={({ currentTarget }) => navigate('history', { study: currentTarget.value })}
        />
      )}
      {study && <StatusTag study={study} />}
      {span.synthetic && <SyntheticTag />}
    </>
  );
  const actions = (
    <>
      {study && <StudyActions key={study.id} study={study} choice={{ study: study.id, from, to, trade }} />}
      <Button onClick={() => setFormOpen(true)}>New study…</Button>
    </>
  );
  return (
    <Page title="History" context={pickers} actions={actions}>
      <HistoryTabs key={study?.id ?? underlying} span={span} study={study} />
      {date && <DayDrawer underlying={underlying} date={date} study={study?.id} />}
      {isFormOpen && <StudyForm span={span} shown={study?.definition} onClose={() => setFormOpen(false)} />}
    </Page>
  );
}

function optionOf({ id, label, firstDate, lastDate }: StudySummary): { value: string; label: string } {
  return { value: id, label: `${label}, ${firstDate} to ${lastDate} (${id.slice(0, 4)})` };
}

function StatusTag({ study: { status, finishedDays, plannedDays } }: { study: StudySummary }): ReactElement | null {
  if (status === 'finished') return null;
  if (status === 'outdated') return <Tag tone="warning">Market data changed</Tag>;
  return (
    <Tag tone={status === 'running' ? 'info' : 'warning'}>
      {status === 'running' ? 'Running' : 'Stopped'}: {finishedDays} of {plannedDays} days
    </Tag>
  );
}
