import { Command, Option } from 'commander';
import { formatMoment } from '../../../../common/format.ts';
import { InputError } from '../../../../engine/errors.ts';
import { settingsOf } from '../../../../engine/risk/policy/changes.ts';
import { textColumn } from '../../../../presentation/tables/column.ts';
import type { OperationOutput } from '../../../api/operations/index.ts';
import { action, type Cli } from '../action.ts';
import { BASED_ON_FLAG, integerFlag } from '../input/flag-values.ts';
import { readJsonObject } from '../input/json-file.ts';
import { renderTable, warn } from '../output/terminal.ts';
import { offerText, settingsHelp, trialText } from './policy-offer-text.ts';

type Entry = OperationOutput<'policy.history'>[number];

interface EditFlags {
  note?: string;
  basedOn?: number;
}

interface UpgradeFlags extends EditFlags {
  compare?: string | true;
  accept?: boolean;
  keep?: boolean;
}

const NOTE_FLAG = ['--note <text>', 'why it is changed'] as const;

export function policyCommand(): Command {
  const policy = new Command('policy').description('show and change the versioned policy: grid, thresholds, reserves');
  policy
    .command('show', { isDefault: true })
    .description('every setting')
    .argument('[version]', 'default: the latest', integerFlag(1))
    .action(action(show));
  policy.command('list').description('every version and what it changed').action(action(list));
  policy
    .command('set')
    .description('save a new version with some settings changed')
    .argument('<setting=value...>', 'as "policy show" prints them, such as thresholds.margin=0.08')
    .option(...NOTE_FLAG)
    .option(...BASED_ON_FLAG)
    .addHelpText('after', settingsHelp)
    .action(action(set));
  policy
    .command('load')
    .description('save a whole policy as a new version')
    .argument('<file>', 'JSON, as "policy show --json" prints it; settings left out take their defaults')
    .option(...NOTE_FLAG)
    .option(...BASED_ON_FLAG)
    .action(action(load));
  policy
    .command('upgrade')
    .description("show what this release's defaults would change in the policy, and accept or decline them")
    .option('--compare [run]', 'also price a run again under them, storing nothing (default: the latest)')
    .addOption(new Option('--accept', 'save them as a new version; your own choices stay').conflicts('compare'))
    .addOption(new Option('--keep', 'keep the policy, and stop the reminders').conflicts(['accept', 'compare']))
    .option(...NOTE_FLAG)
    .option(...BASED_ON_FLAG)
    .action(action(upgrade));
  return policy;
}

function headingOf({ version, createdAt, createdBy, note }: Omit<Entry, 'changes'>): string {
  const origin = createdAt ? `, ${formatMoment(createdAt)}, by ${createdBy}` : '';
  return `Policy version ${version}${origin}${note && `: ${note}`}`;
}

function entryText(entry: Entry): string {
  return [headingOf(entry), ...entry.changes.map(({ path, from, to }) => `  ${path}: ${from} -> ${to}`)].join('\n');
}

async function show(cli: Cli, _flags: object, version?: number): Promise<void> {
  const found = await cli.call('policy.get', { version });
  const table = (): string =>
    renderTable<[string, string]>(
      [textColumn('Setting', ([path]) => path), textColumn('Value', ([, text]) => text)],
      settingsOf(found.policy),
    );
  cli.output(found, () => `${headingOf(found)}\n\n${table()}`);
}

async function list(cli: Cli): Promise<void> {
  const versions = await cli.call('policy.history', {});
  cli.output({ versions }, () => versions.map(entryText).join('\n'));
}

function outputSaved(cli: Cli, saved: Entry): void {
  const unchanged = `Nothing changed: the policy is still at version ${saved.version}.`;
  cli.output(saved, () => (saved.changes.length > 0 ? entryText(saved) : unchanged));
}

async function set(cli: Cli, { note, basedOn }: EditFlags, assignments: string[]): Promise<void> {
  const settings = assignments.map((assignment) => {
    const at = assignment.indexOf('=');
    if (at < 1) throw new InputError(`"${assignment}" is not of the form setting=value.`);
    return { name: assignment.slice(0, at).trim(), text: assignment.slice(at + 1).trim() };
  });
  outputSaved(cli, await cli.call('policy.set', { settings, note, basedOn }));
}

async function load(cli: Cli, { note, basedOn }: EditFlags, path: string): Promise<void> {
  const document = readJsonObject(path, 'a policy');
  const policy = 'policy' in document ? (document.policy as Record<string, unknown>) : document;
  const saved = await cli.call('policy.save', { policy, note, basedOn });
  if (saved.notice) warn(`note: ${saved.notice}`);
  outputSaved(cli, saved);
}

async function upgrade(cli: Cli, { compare, accept, keep, note, basedOn }: UpgradeFlags): Promise<void> {
  if (accept) return outputSaved(cli, await cli.call('policy.acceptOffer', { note, basedOn }));
  if (keep) {
    const kept = await cli.call('policy.declineOffer', { note });
    return cli.output(kept, () => `The policy stays at version ${kept.version}, and you will not be reminded.`);
  }
  const offer = await cli.call('policy.offer', {});
  const isTried = compare !== undefined && offer.changes.length > 0;
  const trial = isTried ? await cli.call('policy.tryOffer', { run: compare === true ? undefined : compare }) : null;
  cli.output({ ...offer, trial }, () => offerText(offer, trial && trialText(trial)));
}
