import { createPublicKey, verify } from 'node:crypto';
import Sqlite from 'better-sqlite3';
import { beforeAll, beforeEach, describe, expect, test, vi } from 'vitest';
import {
  APPROVER,
  copyOf,
  exported,
  grant,
  makeKey,
  open,
  PREPARER,
  registerBoth,
  settle,
  sign,
  tamper,
  validate,
} from './support.ts';

vi.mock('../../src/main/signing/passphrase.ts', () => import('./quick-passphrases.ts'));

const base = open();
let run, nextRun, home;

beforeAll(async () => {
  run = await validate(base);
  nextRun = await validate(base);
  await registerBoth(base);
});
beforeEach(() => {
  home = copyOf(base);
});

const decide = (trades, more = {}) =>
  home.call('signOff.decide', { run, trades, decision: 'accept', comment: 'Agreed', ...more });

async function prepare() {
  await settle(home, run);
  return sign(home, run, 'prepare', PREPARER);
}

describe('decisions', () => {
  test('every breach needs one before the run can be prepared', async () => {
    expect(await decide(['T1'])).toMatchObject({ changed: 1, openBreaches: 1 });
    await expect(sign(home, run, 'prepare', PREPARER)).rejects.toThrow('missing for 1 breach: T,2');
    expect(await settle(home, run)).toMatchObject({ changed: 1, openBreaches: 0 });
    expect(await home.call('signOff.undecide', { run, trades: ['T1'] })).toMatchObject({ openBreaches: 1 });
  });

  test('an adjustment goes to the independent price unless a mark is given', async () => {
    await decide(['T1'], { decision: 'adjust', adjustedMark: 9.5 });
    await settle(home, run);
    const [first, second] = (await home.call('signOff.view', { run })).exceptions.toSorted((a, b) => b.mark - a.mark);
    expect(first.decision.adjustedMark).toBe(9.5);
    expect(second.decision.adjustedMark).toBe(second.independent);
  });

  test('a bad one changes nothing', async () => {
    await expect(decide(['T1', 'T9'])).rejects.toThrow('no trade "T9"');
    await expect(decide(['T1'], { comment: '  ' })).rejects.toThrow('needs a comment');
    await expect(decide(['T1'], { adjustedMark: 1 })).rejects.toThrow('decision to adjust');
    expect((await home.call('signOff.view', { run })).decisions).toEqual([]);
  });

  test('a change after the signer last looked stops the signature', async () => {
    await settle(home, run);
    const { hashes } = await home.call('signOff.view', { run });
    await decide(['T1']);
    await expect(sign(home, run, 'prepare', PREPARER, { shown: hashes })).rejects.toThrow('changed while');
  });
});

describe('the steps', () => {
  test('go from draft to prepared to approved to superseded, and never back', async () => {
    await expect(sign(home, run, 'approve', APPROVER)).rejects.toThrow('must be prepared');
    expect((await prepare()).status).toBe('prepared');
    await expect(sign(home, run, 'prepare', PREPARER)).rejects.toThrow('already prepared');
    expect((await sign(home, run, 'approve', APPROVER)).status).toBe('approved');
    await expect(sign(home, run, 'reject', APPROVER, { comment: 'No' })).rejects.toThrow('cannot be rejected');
    const reason = { comment: 'Marks corrected' };
    await expect(sign(home, run, 'supersede', PREPARER, { ...reason, successor: run })).rejects.toThrow('itself');
    const superseded = await sign(home, run, 'supersede', PREPARER, { ...reason, successor: nextRun });
    expect(superseded).toMatchObject({ status: 'superseded', supersededBy: nextRun });
    expect(superseded.signatures.map(({ name }) => name)).toEqual(['Preparer A', 'Approver B', 'Preparer A']);
    expect((await home.call('verify.workspace', {})).problems).toEqual([]);
  });

  test('a rejection needs a reason and is final', async () => {
    await prepare();
    await expect(sign(home, run, 'reject', APPROVER)).rejects.toThrow('why');
    expect((await sign(home, run, 'reject', APPROVER, { comment: 'Stale quotes' })).status).toBe('rejected');
    await expect(sign(home, run, 'approve', APPROVER)).rejects.toThrow('cannot be approved');
  });

  test('signatures are plain Ed25519 over a prefixed statement, and the approval covers the preparation', async () => {
    const { hashes } = await prepare();
    await sign(home, run, 'approve', APPROVER);
    const { signatures } = JSON.parse((await exported(home, run)).bytes.toString()).contents;
    const statements = signatures.map(({ statement }) => JSON.parse(statement));
    for (const [index, { statement, signature }] of signatures.entries()) {
      const { kind, signer } = statements[index];
      const spki = Buffer.from(`302a300506032b6570032100${signer.publicKey}`, 'hex');
      const key = createPublicKey({ key: spki, type: 'spki', format: 'der' });
      const holds = (text) => verify(null, Buffer.from(text), key, Buffer.from(signature, 'hex'));
      expect([holds(`plumbline/1/${kind}\n${statement}`), holds(statement)]).toEqual([true, false]);
      expect(statements[index].hashes).toEqual(hashes);
    }
    const { signature, statement } = signatures[0];
    const digest = await crypto.subtle.digest('SHA-256', Buffer.from(JSON.stringify({ signature, statement })));
    expect(statements[1].previous).toBe(Buffer.from(digest).toString('hex'));
  });

  test('a wrong passphrase, an unfinished run and an edited draft cannot sign or be signed', async () => {
    await settle(home, run);
    await expect(sign(home, run, 'prepare', { ...PREPARER, passphrase: 'guess' })).rejects.toThrow('does not unlock');
    tamper(home, `UPDATE runs SET header = json_set(header, '$.headline', NULL) WHERE id = '${nextRun}'`);
    await expect(sign(home, nextRun, 'prepare', PREPARER)).rejects.toThrow('has not finished');
    tamper(home, `UPDATE run_documents SET body = replace(body, '"breach"', '"pass"') WHERE name = 'assessment'`);
    await expect(sign(home, run, 'prepare', PREPARER)).rejects.toThrow('not as the log recorded it');
  });

  test('a signed run is frozen, for the product and for plain SQL', async () => {
    await prepare();
    await expect(decide(['T1'])).rejects.toThrow('cannot be changed');
    await expect(home.call('runs.discard', { run })).rejects.toThrow('superseded');
    const db = new Sqlite(home.workspaceFile);
    const changes = {
      runs: 'header',
      run_documents: 'body',
      decisions: 'comment',
      signatures: 'statement',
      sources: 'name',
      log: 'actor',
      register_changes: 'statement',
    };
    for (const [table, column] of Object.entries(changes)) {
      for (const sql of [`UPDATE ${table} SET ${column} = 'x'`, `DELETE FROM ${table}`]) {
        expect(() => db.exec(sql), sql).toThrow(expect.objectContaining({ code: 'SQLITE_CONSTRAINT_TRIGGER' }));
      }
    }
    expect(() => db.exec(`INSERT INTO decisions VALUES ('${run}', 'T3', 'accept', 'x', NULL, NULL, NULL)`)).toThrow(
      'signed run',
    );
    db.close();
  });

  test('a failure at the last write leaves neither a signature nor a log entry', async () => {
    await settle(home, run);
    const before = await home.call('log.read', {});
    tamper(home, "CREATE TRIGGER fault BEFORE INSERT ON signatures BEGIN SELECT RAISE(ABORT, 'fault'); END");
    await expect(sign(home, run, 'prepare', PREPARER)).rejects.toThrow('fault');
    expect(await home.call('log.read', {})).toEqual(before);
    expect((await home.call('signOff.view', { run })).status).toBe('draft');
  });

  test('a draft can be discarded with its decisions', async () => {
    await settle(home, run);
    await home.call('runs.discard', { run });
    expect((await home.call('verify.workspace', {})).problems).toEqual([]);
  });
});

describe('another person', () => {
  test('is not the same key, even one that may do both', async () => {
    await grant(home, PREPARER.key, ['prepare', 'approve', 'administer']);
    await prepare();
    await expect(sign(home, run, 'approve', PREPARER)).rejects.toThrow('another person');
    await expect(sign(home, run, 'reject', PREPARER, { comment: 'No' })).rejects.toThrow('another person');
  });

  test.each(['Preparer A', 'PREPARER  a.', 'Prépa\u200brer A'])('is not a second key named %j', async (name) => {
    const away = open();
    const { fingerprint } = await makeKey(away, { ...APPROVER, key: name });
    const twin = { ...APPROVER, key: fingerprint };
    await prepare();
    await home.call('keys.import', { file: await away.call('keys.exportPrivate', twin), passphrase: twin.passphrase });
    const [{ fingerprint: own }] = await home.call('keys.list', {});
    await grant(home, fingerprint, ['approve'], { ...PREPARER, key: own });
    await expect(sign(home, run, 'approve', twin)).rejects.toThrow('another person');
  });
});

describe('the register', () => {
  const THIRD = { key: 'Controller C', passphrase: 'passphrase of C' };

  test('starts only with its signer, who becomes the administrator', async () => {
    const fresh = open();
    await makeKey(fresh, PREPARER);
    await makeKey(fresh, APPROVER);
    await expect(grant(fresh, APPROVER.key, ['approve'])).rejects.toThrow('first administrator');
    expect((await grant(fresh, PREPARER.key, ['prepare'])).members[0].roles).toEqual(['prepare', 'administer']);
  });

  test('is changed only by an administrator, and always keeps one', async () => {
    await expect(grant(home, APPROVER.key, ['administer'], APPROVER)).rejects.toThrow('not registered to administer');
    await expect(grant(home, PREPARER.key, [])).rejects.toThrow('without an administrator');
    await grant(home, APPROVER.key, ['administer']);
    await grant(home, PREPARER.key, [], APPROVER);
    await expect(grant(home, APPROVER.key, ['approve', 'administer'])).rejects.toThrow('is revoked');
  });

  test('decides who may sign', async () => {
    await makeKey(home, THIRD);
    await settle(home, run);
    await expect(sign(home, run, 'prepare', THIRD)).rejects.toThrow('not in the register');
    await expect(sign(home, run, 'prepare', APPROVER)).rejects.toThrow('not registered to prepare');
  });

  test('revocation is for good, leaves earlier signatures standing, and frees the name', async () => {
    await prepare();
    await sign(home, run, 'approve', APPROVER);
    await expect(makeKey(home, APPROVER)).rejects.toThrow('already has a key');
    await grant(home, APPROVER.key, []);
    const { ok, runs } = await home.call('verify.workspace', {});
    expect([ok, runs[0].status]).toEqual([true, 'approved']);
    expect(runs[0].signatures.map(({ standing }) => standing)).toEqual(['registered', 'withdrawn']);

    await settle(home, nextRun);
    await sign(home, nextRun, 'prepare', PREPARER);
    await expect(sign(home, nextRun, 'approve', APPROVER)).rejects.toThrow('is revoked');
    await expect(grant(home, APPROVER.key, ['approve'])).rejects.toThrow('revoked for good');
    await makeKey(home, APPROVER);
    await grant(home, APPROVER.key, ['approve']);
    expect((await sign(home, nextRun, 'approve', APPROVER)).status).toBe('approved');
  });
});
