import type { ReactElement, ReactNode } from 'react';
import type { Tone } from '../../../presentation/tables/column.ts';
import { TONE_ICONS } from './tone.ts';

interface TagProps {
  tone?: Tone;
  title?: string;
  children: ReactNode;
}

export function Tag({ tone = 'neutral', title, children }: TagProps): ReactElement {
  const ToneIcon = TONE_ICONS[tone];
  return (
    <span className={`tag tone-${tone}`} title={title}>
      {ToneIcon && <ToneIcon size={12} aria-hidden />}
      {children}
    </span>
  );
}

export function SyntheticTag(): ReactElement {
  return (
    <Tag tone="info" title="Generated for demonstration. Not market data, and not a real book.">
      Synthetic data
    </Tag>
  );
}
