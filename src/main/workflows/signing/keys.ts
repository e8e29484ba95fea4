import { z } from 'zod';
import { InputError } from '../../../engine/errors.ts';
import { readKeyFile, writeKeyFile } from '../../signing/key-file.ts';
import { describePerson, fingerprintOf, nameKey, type Person } from '../../signing/person.ts';
import { membersOf, type RegisterMember } from '../../signing/register.ts';
import { generateKey, type Seal, sealKey, type UnlockedKey, unsealKey } from '../../signing/sealed-key.ts';
import type { SignerRole } from '../../signing/statement.ts';
import { transact } from '../../store/file/database.ts';
import { loadKeyHolders, loadSeal, saveKey } from '../../store/sign-off/signing-keys.ts';
import { underKeysOr } from '../../support/advice.ts';
import type { NamedFile } from '../../support/files.ts';
import type { Context } from '../context.ts';
import { loadLedger, ownRegister } from './ledger.ts';

const SHORTEST_FINGERPRINT = 8;

export const passphraseSchema = z.string().max(1000);
export const newPassphraseSchema = passphraseSchema.min(8, 'a passphrase needs at least 8 characters');

/** `key` is a name, or the start of a fingerprint. */
export const credentialsSchema = z.strictObject({ key: z.string().min(1).max(200), passphrase: passphraseSchema });
export type Credentials = z.infer<typeof credentialsSchema>;

export interface KeyListing extends Person {
  fingerprint: string;
  roles: SignerRole[];
  isRevoked: boolean;
}

export function listKeys({ db }: Context): KeyListing[] {
  const members = membersOf(ownRegister(loadLedger(db)));
  return loadKeyHolders(db).map((person) => describeKey(members, person));
}

export function describeKey(members: ReadonlyMap<string, RegisterMember>, person: Person): KeyListing {
  const roles = members.get(person.publicKey)?.roles;
  return { ...person, fingerprint: fingerprintOf(person), roles: roles ?? [], isRevoked: roles?.length === 0 };
}

/** By name or by the start of a fingerprint. Of one person's keys, one that is revoked gives way to one that is not. */
export function choosePerson<Listed extends Person & { isRevoked: boolean }>(
  people: readonly Listed[],
  wanted: string,
): Listed {
  const digits = wanted.toLowerCase().replace(/[-\s]/g, '');
  const matches = people.filter(
    (person) =>
      nameKey(person.name) === nameKey(wanted) ||
      (digits.length >= SHORTEST_FINGERPRINT && fingerprintOf(person).replaceAll('-', '').startsWith(digits)),
  );
  const usable = matches.filter((person) => !person.isRevoked);
  const [chosen, ...others] = usable.length > 0 ? usable : matches;
  if (chosen && others.length === 0) return chosen;
  if (chosen) {
    throw new InputError(`"${wanted}" fits ${matches.map(describePerson).join(' and ')}. Give the fingerprint.`);
  }
  const known = people.length > 0 ? `The keys are of ${people.map(({ name }) => name).join(', ')}. ` : '';
  throw new InputError(`There is no key "${wanted}" here. ${known}Make one ${underKeysOr('key create NAME')}.`);
}

function findKey(context: Context, wanted: string): Person {
  const { name, publicKey } = choosePerson(listKeys(context), wanted);
  return { name, publicKey };
}

export function unlockKey(context: Context, { key, passphrase }: Credentials): Promise<UnlockedKey> {
  const person = findKey(context, key);
  return unsealKey(person, loadSeal(context.db, person), passphrase);
}

export async function createKey(context: Context, input: { name: string; passphrase: string }): Promise<KeyListing> {
  const key = generateKey(input.name);
  const seal = await sealKey(key, input.passphrase);
  return transact(context.db, () => {
    const namesake = listKeys(context).find(
      ({ name, isRevoked }) => !isRevoked && nameKey(name) === nameKey(input.name),
    );
    if (namesake) {
      throw new InputError(`${describePerson(namesake)} already has a key here. To replace it, revoke it first.`);
    }
    return storeKey(context, key.person, seal, 'key.create', 'Made a key for');
  });
}

export async function changePassphrase(
  context: Context,
  input: Credentials & { newPassphrase: string },
): Promise<KeyListing> {
  const key = await unlockKey(context, input);
  const seal = await sealKey(key, input.newPassphrase);
  return storeKey(context, key.person, seal, 'key.passphrase', 'Changed the passphrase of');
}

/** What an administrator needs to register the key. It holds no secret. */
export function exportPublicKey(context: Context, { key }: { key: string }): NamedFile {
  return writeKeyFile(findKey(context, key));
}

/** The private key, still under its passphrase, for its owner's other machine. */
export async function exportPrivateKey(context: Context, credentials: Credentials): Promise<NamedFile> {
  const { person } = await unlockKey(context, credentials);
  context.log('key.export', { summary: `Exported the encrypted private key of ${describePerson(person)}` });
  return writeKeyFile(person, loadSeal(context.db, person));
}

export async function importKey(context: Context, input: { file: NamedFile; passphrase: string }): Promise<KeyListing> {
  const { person, seal } = readKeyFile(input.file);
  if (!seal) throw new InputError(`${input.file.name} holds only a public key. An administrator can register it.`);
  await unsealKey(person, seal, input.passphrase);
  return storeKey(context, person, seal, 'key.import', 'Imported the key of');
}

function storeKey(context: Context, person: Person, seal: Seal, action: string, verb: string): KeyListing {
  return transact(context.db, () => {
    saveKey(context.db, person, seal);
    context.log(action, { summary: `${verb} ${describePerson(person)}`, publicKey: person.publicKey });
    return describeKey(membersOf(ownRegister(loadLedger(context.db))), person);
  });
}
