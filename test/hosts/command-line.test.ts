import { spawnSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { printable, renderTable } from '../../src/main/hosts/cli/output/terminal.ts';
import { projectFolder } from '../support/built.ts';
import { exampleMarket, quickFlags, validateExample } from '../support/example.ts';
import { runCli, scratchWorkspace } from '../support/service.ts';

test.each([
  [['frobnicate'], /unknown command/],
  [['calibrate', '--underlying', 'X', '--threads', '0'], /--threads.*whole number/],
  [['import', exampleMarket, '--rate', '3.5'], /^error: --rate: expected a decimal/],
  [['import', 'absent.csv', '--underlying', 'X'], /Cannot read absent.csv: there is no such file/],
])('%j is a usage error, told on standard error and as JSON', (args, message) => {
  const { status, stderr, json } = runCli([...args, '--json']);
  expect(status).toBe(2);
  expect(stderr).toMatch(message);
  expect(json.error.kind).toBe('input');
});

test('a report that cannot be written is refused before any work', () => {
  const workspace = scratchWorkspace();
  const report = join(workspace, 'absent', 'report.pdf');
  const { status, stderr } = runCli([...validateExample, ...quickFlags, '--report', report, '--workspace', workspace]);
  expect(stderr).toMatch(/Cannot write .*report.pdf/);
  expect(status).toBe(2);
  expect(existsSync(workspace)).toBe(false);
});

test.each([[['export', '--out']], [['key', 'export', 'A', '--out']], [['backup']]])(
  '%j does not write over the workspace',
  (args) => {
    const workspace = scratchWorkspace();
    writeFileSync(workspace, '');
    expect(runCli([...args, workspace, '--workspace', workspace])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('it is the workspace'),
    });
  },
);

test('a mistyped workspace is not backed up as an empty one', () => {
  const workspace = scratchWorkspace();
  expect(runCli(['backup', '--workspace', workspace]).status).toBe(2);
  expect(existsSync(workspace)).toBe(false);
});

test('the launcher passes on output and exit codes, on the Node that npm itself runs on', () => {
  const node = process.env.npm_node_execpath ?? process.execPath;
  const launch = (...args) => spawnSync(node, [join(projectFolder, 'bin/plumbline.js'), ...args], { encoding: 'utf8' });
  expect(launch('--version')).toMatchObject({ status: 0, stdout: expect.stringMatching(/^\d+\.\d+\.\d+\n$/) });
  expect(launch('frobnicate').status).toBe(2);
});

test('a table that is wider than the terminal is set in parts, and loses no word', () => {
  const columns = ['Id', 'First', 'Second', 'Note'].map((title, at) => ({ title, cell: (row) => row[at] }));
  const rows = [['T1', '1'.repeat(25), '2'.repeat(25), 'some words '.repeat(9).trim()]];
  expect(renderTable(columns, rows).split('\n')).toHaveLength(2);
  process.stdout.columns = 40;
  const text = renderTable(columns, rows);
  process.stdout.columns = undefined;
  expect(text.split('\n').filter(({ length }) => length > 40)).toEqual([]);
  expect([/T1/g, /some/g, /words/g].map((word) => text.match(word).length)).toEqual([3, 9, 9]);
});

test("control characters in a user's text do not reach the terminal", () => {
  expect(printable('a\u001b[2Jb\r\u009b\tc\nΩ')).toBe('a\uFFFD[2Jb\uFFFD\uFFFD c\nΩ');
});
