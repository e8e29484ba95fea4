import { existsSync, renameSync, rmSync } from 'node:fs';
import type { Database } from './database.ts';

/** A consistent copy, which appears under its name only once it is whole. */
export function copyWorkspace(db: Database, target: string): void {
  const partial = `${target}.${process.pid}.partial`;
  try {
    db.prepare('VACUUM INTO ?').run(partial);
    renameSync(partial, target);
  } finally {
    rmSync(partial, { force: true });
  }
}

export function unusedBackupName(stem: string): string {
  let name = `${stem}.backup`;
  for (let copy = 2; existsSync(name); copy++) name = `${stem}-${copy}.backup`;
  return name;
}
