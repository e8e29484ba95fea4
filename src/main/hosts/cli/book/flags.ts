import { type Command, InvalidArgumentError } from 'commander';
import type { BookOptions, BookRequest } from '../../../import/book/options.ts';
import { readNamedFile } from '../../disk.ts';
import { dateFlag } from '../input/flag-values.ts';

export interface BookFlags extends Omit<BookOptions, 'name' | 'columns'> {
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
    .option('--book-column <heading=meaning>', 'what a column holds, or "ignore"; remembered', pairFlag('last'))
    .option('--book-sheet <name>', "the workbook's sheet that holds the trades")
    .option('--mark-date <date>', 'the date of marks that carry none', dateFlag);
}

export function addBookFlags(command: Command): Command {
  return addBookColumnFlags(command)
    .option('--book-name <name>', "the book's name in the workspace (default: the file's)")
    .option('--marks <file>', 'a separate list of marks, by trade id');
}

export function bookOptionsOf(flags: BookFlags): BookOptions {
  const { encoding, decimal, dateOrder, underlying, markDate, synthetic, bookSheet } = flags;
  return {
    encoding,
    decimal,
    dateOrder,
    underlying,
    markDate,
    synthetic,
    bookSheet,
    name: flags.bookName,
    columns: flags.bookColumn,
  };
}

export function bookRequestOf(path: string, flags: BookFlags): BookRequest {
  const marks = flags.marks === undefined ? undefined : readNamedFile(flags.marks);
  return { file: readNamedFile(path), marks, options: bookOptionsOf(flags) };
}
