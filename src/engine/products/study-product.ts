import { z } from 'zod';
import { capitalised } from '../../common/format.ts';
import { InputError } from '../errors.ts';
import { addDays, DAYS_PER_YEAR, type IsoDate } from '../market/dates.ts';
import type { Contract } from './contract.ts';
import { products } from './index.ts';
import { relativeLevel } from './level.ts';
import { ANY_DAY, agreedFields, equallySpaced, resolveNewTrade, wholeDaysBetween } from './new-trade.ts';
import type { Frequency, Schedule } from './schedule.ts';
import { checkTrade, createTrade, type Trade, type TradeInput } from './trade.ts';

const DAYS_PER_WEEK = 7;
const DATES_PER_YEAR: Record<Exclude<Frequency, 'daily'>, number> = {
  weekly: 52,
  monthly: 12,
  quarterly: 4,
  'semi-annual': 2,
  annual: 1,
};

const outlineSchema = z.strictObject({
  id: z.string().trim().min(1, 'is missing').max(200),
  product: z.string(),
  /** From the day on which it is struck to its maturity. */
  years: z.number().min(0.01).max(30),
  /** Above zero: a forward start. */
  startYears: z.number().min(0).default(0),
  /** The product's agreed terms. Strikes and barriers are multiples of the spot at the start. */
  terms: z.record(z.string(), z.union([z.string(), z.number(), z.null()])),
  /** The spot at which a rebate or a payout was agreed; these then move with the spot. */
  cashSpot: z.number().positive().nullable().default(null),
});

/** A contract in relative terms, struck anew on every day of a study. */
export type StudyProduct = z.output<typeof outlineSchema>;
export type StudyProductInput = z.input<typeof outlineSchema>;

export const studyProductSchema = outlineSchema.superRefine((product, context) => {
  const problem = problemWith(product);
  if (problem) context.addIssue(`${product.id}: ${problem}`);
});

function problemWith(product: StudyProduct): string | null {
  if (!products.has(product.product)) return `product must be one of ${products.ids.join(', ')}`;
  // The hedge's ledger follows no coupon, and the papers' measures of risk are shares of an option's price.
  if (products.get(product.product).family) return 'a study takes options, and no notes or swaps';
  if (product.startYears >= product.years) return 'startYears must be less than years';
  const known = agreedFields(products.get(product.product)).map(([key]) => key);
  const unknown = Object.keys(product.terms).find((key) => !known.includes(key));
  if (unknown) return `it has no term "${unknown}"; it takes ${known.join(', ')}`;
  const checked = checkTrade(tradeInputOf(product, ANY_DAY, product.cashSpot ?? 1));
  return checked.ok ? null : checked.reason;
}

/** Its dates are whole weeks away, so that in a weekly back-test they fall on rebalancing days. */
export function tradeOf(product: StudyProduct, date: IsoDate, spot: number): Trade {
  return createTrade(tradeInputOf(product, date, spot));
}

function tradeInputOf(product: StudyProduct, date: IsoDate, spot: number): TradeInput {
  const { fields } = products.get(product.product);
  const terms = Object.entries(product.terms).map(([key, term]) => {
    if (fields[key].kind === 'flag' && (term === 'yes' || term === 'no')) return [key, term === 'yes'];
    if (typeof term !== 'number') return [key, term];
    if (fields[key].kind === 'level' || fields[key].kind === 'levels') return [key, relativeLevel(term)];
    return [key, fields[key].kind === 'money' && product.cashSpot ? (term * spot) / product.cashSpot : term];
  });
  const startWeeks = product.startYears > 0 ? Math.max(weeksIn(product.startYears), 1) : 0;
  return {
    id: product.id,
    underlying: 'study',
    product: product.product,
    startDate: addDays(date, startWeeks * DAYS_PER_WEEK),
    maturityDate: addDays(date, Math.max(weeksIn(product.years), startWeeks + 1) * DAYS_PER_WEEK),
    terms: Object.fromEntries(terms),
  };
}

function weeksIn(years: number): number {
  return Math.round((years * DAYS_PER_YEAR) / DAYS_PER_WEEK);
}

/** On the papers' calendar: `daysPerYear` equal trading days, and dates that are exact fractions of a year. */
export function contractOf(product: StudyProduct, spot: number, daysPerYear: number): Contract {
  const trade = tradeOf(product, ANY_DAY, spot);
  const start = product.startYears * daysPerYear;
  const maturity = product.years * daysPerYear;
  const resolved = resolveNewTrade(products.get(product.product), trade.terms, {
    spot,
    start,
    maturity,
    yearsTo: (day) => day / daysPerYear,
    closeOn: (day) => (day === 0 ? spot : undefined),
    daysOf: (schedule) => evenSchedule(schedule, start, maturity, daysPerYear),
  });
  if (resolved.status === 'live') return resolved.contract;
  throw new InputError(`The product ${product.id} has ended on the day it is struck. Move its barrier past the spot.`);
}

function evenSchedule(schedule: Schedule, start: number, maturity: number, daysPerYear: number): number[] {
  if (schedule === 'daily') return [...wholeDaysBetween(start, maturity).filter((day) => day < maturity), maturity];
  const length = maturity - start;
  const count =
    typeof schedule === 'number'
      ? schedule
      : Math.max(Math.round((DATES_PER_YEAR[schedule] * length) / daysPerYear), 1);
  return equallySpaced(start, maturity, count).with(-1, maturity);
}

/** What it has in common with others that differ only in levels and maturity, such as "Up-and-out call". */
export function familyOf({ product, terms }: StudyProduct): string {
  const name = terms.barrierType ?? products.get(product).label;
  const strikeType = terms.strikeType ? `, ${terms.strikeType} strike` : '';
  const family = `${name}${terms.optionType ? ` ${terms.optionType}` : ''}${strikeType}`;
  return capitalised(family);
}
