import type Sqlite from 'better-sqlite3';

export type Database = Sqlite.Database;

/** All or nothing. Takes the write lock first, so that another process waits its turn instead of deadlocking. */
export function transact<Value>(db: Database, work: () => Value): Value {
  return db.transaction(work).immediate();
}
