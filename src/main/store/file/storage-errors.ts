import Sqlite from 'better-sqlite3';
import { FailureError } from '../../support/failure.ts';

/** The file's content is at fault, not the disk or another program. */
export class UnreadableWorkspace extends FailureError {
  readonly problem: string;

  constructor(file: string, problem: string, advice: string) {
    super({ kind: 'workspace', message: `The workspace ${file} ${problem}. It was left untouched. ${advice}` });
    this.problem = problem;
  }
}

export function damagedWorkspace(file: string): UnreadableWorkspace {
  return new UnreadableWorkspace(file, 'is damaged, or is not a Plumbline workspace', 'Restore a backup.');
}

const EXPLANATIONS: Record<string, string> = {
  SQLITE_FULL: 'could not be written: the disk is full. That step was undone; free some space and try again.',
  SQLITE_IOERR: 'could not be read or written: the disk is full, failing or disconnected. That step was undone.',
  SQLITE_BUSY: 'is locked by another program. Try again when it has finished.',
  SQLITE_READONLY: 'is read-only.',
  SQLITE_CANTOPEN: 'cannot be opened. Check that it is a file, and that you may write to it and to its folder.',
};

export function busyWorkspace(file: string): FailureError {
  return explained(file, 'SQLITE_BUSY');
}

export function isBusyError(error: unknown): boolean {
  return error instanceof Sqlite.SqliteError && error.code.startsWith('SQLITE_BUSY');
}

/** Says what SQLite's refusal means for the user. Any other error comes back as it is. */
export function explainStorageError(file: string, error: unknown): unknown {
  if (!(error instanceof Sqlite.SqliteError)) return error;
  const code = error.code.split('_', 2).join('_');
  if (code === 'SQLITE_CORRUPT' || code === 'SQLITE_NOTADB') return damagedWorkspace(file);
  return code in EXPLANATIONS ? explained(file, code) : error;
}

function explained(file: string, code: string): FailureError {
  return new FailureError({ kind: 'workspace', message: `The workspace ${file} ${EXPLANATIONS[code]}` });
}
