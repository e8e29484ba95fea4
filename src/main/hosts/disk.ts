import {
  accessSync,
  closeSync,
  constants,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError, messageOf } from '../../engine/errors.ts';
import type { NamedFile } from '../support/files.ts';

/** Refused before reading. Each reader has its own, lower limit. */
const LARGEST_FILE_BYTES = 1_000_000_000;

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EBUSY: 'another program has it open',
  EEXIST: 'a file has that name',
  ENOSPC: 'the disk is full',
};

function causeOf(error: unknown): string {
  return CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
}

function reading<Value>(path: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw new InputError(`Cannot read ${path}: ${causeOf(error)}.`);
  }
}

export function readNamedFile(path: string): NamedFile {
  return reading(path, () => {
    if (statSync(path).size > LARGEST_FILE_BYTES) throw new Error('it is over the size limit of 1 GB');
    return { name: basename(path), bytes: readFileSync(path) };
  });
}

/** A folder stands for the files in and below it whose names are `wanted`, in order of name. */
export function readNamedFiles(paths: readonly string[], wanted: (name: string) => boolean): NamedFile[] {
  return paths.flatMap((path) => {
    if (!reading(path, () => statSync(path)).isDirectory()) return [readNamedFile(path)];
    const files = reading(path, () => readdirSync(path, { recursive: true, withFileTypes: true }))
      .filter((entry) => !entry.isDirectory() && !/^(\.|~\$)/.test(entry.name) && wanted(entry.name))
      .map((entry) => join(entry.parentPath, entry.name));
    if (files.length === 0) throw new InputError(`The folder ${path} holds no file of a kind that Plumbline reads.`);
    return files.sort().map(readNamedFile);
  });
}

/** Call it before long work, so that a mistyped path costs nothing. */
export function checkWritable(path: string): void {
  try {
    accessSync(dirname(resolve(path)), constants.W_OK);
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new Error(CAUSES.EISDIR);
    // Windows will not replace a file that a viewer or a spreadsheet holds, and says so when it is opened to write.
    if (existing?.isFile() && process.platform === 'win32') closeSync(openSync(path, 'r+'));
  } catch (error) {
    throw new InputError(`Cannot write ${path}: ${causeOf(error)}.`);
  }
}

/** It may exist already. */
export function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
    accessSync(path, constants.W_OK);
  } catch (error) {
    throw new InputError(`Cannot write to the folder ${path}: ${causeOf(error)}.`);
  }
}

/** The file appears whole or not at all, and an earlier one survives a failure. */
export function writeWhole(path: string, content: Uint8Array | string, mode?: number): void {
  checkWritable(path);
  const partial = `${path}.${process.pid}.partial`;
  try {
    // A pipe or a device is written to, not replaced.
    if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) {
      writeFileSync(path, content);
      return;
    }
    writeFileSync(partial, content, { mode, flush: true });
    replaceFile(partial, path);
  } catch (error) {
    rmSync(partial, { force: true });
    throw new Error(`Cannot write ${path}: ${causeOf(error)}.`);
  }
}

/** Windows reports a target that is open elsewhere as a matter of permission, though `checkWritable` has ruled that out. */
function replaceFile(source: string, target: string): void {
  try {
    renameSync(source, target);
  } catch (error) {
    const isRefused = ['EPERM', 'EACCES'].includes((error as NodeJS.ErrnoException).code ?? '');
    throw isRefused && process.platform === 'win32' ? new Error(CAUSES.EBUSY) : error;
  }
}
