import { Button } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import type { ReactElement } from 'react';
import { call } from '../../api/connection.ts';
import { saveFile } from '../../api/files.ts';
import { useApiMutation } from '../../api/hooks.ts';
import { VerificationDialog } from '../../components/sign-off/verify-buttons.tsx';
import { announceFailure } from '../../components/states/announce-failure.ts';

export function ExportEvidenceButton({ run }: { run: string }): ReactElement {
  const exporting = useMutation({
    mutationFn: async () => saveFile((await call('evidence.export', { run })).file),
    onError: (error) => announceFailure('The evidence was not saved', error),
  });
  return (
    <Button variant="default" loading={exporting.isPending} onClick={() => exporting.mutate()}>
      Export evidence
    </Button>
  );
}

export function RecomputeButton({ run }: { run: string }): ReactElement {
  const verifying = useApiMutation('verify.run');
  return (
    <>
      <Button
        variant="default"
        size="compact-xs"
        loading={verifying.isPending}
        onClick={() => verifying.mutate({ run })}
      >
        Recompute and verify
      </Button>
      <VerificationDialog title={`Verification of run ${run}`} verifying={verifying} />
    </>
  );
}
