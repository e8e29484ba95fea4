import { firstSchema } from '../schema/index.ts';
import { copyWorkspace, unusedBackupName } from './backup.ts';
import { type Database, transact } from './database.ts';

/** "Plmb", in SQLite's header field for an application's own file format. */
export const APPLICATION_ID = 0x506c6d62;

export type Migration = (db: Database) => void;

/** Entry n takes a workspace from format n to n + 1. Append only. */
export const MIGRATIONS: readonly Migration[] = [(db) => db.exec(firstSchema.join(''))];

export function formatOf(db: Database): number {
  return db.pragma('user_version', { simple: true }) as number;
}

export function migrate(db: Database, migrations: readonly Migration[]): void {
  for (let format = formatOf(db); format < migrations.length; format++) {
    if (format > 0) copyWorkspace(db, unusedBackupName(`${db.name}.format-${format}`));
    transact(db, () => {
      // Another process may have migrated while this one waited for the lock.
      if (formatOf(db) > format) return;
      migrations[format](db);
      db.pragma(`application_id = ${APPLICATION_ID}`);
      db.pragma(`user_version = ${format + 1}`);
    });
  }
}
