// What was checked against what, and what the decisions do to the book.

import { COVERAGE, COVERAGE_COLUMNS, coverageRows } from '../../../presentation/coverage-words.ts';
import {
  ADJUSTMENT_COLUMNS,
  describeEffect,
  EFFECT_COLUMNS,
  EFFECT_TITLE,
  effectRows,
  PROFIT,
} from '../../../presentation/decision-effect.ts';
import { EXTERNAL_TITLE, WEIGHED_COLUMNS, weighedRowsOf } from '../../../presentation/tables/external.ts';
import { sheetOf, type Table, tableOf } from '../document/blocks.ts';
import { atMost, effectIn, type ReportedRun } from './reported-run.ts';

const MOST_LISTED = 300;

const EXTERNAL_NOTE =
  'Prices are of one unit. They give the verdict only where we have no price of our own, and such a trade is in no ' +
  'total and has no reserve.';

type Medium = 'pdf' | 'workbook';

function listOf<Row>(medium: Medium, ...[title, rows, columns, note]: Parameters<typeof tableOf<Row>>): Table[] {
  if (rows.length === 0) return [];
  if (medium === 'workbook') return [sheetOf(title, rows, columns, note)];
  const { shown, rest } = atMost(rows, MOST_LISTED);
  return [tableOf(title, shown, columns, note + rest)];
}

export function effectTables(run: ReportedRun, medium: Medium): Table[] {
  const effect = effectIn(run);
  if (effect.adjustments.length === 0) return [];
  const doubtfulFirst = effect.adjustments.toSorted(
    (a, b) => Number(a.verdict === 'pass') - Number(b.verdict === 'pass'),
  );
  const note = `Each new mark is judged as the trader’s was. ${PROFIT.label} is quantity times the new mark less the old.`;
  return [
    ...listOf(medium, 'Adjusted marks', doubtfulFirst, ADJUSTMENT_COLUMNS, note),
    ...listOf(medium, EFFECT_TITLE, effectRows(effect), EFFECT_COLUMNS, describeEffect(effect)),
  ];
}

/** The PDF has the shares on page one, and repeats them in money only for a book that we did not price in full. */
export function coverageTables({ assessment }: ReportedRun, medium: Medium): Table[] {
  const isWhole = assessment.covered.priced.tradeCount === assessment.trades.length;
  const rows = isWhole && medium === 'pdf' ? [] : coverageRows(assessment);
  const note = 'Each position at its mark, long and short alike. A trade of unknown value adds nothing.';
  return [
    ...listOf(medium, COVERAGE.label, rows, COVERAGE_COLUMNS, note),
    ...listOf(medium, EXTERNAL_TITLE, weighedRowsOf(assessment.trades), WEIGHED_COLUMNS, EXTERNAL_NOTE),
  ];
}
