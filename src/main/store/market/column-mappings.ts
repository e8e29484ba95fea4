import type { SavedMapping } from '../../import/market/columns/mapping.ts';
import type { Database } from '../file/database.ts';

/** Oldest first. */
export function selectMappings(db: Database): SavedMapping[] {
  const texts = db.prepare<[], string>('SELECT mapping FROM column_mappings ORDER BY rowid').pluck().all();
  return texts.map((text) => JSON.parse(text));
}

/** Returns whether anything changed. */
export function saveMapping(db: Database, mapping: SavedMapping): boolean {
  const text = JSON.stringify(mapping);
  if (db.prepare('SELECT 1 FROM column_mappings WHERE mapping = ?').get(text)) return false;
  db.prepare('INSERT OR REPLACE INTO column_mappings VALUES (?, ?)').run(mapping.name, text);
  return true;
}

/** Returns whether there was one. */
export function deleteMapping(db: Database, name: string): boolean {
  return db.prepare('DELETE FROM column_mappings WHERE name = ?').run(name).changes > 0;
}
