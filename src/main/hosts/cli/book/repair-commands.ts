import type { Command } from 'commander';
import { editsSummary } from '../../../../common/book-words.ts';
import { InputError } from '../../../../engine/errors.ts';
import type { HandEdit, TradeCells } from '../../../../engine/products/book.ts';
import { EDIT_GROUP_COLUMNS, editGroups } from '../../../../presentation/tables/book-changes.ts';
import { action, type Cli } from '../action.ts';
import { BASED_ON_FLAG, integerFlag, repeatedFlag } from '../input/flag-values.ts';
import { renderTable, warn } from '../output/terminal.ts';
import { addRepairFlags, pairFlag, type RepairFlags, repairsOf } from './flags.ts';
import { offersText, printReceipt, type Receipt } from './receipt.ts';

export interface EditFlags {
  basedOn?: number;
  reason?: string;
}

interface BulkFlags extends EditFlags, RepairFlags {
  set?: TradeCells;
  trade?: string[];
  where?: TradeCells;
  all?: boolean;
}

export function addRepairCommands(book: Command): void {
  addRepairFlags(book.command('repair <book>'))
    .description('repair many trades at once; with no flags, list the repairs that it suggests')
    .option('--set <column=value>', 'a value for the chosen trades; may be repeated', pairFlag('first'))
    .option('--trade <id>', 'choose a trade; may be repeated', repeatedFlag)
    .option('--where <column=value>', 'choose the trades that have this value; may be repeated', pairFlag('first'))
    .option('--all', 'choose every trade')
    .option(...BASED_ON_FLAG)
    .action(action(repair));
  book
    .command('edits <book>')
    .description('list the hand edits since its import')
    .option('--book-version <number>', "the book's version (default: its last)", integerFlag(1))
    .action(action(listEdits));
}

export function editsText(edits: readonly HandEdit[]): string {
  return edits.length === 0 ? '' : `${editsSummary(edits)}\n${renderTable(EDIT_GROUP_COLUMNS, editGroups(edits))}`;
}

export async function printEdit(cli: Cli, { reason }: EditFlags, receipt: Receipt): Promise<void> {
  if (receipt.isNew && !reason?.trim())
    warn('warning: the approver will see this edit with no reason. Give one with --reason.');
  await printReceipt(cli, receipt);
}

async function repair(cli: Cli, flags: BulkFlags, book: string): Promise<void> {
  const { set, trade: trades, basedOn, reason } = flags;
  const [repairs, where] = [repairsOf(flags), flags.where ?? (flags.all ? {} : undefined)];
  if (Boolean(set) !== Boolean(trades ?? where)) {
    throw new InputError('A change needs both its values (--set) and its trades (--trade, --where or --all).');
  }
  if (!repairs && !set) {
    const offers = await cli.call('books.offers', { book });
    cli.output({ offers }, () => offersText(book, offers) || 'The book suggests no repair.');
    return;
  }
  const receipt = await cli.call('books.repair', { book, basedOn, reason, repairs, set, trades, where });
  await (set ? printEdit(cli, flags, receipt) : printReceipt(cli, receipt));
}

async function listEdits(cli: Cli, { bookVersion }: { bookVersion?: number }, book: string): Promise<void> {
  const edits = await cli.call('books.edits', { book, version: bookVersion });
  cli.output({ edits }, () => editsText(edits) || 'Nothing was changed by hand since the import.');
}
