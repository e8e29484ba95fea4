import { formatCount } from '../../common/format.ts';
import type { IsoDate } from '../../engine/market/dates.ts';
import type { PaidByExpiry } from '../../engine/market/dividend-checks.ts';
import type { Dividend } from '../../engine/market/dividends.ts';
import type { CurrencyCurve, FxVols, PairCorrelation } from '../../engine/market/joint-market.ts';
import { type Column, dateColumn, numberColumn, percentColumn, proseColumn, textColumn } from './column.ts';

type Source = { name: string };

export function dividendColumns<Row extends Dividend>(spotOf: (row: Row) => number | null): Column<Row>[] {
  const shareOf = (row: Row): number | null => {
    const spot = spotOf(row);
    return row.kind === 'cash' ? spot && row.amount / spot : row.amount;
  };
  return [
    dateColumn('Ex-date', ({ exDate }) => exDate),
    textColumn('Kind', ({ kind }) => (kind === 'cash' ? 'Cash' : 'Proportional')),
    numberColumn('Amount', ({ kind, amount }) => (kind === 'cash' ? amount : null), 4),
    percentColumn('Of the spot', shareOf),
  ];
}

export const PAID_COLUMNS: Column<PaidByExpiry>[] = [
  dateColumn('Expiry', ({ expiry }) => expiry),
  percentColumn('Listed dividends', ({ listed }) => listed),
  percentColumn('Implied by the forward', ({ implied }) => implied),
  percentColumn('Left as carry', ({ listed, implied }) => implied - listed),
];

/** With no correlation, the pair is missing. */
export interface CorrelationRow
  extends Pick<PairCorrelation, 'first' | 'second'>,
    Partial<Omit<PairCorrelation, 'first' | 'second'>> {
  sources?: Source[];
  sample?: { returns: number; from: IsoDate } | null;
}

function originOf({ origin, sources, sample }: CorrelationRow): string {
  if (origin === 'file') return sources?.[0].name ?? 'A file';
  return `Estimated from ${sample ? `${formatCount(sample.returns, 'return')} since ${sample.from}` : 'the closes'}`;
}

export const CORRELATION_COLUMNS: Column<CorrelationRow>[] = [
  textColumn('First', ({ first }) => first),
  textColumn('Second', ({ second }) => second),
  numberColumn('Correlation', ({ correlation }) => correlation, 4),
  numberColumn('Low', ({ low }) => low, 4),
  numberColumn('High', ({ high }) => high, 4),
  dateColumn('Date', ({ date }) => date),
  proseColumn('Origin', (row) => (row.origin ? originOf(row) : { value: 'Missing', tone: 'warning' })),
];

export const UNDERLYING_CURRENCY_COLUMNS: Column<{
  underlying: string;
  currency: string | null;
  source: Source | null;
}>[] = [
  textColumn('Underlying', ({ underlying }) => underlying),
  textColumn('Currency', ({ currency }) => currency ?? { value: 'Not known', tone: 'muted' }),
  proseColumn('Origin', ({ currency, source }) => source?.name ?? (currency && 'Set by a user')),
];

/** One tenor of a currency's curve or of a pair's vols. */
export interface TenorRow {
  name: string;
  date: IsoDate;
  years: number;
  value: number;
}

export function curveRows({ currency, date, curve }: CurrencyCurve): TenorRow[] {
  return curve.years.map((years, at) => ({ name: currency, date, years, value: curve.rates[at] }));
}

export function fxVolRows({ pair, date, years, vols }: FxVols): TenorRow[] {
  return years.map((time, at) => ({ name: pair, date, years: time, value: vols[at] }));
}

function tenorColumns(name: string, value: string, decimals: number): Column<TenorRow>[] {
  return [
    textColumn(name, (row) => row.name),
    dateColumn('Date', ({ date }) => date),
    numberColumn('Years', ({ years }) => years, 3),
    percentColumn(value, (row) => row.value, decimals),
  ];
}

export const CURVE_COLUMNS = tenorColumns('Currency', 'Zero rate', 3);
export const FX_VOL_COLUMNS = tenorColumns('Pair', 'Vol', 2);
