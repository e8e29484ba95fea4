import { Box, type BoxProps, Group, Title } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import { Term } from './term.tsx';

interface PanelProps extends BoxProps {
  title: string;
  /** What the title means, shown on hover and focus. */
  hint?: string;
  actions?: ReactNode;
  /** No padding, for a grid. */
  flush?: boolean;
  children: ReactNode;
}

/** A titled card. Give it `h`, or `flex` and `mih`, for a grid or a chart to fill. */
export function Panel({ title, hint, actions, flush = false, children, ...box }: PanelProps): ReactElement {
  return (
    <Box component="section" className="panel" aria-label={title} {...box}>
      <Group justify="space-between" gap="xs" px={10} py={4} mih={34} flex="none">
        <Title order={2} fz="sm" fw={600}>
          {hint ? <Term hint={hint}>{title}</Term> : title}
        </Title>
        <Group gap="xs">{actions}</Group>
      </Group>
      <Box className="panel-body" px={flush ? 0 : 10} pb={flush ? 0 : 10}>
        {children}
      </Box>
    </Box>
  );
}
