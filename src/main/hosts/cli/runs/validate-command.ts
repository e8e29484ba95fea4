import { existsSync } from 'node:fs';
import { Command } from 'commander';
import { InputError } from '../../../../engine/errors.ts';
import type { OperationInput } from '../../../api/operations/index.ts';
import type { BookRequest } from '../../../import/book/options.ts';
import { flagOf } from '../../../import/table/question.ts';
import { readNamedFile } from '../../disk.ts';
import { action, type Cli } from '../action.ts';
import { EXTERNAL_SOURCE_FLAG } from '../book/external-command.ts';
import { addBookFlags, type BookFlags, bookRequestOf } from '../book/flags.ts';
import { addMarketFlags, type MarketFlags, marketInputOf } from '../market/flags.ts';
import { warnOfImport } from '../market/import-text.ts';
import { warn } from '../output/terminal.ts';
import { addOverrideFlags, type OverrideFlags, overridesOf } from './override-flags.ts';
import { OFFER_NOTE } from './policy-offer-text.ts';
import { addOutcomeFlags, checkOutcomeFlags, type OutcomeFlags, presentRun } from './run-outcome.ts';

type ValidateFlags = {
  book: string;
  market?: string[];
  fresh?: boolean;
  external?: string;
  externalSource?: string;
} & BookFlags &
  MarketFlags &
  OverrideFlags &
  OutcomeFlags;

/** Each of these would change prices, so none may be passed over in silence. */
const NEED_A_MARKET_FILE = ['spot', 'rate', 'curve', 'dividendYield', 'expiry'] as const;
const NEED_A_BOOK_FILE = [
  'marks',
  'markDate',
  'bookColumn',
  'bookSheet',
  'bookName',
  'sameBook',
  'spelling',
  'acceptSpellings',
  'barriersNotHit',
] as const;

export function validateCommand(): Command {
  const command = new Command('validate')
    .description('price a book in every cell and check its marks; what is not given comes from the policy')
    .requiredOption('--book <file>', 'the book file, or the name of a book in the workspace')
    .option('--market <files...>', "the day's quotes, to import first")
    .option('--external <file>', 'outside prices for this run: trade_id, price, source, and optionally low, high, date')
    .option(...EXTERNAL_SOURCE_FLAG)
    .option('--fresh', 'simulate anew, even if only marks have changed since an earlier run');
  addOutcomeFlags(command);
  addBookFlags(command.optionsGroup('Book:'));
  addOverrideFlags(command);
  addMarketFlags(command);
  const date = command.options.find(({ long }) => long === '--date');
  if (date) date.description = "the valuation date (default: the market file's last day, or the workspace's)";
  return command.action(action(validate));
}

async function validate(cli: Cli, flags: ValidateFlags): Promise<void> {
  checkOutcomeFlags(cli, flags);
  if (!flags.market) refuse(flags, NEED_A_MARKET_FILE, 'a --market file, and none is given');
  const { id, imported } = await cli.call('runs.validate', {
    book: await bookOf(cli, flags),
    market: flags.market && marketInputOf(flags.market, flags),
    external: externalOf(flags),
    date: flags.date,
    overrides: overridesOf(flags),
    fresh: flags.fresh,
  });
  if (imported) warnOfImport(imported);
  await presentRun(cli, id, flags);
  if ((await cli.call('policy.offer', {})).isPending) warn(OFFER_NOTE);
}

async function bookOf(cli: Cli, flags: ValidateFlags): Promise<BookRequest | string> {
  const { book } = flags;
  const stored = existsSync(book) ? [] : await cli.call('books.list', {});
  if (!stored.some(({ name }) => name.toLowerCase() === book.toLowerCase())) return bookRequestOf(book, flags);
  refuse(flags, NEED_A_BOOK_FILE, `a book file, and "${book}" is a book in the workspace`);
  return book;
}

function externalOf(flags: ValidateFlags): OperationInput<'runs.validate'>['external'] {
  const { external, externalSource, encoding, decimal, dateOrder } = flags;
  if (external !== undefined)
    return { file: readNamedFile(external), options: { externalSource, encoding, decimal, dateOrder } };
  refuse(flags, ['externalSource'], 'an --external file, and none is given');
  return undefined;
}

function refuse(flags: ValidateFlags, names: readonly (keyof ValidateFlags)[], needs: string): void {
  const given = names.find((name) => flags[name] !== undefined);
  if (given) throw new InputError(`${flagOf(given)} applies to ${needs}.`);
}
