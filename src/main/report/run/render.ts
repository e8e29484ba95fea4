import type { ReportFormat } from '../../../common/report-formats.ts';
import { textColumn } from '../../../presentation/tables/column.ts';
import { type RunDocuments, readRun } from '../../support/upgrade.ts';
import { type ReportDocument, sheetOf } from '../document/blocks.ts';
import { writeCsv } from '../document/csv.ts';
import { renderDocument } from '../document/render.ts';
import { alertSections } from './alerts.ts';
import { handEditSections, withCarriedColumns } from './book-extras.ts';
import { chartSections } from './charts.ts';
import { dataSection } from './data-quality.ts';
import { exceptionSections, otherTradeSections, smallerExceptionSections } from './exceptions.ts';
import { fitSections } from './fit-quality.ts';
import { frontPage } from './front-page.ts';
import { gridSections } from './grid.ts';
import { reportJson } from './json.ts';
import { methodBlocks } from './method.ts';
import { frameOf, type ReportedRun, stampOf } from './reported-run.ts';
import { totalSections } from './totals.ts';
import { basisColumns, cellColumns, tradeColumns } from './trade-columns.ts';
import { runWorkbook } from './workbook.ts';

const WRITERS: Record<ReportFormat, (run: ReportedRun) => Uint8Array | Promise<Uint8Array>> = {
  pdf: (run) => renderDocument({ document: committeeReport(run), format: 'pdf' }),
  xlsx: (run) => renderDocument({ document: runWorkbook(run), format: 'xlsx' }),
  csv: runCsv,
  json: (run) => new TextEncoder().encode(`${JSON.stringify(reportJson(run))}\n`),
};

interface RunReportRequest extends Pick<ReportedRun, 'signOff' | 'exceptionHistories' | 'createdAt'> {
  /** As stored. A long book takes seconds to parse and copy, which the main process cannot spare. */
  documents: RunDocuments;
  format: ReportFormat;
}

export async function renderRunReport({ documents, format, ...rest }: RunReportRequest): Promise<Uint8Array> {
  return WRITERS[format]({ ...readRun(documents), ...rest });
}

function committeeReport(run: ReportedRun): ReportDocument {
  return {
    ...frameOf(run),
    sections: [
      frontPage(run),
      ...exceptionSections(run),
      ...handEditSections(run),
      ...alertSections(run),
      ...gridSections(run),
      ...chartSections(run),
      ...totalSections(run),
      ...fitSections(run),
      dataSection(run),
      { title: 'Method and evidence', blocks: methodBlocks(run) },
      ...smallerExceptionSections(run),
      ...otherTradeSections(run),
    ],
  };
}

/** A row may travel alone, so each says which run it is from and whether that is signed. */
function runCsv(run: ReportedRun): Uint8Array {
  const { header, signOff, assessment } = run;
  return writeCsv(
    sheetOf(
      'Trades',
      assessment.trades,
      withCarriedColumns(run, [
        ...tradeColumns(run),
        ...cellColumns(run, 'fitted', 'values'),
        textColumn('Run', () => header.id),
        textColumn('Valuation date', () => header.date),
        textColumn('Status', () => stampOf(signOff)),
        textColumn('Synthetic', () => (header.synthetic ? 'yes' : 'no')),
        ...basisColumns(run),
        ...cellColumns(run, 'anchored', 'values'),
      ]),
    ),
  );
}
