import { STEP_ROLES } from '../../presentation/sign-off-words.ts';
import { fingerprintOf, fingerprintOfHash, isSamePerson } from './person.ts';
import { membersOf, type Register, refuseRole } from './register.ts';
import type { RunSignature, SignOffStatus, SignOffSummary } from './sign-off.ts';
import {
  type Proven,
  proveRunStatement,
  type RunHashes,
  type RunStep,
  type Signed,
  type SignOffStatement,
  type Unlogged,
} from './statement.ts';

interface StepRule {
  from: readonly SignOffStatus[];
  to: SignOffStatus;
}

const STEP_RULES: Record<RunStep, StepRule> = {
  prepare: { from: ['draft'], to: 'prepared' },
  approve: { from: ['prepared'], to: 'approved' },
  reject: { from: ['prepared'], to: 'rejected' },
  supersede: { from: ['prepared', 'approved', 'rejected'], to: 'superseded' },
};

/** A run's signatures, as far as they could be proven, and what does not hold about them. */
export interface Chain {
  links: Proven<SignOffStatement>[];
  register: Register;
  problems: string[];
}

/** A run as it stands. Its hashes are null if it cannot be read. */
export interface SignedSubject {
  runId: string;
  hashes: RunHashes | null;
}

export function statusOf(links: readonly Proven<SignOffStatement>[]): SignOffStatus {
  const last = links.at(-1);
  return last ? STEP_RULES[last.statement.kind].to : 'draft';
}

export function refuseStatus(status: SignOffStatus, step: RunStep): string | null {
  const { from, to } = STEP_RULES[step];
  if (from.includes(status)) return null;
  if (status === 'draft') return `The run is a draft, and must be prepared before it can be ${to}.`;
  return status === to ? `The run is already ${status}.` : `The run is ${status}, so it cannot be ${to}.`;
}

/** Why this cannot be the run's next signature, or null if it can. The one rule for making and for verifying it. */
export function refuseStep({ links, register }: Chain, statement: Unlogged<SignOffStatement>): string | null {
  const { kind, signer, previous, register: seen } = statement;
  const role = STEP_ROLES[kind];
  const preparer = links.at(0)?.statement.signer;
  const statusRefusal = refuseStatus(statusOf(links), kind);
  if (statusRefusal) return statusRefusal;
  if (previous !== (links.at(-1)?.hash ?? null)) return 'It does not follow the signature before it.';
  if (role === 'approve' && preparer && isSamePerson(preparer, signer)) {
    return `${preparer.name} prepared this run, so another person must ${kind} it.`;
  }
  if (seen.id !== register.id || register.changes[seen.sequence - 1]?.hash !== seen.hash) {
    return 'The register that it was made under is missing or altered.';
  }
  return refuseRole(membersOf(register, seen.sequence), signer, role);
}

/** `registerWith` finds the register that the preparation names. */
export function checkChain(
  subject: SignedSubject,
  signatures: readonly Signed[],
  registerWith: (id: string | null) => Register,
): Chain {
  const proofs = signatures.map(proveRunStatement);
  const [first] = proofs;
  const register = registerWith(first?.ok ? first.value.statement.register.id : null);
  const chain: Chain = { links: [], register, problems: register.problem ? [register.problem] : [] };
  for (const [index, proof] of proofs.entries()) {
    if (!proof.ok) {
      chain.problems.push(`Signature ${index + 1} ${proof.reason}.`);
      break;
    }
    const { statement } = proof.value;
    const refusal = statement.runId === subject.runId ? refuseStep(chain, statement) : 'It was made for another run.';
    if (refusal) chain.problems.push(`Signature ${index + 1} does not hold. ${refusal}`);
    chain.problems.push(...changedParts(statement.hashes, subject.hashes));
    chain.links.push(proof.value);
  }
  return { ...chain, problems: [...new Set(chain.problems)] };
}

function changedParts(signed: RunHashes, present: RunHashes | null): string[] {
  if (!present) return ['The run that was signed is missing or cannot be read.'];
  return (Object.keys(signed) as (keyof RunHashes)[])
    .filter((part) => signed[part] !== present[part])
    .map((part) => `The ${part} changed after signing.`);
}

export function summarise({ links, register, problems }: Chain, isOwnRegister: boolean): SignOffSummary {
  if (problems.length > 0) return { status: 'altered', signatures: [], supersededBy: null, register: null, problems };
  return {
    status: statusOf(links),
    signatures: links.map(({ statement }) => describeSignature(statement, register, isOwnRegister)),
    supersededBy: links.at(-1)?.statement.successor ?? null,
    register: links.length > 0 ? { fingerprint: fingerprintOfHash(register.id), isOwn: isOwnRegister } : null,
    problems,
  };
}

function describeSignature(
  { kind, signer, at, comment }: SignOffStatement,
  register: Register,
  isOwn: boolean,
): RunSignature {
  const member = membersOf(register).get(signer.publicKey);
  const standing = isOwn ? 'registered' : 'foreign';
  return {
    step: kind,
    name: signer.name,
    fingerprint: fingerprintOf(signer),
    at,
    comment,
    standing: member?.roles.includes(STEP_ROLES[kind]) ? standing : 'withdrawn',
    registeredBy: member?.registeredBy ?? null,
  };
}
