import { Button } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { IconPlayerPlay } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { ValidateDialog } from './validate-dialog.tsx';

export function ValidateButton({ book, disabled }: { book?: string; disabled?: boolean }): ReactElement {
  const [opened, { open, close }] = useDisclosure(false);
  return (
    <>
      <Button leftSection={<IconPlayerPlay size={14} aria-hidden />} disabled={disabled} onClick={open}>
        Validate…
      </Button>
      <ValidateDialog opened={opened} onClose={close} book={book} />
    </>
  );
}
