import { InputError } from '../../../../engine/errors.ts';
import { BASIS_WORDS, PRICE_TITLES, type PriceKind } from '../../../../presentation/basis-words.ts';
import { cellHeadings, scenariosIn } from '../../../../presentation/cell-words.ts';
import { type GridRow, gridRowsOf } from '../../../../presentation/grid-rows.ts';
import type { RunGrid } from '../../../../presentation/run-views.ts';
import { type Column, cellText, numberColumn } from '../../../../presentation/tables/column.ts';
import { externalPriceColumns, gridCell, TRADE, VERDICT_COLUMN } from '../../../../presentation/tables/trades.ts';
import { renderTable } from '../output/terminal.ts';

const LEGEND = 'A price in brackets is left out for its trade, and one after ~ counts in part. --trade ID says why.';

/** By default, of the prices that the run was judged on. */
export function gridText(grid: RunGrid, kind: PriceKind = BASIS_WORDS[grid.basis].prices): string {
  if (kind === 'anchored' && !grid.anchored) {
    throw new InputError(`Run ${grid.header.id} has no anchored prices. Validate the book again with --basis market.`);
  }
  const prices = cellHeadings(grid.cells, scenariosIn(grid.rows)).map(({ at, cell }) =>
    numberColumn<GridRow>(cell.label, (row) => {
      const shown = gridCell(row, cell, row.prices[kind][at] ?? null, row.admissions[at]);
      const text = cellText(shown, { title: cell.label, format: 'number' });
      if (shown.value === null) return null;
      return shown.tone === 'muted' ? `(${text})` : `${shown.isPartial ? '~' : ''}${text}`;
    }),
  );
  const columns: Column<GridRow>[] = [
    TRADE.id,
    VERDICT_COLUMN,
    TRADE.mark,
    TRADE.low,
    TRADE.high,
    ...externalPriceColumns(grid.rows),
    ...prices,
  ];
  return `${PRICE_TITLES[kind]}, of one unit. ${LEGEND}\n\n${renderTable(columns, gridRowsOf(grid))}`;
}
