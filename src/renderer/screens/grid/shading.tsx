import { Box, Group } from '@mantine/core';
import type { ReactElement } from 'react';
import { formatPercent } from '../../../common/format.ts';
import { GLOSSARY } from '../../../presentation/risk-glossary.ts';
import { FULL_SHADE } from '../../../presentation/tables/trades.ts';
import { shadeColor } from '../../components/grid/column-definitions.tsx';
import { Term } from '../../components/layout/term.tsx';

export function ShadingLegend({ hasShares }: { hasShares: boolean }): ReactElement {
  const ramp = [-1, 0, 1].map(shadeColor).join(', ');
  return (
    <Group gap={6} fz="xs" c="dimmed" mr="xs">
      <Term hint="A price is shaded by its distance from the trade’s independent price. A note or a swap has the deepest shade at twice its range limit.">
        {formatPercent(-FULL_SHADE, 0)}
      </Term>
      <Box w={48} h={10} bg={`linear-gradient(to right, ${ramp})`} bd="1px solid var(--line)" />+
      {formatPercent(FULL_SHADE, 0)}
      <Box fs="italic" ml="xs">
        <Term hint={GLOSSARY.admitted.hint}>Grey: left out</Term>
      </Box>
      {hasShares && (
        <Term hint="A cell near a limit counts for a share, and its price is drawn toward the independent price. Hover over it for the reason.">
          Dotted: in part
        </Term>
      )}
    </Group>
  );
}
