import { join } from 'node:path';
import { formatFixed } from '../src/common/format.ts';
import { SAMPLE_UNDERLYING, sampleMarket } from '../src/engine/sample/market.ts';
import { bookToCsv } from '../src/main/import/book/write.ts';
import { mixedBook } from './mixed-book.ts';
import { measureCommand } from './process-usage.ts';
import { type BenchSection, report } from './section.ts';

const SURFACE = join(import.meta.dirname, '../resources/synthetic-surface.csv');
const MOST_MEGABYTES = 1000;

/** The whole command on an empty workspace: reading both files, the calibrations, prices, assessment and JSON. */
async function validateBook(tradeCount: number, mostSeconds: number): Promise<void> {
  const book = { name: 'book.csv', bytes: Buffer.from(bookToCsv(mixedBook(sampleMarket({ days: 1 }), tradeCount))) };
  const command = ['validate', '--market', SURFACE, '--underlying', SAMPLE_UNDERLYING];
  const { seconds, cpuSeconds, peakMegabytes } = await measureCommand(book, (path) => [...command, '--book', path]);
  const what = `${formatFixed(tradeCount, 0)} mixed trades, the default grid, 100,000 paths`;
  report(what, `${formatFixed(seconds, 1)} s`, { text: `${mostSeconds} s`, met: seconds <= mostSeconds });
  if (peakMegabytes === 0) return;
  report('processor time, both processes', `${formatFixed(cpuSeconds, 1)} s`);
  const memory = `${formatFixed(peakMegabytes, 0)} MB`;
  report('peak memory, both processes', memory, { text: 'under 1 GB', met: peakMegabytes < MOST_MEGABYTES });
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
