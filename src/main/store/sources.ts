import { deflateSync, inflateSync } from 'node:zlib';
import type { NamedFile } from '../support/files.ts';
import { sha256 } from '../support/hash.ts';
import type { Database } from './file/database.ts';

/** Keeps an imported file, once, and returns the SHA-256 of its bytes. */
export function saveSource(db: Database, file: NamedFile): string {
  const hash = sha256(file.bytes);
  if (!db.prepare('SELECT 1 FROM sources WHERE hash = ?').get(hash)) {
    const packed = deflateSync(file.bytes, { level: 1 });
    db.prepare('INSERT INTO sources (hash, name, bytes) VALUES (?, ?, ?)').run(hash, file.name, packed);
  }
  return hash;
}

export function loadSource(db: Database, hash: string): NamedFile | null {
  const row = db.prepare<[string], NamedFile>('SELECT name, bytes FROM sources WHERE hash = ?').get(hash);
  return row ? { name: row.name, bytes: inflateSync(row.bytes) } : null;
}
