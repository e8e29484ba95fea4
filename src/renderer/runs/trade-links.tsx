import { Button, Group } from '@mantine/core';
import type { PropsWithChildren, ReactElement } from 'react';
import { linkTo } from '../shell/route.ts';
import { QueryButton } from './query-button.tsx';

const LOOK = { variant: 'subtle', size: 'compact-xs' } as const;

export function TradeLinks({ run, trade, children }: PropsWithChildren<{ run: string; trade: string }>): ReactElement {
  return (
    <Group gap={4} flex="none">
      <Button component="a" {...LOOK} href={linkTo('over-time', { run, trade })}>
        Over time
      </Button>
      <QueryButton run={run} trade={trade} {...LOOK} />
      {children}
    </Group>
  );
}
