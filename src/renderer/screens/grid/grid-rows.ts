import type { CellAdmission } from '../../../engine/risk/verdict/admission.ts';
import type { RunGrid, TradeRow } from '../../../presentation/run-views.ts';
import { priceFormatFor } from '../../../presentation/trade-figures.ts';

export interface GridRow {
  /** Rejected rows may repeat an id, so the grid knows a row by its place. */
  key: string;
  trade: TradeRow;
  /** These two are by cell. */
  prices: (number | null)[];
  admissions: CellAdmission[];
  /** Of the admitted cells priced so far. */
  median: number | null;
  formatPrice(price: number | null | undefined): string;
}

export function gridRowsOf({ rows, prices, admissions }: RunGrid): GridRow[] {
  const byUnderlying = new Map(admissions.map((each) => [each.underlying.toUpperCase(), each.admission.cells]));
  return rows.map((trade, index) => {
    const own = { prices: prices[index] ?? [], admissions: byUnderlying.get(trade.underlying.toUpperCase()) ?? [] };
    const admitted = own.prices.filter(
      (price, cell): price is number => price !== null && own.admissions[cell]?.admitted,
    );
    const middle = admitted.length > 0 ? median(admitted) : null;
    return { key: String(index), trade, ...own, median: middle, formatPrice: priceFormatFor(middle || trade.mark) };
  });
}

/** As a fraction of the median. */
export function distanceOf({ prices, median }: GridRow, cell: number): number | null {
  const price = prices[cell] ?? null;
  return price === null || !median ? null : (price - median) / Math.abs(median);
}

function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
