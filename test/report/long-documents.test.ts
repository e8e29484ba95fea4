import Database from 'better-sqlite3';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { foldRunDocuments } from '../../src/main/store/runs/runs.ts';
import { sha256, sha256OfPieces } from '../../src/main/support/hash.ts';
import { longJsonTexts, parseLongJson } from '../../src/main/support/long-json.ts';
import { inPieces, pack, unpack } from '../../src/main/support/packed.ts';

const awkwardText = fc.string({ unit: fc.constantFrom(...'"\\,:[]{} a’日') });
const values = fc.oneof(fc.jsonValue(), fc.dictionary(awkwardText, fc.array(fc.oneof(awkwardText, fc.jsonValue()))));

it('parses in pieces of any size what JSON.parse does whole', () => {
  fc.assert(
    fc.property(values, fc.integer({ min: 1, max: 40 }), (value, longest) => {
      const text = JSON.stringify(value);
      expect(JSON.stringify(parseLongJson(Buffer.from(text), longest))).toBe(text);
    }),
  );
});

it.each(['[1,,2]', '[1,2,]', '[[1,2],[3]]]', '{"a":[1,2}', '{"a" [1,2]}', '["a,1]', '[1,2'])('refuses %s', (text) => {
  expect(() => parseLongJson(Buffer.from(text), 1)).toThrow(SyntaxError);
});

it('writes in pieces, and through packing, what JSON.stringify does whole', () => {
  const rows = Array.from({ length: 20_000 }, (_, at) => ({ id: `’${at}`, price: at / 7 }));
  const bytes = unpack(pack(inPieces(longJsonTexts({ none: undefined, empty: [], rows: rows.values(), last: null }))));
  expect(Buffer.from(bytes).toString()).toBe(`${JSON.stringify({ empty: [], rows, last: null })}\n`);
});

it('hashes every byte of a stored document, wherever its pieces end', () => {
  const db = new Database(':memory:');
  db.exec(
    "CREATE TABLE runs (id, header); CREATE TABLE run_documents (run_id, name, body); INSERT INTO runs VALUES ('r', '{}')",
  );
  const bodies = { inputs: 'a'.repeat(2 ** 20), results: 'b'.repeat(2 ** 20 + 1), assessment: '’'.repeat(800_000) };
  expect(foldRunDocuments(db, 'r', sha256OfPieces)).toBeNull();
  for (const body of Object.entries(bodies)) db.prepare("INSERT INTO run_documents VALUES ('r', ?, ?)").run(body);
  const expected = Object.entries({ header: '{}', ...bodies }).map(([name, text]) => [name, sha256(text)]);
  expect(foldRunDocuments(db, 'r', sha256OfPieces)).toEqual(Object.fromEntries(expected));
});
