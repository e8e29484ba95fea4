import type { ColDef } from 'ag-grid-community';
import { inScreenWords } from '../../../common/book-words.ts';
import { formatFixed } from '../../../common/format.ts';
import { spelledOut } from '../../../common/functional-names.ts';
import type { AlertKind } from '../../../engine/risk/assessment.ts';
import type { Basis } from '../../../engine/risk/policy/policy.ts';
import { isDerived, isPassedOver } from '../../../engine/risk/summary.ts';
import { BASIS_WORDS, modelStandings, type PriceKind } from '../../../presentation/basis-words.ts';
import { type CellHeading, cellHeadings, scenariosIn } from '../../../presentation/cell-words.ts';
import type { GridRow } from '../../../presentation/grid-rows.ts';
import { ALERT_LABELS, GLOSSARY } from '../../../presentation/risk-glossary.ts';
import type { LabelledCell, RunGrid } from '../../../presentation/run-views.ts';
import type { Column, StyledValue } from '../../../presentation/tables/column.ts';
import { grouped, numberColumn, styled, tagColumn } from '../../../presentation/tables/column.ts';
import {
  FITTED_RANGE_COLUMNS,
  gridCell,
  priceCell,
  priceDecimals,
  TRADE,
  VERDICT_COLUMN,
} from '../../../presentation/tables/trades.ts';
import { widthFor } from '../../components/grid/column-definitions.tsx';
import { modelMean } from './model-mean.ts';

export type CellDisplay = 'price' | 'distance';

export interface ColumnLayout {
  cells: LabelledCell[];
  basis: Basis;
  /** The variants that some trade's range allows for. */
  scenarios: string[];
  /** The cells that a book of baskets alone was never priced in. */
  unused: number[];
  /** Those that count for no trade. */
  leftOutModels: string[];
  isFinished: boolean;
  hasExternalPrices: boolean;
  /** Of a column of prices: a figure is never cut short. */
  width: number;
}

interface GridColumns {
  columns: Column<GridRow>[];
  adapt(column: Column<GridRow>): ColDef<GridRow> | undefined;
}

const RISK_ALERTS: Partial<Record<AlertKind, string>> = { 'model-risk': 'Model', 'calibration-risk': 'Calibration' };
const RISK_HINT =
  'An alert that the models, or the calibrations of one model, differ by more than the policy’s range limit.';

const MEAN_HEADING = {
  title: 'mean',
  hint: 'Of the model’s prices that count for the trade. The arrow above opens a column for each.',
};
/** In pixels: a word of a model's name, and the arrow that opens it. */
const LEAST_COLLAPSED_WIDTH = 78;
/** The heading needs the room of the filter's button. Ctrl+Enter on it opens the filter. */
const PRICE_COLUMN = { wrapHeaderText: true, autoHeaderHeight: true, suppressHeaderFilterButton: true };

const WHOLE_RANGE_COLUMNS = grouped<GridRow>(GLOSSARY.wholeRange.label, [
  numberColumn({ ...GLOSSARY.wholeRange, label: 'Low' }, (row) => priceCell(row, row.lowOfAll)),
  numberColumn({ ...GLOSSARY.wholeRange, label: 'High' }, (row) => priceCell(row, row.highOfAll)),
]);

const RISK_COLUMN = tagColumn<GridRow>({ label: 'Risk alert', hint: RISK_HINT }, ({ alerts }) => {
  const kinds = alerts.filter((kind) => kind in RISK_ALERTS);
  const hint = kinds.map((kind) => ALERT_LABELS[kind]).join(', ');
  return { value: kinds.length > 1 ? 'Both' : (RISK_ALERTS[kinds[0]] ?? null), tone: 'warning', hint };
});

/** The range that was judged on stands before the prices, and the other after them. */
function rangeColumns(basis: Basis): Record<'judged' | 'other', Column<GridRow>[]> {
  const { label, hint } = BASIS_WORDS[basis].range;
  return {
    judged: grouped<GridRow>(label, [TRADE.low, TRADE.high]).map((column) => ({ ...column, hint })),
    other: basis === 'market' ? grouped(GLOSSARY.fittedRange.label, FITTED_RANGE_COLUMNS) : WHOLE_RANGE_COLUMNS,
  };
}

export function columnLayoutOf({ basis, cells, admissions, joints, header }: RunGrid, rows: GridRow[]): ColumnLayout {
  const lengthOf = (row: GridRow): number => formatFixed(row.independent || row.mark, priceDecimals(row)).length;
  const isFinished = header.headline !== null;
  const models = [...admissions, ...joints].flatMap((market) => modelStandings(market, cells));
  // On the market basis a model that fits badly may yet count in part, which only the finished run can tell.
  const isLeftOut = (model: string): boolean =>
    models.length > 0 &&
    (isFinished || basis === 'fitted') &&
    models.every((each) => each.model !== model || each.standing === 'left-out');
  return {
    cells,
    basis,
    scenarios: scenariosIn(rows),
    unused: [...cells.keys()].filter((cell) => isUnused(cell, rows)),
    leftOutModels: cells.map(({ model }) => model).filter(isLeftOut),
    isFinished,
    hasExternalPrices: rows.some(({ externalPrice }) => externalPrice !== null),
    width: widthFor(rows.reduce((most, row) => Math.max(most, lengthOf(row)), 7)),
  };
}

function isUnused(cell: number, rows: readonly GridRow[]): boolean {
  const priced = rows.filter(({ standing }) => standing !== null);
  return priced.length > 0 && priced.every(({ admissions }) => cell in admissions && isPassedOver(admissions[cell]));
}

/** `hints` explains each functional. */
export function gridColumns(
  layout: ColumnLayout,
  kind: PriceKind,
  display: CellDisplay,
  hints: Record<string, string>,
): GridColumns {
  const { cells, basis, scenarios, unused, leftOutModels, isFinished, width } = layout;
  const headings = cellHeadings(cells, scenarios).filter(({ at }) => !unused.includes(at));
  const definitions = new Map<Column<GridRow>, ColDef<GridRow>>();
  const priceColumn = (
    { at, cell, group }: CellHeading,
    heading: Pick<Column<GridRow>, 'title' | 'hint'>,
    priceOf: (row: GridRow) => StyledValue,
    definition: ColDef<GridRow>,
  ): Column<GridRow> => {
    const column: Column<GridRow> = {
      ...heading,
      group: leftOutModels.includes(cell.model) && !isDerived(cell) ? `${group} (left out)` : group,
      format: display === 'price' ? 'number' : 'percent',
      cell: (row) => (display === 'price' ? priceOf(row) : asDistance(row, priceOf(row))),
    };
    definitions.set(column, { ...PRICE_COLUMN, minWidth: width, context: { cell: at }, ...definition });
    return column;
  };
  const prices = [...Map.groupBy(headings, ({ group }) => group).values()].flatMap((own) => {
    const [first] = own;
    const collapses = own.length > 1 && !isDerived(first.cell) && !first.cell.scenario;
    const each = own.map((heading) => {
      const { at, cell, title, hint } = heading;
      return priceColumn(
        heading,
        {
          title: spelledOut(title, cell),
          hint: [cell.label, hint ?? hints[cell.functional]].filter(Boolean).join(': '),
        },
        (row) => gridCell(row, cell, row.prices[kind][at] ?? null, row.admissions[at]),
        { colId: cell.label, ...(collapses && { columnGroupShow: 'open' }) },
      );
    });
    if (!collapses) return each;
    const mean = priceColumn(first, MEAN_HEADING, (row) => modelMean(row, own, kind), {
      colId: `${first.cell.modelLabel} mean`,
      columnGroupShow: 'closed',
      minWidth: Math.max(width, LEAST_COLLAPSED_WIDTH),
    });
    return [mean, ...each];
  });
  const verdict: Column<GridRow> = {
    ...VERDICT_COLUMN,
    cell: (row) =>
      isFinished
        ? { ...styled(VERDICT_COLUMN.cell(row)), ...(row.message && { hint: inScreenWords(row.message) }) }
        : null,
  };
  const { judged, other } = rangeColumns(basis);
  const external = layout.hasExternalPrices ? [TRADE.externalPrice] : [];
  const facts = [TRADE.product, TRADE.underlying, TRADE.desk];
  return {
    columns: [TRADE.id, verdict, TRADE.mark, ...judged, ...external, ...prices, ...other, RISK_COLUMN, ...facts],
    // A large book has too many prices to measure each.
    adapt: (column) => definitions.get(column),
  };
}

function asDistance(row: GridRow, shown: StyledValue): StyledValue {
  if (typeof shown.value !== 'number') return shown;
  const hint = shown.hint ?? (row.family === 'swap' ? 'For a swap, in vol: 1% is one vol point.' : null);
  return { ...shown, value: distanceOf(row, shown.value), decimals: 2, hint };
}

/** The index of the cell that a column shows, if it shows one. */
export function cellOfColumn(column: ColDef | undefined): number | undefined {
  return column?.context?.cell;
}

/** As a fraction of the independent price. A swap's price is in vol points, and its distance is a vol. */
function distanceOf({ independent, family }: GridRow, price: number): number | null {
  if (family === 'swap' && independent !== null) return (price - independent) / 100;
  return independent ? (price - independent) / Math.abs(independent) : null;
}
