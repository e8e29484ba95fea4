import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { NamedFile } from '../src/main/support/files.ts';

const COMMAND_LINE = join(import.meta.dirname, '../dist/cli.js');
const SAMPLE_MILLISECONDS = 50;
const TICKS_PER_SECOND = 100;

export interface Usage {
  seconds: number;
  /** These two are of the process and its children together, and zero where there is no /proc. */
  cpuSeconds: number;
  peakMegabytes: number;
}

function procFile(pid: number, name: string): string {
  try {
    return readFileSync(`/proc/${pid}/${name}`, 'utf8');
  } catch {
    return '';
  }
}

function familyOf(pid: number): number[] {
  const children = procFile(pid, `task/${pid}/children`).split(' ').filter(Boolean).map(Number);
  return [pid, ...children.flatMap(familyOf)];
}

/** Runs the built command line on some input files, on two threads and a new workspace. */
export async function measureCommand(inputs: NamedFile[], argsFor: (...paths: string[]) => string[]): Promise<Usage> {
  const folder = mkdtempSync(join(tmpdir(), 'plumbline-bench-'));
  try {
    const paths = inputs.map(({ name }) => join(folder, name));
    for (const [at, path] of paths.entries()) writeFileSync(path, inputs[at].bytes);
    const common = ['--workspace', join(folder, 'bench.plumbline'), '--threads', '2', '--json'];
    return await measureNode([COMMAND_LINE, ...argsFor(...paths), ...common]);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Runs Node to its end, with its output thrown away. */
export async function measureNode(args: string[]): Promise<Usage> {
  const start = performance.now();
  const child = spawn(process.execPath, args, { stdio: 'ignore' });
  const ticks = new Map<number, number>();
  let peakKilobytes = 0;
  const sampler = setInterval(() => {
    let kilobytes = 0;
    for (const pid of familyOf(child.pid ?? 0)) {
      kilobytes += Number(procFile(pid, 'status').match(/VmRSS:\s+(\d+)/)?.[1] ?? 0);
      const [user, system] = procFile(pid, 'stat').split(') ').at(-1)?.split(' ').slice(11, 13) ?? [];
      if (system !== undefined) ticks.set(pid, Number(user) + Number(system));
    }
    peakKilobytes = Math.max(peakKilobytes, kilobytes);
  }, SAMPLE_MILLISECONDS);
  const [code] = await once(child, 'exit');
  clearInterval(sampler);
  if (code !== 0) throw new Error(`node ${args.join(' ')} ended with ${code}.`);
  const cpuSeconds = [...ticks.values()].reduce((total, each) => total + each, 0) / TICKS_PER_SECOND;
  return { seconds: (performance.now() - start) / 1000, cpuSeconds, peakMegabytes: peakKilobytes / 1024 };
}
