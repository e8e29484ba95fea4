// The `product` of a pricing case: a product's agreed terms under their own keys, with times in years.
import { z } from 'zod';
import { InputError } from '../../engine/errors.ts';
import { barrierTypeOf } from '../../engine/products/catalogue/knock/terms.ts';
import { RETURNS_A_YEAR } from '../../engine/products/catalogue/swaps/payoff.ts';
import type { Contract } from '../../engine/products/contract.ts';
import type { Field } from '../../engine/products/field.ts';
import { products } from '../../engine/products/index.ts';
import { absoluteLevel, type Level, relativeLevel } from '../../engine/products/level.ts';
import { ANY_HEADER, agreedFields, equallySpaced, resolveNewTrade } from '../../engine/products/new-trade.ts';
import type { Product, ProductResolution, Terms } from '../../engine/products/product.ts';
import { Unpriceable } from '../../engine/products/resolution.ts';
import type { Case } from '../../engine/simulation/cases.ts';

const MOST_DATES = 10_000;
/** In days. A month may be written as 0.0833 years. */
const DAY_ROUNDING = 0.02;
const OBSERVATIONS_PER_YEAR: Record<string, number> = { discrete: 250, daily: 250, weekly: 52, monthly: 12 };

const nonNegative = z.number().nonnegative();
const count = z.int().min(1).max(MOST_DATES);
const watched = {
  monitoring: z.enum(['continuous', 'discrete', 'daily', 'weekly', 'monthly', 'at-expiry']).default('discrete'),
  observationsPerYear: count.nullish(),
};

const knocking = { barrierType: null, direction: z.enum(['up', 'down', 'double']), knock: z.enum(['in', 'out']) };

/** Where a case is written differently from a book. Null: a case has no such field. */
const DIFFERENCES: Record<string, Record<string, z.ZodType | null>> = {
  digital: { payout: z.number().default(1) },
  'forward-start': { strike: null, moneyness: nonNegative, resetTime: nonNegative },
  barrier: knocking,
  touch: knocking,
  lookback: { fixings: null },
  asian: { average: z.enum(['arithmetic', 'geometric']) },
  cliquet: { resetTime: null },
  autocall: { monitoring: watched.monitoring.unwrap().default('at-expiry') },
};

interface CaseProduct extends Terms {
  type: string;
  notional: number;
}

const [first, ...others] = products.all.map(schemaOf);
export const productSchema = z.discriminatedUnion('type', [first, ...others]).transform((read) => read as CaseProduct);

function schemaOf(product: Product): z.ZodObject {
  const shape = {
    type: z.literal(product.id),
    notional: z.number().default(1),
    // Given a `resetTime`, a trade starts then, and its levels are multiples of the spot at that time.
    resetTime: nonNegative.optional(),
    ...Object.fromEntries(agreedFields(product).map(([key, field]) => [key, termSchema(key, field)])),
    ...('monitoring' in product.fields && watched),
    ...DIFFERENCES[product.id],
  };
  return z.strictObject(Object.fromEntries(Object.entries(shape).filter(([, schema]) => schema !== null)));
}

function termSchema(key: string, { kind, schema }: Field): z.ZodType {
  if (kind === 'levels') return z.union([nonNegative.transform((one) => [one]), z.array(nonNegative).min(1)]).nullish();
  if (kind !== 'level') return kind === 'schedule' ? count : schema;
  const level = key === 'strike' ? nonNegative : z.number().positive();
  return schema.safeParse(null).success ? level.nullish() : level;
}

export function termsOf(
  given: CaseProduct,
  spot: number,
  maturity: number,
): Pick<Case, 'contract' | 'notional' | 'observationsPerYear'> {
  const usual = OBSERVATIONS_PER_YEAR[String(given.monitoring)];
  const observationsPerYear = usual ? Number(given.observationsPerYear ?? usual) : null;
  // The simulation is given the observations as its trading days.
  const contract = contractOf(usual ? { ...given, monitoring: 'daily' } : given, spot, maturity);
  const isSwap = contract.kind === 'swap';
  return { contract, notional: given.notional, observationsPerYear: isSwap ? RETURNS_A_YEAR : observationsPerYear };
}

function contractOf(given: CaseProduct, spot: number, maturity: number): Contract {
  const product = products.get(given.type);
  const start = Number(given.resetTime ?? 0);
  if (start >= maturity) throw new InputError('resetTime must come before the maturity.');
  const terms = bookTermsOf(product, given, spot);
  const problem = problemWith(given) ?? product.problemWith?.(terms, ANY_HEADER);
  if (problem) throw new InputError(`${inCaseKeys(problem)}.`);
  const resolved = resolveCase(product, terms, spot, { start, maturity });
  if (resolved.status !== 'live') throw new InputError(resolved.message);
  // A book's floating Asian drops its start, which its payoff does not read. A case keeps it among its paths' dates.
  return resolved.contract.kind === 'swap' ? resolved.contract : { ...resolved.contract, start };
}

/** A product words its problems by the book's columns, and a case's keys are those in camel case. */
function inCaseKeys(problem: string): string {
  return problem.replace(/_(.)/g, (_, letter) => letter.toUpperCase());
}

function resolveCase(
  product: Product<Contract>,
  terms: Terms,
  spot: number,
  years: { start: number; maturity: number },
): ProductResolution<Contract> {
  // A note's lag and a swap's returns are counted in days. Any other product needs only its times.
  const daysPerYear = product.family ? RETURNS_A_YEAR : 1;
  const [start, maturity] = [years.start, years.maturity].map((time) =>
    product.family === 'swap' ? wholeDaysIn(time) : time * daysPerYear,
  );
  try {
    return resolveNewTrade(product, terms, {
      spot,
      start,
      maturity,
      yearsTo: (day) => day / daysPerYear,
      // With no close to go by, even a barrier that the spot has passed is left to the simulation.
      closeOn: () => undefined,
      daysOf: (schedule) => equallySpaced(start, maturity, Number(schedule)).with(-1, maturity),
    });
  } catch (error) {
    throw error instanceof Unpriceable ? new InputError(inCaseKeys(error.message)) : error;
  }
}

function wholeDaysIn(years: number): number {
  const days = Math.round(years * RETURNS_A_YEAR);
  if (Math.abs(years * RETURNS_A_YEAR - days) < DAY_ROUNDING && (days > 0 || years === 0)) return days;
  throw new InputError(
    `A swap starts and ends on whole days of ${RETURNS_A_YEAR} a year, and ${years} years is not one.`,
  );
}

function problemWith({ type, strikeType, strike = null, knock, rebateTiming }: CaseProduct): string | null {
  if (strikeType === 'fixed' && strike === null) return 'Give a strike, or the strikeType "floating"';
  if (strikeType === 'floating' && strike !== null) return 'A floating strike takes no strike';
  return type === 'barrier' && knock === 'in' && rebateTiming === 'hit'
    ? "A knock-in's rebate can only be paid at maturity"
    : null;
}

function bookTermsOf({ fields, family }: Product, given: CaseProduct, spot: number): Terms {
  const { direction, knock, moneyness, resetTime } = given;
  const written: Terms = {
    barrierType: barrierTypeOf(String(direction), String(knock)),
    strike: moneyness,
    startLevel: spot,
    ...given,
  };
  // A reset today fixes the levels at once. A swap's strike is a vol.
  const levelOf = (term: number): Level =>
    resetTime || family === 'swap' ? relativeLevel(term) : absoluteLevel(resetTime === 0 ? spot * term : term);
  const terms = Object.entries(fields).map(([key, { kind, schema }]) => {
    const term = written[key] ?? null;
    if (kind === 'levels' && Array.isArray(term)) return [key, term.map(Number).map(levelOf)];
    if (kind !== 'level') return [key, term];
    return [key, typeof term === 'number' ? levelOf(term) : (schema.safeParse(null).data ?? null)];
  });
  return Object.fromEntries(terms);
}
