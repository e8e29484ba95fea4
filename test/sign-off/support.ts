import { copyFileSync, readFileSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { hashOf, sha256 } from '../../src/main/support/hash.ts';
import { exampleBook, exampleValidation } from '../support/example.ts';
import { scratchWorkspace, startService, textFile } from '../support/service.ts';

export const PREPARER = { key: 'Preparer A', passphrase: 'passphrase of A' };
export const APPROVER = { key: 'Approver B', passphrase: 'passphrase of B' };

const quotes = ['2026-12-18', '2027-06-18'].flatMap((expiry) =>
  [90, 100, 110].map((strike) => `2026-06-30,100,${expiry},${strike},${0.2 + (100 - strike) / 2000},0.02,0`),
);
const SURFACE = ['date,spot,expiry,strike,implied_vol,rate,dividend_yield', ...quotes].join('\n');

/** Two breaches and a trade with no mark. */
const BOOK = `trade_id,underlying,product,option_type,strike,start_date,maturity_date,quantity,mark,barrier,barrier_type
T1,SYNTH,european,call,100,2026-06-30,2027-06-18,10,30,,
"T,2",SYNTH,barrier,call,100,2026-06-30,2026-12-18,-50,0.1,130,up-and-out
T3,SYNTH,european,put,100,2026-06-30,2027-06-18,10,,,`;

export const open = (workspaceFile = scratchWorkspace()) => startService({ workspaceFile, threads: 1 });

export function copyOf(service) {
  const file = scratchWorkspace();
  copyFileSync(service.workspaceFile, file);
  return open(file);
}

export async function validate(service) {
  const { id } = await service.call('runs.validate', {
    book: { file: textFile('book.csv', BOOK), options: { synthetic: true } },
    market: { files: [textFile('surface.csv', SURFACE)], options: { underlying: 'SYNTH', synthetic: true } },
    overrides: { calibration: { models: ['black-scholes'], functionals: ['ap', 'ai'] }, simulation: { paths: 1000 } },
  });
  return id;
}

/** The input of `runs.validate` for six trades of the example book, where all would only take longer. */
export function fewTradesValidation(overrides) {
  const lines = readFileSync(exampleBook, 'utf8').split('\n');
  const kept = lines.filter((line, at) => at === 0 || /^(BAR-0[1-4]|FLW-01|PTH-01),/.test(line));
  return { ...exampleValidation(overrides), book: { file: textFile('book.csv', kept.join('\n')), options: {} } };
}

export const makeKey = (service, { key, passphrase }) => service.call('keys.create', { name: key, passphrase });

export const grant = (service, member, roles, administrator = PREPARER) =>
  service.call('register.change', { ...administrator, member, roles });

export async function registerBoth(service) {
  await makeKey(service, PREPARER);
  await makeKey(service, APPROVER);
  await grant(service, PREPARER.key, ['prepare']);
  await grant(service, APPROVER.key, ['approve']);
}

export const settle = (service, run) =>
  service.call('signOff.decide', { run, trades: 'open-breaches', decision: 'adjust', comment: 'To be re-marked' });

export const sign = (service, run, step, signer, more = {}) =>
  service.call('signOff.sign', { ...signer, run, step, ...more });

export const exported = async (service, run) => (await service.call('evidence.export', { run })).file;

/** Edits a workspace as a careful intruder would: through another connection, leaving the triggers as they were. */
export function tamper({ workspaceFile }, edit) {
  const db = new Sqlite(workspaceFile);
  db.exec('PRAGMA foreign_keys = OFF; PRAGMA synchronous = OFF; BEGIN');
  const triggers = db.prepare("SELECT name, sql FROM sqlite_schema WHERE type = 'trigger'").all();
  for (const { name } of triggers) db.exec(`DROP TRIGGER ${name}`);
  try {
    if (typeof edit === 'string') db.exec(edit);
    else edit(db);
    for (const { sql } of triggers) db.exec(sql);
    db.exec('COMMIT');
  } finally {
    db.close();
  }
}

/** Makes the log's numbering, hashes and head consistent again. */
export function rechain(db) {
  const entries = db.prepare('SELECT at, actor, action, details FROM log ORDER BY sequence').all();
  db.exec('DELETE FROM log');
  let hash = '0'.repeat(64);
  for (const [index, content] of entries.entries()) {
    const entry = { sequence: index + 1, ...content, previousHash: hash };
    hash = hashOf(entry);
    db.prepare('INSERT INTO log VALUES (?, ?, ?, ?, ?, ?, ?)').run(...Object.values(entry), hash);
  }
  db.prepare('UPDATE log_head SET sequence = ?, hash = ?').run(entries.length, hash);
}

/** An evidence file with edited contents and a checksum to match. */
export function reseal(file, edit) {
  const evidence = JSON.parse(Buffer.from(file.bytes).toString());
  edit(evidence.contents);
  return textFile(file.name, `${JSON.stringify({ ...evidence, sha256: sha256(JSON.stringify(evidence.contents)) })}\n`);
}
