import { marketOf, provisionalPrice } from '../engine/risk/summary.ts';
import type { CellAdmission } from '../engine/risk/verdict/admission.ts';
import { BASIS_WORDS, type PriceKind } from './basis-words.ts';
import type { RunGrid, TradeSummary } from './run-views.ts';

export interface GridRow extends TradeSummary {
  /** Rejected rows may repeat an id, so the grid knows a row by its place. */
  key: string;
  /** These two are by cell. */
  prices: Record<PriceKind, (number | null)[]>;
  admissions: CellAdmission[];
}

export function gridRowsOf({ basis, rows, prices, anchored, admissions, joints }: RunGrid): GridRow[] {
  return rows.map((trade, index) => {
    const market = marketOf({ markets: admissions, joints }, trade);
    const own = {
      prices: { fitted: prices[index] ?? [], anchored: anchored?.[index] ?? [] },
      admissions: market?.standings[trade.standing ?? -1] ?? market?.admission.cells ?? [],
    };
    const independent = trade.independent ?? provisionalPrice(own.prices[BASIS_WORDS[basis].prices], own.admissions);
    return { ...trade, ...own, key: String(index), independent };
  });
}
