import { type Command, InvalidArgumentError } from 'commander';
import type { BookOptions, BookRequest, Repairs } from '../../../import/book/options.ts';
import { readNamedFile } from '../../disk.ts';
import { dateFlag } from '../input/flag-values.ts';

export interface RepairFlags {
  spelling?: Record<string, string>;
  acceptSpellings?: boolean;
  barriersNotHit?: boolean;
  reason?: string;
}

export interface BookFlags extends Omit<BookOptions, 'name' | 'columns' | 'repairs'>, RepairFlags {
  marks?: string;
  bookName?: string;
  bookColumn?: Record<string, string>;
}

/** `NAME=VALUE`, repeated. A heading may hold an equals sign; a column's meaning never does. */
export function pairFlag(splitAt: 'first' | 'last'): (text: string, earlier?: object) => Record<string, string> {
  return (text, earlier = {}) => {
    const at = splitAt === 'first' ? text.indexOf('=') : text.lastIndexOf('=');
    if (at < 1) throw new InvalidArgumentError('Expected a name, an equals sign and a value.');
    return { ...earlier, [text.slice(0, at).trim()]: text.slice(at + 1).trim() };
  };
}

/** For a book and for a list of marks alike. */
export function addBookColumnFlags(command: Command): Command {
  return command
    .option('--book-column <heading=meaning>', 'what a column holds, "carry" or "ignore"; remembered', pairFlag('last'))
    .option('--book-sheet <name>', "the workbook's sheet that holds the trades")
    .option('--mark-date <date>', 'the date of marks that carry none', dateFlag);
}

export const REASON_FLAG = ['--reason <text>', 'why; the approver sees it beside the edit'] as const;

export function addRepairFlags(command: Command): Command {
  return command
    .option('--accept-spellings', 'confirm the nearest known word for each misspelt one')
    .option(
      '--spelling <word=meaning>',
      'what an unknown product or underlying means; may be repeated',
      pairFlag('last'),
    )
    .option('--barriers-not-hit', 'state that no barrier was hit, wherever that is not known')
    .option(...REASON_FLAG);
}

export function repairsOf({ spelling, acceptSpellings, barriersNotHit, reason }: RepairFlags): Repairs | undefined {
  if (!spelling && !acceptSpellings && !barriersNotHit) return undefined;
  const spellings = Object.entries(spelling ?? {}).map(([from, to]) => ({ from, to }));
  return { spellings, suggestedSpellings: acceptSpellings, barriersNotHit, reason };
}

export function addBookFlags(command: Command): Command {
  return addRepairFlags(addBookColumnFlags(command))
    .option('--same-book', 'store it as the next version of the book that has its trades')
    .option('--no-carry-over', "leave the earlier file's hand edits behind")
    .option('--book-name <name>', "the book's name in the workspace (default: the file's)")
    .option('--marks <file>', 'a separate list of marks, by trade id');
}

export function bookOptionsOf(flags: BookFlags): BookOptions {
  const { encoding, decimal, dateOrder, underlying, markDate, synthetic, bookSheet, sameBook, carryOver } = flags;
  return {
    encoding,
    decimal,
    dateOrder,
    underlying,
    markDate,
    synthetic,
    bookSheet,
    sameBook,
    carryOver,
    repairs: repairsOf(flags),
    name: flags.bookName,
    columns: flags.bookColumn,
  };
}

export function bookRequestOf(path: string, flags: BookFlags): BookRequest {
  const marks = flags.marks === undefined ? undefined : readNamedFile(flags.marks);
  return { file: readNamedFile(path), marks, options: bookOptionsOf(flags) };
}
