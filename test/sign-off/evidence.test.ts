import { gunzipSync, gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { readBundle } from '../../src/main/signing/bundle.ts';
import { sha256 } from '../../src/main/support/hash.ts';
import { textFile } from '../support/service.ts';
import {
  APPROVER,
  copyOf,
  exported,
  grant,
  makeKey,
  open,
  PREPARER,
  reseal,
  settle,
  sign,
  tamper,
  validate,
} from './support.ts';

vi.mock('../../src/main/signing/passphrase.ts', () => import('./quick-passphrases.ts'));

const home = open();
const away = open();
const files = {};
let run, draft, opened, early;

const bringIn = (service, file) => service.call('evidence.open', { file });
const problemsOf = async (file, service = away, compare = false) =>
  (await service.call('verify.evidence', { file, compare })).problems.join('\n');

// The approver's private key never leaves `away`. `home` is left prepared, and `away` approved.
beforeAll(async () => {
  run = await validate(home);
  await makeKey(home, PREPARER);
  await makeKey(away, APPROVER);
  await grant(home, PREPARER.key, ['prepare']);
  await settle(home, run);
  draft = copyOf(home);
  files.draft = await exported(home, run);
  await sign(home, run, 'prepare', PREPARER);
  await bringIn(away, await exported(home, run));
  early = copyOf(away);
  await grant(home, await away.call('keys.exportPublic', { key: APPROVER.key }), ['approve']);
  files.prepared = await exported(home, run);
  await bringIn(away, files.prepared);
  opened = copyOf(away);
  await sign(away, run, 'approve', APPROVER);
  files.approved = await exported(away, run);
});

describe('approval on another machine', () => {
  test('comes home, once, and both workspaces verify', async () => {
    const back = copyOf(home);
    const signOff = await bringIn(back, files.approved);
    expect(signOff).toMatchObject({ outcome: 'updated', status: 'approved', register: { isOwn: true } });
    expect(signOff.signatures.map(({ standing }) => standing)).toEqual(['registered', 'registered']);
    expect((await bringIn(back, files.approved)).outcome).toBe('unchanged');
    expect(await back.call('verify.workspace', {})).toMatchObject({ problems: [], notes: [] });
    const there = await away.call('verify.workspace', {});
    expect(there.problems).toEqual([]);
    expect(there.runs[0].signatures.map(({ standing }) => standing)).toEqual(['foreign', 'foreign']);
    expect(sha256((await exported(back, run)).bytes)).toBe(sha256(files.approved.bytes));
  });

  test('needs a key that the home register knows, whatever the other workspace’s own register says', async () => {
    await grant(early, APPROVER.key, ['approve'], APPROVER);
    await expect(sign(early, run, 'approve', APPROVER)).rejects.toThrow(/not in the register.*your public key/);
  });

  test('is refused if the key was revoked at home meanwhile', async () => {
    const back = copyOf(home);
    await grant(back, APPROVER.key, []);
    const before = await back.call('log.read', {});
    await expect(bringIn(back, files.approved)).rejects.toThrow('is revoked');
    expect(await problemsOf(files.approved, back, true)).toContain('is revoked');
    expect(await back.call('log.read', {})).toEqual(before);
    expect((await back.call('signOff.view', { run })).status).toBe('prepared');
  });

  test('is refused if it is stale or conflicts', async () => {
    const back = copyOf(home);
    await sign(opened, run, 'reject', APPROVER, { comment: 'Stale quotes' });
    await bringIn(back, await exported(opened, run));
    await expect(bringIn(back, files.prepared)).rejects.toThrow('out of date');
    await expect(bringIn(back, files.approved)).rejects.toThrow('rejected here, and was separately approved');
    expect(await problemsOf(files.approved, back, true)).toContain('conflict');
  });

  test('works into an older copy of the workspace, which verify then points out', async () => {
    const older = copyOf(draft);
    await older.call('signOff.decide', { run, trades: ['T3'], decision: 'accept', comment: 'Only in the copy' });
    expect((await bringIn(older, files.approved)).status).toBe('approved');
    expect(await older.call('verify.workspace', {})).toMatchObject({
      ok: true,
      notes: [expect.stringContaining('another copy')],
    });
  });

  test('a home draft cannot come back signed under a register of someone’s own making', async () => {
    const rogue = copyOf(draft);
    tamper(rogue, "DELETE FROM register_changes; DELETE FROM log WHERE action = 'register.change'");
    await grant(rogue, PREPARER.key, ['prepare', 'approve']);
    await sign(rogue, run, 'prepare', PREPARER);
    await expect(bringIn(copyOf(draft), await exported(rogue, run))).rejects.toThrow("not this workspace's");
  });
});

describe('an evidence file', () => {
  test('holds the sources, policy, seed, version, results and signatures, and no private key', async () => {
    const text = files.approved.bytes.toString();
    const { run: stated, sources, signatures } = JSON.parse(text).contents;
    expect(stated.inputs).toMatchObject({ productVersion: expect.any(String), policy: { simulation: { seed: 1 } } });
    expect(stated.results.prices).toHaveLength(2);
    expect(signatures).toHaveLength(2);
    expect(sources.map(({ name }) => name)).toEqual(['book.csv', 'surface.csv']);
    expect(gunzipSync(Buffer.from(sources[0].gzip, 'base64')).toString()).toMatch(/^trade_id,underlying/);
    expect(text).not.toContain('ciphertext');
  });

  test.each(['draft', 'approved'])('verifies when %s, with its prices recomputed', async (state) => {
    const { ok, checks, runs } = await away.call('verify.evidence', { file: files[state], compare: false });
    expect([ok, runs[0].status]).toEqual([true, state]);
    expect(checks.at(-1).summary).toContain('12 prices fitted and priced again');
  });

  test('fails with any one byte altered, added or cut, though it is unsigned', () => {
    const bytes = Buffer.from(files.draft.bytes);
    const isAccepted = (candidate) => {
      try {
        return Boolean(readBundle(candidate));
      } catch (error) {
        return error.name !== 'InputError';
      }
    };
    // Every byte around the contents, and a sample of those that the checksum covers.
    const places = [...bytes.keys()].filter((index) => index < 200 || index > bytes.length - 20 || index % 37 === 0);
    const accepted = places.filter((index) => {
      const altered = Buffer.from(bytes);
      altered[index] ^= 1 << (index % 8);
      return isAccepted(altered);
    });
    expect(accepted).toEqual([]);
    const resized = [
      bytes.subarray(0, -1),
      bytes.subarray(1),
      bytes.subarray(0, 60),
      Buffer.concat([bytes, Buffer.from(' ')]),
    ];
    expect([bytes, ...resized].map(isAccepted)).toEqual([true, false, false, false, false]);
  });

  const swapSource = ({ sources: [source] }, withHash) =>
    Object.assign(source, { gzip: gzipSync('other').toString('base64') }, withHash && { sha256: sha256('other') });

  test.each([
    [
      'draft',
      'do not follow from the inputs',
      ({ run }) => run.results.prices[1].values.splice(1, 1, run.results.prices[1].values[1] * 1.000001),
    ],
    ['draft', 'did not come out as stated', ({ run }) => Object.assign(run.inputs.policy.simulation, { seed: 2 })],
    [
      'draft',
      'assessment.trades.0.verdict is "pass"',
      ({ run }) => Object.assign(run.assessment.trades[0], { verdict: 'pass' }),
    ],
    ['draft', 'do not follow from the inputs', ({ run }) => Object.assign(run.inputs.book.trades[0], { mark: 9 })],
    [
      'draft',
      'errors.0.ai is 0 in',
      ({ run }) => Object.assign(run.results.markets[0].fits[0].outcome.value.errors, { ai: 0 }),
    ],
    ['draft', 'not as Plumbline writes them', ({ run }) => Object.assign(run.inputs, { previous: 'x' })],
    ['draft', 'cannot be computed', ({ run }) => Object.assign(run.inputs, { previous: { trades: '', markets: '' } })],
    ['draft', 'header does not describe', ({ run }) => Object.assign(run.header, { synthetic: false })],
    ['draft', 'malformed (run.header.id', ({ run }) => Object.assign(run.header, { id: '../x' })],
    ['draft', 'does not match its hash', (contents) => swapSource(contents, false)],
    ['draft', 'not those that the run names', (contents) => swapSource(contents, true)],
    ['draft', 'is repeated', ({ decisions }) => decisions.push(decisions[0])],
    ['approved', 'The results changed', ({ run }) => Object.assign(run.header, { createdBy: 'Someone else' })],
    ['approved', 'The decisions changed', ({ decisions }) => Object.assign(decisions[0], { comment: 'Other' })],
    ['approved', 'Signature 1 does not hold', ({ signatures }) => signatures.shift()],
    ['approved', 'signatures were removed', ({ signatures }) => signatures.splice(0)],
    ['approved', 'register that it was made under is missing', ({ register }) => register.pop()],
    [
      'approved',
      'Signature 2 does not match',
      ({ signatures: [, last] }) =>
        Object.assign(last, { statement: last.statement.replace('"comment":""', '"comment":"x"') }),
    ],
  ])('%s, with its checksum made to fit: %s', async (state, finding, edit) => {
    const file = reseal(files[state], edit);
    expect(await problemsOf(file)).toContain(finding);
    await expect(bringIn(copyOf(home), file)).rejects.toThrow('nothing has changed');
  });

  test('that is new to a workspace is recomputed before it is taken in', async () => {
    const file = reseal(files.draft, ({ run }) => {
      run.header.id = '20260630-00000000';
      run.results.prices[0].values[0] = 30;
    });
    await expect(bringIn(away, file)).rejects.toThrow('did not come out as stated');
    expect(await away.call('runs.list', {})).toHaveLength(1);
  });

  test('of a newer format, of another kind or of absurd size is refused by name', async () => {
    const newer = textFile('x', files.draft.bytes.toString().replace('"version":2', '"version":3'));
    expect(await problemsOf(newer)).toContain('newer Plumbline');
    expect(await problemsOf(textFile('x', ''))).toContain('not Plumbline evidence');
    expect(() => readBundle(new Uint8Array(500_000_001))).toThrow('size limit');
  });
});
