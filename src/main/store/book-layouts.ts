// What users have said about files with certain headings, which `signature` stands for.
import type { Database } from './file/database.ts';

type Choices = Record<string, string>;

function parsed(rows: [string, string][]): Map<string, Choices> {
  return new Map(rows.map(([signature, text]) => [signature, JSON.parse(text)]));
}

/** What columns mean, the latest first. */
export function selectBookMappings(db: Database): Map<string, Choices> {
  return parsed(db.prepare<[], [string, string]>('SELECT * FROM book_mappings ORDER BY rowid DESC').raw().all());
}

export function saveBookMapping(db: Database, signature: string, columns: Choices): void {
  db.prepare('INSERT OR REPLACE INTO book_mappings VALUES (?, ?)').run(signature, JSON.stringify(columns));
}

/** Answers to the reader's questions, by option. */
export function selectBookAnswers(db: Database): Map<string, Choices> {
  return parsed(db.prepare<[], [string, string]>('SELECT * FROM book_answers').raw().all());
}

export function saveBookAnswers(db: Database, signature: string, answers: Choices): void {
  const all = { ...selectBookAnswers(db).get(signature), ...answers };
  db.prepare('INSERT OR REPLACE INTO book_answers VALUES (?, ?)').run(signature, JSON.stringify(all));
}
