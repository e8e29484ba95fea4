import type { Measures, TradeAssessment } from '../../../engine/risk/assessment.ts';
import { cellLabel } from '../../../engine/risk/labels.ts';
import type { PriceColumn } from '../../../engine/risk/run.ts';
import type { Estimate } from '../../../engine/simulation/request.ts';
import { ALERT_LABELS } from '../../../presentation/risk-glossary.ts';
import type { Column, RowColumn, TableCell } from '../document/blocks.ts';
import { decisionsOf } from './exceptions.ts';
import { tradeIndices } from './grid.ts';
import { type Subject, verdictCell } from './subject.ts';

// Everything known of a trade, a figure a column, for the workbook and the CSV file.

export function columnOf<Row>(
  title: string,
  format: Column['format'],
  cell: (row: Row) => TableCell | undefined,
): RowColumn<Row> {
  return { title, format, cell: (row) => cell(row) ?? null };
}

const column = columnOf<TradeAssessment>;

export function measureColumns<Row>(measuresOf: (row: Row) => Measures | undefined): RowColumn<Row>[] {
  const withError = (
    title: string,
    format: Column['format'],
    pick: (measures: Measures) => Estimate | null,
  ): RowColumn<Row>[] => {
    const estimateOf = (row: Row): Estimate | null | undefined => {
      const measures = measuresOf(row);
      return measures && pick(measures);
    };
    return [
      columnOf(title, format, (row) => estimateOf(row)?.value),
      columnOf(`${title} standard error`, format, (row) => estimateOf(row)?.standardError),
    ];
  };
  return [
    ...withError('Range', 'money', ({ range }) => range),
    ...withError('Normalised range', 'percent', ({ normalisedRange }) => normalisedRange),
    ...withError('Deviation over mean', 'percent', ({ dispersion }) => dispersion),
    ...withError('Model part', 'money', ({ split }) => split.model),
    ...withError('Functional part', 'money', ({ split }) => split.functional),
    ...withError('Procedure part', 'money', ({ split }) => split.procedure),
  ];
}

export const TRADE_ID_COLUMN = column('Trade', 'text', ({ id }) => id);

export function tradeColumns(subject: Subject): RowColumn<TradeAssessment>[] {
  const decisions = decisionsOf(subject);
  const labels = subject.results.cells.map(cellLabel);
  return [
    TRADE_ID_COLUMN,
    column('Verdict', 'text', verdictCell),
    column('Underlying', 'text', ({ underlying }) => underlying),
    column('Currency', 'text', ({ currency }) => currency),
    column('Desk', 'text', ({ desk }) => desk),
    column('Trader', 'text', ({ trader }) => trader),
    column('Product', 'text', ({ product }) => product),
    column('Terms', 'text', ({ description }) => description),
    column('Start date', 'date', ({ startDate }) => startDate),
    column('Maturity date', 'date', ({ maturityDate }) => maturityDate),
    column('State', 'text', ({ state }) => state),
    column('Quantity', 'number', ({ quantity }) => ({
      value: quantity,
      decimals: Number.isInteger(quantity) ? 0 : undefined,
    })),
    column('Mark', 'number', ({ mark }) => mark),
    column('Mark date', 'date', ({ markDate }) => markDate),
    column('Independent', 'number', ({ valuation }) => valuation?.independent.value),
    column('Independent standard error', 'number', ({ valuation }) => valuation?.independent.standardError),
    column('Low', 'number', ({ valuation }) => valuation?.low),
    column('High', 'number', ({ valuation }) => valuation?.high),
    column('Low of all cells', 'number', ({ valuation }) => valuation?.lowOfAll),
    column('High of all cells', 'number', ({ valuation }) => valuation?.highOfAll),
    column('Tolerance', 'number', ({ valuation }) => valuation?.tolerance),
    column('Difference', 'money', ({ check }) => check?.money),
    column('Relative difference', 'percent', ({ check }) => check?.fraction),
    column('Difference in vol points', 'number', ({ check }) => ({ value: check?.volPoints ?? null, decimals: 2 })),
    column('Lean', 'text', ({ check }) => check?.lean),
    column('Outside', 'money', ({ check }) => check?.outside),
    column('Decision', 'text', ({ id }) => decisions.get(id)?.decision),
    column('Adjusted mark', 'number', ({ id }) => decisions.get(id)?.adjustedMark),
    column('Comment', 'text', ({ id }) => decisions.get(id)?.comment),
    ...measureColumns<TradeAssessment>(({ valuation }) => valuation?.measures),
    column('Fair value', 'money', ({ valuation }) => valuation?.reserve.fairValue),
    column('Expected value', 'money', ({ valuation }) => valuation?.reserve.expectedValue),
    column('Prudent value', 'money', ({ valuation }) => valuation?.reserve.prudentValue.value),
    column('Reserve method 1', 'money', ({ valuation }) => valuation?.reserve.method1),
    column('Reserve method 2', 'money', ({ valuation }) => valuation?.reserve.method2),
    column('Justified by', 'text', ({ check }) => check?.justifyingCells.map((cell) => labels[cell]).join('; ')),
    column('Alerts', 'text', ({ alerts }) => alerts.map(({ kind }) => ALERT_LABELS[kind]).join('; ')),
    column('Notes', 'text', ({ message, notes }) =>
      [message ?? '', ...notes.map((note) => note.message)].join(' ').trim(),
    ),
  ];
}

export function cellColumns(subject: Subject, figures: keyof PriceColumn): RowColumn<TradeAssessment>[] {
  const indices = tradeIndices(subject);
  const { cells, prices } = subject.results;
  return cells.map((cell, at) =>
    column(cellLabel(cell), 'number', (trade) => prices[at][figures][indices.get(trade) ?? -1]),
  );
}
