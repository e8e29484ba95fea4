import { execFile, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { cliEntry } from '../support/built.ts';
import { exampleValidation, manyDaysCsv, quickFlags, validateExample } from '../support/example.ts';
import { runCli, scratchFolder, scratchWorkspace, startService } from '../support/service.ts';

/** A limit on the size of files refuses a write part of the way through, as a full disk does, and needs no privilege. */
function runWithRoomFor(bytes, args) {
  const script = `ulimit -f ${Math.ceil(bytes / 512)}; exec "$@"`;
  const env = { ...process.env, PLUMBLINE_HOME: scratchFolder() };
  return spawnSync('sh', ['-c', script, 'sh', process.execPath, cliEntry, ...args], { encoding: 'utf8', env });
}

function daysFile(dayCount) {
  const file = join(scratchFolder(), 'days.csv');
  writeFileSync(file, manyDaysCsv(dayCount));
  return file;
}

describe.skipIf(process.platform === 'win32')('a full disk', () => {
  test('fails an import with its cause, keeps the workspace, and the import works once there is room', () => {
    const workspace = scratchWorkspace();
    runCli(['import', daysFile(1), '--underlying', 'FIRST', '--workspace', workspace]);
    const before = readFileSync(workspace);
    const args = ['import', daysFile(100), '--underlying', 'MANY', '--workspace', workspace];
    const { status, stderr } = runWithRoomFor(statSync(workspace).size + 8192, args);
    expect(stderr).toMatch(/the disk is full/);
    expect(status).toBe(1);
    expect(readFileSync(workspace).equals(before)).toBe(true);
    expect(runCli([...args, '--json']).json.days).toHaveLength(100);
  });

  test('leaves an earlier file whole, and no part of the new one', () => {
    const target = join(scratchFolder(), 'backup.plumbline');
    const workspace = scratchWorkspace();
    writeFileSync(workspace, '');
    const args = ['backup', target, '--workspace', workspace];
    runCli(args);
    const before = readFileSync(target);
    const { status, stderr } = runWithRoomFor(8192, args);
    expect(stderr).toMatch(/Cannot write .*backup.plumbline/);
    expect(status).toBe(1);
    expect(readFileSync(target).equals(before)).toBe(true);
    expect(readdirSync(dirname(target))).toEqual(['backup.plumbline']);
  });
});

test('the app and two commands use one new workspace at once', async () => {
  const workspaceFile = scratchWorkspace();
  const app = startService({ workspaceFile });
  const command = (args) => promisify(execFile)(process.execPath, [cliEntry, ...args, '--workspace', workspaceFile]);
  await Promise.all([
    command([...validateExample, ...quickFlags]),
    command(['import', daysFile(30), '--underlying', 'MANY']),
    app.call('runs.validate', exampleValidation()),
  ]);
  const runs = await app.call('runs.list', {});
  expect(runs).toHaveLength(2);
  expect(runs[0].headline).toEqual(runs[1].headline);
  expect(await app.call('market.days', {})).toHaveLength(31);
  expect((await app.call('verify.workspace', {})).problems).toEqual([]);
});
