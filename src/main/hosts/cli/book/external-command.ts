import { Command } from 'commander';
import { formatCount } from '../../../../common/format.ts';
import type { IsoDate } from '../../../../engine/market/dates.ts';
import { EXTERNAL_COLUMNS } from '../../../../presentation/tables/external.ts';
import type { OperationInput, OperationOutput } from '../../../api/operations/index.ts';
import type { ExternalOptions } from '../../../import/external-prices.ts';
import { readNamedFile } from '../../disk.ts';
import { action, type Cli } from '../action.ts';
import { dateFlag, numberFlag, textFlag } from '../input/flag-values.ts';
import { addTableFlags } from '../input/table-flags.ts';
import { renderTable, warnOf } from '../output/terminal.ts';

const HELP = `
A file has the columns trade_id, price and source, and may have low, high and date.
A price is of one unit, as the mark is. The book's next validation uses what is kept here.
For one run alone: plumbline validate --external FILE`;

const LAST_DAY = "default: the book's last valuation date";

export const EXTERNAL_SOURCE_FLAG = [
  '--external-source <name>',
  'the source of outside prices whose rows name none',
  textFlag,
] as const;

export function externalCommand(): Command {
  const command = new Command('external')
    .description('keep outside prices (consensus, broker, counterparty) with a book')
    .addHelpText('after', HELP);
  const onBook = (name: string, description: string): Command =>
    command.command(name).description(description).argument('<book>', 'the name of a book in the workspace');
  onBook('list', 'show them').action(action(list));
  addTableFlags(onBook('import', 'read them from a file'))
    .argument('<file>', 'a CSV file or a workbook')
    .option(...EXTERNAL_SOURCE_FLAG)
    .option('--date <date>', `of the rows that give none (${LAST_DAY})`, dateFlag)
    .action(action(importFile));
  onBook('add', 'type one in')
    .requiredOption('--trade <id>', 'the trade')
    .requiredOption('--price <value>', 'of one unit', numberFlag)
    .requiredOption('--source <name>', 'who gave it', textFlag)
    .option('--low <value>', 'the low end or the bid, with --high', numberFlag)
    .option('--high <value>', 'the high end or the ask', numberFlag)
    .option('--date <date>', `the day that it is a price of (${LAST_DAY})`, dateFlag)
    .action(action(add));
  onBook('remove', "take out a trade's; finished runs keep theirs")
    .requiredOption('--trade <id>', 'the trade')
    .option('--source <name>', 'only of this source', textFlag)
    .option('--date <date>', 'only of this day', dateFlag)
    .action(action(remove));
  return command;
}

async function list(cli: Cli, _flags: unknown, book: string): Promise<void> {
  const prices = await cli.call('external.list', { book });
  cli.output({ prices }, () =>
    prices.length > 0 ? renderTable(EXTERNAL_COLUMNS, prices) : 'It has no outside prices.',
  );
}

async function importFile(
  cli: Cli,
  { date, ...options }: ExternalOptions & { date?: IsoDate },
  book: string,
  path: string,
): Promise<void> {
  report(cli, 'Kept', await cli.call('external.import', { book, date, file: readNamedFile(path), options }));
}

async function add(cli: Cli, flags: Omit<OperationInput<'external.enter'>, 'book'>, book: string): Promise<void> {
  report(cli, 'Kept', await cli.call('external.enter', { book, ...flags }));
}

async function remove(cli: Cli, flags: Omit<OperationInput<'external.remove'>, 'book'>, book: string): Promise<void> {
  report(cli, 'Removed', await cli.call('external.remove', { book, ...flags }));
}

function report(cli: Cli, verb: string, change: OperationOutput<'external.import'>): void {
  warnOf(change.warnings);
  const next = `Next: plumbline validate --book "${change.book}"`;
  cli.output(change, () => `${verb} ${formatCount(change.changed, 'outside price')}.\n${next}`);
}
