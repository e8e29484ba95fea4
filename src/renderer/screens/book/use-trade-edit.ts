import { useState } from 'react';
import { labelOfColumn } from '../../../common/book-words.ts';
import { carryOver } from '../../../common/merge.ts';
import type { TradeCells } from '../../../engine/products/book.ts';
import type { TradeDraft } from '../../../main/workflows/book/view.ts';

interface TradeEditState {
  cells: TradeCells;
  /** The version of the book that the cells were taken from. */
  basedOn: number;
  /** How the stored trade has changed since that version, a line each. */
  changesSince: string[];
  setCells(cells: TradeCells): void;
  /** Lays what was typed over the stored trade as it is now. */
  rebase(): void;
}

/** The form follows the stored trade until something is typed. From then on it keeps the version that it began with. */
export function useTradeEdit(stored: TradeDraft): TradeEditState {
  const [edit, setEdit] = useState<{ base: TradeDraft; cells: TradeCells }>();
  const { base, cells } = edit ?? { base: stored, cells: stored.cells };
  const columns = Object.keys({ ...base.cells, ...stored.cells });
  const changesSince = columns.flatMap((column) => {
    const [was, is, typed] = [base.cells, stored.cells, cells].map((one) => one[column] || 'empty');
    return was === is ? [] : `${labelOfColumn(column)}: ${was} → ${is}${typed === was ? '' : ` (yours: ${typed})`}`;
  });
  return {
    cells,
    basedOn: base.version,
    changesSince,
    setCells: (typed) => setEdit({ base, cells: typed }),
    rebase: () => setEdit({ base: stored, cells: carryOver(base.cells, cells, stored.cells) }),
  };
}
