import { canonicalJson, hashOf } from '../../support/hash.ts';
import { type Database, transact } from '../file/database.ts';

export interface LoggedAction {
  at: string;
  actor: string;
  /** Such as `market.import`. */
  action: string;
  /** One line for a reader, and the ids and hashes of what was touched. */
  details: { summary: string } & Record<string, unknown>;
}

export interface LogEntry extends Omit<LoggedAction, 'details'> {
  sequence: number;
  /** As the JSON text that was hashed. */
  details: string;
  previousHash: string;
  hash: string;
}

export type LogPosition = Pick<LogEntry, 'sequence' | 'hash'>;

const START: LogPosition = { sequence: 0, hash: '0'.repeat(64) };
const SELECT_ENTRIES = 'SELECT sequence, at, actor, action, details, previous_hash AS previousHash, hash FROM log';

/** Chains to the recorded head, not to the last row, so that later work cannot paper over a cut or padded tail. */
export function appendToLog(db: Database, { at, actor, action, details }: LoggedAction): LogPosition {
  return transact(db, () => {
    const head = loadLogHead(db) ?? START;
    const lastRow = db.prepare<[], number | null>('SELECT max(sequence) FROM log').pluck().get() ?? 0;
    const sequence = Math.max(head.sequence, lastRow) + 1;
    const entry = { sequence, at, actor, action, details: canonicalJson(details), previousHash: head.hash };
    const position = { sequence, hash: hashOf(entry) };
    db.prepare('INSERT INTO log VALUES (@sequence, @at, @actor, @action, @details, @previousHash, @hash)').run({
      ...entry,
      ...position,
    });
    db.prepare('DELETE FROM log_head').run();
    db.prepare('INSERT INTO log_head VALUES (@sequence, @hash)').run(position);
    return position;
  });
}

export function loadLogHead(db: Database): LogPosition | null {
  const heads = db.prepare<[], LogPosition>('SELECT sequence, hash FROM log_head').all();
  return heads.length === 1 ? heads[0] : null;
}

export function loadLog(db: Database): LogEntry[] {
  return db.prepare<[], LogEntry>(`${SELECT_ENTRIES} ORDER BY sequence`).all();
}

export function loadLogEntries(db: Database, actions: readonly string[]): LogEntry[] {
  return db
    .prepare<[string], LogEntry>(`${SELECT_ENTRIES} WHERE action IN (SELECT value FROM json_each(?)) ORDER BY sequence`)
    .all(JSON.stringify(actions));
}

export function matchesItsHash({ hash, ...entry }: LogEntry): boolean {
  return hashOf(entry) === hash;
}

/** Empty where the entry holds no JSON object, as an edited one may not. */
export function detailsOf({ details }: LogEntry): Record<string, unknown> {
  try {
    return { ...JSON.parse(details) };
  } catch {
    return {};
  }
}

/** A sentence for each place at which the chain does not hold. */
export function findLogBreaks(entries: readonly LogEntry[], head: LogPosition | null): string[] {
  const breaks = entries.flatMap((entry, index) => findBreak(entries[index - 1] ?? START, entry) ?? []);
  const last = entries.at(-1) ?? START;
  const { sequence, hash } = head ?? START;
  if (sequence > last.sequence) return [...breaks, describeGap(last.sequence + 1, sequence)];
  if (sequence === last.sequence && hash === last.hash) return breaks;
  return [...breaks, `The log ends at entry ${last.sequence}, which is not the end that was recorded.`];
}

function findBreak(before: LogPosition, entry: LogEntry): string | null {
  if (!matchesItsHash(entry)) return `Log entry ${entry.sequence} was edited.`;
  if (entry.sequence > before.sequence + 1) return describeGap(before.sequence + 1, entry.sequence - 1);
  const follows = entry.sequence === before.sequence + 1 && entry.previousHash === before.hash;
  return follows ? null : `Log entry ${entry.sequence} does not follow the entry before it.`;
}

function describeGap(first: number, last: number): string {
  return first === last ? `Log entry ${first} is missing.` : `Log entries ${first} to ${last} are missing.`;
}
