import { Command } from 'commander';
import { InputError } from '../../../../engine/errors.ts';
import type { TradeCells } from '../../../../engine/products/book.ts';
import type { OperationInput } from '../../../api/operations/index.ts';
import type { BookRequest } from '../../../import/book/options.ts';
import { readNamedFile } from '../../disk.ts';
import { action, type Cli } from '../action.ts';
import { BASED_ON_FLAG, dateFlag, integerFlag } from '../input/flag-values.ts';
import { addTableFlags } from '../input/table-flags.ts';
import { warn, warnOf } from '../output/terminal.ts';
import { addOverrideFlags, type OverrideFlags, overridesOf } from '../runs/override-flags.ts';
import {
  addBookColumnFlags,
  addBookFlags,
  type BookFlags,
  bookOptionsOf,
  bookRequestOf,
  pairFlag,
  REASON_FLAG,
} from './flags.ts';
import { planText, printReceipt, warnOfBook } from './receipt.ts';
import { addRepairCommands, type EditFlags, printEdit } from './repair-commands.ts';
import { booksText, bookText, pricingText, sweepText } from './text.ts';

interface ViewFlags {
  date?: string;
  bookVersion?: number;
}

interface TradeFlags extends ViewFlags, OverrideFlags {
  set?: TradeCells;
}

interface SweepFlags extends TradeFlags {
  vary?: string;
  from?: string;
  to?: string;
  points?: number;
}

type ImportFlags = BookFlags & { sheet?: string; dryRun?: boolean };
type Pair = [book: string | undefined, trade: string | undefined];

export function bookCommand(): Command {
  const book = new Command('book').description('import, list and edit books, and price one trade');
  addTableFlags(addBookFlags(book.command('import <file>').description('import a book, or a new version of one')))
    .option('--underlying <name>', 'for rows that name none')
    .option('--synthetic', 'label it as made up')
    .option('--dry-run', 'show what is new, gone and changed, and store nothing')
    .action(action(importBook));
  addTableFlags(addBookColumnFlags(book.command('marks <book> <file>')))
    .description("apply a list of marks to a book's trades, by trade id")
    .action(action(importMarks));
  book.command('list [book]').description("list the books, or one book's versions").action(action(list));
  addViewFlags(book.command('show <book>').description('list its trades and where each stands')).action(action(show));
  addTradeFlags(book.command('price [book] [trade]').description('price one trade in every cell'))
    .option('--greeks', 'also its Greeks in every cell')
    .action(action(price));
  addTradeFlags(book.command('sweep [book] [trade]').description('price one trade as a term varies'))
    .option('--vary <column>', 'strike, barrier, a floor, a cap or maturity_date (default: its first)')
    .option('--from <value>', 'written as in a book file')
    .option('--to <value>', 'written as in a book file')
    .option('--points <count>', 'how many values', integerFlag(2, 101))
    .action(action(sweep));
  addSetFlag(book.command('save <book> [trade]').description('change a trade, or with none named add one'))
    .option(...BASED_ON_FLAG)
    .option(...REASON_FLAG)
    .action(action(save));
  book
    .command('remove <book> <trade>')
    .description('remove a trade from a book')
    .option(...BASED_ON_FLAG)
    .option(...REASON_FLAG)
    .action(action(remove));
  addRepairCommands(book);
  book.command('archive <book>').description('take a book off the list; its runs are kept').action(action(archive));
  return book;
}

function addViewFlags(command: Command): Command {
  return command
    .option(
      '--date <date>',
      "the valuation date (default: the last day that all of a trade's underlyings have)",
      dateFlag,
    )
    .option('--book-version <number>', "the book's version (default: its last)", integerFlag(1));
}

function addSetFlag(command: Command): Command {
  return command.option(
    '--set <column=value>',
    "a book file's column and its value; may be repeated",
    pairFlag('first'),
  );
}

function addTradeFlags(command: Command): Command {
  return addOverrideFlags(addSetFlag(addViewFlags(command)));
}

async function importBook(cli: Cli, flags: ImportFlags, path: string): Promise<void> {
  const request = bookRequestOf(path, { bookSheet: flags.sheet, ...flags });
  if (flags.dryRun) return previewImport(cli, request);
  await printReceipt(cli, await cli.call('books.import', request));
}

async function previewImport(cli: Cli, request: BookRequest): Promise<void> {
  const plan = await cli.call('books.plan', request);
  warnOfBook(plan);
  cli.output(plan, () => planText(plan));
}

async function importMarks(cli: Cli, flags: ImportFlags, book: string, path: string): Promise<void> {
  const options = bookOptionsOf({ bookSheet: flags.sheet, ...flags });
  await printReceipt(cli, await cli.call('books.importMarks', { book, file: readNamedFile(path), options }));
}

async function list(cli: Cli, _flags: object, book: string | undefined): Promise<void> {
  const books = book === undefined ? await cli.call('books.list', {}) : await cli.call('books.versions', { book });
  cli.output({ books }, () => booksText(books));
}

async function show(cli: Cli, { date, bookVersion }: ViewFlags, book: string): Promise<void> {
  const view = await cli.call('books.show', { book, version: bookVersion, date });
  warnOf(view.warnings);
  cli.output(view, () => bookText(view));
}

/** A trade of a book with `--set` laid over it, or a trade made of `--set` alone. */
async function draftOf(
  cli: Cli,
  flags: TradeFlags,
  [book, id]: Pair,
): Promise<{ cells: TradeCells; version?: number }> {
  if (book !== undefined && id !== undefined) {
    const { cells, rejection, version } = await cli.call('books.trade', { book, version: flags.bookVersion, id });
    if (rejection && !flags.set) throw new InputError(`${rejection} Correct it with --set COLUMN=VALUE.`);
    if (rejection) warn(`warning: this row was rejected: ${rejection}`);
    return { cells: { ...cells, ...flags.set }, version };
  }
  if (!flags.set) throw new InputError('Name a book and one of its trades, or describe a trade with --set.');
  return { cells: { quantity: '1', ...flags.set } };
}

async function pricingRequestOf(cli: Cli, flags: TradeFlags, pair: Pair): Promise<OperationInput<'books.price'>> {
  return { cells: (await draftOf(cli, flags, pair)).cells, date: flags.date, overrides: overridesOf(flags) };
}

async function price(cli: Cli, flags: TradeFlags & { greeks?: boolean }, ...pair: Pair): Promise<void> {
  const request = await pricingRequestOf(cli, flags, pair);
  const pricing = await cli.call('books.price', request);
  const greeks = flags.greeks ? await cli.call('books.greeks', request) : [];
  const cells = pricing.cells.map((cell, index) => ({ ...cell, greeks: greeks.at(index)?.greeks }));
  cli.output({ ...pricing, cells }, () => pricingText(pricing, greeks));
}

async function sweep(cli: Cli, flags: SweepFlags, ...pair: Pair): Promise<void> {
  const { vary: column, from, to, points } = flags;
  const result = await cli.call('books.sweep', {
    ...(await pricingRequestOf(cli, flags, pair)),
    column,
    from,
    to,
    points,
  });
  cli.output(result, () => sweepText(result));
}

async function save(cli: Cli, flags: TradeFlags & EditFlags, book: string, id: string | undefined): Promise<void> {
  const { cells, version } = await draftOf(cli, flags, [book, id]);
  const edit = { book, cells, replaces: id, basedOn: flags.basedOn ?? version, reason: flags.reason };
  await printEdit(cli, flags, await cli.call('books.saveTrade', edit));
}

async function remove(cli: Cli, flags: EditFlags, book: string, id: string): Promise<void> {
  await printEdit(cli, flags, await cli.call('books.removeTrade', { book, id, ...flags }));
}

async function archive(cli: Cli, _flags: object, book: string): Promise<void> {
  await cli.call('books.archive', { book });
  cli.output({ archived: book }, () => `Archived the book "${book}".`);
}
