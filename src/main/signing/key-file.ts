import { z } from 'zod';
import { InputError } from '../../engine/errors.ts';
import { underKeysOr } from '../support/advice.ts';
import type { NamedFile } from '../support/files.ts';
import { nameKey, type Person, personSchema } from './person.ts';
import { type Seal, sealSchema } from './sealed-key.ts';

const LARGEST_KEY_FILE_BYTES = 10_000;

const keyFileSchema = z.strictObject({
  format: z.literal('plumbline-key'),
  version: z.literal(1),
  person: personSchema,
  /** Only in a copy of the private key. */
  seal: sealSchema.optional(),
});

type KeyFile = z.infer<typeof keyFileSchema>;

export function writeKeyFile({ name, publicKey }: Person, seal?: Seal): NamedFile {
  const content: KeyFile = { format: 'plumbline-key', version: 1, person: { name, publicKey }, seal };
  return {
    name: `${nameKey(name).toLowerCase()}.${seal ? 'private' : 'public'}-key.json`,
    bytes: Buffer.from(`${JSON.stringify(content, null, 2)}\n`),
  };
}

export function readKeyFile({ name, bytes }: NamedFile): KeyFile {
  try {
    return keyFileSchema.parse(JSON.parse(new TextDecoder().decode(bytes.subarray(0, LARGEST_KEY_FILE_BYTES))));
  } catch {
    throw new InputError(
      `${name} is not a Plumbline key file, or is damaged. One is saved ${underKeysOr('key export')}.`,
    );
  }
}
