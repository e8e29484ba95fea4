// The tables of a market: its days, and one day's expiries, quotes and faults.

import { formatPercent } from '../../common/format.ts';
import type { Exclusion } from '../../engine/calibration/sample.ts';
import type { Arbitrage } from '../../engine/market/arbitrage/arbitrage.ts';
import type { QuoteMove } from '../../engine/market/arbitrage/smoothing.ts';
import type { ExpirySummary } from '../../engine/market/expiry-summary.ts';
import type { DroppedQuote } from '../../engine/market/quotes/raw-quote.ts';
import type { Quote } from '../../engine/market/surface.ts';
import { ARBITRAGE_LABELS, DROP_LABELS, regionText } from '../market-words.ts';
import type { Column, TableCell } from './column.ts';
import {
  countColumn,
  dateColumn,
  numberColumn,
  onlyIn,
  percentColumn,
  proseColumn,
  serialColumn,
  textColumn,
} from './column.ts';

type DayFigures = Record<'version' | 'spot' | 'expiries' | 'quotes' | 'warnings', number> & { atmVol: number | null };

export const EXPIRY_COLUMN = dateColumn<{ expiry?: string }>('Expiry', (row) => row.expiry);
export const STRIKE_COLUMN = numberColumn<{ strike?: number }>('Strike', (row) => row.strike, 2);

export const DAY_COLUMNS: Column<DayFigures & { date: string }>[] = [
  dateColumn('Date', (day) => day.date),
  serialColumn('Version', (day) => day.version),
  numberColumn('Spot', (day) => day.spot, 2),
  percentColumn('3-month vol', (day) => day.atmVol),
  ...onlyIn<DayFigures>('terminal', [countColumn('Expiries', (day) => day.expiries)]),
  countColumn('Quotes', (day) => day.quotes),
  countColumn('Warnings', (day) => day.warnings),
];

/** An import's receipt knows no rates or yields. */
type ImportedExpiry = Omit<ExpirySummary, 'zeroRate' | 'dividendYield' | 'lowestStrike' | 'highestStrike'>;

const FORWARD_COLUMNS: Column<ImportedExpiry>[] = [
  EXPIRY_COLUMN,
  numberColumn('Years', (row) => row.years, 3),
  numberColumn('Forward', (row) => row.forward, 2),
  ...onlyIn<ImportedExpiry>(['terminal', 'screen'], [numberColumn('Discount', (row) => row.discount, 5)]),
];

/** Marked where no quote of the expiry is near the money. */
export function atmVolCell({ atmVol, atmIsEstimated }: ImportedExpiry): TableCell {
  return atmIsEstimated ? { value: `~${formatPercent(atmVol)}`, hint: 'No quote is near the money' } : atmVol;
}

const VOL_COLUMNS: Column<ImportedExpiry>[] = [
  percentColumn('At-the-money vol', atmVolCell),
  countColumn('Quotes', (row) => row.quotes),
];

export const IMPORTED_EXPIRY_COLUMNS = [...FORWARD_COLUMNS, ...VOL_COLUMNS];

export const EXPIRY_COLUMNS: Column<ExpirySummary>[] = [
  ...FORWARD_COLUMNS,
  percentColumn('Zero rate', (row) => row.zeroRate),
  percentColumn('Implied yield', (row) => row.dividendYield),
  ...VOL_COLUMNS,
  ...onlyIn<ExpirySummary>(
    ['pdf', 'workbook'],
    [
      numberColumn('Lowest strike', (row) => row.lowestStrike, 2),
      numberColumn('Highest strike', (row) => row.highestStrike, 2),
    ],
  ),
];

export const EXPIRY_REGION_COLUMNS: Column<ExpirySummary & { quotesInRegion: number }>[] = [
  ...EXPIRY_COLUMNS,
  countColumn('In the region', (row) => row.quotesInRegion),
];

export const QUOTE_COLUMNS: Column<Quote & { expiry: string; inRegion: boolean; exclusion: Exclusion | null }>[] = [
  EXPIRY_COLUMN,
  STRIKE_COLUMN,
  percentColumn('Bid', (quote) => quote.bidVol),
  percentColumn('Vol', (quote) => quote.impliedVol),
  percentColumn('Ask', (quote) => quote.askVol),
  proseColumn('Region', regionText),
];

export const ARBITRAGE_COLUMNS: Column<Arbitrage>[] = [
  textColumn('Arbitrage', (row) => ARBITRAGE_LABELS[row.kind]),
  EXPIRY_COLUMN,
  STRIKE_COLUMN,
  numberColumn('Gain at mids', (row) => row.gain, 4),
  numberColumn('After spreads', (row) => row.gainAfterSpreads, 4),
];

export const DROPPED_COLUMNS: Column<DroppedQuote>[] = [
  textColumn('File', (quote) => quote.file),
  serialColumn('Row', (quote) => quote.row),
  EXPIRY_COLUMN,
  STRIKE_COLUMN,
  textColumn('Type', (quote) => quote.optionType),
  textColumn('Fault', (quote) => DROP_LABELS[quote.kind]),
  proseColumn('Why it was dropped', (quote) => quote.reason),
];

export const SMOOTHING_COLUMNS: Column<QuoteMove>[] = [
  EXPIRY_COLUMN,
  STRIKE_COLUMN,
  percentColumn('Raw', (move) => move.rawVol),
  percentColumn('Smoothed', (move) => move.smoothedVol),
  numberColumn('Move, vol points', (move) => 100 * (move.smoothedVol - move.rawVol), 2),
  textColumn('Bid-ask', ({ outsideSpread }) =>
    typeof outsideSpread === 'boolean' ? (outsideSpread ? 'Outside' : 'Within') : null,
  ),
];
