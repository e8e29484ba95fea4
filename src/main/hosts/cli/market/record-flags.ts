import { type Command, Option } from 'commander';
import { formatCount, formatSome } from '../../../../common/format.ts';
import { RECORD_WORDS } from '../../../../common/market-files.ts';
import { InputError } from '../../../../engine/errors.ts';
import type { RecordKind } from '../../../import/market/records/record.ts';
import type { Cli } from '../action.ts';
import { correlationsText, currenciesText, dividendsText } from './record-text.ts';

export interface RecordFlags {
  underlying?: string;
  date?: string;
  dividends?: boolean;
  correlations?: boolean;
  currencies?: boolean;
  setCurrency?: string;
  remove?: RecordKind;
  of?: string[];
}

/** Each but --of is a task of its own, and goes with none of the flags that the command already has for a day. */
export function addRecordFlags(command: Command): Command {
  const tasks = [
    new Option('--dividends', "the underlying's dividends, set against its forwards"),
    new Option('--correlations', 'the correlations that a run would use, with their origin'),
    new Option('--currencies', "the underlyings' currencies, the currencies' curves and the FX vols"),
    new Option('--set-currency <code>', 'set the currency of --underlying; "none" clears it'),
    new Option('--remove <kind>', 'remove what holds on --date (default: the latest)').choices(
      Object.keys(RECORD_WORDS),
    ),
  ];
  const rivals = [...command.options, ...tasks]
    .map((option) => option.attributeName())
    .filter((name) => name !== 'underlying' && name !== 'date');
  const of = new Option('--of <names...>', 'for --remove: the underlying, currency or pair, or two correlated names');
  for (const task of tasks) task.conflicts(rivals.filter((name) => name !== task.attributeName()));
  for (const option of [...tasks, of]) command.addOption(option.helpGroup('Dividends, correlations and currencies:'));
  return command;
}

/** Returns whether the flags asked for any of this. `onlyUnderlying` stands in where none is named. */
export async function runRecordFlags(
  cli: Cli,
  flags: RecordFlags,
  onlyUnderlying: () => Promise<string>,
): Promise<boolean> {
  const { underlying, date } = flags;
  if (flags.of && !flags.remove) throw new InputError('--of goes with --remove.');
  if (flags.remove) await remove(cli, flags.remove, flags);
  else if (flags.setCurrency !== undefined)
    await setCurrency(cli, underlying ?? (await onlyUnderlying()), flags.setCurrency);
  else if (flags.dividends) {
    const view = await cli.call('market.dividends', { underlying: underlying ?? (await onlyUnderlying()), date });
    cli.output(view, () => dividendsText(view));
  } else if (flags.correlations) {
    const view = await cli.call('market.correlations', { underlying, date });
    cli.output(view, () => correlationsText(view));
  } else if (flags.currencies) {
    const view = await cli.call('market.currencies', { date });
    cli.output(view, () => currenciesText(view));
  } else return false;
  return true;
}

async function setCurrency(cli: Cli, underlying: string, code: string): Promise<void> {
  const set = await cli.call('market.setCurrency', { underlying, currency: /^none$/i.test(code) ? null : code });
  cli.output(set, () => `${set.underlying} ${set.currency ? `is in ${set.currency}` : 'has no known currency'}.`);
}

async function remove(cli: Cli, kind: RecordKind, { of, underlying, date }: RecordFlags): Promise<void> {
  const names = [underlying ?? [], of ?? []].flat();
  const { name } = RECORD_WORDS[kind];
  if (names.length === 0) throw new InputError(`Say with --of whose ${name} are to be removed.`);
  if (names.length > (kind === 'correlations' ? 2 : 1))
    throw new InputError(`${formatCount(names.length, 'name')} are too many for ${name}: remove them one at a time.`);
  const result = await cli.call('market.remove', { kind, names, date });
  const lines = result.removed.map(
    (each) =>
      `Removed the ${name} of ${formatSome(each.names)}${each.since ? ` from ${each.since}` : ''} (${each.source.name}).`,
  );
  cli.output(result, () => [...lines, ...result.notes.map(({ message }) => message)].join('\n'));
}
