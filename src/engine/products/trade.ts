import { z } from 'zod';
import { InputError, type Outcome } from '../errors.ts';
import { daysBetween, type IsoDate } from '../market/dates.ts';
import type { NoteForecast } from './catalogue/autocall/contract.ts';
import { itemsOf } from './field.ts';
import { HEADER_COLUMNS, headerSchema, type TradeHeader } from './header.ts';
import { products } from './index.ts';
import { jointText, namesIn, problemWithJointTerms, underlyingText } from './joint-terms.ts';
import { isLevel } from './level.ts';
import type { Family, Product, Terms } from './product.ts';

export const LONGEST_LIFE_YEARS = 50;

/** `terms` holds the fields of its product: see the product's file under `catalogue/`. */
export interface Trade extends TradeHeader {
  terms: Terms;
  /** Only on a copy of a note that is never stored: this figure is then found in place of its price. */
  forecast?: NoteForecast;
}

const outlineSchema = headerSchema.extend({ terms: z.record(z.string(), z.unknown()) });

/** A trade with its defaults left out. */
export type TradeInput = z.input<typeof outlineSchema>;

/** Validates and fills in defaults. The reason names the book file's columns. */
export function checkTrade(input: unknown): Outcome<Trade> {
  const outline = outlineSchema.safeParse(input, { reportInput: true });
  if (!outline.success) return refusal(outline.error, HEADER_COLUMNS);
  if (!products.has(outline.data.product)) {
    return { ok: false, reason: `product must be one of ${products.ids.join(', ')}` };
  }
  const product = products.get(outline.data.product);
  const terms = product.termsSchema.safeParse(outline.data.terms, { reportInput: true });
  if (!terms.success) return refusal(terms.error, columnsOf(product));
  const trade = { ...outline.data, underlying: underlyingText(namesIn(outline.data.underlying)), terms: terms.data };
  const reason =
    problemWithDates(trade) ??
    problemWithJointTerms(trade, product.fields) ??
    product.problemWith?.(trade.terms, trade) ??
    problemWithListedDates(trade);
  return reason ? { ok: false, reason } : { ok: true, value: trade };
}

export const tradeSchema = outlineSchema.transform((input, context): Trade => {
  const checked = checkTrade(input);
  if (checked.ok) return checked.value;
  context.addIssue(checked.reason);
  return z.NEVER;
});

export function createTrade(input: TradeInput): Trade {
  const checked = checkTrade(input);
  if (!checked.ok) throw new InputError(`Trade ${input.id}: ${checked.reason}.`);
  return checked.value;
}

/** One line for grids and reports, such as "Up-and-out call 100%, barrier 120%, daily". */
export function describeTrade(trade: Trade): string {
  return products.get(trade.product).describe(trade.terms) + jointText(trade);
}

/** The market data that a trade is priced from. Whoever gathers it asks here, and does not read the trade's terms. */
export interface MarketNeeds {
  /** Of each, the surface, the spot history and the holidays. The first sets the trade's valuation day. */
  underlyings: string[];
}

export function marketNeedsOf(trade: Trade): MarketNeeds {
  return { underlyings: namesIn(trade.underlying) };
}

/** Its start, and the first of any dates that its terms list. */
export function firstDatesOf({ product, startDate, terms }: Trade): IsoDate[] {
  const listed = Object.entries(products.get(product).fields).flatMap(([key, { kind }]) =>
    kind === 'dates' ? itemsOf(terms[key]).slice(0, 1).map(String) : [],
  );
  return startDate === null ? listed : [startDate, ...listed];
}

/** The size of one unit, which the floor of its tolerance is a fraction of. */
export function priceScaleOf(trade: Trade, spot: number): number {
  const product = products.get(trade.product);
  return product.priceScale?.(trade.terms) ?? notionalOf(trade, spot);
}

/** Null for an option, and for a rejected row whose product is not known. */
export function familyOf({ product }: { product: string }): Family | null {
  return (products.has(product) && products.get(product).family) || null;
}

/** What a price is divided by to be per notional. */
export function notionalOf(trade: Pick<Trade, 'product' | 'terms'>, spot: number): number {
  return unitOf(trade) === 'option' ? spot : 1;
}

/** What its quantity counts: on a basket, always a notional. */
export function unitOf({ product, terms }: Pick<Trade, 'product' | 'terms'>): Product['unit'] {
  return terms.basket ? 'notional' : products.get(product).unit;
}

function problemWithDates({ startDate, maturityDate, mark, terms }: Trade): string | null {
  if (startDate === null) {
    const floats =
      mark !== null &&
      Object.values(terms)
        .flatMap(itemsOf)
        .some((term) => isLevel(term) && term.relative);
    return floats
      ? 'start_date is missing: a marked trade with a percentage level would be struck anew every day'
      : null;
  }
  if (maturityDate <= startDate) return `maturity_date ${maturityDate} is not after start_date ${startDate}`;
  const isTooLong = daysBetween(startDate, maturityDate) > LONGEST_LIFE_YEARS * 366;
  return isTooLong ? `maturity_date ${maturityDate} is over ${LONGEST_LIFE_YEARS} years after start_date` : null;
}

function problemWithListedDates({ startDate, maturityDate, terms: { fixingDates } }: Trade): string | null {
  const listed = itemsOf(fixingDates).map(String);
  const outside = listed.find((date) => date > maturityDate || date < (startDate ?? date));
  return outside ? `fixing_dates has ${outside}, which is not between start_date and maturity_date` : null;
}

function columnsOf({ fields }: Product): Record<string, string> {
  return Object.fromEntries(Object.entries(fields).map(([key, field]) => [key, field.column]));
}

function refusal({ issues }: z.ZodError, columns: Record<string, string>): Outcome<Trade> {
  const faults = issues.map(({ path, input, message }) => {
    if (path.length === 0) return message;
    const column = columns[String(path[0])] ?? String(path[0]);
    return `${column} ${input === undefined || input === null ? 'is missing' : message}`;
  });
  return { ok: false, reason: faults.join('; ') };
}
