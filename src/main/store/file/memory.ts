import type { Database } from './database.ts';

/** A value for each connection, which is made anew once another connection has written to the workspace. */
export function keptUntilOutsideWrite<Value>(create: () => Value): (db: Database) => Value {
  const kept = new WeakMap<Database, { dataVersion: unknown; value: Value }>();
  return (db) => {
    const dataVersion = db.pragma('data_version', { simple: true });
    const known = kept.get(db);
    if (known && known.dataVersion === dataVersion) return known.value;
    const value = create();
    kept.set(db, { dataVersion, value });
    return value;
  };
}
