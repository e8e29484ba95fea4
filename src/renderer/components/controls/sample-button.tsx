import { Button, type ButtonProps } from '@mantine/core';
import type { ReactElement } from 'react';
import type { OperationOutput } from '../../../main/api/operations/index.ts';
import { useApiMutation } from '../../api/hooks.ts';
import { ErrorNotice } from '../states/error-notice.tsx';

interface SampleButtonProps extends Pick<ButtonProps, 'variant'> {
  /** Called even if the loaded sample has by then replaced the empty state that held the button. */
  onLoaded?(sample: OperationOutput<'sample.load'>): void;
}

export function SampleButton({ variant = 'default', onLoaded }: SampleButtonProps): ReactElement {
  const load = useApiMutation('sample.load');
  // The notice below shows a failure.
  const start = (): Promise<void> => load.mutateAsync({}).then(onLoaded ?? (() => {}), () => {});
  return (
    <>
      <Button variant={variant} loading={load.isPending} onClick={start}>
        Load the synthetic sample
      </Button>
      <ErrorNotice error={load.error} />
    </>
  );
}
