import type { Product } from '../../../engine/products/product.ts';
import { quoted } from '../table/sheet.ts';
import { type BookRow, invalid } from './row.ts';
import { sideNamed } from './words.ts';

type Unit = Product['unit'];

/** What the whole file shows about how it writes positions. */
export interface PositionStyle {
  hasQuantity: boolean;
  hasNotional: boolean;
  /** Every sale is negative and no purchase is, so the side only repeats the sign. */
  isSigned: boolean;
}

export function salesAreSigned(rows: readonly BookRow[]): boolean {
  const isNegative = (row: BookRow): boolean =>
    /^[^\d]*[-−–(]|-$/.test(String([...row.all('quantity'), ...row.all('notional')][0]));
  const ofSide = (sign: number): BookRow[] =>
    rows.filter((row) => row.all('side').some((cell) => sideNamed(cell) === sign));
  const sales = ofSide(-1);
  return sales.length > 0 && sales.every(isNegative) && !ofSide(1).some(isNegative);
}

export function readQuantity(row: BookRow, unit: Unit, style: PositionStyle): number {
  const size = sizeOf(row, unit, style);
  const side = row.cell('side');
  if (side === null) return size;
  const sign = sideNamed(side);
  if (sign === undefined) throw invalid(`side ${quoted(side)} is not buy or sell`);
  if (size >= 0) return sign * size || 0;
  if (style.isSigned) return size;
  throw invalid(`${quoted(side)} with a negative quantity could be long or short: give the side or the sign, not both`);
}

function sizeOf(row: BookRow, unit: Unit, { hasQuantity, hasNotional }: PositionStyle): number {
  if (!hasQuantity && !hasNotional) return 1;
  const quantity = row.number('quantity');
  const notional = unit !== 'option' || !hasQuantity ? row.number('notional') : null;
  if (notional !== null && Math.abs(quantity ?? 0) !== Math.abs(notional)) {
    if (quantity === null || (Math.abs(quantity) === 1 && notional >= 0)) return (quantity ?? 1) * notional;
    throw invalid(`quantity ${quantity} and notional ${notional} differ: this product’s quantity is its notional`);
  }
  if (quantity === null) throw invalid('quantity is missing');
  const multiplier = (unit === 'option' ? row.number('multiplier') : null) ?? 1;
  if (multiplier <= 0) throw invalid('multiplier must be above zero');
  return quantity * multiplier;
}

export function readMark(row: BookRow, unit: Unit, quantity: number): number | null {
  const mark = row.figure('mark');
  if (mark?.isPercent && unit !== 'notional') {
    throw invalid(
      `mark ${quoted(row.cell('mark'))} is a percentage: give the value of one unit in ${unit === 'vega' ? 'vol points' : 'money'}`,
    );
  }
  if (mark) return mark.value;
  const positionValue = row.number('position_value');
  return positionValue === null || quantity === 0 ? null : positionValue / quantity;
}
