import { existsSync, readFileSync } from 'node:fs';
import { formatCount, formatFixed } from '../src/common/format.ts';
import { sum } from '../src/engine/math/statistics.ts';
import { sampleMarket } from '../src/engine/sample/market.ts';
import { bookToCsv } from '../src/main/import/book/write.ts';
import { mixedBook } from './mixed-book.ts';
import { withScratchService } from './scratch-service.ts';
import { type BenchSection, report, timed } from './section.ts';

const CHILDREN = `/proc/${process.pid}/task/${process.pid}/children`;
const TICKS_A_SECOND = 100;
const MOST_MEGABYTES = 1000;

export const bookRunSection: BenchSection = {
  name: 'book',
  title: 'Validating a mixed book on two threads: the default 24 cells and 100,000 paths, calibration included',
  run: () => validateMixedBook(200, 10),
};

export const largeBookRunSection: BenchSection = {
  name: 'large-book',
  title: 'Validating a book of 10,000 mixed trades, likewise',
  long: true,
  run: () => validateMixedBook(10_000, 90),
};

function validateMixedBook(count: number, mostSeconds: number): Promise<void> {
  const bytes = new TextEncoder().encode(bookToCsv(mixedBook(sampleMarket({ days: 1 }), count)));
  return withScratchService(async (service) => {
    await service.call('sample.load', { days: 1 });
    const book = { file: { name: 'mixed.csv', bytes }, options: { synthetic: true } };
    const before = usage();
    const { seconds } = await timed(() => service.call('runs.validate', { book }));
    const after = usage();
    report(formatCount(count, 'trade'), `${formatFixed(seconds, 1)} s`, {
      text: `${mostSeconds} s`,
      met: seconds <= mostSeconds,
    });
    if (!before || !after) return;
    report('  CPU time of both processes', `${formatFixed(after.cpuSeconds - before.cpuSeconds, 1)} s`);
    const met = after.peakMegabytes < MOST_MEGABYTES;
    report("  the two processes' peak memory, added", `${formatFixed(after.peakMegabytes, 0)} MB`, {
      text: '1 GB',
      met,
    });
  });
}

/** Of this process and the engine's, where Linux tells. */
function usage(): { cpuSeconds: number; peakMegabytes: number } | null {
  if (!existsSync(CHILDREN)) return null;
  const folders = [process.pid, ...readFileSync(CHILDREN, 'utf8').split(' ').filter(Boolean)].map(
    (id) => `/proc/${id}`,
  );
  const ticksOf = (folder: string): number =>
    sum(readFileSync(`${folder}/stat`, 'utf8').split(') ')[1].split(' ').slice(11, 13).map(Number));
  const peakOf = (folder: string): number =>
    Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`${folder}/status`, 'utf8'))?.[1] ?? 0);
  return { cpuSeconds: sum(folders.map(ticksOf)) / TICKS_A_SECOND, peakMegabytes: sum(folders.map(peakOf)) / 1024 };
}
