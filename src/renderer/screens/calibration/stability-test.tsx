import { Button, ScrollArea, Table, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { formatFixed, formatPercent } from '../../../common/format.ts';
import type { Fit } from '../../../engine/calibration/fit.ts';
import type { ShiftedFit } from '../../../main/compute/jobs/calibrate.ts';
import { ERROR_UNITS, formatParameter } from '../../../presentation/calibration-format.ts';
import { formatFitError } from '../../../presentation/tables/fits.ts';
import { useApiMutation } from '../../api/hooks.ts';
import { Term } from '../../components/layout/term.tsx';
import { EmptyState } from '../../components/states/empty-state.tsx';
import { ErrorNotice } from '../../components/states/error-notice.tsx';
import type { FitProps } from './parameter-panel.tsx';

type CellProps = Omit<FitProps, 'fit'>;

export function StabilityTest({ id, cell, catalogue }: CellProps & { id: number }): ReactElement {
  const test = useApiMutation('calibration.stability');
  if (test.data) return <StabilityTable fits={test.data} cell={cell} catalogue={catalogue} />;
  const { model, functional, procedure } = cell;
  const start = (
    <Button loading={test.isPending} onClick={() => test.mutate({ id, cell: { model, functional, procedure } })}>
      Run the stability test
    </Button>
  );
  return (
    <>
      <ErrorNotice error={test.error} />
      <EmptyState title="Does a small change in the market move this fit far?" actions={start}>
        The test raises every implied volatility by 1 to 5 points and fits the cell again. Levels of volatility should
        rise steadily; a parameter that leaps about is not set by the market.
      </EmptyState>
    </>
  );
}

function StabilityTable({ fits, cell, catalogue }: CellProps & { fits: ShiftedFit[] }): ReactElement {
  const parameters = catalogue.models.find(({ id }) => id === cell.model)?.parameters ?? [];
  const { label, unit } = catalogue.functionals.find(({ id }) => id === cell.functional) ?? catalogue.functionals[0];
  const row = (
    title: string,
    figureOf: (fit: Fit) => number,
    format: (figure: number | null) => string,
  ): ReactElement => {
    const figures = fits.map(({ outcome }) => (outcome.ok ? figureOf(outcome.value) : null));
    return (
      <Table.Tr key={title}>
        <Table.Td>{title}</Table.Td>
        {fits.map(({ shift }, index) => (
          <Table.Td key={shift} ta="right">
            {format(figures[index])}
          </Table.Td>
        ))}
        <Table.Td ta="right" fw={600}>
          {formatPercent(spreadOf(figures.filter((figure) => figure !== null)), 0)}
        </Table.Td>
      </Table.Tr>
    );
  };
  return (
    <ScrollArea flex={1} type="auto" viewportProps={{ tabIndex: 0, 'aria-label': 'Stability test' }}>
      <Table fz="xs" verticalSpacing={2} horizontalSpacing={6} tabularNums>
        <Table.Thead>
          <Table.Tr>
            <Table.Th>Shift, vol pts</Table.Th>
            {fits.map(({ shift }) => (
              <Table.Th key={shift} ta="right">
                {shift === 0 ? 'None' : `+${formatFixed(100 * shift, 0)}`}
              </Table.Th>
            ))}
            <Table.Th ta="right">
              <Term hint="The highest value less the lowest, over the largest in size.">Moves by</Term>
            </Table.Th>
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {parameters.map(({ name }) => row(name, (fit) => fit.parameters[name], formatParameter))}
          {row(
            `${label} error, ${ERROR_UNITS[unit]}`,
            (fit) => fit.errors[cell.functional],
            (error) => formatFitError(error, unit),
          )}
        </Table.Tbody>
      </Table>
      {fits.map(
        ({ shift, outcome }) =>
          !outcome.ok && (
            <Text key={shift} size="xs" mt={4}>
              Not fitted at +{formatFixed(100 * shift, 0)}: {outcome.reason}
            </Text>
          ),
      )}
    </ScrollArea>
  );
}

function spreadOf(figures: number[]): number {
  const size = Math.max(...figures.map(Math.abs));
  return size === 0 ? 0 : (Math.max(...figures) - Math.min(...figures)) / size;
}
