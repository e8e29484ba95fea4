import type { TradeCells } from '../../../engine/products/book.ts';
import { products } from '../../../engine/products/index.ts';
import { namesIn } from '../../../engine/products/joint-terms.ts';
import { textOf } from '../table/sheet.ts';
import { withFrequency, withPeriodCoupon } from './frequency.ts';
import { FREQUENCY, TERM_FIELDS } from './meanings.ts';
import { nearestPhrase } from './phrases.ts';
import {
  type MarkReading,
  orElse,
  type PositionStyle,
  readMark,
  readQuantity,
  type Sizing,
  sizingOf,
} from './position.ts';
import type { BookRow } from './row.ts';
import { paymentOf } from './scope.ts';
import { PHRASE_COLUMNS, phrasedIn, productOf, type RowContext, termOf, underlyingOf } from './trade-row.ts';
import { flagNamed } from './words.ts';
import { termText } from './write.ts';

/** Columns that are folded into the quantity and the mark. */
const FOLDED = ['side', 'notional', 'multiplier', 'position_value'];

/** As far as a rejected row's cells tell. */
export function sizingIn({ product, basket, underlying = '', payout, start_level: startLevel }: TradeCells): Sizing {
  const isBasket = Boolean(basket) || namesIn(underlying).length > 1;
  if (!products.has(product)) return { unit: isBasket ? 'notional' : 'option', payout: null, startLevel: null };
  const pays = 'payout' in products.get(product).fields;
  return sizingOf({
    product,
    terms: { basket: isBasket, startLevel, ...(pays && { payout: Number(payout) || null }) },
  });
}

function filled(cells: TradeCells): TradeCells {
  return Object.fromEntries(Object.entries(cells).filter(([column, text]) => text !== '' && !FOLDED.includes(column)));
}

/**
 * A rejected row in the native spelling wherever a cell can be read, and as written elsewhere. Whoever corrects its
 * one bad cell must not lose a sale's sign, nor have 4.500 turn from German into English.
 */
export function salvageCells(row: BookRow, id: string, context: RowContext): TradeCells {
  // The rest of the row is read as if a misspelt word were right, so that mending that word is enough.
  const slips = PHRASE_COLUMNS.flatMap((column) =>
    row.all(column).flatMap((cell) => {
      const nearest = nearestPhrase(cell);
      return nearest ? { column, cell, nearest } : [];
    }),
  );
  const corrected = slips.reduce((each, { column, cell, nearest }) => each.correcting(column, cell, nearest), row);
  return {
    ...readableCells(corrected, id, context),
    ...Object.fromEntries(slips.map(({ column, cell }) => [column, textOf(cell)])),
  };
}

function readableCells(written: BookRow, id: string, context: RowContext): TradeCells {
  const phrased = orElse(() => phrasedIn(written, context), null);
  const product = phrased && orElse(() => productOf(written, phrased), null);
  const served = product && orElse(() => withFrequency(written, product), null);
  const row = served ? orElse(() => withPeriodCoupon(served), served) : written;
  const cells = row.asWritten();
  const rewrite = (column: string, read: () => string | number | null | undefined): void => {
    cells[column] = String(orElse(read, cells[column]) ?? '');
  };
  if (served) cells[FREQUENCY] = '';
  rewrite('underlying', () => underlyingOf(row, phrased, context));
  for (const column of ['start_date', 'maturity_date', 'mark_date']) rewrite(column, () => row.date(column));
  const own = Object.values(product?.fields ?? {});
  for (const usual of TERM_FIELDS) {
    const field = own.find(({ column }) => column === usual.column) ?? usual;
    if (phrased || field.kind !== 'choice') rewrite(field.column, () => termText(termOf(row, field, phrased), field));
  }
  if (product) cells.product = product.id;
  const usual = sizingIn(cells);
  // Whatever an unknown product is, a notional with no count of units beside it is its size.
  const isNotional = !product && 'notional' in cells && /^-?1?$/.test(cells.quantity ?? '');
  const sizing = isNotional ? { ...usual, unit: 'notional' as const } : usual;
  const quantity = orElse(() => readQuantity(row, sizing, context.style), null);
  rewrite('quantity', () => quantity ?? (FOLDED.some((column) => column in cells) ? null : cells.quantity));
  rewrite('mark', () => {
    const { cell, ...reading } = product
      ? withCell(readMark(row, sizing, quantity ?? 0, context.style))
      : markOfUnknown(row, quantity ?? 0, context.style);
    // The position's value is gone once the row is repaired, so it is checked now.
    if (quantity) context.onMark?.(id, reading);
    return cell;
  });
  if (cells.mark) cells.mark_date ||= context.defaults.markDate ?? '';
  const payment = orElse(() => paymentOf(row, flagNamed(cells.quanto ?? '')), null);
  cells.currency = (payment?.currency ?? cells.currency ?? cells.payment_currency ?? '').toUpperCase();
  if (payment?.quanto) cells.quanto = 'yes';
  return filled(cells);
}

type SalvagedMark = MarkReading & { cell: string | number | null };

const withCell = (reading: MarkReading): SalvagedMark => ({ ...reading, cell: reading.mark });

/**
 * Only the product says what a percentage is of. Until it is known one stays a percentage, and counts as one of the
 * quantity, unless the position's value shows that it is not.
 */
function markOfUnknown(row: BookRow, quantity: number, style: PositionStyle): SalvagedMark {
  const reading = readMark(row, { unit: 'notional', payout: null, startLevel: null }, quantity, style);
  const { mark, mismatch } = reading;
  if (mark === null || !row.figure('mark')?.isPercent) return withCell(reading);
  if (mismatch && quantity !== 0) return withCell({ mark: Math.sign(mark) * mismatch.implied });
  return { mark, cell: `${Number((100 * mark).toPrecision(15))}%` };
}
