import type { ReactElement } from 'react';
import type { Severity, Verdict } from '../../engine/risk/assessment.ts';
import { VERDICT_TONES, VERDICTS } from '../../presentation/risk-glossary.ts';
import { Tag } from '../components/layout/tag.tsx';
import type { Tone } from '../components/layout/tone.ts';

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
