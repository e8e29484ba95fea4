import { Command } from 'commander';
import { LOG_COLUMNS } from '../../../../presentation/tables/sign-off.ts';
import type { OperationInput } from '../../../api/operations/index.ts';
import { action, type Cli } from '../action.ts';
import { integerFlag } from '../input/flag-values.ts';
import { renderTable, warn } from '../output/terminal.ts';

export function logCommand(): Command {
  return new Command('log')
    .description('list the hash-chained log of all actions, oldest first')
    .option('--containing <text>', 'only entries that hold this text, such as a run id, a name or an action')
    .option('--last <n>', 'only the newest so many', integerFlag(1))
    .action(action(showLog));
}

async function showLog(cli: Cli, flags: OperationInput<'log.read'>): Promise<void> {
  const log = await cli.call('log.read', flags);
  cli.output(log, () => (log.entries.length > 0 ? renderTable(LOG_COLUMNS, log.entries) : 'No entries.'));
  if (log.problems.length > 0) warn(`warning: the chain is broken. ${log.problems[0]} Run "plumbline verify".`);
}
