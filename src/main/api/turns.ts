import type { JobListeners } from '../compute/job-context.ts';
import { type Access, isLocked, waitForLock } from '../store/file/locks.ts';

/**
 * Where a workspace is shared, a call waits here for its turn before each stretch of synchronous work: when it starts,
 * and whenever the engine hands it something. Meanwhile the program goes on reading, drawing and cancelling.
 */
export class Turns {
  readonly #file: string;
  /** The writers that wait, oldest first, so that two saves keep their order. */
  readonly #writers: object[] = [];

  constructor(workspaceFile: string) {
    this.#file = workspaceFile;
  }

  isFree(access: Access): boolean {
    return !(access === 'write' && this.#writers.length > 0) && !isLocked(this.#file, access);
  }

  async wait(access: Access, signal: AbortSignal): Promise<void> {
    if (access === 'read') return waitForLock(this.#file, () => isLocked(this.#file, access), signal);
    const writer = {};
    this.#writers.push(writer);
    try {
      await waitForLock(this.#file, () => this.#writers[0] !== writer || isLocked(this.#file, access), signal);
    } finally {
      this.#writers.splice(this.#writers.indexOf(writer), 1);
    }
  }
}

/** Runs a job, and holds back each of its parts, in order, and then its end, until `takeTurn` has resolved. */
export async function deliverInTurn<Part, Output>(
  run: (listeners: JobListeners<Part>) => Promise<Output>,
  { onProgress, onPart }: JobListeners<Part>,
  takeTurn: () => Promise<void>,
): Promise<Output> {
  // A part that cannot be stored fails the call, which cancels the job.
  const undelivered = Promise.withResolvers<never>();
  let delivered = Promise.resolve();
  const enqueue = (part: Part): void => {
    delivered = delivered.then(takeTurn).then(() => onPart?.(part));
    delivered.catch(undelivered.reject);
  };
  try {
    return await Promise.race([run({ onProgress, onPart: onPart && enqueue }), undelivered.promise]);
  } finally {
    await delivered.then(takeTurn);
  }
}
