// One trade's price in each cell.

import { PRICE_KINDS } from '../basis-words.ts';
import type { CellPrice } from '../run-views.ts';
import { type Column, numberColumn } from './column.ts';

/** As fitted and, where the cells have them, anchored: each with its standard error. */
export function cellPriceColumns(cells: readonly CellPrice[], decimals: number): Column<CellPrice>[] {
  const anchored: Column<CellPrice>[] = [
    numberColumn(PRICE_KINDS.anchored, (cell) => cell.anchored?.value, decimals),
    numberColumn('±', (cell) => cell.anchored?.standardError, decimals),
  ];
  return [
    numberColumn(PRICE_KINDS.fitted, (cell) => cell.value, decimals),
    numberColumn('±', (cell) => cell.standardError, decimals),
    ...(cells.some((cell) => cell.anchored) ? anchored : []),
  ];
}
