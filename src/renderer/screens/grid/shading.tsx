import { Box, Group } from '@mantine/core';
import type { ReactElement } from 'react';
import { formatPercent } from '../../../common/format.ts';
import { seriesColor } from '../../../presentation/palette.ts';
import { GLOSSARY } from '../../../presentation/risk-glossary.ts';
import { Term } from '../../components/layout/term.tsx';

/** Farther than this from the median, the shade grows no deeper. */
const DEEPEST_AT = 0.1;
/** Percent of the full colour; more would cost the figures their contrast. */
const DEEPEST_SHADE = 45;

/** Blue below the median, amber above. */
export function shadeOf(distance: number): string {
  const depth = Math.round(DEEPEST_SHADE * Math.min(Math.abs(distance) / DEEPEST_AT, 1));
  return `color-mix(in srgb, ${seriesColor(distance < 0 ? 0 : 1)} ${depth}%, transparent)`;
}

export function ShadingLegend(): ReactElement {
  const ramp = [-DEEPEST_AT, 0, DEEPEST_AT].map(shadeOf).join(', ');
  return (
    <Group gap={6} fz="xs" c="dimmed" mr="xs">
      <Term hint="A price is shaded by its distance from the median of the trade’s admitted cells.">From median</Term>
      {formatPercent(-DEEPEST_AT, 0)}
      <Box w={64} h={10} bg={`linear-gradient(to right, ${ramp})`} bd="1px solid var(--line)" />+
      {formatPercent(DEEPEST_AT, 0)}
      <Box fs="italic" ml="xs">
        <Term hint={GLOSSARY.admitted.hint}>Grey: left out</Term>
      </Box>
    </Group>
  );
}
