import { Box, Group, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { formatCount } from '../../../common/format.ts';
import { COVERAGE, type CoveragePart, coverageBasis, coverageParts } from '../../../presentation/coverage-words.ts';
import { describeEffect, doubtsOf } from '../../../presentation/decision-effect.ts';
import { seriesColor } from '../../../presentation/palette.ts';
import type { RunOverview } from '../../../presentation/run-views.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { Term } from '../../components/layout/term.tsx';
import { ExternalButton } from '../../runs/external/external-button.tsx';

/** The unchecked part is hatched, so that it does not rest on colour alone. */
const FILLS: Record<CoveragePart['kind'], string> = {
  priced: seriesColor(0),
  external: seriesColor(2),
  unchecked: `repeating-linear-gradient(135deg, ${seriesColor(1)} 0 2px, transparent 2px 4px)`,
};

export function CoverageStrip({ overview }: { overview: RunOverview }): ReactElement {
  const parts = coverageParts(overview);
  return (
    <Box component="section" className="panel" aria-label={COVERAGE.label} px={10} py={6} flex="none">
      <Group gap="lg" wrap="nowrap">
        <Box flex={1} miw={150}>
          <Text size="xs" c="dimmed">
            <Term hint={COVERAGE.hint}>{COVERAGE.label}</Term>, {coverageBasis(overview)}
          </Text>
          <Group gap={0} wrap="nowrap" mt={4} aria-hidden>
            {parts.map(({ kind, share }) => (
              <Box key={kind} h={10} w={`${100 * share}%`} style={{ background: FILLS[kind] }} />
            ))}
          </Group>
        </Box>
        {parts.map((part) => (
          <Part key={part.kind} {...part} />
        ))}
        <Box flex="none">
          <ExternalButton run={overview.header.id} />
        </Box>
      </Group>
      <AfterDecisions run={overview.header.id} />
    </Box>
  );
}

function Part({ kind, label, hint, text, trades, amounts, tone }: CoveragePart): ReactElement {
  return (
    <Box fz="xs" maw={300}>
      <Group gap={5} wrap="nowrap">
        <Box w={9} h={9} flex="none" style={{ background: FILLS[kind] }} />
        <Text span fw={600} className={tone === 'neutral' ? undefined : `tone-${tone}`}>
          {text}
        </Text>
        <Term hint={hint}>{label.toLowerCase()}</Term>
      </Group>
      <Box c="dimmed" pl={14}>
        {trades}
        {amounts && ` · ${amounts}`}
      </Box>
    </Box>
  );
}

/** The headlines are of the marks as given. */
function AfterDecisions({ run }: { run: string }): ReactElement | null {
  const effect = useApiQuery('signOff.outcome', { run }).data?.effect;
  if (!effect || effect.adjustments.length === 0) return null;
  const doubts = doubtsOf(effect).length;
  return (
    <Text size="xs" mt={5} pt={5} style={{ borderTop: '1px solid var(--line)' }}>
      <b>After the decisions.</b> {describeEffect(effect)}{' '}
      {doubts > 0 && (
        <b className="tone-bad">{formatCount(doubts, 'adjusted mark does', 'adjusted marks do')} not pass.</b>
      )}
    </Text>
  );
}
