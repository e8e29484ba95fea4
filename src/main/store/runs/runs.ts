import { InputError } from '../../../engine/errors.ts';
import type { FinishedRun, RunHeader, RunInputs } from '../../../engine/risk/run.ts';
import { free } from '../../support/memory.ts';
import { type Packed, unpack } from '../../support/packed.ts';
import { type RunDocuments, readStored } from '../../support/upgrade.ts';
import type { Database } from '../file/database.ts';

const BODY_NAMES = ['inputs', 'results', 'assessment'] as const;
type BodyName = (typeof BODY_NAMES)[number];

/** Newest first. A header that was damaged from outside is left for `verify` to report. */
export function listRunHeaders(db: Database): RunHeader[] {
  const query = db.prepare<[], string>(
    `SELECT header FROM runs WHERE CASE WHEN json_valid(header) THEN header ->> 'id' = id END
     ORDER BY header ->> 'createdAt' DESC, rowid DESC`,
  );
  return query
    .pluck()
    .all()
    .map((header) => readStored('header', header));
}

/** `wanted` is an id, the start or end of just one id, or "latest": the newest run that finished. */
export function findRunHeader(db: Database, wanted = 'latest'): RunHeader {
  const headers = listRunHeaders(db);
  if (wanted === 'latest') {
    const latest = headers.find(({ headline }) => headline !== null);
    if (!latest) throw new InputError('The workspace has no finished run. Validate a book first.');
    return latest;
  }
  const part = wanted.trim().toLowerCase();
  const matches = headers.filter(({ id }) => part !== '' && (id.startsWith(part) || id.endsWith(part)));
  if (matches.length === 1) return matches[0];
  if (matches.length === 0) throw new InputError(`The workspace has no run "${wanted}".`);
  throw new InputError(`"${wanted}" fits ${matches.length} runs. Give more of the id, such as ${matches[0].id}.`);
}

function headerText(db: Database, id: string): string | undefined {
  return db.prepare<[string], string>('SELECT header FROM runs WHERE id = ?').pluck().get(id);
}

export function bodyText(db: Database, id: string, name: BodyName): string | undefined {
  const query = db.prepare<[string, string], string>('SELECT body FROM run_documents WHERE run_id = ? AND name = ?');
  return query.pluck().get(id, name);
}

function insertBody(db: Database, id: string, name: BodyName, body: string | Uint8Array): void {
  db.prepare('INSERT INTO run_documents (run_id, name, body) VALUES (?, ?, CAST(? AS TEXT))').run(id, name, body);
}

export function loadRunBody<Name extends BodyName>(db: Database, id: string, name: Name): FinishedRun[Name] {
  const body = bodyText(db, id, name);
  if (body === undefined) throw new Error(`The workspace has lost the ${name} of run ${id}. Restore a backup.`);
  return readStored(name, body) as FinishedRun[Name];
}

/** Null if there is no such run, or it lacks a document. */
export function loadRunDocuments(db: Database, id: string): RunDocuments | null {
  const header = headerText(db, id);
  const [inputs, results, assessment] = BODY_NAMES.map((name) => bodyText(db, id, name));
  return header && inputs && results && assessment ? { header, inputs, results, assessment } : null;
}

const PIECE_BYTES = 1 << 20;

/** A document's UTF-8. Each piece is freed when the next is asked for. */
function* bodyPieces(db: Database, id: string, name: BodyName): Generator<Uint8Array> {
  const query = db.prepare<{ id: string; name: string }, Buffer | null>(
    `WITH RECURSIVE starts(at, size) AS (
       SELECT 1, octet_length(body) FROM run_documents WHERE run_id = :id AND name = :name
       UNION ALL SELECT at + ${PIECE_BYTES}, size FROM starts WHERE at + ${PIECE_BYTES} <= size
     )
     SELECT substr(CAST(body AS BLOB), at, ${PIECE_BYTES}) FROM run_documents CROSS JOIN starts
     WHERE run_id = :id AND name = :name`,
  );
  for (const piece of query.pluck().iterate({ id, name })) {
    // SQLite gives null for a part of an empty text.
    if (!piece) continue;
    yield piece;
    free(piece);
  }
}

/** For what hashes or moves a run without reading it: a long book's documents are too large to hold whole. */
export function foldRunDocuments<Value>(
  db: Database,
  id: string,
  fold: (pieces: Iterable<Uint8Array>) => Value,
): Record<keyof RunDocuments, Value> | null {
  const header = headerText(db, id);
  const names = db.prepare<[string], string>('SELECT name FROM run_documents WHERE run_id = ?').pluck().all(id);
  if (!header || !BODY_NAMES.every((name) => names.includes(name))) return null;
  const [inputs, results, assessment] = BODY_NAMES.map((name) => fold(bodyPieces(db, id, name)));
  return { header: fold([Buffer.from(header)]), inputs, results, assessment };
}

/** For a run that was made elsewhere. Call it in a transaction. */
export function insertRunDocuments(db: Database, { header, ...bodies }: RunDocuments): void {
  const { id } = readStored('header', header);
  db.prepare('INSERT INTO runs (id, header) VALUES (?, ?)').run(id, header);
  for (const [name, body] of Object.entries(bodies)) insertBody(db, id, name as BodyName, body);
}

export function insertUnfinishedRun(db: Database, header: RunHeader, inputs: RunInputs): void {
  db.prepare('INSERT INTO runs (id, header) VALUES (?, ?)').run(header.id, JSON.stringify(header));
  insertBody(db, header.id, 'inputs', JSON.stringify(inputs));
}

export function isRunFinished(db: Database, id: string): boolean {
  return db.prepare("SELECT 1 FROM runs WHERE id = ? AND header ->> 'headline' IS NOT NULL").get(id) !== undefined;
}

/** A run's outputs as `longJsonTexts` writes them. */
export interface WrittenOutputs extends Record<'results' | 'assessment', Packed> {
  headline: FinishedRun['header']['headline'];
}

/** Returns the documents as they were computed, whatever has become of the stored inputs meanwhile. */
export function finishRun(
  db: Database,
  header: RunHeader,
  inputs: RunInputs,
  { headline, results, assessment }: WrittenOutputs,
): Pick<RunDocuments, 'header' | 'inputs'> & Record<'results' | 'assessment', Uint8Array> {
  const withoutLineEnd = (packed: Packed): Uint8Array => unpack(packed).subarray(0, -1);
  const documents = {
    header: JSON.stringify({ ...header, headline }),
    inputs: JSON.stringify(inputs),
    results: withoutLineEnd(results),
    assessment: withoutLineEnd(assessment),
  };
  insertBody(db, header.id, 'results', documents.results);
  insertBody(db, header.id, 'assessment', documents.assessment);
  db.prepare('UPDATE runs SET header = ? WHERE id = ?').run(documents.header, header.id);
  return documents;
}

export function deleteRun(db: Database, id: string): void {
  db.prepare('DELETE FROM run_documents WHERE run_id = ?').run(id);
  db.prepare('DELETE FROM runs WHERE id = ?').run(id);
}

/** Takes what `findRunHeader` takes. An unfinished run is an InputError that says how to resume it. */
export function findFinishedHeader(db: Database, wanted?: string): FinishedRun['header'] {
  const { headline, ...header } = findRunHeader(db, wanted);
  const { id } = header;
  if (headline === null)
    throw new InputError(
      `Run ${id} has not finished. Resume it, on the Overview screen or with "plumbline runs resume ${id}".`,
    );
  return { ...header, headline };
}

export function loadFinishedRun(db: Database, wanted?: string): FinishedRun {
  const header = findFinishedHeader(db, wanted);
  const { id } = header;
  return {
    header,
    inputs: loadRunBody(db, id, 'inputs'),
    results: loadRunBody(db, id, 'results'),
    assessment: loadRunBody(db, id, 'assessment'),
  };
}
