import { createPublicKey, type KeyObject, sign, verify } from 'node:crypto';
import { z } from 'zod';
import type { Outcome } from '../../engine/errors.ts';
import { canonicalJson, hashOf } from '../support/hash.ts';
import { commentSchema } from './decision.ts';
import { hexSchema, personSchema } from './person.ts';

export const ROLES = ['prepare', 'approve', 'administer'] as const;
export type SignerRole = (typeof ROLES)[number];

export const RUN_STEPS = ['prepare', 'approve', 'reject', 'supersede'] as const;

export const hashSchema = hexSchema(32);

export const runHashesSchema = z.strictObject({
  inputs: hashSchema,
  policy: hashSchema,
  results: hashSchema,
  decisions: hashSchema,
});

const positionSchema = z.strictObject({ sequence: z.int().min(1), hash: hashSchema });

/** A link of a hash chain, which stands for everything up to it. */

const common = {
  at: z.iso.datetime(),
  signer: personSchema,
  comment: commentSchema,
  /** The hash of the signed statement that this one follows, in the register or on the run. */
  previous: hashSchema.nullable(),
  /** The entry that records this statement in the signer's log. */
  log: positionSchema,
};

const registerChangeSchema = z.strictObject({
  ...common,
  kind: z.literal('register'),
  member: personSchema,
  /** All that the member may do from now on. None revokes the key. */
  roles: z.array(z.enum(ROLES)),
});

const runStatementSchema = z.strictObject({
  ...common,
  kind: z.enum(RUN_STEPS),
  runId: z.string(),
  hashes: runHashesSchema,
  /** The register, and its last change as the signer saw it. */
  register: positionSchema.extend({ id: hashSchema }),
  successor: z.string().nullable(),
});

export type RegisterChange = z.infer<typeof registerChangeSchema>;
export type SignOffStatement = z.infer<typeof runStatementSchema>;
export type RunStep = SignOffStatement['kind'];
export type RunHashes = SignOffStatement['hashes'];
export type Statement = RegisterChange | SignOffStatement;

/** A statement before the log has recorded it. */
export type Unlogged<Kind extends Statement = Statement> = Kind extends unknown ? Omit<Kind, 'log'> : never;

export const signedSchema = z.strictObject({ statement: z.string().max(100_000), signature: hexSchema(64) });

/** A statement as the very text that was signed, and its signature. */
export type Signed = z.infer<typeof signedSchema>;

/** A statement whose signature has been checked. */
export interface Proven<Kind extends Statement> {
  statement: Kind;
  signed: Signed;
  /** What the next statement names as `previous`. */
  hash: string;
}

/** The prefix keeps a signature from being taken for one of another kind, format or program. */
function signedBytes(kind: Statement['kind'], text: string): Buffer {
  return Buffer.from(`plumbline/1/${kind}\n${text}`);
}

export function signStatement(statement: Statement, privateKey: KeyObject): Signed {
  const text = canonicalJson(statement);
  return { statement: text, signature: sign(null, signedBytes(statement.kind, text), privateKey).toString('hex') };
}

/** How the log names a statement. It leaves out `log`, which is only known once the entry is written. */
export function loggedHashOf(statement: Unlogged): string {
  return hashOf({ ...statement, log: undefined });
}

export function proveRegisterChange(signed: Signed): Outcome<Proven<RegisterChange>> {
  return prove(registerChangeSchema, signed);
}

export function proveRunStatement(signed: Signed): Outcome<Proven<SignOffStatement>> {
  return prove(runStatementSchema, signed);
}

function prove<Kind extends Statement>(schema: z.ZodType<Kind>, signed: Signed): Outcome<Proven<Kind>> {
  try {
    const statement = schema.parse(JSON.parse(signedSchema.parse(signed).statement));
    const x = Buffer.from(statement.signer.publicKey, 'hex').toString('base64url');
    const key = createPublicKey({ key: { kty: 'OKP', crv: 'Ed25519', x }, format: 'jwk' });
    return verify(null, signedBytes(statement.kind, signed.statement), key, Buffer.from(signed.signature, 'hex'))
      ? { ok: true, value: { statement, signed, hash: hashOf(signed) } }
      : { ok: false, reason: 'does not match what was signed' };
  } catch {
    return { ok: false, reason: 'cannot be read' };
  }
}
