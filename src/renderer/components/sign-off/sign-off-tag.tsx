import type { ReactElement } from 'react';
import type { SignOffStatus } from '../../../main/signing/sign-off.ts';
import { STATUS_LABELS } from '../../../presentation/sign-off-words.ts';
import type { Tone } from '../../../presentation/tables/column.ts';
import { Tag } from '../layout/tag.tsx';

const TONES: Record<SignOffStatus, Tone> = {
  draft: 'neutral',
  prepared: 'info',
  approved: 'good',
  rejected: 'bad',
  superseded: 'warning',
  altered: 'bad',
};

export function SignOffTag({ status }: { status: SignOffStatus }): ReactElement {
  return <Tag tone={TONES[status]}>{STATUS_LABELS[status]}</Tag>;
}
