import { Text } from '@mantine/core';
import type { ReactElement } from 'react';
import type { RunSignature } from '../../../main/signing/sign-off.ts';
import { STANDING_LABELS } from '../../../presentation/sign-off-words.ts';
import { Tag } from '../layout/tag.tsx';

/** A fingerprint or a hash, which one click selects. */
export function Fingerprint({ value }: { value: string }): ReactElement {
  return (
    <Text span ff="monospace" fz={10.5} style={{ overflowWrap: 'anywhere', userSelect: 'all' }}>
      {value}
    </Text>
  );
}

export function StandingTag({ signature: { standing } }: { signature: RunSignature }): ReactElement {
  return (
    <Tag tone={standing === 'registered' ? 'good' : 'warning'} title={STANDING_LABELS[standing]}>
      {standing === 'withdrawn' ? 'Withdrawn since signing' : STANDING_LABELS[standing]}
    </Tag>
  );
}
