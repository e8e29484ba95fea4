import { Group, Title } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';

interface PageProps {
  title: string;
  /** Beside the title: what is shown, as pickers and tags. */
  context?: ReactNode;
  /** At the right: buttons. */
  actions?: ReactNode;
  children: ReactNode;
}

/** A screen: a column as tall as the window, which scrolls if its children do not fit. */
export function Page({ title, context, actions, children }: PageProps): ReactElement {
  return (
    <div className="page">
      <Group gap="xs" flex="none" mih={30}>
        <Title order={1} fz="xl" fw={650} mr="xs">
          {title}
        </Title>
        {context}
        <Group gap="xs" ml="auto">
          {actions}
        </Group>
      </Group>
      {children}
    </div>
  );
}
