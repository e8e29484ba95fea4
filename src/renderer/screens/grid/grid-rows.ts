import { provisionalPrice } from '../../../engine/risk/summary.ts';
import type { CellAdmission } from '../../../engine/risk/verdict/admission.ts';
import type { RunGrid, TradeSummary } from '../../../presentation/run-views.ts';

export interface GridRow extends TradeSummary {
  /** Rejected rows may repeat an id, so the grid knows a row by its place. */
  key: string;
  /** These two are by cell. */
  prices: (number | null)[];
  admissions: CellAdmission[];
}

export function gridRowsOf({ rows, prices, admissions }: RunGrid): GridRow[] {
  const byUnderlying = new Map(admissions.map((each) => [each.underlying.toUpperCase(), each.admission.cells]));
  return rows.map((trade, index) => {
    const own = { prices: prices[index] ?? [], admissions: byUnderlying.get(trade.underlying.toUpperCase()) ?? [] };
    const independent = trade.independent ?? provisionalPrice(own.prices, own.admissions);
    return { ...trade, ...own, key: String(index), independent };
  });
}
