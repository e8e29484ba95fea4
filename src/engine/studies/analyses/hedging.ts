import { strategies } from '../../hedging/strategies.ts';
import { mean, median, quantile, standardDeviation } from '../../math/statistics.ts';
import type { BackTestedTrade } from '../back-test.ts';
import {
  boxPlot,
  chartGroup,
  column,
  type Figure,
  HISTOGRAM_NOTE,
  histogramPlot,
  largest,
  over,
  present,
  type StudyChart,
  type StudyFinding,
  type StudyTable,
  table,
} from '../findings.ts';
import type { NamedCell, StudyData } from '../study-data.ts';
import { CELL_COLUMN } from './fit.ts';
import { PRODUCT_COLUMN } from './prices.ts';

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
  const counted = { sold: 'Sold', knockedOut: 'Knocked out', matured: 'Matured', open: 'Still open' };
  return table(
    'trade-counts',
    'Trades',
    'Of recent sales only the knock-outs have ended, so in a short history they weigh too much among the ended trades.',
    [PRODUCT_COLUMN, ...Object.entries(counted).map(([key, label]) => column(key, label, 'count'))],
    data.definition.products.map(({ id }, product) => {
      const sold = ofProduct(trades, product);
      const count = (wanted: string): number => sold.filter(({ status }) => status === wanted).length;
      const ends = { knockedOut: count('knocked-out'), matured: count('matured'), open: count('open') };
      return { product: id, sold: sold.length, ...ends };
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
      strategies.all.map(({ label }, strategy) => {
        const errors = hedgingErrors(ofProduct(trades, index), cell, strategy);
        const statistics = Object.fromEntries(STATISTICS.map(([key, , measure]) => [key, over(errors, measure)]));
        return { product: product.id, cell: cell.label, hedge: label, trades: present(errors).length, ...statistics };
      }),
    ),
  );
  const columns = [
    PRODUCT_COLUMN,
    CELL_COLUMN,
    column('hedge', 'Hedge'),
    column('trades', 'Trades', 'count'),
    ...STATISTICS.map(([key, label]) => column(key, label, 'percent')),
  ];
  return table(
    id,
    title,
    note,
    columns,
    rows.filter((row) => row.trades > 0),
  );
}

function tradeList(data: StudyData, trades: readonly BackTestedTrade[]): StudyTable {
  const columns = [
    column('trade', 'Trade'),
    CELL_COLUMN,
    column('status', 'Status'),
    column('until', 'Until'),
    column('premium', 'Premium', 'percent'),
    ...strategies.all.map(({ id, label }) => column(id, label, 'percent')),
    column('missedRebalancings', 'Missed rebalancings', 'count'),
  ];
  const rows = trades.flatMap(({ id, status, until, results }) =>
    data.cells.flatMap((cell) => {
      const result = results[cell.index];
      if (!result) return [];
      const { premium, missedRebalancings } = result;
      const errors = Object.fromEntries(strategies.ids.map((strategy, index) => [strategy, result.errors[index]]));
      return [{ trade: id, cell: cell.label, status, until, premium, ...errors, missedRebalancings }];
    }),
  );
  const note =
    'The premium and each hedge’s error, per notional. A trade is named by its product and the day of its sale.';
  return { ...table('trades', 'Every trade', note, columns, rows), isDetail: true };
}
