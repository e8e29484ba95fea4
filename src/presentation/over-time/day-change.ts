// The change in independent prices between two runs, and what it is made of.
import { decimalsFor, formatNumber, formatPercent } from '../../common/format.ts';
import type { IsoDate } from '../../engine/market/dates.ts';
import type { Estimate } from '../../engine/math/statistics.ts';
import type { RestParts, TradeChange } from '../../engine/risk/day-change/split.ts';
import type { GlossaryEntry } from '../risk-glossary.ts';
import { STATUS_LABELS } from '../sign-off-words.ts';
import type { Column } from '../tables/column.ts';
import { grouped, moneyColumn, numberColumn, onlyIn, proseColumn, textColumn } from '../tables/column.ts';
import type { RunStatus } from './exception-history.ts';

export interface DayChange {
  runId: string;
  date: IsoDate;
  synthetic: boolean;
  since: { runId: string; date: IsoDate; status: RunStatus };
  spots: { underlying: string; before: number; after: number }[];
  notes: string[];
  trades: TradeChange[];
}

const PARTS = {
  spot: {
    label: 'Spot',
    hint: 'The spot’s move, with the fixings and barrier events that it brought, at the same vols by moneyness.',
  },
  vol: { label: 'Vol', hint: 'The change in the vols, by moneyness and tenor: level, skew and term structure.' },
  time: { label: 'Time', hint: 'The days gone by, with the spot, and the vols and rates by tenor, as they were.' },
} satisfies Record<string, GlossaryEntry>;

const REST = { label: 'The rest', hint: 'The change less spot, vol and time.' };

const REST_PARTS: Record<keyof RestParts, GlossaryEntry> = {
  curves: {
    label: 'Rates and carry',
    hint: 'Rates, dividends and carry. For a quanto, also the exchange rate’s vol.',
  },
  correlation: { label: 'Correlation', hint: 'The change in the correlations of a basket or a quanto.' },
  paid: { label: 'Paid out', hint: 'Coupons, rebates and repayments that have been paid, and so have left the price.' },
  terms: { label: 'Changed terms', hint: 'The new terms against the old, in the later market.' },
  models: {
    label: 'Models and noise',
    hint: 'One cell is repriced. This is how far the independent price, which is of all that count, moved otherwise.',
  },
};

const CHANGE = { label: 'Independent', hint: 'The change in the independent price.' };
const NOISE = { label: '±', hint: 'The largest Monte Carlo standard error among spot, vol and time.' };
const MARK_CHANGE = { label: 'Mark', hint: 'The change in the mark.' };

const keysOf = <Key extends string>(entries: Record<Key, unknown>): Key[] => Object.keys(entries) as Key[];

export interface ChangeLine extends GlossaryEntry {
  /** Of one unit. */
  value: number | null;
  standardError?: number;
  /** It is a part of the rest. */
  isDetail?: boolean;
  isTotal?: boolean;
}

/** One trade's parts, and then the changes that they explain. A part of the rest that is nothing is left out. */
export function changeLines({ parts, independent, mark }: TradeChange): ChangeLine[] {
  const details = keysOf(REST_PARTS).map((key) => ({ ...REST_PARTS[key], value: parts?.restParts[key] ?? 0 }));
  return [
    ...(parts
      ? [...keysOf(PARTS).map((key) => ({ ...PARTS[key], ...parts[key] })), { ...REST, value: parts.rest }]
      : []),
    ...details.filter(({ value }) => value !== 0).map((line) => ({ ...line, isDetail: true })),
    { ...CHANGE, label: 'Independent price', value: independent.change, isTotal: true },
    { ...MARK_CHANGE, value: mark.change, isTotal: true },
  ];
}

export function changeLineColumns({ quantity, currency, independent }: TradeChange): Column<ChangeLine>[] {
  const decimals = decimalsFor(Math.max(Math.abs(independent.before ?? 0), Math.abs(independent.after ?? 0)));
  return [
    textColumn('Change in', ({ label, hint, isDetail, isTotal }) => ({
      value: isDetail ? `– ${label}` : label,
      hint,
      bold: isTotal,
      tone: isDetail ? 'muted' : undefined,
    })),
    numberColumn(
      'Per unit',
      ({ value, standardError = 0, isTotal }) => ({
        value,
        standardError: standardError >= 0.5 * 10 ** -decimals ? standardError : null,
        bold: isTotal,
      }),
      decimals,
    ),
    moneyColumn('Position', ({ value, isTotal }) => ({ value: moneyOf(quantity, value), currency, bold: isTotal })),
  ];
}

function moneyOf(quantity: number | null, price: number | Estimate | null | undefined): number | null {
  const value = typeof price === 'object' ? price?.value : price;
  return quantity === null || value === undefined ? null : quantity * value;
}

/** A trade, or all those of one currency that could be split. The figures are money. */
export interface ChangeRow extends Pick<TradeChange, 'id' | 'currency' | 'notes'> {
  /** The largest standard error among spot, vol and time. Null for a total. */
  noise: number | null;
  figures: Record<'mark' | 'independent' | keyof typeof PARTS | 'rest' | keyof RestParts, number | null>;
}

/** The largest change first. */
export function changeRows(trades: readonly TradeChange[]): ChangeRow[] {
  const rows = trades.map(({ id, currency, notes, quantity, mark, independent, parts }): ChangeRow => {
    const prices = {
      ...{ mark: mark.change, independent: independent.change },
      ...{ spot: parts?.spot, vol: parts?.vol, time: parts?.time, rest: parts?.rest },
      ...Object.fromEntries(keysOf(REST_PARTS).map((key) => [key, parts?.restParts[key]])),
    };
    const figures = Object.entries(prices).map(([key, price]) => [key, moneyOf(quantity, price)]);
    const error = parts && Math.max(...keysOf(PARTS).map((key) => parts[key].standardError));
    const noise = moneyOf(quantity && Math.abs(quantity), error);
    return { id, currency, notes, noise, figures: Object.fromEntries(figures) };
  });
  return rows.sort((a, b) => Math.abs(b.figures.independent ?? 0) - Math.abs(a.figures.independent ?? 0));
}

/** The marks' change is given only where every one of those trades has one. */
export function changeTotals(rows: readonly ChangeRow[]): ChangeRow[] {
  const split = rows.filter(({ figures }) => figures.rest !== null);
  return [...Map.groupBy(split, ({ currency }) => currency)].map(([currency, own]) => {
    const totalOf = (key: keyof ChangeRow['figures']): number | null =>
      own.reduce<number | null>(
        (total, { figures: { [key]: one } }) => (total === null || one === null ? null : total + one),
        0,
      );
    const figures = keysOf(own[0].figures).map((key) => [key, totalOf(key)]);
    const notes = split.length < rows.length ? ['Of the trades that could be split.'] : [];
    return { id: 'Total', currency, notes, noise: null, figures: Object.fromEntries(figures) };
  });
}

const figureColumn = (heading: GlossaryEntry, key: keyof ChangeRow['figures']): Column<ChangeRow> =>
  moneyColumn(heading, ({ figures }) => figures[key]);

/** A part of the rest that no trade has gets no column. */
export function changeColumns(rows: readonly ChangeRow[]): Column<ChangeRow>[] {
  const held = keysOf(REST_PARTS).filter((key) => rows.some(({ figures }) => figures[key]));
  return [
    textColumn('Trade', ({ id }) => id),
    textColumn('Currency', ({ currency }) => currency),
    ...grouped('Change in value', [figureColumn(MARK_CHANGE, 'mark'), figureColumn(CHANGE, 'independent')]),
    ...grouped('Made of', [...keysOf(PARTS).map((key) => figureColumn(PARTS[key], key)), figureColumn(REST, 'rest')]),
    moneyColumn(NOISE, ({ noise }) => ({ value: noise, tone: 'muted' })),
    ...onlyIn(
      'screen',
      grouped(
        'The rest holds',
        held.map((key) => figureColumn(REST_PARTS[key], key)),
      ),
    ),
    proseColumn('Remarks', ({ notes }) => notes.join(' ')),
  ];
}

export function describeInterval({ since, date, spots }: DayChange): string {
  const moves = spots.map(
    ({ underlying, before, after }) =>
      ` ${underlying} went from ${formatNumber(before, 6)} to ${formatNumber(after, 6)} (${after > before ? '+' : ''}${formatPercent(after / before - 1)}).`,
  );
  return `From ${since.date} (${STATUS_LABELS[since.status].toLowerCase()} run ${since.runId}) to ${date}.${moves.join('')}`;
}

export function describeMethod({ parts, notes }: TradeChange): string {
  return [...notes, ...(parts ? [`Repriced in ${parts.cell}: first time, then spot, then vol.`] : [])].join(' ');
}
