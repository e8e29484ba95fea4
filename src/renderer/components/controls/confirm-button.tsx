import { Button, Group, Popover, Text } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import type { ReactElement } from 'react';

interface ConfirmButtonProps {
  label: string;
  /** What it will do. */
  question: string;
  onConfirm(): void;
}

export function ConfirmButton({ label, question, onConfirm }: ConfirmButtonProps): ReactElement {
  const [opened, { close, toggle }] = useDisclosure(false);
  return (
    <Popover opened={opened} onDismiss={close} width={280} shadow="md" trapFocus returnFocus>
      <Popover.Target>
        <Button variant="default" onClick={toggle}>
          {label}
        </Button>
      </Popover.Target>
      <Popover.Dropdown>
        <Text size="xs">{question}</Text>
        <Group justify="flex-end" gap="xs" mt="xs">
          <Button variant="default" onClick={close}>
            Cancel
          </Button>
          <Button onClick={onConfirm}>Confirm</Button>
        </Group>
      </Popover.Dropdown>
    </Popover>
  );
}
