import { Stack } from '@mantine/core';
import type { ReactElement } from 'react';
import { inScreenWords } from '../../../common/book-words.ts';
import type { RowStatus } from '../../../main/workflows/book/trade-rows.ts';
import type { Tone } from '../../../presentation/tables/column.ts';
import { TRADE_STATES } from '../../../presentation/trade-words.ts';
import { Tag } from '../../components/layout/tag.tsx';
import { Notice } from '../../components/states/notice.tsx';

function toneOf({ state, notes }: RowStatus): Tone {
  return state === 'unpriced' || state === 'no-market' || notes.some((note) => note.severity === 'warning')
    ? 'warning'
    : 'neutral';
}

export function StandingTag({ standing }: { standing: RowStatus }): ReactElement {
  return <Tag tone={toneOf(standing)}>{TRADE_STATES[standing.state]}</Tag>;
}

/** All that there is to say, the most pressing first. */
export function remarksOf({ message, notes }: RowStatus): string[] {
  const warningsFirst = notes.toSorted((a, b) => Number(b.severity === 'warning') - Number(a.severity === 'warning'));
  return [...(message ? [message] : []), ...warningsFirst.map((note) => note.message)].map(inScreenWords);
}

/** Why it has no price, and its warnings. */
export function problemsOf({ state, message, notes }: RowStatus): string[] {
  const cause = state === 'unpriced' || state === 'no-market' ? message : null;
  return remarksOf({ state, message: cause, notes: notes.filter(({ severity }) => severity === 'warning') });
}

/** Why a trade has no price or a known one, and where its past came from. */
export function StandingNotices({ standing }: { standing: RowStatus }): ReactElement | null {
  const { state, message, notes } = standing;
  if (!message && notes.length === 0) return null;
  const of = (severity: string): string =>
    notes.flatMap((note) => (note.severity === severity ? inScreenWords(note.message) : [])).join('\n');
  return (
    <Stack gap={6} flex="none">
      {message && (
        <Notice tone={state === 'unpriced' || state === 'no-market' ? 'bad' : 'info'}>{inScreenWords(message)}</Notice>
      )}
      {of('warning') && <Notice tone="warning">{of('warning')}</Notice>}
      {of('info') && <Notice tone="info">{of('info')}</Notice>}
    </Stack>
  );
}
