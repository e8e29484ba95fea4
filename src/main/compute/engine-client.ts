import { type BirpcReturn, createBirpc } from 'birpc';
import { FailureError, unwrap } from '../support/failure.ts';
import type { EngineEvents, EngineFunctions, EnginePort, EngineStatus, ForkEngine } from './engine-port.ts';
import { entryPath } from './entry-path.ts';
import type { JobListeners } from './job-context.ts';
import type { JobInput, JobName, JobOutput, JobPart } from './jobs/index.ts';

export interface EngineOptions {
  fork: ForkEngine;
  threads: number;
  onCrash?: (message: string) => void;
}

interface Connection {
  port: EnginePort;
  remote: BirpcReturn<EngineFunctions, EngineEvents>;
}

interface PendingJob {
  listeners: JobListeners<never>;
  fail(error: unknown): void;
}

/** Left to adapt this threshold, glibc keeps the freed buffers of a large book: some 200 MB. Other systems ignore it. */
const ALLOCATOR_SETTINGS = { MALLOC_MMAP_THRESHOLD_: '262144' };

const CRASH_MESSAGE =
  'The engine process stopped unexpectedly. Finished work is kept, and the engine restarts when the work is resumed.';

/** The main process's side of the engine process, which starts at first use and again after a crash. */
export class EngineClient {
  readonly #options: EngineOptions;
  readonly #pending = new Map<number, PendingJob>();
  #connection: Connection | null = null;
  #lastId = 0;

  constructor(options: EngineOptions) {
    this.#options = options;
  }

  start(): void {
    this.#connect();
  }

  status(): Promise<EngineStatus> {
    return this.#connect().remote.status();
  }

  async run<Name extends JobName>(
    name: Name,
    input: JobInput<Name>,
    signal: AbortSignal,
    listeners: JobListeners<JobPart<Name>> = {},
  ): Promise<JobOutput<Name>> {
    signal.throwIfAborted();
    const { remote } = this.#connect();
    const id = ++this.#lastId;
    const { promise: interrupted, reject } = Promise.withResolvers<never>();
    const fail = (error: unknown): void => {
      this.#pending.delete(id);
      if (!remote.$closed) remote.cancel(id);
      reject(error);
    };
    const cancel = (): void => fail(signal.reason);
    this.#pending.set(id, { listeners, fail });
    signal.addEventListener('abort', cancel);
    try {
      return unwrap(await Promise.race([remote.run(id, name, input), interrupted])) as JobOutput<Name>;
    } finally {
      signal.removeEventListener('abort', cancel);
      this.#pending.delete(id);
    }
  }

  close(): void {
    const connection = this.#connection;
    this.#connection = null;
    connection?.remote.$close(new FailureError({ kind: 'cancelled', message: 'Cancelled.' }));
    connection?.port.kill();
  }

  #connect(): Connection {
    if (this.#connection) return this.#connection;
    const port = this.#options.fork(entryPath('engine-entry'), [String(this.#options.threads)], {
      ...ALLOCATOR_SETTINGS,
      ...process.env,
    });
    const remote = createBirpc<EngineFunctions, EngineEvents>(
      {
        progress: (id, fraction) => this.#notify(id, ({ onProgress }) => onProgress?.(fraction)),
        part: (id, part) => this.#notify(id, ({ onPart }) => onPart?.(part as never)),
      },
      { post: port.post, on: port.onMessage, eventNames: ['cancel'], timeout: -1 },
    );
    port.onExit(() => {
      if (this.#connection?.port !== port) return;
      this.#connection = null;
      remote.$close(new FailureError({ kind: 'engine', message: CRASH_MESSAGE }));
      this.#options.onCrash?.(CRASH_MESSAGE);
    });
    this.#connection = { port, remote };
    return this.#connection;
  }

  /** A listener that throws, as one that stores a part on a full disk does, fails its job. */
  #notify(id: number, deliver: (listeners: JobListeners<never>) => void): void {
    const job = this.#pending.get(id);
    try {
      if (job) deliver(job.listeners);
    } catch (error) {
      job?.fail(error);
    }
  }
}
