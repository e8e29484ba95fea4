// The figures of page one, as numbers on a workbook's first sheet.

import type { BookTotal, VerdictCounts } from '../../../engine/risk/assessment.ts';
import { COVERAGE, coverageBasis, coverageParts } from '../../../presentation/coverage-words.ts';
import { PROFIT } from '../../../presentation/decision-effect.ts';
import { headlineLines, reservePartsOf } from '../../../presentation/reserve-lines.ts';
import { GLOSSARY, VERDICTS } from '../../../presentation/risk-glossary.ts';
import type { Column } from '../../../presentation/tables/column.ts';
import { countColumn, moneyColumn, percentColumn, textColumn } from '../../../presentation/tables/column.ts';
import { COUNT_COLUMNS, wherePriced } from '../../../presentation/tables/totals.ts';
import { sheetOf, type Table } from '../document/blocks.ts';
import { effectIn, type ReportedRun } from './reported-run.ts';

export function summaryTables(run: ReportedRun): Table[] {
  const { header, assessment } = run;
  const verdicts = Object.entries(VERDICTS).map(([verdict, term]) =>
    countColumn(term, () => header.headline.verdicts[verdict as keyof VerdictCounts]),
  );
  const shares = coverageParts(assessment).map(({ label, share }) => percentColumn(label, () => share, 1));
  return [
    onSummary([header], () => 'Verdicts', [countColumn('Trades', () => header.tradeCount), ...verdicts]),
    onSummary([header], () => `${COVERAGE.label}, ${coverageBasis(assessment)}`, shares),
    onSummary(assessment.totals, ({ currency }) => `Totals of the priced trades${currency ? `, in ${currency}` : ''}`, [
      ...COUNT_COLUMNS,
      ...wherePriced(moneyColumns(run)),
    ]),
  ];
}

function onSummary<Row>(rows: readonly Row[], titleOf: (row: Row) => string, columns: Column<Row>[]): Table {
  return { ...sheetOf('Summary', rows, [textColumn('Of', titleOf), ...columns]), onSummary: true };
}

function moneyColumns(run: ReportedRun): Column<BookTotal>[] {
  const { headline } = run.assessment;
  const { adjustments, profit, after } = effectIn(run);
  const own = <Entry extends Pick<BookTotal, 'currency'>>(all: Entry[], total: BookTotal): Entry | undefined =>
    all.find(({ currency }) => currency === total.currency);
  const decided: Column<BookTotal>[] = [
    moneyColumn(`${PROFIT.label} of the decisions`, (total) => own(profit, total)?.amount),
    moneyColumn('Marks less independent, after them', (total) => own(after.difference, total)?.amount),
    moneyColumn('Reserve, after them', (total) => own(after.reserve, total)?.amount),
  ];
  return [
    moneyColumn(GLOSSARY.independentValue, (total) => total.independentValue),
    moneyColumn('Marks less independent', (total) => total.difference),
    moneyColumn('Outside the ranges', (total) => total.outside),
    moneyColumn('Sum of ranges', (total) => total.measures.range.value),
    ...[...reservePartsOf(headline), 'reserve' as const].map((line) =>
      moneyColumn<BookTotal>(GLOSSARY[line], (total) => ({
        value: own(headlineLines(headline), total)?.[line] ?? null,
        bold: line === 'reserve',
      })),
    ),
    ...(adjustments.length > 0 ? decided : []),
  ];
}
