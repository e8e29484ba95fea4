// Writes an approved synthetic workspace and its evidence file into test/fixtures/format-1/. Later releases must go on
// opening them, so once format 1 is released, point this at a new folder rather than run it over the old one.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Service } from '../src/main/api/service.ts';
import { forkChild } from '../src/main/compute/fork-child.ts';
import { readNamedFile } from '../src/main/hosts/disk.ts';

/** Enough of the example book to hold a breach. */
const TRADE_COUNT = 14;
const PREPARER = { key: 'Preparer A', passphrase: 'synthetic passphrase A' };
const APPROVER = { key: 'Approver B', passphrase: 'synthetic passphrase B' };

const project = join(import.meta.dirname, '..');
const folder = join(project, 'test/fixtures/format-1');
const workspaceFile = join(folder, 'workspace.plumbline');

async function validate(service: Service): Promise<void> {
  const rows = readFileSync(join(project, 'resources/synthetic-book.csv'), 'utf8').split('\n');
  const book = { name: 'synthetic-book.csv', bytes: Buffer.from(rows.slice(0, TRADE_COUNT + 1).join('\n')) };
  const surface = readNamedFile(join(project, 'resources/synthetic-surface.csv'));
  await service.call('policy.set', { note: 'Few paths', settings: [{ name: 'simulation.paths', text: '2000' }] });
  await service.call('runs.validate', {
    book: { file: book, options: { synthetic: true } },
    market: { files: [surface], options: { synthetic: true } },
    overrides: { calibration: { models: ['heston'], functionals: ['ai', 'ap'] } },
  });
}

async function approve(service: Service): Promise<void> {
  for (const { key, passphrase } of [PREPARER, APPROVER]) await service.call('keys.create', { name: key, passphrase });
  await service.call('register.change', { ...PREPARER, member: PREPARER.key, roles: ['prepare'] });
  await service.call('register.change', { ...PREPARER, member: APPROVER.key, roles: ['approve'] });
  await service.call('signOff.decide', { trades: 'open-breaches', decision: 'adjust', comment: 'To be re-marked' });
  await service.call('signOff.sign', { ...PREPARER, step: 'prepare' });
  await service.call('signOff.sign', { ...APPROVER, step: 'approve', comment: 'Synthetic example' });
}

mkdirSync(folder, { recursive: true });
rmSync(workspaceFile, { force: true });
const service = new Service({ workspaceFile, fork: forkChild, threads: 1, actor: 'Controller' });
try {
  await validate(service);
  await approve(service);
  writeFileSync(join(folder, 'evidence.json'), (await service.call('evidence.export', {})).file.bytes);
} finally {
  service.close();
}
