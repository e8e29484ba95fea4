import { basename, extname } from 'node:path';
import { restoreWorkspace } from '../store/restore.ts';
import type { NamedFile } from '../support/files.ts';
import { sha256 } from '../support/hash.ts';
import type { Context } from './context.ts';

/** The backup is itself a workspace. */
export function backUp(context: Context): NamedFile {
  const stem = basename(context.workspaceFile, extname(context.workspaceFile));
  const stamp = context.now().slice(0, 19).replace('T', '-').replaceAll(':', '');
  const { db } = context;
  // Read in one transaction, so that another program's write cannot land between two pages.
  return { name: `${stem}-backup-${stamp}.plumbline`, bytes: db.transaction(() => db.serialize())() };
}

export async function restore(context: Context, { file }: { file: NamedFile }): Promise<{ keptAs: string | null }> {
  context.closeWorkspace();
  const keptAs = await restoreWorkspace(context.workspaceFile, file);
  context.log('workspace.restore', { summary: `Restored the backup ${file.name}`, sha256: sha256(file.bytes) });
  return { keptAs };
}
