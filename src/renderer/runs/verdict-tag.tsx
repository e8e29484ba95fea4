import type { ReactElement } from 'react';
import type { Verdict } from '../../engine/risk/assessment.ts';
import { VERDICT_TONES, VERDICTS } from '../../presentation/risk-glossary.ts';
import { Tag } from '../components/layout/tag.tsx';

/** Null is a trade with no mark. */
export function VerdictTag({ verdict }: { verdict: Verdict | null }): ReactElement {
  const kind = verdict ?? 'unmarked';
  return (
    <Tag tone={VERDICT_TONES[kind]} title={VERDICTS[kind].hint}>
      {VERDICTS[kind].label}
    </Tag>
  );
}
