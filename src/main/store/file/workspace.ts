import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import Sqlite from 'better-sqlite3';
import { InputError, messageOf } from '../../../engine/errors.ts';
import { ensureFolder } from '../../support/folders.ts';
import type { Database } from './database.ts';
import { LOCK_WAIT_MILLISECONDS } from './locks.ts';
import { APPLICATION_ID, formatOf, MIGRATIONS, type Migration, migrate } from './migrations.ts';
import { damagedWorkspace, explainStorageError, UnreadableWorkspace } from './storage-errors.ts';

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
    if (formatOf(db) < migrations.length && !isWritable(file)) return migratedCopy(db, migrations);
    db.pragma('foreign_keys = ON');
    makeDurable(db);
    migrate(db, migrations);
    return db;
  } catch (error) {
    db?.close();
    throw explainStorageError(file, error);
  }
}

function isWritable(file: string): boolean {
  try {
    for (const path of [file, dirname(file)]) accessSync(path, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** An archived workspace of an earlier format can still be read and verified: it is migrated in memory. */
function migratedCopy(archived: Database, migrations: readonly Migration[]): Database {
  const copy = new Sqlite(archived.serialize());
  archived.close();
  migrate(copy, migrations);
  copy.pragma('query_only = ON');
  return copy;
}

/** A commit then survives a power cut. On macOS a plain fsync leaves the data in the drive's cache. */
export function makeDurable(db: Database): void {
  db.pragma('synchronous = FULL');
  db.pragma('fullfsync = ON');
}

function makeFolderFor(file: string): void {
  if (existsSync(file) && statSync(file).isDirectory()) {
    throw new InputError(`The workspace ${file} is a folder. Name a file.`);
  }
  try {
    ensureFolder(dirname(file));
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
