import type { Signed } from '../../signing/statement.ts';
import type { Database } from '../file/database.ts';

const OWNER_COLUMNS = { register_changes: 'register_id', signatures: 'run_id' } as const;

/** The two tables of signed chains: a register's changes, and a run's signatures. */
export type ChainTable = keyof typeof OWNER_COLUMNS;

export interface StoredChain {
  signed: Signed[];
  /** The rows are numbered 1, 2, 3 and so on. */
  isInSequence: boolean;
}

/** By the id of the register or run. */
export function loadChains(db: Database, table: ChainTable): Map<string, StoredChain> {
  const rows = db
    .prepare<[], Signed & { owner: string; sequence: number }>(
      `SELECT ${OWNER_COLUMNS[table]} AS owner, sequence, statement, signature FROM ${table} ORDER BY sequence`,
    )
    .all();
  const chains = new Map<string, StoredChain>();
  for (const [owner, own] of Map.groupBy(rows, (row) => row.owner)) {
    chains.set(owner, {
      signed: own.map(({ statement, signature }) => ({ statement, signature })),
      isInSequence: own.every((row, index) => row.sequence === index + 1),
    });
  }
  return chains;
}

export function appendToChain(db: Database, table: ChainTable, owner: string, signed: Signed): void {
  db.prepare(
    `INSERT INTO ${table} SELECT @owner, count(*) + 1, @statement, @signature FROM ${table}
     WHERE ${OWNER_COLUMNS[table]} = @owner`,
  ).run({ owner, ...signed });
}
