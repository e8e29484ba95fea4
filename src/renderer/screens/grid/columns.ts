import type { ColDef } from 'ag-grid-community';
import { formatFixed } from '../../../common/format.ts';
import type { AlertKind } from '../../../engine/risk/assessment.ts';
import { ALERT_LABELS, GLOSSARY } from '../../../presentation/risk-glossary.ts';
import type { LabelledCell, RunGrid } from '../../../presentation/run-views.ts';
import type { Column } from '../../../presentation/tables/column.ts';
import { grouped, numberColumn, styled, tagColumn } from '../../../presentation/tables/column.ts';
import { gridCell, priceCell, priceDecimals, TRADE, VERDICT_COLUMN } from '../../../presentation/tables/trades.ts';
import { widthFor } from '../../components/grid/column-definitions.tsx';
import type { GridRow } from './grid-rows.ts';

export type CellDisplay = 'price' | 'distance';

export interface ColumnLayout {
  cells: LabelledCell[];
  /** Those that no underlying admits. */
  leftOutModels: string[];
  isFinished: boolean;
  /** Of a column of prices: a figure is never cut short. */
  width: number;
}

interface GridColumns {
  columns: Column<GridRow>[];
  adapt(column: Column<GridRow>): ColDef<GridRow> | undefined;
}

const RISK_ALERTS: Partial<Record<AlertKind, string>> = { 'model-risk': 'Model', 'calibration-risk': 'Calibration' };
const RISK_HINT = 'Where the models, or the calibrations of one model, differ by more than the policy’s margin.';

const RANGE_COLUMNS: Column<GridRow>[] = [
  ...grouped(GLOSSARY.admittedRange.label, [TRADE.low, TRADE.high]),
  ...grouped<GridRow>(GLOSSARY.wholeRange.label, [
    numberColumn({ ...GLOSSARY.wholeRange, label: 'Low' }, (row) => priceCell(row, row.lowOfAll)),
    numberColumn({ ...GLOSSARY.wholeRange, label: 'High' }, (row) => priceCell(row, row.highOfAll)),
  ]),
  tagColumn({ label: 'Risk alert', hint: RISK_HINT }, ({ alerts }) => {
    const kinds = alerts.filter((kind) => kind in RISK_ALERTS);
    const hint = kinds.map((kind) => ALERT_LABELS[kind]).join(', ');
    return { value: kinds.length > 1 ? 'Both' : (RISK_ALERTS[kinds[0]] ?? null), tone: 'warning', hint };
  }),
];

export function columnLayoutOf({ cells, admissions, header }: RunGrid, rows: GridRow[]): ColumnLayout {
  const lengthOf = (row: GridRow): number => formatFixed(row.independent || row.mark, priceDecimals(row)).length;
  const isLeftOut = (model: string): boolean =>
    admissions.length > 0 &&
    admissions.every(({ admission }) => !admission.models.some((each) => each.model === model && each.admitted));
  return {
    cells,
    leftOutModels: cells.map(({ model }) => model).filter(isLeftOut),
    isFinished: header.headline !== null,
    width: widthFor(rows.reduce((most, row) => Math.max(most, lengthOf(row)), 7)),
  };
}

/** `hints` explains each functional. */
export function gridColumns(layout: ColumnLayout, display: CellDisplay, hints: Record<string, string>): GridColumns {
  const { cells, leftOutModels, isFinished, width } = layout;
  const prices = cells.map(
    ({ label, model, modelLabel, functional }, cell): Column<GridRow> => ({
      group: leftOutModels.includes(model) ? `${modelLabel} (left out)` : modelLabel,
      title: label.slice(modelLabel.length).trim(),
      hint: [label, hints[functional]].filter(Boolean).join(': '),
      format: display === 'price' ? 'number' : 'percent',
      cell: (row) => {
        const shown = gridCell(row, row.prices[cell] ?? null, row.admissions[cell]);
        return display === 'price' ? shown : { ...shown, value: distanceOf(row, cell), decimals: 2 };
      },
    }),
  );
  const verdict: Column<GridRow> = {
    ...VERDICT_COLUMN,
    cell: (row) =>
      isFinished ? { ...styled(VERDICT_COLUMN.cell(row)), ...(row.message && { hint: row.message }) } : null,
  };
  return {
    columns: [TRADE.id, verdict, TRADE.mark, ...RANGE_COLUMNS, ...prices, TRADE.product, TRADE.underlying, TRADE.desk],
    // A large book has too many prices to measure each.
    adapt: (column) => {
      const cell = prices.indexOf(column);
      const minWidth = Math.max(width, widthFor(column.title.length + 2));
      return cell < 0 ? undefined : { colId: cells[cell].label, context: { cell }, minWidth };
    },
  };
}

/** The index of the cell that a column shows, if it shows one. */
export function cellOfColumn(column: ColDef | undefined): number | undefined {
  return column?.context?.cell;
}

/** As a fraction of the independent price. */
function distanceOf({ prices, independent }: GridRow, cell: number): number | null {
  const price = prices[cell] ?? null;
  return price === null || !independent ? null : (price - independent) / Math.abs(independent);
}
