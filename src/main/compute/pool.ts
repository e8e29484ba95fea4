import { setImmediate as nextTurn } from 'node:timers/promises';
import { Tinypool } from 'tinypool';
import { messageOf } from '../../engine/errors.ts';
import { unwrap } from '../support/failure.ts';
import type { TaskCall } from './worker-entry.ts';

export interface Pool {
  threads: number;
  /** What the self-test found wrong, for the user. */
  notice: string | null;
  run(call: TaskCall, signal: AbortSignal): Promise<unknown>;
}

/** V8's default costs about 100 MB a thread and buys no speed here. */
const WORKER_LIMITS = { maxYoungGenerationSizeMb: 24 };

/** Runs tasks on the calling thread. */
export const inlinePool: Pool = {
  threads: 1,
  notice: null,
  run: async (call, signal) => {
    // A cancellation arrives as a message, which needs a turn of the event loop.
    await nextTurn();
    const { default: performTask } = await import('./worker-entry.ts');
    signal.throwIfAborted();
    return unwrap(await performTask(call));
  },
};

/** Starts the worker threads and tries one. Where they do not work, falls back to a single thread. */
export async function startPool(workerFile: string, threads: number): Promise<Pool> {
  let workers: Tinypool | undefined;
  try {
    const started = new Tinypool({
      filename: workerFile,
      minThreads: threads,
      maxThreads: threads,
      resourceLimits: WORKER_LIMITS,
    });
    workers = started;
    // A worker that dies with a task fails that task; one that dies idle is replaced.
    started.on('error', (error: unknown) => console.error(`A worker thread failed: ${messageOf(error)}`));
    const run: Pool['run'] = (call, signal) => runOn(started, call, signal);
    const hasSimd = await run({ name: 'supportsSimd', input: null }, new AbortController().signal);
    const notice = hasSimd ? null : 'This processor cannot run WebAssembly SIMD, which Plumbline needs to price.';
    return { threads, notice, run };
  } catch (error) {
    await workers?.destroy();
    const notice = `Worker threads did not start (${messageOf(error)}). Running on one thread: slower, same results.`;
    return { ...inlinePool, notice };
  }
}

/**
 * A cancellation stops the task's worker, and tinypool may hand that worker another job's task as it goes. Tasks are
 * pure, so that one simply runs again.
 */
async function runOn(workers: Tinypool, call: TaskCall, signal: AbortSignal): Promise<unknown> {
  try {
    return unwrap(await workers.run(call, { signal }));
  } catch (error) {
    if (messageOf(error) === 'Terminating worker thread') return runOn(workers, call, signal);
    throw error;
  }
}
