// Whole commands on a new workspace: start-up, reading the files, calibrations, prices, assessment and JSON.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatFixed, formatPercent } from '../../src/common/format.ts';
import { median } from '../../src/engine/math/statistics.ts';
import type { Trade } from '../../src/engine/products/trade.ts';
import { SAMPLE_UNDERLYING, sampleMarket } from '../../src/engine/sample/market.ts';
import { bookToCsv } from '../../src/main/import/book/write.ts';
import type { NamedFile } from '../../src/main/support/files.ts';
import { deskFiles } from '../desk-book.ts';
import { mixedBook } from '../mixed-book.ts';
import { type CommandLine, withCommandLine } from '../process-usage.ts';
import { type BenchOptions, report } from '../section.ts';
import {
  inRelease,
  type Measured,
  reportAgainstQuantLib,
  reportAgainstRelease,
  reportUsage,
  THIS_BUILD,
} from './comparison.ts';

const SURFACE = join(THIS_BUILD, 'resources/synthetic-surface.csv');
/** The release's default grid, paths and steps to three years. */
const RELEASE_WORK = { cells: 24, paths: 100_000, steps: 3 * 252 };
const SMALL = { trades: 40, paths: 2000, deskUnderlyings: 4 };

/** As much of `validate --json` as is compared. */
interface PrintedRun {
  pricesFrom?: string | null;
  trades: {
    id: string;
    product: string;
    independentError: number | null;
    cells: { model: string; functional: string; scenario?: string; standardError: number | null }[];
  }[];
}

async function validate(
  cli: CommandLine,
  args: string[],
  { isSmall }: BenchOptions,
): Promise<Measured & { run: PrintedRun }> {
  const { output, ...usage } = await cli.run(['validate', ...args, ...(isSmall ? ['--paths', `${SMALL.paths}`] : [])]);
  const run: PrintedRun = JSON.parse(readFileSync(output, 'utf8'));
  const [ofCells, ofTrades] = [new Map<string, number>(), new Map<string, number>()];
  for (const { id, independentError, cells } of run.trades) {
    if (independentError !== null) ofTrades.set(id, independentError);
    for (const { model, functional, scenario, standardError } of cells) {
      if (standardError !== null && !scenario) ofCells.set(`${id} ${model} ${functional}`, standardError);
    }
  }
  return { ...usage, run, errors: { 'prices as fitted': ofCells, 'independent prices': ofTrades } };
}

/** Validates the books in turn, in one workspace, and measures the last. */
function validateMixed(build: string, books: Trade[][], options: BenchOptions): ReturnType<typeof validate> {
  return withCommandLine(build, async (cli) => {
    const runs = [];
    for (const trades of books) {
      const book = cli.write({ name: 'book.csv', bytes: Buffer.from(bookToCsv(trades)) });
      runs.push(await validate(cli, ['--market', SURFACE, '--underlying', SAMPLE_UNDERLYING, '--book', book], options));
    }
    return runs[runs.length - 1];
  });
}

function mixedTrades(count: number, { isSmall }: BenchOptions): Trade[] {
  return mixedBook(sampleMarket({ days: 1 }), isSmall ? SMALL.trades : count);
}

/** `share` is of the release's time. */
export async function mixedBookRow(count: number, share: number, options: BenchOptions): Promise<void> {
  const books = [mixedTrades(count, options)];
  const now = await validateMixed(THIS_BUILD, books, options);
  reportUsage('now', now, { gigabytes: 1 });
  const then = await inRelease((release) => validateMixed(release, books, options));
  if (!then) return;
  const { cells, paths, steps } = RELEASE_WORK;
  reportAgainstQuantLib(
    reportAgainstRelease(now, then, share),
    cells * (options.isSmall ? SMALL.paths : paths) * steps,
  );
}

export async function newMarksRow(options: BenchOptions): Promise<void> {
  const trades = mixedTrades(200, options);
  // Each by up to 3.5%, so that some barriers' marks need a justification that the first run did not price.
  const remarked = trades.map((trade, at) => ({ ...trade, mark: (trade.mark ?? 0) * (0.965 + 0.01 * (at % 7)) }));
  const now = await validateMixed(THIS_BUILD, [trades, remarked], options);
  if (!now.run.pricesFrom) throw new Error('The second run did not reuse the prices of the first.');
  reportUsage('now', now, { seconds: 1 });
  const then = await inRelease((release) => validateMixed(release, [trades, remarked], options));
  if (then) reportAgainstRelease(now, then);
}

/** The release has no baskets or notes. */
export async function deskRow(options: BenchOptions): Promise<void> {
  const { quotes, correlations, book } = deskFiles();
  const now = await withCommandLine(THIS_BUILD, (cli) => {
    const market = [quotes, correlations].flatMap((file) => ['--market', cli.write(file)]);
    return validate(cli, ['--book', cli.write(options.isSmall ? onFewUnderlyings(book) : book), ...market], options);
  });
  reportUsage('now', now, { seconds: 60, gigabytes: 1.5 });
  const errors = now.run.trades.filter(({ product }) => product === 'autocall').map((note) => note.independentError);
  report('notes without a price', formatFixed(errors.filter((error) => error === null).length, 0));
  report(
    'median standard error of a note, of its notional',
    formatPercent(median(errors.filter((error) => error !== null)), 3),
  );
}

function onFewUnderlyings({ name, bytes }: NamedFile): NamedFile {
  const later = new RegExp(`SYN[${String.fromCharCode(65 + SMALL.deskUnderlyings)}-Z]`);
  const lines = Buffer.from(bytes).toString().split('\n');
  return { name, bytes: Buffer.from(lines.filter((line) => !later.test(line)).join('\n')) };
}
