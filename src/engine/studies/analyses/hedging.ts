import { strategies } from '../../hedging/strategies.ts';
import { mean, median, quantile, standardDeviation } from '../../math/statistics.ts';
import type { BackTestedTrade } from '../back-test.ts';
import { largest, over, present } from '../figures.ts';
import {
  cellEntry,
  entry,
  type Figure,
  productEntry,
  type StudyChart,
  type StudyFinding,
  type StudyTable,
  table,
} from '../findings.ts';
import { boxPlot, chartGroup, HISTOGRAM_NOTE, histogramPlot } from '../plots.ts';
import type { NamedCell, StudyData } from '../study-data.ts';

const ERROR =
  'The seller’s hedging cost less the premium, discounted to the sale, per notional (for an option, that day’s spot). Negative is a profit.';

export function rootMeanSquare(values: readonly number[]): number {
  return Math.sqrt(mean(values.map((value) => value * value)));
}

const STATISTICS: [key: string, label: string, measure: (values: number[]) => number][] = [
  ['mean', 'Mean', mean],
  ['median', 'Median', median],
  ['deviation', 'Deviation', standardDeviation],
  ['quantile5', '5%', (values) => quantile(values, 0.05)],
  ['quantile95', '95%', (values) => quantile(values, 0.95)],
  ['worst', 'Worst', largest],
];

export function hedgingErrors(trades: readonly BackTestedTrade[], cell: NamedCell, strategy: number): Figure[] {
  return trades.map(({ results }) => results[cell.index]?.errors[strategy] ?? null);
}

/** Detlefsen, chapter 6. */
export function hedgingFindings(data: StudyData, trades: readonly BackTestedTrade[]): StudyFinding[] {
  const ended = trades.filter(({ status }) => status !== 'open');
  const open = trades.filter(({ status }) => status === 'open');
  const { products } = data.definition;
  const histograms = products.flatMap(({ id }, product) =>
    strategies.all.map(({ label }, strategy): StudyChart => {
      const series = data.series((cell) => hedgingErrors(ofProduct(ended, product), cell, strategy));
      return { title: `${id}, ${label.toLowerCase()}`, format: 'percent', ...histogramPlot(series) };
    }),
  );
  const boxes = products.map(({ id }, product): StudyChart => {
    const series = data.cells.flatMap((cell) =>
      strategies.all.map(({ label }, strategy) => ({
        name: `${cell.label}, ${label.toLowerCase()}`,
        values: hedgingErrors(ofProduct(ended, product), cell, strategy),
      })),
    );
    return { title: id, format: 'percent', ...boxPlot(series) };
  });
  const overlap = 'Trades overlap in time, so they are far from independent.';
  const apart = 'Valued at the cell’s own price on the last day, and kept out of every other figure.';
  return [
    tradeCounts(data, trades),
    errorTable(data, ended, { id: 'hedging-errors', title: 'Hedging error per notional', note: `${ERROR} ${overlap}` }),
    chartGroup('hedging-histograms', 'Distribution of the hedging error', `${ERROR} ${HISTOGRAM_NOTE}`, histograms),
    chartGroup('hedging-boxes', 'Hedging error by cell and hedge', ERROR, boxes),
    errorTable(data, open, { id: 'open-trades', title: 'Trades still open at the end of the data', note: apart }),
    tradeList(data, trades),
  ];
}

function ofProduct(trades: readonly BackTestedTrade[], product: number): BackTestedTrade[] {
  return trades.filter(({ life }) => life.product === product);
}

function tradeCounts(data: StudyData, trades: readonly BackTestedTrade[]): StudyTable {
  return table(
    'trade-counts',
    'Trades',
    'Of recent sales only the knock-outs have ended, so in a short history they weigh too much among the ended trades.',
    data.definition.products.map(({ id }, product) => {
      const sold = ofProduct(trades, product);
      const count = (wanted: string): number => sold.filter(({ status }) => status === wanted).length;
      return [
        productEntry(id),
        entry('sold', 'Sold', sold.length, 'count'),
        entry('knockedOut', 'Knocked out', count('knocked-out'), 'count'),
        entry('matured', 'Matured', count('matured'), 'count'),
        entry('open', 'Still open', count('open'), 'count'),
      ];
    }),
  );
}

function errorTable(
  data: StudyData,
  trades: readonly BackTestedTrade[],
  { id, title, note }: Pick<StudyTable, 'id' | 'title' | 'note'>,
): StudyTable {
  const rows = data.definition.products.flatMap((product, index) =>
    data.cells.flatMap((cell) =>
      strategies.all.flatMap(({ label }, strategy) => {
        const errors = present(hedgingErrors(ofProduct(trades, index), cell, strategy));
        const row = [
          productEntry(product.id),
          cellEntry(cell.label),
          entry('hedge', 'Hedge', label),
          entry('trades', 'Trades', errors.length, 'count'),
          ...STATISTICS.map(([key, name, measure]) => entry(key, name, over(errors, measure), 'percent')),
        ];
        return errors.length > 0 ? [row] : [];
      }),
    ),
  );
  return table(id, title, note, rows);
}

function tradeList(data: StudyData, trades: readonly BackTestedTrade[]): StudyTable {
  const rows = trades.flatMap(({ id, status, until, results }) =>
    data.cells.flatMap((cell) => {
      const result = results[cell.index];
      if (!result) return [];
      const row = [
        entry('trade', 'Trade', id),
        cellEntry(cell.label),
        entry('status', 'Status', status),
        entry('until', 'Until', until),
        entry('premium', 'Premium', result.premium, 'percent'),
        ...strategies.all.map(({ id, label }, index) => entry(id, label, result.errors[index], 'percent')),
        entry('missedRebalancings', 'Missed rebalancings', result.missedRebalancings, 'count'),
      ];
      return [row];
    }),
  );
  const note =
    'The premium and each hedge’s error, per notional. A trade is named by its product and the day of its sale.';
  return { ...table('trades', 'Every trade', note, rows), isDetail: true };
}
