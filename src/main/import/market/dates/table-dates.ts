import { InputError } from '../../../../engine/errors.ts';
import type { IsoDate } from '../../../../engine/market/dates.ts';
import { QuestionError } from '../../table/question.ts';
import { placeOf } from '../../table/sheet.ts';
import type { Recognised } from '../layouts/recognise.ts';
import { askFor } from '../questions.ts';
import { dateColumnReader, type FoundDate, findQuoteDate } from './quote-dates.ts';

/**
 * The quote date of each table of quotes whose rows have none. The user's date replaces what such files suggest, unless
 * they suggest several days: then it picks one of them.
 */
export function datesOfTables(tables: readonly Recognised[], given?: IsoDate): Map<Recognised, IsoDate> {
  const undated = tables.filter((table) => !dateColumnReader(table));
  const found = undated.map((table) => suggestedDate(table, given !== undefined));
  const suggested = new Set(found.flatMap((each) => each?.date ?? []));
  const picks = suggested.size > 1;
  return new Map(
    undated.map((reading, at) => {
      const place = placeOf(reading.table.sheet);
      const own = found[at];
      if (own && (!given || picks)) {
        reading.note('implied-date', 'info', `${place}: the quote date, ${own.date}, is taken from ${own.source}.`);
        return [reading, own.date];
      }
      if (!given) throw askFor('date', 'date', `${place} gives no quote date.`);
      if (own && own.date !== given) {
        reading.note(
          'date-replaced',
          'warning',
          `${place} is read as of ${given}, though ${own.source} says ${own.date}.`,
        );
      }
      return [reading, given];
    }),
  );
}

/** With the user's date at hand, an ambiguous one in a title is no reason to ask. */
function suggestedDate(table: Recognised, hasGiven: boolean): FoundDate | null {
  try {
    return findQuoteDate(table);
  } catch (error) {
    if (hasGiven && error instanceof QuestionError) return null;
    throw error;
  }
}

export function noSuchDay(files: string, wanted: IsoDate, dates: readonly IsoDate[]): InputError {
  const sorted = dates.toSorted();
  const held =
    sorted.length === 1 ? `only of ${sorted[0]}` : `of ${sorted.length} days from ${sorted[0]} to ${sorted.at(-1)}`;
  return new InputError(`${files}: no quotes of ${wanted}, but ${held}.`);
}
