import { z } from 'zod';
import { type Register, replayRegister } from '../../signing/register.ts';
import { loggedHashOf, type Proven, type Statement } from '../../signing/statement.ts';
import type { Database } from '../../store/file/database.ts';
import { detailsOf, type LogEntry, loadLogEntries, matchesItsHash } from '../../store/sign-off/log.ts';
import { loadChains, type StoredChain } from '../../store/sign-off/signed-statements.ts';

/** The log's name for the making of each kind of statement. */
export const SIGNING_ACTIONS: Record<Statement['kind'], string> = {
  register: 'register.change',
  prepare: 'sign-off.prepare',
  approve: 'sign-off.approve',
  reject: 'sign-off.reject',
  supersede: 'sign-off.supersede',
};

/** The log's name for the arrival of statements that were signed elsewhere. */
export const RECEIVING_ACTION = 'evidence.open';

const recordSchema = z.object({
  registerId: z.string().optional(),
  changes: z.array(z.string()).default([]),
  runId: z.string().optional(),
  signatures: z.array(z.string()).default([]),
  /** Hashes of what this workspace keeps beside the run: its sources' names, and the policy version that it names. */
  sourceNames: z.string().optional(),
  policyRecord: z.string().optional(),
});

export type RecordDetails = z.input<typeof recordSchema>;

/** A log entry that says which statements the workspace must hold, by `loggedHashOf`. */
export type LogRecord = z.output<typeof recordSchema> & { entry: LogEntry };

/** Everything signed in a workspace, beside what its log says was signed. Each is checked against the other. */
export interface SigningLedger {
  records: LogRecord[];
  registers: Map<string, Register>;
  /** The register that was started here. The others came with evidence files. */
  ownRegisterId: string | null;
  /** By run, not yet checked. */
  signatures: Map<string, StoredChain>;
}

export const NO_CHAIN: StoredChain = { signed: [], isInSequence: true };

export function loadLedger(db: Database): SigningLedger {
  const records = loadLogEntries(db, [...Object.values(SIGNING_ACTIONS), RECEIVING_ACTION]).flatMap((entry) => {
    const { data } = recordSchema.safeParse(detailsOf(entry));
    return data ? [{ ...data, entry }] : [];
  });
  const stored = loadChains(db, 'register_changes');
  const ids = new Set([...stored.keys(), ...records.flatMap((record) => record.registerId ?? [])]);
  return {
    records,
    registers: new Map([...ids].map((id) => [id, checkRegister(id, stored.get(id) ?? NO_CHAIN, records)])),
    ownRegisterId: records.find(({ entry }) => entry.action === SIGNING_ACTIONS.register)?.registerId ?? null,
    signatures: loadChains(db, 'signatures'),
  };
}

/** An empty one if the workspace has no such register. */
export function registerWith(ledger: SigningLedger, id: string | null): Register {
  return ledger.registers.get(id ?? '') ?? replayRegister([]);
}

export function ownRegister(ledger: SigningLedger): Register {
  return registerWith(ledger, ledger.ownRegisterId);
}

/** The log's entries for a register's changes or a run's signatures, one a statement. */
export function recordsOf(
  records: readonly LogRecord[],
  list: 'changes' | 'signatures',
  id: string,
): { hash: string; entry: LogEntry }[] {
  return records
    .filter((record) => (list === 'changes' ? record.registerId : record.runId) === id)
    .flatMap((record) => record[list].map((hash) => ({ hash, entry: record.entry })));
}

/** `label` names the statement at an index, to start a sentence. */
export function compareWithLog(
  links: readonly Proven<Statement>[],
  recorded: ReturnType<typeof recordsOf>,
  label: (index: number) => string,
): string | null {
  for (const [index, { statement }] of links.entries()) {
    if (recorded[index]?.hash !== loggedHashOf(statement)) return `${label(index)} is not recorded in the log.`;
    const { entry } = recorded[index];
    if (!matchesItsHash(entry)) return `${label(index)} is recorded in log entry ${entry.sequence}, which was edited.`;
    if (entry.action !== RECEIVING_ACTION && entry.hash !== statement.log.hash) {
      return `${label(index)} was made on another log: entries up to ${statement.log.sequence} were rewritten.`;
    }
  }
  const lost = recorded.at(links.length);
  return lost ? `${label(links.length)} is missing: log entry ${lost.entry.sequence} records it.` : null;
}

function checkRegister(id: string, stored: StoredChain, records: readonly LogRecord[]): Register {
  const register = replayRegister(stored.signed);
  const label = (index: number): string => `Change ${index + 1} of the register`;
  const problem =
    register.problem ??
    compareWithLog(register.changes, recordsOf(records, 'changes', id), label) ??
    (register.id === id && stored.isInSequence ? null : "The register's changes were renumbered.");
  return { ...register, problem };
}
