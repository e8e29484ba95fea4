import { formatFixed } from '../../../common/format.ts';
import { clamp } from '../../../engine/math/interpolation.ts';
import { familyOf } from '../../../engine/products/trade.ts';
import type { GroupTotal } from '../../../engine/risk/assessment.ts';
import { hasPrices } from '../../../engine/risk/summary.ts';
import { BASIS_WORDS, isLeftOut, PRICE_TITLES } from '../../../presentation/basis-words.ts';
import { spreadSeries } from '../../../presentation/tables/totals.ts';
import type { Block, Chart, ReportSection } from '../document/blocks.ts';
import { boxOf } from '../document/chart-data.ts';
import type { ReportedTrade } from './reported-run.ts';
import {
  clipped,
  marksOutside,
  priceColumnsOf,
  type ReportedRun,
  standingsOf,
  tradesOf,
  widestFirst,
} from './reported-run.ts';

const MOST_BOXES = 18;
const MOST_BARS = 8;
const MOST_CURRENCIES = 4;
/** Further out, one mark would squeeze every box to a line. */
const FURTHEST_MARK = 0.5;

export function chartSections(run: ReportedRun): ReportSection[] {
  const blocks = [...marksAmongPrices(run), ...moneyCharts(run)];
  return blocks.length > 0 ? [{ title: 'Marks and risk in pictures', blocks }] : [];
}

function marksAmongPrices(run: ReportedRun): Block[] {
  const { basis } = run.inputs.policy;
  const kind = BASIS_WORDS[basis].prices;
  const trades = [...new Set([...marksOutside(run), ...widestFirst(run, tradesOf(run))])]
    .filter((trade) => familyOf(trade) !== 'swap' && !trade.isExternal)
    .filter(({ independent, tolerance }) => Math.abs(independent ?? 0) > (tolerance ?? 0))
    .slice(0, MOST_BOXES);
  const groups = trades.map((trade) => {
    const standings = standingsOf(run, trade);
    const independent = trade.independent ?? Number.NaN;
    const relative = (price: number): number => (price - independent) / Math.abs(independent);
    const values = priceColumnsOf(run, kind).flatMap((column, cell) => {
      const price = column.values[trade.index];
      return price !== null && !isLeftOut(standings[cell]) ? relative(price) : [];
    });
    // The whiskers are the range that was judged on, which on the market basis is not the cells' own.
    const [low, high] = [trade.low, trade.high].map((end) => relative(end ?? independent));
    const quartiles = boxOf(values, true).levels.slice(1, 4);
    const box = { levels: [low, ...quartiles.map((level) => clamp(level, low, high)), high], outliers: [] };
    return { box, ...markerOf(trade, trade.mark === null ? undefined : relative(trade.mark)) };
  });
  const chart: Chart = {
    kind: 'boxes',
    title: `Marks among the ${PRICE_TITLES[kind].toLowerCase()} that count`,
    note: 'The exceptions first, then the trades with the widest range in money.',
    value: { label: 'Distance from the independent price', format: 'percent' },
    names: groups.map(({ name }) => name),
    boxes: groups.map(({ box }) => box),
    markers: {
      name: 'Mark',
      boxName: `Median, quartiles and ${BASIS_WORDS[basis].range.label.toLowerCase()}`,
      values: groups.map(({ marker }) => marker ?? null),
    },
  };
  return groups.length > 0 ? [chart] : [];
}

function markerOf({ id }: ReportedTrade, distance?: number): { name: string; marker?: number } {
  const name = clipped(id, 22);
  if (distance === undefined || Math.abs(distance) <= FURTHEST_MARK) return { name, marker: distance };
  return { name: `${name} (mark at ${distance > 0 ? '+' : ''}${formatFixed(100 * distance, 0)}%)` };
}

function moneyCharts({ assessment }: ReportedRun): Block[] {
  const { totals, groups } = assessment;
  return totals
    .filter(hasPrices)
    .slice(0, MOST_CURRENCIES)
    .map(({ currency }): Block => {
      const largest = (all: GroupTotal[], sizeOf: (group: GroupTotal) => number): GroupTotal[] =>
        all
          .filter((group) => group.currency === currency && hasPrices(group))
          .sort((a, b) => sizeOf(b) - sizeOf(a))
          .slice(0, MOST_BARS);
      const products = largest(groups.product, (group) => group.measures.range.value);
      const desks = largest(groups.desk, (group) => group.flattering - group.understating);
      const height = 60 + 15 * Math.max(products.length, desks.length, 3);
      const frame = { kind: 'bars', horizontal: true, height, value: { label: currency ?? 'Money' } } as const;
      const spread = { title: 'Where the cells disagree', note: 'Standard deviations by product, net of noise.' };
      return {
        kind: 'side-by-side',
        blocks: [
          { ...frame, ...spread, series: spreadSeries(products), categories: products.map(({ name }) => name) },
          { ...frame, ...differenceBars(desks), stacked: true },
        ],
      };
    });
}

type Bars = Pick<Extract<Chart, { kind: 'bars' }>, 'title' | 'note' | 'categories' | 'series'>;

function differenceBars(desks: GroupTotal[]): Bars {
  return {
    title: 'Which way the marks lean',
    note: 'Marks less independent prices, for the largest desks.',
    categories: desks.map(({ name }) => name),
    series: [
      { name: 'Understates the book', values: desks.map((desk) => desk.understating) },
      { name: 'Flatters it', values: desks.map((desk) => desk.flattering) },
    ],
  };
}
