// The whole program is killed at seeded moments, half of them just as SQLite begins to write.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, watch, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { createRandom } from '../../src/engine/math/random.ts';
import { cliEntry } from '../support/built.ts';
import { exampleValidation, manyDaysCsv, quickFlags, validateExample } from '../support/example.ts';
import { scratchFolder, scratchWorkspace, startService } from '../support/service.ts';

const PASSPHRASE = 'a passphrase for tests';
const KILLS = 4;
const random = createRandom(8);

function startOnCopy(template, args) {
  const workspace = scratchWorkspace();
  copyFileSync(template, workspace);
  const env = { ...process.env, PLUMBLINE_HOME: dirname(workspace), PLUMBLINE_PASSPHRASE: PASSPHRASE };
  const child = spawn(process.execPath, [cliEntry, ...args, '--workspace', workspace], {
    env,
    detached: true,
    stdio: 'ignore',
  });
  const kill = () => child.exitCode === null && child.signalCode === null && process.kill(-child.pid, 'SIGKILL');
  return { workspace, kill, exited: once(child, 'exit') };
}

/** Runs the command once in full, then again and again with a kill, and hands each surviving workspace to `check`. */
async function killRepeatedly(template, args, check) {
  const startedAt = performance.now();
  const whole = startOnCopy(template, args);
  expect(await whole.exited).toEqual([0, null]);
  const duration = performance.now() - startedAt;
  const complete = startService({ workspaceFile: whole.workspace });
  const signals = [];
  for (let attempt = 0; attempt < KILLS; attempt++) {
    const { workspace, kill, exited } = startOnCopy(template, args);
    const share = random.uniform();
    const onWrite = (_event, name) => name?.endsWith('-journal') && setTimeout(kill, 8 * share);
    const watcher = attempt % 2 === 0 ? watch(dirname(workspace), onWrite) : null;
    if (!watcher) setTimeout(kill, duration * (0.4 + 0.6 * share));
    signals.push((await exited)[1]);
    watcher?.close();
    const service = startService({ workspaceFile: workspace });
    expect((await service.call('verify.workspace', {})).problems).toEqual([]);
    await check(service, complete);
    service.close();
  }
  expect(signals).toContain('SIGKILL');
}

describe.skipIf(process.platform === 'win32')(
  'after a kill the workspace holds what was committed and nothing half done',
  () => {
    const template = scratchWorkspace();
    const logged = async (service, action) =>
      (await service.call('log.read', {})).entries.filter((entry) => entry.action === action).length;

    beforeAll(async () => {
      const service = startService({ workspaceFile: template });
      await service.call('runs.validate', exampleValidation());
      const credentials = { key: 'Preparer A', passphrase: PASSPHRASE };
      await service.call('keys.create', { name: credentials.key, passphrase: PASSPHRASE });
      await service.call('register.change', {
        ...credentials,
        member: credentials.key,
        roles: ['prepare', 'administer'],
      });
      await service.call('signOff.decide', {
        trades: 'open-breaches',
        decision: 'escalate',
        comment: 'Sent to the desk',
      });
      service.close();
    });

    test('in an import', async () => {
      const file = join(scratchFolder(), 'days.csv');
      writeFileSync(file, manyDaysCsv(60));
      await killRepeatedly(template, ['import', file, '--underlying', 'MANY'], async (service) => {
        const days = (await service.call('market.days', {})).length;
        expect([
          [1, 1],
          [61, 2],
        ]).toContainEqual([days, await logged(service, 'market.import')]);
      });
    });

    test('in a run', async () => {
      await killRepeatedly(template, [...validateExample, ...quickFlags, '--seed', '5'], async (service, complete) => {
        const runs = await service.call('runs.list', {});
        expect(runs.length).toBe(await logged(service, 'run.start'));
        if (runs.length === 1) return;
        await service.call('runs.resume', { run: runs[0].id });
        expect((await service.call('runs.grid', {})).prices).toEqual((await complete.call('runs.grid', {})).prices);
      });
    });

    test('in a sign-off', async () => {
      await killRepeatedly(template, ['sign-off', 'prepare', '--key', 'Preparer A'], async (service) => {
        const [{ signOff }] = await service.call('runs.list', {});
        expect([
          ['draft', 0],
          ['prepared', 1],
        ]).toContainEqual([signOff, await logged(service, 'sign-off.prepare')]);
      });
    });
  },
);
