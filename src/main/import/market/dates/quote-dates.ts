import { isTradingDay } from '../../../../engine/market/calendar.ts';
import { addDays, DAYS_PER_YEAR, type IsoDate, weekdayOf } from '../../../../engine/market/dates.ts';
import { isBlank, placeOf } from '../../table/sheet.ts';
import { askFor } from '../questions.ts';
import { cellsOf, columnFor, hasAny, leniently, type RowReader, rowReader, type TableReading } from '../table.ts';
import { dateHints, readHint } from './hints.ts';
import { dateOfParts } from './terms.ts';

export interface FoundDate {
  date: IsoDate;
  /** Ends the sentence "The quote date is taken from ...". */
  source: string;
}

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
  return isLabelled || hasMonths || hasAny(table, 'expiry', 'days', 'months', 'years', 'symbol');
}

/** The quote date of a table with no column for it, from the best of what else the file says. */
export function findQuoteDate(reading: TableReading): FoundDate | null {
  const hints = dateHints(reading).filter(({ label }) => label === null);
  const fromHint = (source: string): FoundDate | null => {
    const dates = hints.filter((hint) => hint.source === source).map((hint) => readHint(reading, hint));
    const distinct = [...new Set(dates)].filter((date) => date !== undefined).sort();
    // With no expiry anywhere else, a lone date in a name is the expiry; of two dates, the later is.
    const isExpiry = source !== 'title' && !hasExpiries(reading) && !labelledExpiry(reading);
    const expected = isExpiry || (distinct.length === 2 && !hasExpiries(reading)) ? 2 : 1;
    return distinct.length === expected ? { date: distinct[0], source: `the ${source}` } : null;
  };
  const found =
    fromHint('title') ?? fromTimes(reading) ?? fromHint('sheet name') ?? fromHint('file name') ?? fromTrades(reading);
  if (!found || isTradingDay(found.date, new Set())) return found;
  const friday = addDays(found.date, weekdayOf(found.date) === 6 ? -1 : -2);
  return { date: friday, source: `${found.source} (the last weekday before ${found.date})` };
}

function labelledExpiry(reading: TableReading): IsoDate | undefined {
  const hint = dateHints(reading).find(({ label }) => label === 'expiry');
  return reading.options.expiry ?? (hint && readHint(reading, hint));
}

/** The one expiry of a table with no column for it. */
export function findExpiry(reading: TableReading, date: IsoDate): IsoDate {
  const labelled = labelledExpiry(reading);
  if (labelled) return labelled;
  const place = placeOf(reading.table.sheet);
  const hints = dateHints(reading).filter(({ label }) => label === null);
  const later = hints.flatMap((hint) => {
    const expiry = readHint(reading, hint);
    return expiry && expiry > date ? { expiry, source: hint.source } : [];
  });
  if (new Set(later.map(({ expiry }) => expiry)).size !== 1) {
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
  if (!expiry || !time) return null;
  const readTerm = leniently(readers.dates(cellsOf(table, expiry)));
  const readTime = leniently(readers.numbers(cellsOf(table, time)));
  const rows = new Map(table.rows.map(({ cells }) => [cells[expiry.index], cells[time.index]]));
  for (const daysPerUnit of days ? [1] : [DAYS_PER_YEAR, 365.25]) {
    const dates = [...rows].flatMap(([expiryCell, timeCell]) => {
      const [term, count] = [readTerm(expiryCell), readTime(timeCell)];
      const isUsable = term !== undefined && count !== undefined && Math.abs(count * daysPerUnit) < 40_000;
      return isUsable ? addDays(term, -Math.round(count * daysPerUnit)) : [];
    });
    if (new Set(dates).size === 1) return { date: dates[0], source: 'the expiries less their times to expiry' };
  }
  return null;
}

function fromTrades({ table, readers }: TableReading): FoundDate | null {
  const column = columnFor(table, 'trade-time');
  if (!column) return null;
  // Without their times of day, the trades are a few hundred different dates to read and not thousands.
  const cells = [...new Set(cellsOf(table, column).map((cell) => String(cell).replace(/[ T]\d\d?:.*/, '')))];
  const latest = cells
    .map(leniently(readers.dates(cells)))
    .filter((date) => date !== undefined)
    .sort()
    .at(-1);
  return latest ? { date: latest, source: 'the latest trade in the file' } : null;
}
