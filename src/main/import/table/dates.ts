import { addDays, dateOf, dateOfDayNumber, type IsoDate } from '../../../engine/market/dates.ts';
import { type SheetCell, textOf } from './sheet.ts';

export type DateOrder = 'dmy' | 'mdy' | 'ymd';

/** One date, or for a text such as 03/04/2024 the date under each order that gives one. */
export type DateReadings = IsoDate | Partial<Record<DateOrder, IsoDate>> | null;

/** English, German, French, Spanish, Italian and Dutch, without accents. */
const MONTH_NAMES = [
  'jan january januar janner janv janvier ene enero gen gennaio januari',
  'feb february februar fev fevr fevrier febrero febbraio februari',
  'mar march marz maerz mrz mars marzo mrt maart',
  'apr april avr avril abr abril aprile',
  'may mai mayo mag maggio mei',
  'jun june juni juin junio giu giugno',
  'jul july juli juil juillet julio lug luglio',
  'aug august aou aout ago agosto augustus',
  'sep sept september septembre septiembre set settembre',
  'oct october okt oktober octobre octubre ott ottobre',
  'nov november novembre noviembre',
  'dec december dez dezember decembre dic diciembre dicembre',
];
const MONTHS = new Map(MONTH_NAMES.flatMap((names, index) => names.split(' ').map((name) => [name, index + 1])));

const TIME =
  /(?:(?:t|,? ?@? ?|_)\d{2}|,? @? ?\d):\d{2}(?::\d{2}(?:[.,]\d+)?)? ?(?:[ap]m)? ?(?:[a-z]{1,4})? ?(?:[+-]\d{2}:?\d{0,2})?$/;
const WEEKDAY =
  /^(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?|mo|di|mi|do|fr|sa|so|[a-z]+tag|mittwoch)\.?,? /;
export const EXCEL_DAY_OF_1970 = 25_569;
const SECONDS_PER_DAY = 86_400;
/** Day and month exchanged move a date by at least 27 days, so no date is this recent in both orders. */
const RECENT_DAYS = 7;

export function plainLetters(text: string): string {
  return text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
}

export function monthNamed(name: string): number | undefined {
  return MONTHS.get(plainLetters(name));
}

/** Two digits mean 1970 to 2069. */
export function fullYear(digits: string): number {
  const year = Number(digits);
  return digits.length > 2 ? year : year + (year < 70 ? 2000 : 1900);
}

function dateFrom(year: string, month: string | number | undefined, day: string): IsoDate | null {
  const isYear = year.length === 2 || /^(?:19|20|21)\d\d$/.test(year);
  return isYear && month !== undefined && day.length <= 2 ? dateOf(fullYear(year), Number(month), Number(day)) : null;
}

export function dateReadings(cell: SheetCell): DateReadings {
  const original = textOf(cell);
  if (original.length > 60) return null;
  if (/^\d+(?:[.,]\d+)?$/.test(original)) return dateOfNumber(Number(original.replace(',', '.')));
  const text = plainLetters(original).replace(/^'/, '').replace(/\s+/g, ' ').replace(TIME, '').replace(WEEKDAY, '');
  if (/^\d{8}$/.test(text)) return dateOfNumber(Number(text));
  const numeric = /^(\d{1,4}) ?([-/.年–]) ?(\d{1,2}) ?[-/.月–] ?(\d{1,4})[日.]?$/.exec(text);
  return numeric ? numericReadings(numeric[1], numeric[3], numeric[4]) : namedMonthDate(text);
}

/** YYYYMMDD, an Excel serial from 1954 to 2119, or Unix seconds or milliseconds. */
function dateOfNumber(value: number): IsoDate | null {
  const digits = String(value);
  if (/^\d{8}$/.test(digits)) return dateFrom(digits.slice(0, 4), digits.slice(4, 6), digits.slice(6));
  if (value >= 20_000 && value < 80_000) return dateOfDayNumber(Math.floor(value) - EXCEL_DAY_OF_1970);
  const seconds = value > 1e11 ? value / 1000 : value;
  return seconds > 6e8 && seconds < 4e9 ? dateOfDayNumber(Math.floor(seconds / SECONDS_PER_DAY)) : null;
}

function numericReadings(first: string, second: string, third: string): DateReadings {
  if (first.length > 2) return dateFrom(first, second, third);
  const all = {
    dmy: dateFrom(third, second, first),
    mdy: dateFrom(third, first, second),
    ymd: dateFrom(first, second, third),
  };
  const possible = Object.entries(all).filter(([, date]) => date !== null);
  return possible.length > 0 ? Object.fromEntries(possible) : null;
}

function namedMonthDate(text: string): IsoDate | null {
  const words = text.replace(/(?<=\d)(?:st|nd|rd|th|er)\b| (?:of|de)(?= )/g, '');
  if (/[^a-z\d\s,./'-]/.test(words)) return null;
  const parts = words.match(/[a-z]+|\d+/g) ?? [];
  if (parts.length !== 3) return null;
  const [first, second, third] = parts as [string, string, string];
  if (MONTHS.has(first)) return dateFrom(third, MONTHS.get(first), second);
  return first.length === 4 ? dateFrom(first, MONTHS.get(second), third) : dateFrom(third, MONTHS.get(second), first);
}

/** True only of what could be nothing else: a bare number such as an Excel serial does not count. */
export function looksLikeDate(cell: SheetCell): boolean {
  return typeof cell === 'string' && !/^[\d]+(?:[.,]\d+)?$/.test(cell) && dateReadings(cell) !== null;
}

/** The order under which alone this cell is a date, where the year comes last. */
export function dateOrderShownBy(cell: SheetCell): DateOrder | null {
  if (typeof cell !== 'string' || !/^(?:[a-z]+\.?,? )?\d\d? ?[-/.] ?\d\d? ?[-/.]/i.test(cell)) return null;
  const readings = dateReadings(cell);
  if (readings === null || typeof readings === 'string') return null;
  if (readings.dmy && readings.mdy) return null;
  return readings.dmy ? 'dmy' : readings.mdy ? 'mdy' : 'ymd';
}

/** The order, if there is just one, that reads every date and puts the latest in the week up to `day`. */
export function orderRecentOn(column: readonly SheetCell[], day: IsoDate): DateOrder | undefined {
  const open = [...new Set(column)].map(dateReadings).filter((each) => each !== null && typeof each !== 'string');
  const orders = (['dmy', 'mdy'] as const).filter((order) => {
    const dates = open.map((readings) => readings[order]);
    const isPast = dates.every((date) => date !== undefined && date <= day);
    return isPast && dates.some((date) => date !== undefined && date >= addDays(day, -RECENT_DAYS));
  });
  return orders.length === 1 ? orders[0] : undefined;
}
