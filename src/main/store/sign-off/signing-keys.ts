import { InputError } from '../../../engine/errors.ts';
import type { Person } from '../../signing/person.ts';
import { type Seal, sealSchema } from '../../signing/sealed-key.ts';
import type { Database } from '../file/database.ts';

/** The people whose private keys this workspace holds, oldest key first. */
export function loadKeyHolders(db: Database): Person[] {
  return db.prepare<[], Person>('SELECT name, public_key AS publicKey FROM signing_keys ORDER BY rowid').all();
}

export function loadSeal(db: Database, { name, publicKey }: Person): Seal {
  const text = db
    .prepare<[string], string>('SELECT seal FROM signing_keys WHERE public_key = ?')
    .pluck()
    .get(publicKey);
  try {
    return sealSchema.parse(JSON.parse(text ?? ''));
  } catch {
    throw new InputError(`The stored key of ${name} is damaged. Import a copy of it, or make a new key.`);
  }
}

export function saveKey(db: Database, { name, publicKey }: Person, seal: Seal): void {
  // A seal that is replaced must not linger in a free page, where the old passphrase would still open it.
  db.pragma('secure_delete = ON');
  db.prepare(
    `INSERT INTO signing_keys VALUES (@publicKey, @name, @seal)
     ON CONFLICT DO UPDATE SET name = @name, seal = @seal`,
  ).run({ publicKey, name, seal: JSON.stringify(seal) });
}
