import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { dirname } from 'node:path';
import { createInterface } from 'node:readline';
import { cliEntry } from './built.ts';

/** Starts the built browser host on a workspace, and waits for its address. */
export async function startApp(workspace, { command = [process.execPath, cliEntry], env = {} } = {}) {
  const [program, ...args] = [...command, 'app', '--browser', '--no-open', '--workspace', workspace];
  const child = spawn(program, args, {
    env: { ...process.env, PLUMBLINE_HOME: dirname(workspace), ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  const stop = async () => {
    child.kill();
    await exited;
  };
  for await (const line of createInterface(child.stdout)) {
    const url = line.match(/http:\S+/)?.[0];
    if (url) return { url, pid: child.pid, stop };
  }
  throw new Error('The app ended without printing its address.');
}
