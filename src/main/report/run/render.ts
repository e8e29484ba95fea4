import type { ReportFormat } from '../../../common/report-formats.ts';
import { type RunDocuments, readRun } from '../../support/upgrade.ts';
import { type ReportDocument, tableOf } from '../document/blocks.ts';
import { writeCsv } from '../document/csv.ts';
import { renderDocument } from '../document/render.ts';
import { alertSections } from './alerts.ts';
import { chartSections } from './charts.ts';
import { dataSection } from './data-quality.ts';
import { exceptionSections, otherTradeSections, smallerExceptionSections } from './exceptions.ts';
import { fitSections } from './fit-quality.ts';
import { frontPage } from './front-page.ts';
import { gridSections } from './grid.ts';
import { methodBlocks } from './method.ts';
import { frameOf, type Subject, stampOf } from './subject.ts';
import { totalSections } from './totals.ts';
import { cellColumns, tradeColumns } from './trade-columns.ts';
import { runWorkbook } from './workbook.ts';

const WRITERS: Record<ReportFormat, (subject: Subject) => Uint8Array | Promise<Uint8Array>> = {
  pdf: (subject) => renderDocument({ document: committeeReport(subject), format: 'pdf' }),
  xlsx: (subject) => renderDocument({ document: runWorkbook(subject), format: 'xlsx' }),
  csv: runCsv,
  json: runJson,
};

interface RunReportRequest extends Pick<Subject, 'signOff' | 'createdAt'> {
  /** As stored. A long book takes seconds to parse and copy, which the main process cannot spare. */
  documents: RunDocuments;
  format: ReportFormat;
}

export async function renderRunReport({ documents, format, ...rest }: RunReportRequest): Promise<Uint8Array> {
  return WRITERS[format]({ ...readRun(documents), ...rest });
}

function committeeReport(subject: Subject): ReportDocument {
  return {
    ...frameOf(subject),
    sections: [
      frontPage(subject),
      ...exceptionSections(subject),
      ...alertSections(subject),
      ...gridSections(subject),
      ...chartSections(subject),
      ...totalSections(subject),
      ...fitSections(subject),
      dataSection(subject),
      { title: 'Method and evidence', blocks: methodBlocks(subject) },
      ...smallerExceptionSections(subject),
      ...otherTradeSections(subject),
    ],
  };
}

/** A row may travel alone, so each says which run it is from and whether that is signed. */
function runCsv(subject: Subject): Uint8Array {
  const { header, signOff, assessment } = subject;
  return writeCsv(
    tableOf('Trades', assessment.trades, [
      ...tradeColumns(subject),
      ...cellColumns(subject, 'values'),
      { title: 'Run', cell: () => header.id },
      { title: 'Valuation date', cell: () => header.date },
      { title: 'Status', cell: () => stampOf(signOff) },
      { title: 'Synthetic', cell: () => (header.synthetic ? 'yes' : 'no') },
    ]),
  );
}

function runJson({ header, inputs, results, assessment, signOff, createdAt }: Subject): Uint8Array {
  const { id: runId, ...run } = header;
  const { cells, prices } = results;
  const markets = inputs.markets.map(({ version, synthetic, sources, findings }, at) => ({
    ...{ version, synthetic, sources, findings },
    ...results.markets[at],
    ...assessment.markets[at],
  }));
  const trades = assessment.trades.map((trade, at) => ({
    ...trade,
    prices: prices.map(({ values }) => values[at] ?? null),
    standardErrors: prices.map(({ standardErrors }) => standardErrors[at] ?? null),
  }));
  const { productVersion, policy, overrides, book, missingMarkets } = inputs;
  const report = {
    ...{ runId, ...run, writtenAt: createdAt, productVersion, draft: signOff.status !== 'approved', signOff },
    ...{ policy, overrides, bookVersion: book.version, bookSources: book.sources, bookWarnings: book.warnings },
    ...{ ...assessment, cells, missingMarkets, markets, trades },
  };
  return new TextEncoder().encode(`${JSON.stringify(report)}\n`);
}
