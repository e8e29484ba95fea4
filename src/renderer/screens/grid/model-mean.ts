import { formatFixed } from '../../../common/format.ts';
import { isLeftOut, type PriceKind } from '../../../presentation/basis-words.ts';
import type { CellHeading } from '../../../presentation/cell-words.ts';
import type { GridRow } from '../../../presentation/grid-rows.ts';
import type { StyledValue } from '../../../presentation/tables/column.ts';
import { gridCell, priceDecimals } from '../../../presentation/tables/trades.ts';

/** What a collapsed model shows: the mean of its prices that count for the trade, or of all of them if none does. */
export function modelMean(row: GridRow, headings: readonly CellHeading[], kind: PriceKind): StyledValue {
  const priced = headings.flatMap(({ at }) => {
    const price = row.prices[kind][at] ?? null;
    return price === null ? [] : { price, admission: row.admissions[at] };
  });
  if (priced.length === 0) return { value: null };
  const counting = priced.filter(({ admission }) => !admission || !isLeftOut(admission));
  const shown = counting.length > 0 ? counting : priced;
  const prices = shown.map(({ price }) => price);
  const mean = prices.reduce((total, price) => total + price) / prices.length;
  const { admission } = shown.find((each) => each.admission?.admitted) ?? shown[0];
  const cell = gridCell(row, headings[0].cell, mean, admission);
  const [low, high] = [Math.min(...prices), Math.max(...prices)].map((end) => formatFixed(end, priceDecimals(row)));
  const span = `${prices.length} of its ${headings.length} prices${low === high ? `: ${low}` : `, from ${low} to ${high}`}.`;
  return { ...cell, hint: [span, cell.hint].filter(Boolean).join(' ') };
}
