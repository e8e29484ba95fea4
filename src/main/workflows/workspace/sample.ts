import type { IsoDate } from '../../../engine/market/dates.ts';
import { SAMPLE_BOOK } from '../../../engine/sample/book.ts';
import { SAMPLE_DATE } from '../../../engine/sample/history.ts';
import { SAMPLE_INDEX, SAMPLE_UNDERLYING, type SampleOptions } from '../../../engine/sample/market.ts';
import type { MarketOptions } from '../../import/market/options.ts';
import { transact } from '../../store/file/database.ts';
import type { NamedFile } from '../../support/files.ts';
import { readBook, storeBook } from '../book/import-book.ts';
import type { Context } from '../context.ts';
import { type MarketReading, readMarket, storeMarket } from '../market/import-market.ts';

export interface LoadedSample {
  synthetic: true;
  /** The main index, which `from` and `days` speak of. */
  underlying: string;
  otherUnderlyings: string[];
  volatilityIndex: string;
  /** Of the first surface. */
  from: IsoDate;
  /** Of the last, and of the book's marks. */
  date: IsoDate;
  days: number;
  book: string;
  trades: number;
}

/** One transaction. Loading it again changes nothing. */
export async function loadSample(context: Context, options: SampleOptions): Promise<LoadedSample> {
  context.progress(0, 'Generating the synthetic sample');
  const files = await context.compute('sampleFiles', options);
  const read = (from: number, to: number, named: NamedFile[], own: MarketOptions): Promise<MarketReading> => {
    const progress = (fraction: number): void =>
      context.progress(from + fraction * (to - from), 'Reading the synthetic sample');
    return readMarket(withProgress(context, progress), { files: named, options: { synthetic: true, ...own } });
  };
  const quotes = { kind: 'quotes', volUnit: 'decimal', rateUnit: 'decimal' } as const;
  const surfaces = [...files.earlierSurfaces, files.lastSurfaces];
  const readings = [
    await read(0.1, 0.65, surfaces, quotes),
    await read(0.65, 0.85, files.indexOptions, { ...quotes, underlying: SAMPLE_INDEX, indexOf: SAMPLE_UNDERLYING }),
    await read(0.85, 0.87, [files.closes], { kind: 'spots' }),
    await read(0.87, 0.89, [files.indexCloses], { kind: 'spots', underlying: SAMPLE_INDEX }),
    await read(0.89, 0.9, files.jointMarket, { volUnit: 'decimal', rateUnit: 'decimal' }),
  ];
  const book = await readBook(context, {
    file: files.book,
    options: { name: SAMPLE_BOOK, synthetic: true, carryOver: false },
  });
  context.signal.throwIfAborted();
  return transact(context.db, () => {
    const [{ underlyings, days }] = readings.map((reading) => storeMarket(context, reading));
    const { name, trades } = storeBook(context, book);
    const dates = new Set(days.map(({ date }) => date));
    return {
      ...{ synthetic: true, underlying: SAMPLE_UNDERLYING, volatilityIndex: SAMPLE_INDEX },
      otherUnderlyings: underlyings.filter((each) => each !== SAMPLE_UNDERLYING),
      ...{ from: days[0].date, date: SAMPLE_DATE, days: dates.size, book: name, trades: trades.length },
    };
  });
}

/** The last day and the book: first the main index and its options alone, and then the whole. */
export async function sampleExamples(context: Context): Promise<NamedFile[]> {
  const { simpleExample, lastSurfaces, jointMarket, book } = await context.compute('sampleFiles', { days: 1 });
  return [...simpleExample, lastSurfaces, ...jointMarket, book];
}

function withProgress(context: Context, progress: Context['progress']): Context {
  return Object.create(context, { progress: { value: progress } });
}
