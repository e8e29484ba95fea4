/** Triggers stop mistakes, not forgers, who can drop them. `verify` notices both the edit and a missing trigger. */
function refuse(table: string, event: 'INSERT' | 'UPDATE' | 'DELETE', message: string, condition = 'TRUE'): string {
  return `
    CREATE TRIGGER guard_${table}_${event.toLowerCase()} BEFORE ${event} ON ${table} WHEN ${condition}
    BEGIN SELECT RAISE(ABORT, '${message}'); END;`;
}

function appendOnly(table: string, message: string): string {
  return refuse(table, 'UPDATE', message) + refuse(table, 'DELETE', message);
}

function frozenOnceSigned(table: string, runColumn: string): string {
  const message = 'A signed run cannot be changed, only superseded.';
  const isSigned = (row: string): string => `EXISTS (SELECT 1 FROM signatures WHERE run_id = ${row}.${runColumn})`;
  return [
    refuse(table, 'INSERT', message, isSigned('NEW')),
    refuse(table, 'UPDATE', message, `${isSigned('OLD')} OR ${isSigned('NEW')}`),
    refuse(table, 'DELETE', message, isSigned('OLD')),
  ].join('');
}

export const signOffSchema = `
  CREATE TABLE log_head (
    sequence INTEGER NOT NULL,
    hash TEXT NOT NULL
  ) STRICT;

  CREATE INDEX log_by_action ON log (action);

  CREATE TABLE signing_keys (
    public_key TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    seal TEXT NOT NULL
  ) STRICT;

  CREATE TABLE register_changes (
    register_id TEXT NOT NULL,
    sequence INTEGER NOT NULL,
    statement TEXT NOT NULL,
    signature TEXT NOT NULL,
    PRIMARY KEY (register_id, sequence)
  ) STRICT;

  CREATE TABLE decisions (
    run_id TEXT NOT NULL,
    trade_id TEXT NOT NULL,
    decision TEXT NOT NULL,
    comment TEXT NOT NULL,
    adjusted_mark REAL,
    PRIMARY KEY (run_id, trade_id)
  ) STRICT;

  CREATE TABLE signatures (
    run_id TEXT NOT NULL,
    sequence INTEGER NOT NULL,
    statement TEXT NOT NULL,
    signature TEXT NOT NULL,
    PRIMARY KEY (run_id, sequence)
  ) STRICT;

  ${appendOnly('log', 'The log can only be added to.')}
  ${appendOnly('register_changes', 'The register can only be added to.')}
  ${appendOnly('signatures', 'A signature cannot be changed or removed.')}
  ${appendOnly('sources', 'An imported file is kept as it came.')}
  ${frozenOnceSigned('runs', 'id')}
  ${frozenOnceSigned('run_documents', 'run_id')}
  ${frozenOnceSigned('decisions', 'run_id')}

  CREATE TRIGGER drop_decisions_with_run AFTER DELETE ON runs
  BEGIN DELETE FROM decisions WHERE run_id = OLD.id; END;
`;
