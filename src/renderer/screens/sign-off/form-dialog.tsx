import { Button, Group, Modal, Stack } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import type { ReactElement, ReactNode } from 'react';
import { ErrorNotice } from '../../components/states/error-notice.tsx';

/** The text of the form's field with this name. */
export type FieldReader = (name: string) => string;

export interface DialogProps {
  onClose(): void;
}

interface FormDialogProps extends DialogProps {
  title: string;
  submitLabel: string;
  size?: number;
  /** The dialog closes when this succeeds, and shows the error when it does not. */
  onSubmit(field: FieldReader): Promise<unknown>;
  children: ReactNode;
}

/** Its fields are read on submission, so a passphrase is in no state or cache once the dialog has closed. */
export function FormDialog({
  title,
  submitLabel,
  size = 480,
  onSubmit,
  onClose,
  children,
}: FormDialogProps): ReactElement {
  const submission = useMutation({
    mutationFn: (form: FormData) => onSubmit((name) => String(form.get(name) ?? '')),
    onSuccess: onClose,
    gcTime: 0,
  });
  return (
    <Modal opened title={title} onClose={onClose} size={size} closeOnClickOutside={false}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          submission.mutate(new FormData(event.currentTarget));
        }}
      >
        <Stack gap="xs">
          {children}
          <ErrorNotice error={submission.error} />
          <Group justify="flex-end" gap="xs" mt={4}>
            <Button variant="default" onClick={onClose}>
              Cancel
            </Button>
            <Button type="submit" loading={submission.isPending}>
              {submitLabel}
            </Button>
          </Group>
        </Stack>
      </form>
    </Modal>
  );
}
