import { Box, Group, Stack, Text } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import { seriesColor } from '../../presentation/palette.ts';
import type { TradeView } from '../../presentation/run-views.ts';
import {
  type FigureGroup,
  JUSTIFICATIONS_TITLE,
  justificationsOf,
  SPREAD_TITLE,
  spreadLines,
} from '../../presentation/trade-figures.ts';
import { Term } from '../components/layout/term.tsx';

/** Fit error is hatched, since it is no part of the market range. */
const SPREAD_FILLS: Record<string, string> = {
  model: seriesColor(0),
  bidAsk: seriesColor(2),
  extrapolation: seriesColor(1),
  correlation: seriesColor(3),
  fitError: `repeating-linear-gradient(135deg, ${seriesColor(8)} 0 1.5px, transparent 1.5px 4px)`,
};

function Section({ title, children }: { title: string; children: ReactNode }): ReactElement {
  return (
    <Box fz="xs">
      <Text size="xs" fw={600} pb={2} mb={2} style={{ borderBottom: '1px solid var(--line)' }}>
        {title}
      </Text>
      {children}
    </Box>
  );
}

export function Figures({ title, lines }: FigureGroup): ReactElement {
  return (
    <Section title={title}>
      {lines.map(({ label, hint, text }) => (
        <Group key={label} justify="space-between" align="baseline" wrap="nowrap" gap="md" py={1}>
          <Box c="dimmed" flex="none">
            <Term hint={hint}>{label}</Term>
          </Box>
          <span className="figure">{text}</span>
        </Group>
      ))}
    </Section>
  );
}

export function Justifications({ trade }: { trade: TradeView }): ReactElement | null {
  const sentences = justificationsOf(trade);
  if (sentences.length === 0) return null;
  return (
    <Section title={JUSTIFICATIONS_TITLE}>
      <Stack gap={3}>
        {sentences.map((sentence) => (
          <div key={sentence}>{sentence}</div>
        ))}
      </Stack>
    </Section>
  );
}

/** The parts of the spread as one bar, with their figures as its legend. */
export function SpreadBar({ trade }: { trade: TradeView }): ReactElement | null {
  const parts = spreadLines(trade);
  if (parts.length === 0) return null;
  const whole = parts.reduce((total, { width }) => total + width, 0);
  return (
    <Section title={SPREAD_TITLE}>
      <Group gap={0} wrap="nowrap" my={5} aria-hidden>
        {parts.map(({ key, width }) => (
          <Box key={key} h={10} w={`${(100 * width) / whole}%`} style={{ background: SPREAD_FILLS[key] }} />
        ))}
      </Group>
      <Group justify="space-between" align="flex-start" gap="xs">
        {parts.map(({ key, label, hint, text }) => (
          <div key={key}>
            <Group gap={4} c="dimmed" wrap="nowrap">
              <Box w={8} h={8} style={{ background: SPREAD_FILLS[key] }} />
              <Term hint={hint}>{label}</Term>
            </Group>
            <Box pl={12}>{text}</Box>
          </div>
        ))}
      </Group>
    </Section>
  );
}
