import { Button } from '@mantine/core';
import type { ReactElement } from 'react';
import { Notice } from './notice.tsx';

const MOST_LINES = 8;

interface ChangedMeanwhileProps {
  /** What has changed, a line each. */
  lines: string[];
  label?: string;
  onAccept(): void;
}

/** For a form whose data were changed elsewhere. What was typed stays, and cannot be saved until this is accepted. */
export function ChangedMeanwhile({
  lines,
  label = 'Carry my changes over',
  onAccept,
}: ChangedMeanwhileProps): ReactElement {
  const shown =
    lines.length > MOST_LINES
      ? [...lines.slice(0, MOST_LINES - 1), `and ${lines.length - MOST_LINES + 1} more`]
      : lines;
  return (
    <Notice tone="warning" title="Changed while you were editing">
      <div>{shown.join('\n')}</div>
      <Button variant="default" size="compact-xs" mt={4} onClick={onAccept}>
        {label}
      </Button>
    </Notice>
  );
}
