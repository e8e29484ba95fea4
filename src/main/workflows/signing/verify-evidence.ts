import { formatCount } from '../../../common/format.ts';
import { InputError } from '../../../engine/errors.ts';
import { STEP_ROLES } from '../../../presentation/sign-off-words.ts';
import { type Bundle, readBundle } from '../../signing/bundle.ts';
import { auditBundle, type BundleAudit } from '../../signing/bundle-audit.ts';
import { fingerprintOfHash } from '../../signing/person.ts';
import { continues, membersOf, type Register, refuseRole } from '../../signing/register.ts';
import { statusOf, summarise } from '../../signing/run-signatures.ts';
import type { NamedFile } from '../../support/files.ts';
import type { Context } from '../context.ts';
import { gatherBundle } from './export-evidence.ts';
import { loadLedger, registerWith, type SigningLedger } from './ledger.ts';
import { findConflict, holdsRun } from './open-evidence.ts';
import { describeRegister } from './register.ts';
import { reproduce } from './reproduce.ts';
import { auditRun, type RunAudit } from './state.ts';
import { type Check, conclude, type Verification } from './verification.ts';

export interface EvidenceOptions {
  recompute: boolean;
  /** Hold the file against the workspace's register, and against its copy of the run. */
  compare: boolean;
}

/** What the workspace knows of a file's run and register. */
interface LocalKnowledge {
  ledger: SigningLedger;
  held: RunAudit | null;
}

export async function verifyEvidence(
  context: Context,
  { file, ...options }: EvidenceOptions & { file: NamedFile },
): Promise<Verification> {
  let bundle: Bundle;
  try {
    bundle = readBundle(file.bytes);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return conclude([{ name: 'File', summary: '', problems: [error.message] }]);
  }
  return verifyBundle(context, bundle, options);
}

/** A run of this workspace, checked as its evidence file would be. */
export async function verifyRun(context: Context, { run }: { run: string }): Promise<Verification> {
  const gathered = gatherBundle(context, run);
  if (!gathered.ok) return conclude([{ name: 'Run', summary: '', problems: [gathered.reason] }]);
  return verifyBundle(context, gathered.value, { recompute: true, compare: true });
}

async function verifyBundle(context: Context, bundle: Bundle, options: EvidenceOptions): Promise<Verification> {
  const { run, sources, signatures } = bundle;
  const audit = auditBundle(bundle);
  const local = options.compare ? consultWorkspace(context, run.header.id) : null;
  const checks: Check[] = [
    {
      name: 'Contents',
      summary: `the run is whole, with ${formatCount(sources.length, 'source file')} true to its hashes`,
      problems: audit.contentProblems,
    },
    {
      name: 'Signatures',
      summary: signatures.length === 0 ? 'none' : `${signatures.length} over the inputs, policy, results and decisions`,
      problems: audit.chain.problems,
    },
  ];
  if (local) checks.push(...compareWithWorkspace(local, audit));
  const isSound = checks.every(({ problems }) => problems.length === 0);
  if (isSound && options.recompute) {
    checks.push({ name: 'Recomputation', ...(await reproduce(context, run, signatures.length > 0)) });
  }
  const register = latestRegister(audit.chain.register, local);
  const isOwn = register.id === local?.ledger.ownRegisterId;
  const signOff = { runId: run.header.id, ...summarise({ ...audit.chain, register }, isOwn) };
  // Signatures that hold are not shown beside a file that fails for another reason.
  const isShown = signOff.status === 'altered' || checks.every(({ problems }) => problems.length === 0);
  return conclude(checks, {
    notes: isSound ? notesOn(audit, local, options) : [],
    runs: isShown ? [signOff] : [],
    register: register.id ? describeRegister(register) : null,
  });
}

function consultWorkspace({ db }: Context, runId: string): LocalKnowledge {
  const ledger = loadLedger(db);
  return { ledger, held: holdsRun(db, runId) ? auditRun(db, ledger, runId) : null };
}

/** The workspace's copy of the register where that goes further, for it may know of a revocation. */
function latestRegister(carried: Register, local: LocalKnowledge | null): Register {
  const known = local && registerWith(local.ledger, carried.id);
  return known && !known.problem && continues(known.changes, carried.changes) ? known : carried;
}

function compareWithWorkspace(local: LocalKnowledge, audit: BundleAudit): Check[] {
  const { held, ledger } = local;
  // An altered copy is the workspace's problem, and says nothing about the file.
  if (!held || held.problems.length > 0 || audit.chain.problems.length > 0) return [];
  const { links, register } = audit.chain;
  const members = membersOf(latestRegister(register, local));
  const unseen = register.id === ledger.ownRegisterId ? links.slice(held.links.length) : [];
  const refusals = unseen.map(({ statement }) => refuseRole(members, statement.signer, STEP_ROLES[statement.kind]));
  const problems = [findConflict(held, audit), ...refusals].filter((problem) => problem !== null);
  return [{ name: 'Workspace', summary: 'its copy of the run agrees', problems }];
}

function notesOn({ chain }: BundleAudit, local: LocalKnowledge | null, { recompute }: EvidenceOptions): string[] {
  const { links, register } = chain;
  const heldLinks = local?.held?.links ?? [];
  const notes: string[] = [];
  if (links.length === 0) notes.push('The run is an unsigned draft: its numbers can be checked, but not who made it.');
  else if (register.id !== local?.ledger.ownRegisterId) {
    notes.push(
      `The signers' register came with the file. Anyone can start a register, so confirm its fingerprint, ` +
        `${fingerprintOfHash(register.id)}, with its owner.`,
    );
  }
  if (heldLinks.length > links.length) notes.push(`The file is out of date: the run is ${statusOf(heldLinks)} here.`);
  if (!recompute) notes.push('The prices were not recomputed.');
  return notes;
}
