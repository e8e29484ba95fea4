import { existsSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import Sqlite from 'better-sqlite3';
import { InputError } from '../../../engine/errors.ts';
import type { NamedFile } from '../../support/files.ts';
import { ensureFolder } from '../../support/folders.ts';
import { copyWorkspace, unusedBackupName } from './backup.ts';
import type { Database } from './database.ts';
import { formatOf, MIGRATIONS } from './migrations.ts';
import { explainStorageError, UnreadableWorkspace } from './storage-errors.ts';
import { checkWorkspace, makeDurable } from './workspace.ts';

/** Replaces the workspace in `file` with a backup, and returns where the earlier one is kept, if there was one. */
export async function restoreWorkspace(file: string, backup: NamedFile): Promise<string | null> {
  const staged = `${file}.${process.pid}.partial`;
  let source: Database | undefined;
  try {
    ensureFolder(dirname(file));
    writeFileSync(staged, backup.bytes);
    source = new Sqlite(staged);
    checkBackup(source, backup.name);
    const keptAs = existsSync(file) ? setAside(file) : null;
    // SQLite's own copy takes the locks and journals the change, so another program or a kill sees old or new.
    await source.backup(file);
    return keptAs;
  } finally {
    source?.close();
    rmSync(staged, { force: true });
  }
}

function checkBackup(source: Database, name: string): void {
  const refusal = (cause: string): InputError =>
    new InputError(`${name} cannot be restored: ${cause}. The workspace is unchanged.`);
  const problem = problemOf(source);
  if (problem) throw refusal(`it ${problem}`);
  if (formatOf(source) === 0) throw refusal('it is empty');
}

/** A sound workspace is copied and stays in place. Any other file is moved, as it is. */
function setAside(file: string): string {
  const keptAs = unusedBackupName(`${file}.before-restore`);
  const db = new Sqlite(file);
  try {
    if (problemOf(db) === null) {
      makeDurable(db);
      copyWorkspace(db, keptAs);
      return keptAs;
    }
  } finally {
    db.close();
  }
  renameSync(file, keptAs);
  return keptAs;
}

function problemOf(db: Database): string | null {
  try {
    checkWorkspace(db, MIGRATIONS.length);
    return null;
  } catch (cause) {
    const error = explainStorageError(db.name, cause);
    if (error instanceof UnreadableWorkspace) return error.problem;
    throw error;
  }
}
