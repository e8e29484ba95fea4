// The garbage collector suits speed: left alone, it lets a process grow to several times what it needs.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** In trades. Reading a longer book leaves enough behind to matter beside the engine's own memory. */
export const LONG_BOOK = 2000;

/** Gives the memory back now. Neither the bytes nor any other view of their buffer may be used again. */
export function free(bytes: Uint8Array): void {
  // Node hands out small buffers as parts of one that they share.
  if (bytes.buffer.byteLength > 2 * Buffer.poolSize) (bytes.buffer as ArrayBuffer).transfer(0);
}

/** The parts end to end. They are used up. */
export function joined(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
    free(part);
  }
  return whole;
}

/** For a process that has thrown much away and is about to wait, when nothing else would set the collector off. */
export function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  runInNewContext('globalThis.gc')?.({ type: 'major', execution: 'sync', flavor: 'last-resort' });
  setFlagsFromString('--no-expose-gc');
}

/** For work that holds much and throws much away: the heap is collected whenever it has grown by a tenth. */
export async function withTightHeap<Value>(work: () => Value | Promise<Value>): Promise<Value> {
  setFlagsFromString('--heap-growing-percent=10');
  try {
    return await work();
  } finally {
    setFlagsFromString('--heap-growing-percent=0');
  }
}
