import Sqlite from 'better-sqlite3';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { hashOf } from '../../src/main/support/hash.ts';
import {
  APPROVER,
  copyOf,
  exported,
  grant,
  open,
  PREPARER,
  rechain,
  registerBoth,
  settle,
  sign,
  tamper,
  validate,
} from './support.ts';

vi.mock('../../src/main/signing/passphrase.ts', () => import('./quick-passphrases.ts'));

const RUN_TABLES = ['runs', 'run_documents', 'sources', 'policies', 'decisions', 'signatures', 'register_changes'];

const approved = open();
let run, prepared;

beforeAll(async () => {
  run = await validate(approved);
  await registerBoth(approved);
  await settle(approved, run);
  await sign(approved, run, 'prepare', PREPARER);
  prepared = copyOf(approved);
  await sign(approved, run, 'approve', APPROVER);
  await exported(approved, run);
});

async function afterEdit(edit, { from = approved, anchors = [] } = {}) {
  const service = copyOf(from);
  try {
    tamper(service, edit);
    const verification = await service.call('verify.workspace', { anchors });
    const listed = (await service.call('runs.list', {})).map(({ signOff }) => signOff);
    await service.call('log.read', {});
    await service.call('register.show', {});
    return { ...verification, listed, text: verification.problems.join('\n') };
  } finally {
    service.close();
  }
}

function rowsOf(service, table) {
  const db = new Sqlite(service.workspaceFile, { readonly: true });
  const rows = db.prepare(`SELECT rowid AS row_id, * FROM ${table}`).all();
  db.close();
  return rows;
}

/** The least change, which keeps the value well formed, and plain garbage. */
function otherValues(value) {
  if (typeof value === 'number') return [value + 100];
  if (Buffer.isBuffer(value)) return [value.subarray(0, -1)];
  const nudged = /\d/.test(value) ? value.replace(/\d(?=\D*$)/, (digit) => (Number(digit) % 9) + 1) : `${value} `;
  return [nudged, '\u0000{"'];
}

test('an untouched workspace verifies, through the same path as the edited ones', async () => {
  expect(await afterEdit('SELECT 1')).toMatchObject({ ok: true, listed: ['approved'], notes: [] });
  expect((await afterEdit(rechain)).ok).toBe(true);
});

test.each([...RUN_TABLES, 'log', 'log_head'])(
  'any change to any cell of %s, or a lost row, is found',
  async (table) => {
    const rows = rowsOf(approved, table).filter((_row, index, all) => index < 2 || index >= all.length - 2);
    expect(rows.length).toBeGreaterThan(0);
    for (const { row_id, ...cells } of rows) {
      const edits = Object.entries(cells).flatMap(([column, value]) =>
        otherValues(value).map((other) => [`UPDATE ${table} SET ${column} = ? WHERE rowid = ${row_id}`, other]),
      );
      for (const [sql, ...values] of [...edits, [`DELETE FROM ${table} WHERE rowid = ${row_id}`]]) {
        const { ok, listed } = await afterEdit((db) => {
          db.pragma('ignore_check_constraints = ON');
          db.prepare(sql).run(...values);
        }).catch((error) => {
          // A broken CHECK constraint is caught earlier still, when the workspace is opened.
          expect(error.message, sql).toContain('is damaged');
          return { ok: false, listed: [] };
        });
        expect(ok, sql).toBe(false);
        if (RUN_TABLES.includes(table))
          expect(
            listed.filter((status) => status !== 'altered'),
            sql,
          ).toEqual([]);
      }
    }
  },
);

describe('verify names what was done', () => {
  test.each([
    [
      'The results changed',
      `UPDATE run_documents SET body = json_set(body, '$.prices[0].values[0]', 30) WHERE name = 'results'`,
    ],
    [
      'The policy changed',
      `UPDATE run_documents SET body = json_set(body, '$.policy.simulation.seed', 7) WHERE name = 'inputs'`,
    ],
    ['The decisions changed', "INSERT INTO decisions SELECT id, 'T3', 'accept', 'Added', NULL, NULL, NULL FROM runs"],
    [
      'book.csv is missing or was edited',
      "UPDATE sources SET bytes = (SELECT bytes FROM sources WHERE name <> 'book.csv')",
    ],
    ['Signature 2 is missing', 'DELETE FROM signatures WHERE sequence = 2'],
    [
      'Signature 3 does not hold',
      'INSERT INTO signatures SELECT run_id, 3, statement, signature FROM signatures WHERE sequence = 2',
    ],
    [
      'Signature 1 is missing',
      'DELETE FROM signatures; DELETE FROM decisions; DELETE FROM run_documents; DELETE FROM runs',
    ],
    ['Change 1 of the register is missing', 'DELETE FROM register_changes'],
    ['The log is empty', 'DELETE FROM log; DELETE FROM log_head'],
  ])('%s', async (finding, sql) => {
    expect((await afterEdit(sql)).text).toContain(finding);
  });

  test.each(['log', 'signatures', 'runs', 'sources'])(
    'a dropped table, %s, is a finding and not a crash',
    async (table) => {
      const service = copyOf(approved);
      const db = new Sqlite(service.workspaceFile);
      db.exec(`PRAGMA foreign_keys = OFF; DROP TABLE ${table}`).close();
      expect((await service.call('verify.workspace', {})).problems.join()).toContain(`guard_${table}_update`);
    },
  );
});

describe('the log', () => {
  const cutTail = 'DELETE FROM log WHERE sequence = (SELECT max(sequence) FROM log)';

  test('cannot be rewritten and chained again, up to and including the last signature', async () => {
    const signedUpTo = rowsOf(approved, 'log').findLast(({ action }) => action === 'sign-off.approve').sequence;
    for (let sequence = 1; sequence <= signedUpTo; sequence++) {
      for (const change of ["UPDATE log SET actor = 'Someone else'", 'DELETE FROM log']) {
        const { ok } = await afterEdit((db) => rechain(db.exec(`${change} WHERE sequence = ${sequence}`)));
        expect(ok, `${change} ${sequence}`).toBe(false);
      }
    }
  });

  test('past the last signature, a consistent rewrite is found only against an anchor kept elsewhere', async () => {
    const anchors = [(await approved.call('verify.workspace', {})).logAnchor];
    const rewrite = (db) => rechain(db.exec(cutTail));
    expect((await afterEdit(rewrite)).ok).toBe(true);
    expect((await afterEdit(rewrite, { anchors })).text).toContain('does not hold the anchor');
    expect((await afterEdit('SELECT 1', { anchors })).ok).toBe(true);
  });

  test('stays broken when work goes on after its tail was cut', async () => {
    const service = copyOf(approved);
    tamper(service, cutTail);
    await exported(service, run);
    expect((await service.call('verify.workspace', {})).problems).toEqual([
      expect.stringMatching(/entry \d+ is missing/),
    ]);
  });
});

test('an open session notices an edit, and will not export or sign the run', async () => {
  const service = copyOf(prepared);
  expect((await service.call('signOff.view', { run })).status).toBe('prepared');
  tamper(service, `UPDATE run_documents SET body = replace(body, '"breach"', '"pass"') WHERE name = 'assessment'`);
  expect(await service.call('signOff.view', { run })).toMatchObject({ status: 'altered', signatures: [] });
  await expect(exported(service, run)).rejects.toThrow('not fit to be evidence');
  await expect(sign(service, run, 'approve', APPROVER)).rejects.toThrow('cannot be signed');
  const report = await service.call('reports.render', { run, format: 'json' });
  expect(JSON.parse(Buffer.from(report.bytes).toString()).signOff).toMatchObject({ status: 'altered', signatures: [] });
});

test('a genuine signature by a key that was revoked first cannot be slipped in', async () => {
  const revoked = copyOf(prepared);
  await grant(revoked, APPROVER.key, []);
  const { statement, signature } = rowsOf(approved, 'signatures')[1];
  const details = { runId: run, signatures: [hashOf({ ...JSON.parse(statement), log: undefined })] };
  const slipIn = (db) => {
    db.prepare('INSERT INTO signatures VALUES (?, 2, ?, ?)').run(run, statement, signature);
    db.prepare("INSERT INTO log VALUES (999, '', '', 'evidence.open', ?, '', '')").run(JSON.stringify(details));
    rechain(db);
  };
  expect(await afterEdit(slipIn, { from: revoked })).toMatchObject({
    text: expect.stringContaining('after its key had lost the right'),
    listed: ['altered'],
  });
});
