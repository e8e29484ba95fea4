import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Pause } from './reading.ts';

const BUSY_MILLISECONDS = 30;

/** A pause that gives way to the event loop only every so often, so that thousands of small days cost nothing. */
export function createPause(signal: AbortSignal, report: (fraction: number, step: string) => void): Pause {
  let busySince = Number.NEGATIVE_INFINITY;
  return async (fraction, step) => {
    if (performance.now() - busySince < BUSY_MILLISECONDS) return;
    report(fraction, step);
    await nextTurn();
    signal.throwIfAborted();
    busySince = performance.now();
  };
}
