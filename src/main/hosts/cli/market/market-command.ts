import { Command } from 'commander';
import { InputError } from '../../../../engine/errors.ts';
import { action, type Cli } from '../action.ts';
import { dateFlag, integerFlag } from '../input/flag-values.ts';
import { DAY_LISTS, daysText, dayText, smoothingText, underlyingsText } from './market-text.ts';
import { addRecordFlags, type RecordFlags, runRecordFlags } from './record-flags.ts';

type ListName = keyof typeof DAY_LISTS;

interface DayFlags extends RecordFlags, Partial<Record<ListName, boolean>> {
  dayVersion?: number;
  region?: string;
  days?: boolean;
  smooth?: boolean;
}

export function marketCommand(): Command {
  const command = new Command('market')
    .description("list the workspace's market data, or show one day of it")
    .option('--underlying <name>', 'the underlying to show (default: list them all)')
    .option('--days', 'list its days')
    .option('--date <date>', 'the day to show (default: the latest)', dateFlag)
    .option('--day-version <number>', 'an earlier version of that day', integerFlag(1))
    .option('--region <name>', "the calibration region to set the quotes against (default: the policy's)")
    .option('--surface', 'add the vols by expiry and strike over spot')
    .option('--quotes', 'add every quote, and whether it is in the region')
    .option('--arbitrage', 'add every quote that allows an arbitrage')
    .option('--dropped', 'add every dropped quote, with its reason')
    .option('--smooth', 'add what arbitrage-free smoothing moves');
  return addRecordFlags(command).action(action(market));
}

async function market(cli: Cli, flags: DayFlags): Promise<void> {
  if (Object.keys(flags).length === 0) {
    const days = await cli.call('market.days', {});
    cli.output({ days }, () => underlyingsText(days));
    return;
  }
  if (await runRecordFlags(cli, flags, () => onlyUnderlying(cli))) return;
  const choice = {
    underlying: flags.underlying ?? (await onlyUnderlying(cli)),
    date: flags.date,
    version: flags.dayVersion,
  };
  const day = await cli.call('market.day', { ...choice, region: flags.region });
  if (flags.days) {
    const days = (await cli.call('market.days', {})).filter(({ underlying }) => underlying === day.underlying);
    cli.output({ days }, () => daysText(days));
    return;
  }
  const smoothing = flags.smooth ? await cli.call('market.smoothing', choice) : undefined;
  const lists = (Object.keys(DAY_LISTS) as ListName[]).filter((name) => flags[name]);
  cli.output({ ...day, smoothing }, () =>
    [dayText(day), ...lists.map((name) => DAY_LISTS[name](day)), ...(smoothing ? [smoothingText(smoothing)] : [])].join(
      '\n\n',
    ),
  );
}

async function onlyUnderlying(cli: Cli): Promise<string> {
  const names = [...new Set((await cli.call('market.days', {})).map((day) => day.underlying))];
  if (names.length === 1) return names[0];
  throw new InputError(
    names.length === 0
      ? 'The workspace has no market data. Import some first.'
      : `Give --underlying: ${names.join(', ')}.`,
  );
}
