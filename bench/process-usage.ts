import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { devNull, tmpdir } from 'node:os';
import { join } from 'node:path';
import type { NamedFile } from '../src/main/support/files.ts';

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

/** A build's command line, on two threads and one workspace. */
export interface CommandLine {
  /** Returns the file's path. */
  write(file: NamedFile): string;
  /** `output` is the path of the JSON that it printed. */
  run(args: string[]): Promise<Usage & { output: string }>;
}

/** `build` is a checkout that has been built. The workspace is new, and is thrown away afterwards. */
export async function withCommandLine<Value>(
  build: string,
  work: (cli: CommandLine) => Promise<Value>,
): Promise<Value> {
  const folder = mkdtempSync(join(tmpdir(), 'plumbline-bench-'));
  const common = ['--workspace', join(folder, 'bench.plumbline'), '--threads', '2', '--json'];
  const output = join(folder, 'output.json');
  try {
    return await work({
      write: ({ name, bytes }) => {
        writeFileSync(join(folder, name), bytes);
        return join(folder, name);
      },
      run: async (args) => ({
        ...(await measureNode([join(build, 'dist/cli.js'), ...args, ...common], output)),
        output,
      }),
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Runs this checkout's command line on some input files. */
export function measureCommand(inputs: NamedFile[], argsFor: (...paths: string[]) => string[]): Promise<Usage> {
  return withCommandLine(join(import.meta.dirname, '..'), (cli) => cli.run(argsFor(...inputs.map(cli.write))));
}

/** Runs Node to its end. What it prints goes to the file `output`. */
export async function measureNode(args: string[], output = devNull): Promise<Usage> {
  const descriptor = openSync(output, 'w');
  const start = performance.now();
  const child = spawn(process.execPath, args, { stdio: ['ignore', descriptor, 'ignore'] });
  closeSync(descriptor);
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
