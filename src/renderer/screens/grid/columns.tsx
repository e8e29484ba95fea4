import type { CellStyle, ColDef, ColGroupDef } from 'ag-grid-community';
import type { ReactElement } from 'react';
import { formatPercent } from '../../../common/format.ts';
import type { AlertKind } from '../../../engine/risk/assessment.ts';
import { ALERT_LABELS, GLOSSARY, VERDICTS } from '../../../presentation/risk-glossary.ts';
import type { LabelledCell, RunGrid, TradeRow } from '../../../presentation/run-views.ts';
import { figureColumn, type GridColumn } from '../../components/grid/data-grid.tsx';
import { widthFor } from '../../components/grid/grid-widths.ts';
import { Tag } from '../../components/layout/tag.tsx';
import { VerdictTag } from '../../runs/verdict-tag.tsx';
import { distanceOf, type GridRow } from './grid-rows.ts';
import { shadeOf } from './shading.tsx';

export type CellDisplay = 'price' | 'distance';

export interface ColumnLayout {
  cells: LabelledCell[];
  /** Those that no underlying admits. */
  leftOutModels: string[];
  isFinished: boolean;
  /** Of a column of prices: a figure is never cut short. */
  width: number;
}

const RISK_ALERTS: Partial<Record<AlertKind, string>> = { 'model-risk': 'Model', 'calibration-risk': 'Calibration' };

const FACT_COLUMNS: ColDef<GridRow>[] = [
  { field: 'trade.productLabel', headerName: 'Product', width: 104 },
  { field: 'trade.underlying', headerName: 'Underlying', width: 104 },
  { field: 'trade.desk', headerName: 'Desk', width: 140 },
];

export function columnLayoutOf({ cells, admissions, header }: RunGrid, rows: GridRow[]): ColumnLayout {
  const longest = rows.reduce((most, row) => Math.max(most, row.formatPrice(row.median || row.trade.mark).length), 7);
  const isLeftOut = (model: string): boolean =>
    admissions.length > 0 &&
    admissions.every(({ admission }) => !admission.models.some((each) => each.model === model && each.admitted));
  return {
    cells,
    leftOutModels: cells.map(({ model }) => model).filter(isLeftOut),
    isFinished: header.headline !== null,
    width: widthFor(longest),
  };
}

/** `hints` explains each functional. */
export function gridColumns(
  layout: ColumnLayout,
  display: CellDisplay,
  hints: Record<string, string>,
): GridColumn<GridRow>[] {
  return [...tradeColumns(layout), ...modelGroups(layout, display, hints), ...FACT_COLUMNS];
}

/** The index of the cell that a column shows, if it shows one. */
export function cellOfColumn(column: ColDef | undefined): number | undefined {
  return column?.context?.cell;
}

function tradeColumns({ isFinished, width }: ColumnLayout): GridColumn<GridRow>[] {
  return [
    {
      colId: 'id',
      headerName: 'Trade',
      pinned: 'left',
      width: 92,
      valueGetter: ({ data }) => data?.trade.id,
      tooltip: ({ data }) => data && `${data.trade.id}: ${data.trade.description}`,
    },
    {
      colId: 'verdict',
      headerName: GLOSSARY.verdict.label,
      headerTooltip: GLOSSARY.verdict.hint,
      pinned: 'left',
      width: 92,
      valueGetter: ({ data }) => (isFinished ? VERDICTS[data?.trade.verdict ?? 'unmarked'].label : ''),
      tooltip: ({ data }) => data?.trade.message,
      cellRenderer: ({ data }: { data: GridRow }) => isFinished && <VerdictTag verdict={data.trade.verdict} />,
    },
    { ...priceColumn('mark', GLOSSARY.mark.label, width), headerTooltip: GLOSSARY.mark.hint, pinned: 'left' },
    {
      groupId: 'admitted',
      headerName: GLOSSARY.admittedRange.label,
      headerTooltip: GLOSSARY.admittedRange.hint,
      children: [priceColumn('low', 'Low', width), priceColumn('high', 'High', width)],
    },
    {
      groupId: 'all',
      headerName: GLOSSARY.wholeRange.label,
      headerTooltip: GLOSSARY.wholeRange.hint,
      children: [priceColumn('lowOfAll', 'Low', width), priceColumn('highOfAll', 'High', width)],
    },
    {
      colId: 'risk',
      headerName: 'Risk alert',
      headerTooltip: 'Where the models, or the calibrations of one model, differ by more than the policy’s margin.',
      width: 108,
      valueGetter: ({ data }) =>
        riskAlertsOf(data?.trade)
          .map((kind) => ALERT_LABELS[kind])
          .join(', '),
      cellRenderer: RiskAlert,
    },
  ];
}

function priceColumn(
  field: 'mark' | 'low' | 'high' | 'lowOfAll' | 'highOfAll',
  headerName: string,
  width: number,
): ColDef<GridRow> {
  return {
    ...figureColumn<GridRow>(String),
    colId: field,
    headerName,
    width,
    suppressAutoSize: field !== 'mark',
    valueGetter: ({ data }) => data?.trade[field],
    valueFormatter: ({ data, value }) => data?.formatPrice(value) ?? '',
  };
}

function riskAlertsOf(trade: TradeRow | undefined): AlertKind[] {
  return trade?.alerts.filter((kind) => kind in RISK_ALERTS) ?? [];
}

function RiskAlert({ data, value }: { data: GridRow; value: string }): ReactElement | null {
  const [first, second] = riskAlertsOf(data.trade);
  if (!first) return null;
  return (
    <Tag tone="warning" title={value}>
      {second ? 'Both' : RISK_ALERTS[first]}
    </Tag>
  );
}

function modelGroups(
  { cells, leftOutModels, width }: ColumnLayout,
  display: CellDisplay,
  hints: Record<string, string>,
): ColGroupDef<GridRow>[] {
  return [...Map.groupBy(cells, ({ model }) => model)].map(([model, own]) => ({
    groupId: model,
    headerName: leftOutModels.includes(model) ? `${own[0].modelLabel} (left out)` : own[0].modelLabel,
    marryChildren: true,
    children: own.map((cell) => cellColumn(cell, cells.indexOf(cell), display, width, hints[cell.functional])),
  }));
}

function cellColumn(
  { label, modelLabel }: LabelledCell,
  cell: number,
  display: CellDisplay,
  width: number,
  hint?: string,
): ColDef<GridRow> {
  const headerName = label.slice(modelLabel.length).trim();
  return {
    ...figureColumn<GridRow>(String),
    colId: label,
    context: { cell },
    headerName,
    headerTooltip: [label, hint].filter(Boolean).join(': '),
    suppressAutoSize: true,
    width: Math.max(width, widthFor(headerName.length + 2)),
    valueGetter: ({ data }) => data && (display === 'price' ? data.prices[cell] : distanceOf(data, cell)),
    valueFormatter: ({ data, value }) => (display === 'price' && data ? data.formatPrice(value) : formatPercent(value)),
    tooltip: ({ data }) => data?.admissions[cell]?.reason,
    cellStyle: ({ data }) => data && styleOf(data, cell),
  };
}

/** Every property is set each time: the grid keeps the ones that are left out. */
function styleOf(row: GridRow, cell: number): CellStyle {
  const isLeftOut = row.admissions[cell]?.admitted === false;
  return {
    color: isLeftOut ? 'var(--muted)' : 'inherit',
    fontStyle: isLeftOut ? 'italic' : 'normal',
    backgroundColor: isLeftOut ? 'var(--page)' : shadeOf(distanceOf(row, cell) ?? 0),
  };
}
