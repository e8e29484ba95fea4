import { createDecipheriv, createPrivateKey, createPublicKey, scryptSync } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { textFile } from '../support/service.ts';
import { copyOf, makeKey, open, PREPARER, tamper } from './support.ts';

const home = open();
let key, keyFile;

beforeAll(async () => {
  key = await makeKey(home, PREPARER);
  keyFile = await home.call('keys.exportPrivate', PREPARER);
});

test('a private key is stored only under scrypt at 128 MiB and AES-256-GCM', () => {
  const { person, seal } = JSON.parse(keyFile.bytes.toString());
  const bytes = (field) => Buffer.from(seal[field], 'hex');
  const secret = scryptSync(PREPARER.passphrase, bytes('salt'), 32, { N: 2 ** 17, r: 8, p: 1, maxmem: 2 ** 28 });
  const decipher = createDecipheriv('aes-256-gcm', secret, bytes('nonce'));
  decipher.setAAD(Buffer.from(JSON.stringify(person))).setAuthTag(bytes('tag'));
  const der = Buffer.concat([decipher.update(bytes('ciphertext')), decipher.final()]);
  const { x, crv } = createPublicKey(createPrivateKey({ key: der, type: 'pkcs8', format: 'der' })).export({
    format: 'jwk',
  });
  expect([crv, Buffer.from(x, 'base64url').toString('hex')]).toEqual(['Ed25519', key.publicKey]);

  const workspace = readFileSync(home.workspaceFile);
  const seed = der.subarray(-32);
  for (const leak of [seed, seed.toString('hex'), PREPARER.passphrase]) expect(workspace.includes(leak)).toBe(false);
});

test('neither the public key file nor the log holds the sealed key', async () => {
  const { ciphertext } = JSON.parse(keyFile.bytes.toString()).seal;
  const publicFile = await home.call('keys.exportPublic', { key: key.fingerprint.slice(0, 9) });
  expect(publicFile.bytes.toString()).toContain(key.publicKey);
  expect(publicFile.bytes.toString() + JSON.stringify(await home.call('log.read', {}))).not.toContain(ciphertext);
  await expect(open().call('keys.import', { file: publicFile, passphrase: '' })).rejects.toThrow('only a public key');
});

test('a key moves to another workspace, where a new passphrase leaves no trace of the old seal', async () => {
  const away = open();
  await away.call('keys.import', { file: keyFile, passphrase: PREPARER.passphrase });
  const changed = await away.call('keys.changePassphrase', { ...PREPARER, newPassphrase: 'another passphrase' });
  expect(changed.fingerprint).toBe(key.fingerprint);
  expect(readFileSync(away.workspaceFile).includes(JSON.parse(keyFile.bytes.toString()).seal.ciphertext)).toBe(false);
});

test('a stored key cannot be given another name', async () => {
  const copy = copyOf(home);
  tamper(copy, "UPDATE signing_keys SET name = 'Approver B'");
  await expect(copy.call('keys.exportPrivate', { ...PREPARER, key: 'Approver B' })).rejects.toThrow('does not unlock');
});

test('bad names, short passphrases and foreign files are refused', async () => {
  await expect(makeKey(home, { key: 'C', passphrase: 'short' })).rejects.toThrow('at least 8');
  for (const name of [' ', '--', 'two\nlines']) {
    await expect(makeKey(home, { ...PREPARER, key: name })).rejects.toThrow('a name needs');
  }
  await expect(home.call('keys.inspect', { file: textFile('x.json', '{}') })).rejects.toThrow('not a Plumbline key');
  await expect(home.call('keys.exportPublic', { key: 'Nobody' })).rejects.toThrow('The keys are of Preparer A');
});
