import { Box, Group, Text } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import type { Tone } from '../../../presentation/tables/column.ts';
import { Term } from './term.tsx';

interface StatProps {
  label: string;
  hint?: string;
  tone?: Tone;
  /** A line under the figure. */
  detail?: ReactNode;
  /** To the right of the figure, such as the lines that it sums. */
  aside?: ReactNode;
  children: ReactNode;
}

/** A headline figure. Put several in a <Group grow align="stretch">. */
export function Stat({ label, hint, tone, detail, aside, children }: StatProps): ReactElement {
  const figure = (
    <>
      <Text size="xs" c="dimmed">
        {hint ? <Term hint={hint}>{label}</Term> : label}
      </Text>
      <Box fz="xl" fw={600} className={tone && `tone-${tone}`} style={{ fontVariantNumeric: 'tabular-nums' }}>
        {children}
      </Box>
      {detail && (
        <Box fz="xs" c="dimmed">
          {detail}
        </Box>
      )}
    </>
  );
  return (
    <Box className="panel" px={10} py={6}>
      {aside ? (
        <Group justify="space-between" wrap="nowrap" gap="sm">
          <Box flex="none">{figure}</Box>
          <Box maw={280} style={{ overflowX: 'auto' }}>
            {aside}
          </Box>
        </Group>
      ) : (
        figure
      )}
    </Box>
  );
}
