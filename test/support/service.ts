import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { afterAll } from 'vitest';
import { Service } from '../../src/main/api/service.ts';
import { forkChild } from '../../src/main/compute/fork-child.ts';
import { createJobContext } from '../../src/main/compute/job-context.ts';
import { inlinePool } from '../../src/main/compute/pool.ts';
import { cliEntry } from './built.ts';

const cleanups = [];
afterAll(() => {
  for (const cleanup of cleanups.splice(0).reverse()) cleanup();
});

/** Removed when the test file ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'plumbline-'));
  cleanups.push(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export const scratchWorkspace = () => join(scratchFolder(), 'test.plumbline');

/** The real API over a real workspace and engine process. */
export function startService({ workspaceFile = scratchWorkspace(), threads = 1 } = {}) {
  const service = new Service({ workspaceFile, threads, fork: forkChild });
  cleanups.push(() => service.close());
  return service;
}

/** For calling a job as a function, on this thread. */
export const inlineJobContext = (listeners = {}) =>
  createJobContext(inlinePool, new AbortController().signal, listeners);

export const textFile = (name, text) => ({ name, bytes: new TextEncoder().encode(text) });
export const diskFile = (path) => ({ name: basename(path), bytes: readFileSync(path) });

/** Runs the built command line. `json` is its parsed output where --json was given. */
export function runCli(args, { env = {}, input, timeout = 110_000 } = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [cliEntry, ...args], {
    encoding: 'utf8',
    maxBuffer: 1e9,
    timeout,
    input,
    env: { ...process.env, PLUMBLINE_HOME: scratchFolder(), ...env },
  });
  return { status, stdout, stderr, json: args.includes('--json') ? JSON.parse(stdout) : undefined };
}
