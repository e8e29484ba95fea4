import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../../../../engine/errors.ts';
import { checkWritable } from '../../disk.ts';
import type { Cli } from '../action.ts';

/** Call it before the work, so that a mistyped path costs nothing and no file is written over the workspace. */
export function checkOutputPath({ service }: Cli, path: string): void {
  checkWritable(path);
  if (isSameFile(path, service.workspaceFile)) throw new InputError(`Cannot write ${path}: it is the workspace.`);
}

/** A link, or another letter case, can give one file two names. */
function isSameFile(path: string, other: string): boolean {
  const [one, two] = [path, other].map((each) => statSync(each, { throwIfNoEntry: false, bigint: true }));
  return one && two && one.ino !== 0n ? one.dev === two.dev && one.ino === two.ino : resolve(path) === resolve(other);
}
