import { resolve } from 'node:path';
import { Command } from 'commander';
import { InputError } from '../../../../engine/errors.ts';
import { readNamedFile, writeWhole } from '../../disk.ts';
import { action, type Cli, requireWorkspace } from '../action.ts';
import { checkOutputPath } from '../output/output-file.ts';

export function backupCommand(): Command {
  return new Command('backup')
    .description('write a consistent copy of the workspace, even while the app has it open')
    .argument('[file]', 'where to write it (default: beside the workspace, named by the time)')
    .option('--out <file>', 'the same as the argument')
    .action(action(backUp));
}

async function backUp(cli: Cli, flags: { out?: string }, given?: string): Promise<void> {
  if (given !== undefined && flags.out !== undefined) throw new InputError('Give either a file or --out.');
  const chosen = given ?? flags.out;
  requireWorkspace(cli);
  if (chosen !== undefined) checkOutputPath(cli, chosen);
  const backup = await cli.call('workspace.backup', {});
  const file = resolve(chosen ?? resolve(cli.service.workspaceFile, '..', backup.name));
  writeWhole(file, backup.bytes);
  cli.output({ file, bytes: backup.bytes.length }, () => `Backed up to ${file}`);
}

export function restoreCommand(): Command {
  return new Command('restore')
    .description('replace the workspace with a backup; the present one is kept beside it')
    .argument('<backup>', 'a file written by "backup"')
    .action(action(restore));
}

async function restore(cli: Cli, _flags: object, backup: string): Promise<void> {
  const restored = await cli.call('workspace.restore', { file: readNamedFile(backup) });
  const kept = restored.keptAs ? ` What it replaced is in ${restored.keptAs}.` : '';
  cli.output(restored, () => `Restored ${cli.service.workspaceFile}.${kept}`);
}
