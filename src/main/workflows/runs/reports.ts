import type { ReportFormat } from '../../../common/report-formats.ts';
import type { SignOffStatus } from '../../signing/sign-off.ts';
import { transact } from '../../store/file/database.ts';
import { findFinishedHeader, foldRunDocuments } from '../../store/runs/runs.ts';
import type { NamedFile } from '../../support/files.ts';
import { sha256 } from '../../support/hash.ts';
import { collectGarbage, LONG_BOOK } from '../../support/memory.ts';
import { pack, unpack } from '../../support/packed.ts';
import type { Context } from '../context.ts';
import { loadExceptionHistories } from '../over-time/exception-history.ts';
import { loadSignOff } from '../signing/state.ts';

export interface RunReport extends NamedFile {
  runId: string;
  status: SignOffStatus;
  sha256: string;
}

/** The log keeps the file's hash, so that a copy can be told from one that was edited. */
export async function reportRun(context: Context, input: { run: string; format: ReportFormat }): Promise<RunReport> {
  const { format } = input;
  const { db } = context;
  const { id: runId, synthetic, tradeCount } = findFinishedHeader(db, input.run);
  // One reading, so that the signatures shown are those of the figures shown.
  const [documents, signOff] = db.transaction(
    () => [foldRunDocuments(db, runId, pack), loadSignOff(context, runId)] as const,
  )();
  if (!documents) throw new Error(`The workspace has lost part of run ${runId}. Restore a backup.`);
  const histories = signOff.status === 'altered' ? [] : [...loadExceptionHistories(db, runId)];
  const exceptionHistories = histories.map(([id, history]) => ({ id, ...history }));
  if (tradeCount > LONG_BOOK) collectGarbage();
  context.progress(0, 'Laying out the report');
  const written = await context.compute('renderRunReport', {
    documents,
    signOff,
    exceptionHistories,
    createdAt: context.now(),
    format,
  });
  const bytes = 'deflated' in written ? unpack(written) : written;
  const { status } = signOff;
  const receipt = { runId, status, sha256: sha256(bytes) };
  const summary = `Report of run ${runId} written as ${format}, ${status}`;
  transact(db, () => context.log('report.write', { summary, format, ...receipt }));
  const stem = ['plumbline', runId, ...(synthetic ? ['synthetic'] : []), status === 'prepared' ? 'draft' : status];
  return { name: `${stem.join('-')}.${format}`, bytes, ...receipt };
}
