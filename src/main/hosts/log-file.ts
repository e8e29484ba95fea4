import { appendFileSync, renameSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../../engine/errors.ts';
import type { Failure } from '../support/failure.ts';
import { ensureFolder } from '../support/folders.ts';
import { dataFolder } from './data-folder.ts';

const ROTATE_AT_BYTES = 2_000_000;

export function logFile(): string {
  return join(dataFolder(), 'plumbline.log');
}

/** The diagnostic log of the app. The audit log is in the workspace. */
export function writeLog(message: string): void {
  const file = logFile();
  try {
    ensureFolder(dataFolder());
    if ((statSync(file, { throwIfNoEntry: false })?.size ?? 0) > ROTATE_AT_BYTES) renameSync(file, `${file}.old`);
    appendFileSync(file, `${new Date().toISOString()} ${message}\n`);
  } catch (error) {
    console.error(`${message} (not logged: ${messageOf(error)})`);
  }
}

export function logFailure(operation: string, { kind, message, stack }: Failure): void {
  if (kind !== 'cancelled') writeLog(`${operation} failed (${kind}): ${stack ?? message}`);
}
