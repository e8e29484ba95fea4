// What becomes of a workspace and a policy of release 0.1.0.
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { describe, expect, test, vi } from 'vitest';
import { defaultPolicy } from '../../src/engine/risk/policy/policy.ts';
import { formatOf, MIGRATIONS } from '../../src/main/store/file/migrations.ts';
import { openWorkspace } from '../../src/main/store/file/workspace.ts';
import { appendToLog } from '../../src/main/store/sign-off/log.ts';
import { FIRST_POLICY } from '../../src/main/support/first-policy.ts';
import { exported, open, reseal, tamper, validate } from '../sign-off/support.ts';
import { projectFolder } from '../support/built.ts';
import { diskFile, runCli, scratchFolder, scratchWorkspace, textFile } from '../support/service.ts';

// An administrator may write to any file, so the system's answer is stood in for.
const { readOnly } = vi.hoisted(() => ({ readOnly: new Set() }));
vi.mock('node:fs', async (original) => {
  const fs = await original();
  return { ...fs, accessSync: (path, mode) => fs.accessSync(readOnly.has(path) ? `${path}.absent` : path, mode) };
});

const folder = join(projectFolder, 'test/fixtures/format-1');
const evidence = diskFile(join(folder, 'evidence.json'));
const stored = JSON.parse(evidence.bytes.toString()).contents.run;

function fixtureCopy() {
  const file = scratchWorkspace();
  copyFileSync(join(folder, 'workspace.plumbline'), file);
  return file;
}

function neverValidated(actions) {
  const file = scratchWorkspace();
  const db = openWorkspace(file, MIGRATIONS.slice(0, 1));
  for (const action of actions) appendToLog(db, { at: '2026-07-01T08:00:00.000Z', actor: 'a', action, details: {} });
  db.close();
  return open(file);
}

const policyOf = async (service) => (await service.call('policy.get', {})).policy;
const offerOf = (service) => service.call('policy.offer', {});
const set = (service, name, text) => service.call('policy.set', { settings: [{ name, text }] });

describe('the workspace', () => {
  test('takes a format that 0.1.0 refuses, and leaves it a copy', async () => {
    const file = fixtureCopy();
    await policyOf(open(file));
    expect([file, `${file}.format-1.backup`].map((each) => formatOf(new Sqlite(each)))).toEqual([MIGRATIONS.length, 1]);
  });

  test('is read and verified, and left as it is, where it cannot be written', async () => {
    const file = fixtureCopy();
    readOnly.add(file);
    const service = open(file);
    expect(await service.call('verify.workspace', {})).toMatchObject({ problems: [], runs: [{ status: 'approved' }] });
    await expect(set(service, 'basis', 'market')).rejects.toThrow('is read-only');
    expect(readFileSync(file).equals(readFileSync(join(folder, 'workspace.plumbline')))).toBe(true);
    expect(readdirSync(dirname(file))).toEqual(['test.plumbline']);
  });

  test('keeps the starting policy that it never stored, unless nothing was done in it', async () => {
    const [row] = new Sqlite(fixtureCopy()).prepare('SELECT policy FROM policies ORDER BY version').pluck().all();
    expect(JSON.stringify(FIRST_POLICY)).toBe(row);
    const used = neverValidated(['market.import']);
    expect(await policyOf(used)).toMatchObject({ ...FIRST_POLICY, basis: 'fitted', anchoring: { always: false } });
    expect((await offerOf(used)).isPending).toBe(true);
    const untouched = neverValidated([]);
    expect(await policyOf(untouched)).toEqual(defaultPolicy());
    expect(await offerOf(untouched)).toMatchObject({ isPending: false, changes: [], kept: [] });
  });

  test('shows the grid of an unfinished run, without the cell that was bumped for vega', async () => {
    const service = open(fixtureCopy());
    const cellCount = stored.results.cells.length;
    const outcome = (price) =>
      JSON.stringify({ ok: true, value: { values: stored.inputs.book.trades.map(() => price) } });
    tamper(service, (db) => {
      db.exec("UPDATE runs SET header = json_set(header, '$.headline', null)");
      const insert = db.prepare("INSERT INTO run_cells VALUES (?, 0, ?, ?, x'')");
      for (const cell of [0, cellCount]) insert.run(stored.header.id, cell, outcome(cell + 1));
    });
    const { prices } = await service.call('runs.grid', { run: stored.header.id });
    expect(prices[0]).toEqual([1, ...Array(cellCount - 1).fill(null)]);
    await expect(service.call('runs.resume', {})).rejects.toThrow('started by version 0.1.0');
  });
});

describe('the offer of new defaults', () => {
  test('makes an unchanged policy a new workspace’s, once it is accepted', async () => {
    const service = neverValidated(['market.import']);
    const { changes } = await offerOf(service);
    expect(changes).toContainEqual({ path: 'basis', from: 'fitted', to: 'market' });
    expect(await service.call('policy.acceptOffer', {})).toMatchObject({ version: 2, changes });
    expect(await policyOf(service)).toEqual(defaultPolicy());
    await set(service, 'basis', 'fitted');
    expect((await offerOf(service)).isPending).toBe(false);
  });

  test('outlasts other changes, and keeps the owner’s choices', async () => {
    const service = neverValidated(['market.import']);
    await set(service, 'calibration.models', 'heston,bates');
    await set(service, 'thresholds.margin', '0.08');
    const kept = [{ path: 'calibration.models', from: 'heston,bates' }];
    expect(await offerOf(service)).toMatchObject({ isPending: true, kept });
    await expect(service.call('policy.acceptOffer', { basedOn: 1 })).rejects.toThrow('Version 3 was saved');
    expect((await service.call('policy.acceptOffer', {})).policy).toMatchObject({
      basis: 'market',
      calibration: { models: ['heston', 'bates'] },
      thresholds: { margin: 0.08 },
    });
  });

  test('is tried on a run without a trace, and the next run bears the trial out', async () => {
    const service = neverValidated(['market.import']);
    const before = await service.call('runs.statement', { run: await validate(service) });
    const bytes = readFileSync(service.workspaceFile);
    const trial = await service.call('policy.tryOffer', {});
    expect(readFileSync(service.workspaceFile).equals(bytes)).toBe(true);
    await service.call('policy.acceptOffer', {});
    const after = await service.call('runs.statement', { run: await validate(service) });
    expect(trial.before).toEqual(before.headline);
    expect(trial.after).toMatchObject({ verdicts: after.headline.verdicts, reserveLines: after.headline.reserveLines });
    expect(trial.after.reserveLines).not.toEqual(trial.before.reserveLines);
  });

  test('follows a validation on the command line, until it is declined', () => {
    const workspace = fixtureCopy();
    const cli = (...args) => runCli([...args, '--workspace', workspace]);
    const quickRun = ['validate', '--book', stored.header.bookName, '--models', 'black-scholes', '--paths', '200'];
    expect(cli(...quickRun, '--json').stderr).toContain('plumbline policy upgrade');
    expect(cli('policy', 'upgrade', '--compare').stdout).toMatch(/Would be: market.*Price uncertainty/s);
    expect(cli('policy', 'upgrade', '--keep', '--json').json).toMatchObject({ isPending: false });
    expect(cli(...quickRun).stderr).not.toContain('policy upgrade');
    expect(cli('policy', 'upgrade', '--accept', '--json').json.policy.basis).toBe('market');
  });
});

describe('a policy that names no basis', () => {
  test('means the fitted one, and says so, if 0.1.0 wrote it', () => {
    const file = join(scratchFolder(), 'policy.json');
    writeFileSync(file, JSON.stringify({ version: 1, policy: stored.inputs.policy }));
    const { json, stderr } = runCli(['policy', 'load', file, '--workspace', scratchWorkspace(), '--json']);
    expect(json.policy).toMatchObject({ ...stored.inputs.policy, basis: 'fitted', anchoring: { always: false } });
    expect(stderr).toContain('means the fitted basis');
  });

  test('takes the defaults of its workspace, if it is partial', async () => {
    const policy = { thresholds: { margin: 0.08 } };
    const fresh = await open().call('policy.save', { policy });
    expect(fresh).toMatchObject({ notice: null, changes: [{ path: 'thresholds.margin' }] });
    const old = await neverValidated(['market.import']).call('policy.save', { policy });
    expect(old).toMatchObject({ notice: expect.stringContaining('stays fitted'), changes: fresh.changes });
  });

  test('is still refused by the setting at fault', async () => {
    const save = (changes) => open().call('policy.save', { policy: { ...FIRST_POLICY, ...changes } });
    await expect(save({ admission: 7 })).rejects.toThrow('admission');
    await expect(save({ thresholds: { margn: 0.1 } })).rejects.toThrow('margn');
  });
});

describe('evidence', () => {
  const formatOfFile = ({ bytes }) => JSON.parse(Buffer.from(bytes).toString()).version;

  test('of a run of 0.1.0 is exported as 0.1.0 wrote it, and that of a new run in a format that it refuses', async () => {
    const service = open(fixtureCopy());
    expect(Buffer.from((await exported(service, stored.header.id)).bytes).equals(evidence.bytes)).toBe(true);
    expect(formatOfFile(await exported(service, await validate(service)))).toBe(2);
  });

  test('fails under another format’s number, or with its basis changed', async () => {
    const problemsOf = async (file) => (await open().call('verify.evidence', { file })).problems.join();
    const renumbered = textFile('e.json', evidence.bytes.toString().replace('"version":1', '"version":2'));
    expect(await problemsOf(renumbered)).toContain('it was altered');
    const rebased = reseal(evidence, ({ run }) => Object.assign(run.inputs.policy, { basis: 'market' }));
    expect(await problemsOf(rebased)).toContain('it was altered');
  });
});
