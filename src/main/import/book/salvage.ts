import type { IsoDate } from '../../../engine/market/dates.ts';
import type { TradeCells } from '../../../engine/products/book.ts';
import { products } from '../../../engine/products/index.ts';
import { namesIn } from '../../../engine/products/joint-terms.ts';
import type { Product } from '../../../engine/products/product.ts';
import { Unpriceable } from '../../../engine/products/resolution.ts';
import { unitOf } from '../../../engine/products/trade.ts';
import { QuestionError } from '../table/question.ts';
import { TERM_FIELDS } from './meanings.ts';
import { readMark, readQuantity } from './position.ts';
import type { BookRow } from './row.ts';
import { paymentOf } from './scope.ts';
import { phrasedIn, productOf, type RowContext, termOf } from './trade-row.ts';
import { flagNamed } from './words.ts';
import { termText } from './write.ts';

/** Columns that are folded into the quantity and the mark. */
const FOLDED = ['side', 'notional', 'multiplier', 'position_value'];

/** A rejected row's cells with the mark from a list of marks, so that it has it once it is corrected. */
export function withSalvagedMark(cells: TradeCells, markRow: BookRow, usualDate: IsoDate | undefined): TradeCells {
  const written = markRow.asWritten();
  const mark = orElse(() => readMark(markRow, unitIn(cells), Number(cells.quantity ?? 0) || 0), written.mark);
  const date = orElse(() => markRow.date('mark_date'), written.mark_date) ?? usualDate;
  return filled({ ...cells, mark: String(mark ?? ''), mark_date: date ?? '' });
}

function unitIn({ product, basket, underlying = '' }: TradeCells): Product['unit'] {
  const terms = { basket: basket || namesIn(underlying).length > 1 };
  return products.has(product) ? unitOf({ product, terms }) : 'option';
}

function filled(cells: TradeCells): TradeCells {
  return Object.fromEntries(Object.entries(cells).filter(([column, text]) => text !== '' && !FOLDED.includes(column)));
}

function orElse<Value, Fallback>(read: () => Value, fallback: Fallback): Value | Fallback {
  try {
    return read();
  } catch (error) {
    if (error instanceof Unpriceable || error instanceof QuestionError) return fallback;
    throw error;
  }
}

/**
 * A rejected row in the native spelling wherever a cell can be read, and as written elsewhere. Whoever corrects its
 * one bad cell must not lose a sale's sign, nor have 4.500 turn from German into English.
 */
export function salvageCells(row: BookRow, context: RowContext): TradeCells {
  const cells: TradeCells = { underlying: context.defaults.underlying ?? '', ...row.asWritten() };
  const rewrite = (column: string, read: () => string | number | null): void => {
    cells[column] = String(orElse(read, cells[column]) ?? '');
  };
  const phrased = orElse(() => phrasedIn(row, context), null);
  const product = phrased && orElse(() => productOf(row, phrased), null);
  for (const column of ['start_date', 'maturity_date', 'mark_date']) rewrite(column, () => row.date(column));
  const own = Object.values(product?.fields ?? {});
  for (const usual of TERM_FIELDS) {
    const field = own.find(({ column }) => column === usual.column) ?? usual;
    if (phrased || field.kind !== 'choice') rewrite(field.column, () => termText(termOf(row, field, phrased), field));
  }
  if (product) cells.product = product.id;
  const unit = unitIn(cells);
  const quantity = orElse(() => readQuantity(row, unit, context.style), null);
  rewrite('quantity', () => quantity ?? (FOLDED.some((column) => column in cells) ? null : cells.quantity));
  rewrite('mark', () => readMark(row, unit, quantity ?? 0));
  if (cells.mark) cells.mark_date ||= context.defaults.markDate ?? '';
  const payment = orElse(() => paymentOf(row, flagNamed(cells.quanto ?? '')), null);
  cells.currency = (payment?.currency ?? cells.currency ?? cells.payment_currency ?? '').toUpperCase();
  if (payment?.quanto) cells.quanto = 'yes';
  return filled(cells);
}
