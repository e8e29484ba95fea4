import type { Field, TermValue } from '../../../engine/products/field.ts';
import { products } from '../../../engine/products/index.ts';
import { JOINT_KEYS, namesIn } from '../../../engine/products/joint-terms.ts';
import { isLevel } from '../../../engine/products/level.ts';
import type { Product, Terms } from '../../../engine/products/product.ts';
import { checkTrade, type Trade } from '../../../engine/products/trade.ts';
import { isPercent } from '../table/numbers.ts';
import { quoted, type SheetCell, textOf } from '../table/sheet.ts';
import { withFrequency, withPeriodCoupon } from './frequency.ts';
import { fieldsOfColumn, TERM_FIELDS } from './meanings.ts';
import type { BookOptions } from './options.ts';
import { type Phrased, readPhrases, SEVERAL } from './phrases.ts';
import { type MarkReading, type PositionStyle, readMark, readQuantity, sizingOf } from './position.ts';
import { type BookRow, invalid } from './row.ts';
import { checkScope, paymentOf, underlyingIn } from './scope.ts';
import { choiceIn, isIdle, isZero, readTerm } from './terms.ts';
import { flagNamed } from './words.ts';
import { termText } from './write.ts';

/** Any of these may hold what belongs in another: "UOC" is a product, a barrier type and a call. */
export const PHRASE_COLUMNS = ['product', 'option_type', 'barrier_type'];

export interface RowContext {
  style: PositionStyle;
  defaults: Pick<BookOptions, 'underlying' | 'markDate'>;
  /** A book repeats a few phrases many times. */
  phrases: Map<string, Phrased>;
  /** Told of a filled cell that the row's product has no use for. */
  onUnused(column: string, product: Product): void;
  /** Told how a row's mark was read. */
  onMark?(id: string, reading: MarkReading): void;
}

/** Throws `Unpriceable`. */
export function readTrade(written: BookRow, id: string | null, context: RowContext): Trade {
  const phrased = phrasedIn(written, context);
  const underlying = underlyingOf(written, phrased, context);
  checkScope(written, underlying);
  const product = productOf(written, phrased);
  const row = withPeriodCoupon(withFrequency(written, product));
  checkForeignTerms(row, product, phrased, context);
  const terms = termsOf(row, product, phrased);
  if (isCalledBasket(phrased) && !hasBasketCell(row) && underlying && namesIn(underlying).length === 1) {
    throw invalid(
      `it is called a basket, but underlying is only ${quoted(underlying)}: list them all, with | between them`,
    );
  }
  const { currency, quanto } = paymentOf(row, terms.quanto);
  const sizing = sizingOf({ product: product.id, terms });
  const quantity = readQuantity(row, sizing, context.style);
  const marking = readMark(row, sizing, quantity, context.style);
  const { mark } = marking;
  const checked = checkTrade({
    id,
    underlying,
    currency,
    desk: row.text('desk'),
    trader: row.text('trader'),
    product: product.id,
    startDate: row.date('start_date'),
    maturityDate: row.date('maturity_date'),
    quantity,
    mark,
    markDate: row.date('mark_date') ?? (mark === null ? null : context.defaults.markDate),
    terms: { ...terms, quanto },
  });
  if (!checked.ok) throw invalid(checked.reason);
  context.onMark?.(checked.value.id, marking);
  return checked.value;
}

function isCalledBasket(phrased: Phrased | null): boolean {
  return phrased !== null && (phrased.terms.has(SEVERAL) || phrased.terms.has('basket'));
}

export function underlyingOf(row: BookRow, phrased: Phrased | null, { defaults }: RowContext): string | undefined {
  return underlyingIn(row, isCalledBasket(phrased) || hasBasketCell(row)) ?? defaults.underlying;
}

export function phrasedIn(row: BookRow, { phrases }: RowContext): Phrased {
  const cells = PHRASE_COLUMNS.flatMap((column) => row.all(column).map((cell): [string, SheetCell] => [column, cell]));
  const direction = directionOfBarrier(row);
  const key = JSON.stringify([cells, direction]);
  const phrased = phrases.get(key) ?? readPhrases(cells, direction);
  phrases.set(key, phrased);
  return phrased;
}

/** A barrier at 80% of the start can only be a down barrier. Under 50% the figure might be a distance either way. */
function directionOfBarrier(row: BookRow): string | undefined {
  const [lower, upper] = ['barrier', 'upper_barrier'].map((column) => row.all(column).filter((each) => !isZero(each)));
  if (lower.length > 0 && upper.length > 0 && lower[0] !== upper[0]) return 'double';
  const [cell = null, second] = lower.length > 0 ? lower : upper;
  const percent =
    second === undefined && isPercent(cell) && /^\d/.test(textOf(cell)) ? Number.parseFloat(textOf(cell)) : 100;
  return percent > 100 ? 'up' : percent >= 50 && percent < 100 ? 'down' : undefined;
}

export function productOf(row: BookRow, { product, terms }: Phrased): Product {
  const hasBarrier = terms.has('barrier_type');
  if (hasBarrier && (product === null || product === 'forward-start')) return products.get('barrier');
  if (product !== null) return products.get(product);
  // "Call" is a vanilla where it is given as the product, or has nothing but a style beside it.
  const isNamed = row.all('product').length + row.all('exercise').length > 0;
  const said = [...terms.keys()].filter((subject) => subject !== SEVERAL && !JOINT_KEYS.includes(subject));
  if (said.join() === 'option_type' && isNamed) return products.get('european');
  throw invalid(`product is missing: give one of ${products.ids.join(', ')}`);
}

function termsOf(row: BookRow, { fields }: Product, phrased: Phrased): Terms {
  const terms = Object.fromEntries(Object.entries(fields).map(([key, field]) => [key, termOf(row, field, phrased)]));
  const { barrierType, barrier, upperBarrier } = terms;
  // A book with a column for each side has an up barrier's level in the upper one.
  const isOnlyUpper = isLevel(upperBarrier) && (!isLevel(barrier) || [0, upperBarrier.value].includes(barrier.value));
  return isOnlyUpper && String(barrierType).startsWith('up')
    ? { ...terms, barrier: upperBarrier, upperBarrier: null }
    : terms;
}

export function termOf(row: BookRow, field: Field, phrases: Phrased | null): TermValue {
  const phrased = phrases?.terms.get(field.column) ?? null;
  if (PHRASE_COLUMNS.includes(field.column)) return phrased;
  const own = readTerm(row, field, hasBasketCell(row) || Boolean(phrases?.terms.has('basket')));
  if (own === null || phrased === null) return own ?? (phrased && field.kind === 'flag' ? true : phrased);
  const ownText = termText(own, field);
  if (ownText !== phrased) throw invalid(`the row says both ${phrased} and ${ownText} for ${field.column}`);
  return own;
}

function hasBasketCell(row: BookRow): boolean {
  return row.all('basket').some((cell) => !isIdle(cell, 'basket', false));
}

function checkForeignTerms(row: BookRow, product: Product, phrased: Phrased, context: RowContext): void {
  const own = Object.values(product.fields);
  for (const field of TERM_FIELDS) {
    const cell = row.all(field.column).at(0) ?? phrased.terms.get(field.column);
    if (cell === undefined || own.some(({ column }) => column === field.column)) continue;
    // A note's barrier has no type of its own to give, because it is always this one.
    if (
      field.column === 'barrier_type' &&
      product.family === 'note' &&
      phrased.terms.get(field.column) === 'down-and-in'
    )
      continue;
    const uses = fieldsOfColumn(field.column);
    if (isIdle(cell, field.column, false) || uses.some((use) => saysNothing(cell, use))) continue;
    if (!uses.some(({ decisive }) => decisive)) context.onUnused(field.column, product);
    else
      throw invalid(
        `${field.column} is ${quoted(cell)}, but ${/^a/.test(product.id) ? 'an' : 'a'} ${product.id} has none: clear it, or change the product`,
      );
  }
}

/** Exports fill the columns that a product does not use with zeros and defaults. */
function saysNothing(cell: SheetCell, field: Field): boolean {
  if (isZero(cell) || flagNamed(cell) === false) return true;
  return String(field.schema.safeParse(undefined).data) === (choiceIn(cell, field) ?? textOf(cell));
}
