import { Group, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import type { Exception } from '../../../main/workflows/signing/view.ts';
import { describeAge, summariseEarlier } from '../../../presentation/over-time/exception-history.ts';
import { JUSTIFICATIONS_TITLE } from '../../../presentation/trade-figures.ts';
import { TradeLinks } from '../../runs/trade-links.tsx';

/** Under the list: the past of the row that has the focus, and what would justify its mark. */
export function ExceptionDetails({ run, exception }: { run: string; exception: Exception }): ReactElement {
  const { id, description, history, justification } = exception;
  return (
    <Group
      px={10}
      py={6}
      gap="xs"
      flex="none"
      wrap="nowrap"
      align="flex-start"
      style={{ borderTop: '1px solid var(--line)' }}
    >
      <Text component="div" size="xs" flex={1} mah={88} style={{ overflowY: 'auto' }} tabIndex={0}>
        <div>
          <b>{id}.</b> {description}.{history && ` ${describeAge(history)}.`}
        </div>
        {history && summariseEarlier(history).map((line) => <div key={line}>{line}</div>)}
        {justification && (
          <div>
            <b>
              {JUSTIFICATIONS_TITLE} of {id}.
            </b>{' '}
            {justification}
          </div>
        )}
      </Text>
      <TradeLinks run={run} trade={id} />
    </Group>
  );
}
