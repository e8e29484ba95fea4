import { formatFixed } from '../../../common/format.ts';
import { functionals } from '../../../engine/calibration/functionals/index.ts';
import type { Dimension, GroupTotal, TradeAssessment, VerdictCounts } from '../../../engine/risk/assessment.ts';
import { modelLabel } from '../../../engine/risk/labels.ts';
import { rankMarks, wholeReserve } from '../../../engine/risk/summary.ts';
import { PRICE_KINDS, type PriceKind } from '../../../presentation/basis-words.ts';
import { FLAG_LABELS } from '../../../presentation/calibration-format.ts';
import {
  ALERT_LABELS,
  DIMENSION_LABELS,
  GLOSSARY,
  SEVERITY_LABELS,
  VERDICTS,
} from '../../../presentation/risk-glossary.ts';
import type { Column } from '../../../presentation/tables/column.ts';
import {
  countColumn,
  moneyColumn,
  numberColumn,
  percentColumn,
  textColumn,
} from '../../../presentation/tables/column.ts';
import { EXPIRY_COLUMNS } from '../../../presentation/tables/market.ts';
import { EXPIRY_FIT_COLUMNS } from '../../../presentation/tables/surface.ts';
import {
  exposureReserves,
  reserveColumns,
  reservePartColumns,
  wherePriced,
} from '../../../presentation/tables/totals.ts';
import { type Block, type ReportDocument, sheetOf, type Table } from '../document/blocks.ts';
import { handEditSheets, withCarriedColumns } from './book-extras.ts';
import { coverageTables, effectTables } from './coverage.ts';
import { bookFindings, expiriesOf, FINDING_COLUMNS, findingsOf } from './data-quality.ts';
import { ageTables } from './exception-ages.ts';
import { type FitRow, fitRows } from './fit-quality.ts';
import { jointDataSheets } from './joint-data.ts';
import { methodBlocks } from './method.ts';
import { scopeOf, signingWarnings, statusNotice } from './opening-words.ts';
import { atMost, frameOf, marksOutside, outlineOf, type ReportedRun, tradesOf } from './reported-run.ts';
import { bookReserves, largestReserves } from './totals.ts';
import { basisColumns, cellColumns, measureColumns, TRADE_ID_COLUMN, tradeColumns } from './trade-columns.ts';
import { summaryTables } from './workbook-summary.ts';

const MOST_EXCEPTIONS_REPEATED = 1000;

/** Nothing is left out or rounded here, however long the book. */
export function runWorkbook(run: ReportedRun): ReportDocument {
  const { trades, exposures } = run.assessment;
  const columns = withCarriedColumns(run, [...tradeColumns(run), ...basisColumns(run)]);
  const blocks: Block[] = [
    statusNotice(run),
    ...signingWarnings(run),
    { kind: 'paragraph', text: scopeOf(run) },
    ...summaryTables(run),
    exceptionsSheet(run, columns),
    sheetOf('Trades', trades, columns, `Prices are of one unit. Difference: ${GLOSSARY.difference.hint}`),
    ...priceSheets(run, 'fitted', ['Prices', 'Standard errors']),
    totalsSheet(run),
    sheetOf('Reserve', bookReserves(run), reserveColumns('Basis', outlineOf(run))),
    sheetOf(
      'Exposures',
      exposureReserves(exposures),
      reserveColumns('Exposure', outlineOf(run)),
      GLOSSARY.exposure.hint,
    ),
    sheetOf('Largest reserves', largestReserves(run), reserveColumns('Trade', outlineOf(run))),
    alertsSheet(run),
    fitsSheet(run),
    ...dataSheets(run),
    ...(run.results.anchored ? priceSheets(run, 'anchored', ['Anchored prices', 'Anchored standard errors']) : []),
    ...surfaceSheets(run),
    ...coverageTables(run, 'workbook'),
    ...effectTables(run, 'workbook'),
    ...ageTables(run, 'workbook'),
    ...handEditSheets(run),
    ...methodBlocks(run),
  ];
  return { ...frameOf(run), sections: [{ title: 'Run', blocks }] };
}

/** It repeats rows of the next sheet, so a long book's smaller exceptions are left to that. */
function exceptionsSheet(run: ReportedRun, columns: Column<TradeAssessment>[]): Table {
  const { shown, rest } = atMost(marksOutside(run), MOST_EXCEPTIONS_REPEATED);
  const unpriced = tradesOf(run).filter(({ verdict }) => verdict === 'unpriced');
  const cut = rest && ` Of the breaches and reviews only the worst ${formatFixed(shown.length, 0)} are here.`;
  return sheetOf(
    'Exceptions',
    rankMarks([...shown, ...unpriced], run.inputs.policy.currencies).map(({ index }) => run.assessment.trades[index]),
    columns,
    `Breaches, unpriced trades and reviews, worst first.${cut} The next sheet has every trade.`,
  );
}

function priceSheets(run: ReportedRun, kind: PriceKind, [prices, errors]: [string, string]): Table[] {
  const { trades } = run.assessment;
  const { label, hint } = PRICE_KINDS[kind];
  const note = `${label}, of one unit. ${hint} The sheet of trades says which cells do not count for each.`;
  return [
    sheetOf(prices, trades, [TRADE_ID_COLUMN, ...cellColumns(run, kind, 'values')], note),
    sheetOf(errors, trades, [TRADE_ID_COLUMN, ...cellColumns(run, kind, 'standardErrors')], `${label}.`),
  ];
}

function surfaceSheets({ results }: ReportedRun): Table[] {
  const rows = results.markets.flatMap(({ underlying, marketSurface }) =>
    marketSurface?.ok ? marketSurface.value.fit.expiries.map((expiry) => ({ ...expiry, underlying })) : [],
  );
  const columns: Column<(typeof rows)[number]>[] = [
    textColumn('Underlying', (row) => row.underlying),
    ...EXPIRY_FIT_COLUMNS,
  ];
  return rows.length > 0 ? [sheetOf(GLOSSARY.marketSurface.label, rows, columns, GLOSSARY.marketSurface.hint)] : [];
}

function totalsSheet({ assessment }: ReportedRun): Table {
  const groups = Object.entries(assessment.groups).flatMap(([dimension, totals]) =>
    totals.map((total) => ({ ...total, by: DIMENSION_LABELS[dimension as Dimension] })),
  );
  const rows = [...assessment.totals.map((total) => ({ ...total, by: 'Book' })), ...groups];
  return sheetOf<(typeof rows)[number]>('Totals', rows, [
    textColumn('By', ({ by }) => by),
    textColumn('Name', ({ name }) => name),
    textColumn('Currency', ({ currency }) => currency),
    countColumn('Trades', ({ tradeCount }) => tradeCount),
    ...Object.entries(VERDICTS).map(([verdict, { label }]) =>
      countColumn<GroupTotal>(label, ({ verdicts }) => verdicts[verdict as keyof VerdictCounts]),
    ),
    ...wherePriced<GroupTotal>([
      moneyColumn('Independent value', ({ independentValue }) => independentValue),
      moneyColumn('Marked value', ({ markedValue }) => markedValue),
      moneyColumn('Difference', ({ difference }) => difference),
      moneyColumn('Flattering', ({ flattering }) => flattering),
      moneyColumn('Understating', ({ understating }) => understating),
      moneyColumn('Outside', ({ outside }) => outside),
      ...measureColumns<GroupTotal>(({ measures }) => measures),
      moneyColumn('Reserve method 1', ({ reserve }) => wholeReserve(reserve, 'method1')),
      moneyColumn('Reserve method 2', ({ reserve }) => wholeReserve(reserve, 'method2')),
      ...reservePartColumns<GroupTotal>(({ reserve }) => reserve),
    ]),
  ]);
}

function alertsSheet({ assessment }: ReportedRun): Table {
  const rows = assessment.alerts.flatMap((alert) =>
    (alert.stake.length > 0 ? alert.stake : [null]).map((money) => ({ ...alert, money })),
  );
  return sheetOf(
    'Alerts',
    rows,
    [
      textColumn('Alert', ({ kind }) => ALERT_LABELS[kind]),
      textColumn('Severity', ({ severity }) => SEVERITY_LABELS[severity]),
      moneyColumn('At stake', ({ money }) => money?.amount ?? null),
      textColumn('Currency', ({ money }) => money?.currency ?? null),
      textColumn('Underlying', ({ underlying }) => underlying),
      countColumn('Trades', ({ tradeIds }) => tradeIds.length),
      textColumn('What happened, and what to do', ({ message }) => message),
    ],
    `A row an alert and currency. ${GLOSSARY.stake.hint}`,
  );
}

function fitsSheet(run: ReportedRun): Table {
  const rows = run.results.markets.flatMap((_, at) => fitRows(run, at));
  const parameters = new Set(rows.flatMap(({ fit }) => Object.keys(fit?.parameters ?? {})));
  return sheetOf<FitRow>('Fits', rows, [
    textColumn('Underlying', ({ underlying }) => underlying),
    textColumn('Model', ({ model }) => modelLabel(model)),
    textColumn('Functional', ({ functional }) => functional),
    textColumn('Procedure', ({ procedure }) => procedure),
    textColumn('Admitted', ({ admitted }) => (admitted ? 'Yes' : 'No')),
    textColumn('Why not', ({ reason }) => reason),
    ...functionals.ids.map(errorColumn),
    ...[...parameters].map((name) => numberColumn<FitRow>(name, ({ fit }) => fit?.parameters[name])),
    textColumn('Flags', ({ fit }) => fit?.flags.map(({ kind }) => FLAG_LABELS[kind]).join('; ')),
    textColumn('Scenario', ({ scenario }) => scenario),
    percentColumn('Least effective sample', ({ weakest }) => weakest?.effectiveSample),
  ]);
}

/** Unlike the other tables of fits, it keeps a vol error as a fraction. */
function errorColumn(id: string): Column<FitRow> {
  const { label, unit } = functionals.get(id);
  const format = unit === 'price' ? 'number' : 'percent';
  return { group: 'Error', title: label, format, decimals: 2, cell: ({ fit }) => fit?.errors[id] };
}

function dataSheets(run: ReportedRun): Table[] {
  const { markets } = run.inputs;
  const of = { title: 'Of', cell: (row: { of: string }): string => row.of };
  const findings = [
    ...bookFindings(run).map((finding) => ({ ...finding, of: 'The book' })),
    ...markets.flatMap((market) => findingsOf(market, run).map((finding) => ({ ...finding, of: market.underlying }))),
  ];
  const slices = markets.flatMap((market) =>
    expiriesOf(market).map((expiry) => ({ ...expiry, of: market.underlying })),
  );
  return [
    sheetOf('Data findings', findings, [of, ...FINDING_COLUMNS]),
    ...jointDataSheets(run.inputs),
    sheetOf('Expiries', slices, [of, ...EXPIRY_COLUMNS]),
  ];
}
