// SQLite waits for another program's lock by putting the thread to sleep, which would freeze the window. These
// functions look at the lock without waiting, so that the waiting can be done between turns of the event loop.
import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import type { Database } from './database.ts';
import { busyWorkspace, isBusyError } from './storage-errors.ts';

export type Access = 'read' | 'write';

export const LOCK_WAIT_MILLISECONDS = 30_000;
const POLL_MILLISECONDS = 25;

/** A commit needs the readers gone too, so a write is tried with the exclusive lock. */
const PROBES: Record<Access, string> = { read: 'PRAGMA schema_version', write: 'BEGIN EXCLUSIVE; ROLLBACK' };

/** Whether another program's lock would hold up this kind of access now. */
export function isLocked(file: string, access: Access): boolean {
  if (!existsSync(file)) return false;
  let db: Database | undefined;
  try {
    db = new Sqlite(file, { fileMustExist: true, timeout: 0 });
    db.exec(PROBES[access]);
    return false;
  } catch (error) {
    // Any other fault is met again, and explained, when the workspace is used.
    return isBusyError(error);
  } finally {
    db?.close();
  }
}

/** Resolves as soon as `isHeldUp` turns false, and refuses when the time for a lock has run out. */
export async function waitForLock(file: string, isHeldUp: () => boolean, signal: AbortSignal): Promise<void> {
  const deadline = performance.now() + LOCK_WAIT_MILLISECONDS;
  do {
    if (performance.now() > deadline) throw busyWorkspace(file);
    await sleep(POLL_MILLISECONDS, undefined, { signal });
  } while (isHeldUp());
}

/** Makes the synchronous part of `work` fail at once where it meets a lock. */
export function withoutWaiting<Value>(db: Database | null, work: () => Value): Value {
  if (db?.open) db.pragma('busy_timeout = 0');
  try {
    return work();
  } finally {
    if (db?.open) db.pragma(`busy_timeout = ${LOCK_WAIT_MILLISECONDS}`);
  }
}
