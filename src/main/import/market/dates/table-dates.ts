import { InputError } from '../../../../engine/errors.ts';
import type { IsoDate } from '../../../../engine/market/dates.ts';
import { placeOf } from '../../table/sheet.ts';
import type { Recognised } from '../layouts/recognise.ts';
import { askFor } from '../questions.ts';
import { dateColumnReader, type FoundDate, findQuoteDate, rivalsOfDate, unlessInDoubt } from './quote-dates.ts';

/**
 * The quote date of each table of quotes whose rows have none. The user's date replaces what such files suggest, unless
 * they suggest several days: then it picks one of them.
 */
export function datesOfTables(tables: readonly Recognised[], given?: IsoDate): Map<Recognised, IsoDate> {
  const undated = tables.filter((table) => !dateColumnReader(table));
  // With the user's date at hand, an ambiguous one in a title is no reason to ask.
  const found = undated.map((table) => (given ? unlessInDoubt(() => findQuoteDate(table)) : findQuoteDate(table)));
  const picks = new Set(found.flatMap((each) => each?.date ?? [])).size > 1;
  const fromOtherSheets = ({ source }: Recognised): FoundDate | null => {
    const dates = new Set(found.flatMap((each, at) => (each && undated[at].source === source ? each.date : [])));
    return dates.size === 1 ? { date: [...dates][0], source: 'the rest of the file' } : null;
  };
  return new Map(
    undated.map((reading, at) => {
      const place = placeOf(reading.table.sheet);
      const own = found[at] ?? fromOtherSheets(reading);
      if (own && (!given || picks)) {
        reading.note('implied-date', 'info', `${place}: the quote date, ${own.date}, is taken from ${own.source}.`);
        noteRivals(reading, own, 'warning');
        return [reading, own.date];
      }
      if (!given) throw askFor('date', 'date', `${place} gives no quote date.`);
      if (own && own.date !== given) {
        const message = `${place} is read as of ${given}, though ${own.source} says ${own.date}.`;
        reading.note('date-replaced', 'warning', message);
      }
      return [reading, given];
    }),
  );
}

/** A date column leaves little doubt, so a name that differs from it is only noted. */
export function noteDatesBesideColumn(reading: Recognised, date: IsoDate): void {
  noteRivals(reading, { date, source: 'the date column', rivals: rivalsOfDate(reading, date) }, 'info');
}

function noteRivals(
  { table, note }: Recognised,
  { date, source, rivals = [] }: FoundDate,
  severity: 'info' | 'warning',
): void {
  if (rivals.length === 0) return;
  const others = rivals.map((rival) => `${rival.source} says ${rival.date}`).join(' and ');
  note('date-conflict', severity, `${placeOf(table.sheet)}: ${source} says ${date}, which is used, but ${others}.`);
}

export function noSuchDay(files: string, wanted: IsoDate, dates: readonly IsoDate[]): InputError {
  const sorted = dates.toSorted();
  const held =
    sorted.length === 1 ? `only of ${sorted[0]}` : `of ${sorted.length} days from ${sorted[0]} to ${sorted.at(-1)}`;
  return new InputError(`${files}: no quotes of ${wanted}, but ${held}.`);
}
