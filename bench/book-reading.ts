import { resolveTrade } from '../src/engine/products/resolve.ts';
import { sampleMarket } from '../src/engine/sample/market.ts';
import { readBookTable } from '../src/main/import/book/read-book.ts';
import { readTable } from '../src/main/import/book/table.ts';
import { bookToCsv } from '../src/main/import/book/write.ts';
import { mixedBook } from './mixed-book.ts';
import { type BenchSection, report } from './section.ts';

async function cpuSecondsOf(work: () => unknown): Promise<string> {
  const start = process.threadCpuUsage();
  await work();
  const { user, system } = process.threadCpuUsage(start);
  return `${((user + system) / 1e6).toFixed(2)} s CPU`;
}

export const bookReadingSection: BenchSection = {
  name: 'book-reading',
  title: 'Reading a book, and folding in its trades’ pasts from a daily history',
  async run(): Promise<void> {
    const market = sampleMarket({ days: 1 });
    const [{ date, spot }] = market.surfaces;
    const valuation = { date, spot, history: market.spotHistory, holidays: new Set<string>() };
    for (const count of [10_000, 100_000]) {
      const trades = mixedBook(market, count, 1);
      const file = { name: 'book.csv', bytes: new TextEncoder().encode(bookToCsv(trades)) };
      const read = async (): Promise<void> => {
        const [rejected] = readBookTable(await readTable(file, 'book', {}, () => undefined), {}).rejected;
        if (rejected) throw new Error(rejected.message);
      };
      const size = `${count.toLocaleString('en-US')} mixed trades`;
      report(`read ${size} from CSV`, await cpuSecondsOf(read));
      report(`resolve ${size}`, await cpuSecondsOf(() => trades.map((trade) => resolveTrade(trade, valuation))));
    }
  },
};
