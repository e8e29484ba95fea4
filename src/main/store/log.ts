import { canonicalJson, hashOf } from '../support/hash.ts';
import { type Database, transact } from './database.ts';

export interface LoggedAction {
  at: string;
  actor: string;
  /** Such as `market.import`. */
  action: string;
  /** One line for a reader, and the ids and hashes of what was touched. */
  details: { summary: string } & Record<string, unknown>;
}

const FIRST_PREVIOUS_HASH = '0'.repeat(64);

export function appendToLog(db: Database, { at, actor, action, details }: LoggedAction): void {
  transact(db, () => {
    const last = db
      .prepare<[], { sequence: number; hash: string }>('SELECT sequence, hash FROM log ORDER BY sequence DESC LIMIT 1')
      .get();
    const entry = {
      sequence: (last?.sequence ?? 0) + 1,
      at,
      actor,
      action,
      details: canonicalJson(details),
      previousHash: last?.hash ?? FIRST_PREVIOUS_HASH,
    };
    db.prepare('INSERT INTO log VALUES (@sequence, @at, @actor, @action, @details, @previousHash, @hash)').run({
      ...entry,
      hash: hashOf(entry),
    });
  });
}
