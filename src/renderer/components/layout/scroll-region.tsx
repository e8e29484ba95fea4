import { Box } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';

/** Fills a flush Panel and scrolls within it, from the keyboard too. */
export function ScrollRegion({ label, children }: { label: string; children: ReactNode }): ReactElement {
  return (
    <Box
      role="group"
      aria-label={label}
      tabIndex={0}
      flex="1 1 0"
      px={10}
      pb={10}
      style={{ overflowY: 'auto', overflowWrap: 'anywhere' }}
    >
      {children}
    </Box>
  );
}
