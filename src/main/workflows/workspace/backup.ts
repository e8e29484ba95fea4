import { basename, extname } from 'node:path';
import { restoreWorkspace } from '../../store/file/restore.ts';
import { explainStorageError } from '../../store/file/storage-errors.ts';
import type { NamedFile } from '../../support/files.ts';
import { sha256 } from '../../support/hash.ts';
import type { Context } from '../context.ts';

/** The backup is itself a workspace. */
export function backUp(context: Context): NamedFile {
  const stem = basename(context.workspaceFile, extname(context.workspaceFile));
  const stamp = context.now().slice(0, 19).replace('T', '-').replaceAll(':', '');
  const { db } = context;
  // Read in one transaction, so that another program's write cannot land between two pages.
  const bytes = db.transaction(() => db.serialize())();
  try {
    context.log('workspace.backup', { summary: 'Made a backup', sha256: sha256(bytes) });
  } catch (error) {
    // A workspace that is read-only, or on a full disk, is the one that most needs its backup.
    if (explainStorageError(context.workspaceFile, error) === error) throw error;
  }
  return { name: `${stem}-backup-${stamp}.plumbline`, bytes };
}

export async function restore(context: Context, { file }: { file: NamedFile }): Promise<{ keptAs: string | null }> {
  context.closeWorkspace();
  const keptAs = await restoreWorkspace(context.workspaceFile, file);
  context.log('workspace.restore', { summary: `Restored the backup ${file.name}`, sha256: sha256(file.bytes) });
  return { keptAs };
}
