import type { LevelHistory, Surface } from '../../engine/market/surface.ts';
import { sampleBook } from '../../engine/sample/book.ts';
import { SAMPLE_INDEX, SAMPLE_UNDERLYING, type SampleOptions, sampleMarket } from '../../engine/sample/market.ts';
import { bookToCsv } from '../import/book/write.ts';
import type { NamedFile } from '../support/files.ts';

/** The sample in the native layouts. It is imported like any other files, so its runs have sources and hashes too. */
export interface SampleFiles {
  lastSurface: NamedFile;
  book: NamedFile;
  /** A file a month. */
  earlierSurfaces: NamedFile[];
  indexOptions: NamedFile[];
  closes: NamedFile;
  indexCloses: NamedFile;
}

export function sampleFiles(options: SampleOptions): SampleFiles {
  const market = sampleMarket(options);
  return {
    lastSurface: fileOf('surface', surfacesCsv(SAMPLE_UNDERLYING, market.surfaces.slice(-1))),
    book: fileOf('book', bookToCsv(sampleBook(market))),
    earlierSurfaces: monthlyFiles('surfaces', SAMPLE_UNDERLYING, market.surfaces.slice(0, -1)),
    indexOptions: monthlyFiles('index-options', SAMPLE_INDEX, market.indexSurfaces),
    closes: fileOf('closes', closesCsv(market.spotHistory)),
    indexCloses: fileOf('index-closes', closesCsv(market.indexHistory)),
  };
}

function fileOf(name: string, text: string): NamedFile {
  return { name: `synthetic-${name}.csv`, bytes: new TextEncoder().encode(text) };
}

function monthlyFiles(name: string, underlying: string, surfaces: readonly Surface[]): NamedFile[] {
  const months = Map.groupBy(surfaces, ({ date }) => date.slice(0, 7));
  return [...months].map(([month, days]) => fileOf(`${name}-${month}`, surfacesCsv(underlying, days)));
}

function surfacesCsv(underlying: string, surfaces: readonly Surface[]): string {
  const rows = surfaces.flatMap(({ date, spot, slices }) =>
    slices.flatMap(({ expiry, years, forward, discount, quotes }) => {
      const rate = (-Math.log(discount) / years).toFixed(5);
      return quotes.map(
        ({ strike, impliedVol }) => `${[underlying, date, spot, expiry, strike, impliedVol, forward, rate]},yes\n`,
      );
    }),
  );
  return `underlying,date,spot,expiry,strike,implied_vol,forward,rate,synthetic\n${rows.join('')}`;
}

function closesCsv(history: LevelHistory): string {
  return `date,close\n${history.map(({ date, level }) => `${date},${level}\n`).join('')}`;
}
