import { isTradingDay } from '../../../../engine/market/calendar.ts';
import { addDays, DAYS_PER_YEAR, daysBetween, type IsoDate, weekdayOf } from '../../../../engine/market/dates.ts';
import { looksLikeDate } from '../../table/dates.ts';
import { QuestionError } from '../../table/question.ts';
import { isBlank, placeOf, type SheetCell } from '../../table/sheet.ts';
import { askFor } from '../questions.ts';
import { parseOptionSymbol } from '../quotes/symbols.ts';
import {
  cellsOf,
  columnFor,
  hasAny,
  leniently,
  nameOf,
  type RowReader,
  rowReader,
  type TableReading,
} from '../table.ts';
import { hasExpiryDates, looksLikeTerm, termReader } from './expiries.ts';
import { type DateHint, dateHints, readHint } from './hints.ts';
import { dateOfParts, type ExpiryTerm } from './terms.ts';

export interface FoundDate {
  date: IsoDate;
  /** Ends the sentence "The quote date is taken from ...". */
  source: string;
  /** What else in the file gives another date. */
  rivals?: FoundDate[];
}

/** A chain with this share of its last trades on one day, and none after it, is of that day. */
const BUSY_DAY = 0.2;
/** A date in a title this much later than one in a name is an expiry, and not a second opinion on the quote date. */
const DAYS_TO_AN_EXPIRY = 4;

/** Null where the rows carry no date. */
export function dateColumnReader({ table, readers }: TableReading): RowReader<IsoDate> | null {
  const column = columnFor(table, 'date');
  const cells = column ? cellsOf(table, column) : [];
  if (column && !cells.every(isBlank)) return rowReader(table, column, readers.dates(cells));
  const [year, month, day] = (['year', 'month', 'day'] as const).map((field) => columnFor(table, field));
  if (!year || !month || !day) return null;
  return (row) => dateOfParts(row[year.index], row[month.index], row[day.index]);
}

export function hasExpiries({ table }: TableReading): boolean {
  const isLabelled = table.columns.some((column) => column.expiryLabel !== undefined);
  const hasMonths = hasAny(table, 'expiry-month') || (hasAny(table, 'month') && !hasAny(table, 'day'));
  const isHeaded = table.headings?.get(table.rows[0]?.index)?.expiry !== undefined;
  return isLabelled || hasMonths || isHeaded || hasAny(table, 'expiry', 'days', 'months', 'years', 'symbol');
}

/**
 * The quote date of a table with no column for it, from the best of what else the file says. No quote is older than
 * its last trade, so the trades come first where they are later than the rest, or crowd on one day.
 */
export function findQuoteDate(reading: TableReading): FoundDate | null {
  const sources = [
    () => fromHints(reading, 'title'),
    () => fromTimes(reading),
    () => fromHints(reading, 'sheet name'),
    () => fromHints(reading, 'file name'),
  ];
  const stated = sources.flatMap((source) => unlessInDoubt(source) ?? []).map(onWeekday);
  const trades = stated.length > 0 ? unlessInDoubt(() => fromTrades(reading)) : fromTrades(reading);
  const leastShare = stated[0]?.source.startsWith('the title') ? 1 : BUSY_DAY;
  const tradesLead = trades && (trades.share >= leastShare || trades.date > (stated[0]?.date ?? trades.date));
  const best = tradesLead
    ? trades
    : (sources.reduce<FoundDate | null>((found, next) => found ?? next(), null) ?? trades);
  if (!best) return null;
  const { date, source } = onWeekday(best);
  const others = trades && trades.share >= BUSY_DAY ? [...stated, onWeekday(trades)] : stated;
  return { date, source, rivals: others.filter((other) => other.date !== date) };
}

/** What a title or a name gives as the date, where the table's own column gives another. */
export function rivalsOfDate(reading: TableReading, date: IsoDate): FoundDate[] {
  return (['title', 'sheet name', 'file name'] as const)
    .flatMap((source) => unlessInDoubt(() => fromHints(reading, source)) ?? [])
    .filter((other) => other.date !== date && onWeekday(other).date !== date);
}

/** Evidence that only confirms or contradicts is not worth a question. */
export function unlessInDoubt<Found>(find: () => Found | null): Found | null {
  try {
    return find();
  } catch (error) {
    if (error instanceof QuestionError) return null;
    throw error;
  }
}

function onWeekday(found: FoundDate): FoundDate {
  if (isTradingDay(found.date, new Set())) return found;
  const friday = addDays(found.date, weekdayOf(found.date) === 6 ? -1 : -2);
  return { date: friday, source: `${found.source} (the last weekday before ${found.date})` };
}

function hintedDates(reading: TableReading, source: DateHint['source']): IsoDate[] {
  const hints = dateHints(reading).filter((hint) => hint.label === null && hint.source === source);
  return [...new Set(hints.flatMap((hint) => readHint(reading, hint) ?? []))].sort();
}

function fromHints(reading: TableReading, source: DateHint['source']): FoundDate | null {
  const all = hintedDates(reading, source);
  if (all.length === 0) return null;
  const expiry = hasExpiries(reading) ? soleExpiry(reading) : (labelledExpiry(reading) ?? expiryAmongHints(reading));
  const dates = all.filter((date) => date !== expiry);
  return dates.length === 1 ? { date: dates[0], source: `the ${source}` } : null;
}

/** A file or sheet of one expiry is often named after it. */
function soleExpiry({ table, readers }: TableReading): IsoDate | undefined {
  const [column, symbol] = [hasExpiryDates(table) ? columnFor(table, 'expiry') : undefined, columnFor(table, 'symbol')];
  const read = column && leniently(readers.dates(cellsOf(table, column)));
  const expiries = new Set<IsoDate>();
  for (const { index, cells } of table.rows) {
    const written = column && read?.(cells[column.index]);
    const expiry =
      written ?? (symbol && parseOptionSymbol(cells[symbol.index])?.expiry) ?? table.headings?.get(index)?.expiry;
    if (expiry && expiries.add(expiry).size > 1) return undefined;
  }
  return [...expiries][0];
}

/** With no expiry anywhere else, the latest date in the title and the names is it. A title's only date is the day's. */
function expiryAmongHints(reading: TableReading): IsoDate | undefined {
  const [titles, ...names] = (['title', 'sheet name', 'file name'] as const).map(
    (source) => unlessInDoubt(() => hintedDates(reading, source)) ?? [],
  );
  const all = [...titles, ...names.flat()].sort();
  const latest = all[all.length - 1];
  if (
    sheetTerm(reading) ||
    (titles.length === 1 && titles[0] === latest && daysBetween(all[0], latest) <= DAYS_TO_AN_EXPIRY)
  )
    return undefined;
  return latest;
}

/** A sheet named "Jun 24" or "3M". */
function sheetTerm({ table }: TableReading): SheetCell {
  const { name } = table.sheet;
  return looksLikeTerm(name) && !looksLikeDate(name) ? name : null;
}

function labelledExpiry(reading: TableReading): IsoDate | undefined {
  const hint = dateHints(reading).find(({ label }) => label === 'expiry');
  return reading.options.expiry ?? (hint && readHint(reading, hint));
}

/** The one expiry of a table with no column for it. */
export function findExpiry(reading: TableReading, date: IsoDate): ExpiryTerm {
  const labelled = labelledExpiry(reading);
  if (labelled) return labelled;
  const place = placeOf(reading.table.sheet);
  const name = sheetTerm(reading);
  const hints = dateHints(reading).filter(({ label }) => label === null);
  const later = hints.flatMap((hint) => {
    const expiry = readHint(reading, hint);
    return expiry && expiry > date ? { expiry, source: hint.source } : [];
  });
  const named = name !== null && !later.some(({ source }) => source === 'title') && termReader(reading, [name])(name);
  if (named) {
    reading.note('implied-expiry', 'info', `${place}: the expiry is taken from the sheet's name.`);
    return named;
  }
  // A sheet's name speaks of the sheet, and a file's of all its sheets.
  const nearest = later.filter(({ source }) => source === later[0].source);
  if (new Set(nearest.map(({ expiry }) => expiry)).size !== 1) {
    throw askFor('expiry', 'date', `${place} has no expiry column, and no expiry in its title or name.`);
  }
  reading.note(
    'implied-expiry',
    'info',
    `${place}: the expiry, ${later[0].expiry}, is taken from the ${later[0].source}.`,
  );
  return later[0].expiry;
}

/** An expiry's date less its time to expiry, if the rows agree. */
function fromTimes(reading: TableReading): FoundDate | null {
  const { table, readers } = reading;
  const [expiry, days, years] = (['expiry', 'days', 'years'] as const).map((field) => columnFor(table, field));
  const time = days ?? years;
  const source = 'the expiries less their times to expiry';
  const headed = [...new Set(table.headings?.values())].flatMap((heading) =>
    heading.expiry && heading.days !== undefined && heading.days < 40_000 ? addDays(heading.expiry, -heading.days) : [],
  );
  if (!expiry || !time) return new Set(headed).size === 1 ? { date: headed[0], source } : null;
  const readTerm = leniently(readers.dates(cellsOf(table, expiry)));
  const readTime = leniently(readers.numbers(cellsOf(table, time)));
  const rows = new Map(table.rows.map(({ cells }) => [cells[expiry.index], cells[time.index]]));
  for (const daysPerUnit of days ? [1] : [DAYS_PER_YEAR, 365.25]) {
    const dates = [...rows].flatMap(([expiryCell, timeCell]) => {
      const [term, count] = [readTerm(expiryCell), readTime(timeCell)];
      const isUsable = term !== undefined && count !== undefined && Math.abs(count * daysPerUnit) < 40_000;
      return isUsable ? addDays(term, -Math.round(count * daysPerUnit)) : [];
    });
    if (new Set(dates).size === 1) return { date: dates[0], source };
  }
  return null;
}

/** Without their times of day, a chain's trades are a few hundred different dates to read and not thousands. */
export function withoutTime(cell: SheetCell): SheetCell {
  return typeof cell === 'string' ? cell.replace(/[ T]\d\d?:.*/, '') : cell;
}

function fromTrades({ table, readers }: TableReading): (FoundDate & { share: number }) | null {
  const column = columnFor(table, 'trade-time');
  if (!column) return null;
  const cells = cellsOf(table, column).map(withoutTime);
  const distinct = [...new Set(cells)];
  const read = leniently(readers.dates(distinct));
  const dateOf = new Map(distinct.map((cell) => [cell, read(cell)]));
  const dates = cells.flatMap((cell) => dateOf.get(cell) ?? []).sort();
  const latest = dates.at(-1);
  if (!latest) return null;
  const share = 1 - dates.indexOf(latest) / dates.length;
  return { date: latest, share, source: share === 1 ? nameOf(table, column) : 'the latest trade in the file' };
}
