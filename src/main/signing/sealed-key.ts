import {
  createCipheriv,
  createDecipheriv,
  createPrivateKey,
  generateKeyPairSync,
  type KeyObject,
  randomBytes,
} from 'node:crypto';
import { z } from 'zod';
import { InputError } from '../../engine/errors.ts';
import { canonicalJson } from '../support/hash.ts';
import { STRETCHING_COST, stretch } from './passphrase.ts';
import { hexSchema, type Person } from './person.ts';

const PKCS8_BYTES = 48;
const HIGHEST_COST = 20;

export const sealSchema = z.strictObject({
  scheme: z.literal('scrypt+aes-256-gcm'),
  cost: z.int().min(STRETCHING_COST).max(HIGHEST_COST),
  salt: hexSchema(16),
  nonce: hexSchema(12),
  ciphertext: hexSchema(PKCS8_BYTES),
  tag: hexSchema(16),
});

/** A private key under a passphrase: the only form in which one is ever stored. */
export type Seal = z.infer<typeof sealSchema>;

export interface UnlockedKey {
  person: Person;
  privateKey: KeyObject;
}

export function generateKey(name: string): UnlockedKey {
  const { publicKey, privateKey } = generateKeyPairSync('ed25519');
  // The raw key is the last 32 bytes of its SubjectPublicKeyInfo.
  const raw = publicKey.export({ type: 'spki', format: 'der' }).subarray(-32);
  return { person: { name, publicKey: raw.toString('hex') }, privateKey };
}

/** Authenticated with the private key, so that a key cannot be given another name. */
function labelOf({ name, publicKey }: Person): Buffer {
  return Buffer.from(canonicalJson({ name, publicKey }));
}

export async function sealKey({ person, privateKey }: UnlockedKey, passphrase: string): Promise<Seal> {
  const stretching = { cost: STRETCHING_COST, salt: randomBytes(16).toString('hex') };
  const nonce = randomBytes(12);
  const cipher = createCipheriv('aes-256-gcm', await stretch(passphrase, stretching), nonce).setAAD(labelOf(person));
  const plain = privateKey.export({ type: 'pkcs8', format: 'der' });
  const ciphertext = Buffer.concat([cipher.update(plain), cipher.final()]).toString('hex');
  plain.fill(0);
  const tag = cipher.getAuthTag().toString('hex');
  return { scheme: 'scrypt+aes-256-gcm', ...stretching, nonce: nonce.toString('hex'), ciphertext, tag };
}

export async function unsealKey(person: Person, seal: Seal, passphrase: string): Promise<UnlockedKey> {
  const decipher = createDecipheriv('aes-256-gcm', await stretch(passphrase, seal), Buffer.from(seal.nonce, 'hex'));
  decipher.setAAD(labelOf(person)).setAuthTag(Buffer.from(seal.tag, 'hex'));
  const plain = decipher.update(Buffer.from(seal.ciphertext, 'hex'));
  try {
    decipher.final();
    return { person, privateKey: createPrivateKey({ key: plain, type: 'pkcs8', format: 'der' }) };
  } catch {
    throw new InputError(`That passphrase does not unlock the key of ${person.name}.`);
  } finally {
    plain.fill(0);
  }
}
