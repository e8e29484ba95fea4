import type { ReactElement } from 'react';
import { inScreenWords } from '../../../common/book-words.ts';
import { isCancellation } from '../../api/connection.ts';
import { Notice } from './notice.tsx';

/** Shows nothing where there is no error, or the user cancelled. */
export function ErrorNotice({ error, title }: { error: Error | null; title?: string }): ReactElement | null {
  if (!error || isCancellation(error)) return null;
  return (
    <Notice tone="bad" title={title}>
      {inScreenWords(error.message)}
    </Notice>
  );
}
