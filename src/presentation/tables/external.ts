// Outside prices, as a book keeps them and as a run weighed them.

import { capitalised, decimalsFor } from '../../common/format.ts';
import type { ExternalPrice, TradeAssessment, WeighedExternalPrice } from '../../engine/risk/assessment.ts';
import { GLOSSARY } from '../risk-glossary.ts';
import { type Column, dateColumn, numberColumn, proseColumn, textColumn } from './column.ts';

export const EXTERNAL_TITLE = 'Outside prices';

type MarkedPrice = ExternalPrice & { mark: number | null };

function priceColumn(title: string, name: 'mark' | 'price' | 'low' | 'high'): Column<MarkedPrice> {
  return numberColumn(title, (row) => ({ value: row[name], decimals: decimalsFor(row.price || (row.mark ?? 0)) }));
}

const FIGURE_COLUMNS: Column<MarkedPrice>[] = [
  textColumn('Trade', (row) => row.tradeId),
  priceColumn(GLOSSARY.mark.label, 'mark'),
  priceColumn('Outside price', 'price'),
  priceColumn('Low', 'low'),
  priceColumn('High', 'high'),
  textColumn('Source', (row) => row.source),
  dateColumn('Date', (row) => row.date),
];

const ORIGIN_COLUMN = proseColumn<MarkedPrice>('Taken from', (row) => row.origin);

export const EXTERNAL_COLUMNS: Column<MarkedPrice>[] = [...FIGURE_COLUMNS, ORIGIN_COLUMN];

type WeighedRow = WeighedExternalPrice & MarkedPrice & { use: string };

export function weighedRowsOf(trades: readonly TradeAssessment[]): WeighedRow[] {
  return trades.flatMap(({ external, mark, valuation, check, message }) => {
    const use = valuation
      ? 'Beside our own prices'
      : check
        ? `Gives the verdict, since we have no price: ${message}`
        : 'No mark to check';
    return (external?.prices ?? []).map((price) => ({
      ...price,
      mark,
      use: price.setAside ? `Does not count. ${capitalised(price.setAside)}` : use,
    }));
  });
}

export const WEIGHED_COLUMNS: Column<WeighedRow>[] = [
  ...FIGURE_COLUMNS,
  proseColumn('Use', ({ use, setAside }) => ({ value: use, tone: setAside ? 'warning' : undefined })),
  ORIGIN_COLUMN,
];
