// The lock is held by this thread, so a call that blocked while it waited could never see it released.
import { setTimeout as sleep } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { afterEach, expect, test, vi } from 'vitest';
import { openWorkspace } from '../../src/main/store/file/workspace.ts';
import { exampleValidation } from '../support/example.ts';
import { scratchWorkspace, startService } from '../support/service.ts';

const LOCKS = {
  writing: 'BEGIN IMMEDIATE',
  committing: 'BEGIN EXCLUSIVE',
  reading: 'BEGIN; SELECT * FROM sqlite_schema',
};

/** Returns the way to release it. */
function lock({ workspaceFile }, kind) {
  const other = new Sqlite(workspaceFile);
  other.exec(LOCKS[kind]);
  return () => other.close();
}

async function openService() {
  const service = startService({ threads: 1 });
  await service.call('preferences.all', {});
  return service;
}

const setPaths = (service, paths, id) =>
  service.call('policy.set', { note: 'Paths', settings: [{ name: 'simulation.paths', text: String(paths) }] }, id);

const isPending = (promise) => Promise.race([promise.then(() => false), sleep(100, true)]);

afterEach(() => vi.restoreAllMocks());

test.each(Object.keys(LOCKS))('saves wait, in order, while another program is %s', async (kind) => {
  const service = await openService();
  const release = lock(service, kind);
  const saves = [setPaths(service, 3000), service.call('preferences.set', { key: 'a', value: 1 })];
  expect(await isPending(Promise.race(saves))).toBe(true);
  release();
  await Promise.all([...saves, setPaths(service, 4000)]);
  expect((await service.call('policy.get', {})).policy.simulation.paths).toBe(4000);
  expect(await service.call('preferences.all', {})).toEqual({ a: 1 });
});

test('screens load while a save waits, and the save can be cancelled', async () => {
  const service = await openService();
  const before = await service.call('policy.get', {});
  const release = lock(service, 'writing');
  const save = setPaths(service, 3000, 'save');
  expect(await service.call('runs.list', {})).toEqual([]);
  service.cancel('save');
  await expect(save).rejects.toThrow(/abort/);
  release();
  expect((await service.call('policy.get', {})).policy).toEqual(before.policy);
});

test('opening, reading and watching for changes do not block during a commit', async () => {
  const service = await openService();
  const release = lock(service, 'committing');
  const reads = [service, startService({ workspaceFile: service.workspaceFile })].map((each) =>
    each.call('runs.list', {}),
  );
  expect(() => service.outsideVersion()).toThrow(/locked/);
  expect(await isPending(Promise.race(reads))).toBe(true);
  release();
  expect(await Promise.all(reads)).toEqual([[], []]);
});

let undisturbed;

test.each(['Calibrating', 'Pricing'])('a run that meets a lock while %s says so, and then finishes', async (step) => {
  const service = await openService();
  undisturbed ??= await (await openService()).call('runs.validate', exampleValidation());
  let release;
  const steps = () => service.activities()[0]?.step ?? '';
  const watch = setInterval(() => {
    if (!release && steps().startsWith(step)) release = lock(service, 'committing');
  });
  const run = service.call('runs.validate', exampleValidation());
  await expect.poll(steps, { timeout: 100_000 }).toMatch(/Waiting for another program/);
  clearInterval(watch);
  release();
  expect((await run).headline).toEqual(undisturbed.headline);
});

test('a lock that is never released fails the call with its cause', async () => {
  const service = await openService();
  const release = lock(service, 'writing');
  const save = setPaths(service, 3000);
  vi.spyOn(performance, 'now').mockReturnValue(performance.now() + 31_000);
  await expect(save).rejects.toThrow(/is locked by another program/);
  release();
  await setPaths(service, 4000);
});

test("a commit is flushed through the drive's cache, on macOS too", () => {
  const db = openWorkspace(scratchWorkspace());
  expect(['synchronous', 'fullfsync'].map((name) => db.pragma(name, { simple: true }))).toEqual([2, 1]);
  db.close();
});
