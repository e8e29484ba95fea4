import type { UnlockedKey } from '../../signing/sealed-key.ts';
import { type Signed, type Statement, signStatement, type Unlogged } from '../../signing/statement.ts';
import type { Database } from '../../store/file/database.ts';
import { appendToLog } from '../../store/sign-off/log.ts';
import { type RecordDetails, SIGNING_ACTIONS } from './ledger.ts';

/**
 * Logs a statement and then signs it together with that entry's hash, so that the signature vouches for the whole
 * log up to and including its own entry. Call it in the transaction that stores the result.
 */
export function logAndSign(
  db: Database,
  key: UnlockedKey,
  statement: Unlogged,
  details: RecordDetails & { summary: string },
): Signed {
  const { at, kind, signer } = statement;
  const log = appendToLog(db, { at, actor: signer.name, action: SIGNING_ACTIONS[kind], details });
  return signStatement({ ...statement, log } as Statement, key.privateKey);
}
