import { describePerson, type Person } from './person.ts';
import {
  loggedHashOf,
  type Proven,
  proveRegisterChange,
  type RegisterChange,
  type Signed,
  type SignerRole,
  type Unlogged,
} from './statement.ts';

export interface RegisterMember extends Person {
  /** None once the key is revoked. */
  roles: SignerRole[];
  registeredBy: string;
  changedAt: string;
}

export interface Register {
  /** The logged hash of the first change. Empty if there is none that holds. */
  id: string;
  /** Those that hold: all of them, unless there is a problem. */
  changes: Proven<RegisterChange>[];
  problem: string | null;
}

/** Replays the changes in order, and stops at the first that its signer was not entitled to make. */
export function replayRegister(signedChanges: readonly Signed[]): Register {
  const register: Register = { id: '', changes: [], problem: null };
  for (const [index, signed] of signedChanges.entries()) {
    const proof = proveRegisterChange(signed);
    if (!proof.ok) return { ...register, problem: `Change ${index + 1} of the register ${proof.reason}.` };
    const refusal = refuseChange(register, proof.value.statement);
    if (refusal) return { ...register, problem: `Change ${index + 1} of the register does not hold. ${refusal}` };
    register.id ||= loggedHashOf(proof.value.statement);
    register.changes.push(proof.value);
  }
  return register;
}

/** Whether one chain of signed statements is the other, or the other carried further. */
export function continues(longer: readonly { hash: string }[], start: readonly { hash: string }[]): boolean {
  return start.every(({ hash }, index) => longer[index]?.hash === hash);
}

/** By public key, after so many changes. */
export function membersOf(register: Register, changeCount = register.changes.length): Map<string, RegisterMember> {
  const members = new Map<string, RegisterMember>();
  for (const { statement } of register.changes.slice(0, changeCount)) {
    const { member, roles, signer, at } = statement;
    const registeredBy = members.get(member.publicKey)?.registeredBy ?? signer.name;
    members.set(member.publicKey, { ...member, roles, registeredBy, changedAt: at });
  }
  return members;
}

/** Why this person may not act in this role, or null if they may. */
export function refuseRole(
  members: ReadonlyMap<string, RegisterMember>,
  person: Person,
  role: SignerRole,
): string | null {
  const member = members.get(person.publicKey);
  const key = `The key of ${describePerson(person)}`;
  if (!member) return `${key} is not in the register.`;
  if (member.name !== person.name) return `${key} is registered under another name, ${member.name}.`;
  if (member.roles.length === 0) return `${key} is revoked.`;
  return member.roles.includes(role) ? null : `${key} is not registered to ${role}.`;
}

/** Why this cannot be the register's next change, or null if it can. The one rule for making and for verifying it. */
export function refuseChange(register: Register, change: Unlogged<RegisterChange>): string | null {
  const { signer, member, roles, previous } = change;
  if (previous !== (register.changes.at(-1)?.hash ?? null)) return 'It does not follow the change before it.';
  if (previous === null) {
    const isFounding = signer.publicKey === member.publicKey && roles.includes('administer');
    return isFounding ? null : 'A register starts with its first administrator, who signs their own entry.';
  }
  const members = membersOf(register);
  return refuseRole(members, signer, 'administer') ?? refuseRoles(members, member, roles);
}

function refuseRoles(
  members: ReadonlyMap<string, RegisterMember>,
  person: Person,
  roles: readonly SignerRole[],
): string | null {
  const known = members.get(person.publicKey);
  const key = `The key of ${describePerson(person)}`;
  if (!known) return roles.length > 0 ? null : `${key} is not in the register.`;
  if (known.name !== person.name) return `${key} is already registered under the name ${known.name}.`;
  if (known.roles.length === 0) return `${key} is revoked for good. Its owner needs a new key.`;
  const othersRoles = [...members.values()].flatMap((member) => (member === known ? [] : member.roles));
  return [...othersRoles, ...roles].includes('administer')
    ? null
    : 'The register would be left without an administrator. Appoint another first.';
}
