import { Anchor, CloseButton, Group, Text } from '@mantine/core';
import { type ReactElement, useEffect, useState } from 'react';
import { formatDuration } from '../../common/format.ts';
import type { RunHeader } from '../../engine/risk/run.ts';
import type { ServiceEvent } from '../../main/api/events.ts';
import { describeCounts, formatAmounts } from '../../presentation/risk-format.ts';
import { subscribe } from '../api/connection.ts';
import { Tag } from '../components/layout/tag.tsx';
import { linkTo } from './route.ts';

/** Shorter work ends while the user is still looking at it. A run has a result to give, however quick. */
export const LONG_WORK_SECONDS = 5;

type Finished = Extract<ServiceEvent, { type: 'finished' }>;

/** The last long work that ended well. It stands in the status bar, where it covers nothing, until it is closed. */
export function FinishedWork({ isHidden }: { isHidden: boolean }): ReactElement {
  const [work, setWork] = useState<Finished | null>(null);
  useEffect(
    () =>
      subscribe((event) => {
        if (event.type !== 'finished') return;
        // An earlier success must not pass for the result of work that failed.
        if (event.failure) setWork((last) => (last?.label === event.label ? null : last));
        else if (event.run || event.seconds >= LONG_WORK_SECONDS) setWork(event);
      }),
    [],
  );
  return (
    <Group gap="xs" wrap="nowrap" miw={0} aria-live="polite">
      {work && !isHidden && (
        <>
          {work.run ? (
            <RunResult run={work.run} seconds={work.seconds} />
          ) : (
            <Text size="xs" truncate>
              {work.label} finished in {formatDuration(work.seconds)}.
            </Text>
          )}
          <CloseButton size="xs" aria-label="Hide this result" onClick={() => setWork(null)} />
        </>
      )}
    </Group>
  );
}

function RunResult({ run, seconds }: { run: RunHeader; seconds: number }): ReactElement | null {
  const { id, bookName, date, headline } = run;
  if (!headline) return null;
  const { breach, review, unpriced } = headline.verdicts;
  const reserve = headline.reserve.some(({ amount }) => amount > 0)
    ? `; reserve ${formatAmounts(headline.reserve)}`
    : '';
  const result = `${describeCounts(headline.verdicts)}${reserve}`;
  return (
    <>
      <span style={{ flex: 'none' }}>
        <Tag tone={breach > 0 ? 'bad' : review + unpriced > 0 ? 'warning' : 'good'}>Validation finished</Tag>
      </span>
      <Text size="xs" truncate title={`${bookName}, ${date}: ${result}. It took ${formatDuration(seconds)}.`}>
        {result}
      </Text>
      <Anchor size="xs" flex="none" underline="always" href={linkTo('marks', { run: id })}>
        See the verdicts
      </Anchor>
    </>
  );
}
