import { setMaxListeners } from 'node:events';
import { flushCompileCache } from 'node:module';
import { type ChannelOptions, createBirpc } from 'birpc';
import { type Reply, replyOf } from '../support/failure.ts';
import type { EngineEvents, EngineFunctions } from './engine-port.ts';
import { entryPath } from './entry-path.ts';
import { createJobContext, type JobContext } from './job-context.ts';
import { type JobName, jobs } from './jobs/index.ts';
import { startPool } from './pool.ts';
import type { TaskCall } from './worker-entry.ts';

type AnyJob = (input: unknown, context: JobContext<unknown>) => Promise<unknown>;

const wantedThreads = Number(process.argv.at(-1));
const pool = startPool(entryPath('worker-entry'), wantedThreads);
/** A job need not wait for the workers until it has a task for them. */
const startingPool = {
  threads: wantedThreads,
  run: async (call: TaskCall, signal: AbortSignal) => (await pool).run(call, signal),
};
// This process is killed when it is done with, so it would never write the cache itself.
flushCompileCache();
const running = new Map<number, AbortController>();

const parent = createBirpc<EngineEvents, EngineFunctions>(
  {
    status: async () => {
      const { threads, notice } = await pool;
      return { pid: process.pid, threads, notice };
    },
    run: runJob,
    cancel: (id) => running.get(id)?.abort(),
  },
  { ...parentChannel(), eventNames: ['progress', 'part'] },
);

async function runJob(id: number, name: JobName, input: unknown): Promise<Reply<unknown>> {
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  running.set(id, controller);
  const context = createJobContext<unknown>(startingPool, controller.signal, {
    onProgress: (fraction) => parent.progress(id, fraction),
    onPart: (part) => parent.part(id, part),
  });
  const reply = await replyOf(() => (jobs[name] as AnyJob)(input, context));
  // A job that failed may still have tasks queued.
  controller.abort();
  running.delete(id);
  return reply;
}

function parentChannel(): ChannelOptions {
  const { parentPort } = process as { parentPort?: Electron.ParentPort };
  if (parentPort) {
    return {
      post: (message) => parentPort.postMessage(message),
      on: (listener) => parentPort.on('message', (event) => listener(event.data)),
    };
  }
  process.on('disconnect', () => process.exit());
  // Ctrl+C reaches the whole process group; the parent decides what to cancel.
  process.on('SIGINT', () => {});
  return { post: (message) => process.send?.(message), on: (listener) => process.on('message', listener) };
}
