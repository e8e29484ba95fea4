import { Box, Text } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import type { Tone } from '../../../presentation/tables/column.ts';
import { Term } from './term.tsx';

interface StatProps {
  label: string;
  hint?: string;
  tone?: Tone;
  /** A line under the figure. */
  detail?: ReactNode;
  children: ReactNode;
}

/** A headline figure. Put several in a <Group grow align="stretch">. */
export function Stat({ label, hint, tone, detail, children }: StatProps): ReactElement {
  return (
    <Box className="panel" px={10} py={6}>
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
    </Box>
  );
}
