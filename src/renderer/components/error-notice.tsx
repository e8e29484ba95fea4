import type { ReactElement } from 'react';
import { ApiError } from '../api/connection.ts';
import { Notice } from './notice.tsx';

/** Shows nothing where there is no error, or the user cancelled. */
export function ErrorNotice({ error, title }: { error: Error | null; title?: string }): ReactElement | null {
  if (!error || (error instanceof ApiError && error.kind === 'cancelled')) return null;
  return (
    <Notice tone="bad" title={title}>
      {error.message}
    </Notice>
  );
}
