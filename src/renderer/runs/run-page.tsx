import { Button, Group } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import { formatCount } from '../../common/format.ts';
import type { ListedRun } from '../../main/workflows/runs/runs.ts';
import { useApiMutation } from '../api/hooks.ts';
import { Page } from '../components/layout/page.tsx';
import { EmptyState } from '../components/states/empty-state.tsx';
import { ErrorNotice } from '../components/states/error-notice.tsx';
import { Loaded } from '../components/states/loaded.tsx';
import { Notice } from '../components/states/notice.tsx';
import { linkTo } from '../shell/route.ts';
import { useChosenRun } from './chosen-run.ts';
import { ReportMenu } from './report-menu.tsx';
import { RunPicker } from './run-picker.tsx';
import { ValidateButton } from './validate-button.tsx';

interface RunPageProps {
  title: string;
  /** Before the report and validate buttons. */
  actions?: ReactNode;
  /** Call `children` for an unfinished run too. */
  showsUnfinished?: boolean;
  /** In place of the usual words for a workspace with no runs. */
  empty?: ReactNode;
  children: (run: ListedRun) => ReactNode;
}

/** A screen about one run, with its picker and its empty and unfinished states. */
export function RunPage({ title, actions, showsUnfinished = false, empty, children }: RunPageProps): ReactElement {
  const { runs, run } = useChosenRun();
  const buttons = run && (
    <>
      {actions}
      <ReportMenu run={run.id} disabled={run.headline === null} />
      <ValidateButton />
    </>
  );
  return (
    <Page title={title} context={<RunPicker />} actions={buttons}>
      <Loaded query={runs}>
        {() => {
          if (!run) return empty ?? <NoRun />;
          return (
            <>
              {run.signOff === 'altered' && <Altered />}
              {run.headline === null && <Unfinished key={run.id} run={run} />}
              {run.headline !== null || showsUnfinished ? children(run) : <Waiting run={run} />}
            </>
          );
        }}
      </Loaded>
    </Page>
  );
}

function NoRun(): ReactElement {
  const start = (
    <Button component="a" href={linkTo('overview')} variant="default">
      See the first steps
    </Button>
  );
  return (
    <EmptyState
      title="No run yet"
      actions={
        <>
          <ValidateButton />
          {start}
        </>
      }
    >
      A validation prices a book under many models and calibrations, and checks each mark against those prices.
    </EmptyState>
  );
}

function Altered(): ReactElement {
  return (
    <Notice tone="bad" title="This run was altered after it was signed">
      Do not rely on its figures. The Sign-off screen says what no longer holds.
    </Notice>
  );
}

function Unfinished({ run }: { run: ListedRun }): ReactElement | null {
  const resume = useApiMutation('runs.resume');
  const discard = useApiMutation('runs.discard');
  if (run.isRunning) return null;
  const buttons = (
    <Group gap="xs">
      <Button variant="default" loading={discard.isPending} onClick={() => discard.mutate({ run: run.id })}>
        Discard
      </Button>
      <Button loading={resume.isPending} onClick={() => resume.mutate({ run: run.id })}>
        Resume
      </Button>
    </Group>
  );
  return (
    <>
      <Notice tone="warning" title="This run has not finished" action={buttons}>
        It was cancelled or interrupted, or another program is still working on it. Resuming keeps what is done.
      </Notice>
      <ErrorNotice error={resume.error ?? discard.error} />
    </>
  );
}

function Waiting({ run }: { run: ListedRun }): ReactElement {
  const watch = (
    <Button component="a" href={linkTo('grid', { run: run.id })} variant="default">
      {run.isRunning ? 'Watch the price grid fill' : 'See the prices so far'}
    </Button>
  );
  return (
    <EmptyState
      title={run.isRunning ? `Validating ${formatCount(run.tradeCount, 'trade')}` : 'No verdicts yet'}
      actions={watch}
    >
      Verdicts and alerts need every cell, so they appear when the run has finished.
    </EmptyState>
  );
}
