import type { ReactElement } from 'react';
import { VERDICTS } from '../../common/risk-glossary.ts';
import type { Severity, Verdict, VerdictCounts } from '../../engine/risk/assessment.ts';
import { Tag } from '../components/tag.tsx';
import type { Tone } from '../components/tone.ts';

export const VERDICT_TONES: Record<keyof VerdictCounts, Tone> = {
  breach: 'bad',
  unpriced: 'warning',
  review: 'warning',
  pass: 'good',
  unmarked: 'neutral',
};

export const SEVERITY_TONES: Record<Severity, Tone> = { critical: 'bad', warning: 'warning', info: 'info' };

/** Null is a trade with no mark. */
export function VerdictTag({ verdict }: { verdict: Verdict | null }): ReactElement {
  const kind = verdict ?? 'unmarked';
  return (
    <Tag tone={VERDICT_TONES[kind]} title={VERDICTS[kind].hint}>
      {VERDICTS[kind].label}
    </Tag>
  );
}
