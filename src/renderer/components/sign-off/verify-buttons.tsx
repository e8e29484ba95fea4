import { Button, FileButton, Modal } from '@mantine/core';
import { type UseMutationResult, useMutation } from '@tanstack/react-query';
import { type ReactElement, useRef } from 'react';
import type { Verification } from '../../../main/workflows/signing/verification.ts';
import { call, isCancellation } from '../../api/connection.ts';
import { readChosenFile } from '../../api/files.ts';
import { ErrorNotice } from '../states/error-notice.tsx';
import { VerificationReport } from './verification-report.tsx';

interface VerificationDialogProps<Input> {
  title: string;
  verifying: UseMutationResult<Verification, Error, Input>;
}

/** Opens when a verification has ended. */
export function VerificationDialog<Input>({ title, verifying }: VerificationDialogProps<Input>): ReactElement {
  const { data, error, reset } = verifying;

  return (
    <Modal
      opened={data !== undefined || (error !== null && !isCancellation(error))}
      title={title}
      onClose={reset}
      size={760}
    >
      <ErrorNotice error={error} />
      {data && <VerificationReport verification={data} />}
    </Modal>
  );
}

interface ChooseFileButtonProps {
  loading: boolean;
  onChoose(file: File): void;
  children: string;
}

/** The same file can be chosen twice running, as it will be after it was sent back under its old name. */
export function ChooseFileButton({ loading, onChoose, children }: ChooseFileButtonProps): ReactElement {
  const clear = useRef<() => void>(null);
  const choose = (file: File | null): void => {
    if (file) onChoose(file);
    clear.current?.();
  };
  return (
    <FileButton resetRef={clear} onChange={choose}>
      {(props) => (
        <Button variant="default" loading={loading} {...props}>
          {children}
        </Button>
      )}
    </FileButton>
  );
}

export function VerifyFileButton(): ReactElement {
  const verifying = useMutation({
    mutationFn: async (file: File) => call('verify.evidence', { file: await readChosenFile(file) }),
  });
  return (
    <>
      <ChooseFileButton loading={verifying.isPending} onChoose={verifying.mutate}>
        Verify an evidence file…
      </ChooseFileButton>
      <VerificationDialog title={`Verification of ${verifying.variables?.name ?? 'the file'}`} verifying={verifying} />
    </>
  );
}
