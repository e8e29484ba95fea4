import type { Measures, TradeAssessment } from '../../../engine/risk/assessment.ts';
import { cellLabel } from '../../../engine/risk/labels.ts';
import type { PriceColumn } from '../../../engine/risk/run.ts';
import type { Estimate } from '../../../engine/simulation/request.ts';
import { ALERT_LABELS } from '../../../presentation/risk-glossary.ts';
import { QUANTITY_COLUMN } from '../../../presentation/tables/book.ts';
import type { Column } from '../../../presentation/tables/column.ts';
import {
  dateColumn,
  moneyColumn,
  numberColumn,
  percentColumn,
  textColumn,
} from '../../../presentation/tables/column.ts';
import { VERDICT_COLUMN } from '../../../presentation/tables/trades.ts';
import { decisionsOf, type ReportedRun } from './reported-run.ts';

// Everything known of a trade, a figure a column, for the workbook and the CSV file. Other programs read these
// files, so the headings stay as they are when the words on screen change.

export function measureColumns<Row>(measuresOf: (row: Row) => Measures | undefined): Column<Row>[] {
  const withError = (
    make: typeof moneyColumn,
    title: string,
    pick: (measures: Measures) => Estimate | null,
  ): Column<Row>[] => {
    const estimateOf = (row: Row): Estimate | null | undefined => {
      const measures = measuresOf(row);
      return measures && pick(measures);
    };
    return [
      make(title, (row) => estimateOf(row)?.value),
      make(`${title} standard error`, (row) => estimateOf(row)?.standardError),
    ];
  };
  return [
    ...withError(moneyColumn, 'Range', ({ range }) => range),
    ...withError(percentColumn, 'Normalised range', ({ normalisedRange }) => normalisedRange),
    ...withError(percentColumn, 'Deviation over mean', ({ dispersion }) => dispersion),
    ...withError(moneyColumn, 'Model part', ({ split }) => split.model),
    ...withError(moneyColumn, 'Functional part', ({ split }) => split.functional),
    ...withError(moneyColumn, 'Procedure part', ({ split }) => split.procedure),
  ];
}

export const TRADE_ID_COLUMN = textColumn<TradeAssessment>('Trade', ({ id }) => id);

export function tradeColumns(run: ReportedRun): Column<TradeAssessment>[] {
  const decisions = decisionsOf(run);
  const labels = run.results.cells.map(cellLabel);
  return [
    TRADE_ID_COLUMN,
    VERDICT_COLUMN,
    textColumn('Underlying', ({ underlying }) => underlying),
    textColumn('Currency', ({ currency }) => currency),
    textColumn('Desk', ({ desk }) => desk),
    textColumn('Trader', ({ trader }) => trader),
    textColumn('Product', ({ product }) => product),
    textColumn('Terms', ({ description }) => description),
    dateColumn('Start date', ({ startDate }) => startDate),
    dateColumn('Maturity date', ({ maturityDate }) => maturityDate),
    textColumn('State', ({ state }) => state),
    QUANTITY_COLUMN,
    numberColumn('Mark', ({ mark }) => mark),
    dateColumn('Mark date', ({ markDate }) => markDate),
    numberColumn('Independent', ({ valuation }) => valuation?.independent.value),
    numberColumn('Independent standard error', ({ valuation }) => valuation?.independent.standardError),
    numberColumn('Low', ({ valuation }) => valuation?.low),
    numberColumn('High', ({ valuation }) => valuation?.high),
    numberColumn('Low of all cells', ({ valuation }) => valuation?.lowOfAll),
    numberColumn('High of all cells', ({ valuation }) => valuation?.highOfAll),
    numberColumn('Tolerance', ({ valuation }) => valuation?.tolerance),
    moneyColumn('Difference', ({ check }) => check?.money),
    percentColumn('Relative difference', ({ check }) => check?.fraction),
    numberColumn('Difference in vol points', ({ check }) => check?.volPoints, 2),
    textColumn('Lean', ({ check }) => check?.lean),
    moneyColumn('Outside', ({ check }) => check?.outside),
    textColumn('Decision', ({ id }) => decisions.get(id)?.decision),
    numberColumn('Adjusted mark', ({ id }) => decisions.get(id)?.adjustedMark),
    textColumn('Comment', ({ id }) => decisions.get(id)?.comment),
    ...measureColumns<TradeAssessment>(({ valuation }) => valuation?.measures),
    moneyColumn('Fair value', ({ valuation }) => valuation?.reserve.fairValue),
    moneyColumn('Expected value', ({ valuation }) => valuation?.reserve.expectedValue),
    moneyColumn('Prudent value', ({ valuation }) => valuation?.reserve.prudentValue.value),
    moneyColumn('Reserve method 1', ({ valuation }) => valuation?.reserve.method1),
    moneyColumn('Reserve method 2', ({ valuation }) => valuation?.reserve.method2),
    textColumn('Justified by', ({ check }) => check?.justifyingCells.map((cell) => labels[cell]).join('; ')),
    textColumn('Alerts', ({ alerts }) => alerts.map(({ kind }) => ALERT_LABELS[kind]).join('; ')),
    textColumn('Notes', ({ message, notes }) => [message ?? '', ...notes.map((note) => note.message)].join(' ').trim()),
  ];
}

export function cellColumns(run: ReportedRun, figures: keyof PriceColumn): Column<TradeAssessment>[] {
  const indices = new Map(run.assessment.trades.map((trade, at) => [trade, at]));
  const { cells, prices } = run.results;
  return cells.map((cell, at) =>
    numberColumn(cellLabel(cell), (trade) => prices[at][figures][indices.get(trade) ?? -1]),
  );
}
