import { createPause } from '../../import/market/pacing.ts';
import type { ReadOutcome, ReadRequest } from '../../import/market/reading.ts';
import type { JobContext } from '../job-context.ts';

export interface ReadProgress {
  fraction: number;
  step: string;
}

/** Runs on the engine's own thread and not on a worker, which could report no progress. */
export async function readMarketJob(request: ReadRequest, context: JobContext<ReadProgress>): Promise<ReadOutcome> {
  // Most engine processes never read a file, and need not load the readers.
  const { readMarketFiles } = await import('../../import/market/read.ts');
  return readMarketFiles(
    request,
    createPause(context.signal, (fraction, step) => context.part({ fraction, step })),
  );
}
