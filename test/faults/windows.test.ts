// The real code over a file system that refuses what Windows refuses.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { checkWritable, writeWhole } from '../../src/main/hosts/disk.ts';
import { scratchFolder, startService } from '../support/service.ts';

/** By function: the path that it refuses, and the error's code. */
const refusals = vi.hoisted(() => new Map());

vi.mock('node:fs', async (original) => {
  const fs = await original();
  const refusing =
    (name) =>
    (...args) => {
      const [path, code] = refusals.get(name) ?? [];
      if (code && args.includes(path)) throw Object.assign(new Error(code), { code });
      return fs[name](...args);
    };
  return {
    ...fs,
    mkdirSync: refusing('mkdirSync'),
    openSync: refusing('openSync'),
    renameSync: refusing('renameSync'),
  };
});

beforeEach(() => refusals.clear());
afterEach(() => vi.restoreAllMocks());

function earlierReport() {
  const folder = scratchFolder();
  const report = join(folder, 'report.pdf');
  writeFileSync(report, 'earlier');
  vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
  return { folder, report };
}

test("a workspace in a drive's root opens, and is restored", async () => {
  const root = scratchFolder();
  refusals.set('mkdirSync', [root, 'EPERM']);
  const service = startService({ workspaceFile: join(root, 'desk.plumbline') });
  const { keptAs } = await service.call('workspace.restore', { file: await service.call('workspace.backup', {}) });
  expect(keptAs).toBe(join(root, 'desk.plumbline.before-restore.backup'));
});

test('a report that is open elsewhere is named as such before the work', () => {
  const { report } = earlierReport();
  refusals.set('openSync', [report, 'EBUSY']);
  expect(() => checkWritable(report)).toThrow(/report.pdf: another program has it open/);
});

test('a report that may be written but not replaced is open elsewhere too, and is kept', () => {
  const { folder, report } = earlierReport();
  refusals.set('renameSync', [report, 'EPERM']);
  expect(() => writeWhole(report, 'new')).toThrow(/report.pdf: another program has it open/);
  expect(readFileSync(report, 'utf8')).toBe('earlier');
  expect(readdirSync(folder)).toEqual(['report.pdf']);
});

test('a read-only report is still a matter of permission', () => {
  const { report } = earlierReport();
  refusals.set('openSync', [report, 'EPERM']);
  expect(() => writeWhole(report, 'new')).toThrow(/permission is denied/);
});
