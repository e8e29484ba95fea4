import { queryDocument } from '../../report/query-document.ts';
import { transact } from '../../store/file/database.ts';
import { loadFinishedRun } from '../../store/runs/runs.ts';
import type { NamedFile } from '../../support/files.ts';
import { sha256 } from '../../support/hash.ts';
import { termLinesOf } from '../book/term-lines.ts';
import type { Context } from '../context.ts';
import { showTimeline } from './timeline.ts';

export interface QueryRequest {
  run?: string;
  trade: string;
  /** The controller's own words to the trader. */
  note: string;
}

/** One page for the trader. The log keeps that it was written, and its hash. */
export async function writeTraderQuery(
  context: Context,
  request: QueryRequest,
): Promise<NamedFile & { runId: string }> {
  const { db } = context;
  const timeline = showTimeline(context, request);
  const { runId, id } = timeline;
  const run = loadFinishedRun(db, runId);
  const index = run.assessment.trades.findIndex((trade) => trade.id === id);
  const terms = termLinesOf(run.inputs.book, index);
  const document = queryDocument({ run, index, terms, timeline, note: request.note, createdAt: context.now() });
  const bytes = await context.compute('renderDocument', { document, format: 'pdf' });
  const details = { summary: `Query on ${id} of run ${runId} written`, runId, tradeId: id, sha256: sha256(bytes) };
  transact(db, () => context.log('report.query', details));
  return { name: `plumbline-query-${id.replace(/[^\w-]+/g, '_').slice(0, 60)}-${run.header.date}.pdf`, bytes, runId };
}
