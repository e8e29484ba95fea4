import { Box, Group, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { formatMoney } from '../../../common/format.ts';
import type { AdjustedBook } from '../../../engine/risk/measures/adjusted.ts';
import type { OperationOutput } from '../../../main/api/operations/index.ts';
import {
  describeAdjusted,
  describeEffect,
  EFFECT_TITLE,
  effectRows,
  PROFIT,
  warningsInBrief,
} from '../../../presentation/decision-effect.ts';
import { Panel } from '../../components/layout/panel.tsx';
import { Term } from '../../components/layout/term.tsx';
import { Notice } from '../../components/states/notice.tsx';

/** Each of the book's figures after the decisions, over what it is as marked. */
export function Effect({ effect }: { effect: AdjustedBook | null }): ReactElement | null {
  if (!effect || effect.adjustments.length === 0) return null;
  return (
    <Panel title={EFFECT_TITLE} hint={describeEffect(effect)} flex="none">
      <Group justify="space-between" align="flex-start" gap="md" fz="xs">
        <div>
          <Box c="dimmed">
            <Term hint={PROFIT.hint}>{PROFIT.label}</Term>
          </Box>
          {effect.profit.map(({ amount, currency }) => (
            <Text key={currency} fw={600}>
              {formatMoney(amount, currency)}
            </Text>
          ))}
          <Box c="dimmed">{describeAdjusted(effect)}</Box>
        </div>
        {[...Map.groupBy(effectRows(effect), ({ name }) => name)].map(([name, rows]) => (
          <div key={name}>
            <Box c="dimmed">{name}</Box>
            {rows.map(({ currency, before, after }) => (
              <div key={currency}>
                <Text fw={600}>{formatMoney(after, currency)}</Text>
                <Box c="dimmed">{before === after ? 'unchanged' : `was ${formatMoney(before, currency)}`}</Box>
              </div>
            ))}
          </div>
        ))}
      </Group>
    </Panel>
  );
}

export function SigningWarnings({ view }: { view: OperationOutput<'signOff.view'> }): ReactElement | null {
  if (view.warnings.length === 0) return null;
  return <Notice tone="warning">{warningsInBrief(view.warnings, view.effect).join('\n')}</Notice>;
}
