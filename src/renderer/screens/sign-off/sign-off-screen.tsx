import { SegmentedControl } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import type { ReactElement } from 'react';
import { call } from '../../api/connection.ts';
import { readChosenFile } from '../../api/files.ts';
import { Page } from '../../components/layout/page.tsx';
import { ChooseFileButton } from '../../components/sign-off/verify-buttons.tsx';
import { EmptyState } from '../../components/states/empty-state.tsx';
import { ErrorNotice } from '../../components/states/error-notice.tsx';
import { Loaded } from '../../components/states/loaded.tsx';
import { Notice } from '../../components/states/notice.tsx';
import { useChosenRun } from '../../runs/chosen-run.ts';
import { RunPicker } from '../../runs/run-picker.tsx';
import { ValidateButton } from '../../runs/validate-button.tsx';
import { updateRoute, useRoute } from '../../shell/route.ts';
import { RunSignOff } from './run-sign-off.tsx';
import { Signers } from './signers.tsx';

const TABS = [
  { value: 'run', label: 'Run' },
  { value: 'signers', label: 'Keys and register' },
];

export function SignOffScreen(): ReactElement {
  const tab = useRoute().parameters.tab === 'signers' ? 'signers' : 'run';
  const { runs, run } = useChosenRun();
  const opening = useMutation({
    mutationFn: async (file: File) => call('evidence.open', { file: await readChosenFile(file) }),
    onSuccess: ({ runId }) => updateRoute({ run: runId, tab: undefined }),
  });
  const actions = (
    <>
      <SegmentedControl aria-label="View" data={TABS} value={tab} onChange={(next) => updateRoute({ tab: next })} />
      <ChooseFileButton loading={opening.isPending} onChoose={opening.mutate}>
        Open an evidence file…
      </ChooseFileButton>
    </>
  );
  const isOpenedRunShown = tab === 'run' && opening.data?.runId === run?.id && opening.data?.status === run?.signOff;
  return (
    <Page title="Sign-off" context={tab === 'run' && <RunPicker />} actions={actions}>
      <ErrorNotice error={opening.error} />
      {opening.data && isOpenedRunShown && <Notice tone="good">{opening.data.message}</Notice>}
      {tab === 'signers' ? (
        <Signers />
      ) : (
        <Loaded query={runs}>
          {() => {
            if (run?.headline || run?.signOff === 'altered') return <RunSignOff key={run.id} run={run.id} />;
            return run ? (
              <EmptyState title="This run has not finished">Only a finished run can be signed.</EmptyState>
            ) : (
              <EmptyState title="No run to sign yet" actions={<ValidateButton />}>
                Validate a book, or open an evidence file that a preparer sent you.
              </EmptyState>
            );
          }}
        </Loaded>
      )}
    </Page>
  );
}
