import { InputError, type Outcome } from '../../../engine/errors.ts';
import { type Bundle, writeBundle } from '../../signing/bundle.ts';
import { sourcesOf } from '../../signing/run-hashes.ts';
import type { SignOffStatus } from '../../signing/sign-off.ts';
import { findFinishedHeader, loadRunDocuments } from '../../store/runs/runs.ts';
import { loadDecisions } from '../../store/sign-off/decisions.ts';
import { loadSource } from '../../store/sources.ts';
import { VERIFY_ADVICE } from '../../support/advice.ts';
import type { NamedFile } from '../../support/files.ts';
import { sha256 } from '../../support/hash.ts';
import { readRun } from '../../support/upgrade.ts';
import type { Context } from '../context.ts';
import { findRunProblem } from './drafts.ts';
import { loadLedger } from './ledger.ts';
import { auditRun, loadSignOff } from './state.ts';

export interface ExportedEvidence {
  runId: string;
  status: SignOffStatus;
  sha256: string;
  file: NamedFile;
}

export function exportEvidence(context: Context, { run }: { run: string }): ExportedEvidence {
  const gathered = gatherBundle(context, run);
  if (!gathered.ok) throw new InputError(`The run is not fit to be evidence. ${gathered.reason} ${VERIFY_ADVICE}`);
  const { runId, status } = loadSignOff(context, gathered.value.run.header.id);
  const file = { name: `${runId}-${status}.evidence.json`, bytes: writeBundle(gathered.value) };
  const hash = sha256(file.bytes);
  context.log('evidence.export', { summary: `Exported the evidence of run ${runId} (${status})`, runId, sha256: hash });
  return { runId, status, sha256: hash, file };
}

export function gatherBundle(context: Context, wanted: string): Outcome<Bundle> {
  const { db } = context;
  return db.transaction((): Outcome<Bundle> => {
    const runId = findFinishedHeader(context.db, wanted).id;
    const audit = auditRun(db, loadLedger(db), runId);
    const reason = findRunProblem(db, runId, audit);
    const documents = loadRunDocuments(db, runId);
    if (reason || !documents) return { ok: false, reason: reason ?? 'Part of it is missing.' };
    const run = readRun(documents);
    const bundle = {
      run,
      documents,
      decisions: loadDecisions(db, runId),
      signatures: audit.links.map(({ signed }) => signed),
      register: audit.register.changes.map(({ signed }) => signed),
      sources: sourcesOf(run.inputs).flatMap(({ name, sha256 }) => {
        const source = loadSource(db, sha256);
        return source ? [{ name, bytes: source.bytes }] : [];
      }),
    };
    return { ok: true, value: bundle };
  })();
}
