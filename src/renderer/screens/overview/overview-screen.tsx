import { Group, Stack } from '@mantine/core';
import type { ReactElement } from 'react';
import type { ListedRun } from '../../../main/workflows/runs/runs.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { Loaded } from '../../components/states/loaded.tsx';
import { RunPage } from '../../runs/run-page.tsx';
import { NewDefaultsNotice } from '../policy/new-defaults.tsx';
import { AlertList } from './alert-list.tsx';
import { CoverageStrip } from './coverage.tsx';
import { FirstSteps } from './first-steps.tsx';
import { Headlines } from './headlines.tsx';
import { AdmittedModels, NextStep, SinceLastRun } from './side-panels.tsx';

export function OverviewScreen(): ReactElement {
  return (
    <RunPage
      title="Overview"
      empty={
        <>
          <NewDefaultsNotice />
          <FirstSteps />
        </>
      }
    >
      {(run) => <RunSummary key={run.id} run={run} />}
    </RunPage>
  );
}

function RunSummary({ run }: { run: ListedRun }): ReactElement {
  const query = useApiQuery('runs.overview', { run: run.id });
  return (
    <Loaded query={query}>
      {(overview) => (
        <>
          <NewDefaultsNotice />
          <Headlines overview={overview} />
          <CoverageStrip overview={overview} />
          <Group align="stretch" gap={10} wrap="nowrap" flex={1} mih={420}>
            <AlertList overview={overview} />
            <Stack gap={10} w="31%" miw={300} flex="none">
              <NextStep run={run} overview={overview} />
              <SinceLastRun overview={overview} />
              <AdmittedModels overview={overview} />
            </Stack>
          </Group>
        </>
      )}
    </Loaded>
  );
}
