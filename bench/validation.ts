import { join } from 'node:path';
import { formatFixed } from '../src/common/format.ts';
import { SAMPLE_UNDERLYING, sampleMarket } from '../src/engine/sample/market.ts';
import { bookToCsv } from '../src/main/import/book/write.ts';
import { deskFiles } from './desk-book.ts';
import { mixedBook } from './mixed-book.ts';
import { measureCommand, type Usage } from './process-usage.ts';
import { type BenchSection, report } from './section.ts';

const SURFACE = join(import.meta.dirname, '../resources/synthetic-surface.csv');

/** The whole command on an empty workspace: reading both files, the calibrations, prices, assessment and JSON. */
async function validateBook(tradeCount: number, mostSeconds: number): Promise<void> {
  const book = { name: 'book.csv', bytes: Buffer.from(bookToCsv(mixedBook(sampleMarket({ days: 1 }), tradeCount))) };
  const command = ['validate', '--market', SURFACE, '--underlying', SAMPLE_UNDERLYING];
  const usage = await measureCommand([book], (path) => [...command, '--book', path]);
  reportUsage(`${formatFixed(tradeCount, 0)} mixed trades`, usage, { seconds: mostSeconds, gigabytes: 1 });
}

async function validateDesk(): Promise<void> {
  const { quotes, correlations, book } = deskFiles();
  const usage = await measureCommand([book, quotes, correlations], (bookPath, ...market) => [
    ...['validate', '--book', bookPath],
    ...market.flatMap((path) => ['--market', path]),
  ]);
  reportUsage('1,000 trades on 20 underlyings, 300 of them notes on 30 baskets', usage, {
    seconds: 120,
    gigabytes: 1.5,
  });
}

function reportUsage(book: string, usage: Usage, most: Record<'seconds' | 'gigabytes', number>): void {
  const { seconds, cpuSeconds, peakMegabytes } = usage;
  const what = `${book}, the default grid, 100,000 paths`;
  report(what, `${formatFixed(seconds, 1)} s`, { text: `${most.seconds} s`, met: seconds <= most.seconds });
  if (peakMegabytes === 0) return;
  report('processor time, both processes', `${formatFixed(cpuSeconds, 1)} s`);
  const target = { text: `under ${most.gigabytes} GB`, met: peakMegabytes < 1000 * most.gigabytes };
  report('peak memory, both processes', `${formatFixed(peakMegabytes, 0)} MB`, target);
}

export const validationSection: BenchSection = {
  name: 'validation',
  title: 'A validation from files to JSON, on two threads',
  run: () => validateBook(200, 10),
};

export const largeValidationSection: BenchSection = {
  name: 'validation-large',
  title: 'The same for a large book',
  long: true,
  run: () => validateBook(10_000, 90),
};

export const deskValidationSection: BenchSection = {
  name: 'validation-desk',
  title: 'The same for a desk’s book of notes and baskets',
  long: true,
  run: validateDesk,
};
