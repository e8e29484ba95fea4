import { functionals } from '../../../engine/calibration/functionals/index.ts';
import type { Dimension, GroupTotal, VerdictCounts } from '../../../engine/risk/assessment.ts';
import { modelLabel } from '../../../engine/risk/labels.ts';
import { FLAG_LABELS } from '../../../presentation/calibration-format.ts';
import {
  ALERT_LABELS,
  DIMENSION_LABELS,
  GLOSSARY,
  SEVERITY_LABELS,
  VERDICTS,
} from '../../../presentation/risk-glossary.ts';
import { type Block, type ReportDocument, type Table, tableOf } from '../document/blocks.ts';
import { bookFindings, EXPIRY_COLUMNS, expiriesOf, FINDING_COLUMNS, findingsOf } from './data-quality.ts';
import { exceptionsOf } from './exceptions.ts';
import { errorColumn, type FitRow, fitRows } from './fit-quality.ts';
import { scopeOf, statusNotice } from './front-page.ts';
import { methodBlocks } from './method.ts';
import { frameOf, type Subject, wherePriced } from './subject.ts';
import { bookReserves, largestReserves, reserveColumns } from './totals.ts';
import { cellColumns, columnOf, measureColumns, TRADE_ID_COLUMN, tradeColumns } from './trade-columns.ts';

const MOST_EXCEPTIONS_REPEATED = 1000;

/** Nothing is left out or rounded here, however long the book. */
export function runWorkbook(subject: Subject): ReportDocument {
  const { trades, exposures } = subject.assessment;
  const columns = tradeColumns(subject);
  const perUnit = 'Of one unit, in every cell. The sheet of fits says which cells are admitted.';
  const blocks: Block[] = [
    statusNotice(subject),
    { kind: 'paragraph', text: scopeOf(subject) },
    tableOf(
      'Exceptions',
      exceptionsOf(subject).slice(0, MOST_EXCEPTIONS_REPEATED),
      columns,
      `Breaches and reviews, worst first, up to ${MOST_EXCEPTIONS_REPEATED}. The next sheet has every trade.`,
    ),
    tableOf('Trades', trades, columns, `Prices are of one unit. Difference: ${GLOSSARY.difference.hint}`),
    tableOf('Prices', trades, [TRADE_ID_COLUMN, ...cellColumns(subject, 'values')], perUnit),
    tableOf('Standard errors', trades, [TRADE_ID_COLUMN, ...cellColumns(subject, 'standardErrors')]),
    totalsSheet(subject),
    tableOf('Reserve', bookReserves(subject), reserveColumns('Basis')),
    tableOf('Exposures', exposures, reserveColumns('Exposure'), GLOSSARY.exposure.hint),
    tableOf('Largest reserves', largestReserves(subject), reserveColumns('Trade')),
    alertsSheet(subject),
    fitsSheet(subject),
    ...dataSheets(subject),
    ...methodBlocks(subject),
  ];
  return { ...frameOf(subject), sections: [{ title: 'Run', blocks }] };
}

function totalsSheet({ assessment }: Subject): Table {
  const groups = Object.entries(assessment.groups).flatMap(([dimension, totals]) =>
    totals.map((total) => ({ ...total, by: DIMENSION_LABELS[dimension as Dimension] })),
  );
  const column = columnOf<GroupTotal & { by: string }>;
  const rows = [...assessment.totals.map((total) => ({ ...total, by: 'Book' })), ...groups];
  return tableOf('Totals', rows, [
    column('By', 'text', ({ by }) => by),
    column('Name', 'text', ({ name }) => name),
    column('Currency', 'text', ({ currency }) => currency),
    column('Trades', 'money', ({ tradeCount }) => tradeCount),
    ...Object.entries(VERDICTS).map(([verdict, { label }]) =>
      column(label, 'money', ({ verdicts }) => verdicts[verdict as keyof VerdictCounts]),
    ),
    ...wherePriced([
      column('Independent value', 'money', ({ independentValue }) => independentValue),
      column('Marked value', 'money', ({ markedValue }) => markedValue),
      column('Difference', 'money', ({ difference }) => difference),
      column('Flattering', 'money', ({ flattering }) => flattering),
      column('Understating', 'money', ({ understating }) => understating),
      column('Outside', 'money', ({ outside }) => outside),
      ...measureColumns<GroupTotal>(({ measures }) => measures),
      column('Reserve method 1', 'money', ({ reserve }) => reserve.method1),
      column('Reserve method 2', 'money', ({ reserve }) => reserve.method2),
    ]),
  ]);
}

function alertsSheet({ assessment }: Subject): Table {
  const rows = assessment.alerts.flatMap((alert) =>
    (alert.stake.length > 0 ? alert.stake : [null]).map((money) => ({ ...alert, money })),
  );
  return tableOf(
    'Alerts',
    rows,
    [
      { title: 'Alert', cell: ({ kind }) => ALERT_LABELS[kind] },
      { title: 'Severity', cell: ({ severity }) => SEVERITY_LABELS[severity] },
      { title: 'At stake', format: 'money', cell: ({ money }) => money?.amount ?? null },
      { title: 'Currency', cell: ({ money }) => money?.currency ?? null },
      { title: 'Underlying', cell: ({ underlying }) => underlying },
      { title: 'Trades', format: 'money', cell: ({ tradeIds }) => tradeIds.length },
      { title: 'What happened, and what to do', cell: ({ message }) => message },
    ],
    `A row an alert and currency. ${GLOSSARY.stake.hint}`,
  );
}

function fitsSheet(subject: Subject): Table {
  const rows = subject.results.markets.flatMap((_, at) => fitRows(subject, at));
  const parameters = new Set(rows.flatMap(({ fit }) => Object.keys(fit?.parameters ?? {})));
  const column = columnOf<FitRow>;
  return tableOf('Fits', rows, [
    column('Underlying', 'text', ({ underlying }) => underlying),
    column('Model', 'text', ({ model }) => modelLabel(model)),
    column('Functional', 'text', ({ functional }) => functional),
    column('Procedure', 'text', ({ procedure }) => procedure),
    column('Admitted', 'text', ({ admitted }) => (admitted ? 'Yes' : 'No')),
    column('Why not', 'text', ({ reason }) => reason),
    ...functionals.ids.map(errorColumn),
    ...[...parameters].map((name) => column(name, 'number', ({ fit }) => fit?.parameters[name])),
    column('Flags', 'text', ({ fit }) => fit?.flags.map(({ kind }) => FLAG_LABELS[kind]).join('; ')),
  ]);
}

function dataSheets(subject: Subject): Table[] {
  const { markets } = subject.inputs;
  const of = { title: 'Of', cell: (row: { of: string }): string => row.of };
  const findings = [
    ...bookFindings(subject).map((finding) => ({ ...finding, of: 'The book' })),
    ...markets.flatMap((market) =>
      findingsOf(market, subject).map((finding) => ({ ...finding, of: market.underlying })),
    ),
  ];
  const slices = markets.flatMap((market) =>
    expiriesOf(market).map((expiry) => ({ ...expiry, of: market.underlying })),
  );
  return [
    tableOf('Data findings', findings, [of, ...FINDING_COLUMNS]),
    tableOf('Expiries', slices, [of, ...EXPIRY_COLUMNS]),
  ];
}
