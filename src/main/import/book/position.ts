import { formatMoney } from '../../../common/format.ts';
import { figureText } from '../../../engine/products/level.ts';
import type { Product } from '../../../engine/products/product.ts';
import { Unpriceable } from '../../../engine/products/resolution.ts';
import { type Trade, unitOf } from '../../../engine/products/trade.ts';
import { QuestionError } from '../table/question.ts';
import { quoted, type SheetCell } from '../table/sheet.ts';
import { type BookRow, type CellFigure, invalid } from './row.ts';
import { sideNamed } from './words.ts';

/** What a trade's quantity and mark are of. */
export interface Sizing {
  unit: Product['unit'];
  /** Of a digital or a touch, which may be marked as a percentage of it. */
  payout: number | null;
  /** Of an option, which may be sized by a notional and marked as a percentage of that. */
  startLevel: number | null;
}

/** What the whole file shows about how it writes positions. */
export interface PositionStyle {
  hasQuantity: boolean;
  hasNotional: boolean;
  /** Every sale is negative and no purchase is, so the side only repeats the sign. */
  isSigned: boolean;
  /** No position's value is negative, so a short's has lost its sign. */
  hasUnsignedValues: boolean;
}

export const NATIVE_STYLE: PositionStyle = {
  hasQuantity: true,
  hasNotional: false,
  isSigned: false,
  hasUnsignedValues: false,
};

export interface MarkReading {
  mark: number | null;
  /** How the unit price and the position's value differ, where the row has both and they do. */
  mismatch?: { text: string; implied: number };
  /** The unit price had no % sign, and only as a percentage does it give the position's value. */
  isBarePercent?: boolean;
}

/** Beyond the rounding of the two figures themselves. */
export const VALUE_TOLERANCE = 0.001;

export function sizingOf(trade: Pick<Trade, 'product' | 'terms'>): Sizing {
  const { payout, startLevel } = trade.terms;
  return {
    unit: unitOf(trade),
    payout: 'payout' in trade.terms ? Number(payout ?? 1) : null,
    startLevel: Number(startLevel) || null,
  };
}

const isNegative = (cell: SheetCell | undefined): boolean => /^[^\d]*[-−–(]|-$/.test(String(cell));

export function salesAreSigned(rows: readonly BookRow[]): boolean {
  const isShort = (row: BookRow): boolean => isNegative([...row.all('quantity'), ...row.all('notional')][0]);
  const ofSide = (sign: number): BookRow[] =>
    rows.filter((row) => row.all('side').some((cell) => sideNamed(cell) === sign));
  const sales = ofSide(-1);
  return sales.length > 0 && sales.every(isShort) && !ofSide(1).some(isShort);
}

export function valuesAreUnsigned(rows: readonly BookRow[]): boolean {
  return !rows.some((row) => row.all('position_value').some(isNegative));
}

/** The file has only notionals, and this option's was taken for its number of units for want of anything better. */
export function takesNotionalForUnits(
  row: BookRow,
  sizing: Sizing,
  { hasQuantity, hasNotional }: PositionStyle,
): boolean {
  const isOption = sizing.unit === 'option' && (sizing.payout ?? 0) !== 1;
  return !hasQuantity && hasNotional && isOption && unitsOfNotional(row, sizing) === null;
}

export function readQuantity(row: BookRow, sizing: Sizing, style: PositionStyle): number {
  const size = unitsOfNotional(row, sizing) ?? sizeOf(row, sizing, style);
  const side = row.cell('side');
  if (side === null) return size;
  const sign = sideNamed(side);
  if (sign === undefined) throw invalid(`side ${quoted(side)} is not buy or sell`);
  if (size >= 0) return sign * size || 0;
  if (style.isSigned) return size;
  throw invalid(`${quoted(side)} with a negative quantity could be long or short: give the side or the sign, not both`);
}

/**
 * An option that is sized by a notional is on notional / start level units. A mark in percent shows that it is, and so
 * does a position's value that comes out only that way. Null for any other row.
 */
function unitsOfNotional(row: BookRow, { unit, payout, startLevel }: Sizing): number | null {
  if (unit !== 'option' || payout !== null || startLevel === null) return null;
  const [mark, value] = [orElse(() => row.figure('mark'), null), positionValueIn(row)];
  if (!mark || (!mark.isPercent && value === null)) return null;
  const [quantity, notional] = [row.number('quantity'), orElse(() => row.number('notional'), null)];
  const gives = (size: number): boolean => value !== null && sizesAgree(mark, size, value);
  if (notional && (quantity === null || Math.abs(quantity) === 1)) {
    const isSized = mark.isPercent || gives(notional / 100) || gives(notional / startLevel);
    return isSized ? Math.abs(notional / startLevel) * Math.sign(Math.min(quantity ?? 1, notional)) : null;
  }
  return mark.isPercent && quantity !== null && gives(quantity) ? quantity / startLevel : null;
}

function sizeOf(row: BookRow, { unit, payout }: Sizing, { hasQuantity, hasNotional }: PositionStyle): number {
  if (!hasQuantity && !hasNotional) return 1;
  const quantity = row.number('quantity');
  const isNotional = unit !== 'option' || !hasQuantity || (quantity === null && payout === 1);
  const notional = isNotional ? row.number('notional') : null;
  if (notional !== null && Math.abs(quantity ?? 0) !== Math.abs(notional)) {
    if (quantity === null || (Math.abs(quantity) === 1 && notional >= 0)) return (quantity ?? 1) * notional;
    throw invalid(`quantity ${quantity} and notional ${notional} differ: this product’s quantity is its notional`);
  }
  if (quantity === null) throw invalid('quantity is missing');
  const multiplier = (unit === 'option' ? row.number('multiplier') : null) ?? 1;
  if (multiplier <= 0) throw invalid('multiplier must be above zero');
  return quantity * multiplier;
}

/** The unit price, checked against the position's value; failing that, the value over the quantity. */
export function readMark(row: BookRow, sizing: Sizing, quantity: number, style: PositionStyle): MarkReading {
  const written = row.figure('mark');
  // A swap's value has either sign, whichever side it is on.
  const isUnsigned = style.hasUnsignedValues && sizing.unit !== 'vega';
  if (!written) {
    const value = row.number('position_value');
    return { mark: value === null || quantity === 0 ? null : value / (isUnsigned ? Math.abs(quantity) : quantity) };
  }
  const whole = wholeOf(sizing) ?? (sizing.unit === 'option' ? sizing.startLevel : null);
  const value = positionValueIn(row);
  const scale = written.isPercent ? wholeOfPercentage(row, sizing, quantity, value) : 1;
  const mark = scaled(written, scale);
  if (value === null) return { mark };
  const hasItsSign = isUnsigned || mark * quantity * value >= 0;
  if (sizesAgree(written, scale * quantity, value) && hasItsSign) return { mark };
  if (!written.isPercent && whole !== null && sizesAgree(written, (whole * quantity) / 100, value) && hasItsSign) {
    return { mark: scaled(written, whole / 100), isBarePercent: true };
  }
  const product = `${figureText(mark)} times ${Number.isInteger(quantity) ? formatMoney(quantity) : figureText(quantity)} is ${formatMoney(mark * quantity)}`;
  return {
    mark,
    mismatch: { text: `${product}, not ${formatMoney(value)}`, implied: Math.abs(value / (quantity || 1)) },
  };
}

function scaled({ value }: CellFigure, scale: number): number {
  return scale === 1 ? value : Number((value * scale).toPrecision(15));
}

/** What 100% is, for a product that is quoted in percent. */
function wholeOf({ unit, payout }: Sizing): number | null {
  // On a basket every price is a fraction of the notional, a digital's too.
  return unit === 'notional' ? 1 : payout;
}

function wholeOfPercentage(row: BookRow, sizing: Sizing, quantity: number, value: number | null): number {
  const { unit, startLevel } = sizing;
  const whole = wholeOf(sizing);
  if (whole !== null) return whole;
  const refusal = `mark ${quoted(row.cell('mark'))} is a percentage: give the value of one unit in`;
  if (unit === 'vega') throw invalid(`${refusal} vol points`);
  const [mark, notional] = [row.figure('mark'), row.number('notional')];
  const size = Math.abs(quantity * (startLevel ?? 0));
  const isOfStartLevel =
    (notional !== null && Math.abs(size / Math.abs(notional) - 1) <= VALUE_TOLERANCE) ||
    (mark !== null && value !== null && sizesAgree(mark, size, value));
  if (startLevel !== null && isOfStartLevel) return startLevel;
  throw invalid(`${refusal} money, or the notional and start_level that it is a percentage of`);
}

/** Beside a unit price it is only a check, so one that cannot be read costs the row nothing. */
function positionValueIn(row: BookRow): number | null {
  return orElse(() => row.number('position_value'), null);
}

/** Allows for a price that was rounded to the digits that it shows, though never by over a hundredth of itself. */
function sizesAgree({ value: price }: CellFigure, size: number, value: number): boolean {
  const decimals = String(price).split('.')[1]?.length ?? 0;
  const rounding = Math.min(0.5 * 10 ** -decimals, 0.01 * Math.abs(price)) * Math.abs(size);
  return Math.abs(Math.abs(price * size) - Math.abs(value)) <= rounding + VALUE_TOLERANCE * Math.abs(value) + 0.5;
}

export function orElse<Value, Fallback>(read: () => Value, fallback: Fallback): Value | Fallback {
  try {
    return read();
  } catch (error) {
    if (error instanceof Unpriceable || error instanceof QuestionError) return fallback;
    throw error;
  }
}
