// Pages are watched by the Playwright fixture, and Electron's session by desktop.test.ts.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { quickFlags, validateExample } from '../support/example.ts';
import { runCli, scratchFolder } from '../support/service.ts';

function spy() {
  const file = join(scratchFolder(), 'spy.txt');
  const env = { NETWORK_SPY_FILE: file, NODE_OPTIONS: `--import=${import.meta.resolve('../support/network-spy.ts')}` };
  return { env, lines: () => readFileSync(file, 'utf8').trim().split('\n') };
}

test('the spy stops and notes a request', () => {
  const { env, lines } = spy();
  spawnSync(process.execPath, ['-e', "fetch('http://127.0.0.1:65000')"], { env });
  expect(lines()).toEqual(['process', 'network connect']);
});

test('no process or thread uses the network, from import to report and evidence', () => {
  const { env, lines } = spy();
  const folder = scratchFolder();
  const commands = [
    [...validateExample, ...quickFlags, '--report', join(folder, 'report.pdf')],
    ['report', '--out', join(folder, 'report.xlsx')],
    ['export', '--out', join(folder, 'evidence')],
    ['verify', join(folder, 'evidence')],
  ];
  for (const command of commands) {
    const { status, stderr } = runCli([...command, '--workspace', join(folder, 'test.plumbline')], { env });
    expect(status, stderr).toBe(0);
  }
  expect(new Set(lines())).toEqual(new Set(['process', 'thread']));
});
