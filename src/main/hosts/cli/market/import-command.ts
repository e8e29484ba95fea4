import { Command } from 'commander';
import { textColumn } from '../../../../presentation/tables/column.ts';
import { ROLES, roleName } from '../../../import/market/columns/roles.ts';
import { action, type Cli } from '../action.ts';
import { renderTable } from '../output/terminal.ts';
import { addMarketFlags, type MarketFlags, marketInputOf } from './flags.ts';
import { importText, warnOfImport } from './import-text.ts';

export function importCommand(): Command {
  const roles = ROLES.filter(({ role }) => !role.side).map(({ role }) => roleName(role));
  const command = new Command('import')
    .description('import option quotes, rate curves, closing levels, holidays, dividends, correlations or FX vols')
    .argument('<files...>', 'CSV, TSV or .xlsx files, or folders of them')
    .addHelpText(
      'after',
      `\nRoles for --columns (call- or put- may go before the last eight; "-" skips a column):\n${wrapped(roles)}`,
    );
  return addMarketFlags(command).action(action(importFiles));
}

function wrapped(words: readonly string[]): string {
  return words.join(', ').replace(/(.{1,76})(?: |$)/g, '  $1\n');
}

async function importFiles(cli: Cli, flags: MarketFlags, paths: string[]): Promise<void> {
  const result = await cli.call('import.market', marketInputOf(paths, flags));
  warnOfImport(result);
  cli.output(result, () => importText(result));
}

export function mappingsCommand(): Command {
  return new Command('mappings')
    .description('list the saved mappings of market files')
    .option('--delete <name>', 'delete one first')
    .action(action(listMappings));
}

async function listMappings(cli: Cli, flags: { delete?: string }): Promise<void> {
  if (flags.delete !== undefined) await cli.call('import.deleteMapping', { name: flags.delete });
  const mappings = await cli.call('import.mappings', {});
  const table = (): string =>
    renderTable<(typeof mappings)[number]>(
      [
        textColumn('Mapping', ({ name }) => name),
        textColumn('Used', ({ header }) => (header === null ? 'with --mapping' : 'for files with its header')),
        {
          title: 'Settings',
          cell: ({ conventions }) =>
            Object.entries(conventions)
              .map(([name, value]) => `${name}: ${value}`)
              .join('\n'),
        },
      ],
      mappings,
    );
  cli.output({ mappings }, () => (mappings.length > 0 ? table() : 'No mapping is saved.'));
}
