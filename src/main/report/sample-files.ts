import type { Surface } from '../../engine/market/surface.ts';
import { optionsIn, sampleBook } from '../../engine/sample/book.ts';
import { SAMPLE_DATE } from '../../engine/sample/history.ts';
import {
  SAMPLE_INDEX,
  SAMPLE_UNDERLYING,
  type SampleOptions,
  sampleMarket,
  type UnderlyingMarket,
} from '../../engine/sample/market.ts';
import { SAMPLE_CORRELATIONS, SAMPLE_CURRENCY, SECOND_CURRENCY } from '../../engine/sample/underlyings.ts';
import { bookToCsv } from '../import/book/write.ts';
import type { NamedFile } from '../support/files.ts';

type Row = (string | number)[];

const QUOTE_COLUMNS = 'underlying,date,spot,expiry,strike,implied_vol,forward,rate,synthetic';

/** The sample in the native layouts. It is imported like any other files, so its runs have sources and hashes too. */
export interface SampleFiles {
  book: NamedFile;
  /** The last day of all three underlyings. */
  lastSurfaces: NamedFile;
  /** Dividends, correlations, and the second currency's curve and vols. */
  jointMarket: NamedFile[];
  /** A file a month for each underlying. */
  earlierSurfaces: NamedFile[];
  indexOptions: NamedFile[];
  closes: NamedFile;
  indexCloses: NamedFile;
  /** The main index's last day and its options, which validate on their own. */
  simpleExample: NamedFile[];
}

export function sampleFiles(options: SampleOptions): SampleFiles {
  const market = sampleMarket(options);
  const { underlyings } = market;
  const book = sampleBook(market);
  const lastRows = underlyings.flatMap(({ name, surfaces }) => quoteRows(name, surfaces.slice(-1)));
  const closeRows = underlyings.flatMap(({ name, history }) => history.map(({ date, level }) => [name, date, level]));
  return {
    book: fileOf('desk-book', bookToCsv(book)),
    lastSurfaces: csvFile(
      'desk-surfaces',
      `${QUOTE_COLUMNS},currency`,
      lastRows.map((row) => [...row, SAMPLE_CURRENCY]),
    ),
    jointMarket: jointFiles(underlyings),
    earlierSurfaces: underlyings.flatMap(({ name, surfaces }) =>
      monthlyFiles(`surfaces-${name}`, name, surfaces.slice(0, -1)),
    ),
    indexOptions: monthlyFiles('index-options', SAMPLE_INDEX, market.indexSurfaces),
    closes: csvFile('closes', 'underlying,date,close', closeRows),
    indexCloses: csvFile(
      'index-closes',
      'date,close',
      market.indexHistory.map(({ date, level }) => [date, level]),
    ),
    simpleExample: [
      csvFile('surface', QUOTE_COLUMNS, quoteRows(SAMPLE_UNDERLYING, market.surfaces.slice(-1))),
      fileOf('book', bookToCsv(optionsIn(book))),
    ],
  };
}

function jointFiles(underlyings: readonly UnderlyingMarket[]): NamedFile[] {
  const dividends = underlyings.flatMap(({ name, dividends: own }) =>
    own.map(({ exDate, amount }) => [name, exDate, amount]),
  );
  const correlations = SAMPLE_CORRELATIONS.map((row) => [SAMPLE_DATE, ...row]);
  const rates = [30, 365, 1825].map((days) => [SAMPLE_DATE, SECOND_CURRENCY.currency, days, SECOND_CURRENCY.rate]);
  const fxVols = ['1M', '1Y', '5Y'].map((tenor) => [SAMPLE_DATE, SECOND_CURRENCY.pair, tenor, SECOND_CURRENCY.fxVol]);
  return [
    csvFile('desk-dividends', 'underlying,ex_date,amount', dividends),
    csvFile('desk-correlations', 'date,first,second,correlation', correlations),
    csvFile('desk-curve', 'date,currency,days,zero_rate', rates),
    csvFile('desk-fx-vols', 'date,pair,tenor,implied_vol', fxVols),
  ];
}

function csvFile(name: string, header: string, rows: readonly Row[]): NamedFile {
  return fileOf(name, `${[header, ...rows].join('\n')}\n`);
}

function fileOf(name: string, text: string): NamedFile {
  return { name: `synthetic-${name}.csv`, bytes: new TextEncoder().encode(text) };
}

function monthlyFiles(name: string, underlying: string, surfaces: readonly Surface[]): NamedFile[] {
  const months = Map.groupBy(surfaces, ({ date }) => date.slice(0, 7));
  return [...months].map(([month, days]) => csvFile(`${name}-${month}`, QUOTE_COLUMNS, quoteRows(underlying, days)));
}

function quoteRows(underlying: string, surfaces: readonly Surface[]): Row[] {
  return surfaces.flatMap(({ date, spot, slices }) =>
    slices.flatMap(({ expiry, years, forward, discount, quotes }) => {
      const rate = (-Math.log(discount) / years).toFixed(5);
      return quotes.map(({ strike, impliedVol }) => [
        underlying,
        date,
        spot,
        expiry,
        strike,
        impliedVol,
        forward,
        rate,
        'yes',
      ]);
    }),
  );
}
