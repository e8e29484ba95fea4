import type { IsoDate } from '../../../engine/market/dates.ts';
import type { SourceHash } from '../../../engine/risk/run.ts';
import type { MarketRecord, RecordContents, RecordKind } from '../../import/market/records/record.ts';
import type { Database } from '../file/database.ts';
import { prepared } from './days.ts';

export interface StoredRecord<Kind extends RecordKind = RecordKind> {
  subject: string;
  /** The first day on which it holds. Null: from the beginning. */
  since: IsoDate | null;
  contents: RecordContents[Kind];
  source: SourceHash;
}

interface RecordRow extends SourceHash {
  subject: string;
  since: string;
  contents: string;
}

const RECORDS = `SELECT subject, since, contents, name, hash AS sha256
  FROM market_records AS record JOIN sources ON hash = source`;
const LAST_DAY = '9999';

function recordOf<Kind extends RecordKind>({ subject, since, contents, name, sha256 }: RecordRow): StoredRecord<Kind> {
  return { subject, since: since || null, contents: JSON.parse(contents), source: { name, sha256 } };
}

/** Each subject's record that holds on the day, or else its latest. The more recent come later. */
export function selectRecords<Kind extends RecordKind>(db: Database, kind: Kind, date?: IsoDate): StoredRecord<Kind>[] {
  const holding =
    'SELECT subject, max(since) FROM market_records WHERE kind = :kind AND since <= :date GROUP BY subject';
  return prepared<RecordRow>(
    db,
    `${RECORDS} WHERE kind = :kind AND (subject, since) IN (${holding}) ORDER BY since, record.rowid`,
  )
    .all({ kind, date: date ?? LAST_DAY })
    .map(recordOf<Kind>);
}

/** Of every day, oldest first. */
export function selectAllRecords<Kind extends RecordKind>(db: Database, kind: Kind): StoredRecord<Kind>[] {
  return prepared<RecordRow>(db, `${RECORDS} WHERE kind = ? ORDER BY since`)
    .all(kind)
    .map(recordOf<Kind>);
}

/** The day from which the record of a subject holds on `date`, and its contents as text. */
export function selectHolding(
  db: Database,
  kind: RecordKind,
  subject: string,
  date: IsoDate = LAST_DAY,
): Pick<RecordRow, 'since' | 'contents'> | undefined {
  const query = `SELECT since, contents FROM market_records WHERE kind = ? AND subject = ? AND since <= ?
    ORDER BY since DESC LIMIT 1`;
  return prepared<RecordRow>(db, query).get(kind, subject, date);
}

/** Returns whether anything changed, which it does not if the same already holds on that day. */
export function saveRecord(
  db: Database,
  { kind, contents }: MarketRecord,
  { subject, since, source }: { subject: string; since: IsoDate | null; source: string },
): boolean {
  const text = JSON.stringify(contents);
  if (selectHolding(db, kind, subject, since ?? '')?.contents === text) return false;
  const save = prepared(db, 'INSERT OR REPLACE INTO market_records VALUES (?, ?, ?, ?, ?)');
  return save.run(kind, subject, since ?? '', text, source).changes > 0;
}

export function deleteRecord(db: Database, kind: RecordKind, { subject, since }: StoredRecord): void {
  db.prepare('DELETE FROM market_records WHERE kind = ? AND subject = ? AND since = ?').run(kind, subject, since ?? '');
}
