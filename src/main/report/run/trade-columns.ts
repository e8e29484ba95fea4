import type { Estimate } from '../../../engine/math/statistics.ts';
import type { CorrelationRisk, Measures, TradeAssessment } from '../../../engine/risk/assessment.ts';
import { cellLabel } from '../../../engine/risk/labels.ts';
import { isPassedOver } from '../../../engine/risk/pricing/passed-over.ts';
import type { PriceColumn } from '../../../engine/risk/run.ts';
import { checkKindOf, markedValueOf, marketOf, wholeReserve } from '../../../engine/risk/summary.ts';
import type { CellAdmission } from '../../../engine/risk/verdict/admission.ts';
import { BASIS_WORDS, type PriceKind, standingText } from '../../../presentation/basis-words.ts';
import { CHECK_KINDS } from '../../../presentation/coverage-words.ts';
import { adjustedVerdictOf, PROFIT } from '../../../presentation/decision-effect.ts';
import { ALERT_LABELS, SPREAD_PARTS } from '../../../presentation/risk-glossary.ts';
import { QUANTITY_COLUMN } from '../../../presentation/tables/book.ts';
import type { Column } from '../../../presentation/tables/column.ts';
import {
  dateColumn,
  moneyColumn,
  numberColumn,
  percentColumn,
  textColumn,
} from '../../../presentation/tables/column.ts';
import { reservePartColumns } from '../../../presentation/tables/totals.ts';
import { VERDICT_COLUMN } from '../../../presentation/tables/trades.ts';
import { justificationsOf } from '../../../presentation/trade-figures.ts';
import { cellsNearMark, decisionsOf, effectIn, priceColumnsOf, type ReportedRun } from './reported-run.ts';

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
    moneyColumn('Reserve method 1', ({ valuation }) => valuation && wholeReserve(valuation.reserve, 'method1')),
    moneyColumn('Reserve method 2', ({ valuation }) => valuation && wholeReserve(valuation.reserve, 'method2')),
    textColumn('Justified by', (trade) => cellsNearMark(run, trade).join('; ')),
    textColumn('Alerts', ({ alerts }) => alerts.map(({ kind }) => ALERT_LABELS[kind]).join('; ')),
    textColumn('Notes', ({ message, notes }) => [message ?? '', ...notes.map((note) => note.message)].join(' ').trim()),
  ];
}

/** They follow all the columns of release 0.1.0, so that those keep their places. */
export function basisColumns(run: ReportedRun): Column<TradeAssessment>[] {
  const { inputs, results, assessment } = run;
  const labels = results.cells.map(cellLabel);
  const endColumns = (end: 'low' | 'high', name: string): Column<TradeAssessment>[] => [
    textColumn(`${name} cell`, ({ valuation }) => labels[valuation?.ends[end].cell ?? -1]),
    textColumn(`${name} cell on a bound of`, ({ valuation }) => valuation?.ends[end].onBound.join('; ')),
  ];
  const doubtsIn = (cells: readonly CellAdmission[]): string =>
    cells
      .flatMap((cell, at) =>
        cell.admitted || results.cells[at].scenario || isPassedOver(cell) ? [] : `${labels[at]}: ${standingText(cell)}`,
      )
      .join('; ');
  const [markets, joints] = [assessment.markets, assessment.joints].map((groups) =>
    groups.map(({ underlying, standings }) => ({ underlying, doubts: standings.map(doubtsIn) })),
  );
  const correlationOf = ({ valuation }: TradeAssessment): CorrelationRisk | undefined => valuation?.correlations[0];
  return [
    textColumn('Judged on', () => BASIS_WORDS[inputs.policy.basis].label),
    numberColumn('Low as fitted', ({ valuation }) => valuation?.fitted.low),
    numberColumn('High as fitted', ({ valuation }) => valuation?.fitted.high),
    ...SPREAD_PARTS.map(({ key, term }) =>
      numberColumn<TradeAssessment>(`Spread: ${term.label.toLowerCase()}`, ({ valuation }) => valuation?.spread?.[key]),
    ),
    ...endColumns('low', 'Low'),
    ...endColumns('high', 'High'),
    textColumn(
      'Cells that do not count in full',
      ({ underlying, valuation }) =>
        valuation && marketOf({ markets, joints }, { underlying, ...valuation })?.doubts[valuation.standing],
    ),
    numberColumn('Bid', ({ valuation }) => valuation?.vanilla?.quote?.bid),
    numberColumn('Ask', ({ valuation }) => valuation?.vanilla?.quote?.ask),
    percentColumn('Surface vol', ({ valuation }) => valuation?.vanilla?.surfaceVol),
    percentColumn('Mark implied vol', ({ valuation }) => valuation?.vanilla?.markVol),
    numberColumn('Correlation', (trade) => correlationOf(trade)?.given),
    numberColumn('Mark implied correlation', (trade) => correlationOf(trade)?.implied),
    moneyColumn('Correlation part', ({ valuation }) => valuation?.measures.split.correlation.value),
    ...reservePartColumns<TradeAssessment>(({ valuation }) => valuation?.reserve),
    ...measureColumns<TradeAssessment>(({ valuation }) => valuation?.fittedMeasures ?? valuation?.measures).map(
      (column) => ({ ...column, title: `As fitted: ${column.title.toLowerCase()}` }),
    ),
    textColumn('What would justify the mark', (trade) => justificationsOf(trade).join(' ')),
    ...coverageColumns(run),
  ];
}

function coverageColumns(run: ReportedRun): Column<TradeAssessment>[] {
  const adjustments = new Map(effectIn(run).adjustments.map((adjustment) => [adjustment.id, adjustment]));
  return [
    textColumn('Coverage', (trade) => CHECK_KINDS[checkKindOf(trade)].label),
    moneyColumn('Marked value', markedValueOf),
    numberColumn('Outside price', ({ external }) => external?.range?.price),
    numberColumn('Outside price low', ({ external }) => external?.range?.low),
    numberColumn('Outside price high', ({ external }) => external?.range?.high),
    textColumn('Outside price sources', ({ external }) =>
      external?.prices.flatMap(({ source, date, setAside }) => (setAside ? [] : `${source}, ${date}`)).join('; '),
    ),
    textColumn('Verdict of the adjusted mark', ({ id }) => {
      const adjustment = adjustments.get(id);
      return adjustment && adjustedVerdictOf(adjustment.verdict);
    }),
    moneyColumn(PROFIT.label, ({ id }) => adjustments.get(id)?.profit),
  ];
}

/** A price as fitted stands under its cell's bare name. There are none of a kind that the run lacks. */
export function cellColumns(run: ReportedRun, kind: PriceKind, figures: keyof PriceColumn): Column<TradeAssessment>[] {
  const indices = new Map(run.assessment.trades.map((trade, at) => [trade, at]));
  const suffix = kind === 'anchored' ? ' anchored' : '';
  return priceColumnsOf(run, kind).map((column, at) =>
    numberColumn(cellLabel(run.results.cells[at]) + suffix, (trade) => column[figures][indices.get(trade) ?? -1]),
  );
}
