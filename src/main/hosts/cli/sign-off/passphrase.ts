import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { type Command, Option } from 'commander';
import { InputError } from '../../../../engine/errors.ts';
import { readNamedFile } from '../../disk.ts';
import { printable } from '../output/terminal.ts';

/** Never a flag's own value: that would show in the list of processes and in the shell's history. */
interface Secret {
  flag: string;
  variable: string;
}

const PASSPHRASE: Secret = { flag: '--passphrase-file', variable: 'PLUMBLINE_PASSPHRASE' };
const NEXT_PASSPHRASE: Secret = { flag: '--new-passphrase-file', variable: 'PLUMBLINE_NEW_PASSPHRASE' };

export interface PassphraseFlags {
  passphraseFile?: string;
}

export interface KeyFlags extends PassphraseFlags {
  key: string;
}

function optionFor({ flag, variable }: Secret, what: string): Option {
  return new Option(`${flag} <file>`, `its first line is ${what} (default: $${variable}, or else a hidden prompt)`);
}

export const passphraseOption = (): Option => optionFor(PASSPHRASE, 'the passphrase');
export const nextPassphraseOption = (): Option => optionFor(NEXT_PASSPHRASE, 'the new passphrase');

export function addKeyFlags(command: Command, whose: string): Command {
  return command.requiredOption('--key <name>', `${whose} key, by name or fingerprint`).addOption(passphraseOption());
}

export async function credentialsOf({ key, passphraseFile }: KeyFlags): Promise<{ key: string; passphrase: string }> {
  return { key, passphrase: await readPassphrase(passphraseFile, key) };
}

export async function readPassphrase(file: string | undefined, owner: string): Promise<string> {
  return given(PASSPHRASE, file) ?? ask(PASSPHRASE, `Passphrase for ${owner}: `);
}

export async function readFirstPassphrase(file: string | undefined): Promise<string> {
  return given(PASSPHRASE, file) ?? askTwice(PASSPHRASE);
}

export async function readNextPassphrase(file: string | undefined): Promise<string> {
  return given(NEXT_PASSPHRASE, file) ?? askTwice(NEXT_PASSPHRASE);
}

function given({ variable }: Secret, file: string | undefined): string | undefined {
  if (file === undefined) return process.env[variable];
  const { bytes } = readNamedFile(file);
  // Windows PowerShell redirects into UTF-16.
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8';
  return new TextDecoder(encoding).decode(bytes).split(/\r?\n/, 1)[0];
}

async function askTwice(secret: Secret): Promise<string> {
  const passphrase = await ask(secret, 'New passphrase (at least 8 characters): ');
  if (passphrase !== (await ask(secret, 'The same again: '))) throw new InputError('The two passphrases differ.');
  return passphrase;
}

async function ask({ flag, variable }: Secret, question: string): Promise<string> {
  if (!process.stdin.isTTY) {
    throw new InputError(
      `A passphrase is needed, and there is no terminal to ask in. Set ${variable} or give ${flag}.`,
    );
  }
  const nowhere = new Writable({ write: (_chunk, _encoding, done): void => done() });
  const reader = createInterface({ input: process.stdin, output: nowhere, terminal: true, historySize: 0 });
  process.stderr.write(printable(question));
  try {
    return await reader.question('');
  } finally {
    reader.close();
    process.stderr.write('\n');
  }
}
