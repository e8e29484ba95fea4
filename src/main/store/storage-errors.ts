import Sqlite from 'better-sqlite3';
import { FailureError } from '../support/failure.ts';

export const DAMAGED = 'is damaged and was left untouched. Restore a backup with "plumbline restore".';

const EXPLANATIONS: Record<string, string> = {
  SQLITE_FULL: 'could not be written: the disk is full. That step was undone; free some space and try again.',
  SQLITE_IOERR: 'could not be read or written: the disk is full, failing or disconnected. That step was undone.',
  SQLITE_BUSY: 'is being written by another program. Try again when it has finished.',
  SQLITE_READONLY: 'is read-only.',
  SQLITE_CANTOPEN: 'cannot be opened. Check that it is a file, and that you may write to it and to its folder.',
  SQLITE_CORRUPT: DAMAGED,
  SQLITE_NOTADB: 'is damaged or is not a Plumbline workspace. It was left untouched.',
};

export function workspaceError(file: string, problem: string): FailureError {
  return new FailureError({ kind: 'workspace', message: `The workspace ${file} ${problem}` });
}

/** Says what SQLite's refusal means for the user. Any other error comes back as it is. */
export function explainStorageError(file: string, error: unknown): unknown {
  if (!(error instanceof Sqlite.SqliteError)) return error;
  const explanation = EXPLANATIONS[error.code.split('_', 2).join('_')];
  return explanation ? workspaceError(file, explanation) : error;
}
