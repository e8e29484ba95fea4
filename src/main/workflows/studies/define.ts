import { z } from 'zod';
import { checkSettings } from '../../../engine/calibration/calibrate.ts';
import { InputError } from '../../../engine/errors.ts';
import { isoDateSchema } from '../../../engine/market/dates.ts';
import { derivedModels } from '../../../engine/models/derived.ts';
import type { Book } from '../../../engine/products/book.ts';
import { contractOf } from '../../../engine/products/study-product.ts';
import { marketNeedsOf } from '../../../engine/products/trade.ts';
import { sameName } from '../../../engine/risk/verdict/trade-facts.ts';
import { layered, type StudyDefinition, studyDefinitionSchema } from '../../../engine/studies/definition.ts';
import { type BookProducts, productsOfBook } from '../../../engine/studies/from-book.ts';
import { planDays } from '../../../engine/studies/plan.ts';
import { presets } from '../../../engine/studies/presets/index.ts';
import { bookRequestSchema } from '../../import/book/options.ts';
import { hashOf } from '../../support/hash.ts';
import { loadBook } from '../book/books.ts';
import { readBook } from '../book/import-book.ts';
import type { Context } from '../context.ts';
import { listMarketDays, loadMarketDay } from '../market/days.ts';
import { closesOf } from './inputs.ts';

const ID_LENGTH = 10;

export const studyRequestSchema = z.strictObject({
  preset: z.string(),
  underlying: z.string(),
  from: isoDateSchema.nullable().optional(),
  to: isoDateSchema.nullable().optional(),
  /** Parts of a definition, laid over the preset's in turn. */
  changes: z.array(z.record(z.string(), z.unknown())).default([]),
  /** A stored book, or a file that is read and not stored, whose trades on the underlying replace the products. */
  book: z.union([z.string(), bookRequestSchema]).optional(),
  /** The ids of the products, or of the book's trades, to keep. */
  only: z.array(z.string()).optional(),
});

export interface DefinedStudy {
  id: string;
  definition: StudyDefinition;
  days: number;
  pricedDays: number;
  /** The book's trades that are not among the products, each with the reason. */
  leftOut: string[];
}

export function studyIdOf(definition: StudyDefinition): string {
  return hashOf(definition).slice(0, ID_LENGTH);
}

/** A preset with the user's changes, checked against the workspace. Stores nothing. */
export async function defineStudy(
  context: Context,
  request: z.output<typeof studyRequestSchema>,
): Promise<DefinedStudy> {
  const { preset, from, to, changes, book, only } = request;
  const { design } = presets.get(preset);
  const { underlying } = loadMarketDay(context, request.underlying);
  const source = typeof book === 'object' ? (await readBook(context, book)).book : book;
  const fromBook = source === undefined ? null : bookProducts(context, source, underlying, only);
  const asked = layered(design, ...changes, { preset, underlying, from, to, products: fromBook?.products });
  const whole = studyDefinitionSchema.parse(asked);
  const definition = fromBook ? whole : { ...whole, products: chosenOf(whole.products, only, 'product') };
  checkDefinition(definition);
  const days = planDays(
    definition,
    listMarketDays(context, underlying).map(({ date }) => date),
  );
  return {
    id: studyIdOf(definition),
    definition,
    days: days.length,
    pricedDays: days.filter(({ prices }) => prices).length,
    leftOut: fromBook?.leftOut ?? [],
  };
}

/** What the schema cannot know: a wrong name must stop the study, not fail each of its days. */
export function checkDefinition({ preset, calibration, products, tradingDaysPerYear }: StudyDefinition): void {
  presets.get(preset);
  const derived = calibration.models.filter(derivedModels.has);
  if (derived.length > 0) {
    throw new InputError(
      `Studies and back-tests compare fitted models on their prices as fitted. Leave out ${derived.join(', ')}: ` +
        'a model derived from the market surface has no fit of its own to study.',
    );
  }
  checkSettings(calibration);
  for (const product of products) contractOf(product, 1, tradingDaysPerYear);
}

export function bookProducts(context: Context, book: Book | string, underlying: string, only?: string[]): BookProducts {
  const { name, trades: all } = typeof book === 'string' ? loadBook(context, book) : book;
  const trades = all.filter((trade) => marketNeedsOf(trade).underlyings.some((one) => sameName(one, underlying)));
  if (trades.length === 0) throw new InputError(`The book "${name}" has no trade on ${underlying}.`);
  const found = productsOfBook(chosenOf(trades, only, 'trade'), closesOf(context, underlying));
  if (found.products.length > 0) return found;
  throw new InputError(`No trade of the book "${name}" can be struck anew. ${found.leftOut[0]}`);
}

function chosenOf<Item extends { id: string }>(items: Item[], ids: string[] | undefined, noun: string): Item[] {
  const unknown = ids?.find((id) => !items.some((item) => item.id === id));
  if (unknown === undefined) return items.filter(({ id }) => ids?.includes(id) ?? true);
  const some = items.slice(0, 15).map(({ id }) => `"${id}"`);
  throw new InputError(
    `There is no ${noun} "${unknown}". Choose from ${some.join(', ')}${items.length > 15 ? '…' : '.'}`,
  );
}
