import type { Field, TermValue } from '../../../engine/products/field.ts';
import { products } from '../../../engine/products/index.ts';
import type { Product, Terms } from '../../../engine/products/product.ts';
import { checkTrade, type Trade } from '../../../engine/products/trade.ts';
import { isPercent } from '../table/numbers.ts';
import { quoted, type SheetCell, textOf } from '../table/sheet.ts';
import { fieldsOfColumn, TERM_FIELDS } from './meanings.ts';
import type { BookOptions } from './options.ts';
import { type Phrased, readPhrases } from './phrases.ts';
import { type PositionStyle, readMark, readQuantity } from './position.ts';
import { type BookRow, invalid } from './row.ts';
import { checkScope } from './scope.ts';
import { choiceIn, readTerm } from './terms.ts';
import { flagNamed } from './words.ts';

/** Any of these may hold what belongs in another: "UOC" is a product, a barrier type and a call. */
const PHRASE_COLUMNS = ['product', 'option_type', 'barrier_type'];

export interface RowContext {
  style: PositionStyle;
  defaults: Pick<BookOptions, 'underlying' | 'markDate'>;
  /** A book repeats a few phrases many times. */
  phrases: Map<string, Phrased>;
  /** Told of a filled cell that the row's product has no use for. */
  onUnused(column: string, product: Product): void;
}

/** Throws `Unpriceable`. */
export function readTrade(row: BookRow, id: string | null, context: RowContext): Trade {
  const phrased = phrasedIn(row, context);
  checkScope(row);
  const product = productOf(row, phrased);
  checkForeignTerms(row, product, phrased, context);
  const quantity = readQuantity(row, product.unit, context.style);
  const mark = readMark(row, product.unit, quantity);
  const checked = checkTrade({
    id,
    underlying: row.text('underlying') ?? context.defaults.underlying,
    currency: (row.text('currency') ?? row.text('payment_currency'))?.toUpperCase(),
    desk: row.text('desk'),
    trader: row.text('trader'),
    product: product.id,
    startDate: row.date('start_date'),
    maturityDate: row.date('maturity_date'),
    quantity,
    mark,
    markDate: row.date('mark_date') ?? (mark === null ? null : context.defaults.markDate),
    terms: termsOf(row, product, phrased),
  });
  if (!checked.ok) throw invalid(checked.reason);
  return checked.value;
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
  const [cell = null, second] = row.all('barrier');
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
  if (terms.size === 1 && terms.has('option_type') && isNamed) return products.get('european');
  throw invalid(`product is missing: give one of ${products.ids.join(', ')}`);
}

function termsOf(row: BookRow, { fields }: Product, phrased: Phrased): Terms {
  return Object.fromEntries(Object.entries(fields).map(([key, field]) => [key, termOf(row, field, phrased)]));
}

export function termOf(row: BookRow, field: Field, phrases: Phrased | null): TermValue {
  const phrased = phrases?.terms.get(field.column) ?? null;
  if (PHRASE_COLUMNS.includes(field.column)) return phrased;
  const own = readTerm(row, field);
  if (own !== null && phrased !== null && own !== phrased) throw invalid(`the row says both ${phrased} and ${own}`);
  return own ?? phrased;
}

function checkForeignTerms(row: BookRow, product: Product, phrased: Phrased, context: RowContext): void {
  const own = Object.values(product.fields);
  for (const field of TERM_FIELDS) {
    const cell = row.all(field.column).at(0) ?? phrased.terms.get(field.column);
    if (cell === undefined || own.some(({ column }) => column === field.column)) continue;
    const uses = fieldsOfColumn(field.column);
    if (uses.some((use) => saysNothing(cell, use))) continue;
    if (!uses.some(({ decisive }) => decisive)) context.onUnused(field.column, product);
    else
      throw invalid(
        `${field.column} is ${quoted(cell)}, but a ${product.id} has none: clear it, or change the product`,
      );
  }
}

/** Exports fill the columns that a product does not use with zeros and defaults. */
function saysNothing(cell: SheetCell, field: Field): boolean {
  if (/^0[.,]?0* ?%?$/.test(textOf(cell)) || flagNamed(cell) === false) return true;
  return String(field.schema.safeParse(undefined).data) === (choiceIn(cell, field) ?? textOf(cell));
}
