import { Box, Text } from '@mantine/core';
import type { ColDef } from 'ag-grid-community';
import { type ReactElement, useMemo } from 'react';
import type { CellFit } from '../../../engine/calibration/fit.ts';
import type { CalibrationCatalogue } from '../../../main/workflows/calibration/views.ts';
import { ERROR_UNITS, FLAG_LABELS, formatFitError } from '../../../presentation/calibration-format.ts';
import { labelOf, procedureLabel } from '../../calibration/labels.ts';
import { DataGrid, figureColumn } from '../../components/grid/data-grid.tsx';
import { Panel } from '../../components/layout/panel.tsx';

interface ErrorTableProps {
  cells: CellFit[];
  catalogue: CalibrationCatalogue;
  chosenId: string;
  onChoose(cell: CellFit): void;
}

export function rowIdOf({ model, functional, procedure }: CellFit): string {
  return [model, functional, procedure].join();
}

export function ErrorTable({ cells, catalogue, chosenId, onChoose }: ErrorTableProps): ReactElement {
  const columns = useMemo(() => columnsOf(cells, catalogue), [cells, catalogue]);
  return (
    <Panel
      title="Errors of each cell under each measure"
      hint="The measure that a cell minimised is in bold. Point at a heading for its definition; choose a row to see its fit."
      flush
      flex="1 1 0"
      mih={220}
    >
      <DataGrid
        id="calibration-errors"
        rows={cells}
        columns={columns}
        rowId={rowIdOf}
        chosenId={chosenId}
        onChoose={onChoose}
        headerHeight={38}
      />
    </Panel>
  );
}

function columnsOf(cells: CellFit[], catalogue: CalibrationCatalogue): ColDef<CellFit>[] {
  const text = (headerName: string, width: number, textOf: (cell: CellFit) => string): ColDef<CellFit> => ({
    colId: headerName,
    headerName,
    width,
    valueGetter: ({ data }) => data && textOf(data),
    tooltip: true,
  });
  const hasProcedures = cells.some(({ procedure }) => procedure !== 'full');
  const procedure = text('Procedure', 150, (cell) => procedureLabel(catalogue, cell.procedure));
  return [
    { ...text('Model', 152, ({ model }) => labelOf(catalogue.models, model)), pinned: 'left' },
    { ...text('Minimised', 98, ({ functional }) => labelOf(catalogue.functionals, functional)), pinned: 'left' },
    ...(hasProcedures ? [{ ...procedure, pinned: 'left' as const }] : []),
    ...catalogue.functionals
      .map(measureColumn)
      .map((column, index, all) => (index === 0 ? withFailures(column, all.length) : column)),
    { ...text('Flags', 120, flagsOf), flex: 1, minWidth: 110 },
  ];
}

function measureColumn({ id, label, description, unit }: CalibrationCatalogue['functionals'][number]): ColDef<CellFit> {
  return {
    ...figureColumn<CellFit>((error) => formatFitError(error, unit)),
    colId: id,
    headerName: `${label}, ${ERROR_UNITS[unit]}`,
    headerComponentParams: { innerHeaderComponent: () => <MeasureHeading label={label} unit={ERROR_UNITS[unit]} /> },
    headerTooltip: `${label}: ${description}`,
    filter: false,
    width: label.length > 5 ? 68 : 58,
    valueGetter: ({ data }) => (data?.outcome.ok ? data.outcome.value.errors[id] : null),
    cellStyle: ({ data }) => ({ fontWeight: data?.functional === id ? 700 : 400 }),
  };
}

/** A cell that was not fitted has its reason written across the measures. */
function withFailures(column: ColDef<CellFit>, measures: number): ColDef<CellFit> {
  const failed = (cell: CellFit | undefined): cell is CellFit => cell?.outcome.ok === false;
  return {
    ...column,
    colSpan: ({ data }) => (failed(data) ? measures : 1),
    cellRendererSelector: ({ data }) =>
      failed(data)
        ? {
            component: () => (
              <Box ta="left" fw={400} c="dimmed">
                {flagsOf(data)}
              </Box>
            ),
          }
        : undefined,
  };
}

function MeasureHeading({ label, unit }: { label: string; unit: string }): ReactElement {
  return (
    <Box ta="right">
      {label.replace(` (${unit})`, '')}
      <Text size="xs" c="dimmed" lh={1.1}>
        {unit}
      </Text>
    </Box>
  );
}

function flagsOf({ outcome }: CellFit): string {
  if (!outcome.ok) return `Not fitted. ${outcome.reason}`;
  return [...new Set(outcome.value.flags.map(({ kind }) => FLAG_LABELS[kind]))].join(', ');
}
