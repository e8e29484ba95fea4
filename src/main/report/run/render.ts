import { isMainThread } from 'node:worker_threads';
import type { ReportFormat } from '../../../common/report-formats.ts';
import type { FinishedRun } from '../../../engine/risk/run.ts';
import { textColumn } from '../../../presentation/tables/column.ts';
import { longJsonTexts, parseLongJson } from '../../support/long-json.ts';
import { collectGarbage, free, withTightHeap } from '../../support/memory.ts';
import { inPieces, type Packed, pack, unpack } from '../../support/packed.ts';
import { type RunDocuments, readRunWith } from '../../support/upgrade.ts';
import { type ReportDocument, sheetOf, type Table } from '../document/blocks.ts';
import { csvTexts } from '../document/csv.ts';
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

/** About 2,000 trades. */
const LONG_ASSESSMENT_BYTES = 5e6;

/** Text is packed for the way back. The other formats are compressed already. */
const WRITERS: Record<ReportFormat, (run: ReportedRun) => Packed | Promise<Uint8Array>> = {
  pdf: (run) => renderDocument({ document: committeeReport(run), format: 'pdf' }),
  xlsx: (run) => renderDocument({ document: runWorkbook(run), format: 'xlsx' }),
  csv: (run) => pack(inPieces(csvTexts(runCsv(run)))),
  json: (run) => pack(inPieces(longJsonTexts(reportJson(run)))),
};

interface RunReportRequest extends Pick<ReportedRun, 'signOff' | 'exceptionHistories' | 'createdAt'> {
  /** As stored. A long book takes seconds to parse and copy, which the main process cannot spare. */
  documents: Record<keyof RunDocuments, Packed>;
  format: ReportFormat;
}

export async function renderRunReport({ documents, format, ...rest }: RunReportRequest): Promise<Packed | Uint8Array> {
  const read = (): FinishedRun => {
    const run = readRunWith(documents, parsePacked);
    // A worker thread has its own copy of them, and they may all be views of one buffer.
    if (!isMainThread) for (const { deflated } of Object.values(documents)) free(deflated);
    return run;
  };
  const written = await withTightHeap<Packed | Uint8Array>(() => WRITERS[format]({ ...read(), ...rest }));
  // The file is copied several times on its way back, and by then the run need take no room.
  if (documents.assessment.length > LONG_ASSESSMENT_BYTES) collectGarbage();
  return written;
}

function parsePacked(packed: Packed): unknown {
  const bytes = unpack(packed);
  const value = parseLongJson(bytes);
  free(bytes);
  return value;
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
function runCsv(run: ReportedRun): Table {
  const { header, signOff, assessment } = run;
  return sheetOf(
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
  );
}
