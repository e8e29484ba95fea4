import { Group, Stack, Text } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';

interface EmptyStateProps {
  title: string;
  /** Buttons that end the emptiness. */
  actions?: ReactNode;
  children?: ReactNode;
}

export function EmptyState({ title, actions, children }: EmptyStateProps): ReactElement {
  return (
    <Stack align="center" justify="center" gap={6} flex={1} p="md" ta="center">
      <Text fw={600} size="lg">
        {title}
      </Text>
      <Text c="dimmed" maw={460}>
        {children}
      </Text>
      {actions && (
        <Group gap="xs" mt={6}>
          {actions}
        </Group>
      )}
    </Stack>
  );
}
