import type { Pool } from './pool.ts';
import type { TaskInput, TaskName, TaskOutput } from './tasks/index.ts';

/** What a job may do. A job runs on the engine process's own thread and leaves the heavy work to tasks. */
export interface JobContext<Part = never> {
  threads: number;
  signal: AbortSignal;
  /** Runs a task on a worker. Start as many as you like: they queue, in order. */
  run<Name extends TaskName>(name: Name, input: TaskInput<Name>): Promise<TaskOutput<Name>>;
  progress(fraction: number): void;
  /** Hands the caller a finished piece of the result. */
  part: (part: Part) => void;
}

export interface JobListeners<Part> {
  onProgress?: (fraction: number) => void;
  onPart?: (part: Part) => void;
}

export function createJobContext<Part>(
  pool: Pick<Pool, 'threads' | 'run'>,
  signal: AbortSignal,
  listeners: JobListeners<Part> = {},
): JobContext<Part> {
  // A job keeps only a few tasks in the pool, so that a screen's small request does not wait behind a whole study.
  const inTurn = limitConcurrency(pool.threads + 1);
  return {
    threads: pool.threads,
    signal,
    run: <Name extends TaskName>(name: Name, input: TaskInput<Name>) =>
      inTurn(() => {
        signal.throwIfAborted();
        return pool.run({ name, input }, signal) as Promise<TaskOutput<Name>>;
      }),
    progress: (fraction) => listeners.onProgress?.(fraction),
    part: (part) => listeners.onPart?.(part),
  };
}

/** For a job that calls another as a function. */
export function innerContext<Part>(outer: JobContext<never>, listeners: JobListeners<Part> = {}): JobContext<Part> {
  return {
    ...outer,
    progress: (fraction) => listeners.onProgress?.(fraction),
    part: (part) => listeners.onPart?.(part),
  };
}

/** The job that is one task. */
export function taskJob<Name extends TaskName>(
  name: Name,
): (input: TaskInput<Name>, context: JobContext) => Promise<TaskOutput<Name>> {
  return (input, context) => context.run(name, input);
}

function limitConcurrency(limit: number): <Value>(work: () => Promise<Value>) => Promise<Value> {
  const waiting: (() => void)[] = [];
  let running = 0;
  return async (work) => {
    if (running < limit) running++;
    else await new Promise<void>((resolve) => waiting.push(resolve));
    try {
      return await work();
    } finally {
      const next = waiting.shift();
      if (next) next();
      else running--;
    }
  };
}
