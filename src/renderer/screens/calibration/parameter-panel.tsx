import { Group, ScrollArea, Stack, Table, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { formatCount, formatDuration, formatPercent } from '../../../common/format.ts';
import type { Cell } from '../../../engine/calibration/cell.ts';
import type { Fit } from '../../../engine/calibration/fit.ts';
import type { CalibrationCatalogue } from '../../../main/workflows/calibration/views.ts';
import { FLAG_LABELS, formatParameter, STOP_REASONS } from '../../../presentation/calibration-format.ts';
import { derivedModelOf, fitHeading, labelOf, parameterOwnerOf } from '../../calibration/labels.ts';
import { Panel } from '../../components/layout/panel.tsx';
import { Tag } from '../../components/layout/tag.tsx';
import { Term } from '../../components/layout/term.tsx';

export interface FitProps {
  cell: Cell;
  fit: Fit;
  catalogue: CalibrationCatalogue;
}

export function ParameterPanel({ cell, fit, catalogue }: FitProps): ReactElement {
  const { flags, negativeVolProbability, search } = fit;
  const derived = derivedModelOf(catalogue, cell.model);
  const owner = parameterOwnerOf(catalogue, cell.model);
  return (
    <Panel title={fitHeading(catalogue, cell)} w={440} flex="none">
      <ScrollArea
        flex={1}
        type="auto"
        scrollbarSize={8}
        viewportProps={{ tabIndex: 0, 'aria-label': 'Parameters and flags' }}
      >
        {derived && (
          <Text size="xs" mb={6} pr="xs">
            {derived.description}.{' '}
            {derived.borrows
              ? `The parameters are those of ${owner?.label} under ${labelOf(catalogue.functionals, derived.borrows.functional)}, before mixing. The errors and smiles are the market surface’s; a run checks how closely the paths follow it.`
              : 'It has no parameters: its prices are the market surface.'}
          </Text>
        )}
        {owner && <ParameterTable cell={cell} fit={fit} catalogue={catalogue} />}
        <Stack gap={4} mt={6} pr="xs">
          {flags.map(({ message }) => (
            <Text key={message} size="xs">
              {message}
            </Text>
          ))}
          {negativeVolProbability !== null && (
            <Text size="xs">
              The volatility is negative at the longest expiry with probability{' '}
              {formatPercent(negativeVolProbability, 1)}.
            </Text>
          )}
          {owner && (
            <Text size="xs" c="dimmed">
              {labelOf(catalogue.optimisers, search.optimiser)}, seed {search.seed}:{' '}
              {formatCount(search.evaluations, 'evaluation')} in {formatDuration(search.milliseconds / 1000)}. Stopped
              because {STOP_REASONS[search.stopReason]}.
            </Text>
          )}
        </Stack>
      </ScrollArea>
    </Panel>
  );
}

function ParameterTable({ cell, fit, catalogue }: FitProps): ReactElement {
  const { rival } = fit;
  const parameters = parameterOwnerOf(catalogue, cell.model)?.parameters ?? [];
  const flagsOn = (name: string): Fit['flags'] =>
    fit.flags.filter(({ kind, parameters: names }) => {
      // Feller's condition ties three parameters; one tag is enough. A rival has its own column.
      if (kind === 'feller-violated') return name === 'volOfVol';
      return kind !== 'rival-minimum' && names.includes(name);
    });
  return (
    <Table fz="xs" verticalSpacing={2} horizontalSpacing={5} tabularNums>
      <Table.Thead>
        <Table.Tr>
          <Table.Th>Parameter</Table.Th>
          <Table.Th ta="right">Fit</Table.Th>
          {rival && (
            <Table.Th ta="right">
              <Term hint="Another minimum that fits almost as well.">Rival</Term>
            </Table.Th>
          )}
          <Table.Th ta="right">
            <Term hint="Where the search that found this fit began.">Start</Term>
          </Table.Th>
          <Table.Th>Flags</Table.Th>
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {parameters.map(({ name, description }) => (
          <Table.Tr key={name}>
            <Table.Td>
              <Term hint={description}>{name}</Term>
            </Table.Td>
            <Table.Td ta="right" fw={600}>
              {formatParameter(fit.parameters[name])}
            </Table.Td>
            {rival && <Table.Td ta="right">{formatParameter(rival.parameters[name])}</Table.Td>}
            <Table.Td ta="right">{formatParameter(fit.search.start[name])}</Table.Td>
            <Table.Td>
              <Group gap={2}>
                {fit.fixed.includes(name) && <Tag title="Set by the procedure or the model, not fitted.">Fixed</Tag>}
                {flagsOn(name).map(({ kind, message }) => (
                  <Tag key={kind} tone="warning" title={message}>
                    {FLAG_LABELS[kind]}
                  </Tag>
                ))}
              </Group>
            </Table.Td>
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  );
}
