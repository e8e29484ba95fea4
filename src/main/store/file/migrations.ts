import { BUILT_IN_VERSION, FIRST_POLICY } from '../../support/first-policy.ts';
import { americanDaysSchema } from '../schema/american-days.ts';
import { bookAnswersSchema } from '../schema/book-answers.ts';
import { calendarSchema } from '../schema/calendars.ts';
import { decisionDetailsSchema } from '../schema/decision-details.ts';
import { externalPricesSchema } from '../schema/external-prices.ts';
import { firstSchema } from '../schema/index.ts';
import { keptPricesSchema } from '../schema/kept-prices.ts';
import { recordsSchema } from '../schema/records.ts';
import { copyWorkspace, unusedBackupName } from './backup.ts';
import { type Database, transact } from './database.ts';

/** "Plmb", in SQLite's header field for an application's own file format. */
export const APPLICATION_ID = 0x506c6d62;

export type Migration = (db: Database) => void;

/**
 * Entry n takes a workspace from format n to n + 1. Append only. A new format also makes earlier releases refuse the
 * file, so add one whenever they would misread what is stored.
 */
export const MIGRATIONS: readonly Migration[] = [
  (db) => db.exec(firstSchema.join('')),
  keepFirstPolicy,
  (db) => db.exec(calendarSchema),
  (db) => db.exec(recordsSchema),
  (db) => db.exec(americanDaysSchema),
  (db) => db.exec(decisionDetailsSchema),
  (db) => db.exec(keptPricesSchema),
  (db) => db.exec(externalPricesSchema),
  (db) => db.exec(bookAnswersSchema),
];

/**
 * Release 0.1.0 stored its starting policy only at the first run or change, yet showed it and calibrated by it before
 * that. A workspace in which anything was done keeps that policy. One with an empty log is as good as new.
 */
function keepFirstPolicy(db: Database): void {
  db.prepare(
    `INSERT INTO policies SELECT @version, at, @createdBy, @note, @policy FROM log
     WHERE NOT EXISTS (SELECT 1 FROM policies) ORDER BY sequence LIMIT 1`,
  ).run({ ...BUILT_IN_VERSION, policy: JSON.stringify(FIRST_POLICY) });
}

export function formatOf(db: Database): number {
  return db.pragma('user_version', { simple: true }) as number;
}

/** All the steps or none. A workspace that holds anything is first copied, for the release that wrote it. */
export function migrate(db: Database, migrations: readonly Migration[]): void {
  const format = formatOf(db);
  if (format >= migrations.length) return;
  if (format > 0 && !db.memory) copyWorkspace(db, unusedBackupName(`${db.name}.format-${format}`));
  transact(db, () => {
    // Another process may have migrated while this one waited for the lock.
    const steps = migrations.slice(formatOf(db));
    if (steps.length === 0) return;
    for (const step of steps) step(db);
    db.pragma(`application_id = ${APPLICATION_ID}`);
    db.pragma(`user_version = ${migrations.length}`);
  });
}
