import { InputError } from '../../../engine/errors.ts';
import { readKeyFile } from '../../signing/key-file.ts';
import { describePerson, fingerprintOf, fingerprintOfHash, type Person } from '../../signing/person.ts';
import { membersOf, type Register, type RegisterMember, refuseChange } from '../../signing/register.ts';
import { loggedHashOf, type RegisterChange, ROLES, type SignerRole, type Unlogged } from '../../signing/statement.ts';
import { transact } from '../../store/file/database.ts';
import { appendToChain } from '../../store/sign-off/signed-statements.ts';
import { VERIFY_ADVICE } from '../../support/advice.ts';
import type { NamedFile } from '../../support/files.ts';
import type { Context } from '../context.ts';
import { type Credentials, choosePerson, listKeys, unlockKey } from './keys.ts';
import { loadLedger, ownRegister } from './ledger.ts';
import { logAndSign } from './record.ts';

export interface MemberListing extends RegisterMember {
  fingerprint: string;
  isRevoked: boolean;
}

export interface RegisterListing {
  /** Null until the register is started. */
  fingerprint: string | null;
  members: MemberListing[];
  changes: { at: string; signedBy: string; summary: string; comment: string }[];
  problem: string | null;
}

export interface RegisterInput extends Credentials {
  /** A name or fingerprint known here, or a key file. */
  member: string | NamedFile;
  /** All that the member may do from now on. None revokes the key. */
  roles: SignerRole[];
  /** The member's roles as the user saw them. If they are now others, the change is refused. */
  basedOn?: SignerRole[];
  comment: string;
}

export function showRegister({ db }: Context): RegisterListing {
  return describeRegister(ownRegister(loadLedger(db)));
}

export function describeRegister(register: Register): RegisterListing {
  return {
    fingerprint: register.id ? fingerprintOfHash(register.id) : null,
    members: [...membersOf(register).values()].map((member) => ({
      ...member,
      fingerprint: fingerprintOf(member),
      isRevoked: member.roles.length === 0,
    })),
    changes: register.changes.map(({ statement }) => ({
      at: statement.at,
      signedBy: statement.signer.name,
      summary: describeChange(statement),
      comment: statement.comment,
    })),
    problem: register.problem,
  };
}

/** Whose key a file holds, to be compared with what its owner says before it is registered. */
export function inspectKeyFile(_context: Context, { file }: { file: NamedFile }): Person & { fingerprint: string } {
  const { person } = readKeyFile(file);
  return { ...person, fingerprint: fingerprintOf(person) };
}

/** The first change starts the register: its signer enters their own key, and becomes the administrator. */
export async function changeRegister(context: Context, input: RegisterInput): Promise<RegisterListing> {
  const { db } = context;
  const member = findMember(context, input.member);
  const key = await unlockKey(context, input);
  return transact(db, () => {
    const ledger = loadLedger(db);
    const problem = [...ledger.registers.values()].find((register) => register.problem)?.problem;
    if (problem) throw new InputError(`${problem} ${VERIFY_ADVICE} Then restore a backup.`);
    const register = ownRegister(ledger);
    const present = membersOf(register).get(member.publicKey)?.roles ?? [];
    if (input.basedOn && ROLES.some((role) => input.basedOn?.includes(role) !== present.includes(role))) {
      throw new InputError(`The roles of ${member.name} have changed since you opened them, so nothing was signed.`);
    }
    const previous = register.changes.at(-1)?.hash ?? null;
    const roles = ROLES.filter((role) => input.roles.includes(role) || (previous === null && role === 'administer'));
    const { comment } = input;
    const change = {
      kind: 'register',
      at: context.now(),
      signer: key.person,
      comment,
      previous,
      member,
      roles,
    } as const;
    const refusal = refuseChange(register, change);
    if (refusal) throw new InputError(refusal);
    const hash = loggedHashOf(change);
    const registerId = register.id || hash;
    const signed = logAndSign(db, key, change, { summary: describeChange(change), registerId, changes: [hash] });
    appendToChain(db, 'register_changes', registerId, signed);
    return showRegister(context);
  });
}

function findMember(context: Context, wanted: string | NamedFile): Person {
  if (typeof wanted !== 'string') return readKeyFile(wanted).person;
  const known = new Map([...listKeys(context), ...showRegister(context).members].map((one) => [one.publicKey, one]));
  const { name, publicKey } = choosePerson([...known.values()], wanted);
  return { name, publicKey };
}

function describeChange({ member, roles, previous }: Unlogged<RegisterChange>): string {
  if (roles.length === 0) return `Revoked the key of ${describePerson(member)}`;
  const grant = `${describePerson(member)} may ${new Intl.ListFormat('en-GB').format(roles)}`;
  return previous === null ? `Started the register: ${grant}` : grant;
}
