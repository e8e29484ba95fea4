import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import Sqlite from 'better-sqlite3';
import { describe, expect, test } from 'vitest';
import { formatOf, MIGRATIONS } from '../../src/main/store/file/migrations.ts';
import { openWorkspace } from '../../src/main/store/file/workspace.ts';
import { loadPreferences, savePreference } from '../../src/main/store/preferences.ts';
import { diskFile, runCli, scratchWorkspace, startService, textFile } from '../support/service.ts';

function workspaceWith(preferences) {
  const file = scratchWorkspace();
  const db = openWorkspace(file);
  for (const [key, value] of Object.entries(preferences)) savePreference(db, key, value);
  db.close();
  return file;
}

function preferencesIn(file) {
  const db = new Sqlite(file, { readonly: true });
  const preferences = loadPreferences(db);
  db.close();
  return preferences;
}

const runSql = (file, sql) => new Sqlite(file).exec(sql).close();

describe('a file that cannot be opened is explained and left untouched', () => {
  const spoil = {
    text: [(file) => writeFileSync(file, 'date,spot\n'.repeat(100)), /damaged, or is not a Plumbline workspace/],
    'cut short': [(file) => writeFileSync(file, readFileSync(file).subarray(0, 9000)), /damaged/],
    'overwritten pages': [(file) => writeFileSync(file, readFileSync(file).fill(7, 8192, 20_000)), /damaged/],
    newer: [(file) => runSql(file, 'PRAGMA user_version = 99'), /newer Plumbline \(format 99/],
    foreign: [(file) => runSql(file, 'PRAGMA application_id = 5'), /another program/],
  };

  test.each(Object.keys(spoil))('%s', (kind) => {
    const [change, message] = spoil[kind];
    const file = workspaceWith({ kept: 1 });
    change(file);
    const before = readFileSync(file);
    const { status, stderr } = runCli(['backup', '--workspace', file]);
    expect(stderr).toMatch(message);
    expect(status).toBe(1);
    expect(readFileSync(file).equals(before)).toBe(true);
    expect(readdirSync(dirname(file))).toEqual(['test.plumbline']);
  });
});

describe('migrations', () => {
  const addTable = (db) => db.exec('CREATE TABLE later (id INTEGER)');

  test('a backup in the earlier format is made first', () => {
    const file = workspaceWith({ kept: 1 });
    const db = openWorkspace(file, [...MIGRATIONS, addTable]);
    expect(formatOf(db)).toBe(MIGRATIONS.length + 1);
    expect(loadPreferences(db)).toEqual({ kept: 1 });
    db.close();
    const backup = openWorkspace(`${file}.format-${MIGRATIONS.length}.backup`);
    expect(loadPreferences(backup)).toEqual({ kept: 1 });
    backup.close();
  });

  test('one that fails leaves the workspace as it was', () => {
    const file = workspaceWith({ kept: 1 });
    const before = readFileSync(file);
    const failing = (db) => addTable(db).exec('DELETE FROM preferences; SELECT * FROM absent');
    expect(() => openWorkspace(file, [...MIGRATIONS, failing])).toThrow(/absent/);
    expect(readFileSync(file).equals(before)).toBe(true);
  });
});

describe('backup and restore', () => {
  test('a restore brings back the backup, keeps what it replaced, and reaches an open app', async () => {
    const workspaceFile = workspaceWith({ state: 'old' });
    const { file } = runCli(['backup', '--workspace', workspaceFile, '--json']).json;
    const app = startService({ workspaceFile });
    await app.call('preferences.set', { key: 'state', value: 'new' });
    const { keptAs } = runCli(['restore', file, '--workspace', workspaceFile, '--json']).json;
    expect(await app.call('preferences.all', {})).toEqual({ state: 'old' });
    expect(preferencesIn(keptAs)).toEqual({ state: 'new' });
  });

  test('a damaged workspace is moved aside unchanged', async () => {
    const workspaceFile = scratchWorkspace();
    writeFileSync(workspaceFile, 'ruined'.repeat(500));
    const service = startService({ workspaceFile });
    const { keptAs } = await service.call('workspace.restore', { file: diskFile(workspaceWith({ state: 'old' })) });
    expect(readFileSync(keptAs, 'utf8')).toBe('ruined'.repeat(500));
    expect(await service.call('preferences.all', {})).toEqual({ state: 'old' });
  });

  test.each([
    ['a,b\n'.repeat(500), /notes.txt cannot be restored: it is damaged/],
    ['', /it is empty/],
  ])('a file that is no backup is refused', async (content, message) => {
    const workspaceFile = workspaceWith({ kept: 1 });
    const file = textFile('notes.txt', content);
    await expect(startService({ workspaceFile }).call('workspace.restore', { file })).rejects.toThrow(message);
    expect(preferencesIn(workspaceFile)).toEqual({ kept: 1 });
    expect(existsSync(`${workspaceFile}.before-restore.backup`)).toBe(false);
  });
});
