import { z } from 'zod';
import { sha256 } from '../support/hash.ts';

export function hexSchema(bytes: number): z.ZodString {
  return z.string().regex(new RegExp(`^[0-9a-f]{${2 * bytes}}$`), `expected ${2 * bytes} hexadecimal digits`);
}

export const nameSchema = z
  .string()
  .trim()
  .max(100)
  .refine(
    (name) => !/[\p{Cc}\p{Cs}\p{Bidi_Control}]/u.test(name) && nameKey(name) !== '',
    'a name needs letters or digits, on one line',
  );

export const personSchema = z.strictObject({ name: nameSchema, publicKey: hexSchema(32) });

/** A name and an Ed25519 public key. */
export type Person = z.infer<typeof personSchema>;

/** The first 128 bits of a hash in groups of four digits, for people to compare. */
export function fingerprintOfHash(hash: string): string {
  return hash.slice(0, 32).replace(/(.{4})(?!$)/g, '$1-');
}

export function fingerprintOf({ publicKey }: Person): string {
  return fingerprintOfHash(sha256(Buffer.from(publicKey, 'hex')));
}

export function describePerson(person: Person): string {
  return `${person.name} (${fingerprintOf(person)})`;
}

/** Case, accents, spacing, punctuation and invisible characters do not make another name. */
export function nameKey(name: string): string {
  return name
    .normalize('NFKD')
    .toUpperCase()
    .replace(/[^\p{L}\p{N}]|\p{Default_Ignorable_Code_Point}/gu, '');
}

export function isSamePerson(one: Person, other: Person): boolean {
  return one.publicKey === other.publicKey || nameKey(one.name) === nameKey(other.name);
}
