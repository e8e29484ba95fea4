// The outside prices that are kept with a book, for its later runs.

import { formatCount, formatMoment, formatNumber, formatSome } from '../../../common/format.ts';
import { InputError } from '../../../engine/errors.ts';
import type { IsoDate } from '../../../engine/market/dates.ts';
import type { Book } from '../../../engine/products/book.ts';
import type { ExternalPrice } from '../../../engine/risk/assessment.ts';
import { factsOfRow, sameName } from '../../../engine/risk/verdict/trade-facts.ts';
import { TYPED_IN } from '../../../presentation/coverage-words.ts';
import { checkExternalFigures, readExternalPrices } from '../../import/external-prices.ts';
import { type Question, QuestionError } from '../../import/table/question.ts';
import { CellError } from '../../import/table/sheet.ts';
import { deleteExternalPrices, loadExternalPrices, saveExternalPrices } from '../../store/external-prices.ts';
import { transact } from '../../store/file/database.ts';
import type { Context } from '../context.ts';
import { type ExternalRequest, readExternal, takeExternal } from '../runs/external-inputs.ts';
import { chooseDate } from '../runs/inputs.ts';
import { loadBook } from './books.ts';

export interface ListedExternalPrice extends ExternalPrice {
  /** The trade's, in the book as it is now. */
  mark: number | null;
}

export interface ExternalChange {
  book: string;
  changed: number;
  warnings: string[];
}

interface Dated {
  book: string;
  /** By default the last day on which the book can be validated. */
  date?: IsoDate;
}

export function listExternalPrices(context: Context, input: { book: string }): ListedExternalPrice[] {
  const book = loadBook(context, input.book);
  return withMarks(
    book,
    loadExternalPrices(context.db, book.name).map(({ file: _file, ...price }) => price),
  );
}

function withMarks({ trades, rejected }: Book, prices: readonly ExternalPrice[]): ListedExternalPrice[] {
  const marks = new Map([...trades, ...rejected.map(factsOfRow)].map(({ id, mark }) => [id, mark]));
  return prices.map((price) => ({ ...price, mark: marks.get(price.tradeId) ?? null }));
}

export interface ExternalPreview {
  prices: ListedExternalPrice[];
  warnings: string[];
  /** What the file leaves open. There are then no prices. */
  question: Question | null;
}

export async function previewExternalPrices(
  context: Context,
  input: Dated & ExternalRequest,
): Promise<ExternalPreview> {
  try {
    const { table } = await readExternal(input);
    const book = loadBook(context, input.book);
    const { prices, warnings } = readExternalPrices(table, book, input.date ?? chooseDate(context, book));
    return { prices: withMarks(book, prices), warnings, question: null };
  } catch (error) {
    if (error instanceof QuestionError) return { prices: [], warnings: [], question: error.question };
    throw error;
  }
}

export async function importExternalPrices(context: Context, input: Dated & ExternalRequest): Promise<ExternalChange> {
  const reading = await readExternal(input);
  return transact(context.db, () => {
    const book = loadBook(context, input.book);
    const { prices, warnings } = takeExternal(context, reading, book, input.date ?? chooseDate(context, book));
    saveExternalPrices(context.db, book.name, prices);
    const summary = `Book ${book.name}: ${formatCount(prices.length, 'outside price')} from ${input.file.name}`;
    context.log('external.import', { summary, sources: [prices[0].file], warnings });
    return { book: book.name, changed: prices.length, warnings };
  });
}

export interface TypedExternalPrice extends Dated, Pick<ExternalPrice, 'price' | 'source'> {
  trade: string;
  low?: number;
  high?: number;
}

export function enterExternalPrice(context: Context, input: TypedExternalPrice): ExternalChange {
  const { trade: tradeId, source } = input;
  return transact(context.db, () => {
    const book = loadBook(context, input.book);
    if (![...book.trades, ...book.rejected].some(({ id }) => id === tradeId)) {
      throw new InputError(`The book "${book.name}" has no trade "${tradeId}".`);
    }
    const date = input.date ?? chooseDate(context, book);
    const origin = `${TYPED_IN} ${context.actor}, ${formatMoment(context.now())}`;
    const price = { tradeId, ...typedFigures(input), source, date, origin };
    const replaced = loadExternalPrices(context.db, book.name).find(
      (each) => each.tradeId === tradeId && each.date === date && sameName(each.source, source),
    );
    saveExternalPrices(context.db, book.name, [{ ...price, file: null }]);
    const was = replaced ? `, in place of ${formatNumber(replaced.price)}` : '';
    const summary = `Book ${book.name}: outside price of ${tradeId} typed in, ${formatNumber(price.price)} (${source}, ${date})${was}`;
    context.log('external.enter', { summary, price });
    const warnings = replaced ? [`It replaces ${source}’s price of ${formatNumber(replaced.price)} on ${date}.`] : [];
    return { book: book.name, changed: 1, warnings };
  });
}

function typedFigures({ price, low, high }: TypedExternalPrice): ReturnType<typeof checkExternalFigures> {
  try {
    return checkExternalFigures({ price, low: low ?? null, high: high ?? null });
  } catch (error) {
    throw error instanceof CellError ? new InputError(`The outside price was not saved: ${error.message}.`) : error;
  }
}

/** Without a source or a date, all of the trade's. Runs keep their own copies. */
export function removeExternalPrices(
  context: Context,
  { book, trade, source, date }: Dated & { trade: string; source?: string },
): ExternalChange {
  return transact(context.db, () => {
    const { name } = loadBook(context, book);
    const unwanted = loadExternalPrices(context.db, name).filter(
      (each) =>
        each.tradeId === trade && sameName(each.source, source ?? each.source) && each.date === (date ?? each.date),
    );
    if (unwanted.length === 0) throw new InputError(`The book "${name}" has no such outside price of "${trade}".`);
    deleteExternalPrices(context.db, name, unwanted);
    const listed = formatSome(unwanted.map((each) => `${formatNumber(each.price)} (${each.source}, ${each.date})`));
    context.log('external.remove', { summary: `Book ${name}: outside price of ${trade} removed, ${listed}`, trade });
    return { book: name, changed: unwanted.length, warnings: [] };
  });
}
