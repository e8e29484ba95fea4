import { Button, Group, Modal, Stack, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { Notice } from '../../components/states/notice.tsx';

interface ConfirmMarkProps {
  /** What is wrong with the new mark. */
  text: string;
  onConfirm(): void;
  onClose(): void;
}

/** Enter goes back to the form, so that a second press of it cannot confirm a slip. */
export function ConfirmMark({ text, onConfirm, onClose }: ConfirmMarkProps): ReactElement {
  return (
    <Modal opened title="The new mark does not pass" onClose={onClose} size={480}>
      <Stack gap="xs">
        <Notice tone="warning">{text}</Notice>
        <Text size="xs" c="dimmed">
          If you record it, the approver and the report are told the same.
        </Text>
        <Group justify="flex-end" gap="xs">
          <Button variant="default" onClick={onConfirm}>
            Record it anyway
          </Button>
          <Button onClick={onClose} data-autofocus>
            Correct the mark
          </Button>
        </Group>
      </Stack>
    </Modal>
  );
}
