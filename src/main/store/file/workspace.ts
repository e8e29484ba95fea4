import { existsSync, mkdirSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import Sqlite from 'better-sqlite3';
import { InputError, messageOf } from '../../../engine/errors.ts';
import type { Database } from './database.ts';
import { APPLICATION_ID, formatOf, MIGRATIONS, type Migration, migrate } from './migrations.ts';
import { damagedWorkspace, explainStorageError, UnreadableWorkspace } from './storage-errors.ts';

const LOCK_WAIT_MILLISECONDS = 30_000;

/**
 * Opens or creates a workspace, and writes nothing to a file that is damaged, foreign or newer. It keeps SQLite's
 * rollback journal: a workspace at rest is then one file, and a write-ahead log does not work on a network share.
 */
export function openWorkspace(file: string, migrations: readonly Migration[] = MIGRATIONS): Database {
  makeFolderFor(file);
  let db: Database | undefined;
  try {
    db = new Sqlite(file, { timeout: LOCK_WAIT_MILLISECONDS });
    checkWorkspace(db, migrations.length);
    db.pragma('foreign_keys = ON');
    db.pragma('synchronous = FULL');
    migrate(db, migrations);
    return db;
  } catch (error) {
    db?.close();
    throw explainStorageError(file, error);
  }
}

function makeFolderFor(file: string): void {
  if (existsSync(file) && statSync(file).isDirectory()) {
    throw new InputError(`The workspace ${file} is a folder. Name a file.`);
  }
  try {
    mkdirSync(dirname(file), { recursive: true });
  } catch (error) {
    throw new InputError(`The folder of the workspace ${file} cannot be made: ${messageOf(error)}.`);
  }
}

export function checkWorkspace(db: Database, newestFormat: number): void {
  // One read transaction: another process may be creating the tables right now.
  db.transaction(() => {
    const format = formatOf(db);
    if (format === 0 && !db.prepare('SELECT 1 FROM sqlite_schema').get()) return;
    if (db.pragma('application_id', { simple: true }) !== APPLICATION_ID) {
      throw new UnreadableWorkspace(db.name, 'is a database of another program', 'Choose another file.');
    }
    if (format > newestFormat) {
      const formats = `format ${format}; this release reads up to ${newestFormat}`;
      throw new UnreadableWorkspace(db.name, `is from a newer Plumbline (${formats})`, 'Upgrade to open it.');
    }
    if (db.pragma('quick_check(1)', { simple: true }) !== 'ok') throw damagedWorkspace(db.name);
  })();
}
