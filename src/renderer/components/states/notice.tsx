import { Box, Text } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import type { Tone } from '../../../presentation/tables/column.ts';
import { TONE_ICONS } from '../layout/tone.ts';

interface NoticeProps {
  tone: Tone;
  title?: string;
  /** A button, at the right. */
  action?: ReactNode;
  children: ReactNode;
}

export function Notice({ tone, title, action, children }: NoticeProps): ReactElement {
  const ToneIcon = TONE_ICONS[tone];
  return (
    <div className={`notice tone-${tone}`} role={tone === 'bad' ? 'alert' : 'status'}>
      {ToneIcon && <ToneIcon size={17} style={{ flex: 'none' }} aria-hidden />}
      <Box flex={1} miw={0} fz="xs">
        {title && <Text fw={600}>{title}</Text>}
        <Box c="var(--text)" style={{ whiteSpace: 'pre-line', overflowWrap: 'anywhere' }}>
          {children}
        </Box>
      </Box>
      {action}
    </div>
  );
}
