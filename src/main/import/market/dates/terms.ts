import {
  addDays,
  addMonths,
  DAYS_PER_YEAR,
  dateOf,
  type IsoDate,
  nthWeekdayOfMonth,
  yearsBetween,
} from '../../../../engine/market/dates.ts';
import { fullYear, monthNamed, plainLetters } from '../../table/dates.ts';
import { CellError, type SheetCell } from '../../table/sheet.ts';
import type { ChoiceValue } from '../options.ts';

export type TenorUnit = ChoiceValue<'tenorUnit'>;

/** An expiry as a date, or as a time from the quote date. A tenor such as 3M follows the calendar; 0.25 years does not. */
export type ExpiryTerm = IsoDate | { count: number; unit: TenorUnit };

export interface ContractMonth {
  year: number;
  month: number;
}

const UNIT = 'd|dy|days?|t|tage?|w|wks?|weeks?|wochen?|m|mos?|mths?|months?|monate?|mois|y|yrs?|years?|j|jahre?|ans?';
/** Finds a tenor inside a longer text. */
export const TENOR_PATTERN = String.raw`(\d+(?:[.,]\d+)?)[ _-]?(${UNIT})(?![a-z])`;
const TENOR = new RegExp(`^${TENOR_PATTERN}\\.?$`);
const YEARS_AND_MONTHS = /^(\d+) ?y ?(\d+) ?m$/;
const SHORT_TENORS: Record<string, number> = { on: 1, 'o/n': 1, overnight: 1, tn: 2, 't/n': 2, sw: 7 };
const LONGEST_YEARS = 100;

export function parseTenor(cell: SheetCell): ExpiryTerm | null {
  if (typeof cell !== 'string' || cell.length > 20) return null;
  const text = plainLetters(cell);
  if (Object.hasOwn(SHORT_TENORS, text)) return { count: SHORT_TENORS[text], unit: 'days' };
  const years = /^t ?= ?(\d+\.\d+)$/.exec(text);
  if (years) return { count: Number(years[1]), unit: 'years' };
  const mixed = YEARS_AND_MONTHS.exec(text);
  if (mixed) return { count: 12 * Number(mixed[1]) + Number(mixed[2]), unit: 'months' };
  const [, digits, unit] = TENOR.exec(text) ?? [];
  if (!unit) return null;
  const count = Number(digits.replace(',', '.'));
  if (/^[dtw]/.test(unit)) return { count: unit.startsWith('w') ? 7 * count : count, unit: 'days' };
  return { count: unit.startsWith('m') ? count : 12 * count, unit: 'months' };
}

const NAMED_TENOR = new RegExp(`^\\D*?(\\d+y\\d+m|${TENOR_PATTERN})\\D*$`);

/** Of an instrument's name, such as "Euribor 3 months" or "SR_1Y6M". */
export function tenorInName(cell: SheetCell): ExpiryTerm | null {
  return parseTenor(NAMED_TENOR.exec(plainLetters(String(cell).slice(0, 100)))?.[1] ?? null);
}

/** The futures markets' letters for January to December. */
const MONTH_CODES = 'fghjkmnquvxz';

/** 202612, 2026-12, 12/2026, 2026年12月, Dec 26, DEC2026 or Z26. */
export function parseContractMonth(cell: SheetCell): ContractMonth | null {
  const text = plainLetters(String(cell));
  const parts = (
    /^(?<year>(?:19|20)\d\d)[-/. ]?(?<month>\d\d|[a-z]{3,})$/.exec(text) ??
    /^(?<year>20\d\d)年(?<month>\d\d?)月限?$/.exec(text) ??
    /^(?<month>\d\d?)[-/](?<year>(?:19|20)\d\d)$/.exec(text) ??
    /^(?<month>\d\d)\.(?<year>20\d\d)$/.exec(text) ??
    /^(?<month>[a-z]+)[-/. ']{0,2}(?<year>\d\d|(?:19|20)\d\d)$/.exec(text)
  )?.groups;
  if (!parts) return null;
  const month = monthOf(parts.month);
  return month ? { year: fullYear(parts.year), month } : null;
}

export function monthOf(text: string): number | undefined {
  const month = Number(text) || (text.length === 1 ? MONTH_CODES.indexOf(text.toLowerCase()) + 1 : monthNamed(text));
  return month && Number.isInteger(month) && month >= 1 && month <= 12 ? month : undefined;
}

export function expiryOfContract({ year, month }: ContractMonth, rule: ChoiceValue<'expiryRule'>): IsoDate {
  const [which, dayName] = rule.split('-');
  const weekday = ['tuesday', 'wednesday', 'thursday', 'friday'].indexOf(dayName) + 2;
  if (which !== 'last') return nthWeekdayOfMonth(year, month, weekday, which === 'second' ? 2 : 3);
  return addDays(nthWeekdayOfMonth(year, month + 1, weekday, 1), -7);
}

export function dateOfParts(year: SheetCell, month: SheetCell, day: SheetCell): IsoDate {
  const monthNumber = monthOf(String(month));
  const isYear = /^(?:19|20)?\d\d$/.test(String(year));
  const date = isYear && monthNumber ? dateOf(fullYear(String(year)), monthNumber, Number(day)) : null;
  if (!date) throw new CellError(`day ${day}, month ${month}, year ${year} is not a date`);
  return date;
}

export interface Maturity {
  expiry: IsoDate;
  years: number;
}

/** A time in years or in part days is kept as it is given, and its date is the nearest. */
export function maturityOf(term: ExpiryTerm, date: IsoDate): Maturity {
  if (typeof term === 'string') return { expiry: term, years: yearsBetween(date, term) };
  const years = term.count / { days: DAYS_PER_YEAR, months: 12, years: 1 }[term.unit];
  if (!(Math.abs(years) <= LONGEST_YEARS)) throw new CellError(`${term.count} ${term.unit} is no time to expiry`);
  if (term.unit === 'months' && Number.isInteger(term.count)) return maturityOf(addMonths(date, term.count), date);
  return { expiry: addDays(date, Math.round(years * DAYS_PER_YEAR)), years };
}
