import type { ColDef } from 'ag-grid-community';
import { type ReactElement, useMemo } from 'react';
import type { CellFit } from '../../../engine/calibration/fit.ts';
import type { CalibrationCatalogue } from '../../../main/workflows/calibration/views.ts';
import type { Column } from '../../../presentation/tables/column.ts';
import { isFigureColumn, textColumn } from '../../../presentation/tables/column.ts';
import { FLAGS_COLUMN, fitErrorColumn } from '../../../presentation/tables/fits.ts';
import { derivedModelOf, functionalLabel, labelOf, modelChoices, procedureLabel } from '../../calibration/labels.ts';
import { DataGrid } from '../../components/grid/data-grid.tsx';
import { Panel } from '../../components/layout/panel.tsx';

interface ErrorTableProps {
  cells: CellFit[];
  catalogue: CalibrationCatalogue;
  chosenId: string;
  onChoose(cell: CellFit): void;
}

export function rowIdOf({ model, functional, procedure, scenario }: CellFit): string {
  return [model, functional, procedure, scenario].join();
}

export function ErrorTable({ cells, catalogue, chosenId, onChoose }: ErrorTableProps): ReactElement {
  const names = useMemo(() => namingColumns(cells, catalogue), [cells, catalogue]);
  const columns = useMemo(
    () => [...names, ...catalogue.functionals.map(fitErrorColumn), FLAGS_COLUMN],
    [names, catalogue],
  );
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
        pinned={names.length}
        adapt={narrowMeasures}
        rowId={rowIdOf}
        chosenId={chosenId}
        onChoose={onChoose}
        headerHeight={38}
      />
    </Panel>
  );
}

function namingColumns(cells: CellFit[], catalogue: CalibrationCatalogue): Column<CellFit>[] {
  const procedure = textColumn<CellFit>('Procedure', (cell) =>
    derivedModelOf(catalogue, cell.model) ? null : procedureLabel(catalogue, cell.procedure),
  );
  return [
    textColumn('Model', ({ model }) => labelOf(modelChoices(catalogue), model)),
    textColumn('Minimised', (cell) => functionalLabel(catalogue, cell)),
    ...(cells.some((cell) => cell.procedure !== 'full') ? [procedure] : []),
  ];
}

/** The measures are many, so they go without filters and with their units on a second line. */
function narrowMeasures(column: Column<CellFit>): ColDef<CellFit> | undefined {
  if (!isFigureColumn(column)) return undefined;
  const headerName = column.title.replace(' (', '\n(');
  const minWidth = headerName.length > 11 || headerName.endsWith('(price)') ? 68 : 58;
  return { headerName, headerStyle: { whiteSpace: 'pre' }, wrapHeaderText: false, filter: false, minWidth };
}
