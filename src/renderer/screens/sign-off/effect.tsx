import { Box, Group, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { formatCount, formatMoney } from '../../../common/format.ts';
import type { AdjustedBook } from '../../../engine/risk/measures/adjusted.ts';
import {
  describeEffect,
  EFFECT_TITLE,
  type EffectRow,
  effectRows,
  PROFIT,
} from '../../../presentation/decision-effect.ts';
import { formatAmounts } from '../../../presentation/risk-format.ts';
import { Panel } from '../../components/layout/panel.tsx';
import { Term } from '../../components/layout/term.tsx';
import { Notice } from '../../components/states/notice.tsx';

const MOST_WARNINGS = 3;

/** Each of the book's figures after the decisions, over what it is as marked. */
export function Effect({ effect }: { effect: AdjustedBook | null }): ReactElement | null {
  if (!effect || effect.adjustments.length === 0) return null;
  const unknown = effect.adjustments.filter(({ profit }) => profit === null).length;
  return (
    <Panel title={EFFECT_TITLE} hint={describeEffect(effect)} flex="none">
      <Group justify="space-between" align="flex-start" gap="md" fz="xs">
        <div>
          <Box c="dimmed">
            <Term hint={PROFIT.hint}>{PROFIT.label}</Term>
          </Box>
          <Text fw={600}>{formatAmounts(effect.profit)}</Text>
          <Box c="dimmed">
            {formatCount(effect.adjustments.length, 'mark')} adjusted
            {unknown > 0 && `, ${unknown} from an unknown value`}
          </Box>
        </div>
        {[...Map.groupBy(effectRows(effect), ({ name }) => name)].map(([name, rows]) => (
          <div key={name}>
            <Box c="dimmed">{name}</Box>
            <Text fw={600}>{amountsOf(rows, 'after')}</Text>
            <Box c="dimmed">
              {rows.some(({ before, after }) => before !== after) ? `was ${amountsOf(rows, 'before')}` : 'unchanged'}
            </Box>
          </div>
        ))}
      </Group>
    </Panel>
  );
}

function amountsOf(rows: readonly EffectRow[], side: 'before' | 'after'): string {
  return rows.map((row) => formatMoney(row[side], row.currency)).join(' · ');
}

export function SigningWarnings({ warnings }: { warnings: readonly string[] }): ReactElement | null {
  if (warnings.length === 0) return null;
  const unlisted = warnings.length - MOST_WARNINGS;
  const rest = unlisted > 0 ? [`The list of exceptions shows ${unlisted} more.`] : [];
  return <Notice tone="warning">{[...warnings.slice(0, MOST_WARNINGS), ...rest].join('\n')}</Notice>;
}
