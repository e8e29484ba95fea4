import { Tooltip } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';

/** A term of the trade, explained where it appears. */
export function Term({ hint, children }: { hint: string; children: ReactNode }): ReactElement {
  return (
    <Tooltip label={hint} fw={400}>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the explanation must be reachable by keyboard */}
      <span className="term" tabIndex={0}>
        {children}
      </span>
    </Tooltip>
  );
}
