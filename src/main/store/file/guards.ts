import Sqlite from 'better-sqlite3';
import type { Database } from './database.ts';
import { MIGRATIONS } from './migrations.ts';

function triggersOf(db: Database): Map<string, string> {
  const query = db.prepare<[], [string, string]>("SELECT name, sql FROM sqlite_schema WHERE type = 'trigger'");
  return new Map(
    query
      .raw()
      .all()
      .map(([name, sql]) => [name, sql.replace(/\s+/g, ' ')]),
  );
}

/** The names of the triggers that are missing, changed or added, against a new workspace's. */
export function findAlteredTriggers(db: Database): string[] {
  const model = new Sqlite(':memory:');
  try {
    for (const migration of MIGRATIONS) migration(model);
    const [expected, present] = [model, db].map(triggersOf);
    return [...new Set([...expected.keys(), ...present.keys()])].filter(
      (name) => expected.get(name) !== present.get(name),
    );
  } finally {
    model.close();
  }
}
