import { Command } from 'commander';
import type { IsoDate } from '../../../../engine/market/dates.ts';
import { action, type Cli } from '../action.ts';
import { dateFlag } from '../input/flag-values.ts';
import { addOutputFlags, exportFormatOf, type OutputFlags, printStudy } from './output.ts';
import { describeStudies, describeTable } from './text.ts';

interface PeriodFlags {
  from?: IsoDate;
  to?: IsoDate;
}

const STUDY_HELP = "a study's id, or the start of it";

export function studiesCommand(): Command {
  const command = new Command('studies').description('list, show, resume and delete stored studies');
  command.command('list', { isDefault: true }).description('list them, the latest first').action(action(list));
  addOutputFlags(addPeriodFlags(command.command('show')))
    .description('analyse a study, or a sub-period of it, from its stored days')
    .argument('[study]', STUDY_HELP, 'latest')
    .action(action(show));
  addOutputFlags(command.command('resume'))
    .description('compute the days that are unfinished, new or corrected')
    .argument('[study]', STUDY_HELP, 'latest')
    .action(action(resume));
  command.command('delete').description('delete a study').argument('<study>', STUDY_HELP).action(action(remove));
  return command;
}

export function historyCommand(): Command {
  return addPeriodFlags(new Command('history'))
    .description("an underlying's spot and vols through time, and the correlations of its nine vol buckets")
    .requiredOption('--underlying <name>', 'whose history')
    .action(action(history));
}

function addPeriodFlags(command: Command): Command {
  return command.option('--from <date>', 'the first day', dateFlag).option('--to <date>', 'the last day', dateFlag);
}

async function list(cli: Cli): Promise<void> {
  const studies = await cli.call('studies.list', {});
  cli.output({ studies }, () => describeStudies(studies));
}

function show(cli: Cli, { from, to, ...flags }: PeriodFlags & OutputFlags, study: string): Promise<void> {
  return printStudy(cli, { study, from, to }, flags);
}

async function resume(cli: Cli, flags: OutputFlags, study: string): Promise<void> {
  for (const path of flags.report ?? []) exportFormatOf(cli, path);
  const { id, ...counts } = await cli.call('studies.resume', { study });
  await printStudy(cli, { study: id }, flags, counts);
}

async function remove(cli: Cli, _flags: object, study: string): Promise<void> {
  const { id } = await cli.call('studies.delete', { study });
  cli.output({ deleted: id }, () => `Study ${id} deleted.`);
}

async function history(cli: Cli, flags: PeriodFlags & { underlying: string }): Promise<void> {
  const findings = await cli.call('history.market', flags);
  const tables = findings.filter((finding) => finding.kind === 'table');
  const charts = findings.filter((finding) => finding.kind === 'charts');
  cli.output({ tables, charts }, () => tables.map(describeTable).join('\n\n'));
}
