import { Command } from 'commander';
import { readNamedFile, writeWhole } from '../../disk.ts';
import { action, type Cli } from '../action.ts';
import { checkOutputPath } from '../output/output-file.ts';
import {
  credentialsOf,
  nextPassphraseOption,
  type PassphraseFlags,
  passphraseOption,
  readFirstPassphrase,
  readNextPassphrase,
  readPassphrase,
} from './passphrase.ts';
import { keyTable } from './text.ts';

const OWNER_ONLY = 0o600;

export function keyCommand(): Command {
  const command = new Command('key').description('make, list and move the keys that people sign with');
  command
    .command('list', { isDefault: true })
    .description('list the keys that this workspace holds')
    .action(action(list));
  command
    .command('create')
    .description('make an Ed25519 key under a passphrase, which cannot be recovered')
    .argument('<name>', "its owner's name, as reports will show it")
    .addOption(passphraseOption())
    .action(action(create));
  command
    .command('export')
    .description('write the public key, for the administrator of another workspace to register')
    .argument('<name>', 'a name or fingerprint')
    .requiredOption('--out <file>', 'the file to write')
    .option('--private', 'include the private key, still under its passphrase, to use it on another machine')
    .addOption(passphraseOption())
    .action(action(exportKey));
  command
    .command('import')
    .description('take in a key written by "key export --private"')
    .argument('<file>', 'the key file')
    .addOption(passphraseOption())
    .action(action(importKey));
  command
    .command('passphrase')
    .description("change a key's passphrase")
    .argument('<name>', 'a name or fingerprint')
    .addOption(passphraseOption())
    .addOption(nextPassphraseOption())
    .action(action(changePassphrase));
  return command;
}

async function list(cli: Cli): Promise<void> {
  const keys = await cli.call('keys.list', {});
  cli.output({ keys }, () => (keys.length > 0 ? keyTable(keys) : 'No keys yet. Make one: plumbline key create NAME'));
}

async function create(cli: Cli, flags: PassphraseFlags, name: string): Promise<void> {
  const key = await cli.call('keys.create', { name, passphrase: await readFirstPassphrase(flags.passphraseFile) });
  const next = 'It can sign once it is in the register: plumbline register --help';
  cli.output(key, () => `Made a key for ${key.name}: ${key.fingerprint}\n${next}`);
}

async function exportKey(
  cli: Cli,
  flags: PassphraseFlags & { out: string; private?: boolean },
  key: string,
): Promise<void> {
  checkOutputPath(cli, flags.out);
  const file = flags.private
    ? await cli.call('keys.exportPrivate', await credentialsOf({ ...flags, key }))
    : await cli.call('keys.exportPublic', { key });
  writeWhole(flags.out, file.bytes, flags.private ? OWNER_ONLY : undefined);
  const owner = await cli.call('keys.inspect', { file });
  const kind = flags.private ? 'encrypted private' : 'public';
  cli.output(
    { ...owner, file: flags.out },
    () => `Wrote the ${kind} key of ${owner.name} (${owner.fingerprint}) to ${flags.out}`,
  );
}

async function importKey(cli: Cli, flags: PassphraseFlags, path: string): Promise<void> {
  const file = readNamedFile(path);
  const { name } = await cli.call('keys.inspect', { file });
  const key = await cli.call('keys.import', { file, passphrase: await readPassphrase(flags.passphraseFile, name) });
  cli.output(key, () => `Imported the key of ${key.name}: ${key.fingerprint}`);
}

async function changePassphrase(
  cli: Cli,
  flags: PassphraseFlags & { newPassphraseFile?: string },
  name: string,
): Promise<void> {
  const credentials = await credentialsOf({ ...flags, key: name });
  const newPassphrase = await readNextPassphrase(flags.newPassphraseFile);
  const key = await cli.call('keys.changePassphrase', { ...credentials, newPassphrase });
  cli.output(key, () => `Changed the passphrase of ${key.name}. Backups and exported copies keep the old one.`);
}
