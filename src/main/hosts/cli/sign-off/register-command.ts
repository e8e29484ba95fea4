import { Command, InvalidArgumentError } from 'commander';
import { formatMoment } from '../../../../common/format.ts';
import { InputError } from '../../../../engine/errors.ts';
import type { OperationInput, OperationOutput } from '../../../api/operations/index.ts';
import { ROLES, type SignerRole } from '../../../signing/statement.ts';
import { readNamedFile } from '../../disk.ts';
import { action, type Cli } from '../action.ts';
import { listFlag } from '../input/flag-values.ts';
import { addKeyFlags, credentialsOf, type KeyFlags } from './passphrase.ts';
import { keyTable } from './text.ts';

interface ChangeFlags extends KeyFlags {
  comment?: string;
}

const EXAMPLES = `
Examples:
  plumbline register init --key "Preparer A"
  plumbline register add "Approver B" --roles approve --key "Preparer A"
  plumbline register add --file b.public-key.json --roles approve --key "Preparer A"
  plumbline register revoke "Approver B" --key "Preparer A" --comment "Left the team"`;

export function registerCommand(): Command {
  const command = new Command('register')
    .description('who may prepare, who may approve, and who may change that')
    .addHelpText('after', EXAMPLES);
  command.command('list', { isDefault: true }).description('show the register and its history').action(action(list));
  addKeyFlags(command.command('init'), 'your own')
    .description('start the register, with yourself as its administrator')
    .option('--roles <list>', 'your other roles, of prepare and approve (default: prepare)', rolesFlag)
    .action(action(start));
  addKeyFlags(command.command('add'), "an administrator's")
    .description("enter a key, or replace a member's roles")
    .argument('[name]', 'the name or fingerprint of a key that this workspace knows')
    .option('--file <file>', 'instead of a name: a public key from "key export" on another machine')
    .requiredOption('--roles <list>', `any of ${ROLES.join(', ')}`, rolesFlag)
    .option('--comment <text>', 'why')
    .action(action(add));
  addKeyFlags(command.command('revoke'), "an administrator's")
    .description('revoke a key for good; what it signed before still holds')
    .argument('<name>', 'a name or fingerprint')
    .option('--comment <text>', 'why')
    .action(action((cli, flags: ChangeFlags, member: string) => change(cli, flags, member, [])));
  return command;
}

function rolesFlag(text: string, earlier?: SignerRole[]): SignerRole[] {
  return listFlag(text, earlier).map((item) => {
    const role = ROLES.find((known) => known === item);
    if (!role) throw new InvalidArgumentError(`Expected any of ${ROLES.join(', ')}.`);
    return role;
  });
}

async function list(cli: Cli): Promise<void> {
  const register = await cli.call('register.show', {});
  const history = register.changes.map(
    ({ at, summary, signedBy, comment }) =>
      `${formatMoment(at)}  ${summary}. Signed by ${signedBy}${comment && `: ${comment}`}`,
  );
  cli.output(register, () => [registerText(register), '', ...history].join('\n').trim());
}

async function start(cli: Cli, flags: ChangeFlags & { roles?: SignerRole[] }): Promise<void> {
  const { fingerprint } = await cli.call('register.show', {});
  if (fingerprint) throw new InputError('The register has been started. Change it with "register add".');
  await change(cli, flags, flags.key, flags.roles ?? ['prepare']);
}

async function add(
  cli: Cli,
  flags: ChangeFlags & { roles: SignerRole[]; file?: string },
  name?: string,
): Promise<void> {
  const member = flags.file === undefined ? name : readNamedFile(flags.file);
  if (!member || (name && flags.file)) throw new InputError('Give either a name or --file.');
  await change(cli, flags, member, flags.roles);
}

async function change(
  cli: Cli,
  flags: ChangeFlags,
  member: OperationInput<'register.change'>['member'],
  roles: SignerRole[],
): Promise<void> {
  const input = { ...(await credentialsOf(flags)), member, roles, comment: flags.comment };
  const register = await cli.call('register.change', input);
  cli.output(register, () => registerText(register));
}

function registerText({ fingerprint, members, problem }: OperationOutput<'register.show'>): string {
  if (problem) return `The register was altered. ${problem} Run "plumbline verify".`;
  if (!fingerprint) return 'There is no register yet. Start it: plumbline register init --key NAME';
  return `Register ${fingerprint}\n\n${keyTable(members)}`;
}
