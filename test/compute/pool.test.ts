import { expect, test } from 'vitest';
import { entryPath } from '../../src/main/compute/entry-path.ts';
import { createJobContext } from '../../src/main/compute/job-context.ts';
import { startPool } from '../../src/main/compute/pool.ts';

test('where workers cannot start, tasks run on one thread and the user is told', async () => {
  const pool = await startPool(`${entryPath('worker-entry')}.absent.js`, 2);
  expect(pool.notice).toMatch(/Worker threads did not start.*one thread/s);
  const context = createJobContext(pool, new AbortController().signal);
  expect(context.threads).toBe(1);
  expect(await context.run('supportsSimd', null)).toBe(true);
});

test('a job keeps only a few tasks in the pool, and starts none once it is cancelled', async () => {
  const started = [];
  const pool = { threads: 2, notice: null, run: () => new Promise((resolve) => started.push(resolve)) };
  const controller = new AbortController();
  const context = createJobContext(pool, controller.signal);
  const results = Promise.allSettled(Array.from({ length: 10 }, () => context.run('supportsSimd', null)));
  expect(started).toHaveLength(3);
  controller.abort();
  for (const finish of started) finish(true);
  expect((await results).filter(({ status }) => status === 'rejected')).toHaveLength(7);
  expect(started).toHaveLength(3);
});

test("cancelling one job does not fail another's task that was handed to the same worker", async () => {
  const pool = await startPool(entryPath('worker-entry'), 1);
  const call = { name: 'supportsSimd', input: null };
  const controller = new AbortController();
  const cancelled = pool.run(call, controller.signal).catch((error) => error.name);
  const other = pool.run(call, new AbortController().signal);
  // Blocks until the first answer is on its way, so that it frees a worker that is being stopped.
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300);
  controller.abort();
  expect(await cancelled).toBe('AbortError');
  expect(await other).toBe(true);
});
