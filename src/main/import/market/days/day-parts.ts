import { formatCount } from '../../../../common/format.ts';
import { InputError } from '../../../../engine/errors.ts';
import type { IsoDate } from '../../../../engine/market/dates.ts';
import type { RawQuote } from '../../../../engine/market/quotes/raw-quote.ts';
import type { LevelHistory } from '../../../../engine/market/surface.ts';
import { median } from '../../../../engine/math/statistics.ts';
import { placeOf } from '../../table/sheet.ts';
import { datesOfTables, noSuchDay, noteDatesBesideColumn } from '../dates/table-dates.ts';
import type { Recognised } from '../layouts/recognise.ts';
import { askForSheet } from '../layouts/sheets.ts';
import { readQuotes } from '../quotes/quotes.ts';
import type { KnownSpots } from '../series/closes.ts';
import type { RejectedRow } from '../table.ts';
import { type DayPart, namesOf, type UnderlyingInputs } from './days.ts';

/** Sheets whose spots differ by more than this share are not of one underlying. */
const OTHER_SPOT = 0.1;

/** One underlying's tables of quotes, by day. `turnTo` is told of each table before it is read. */
export async function readDayParts(
  tables: readonly Recognised[],
  { options, known }: UnderlyingInputs,
  turnTo: (table: Recognised, share: number) => Promise<void>,
): Promise<{ parts: Map<IsoDate, DayPart[]>; rejected: RejectedRow[] }> {
  await turnTo(tables[0], 0);
  const tableDates = datesOfTables(tables, options.date);
  const parts = new Map<IsoDate, DayPart[]>();
  const held = new Set<IsoDate>();
  const levels = new Map<number, number | undefined>();
  let undated: RejectedRow[] = [];
  // Bids and asks come last, since often only the mids have the spot beside them.
  const isSide = ({ table }: Recognised): number => Number(table.quoteSide === 'bid' || table.quoteSide === 'ask');
  for (const [at, reading] of tables.toSorted((a, b) => isSide(a) - isSide(b)).entries()) {
    await turnTo(reading, at / tables.length);
    const { table, source, notes } = reading;
    const tableDate = tableDates.get(reading);
    const close = known.closes.find(({ date }) => date === tableDate)?.level;
    const file = readQuotes(reading, tableDate, (isSide(reading) ? levels.get(source) : undefined) ?? close);
    const { days, dates, rejected, synthetic, rowsOfOtherDays } = file;
    levels.set(source, levels.get(source) ?? file.level);
    for (const date of dates) held.add(date);
    if (!tableDate && dates.size === 1) noteDatesBesideColumn(reading, [...dates][0]);
    if (rowsOfOtherDays > 0 && days.size > 0) {
      const others = `${formatCount(rowsOfOtherDays, 'row')} of ${formatCount(dates.size - 1, 'other day')}`;
      reading.note('other-days', 'info', `${placeOf(table.sheet)}: ${others} left out, since one day is asked for.`);
    }
    // In a file of one day, a row whose date cannot be read is that day's.
    if (dates.size === 1 && days.size === 1)
      for (const day of days.values()) day.rejected = day.rejected.concat(rejected);
    else undated = undated.concat(rejected);
    for (const [date, rows] of days) {
      const [earlier, part] = [
        parts.get(date) ?? [],
        { ...rows, table, file: table.sheet.file, source, notes, synthetic },
      ];
      checkSameSurface(
        earlier.filter((other) => other.source === source),
        part,
        tables,
      );
      parts.set(date, [...earlier, part]);
    }
  }
  const files = namesOf(tables.map(({ table }) => table.sheet));
  if (options.date && parts.size === 0) throw noSuchDay(files, options.date, [...held]);
  if (options.spot && parts.size > 1) {
    throw new InputError(
      `${files}: one spot cannot serve ${parts.size} days. Pick a day with --date, or give no spot.`,
    );
  }
  return { parts, rejected: undated };
}

/** The sheets or matrices of one file make one surface only if each adds other expiries, or another side, to the rest. */
function checkSameSurface(earlier: readonly DayPart[], part: DayPart, tables: readonly Recognised[]): void {
  if (earlier.length === 0) return;
  const shareOf = ({ expiry, optionType, quoteSide = 'mid' }: RawQuote): string =>
    `${expiry} ${optionType} ${quoteSide}`;
  const shares = new Set(part.quotes.map(shareOf));
  const rival = earlier.find(
    ({ quotes, spots }) =>
      quotes.some((quote) => shares.has(shareOf(quote))) || Math.abs(spots[0] / part.spots[0] - 1) > OTHER_SPOT,
  );
  if (!rival) return;
  const { sheet, headerRow } = part.table;
  if (rival.table.sheet.name !== sheet.name) {
    throw askForSheet(
      tables.flatMap(({ table, source }) => (source === part.source ? table.sheet : [])),
      'several sheets that quote the same expiries or have different spots',
    );
  }
  throw new InputError(
    `${placeOf(sheet, headerRow)}: a second matrix of the same expiries begins here. Put "Bid", "Mid" or "Ask", or ` +
      'its date, above each, or give each a sheet of its own.',
  );
}

/** The spot of each day as the quotes state it; failing that, roughly. */
export function spotsOfParts(parts: ReadonlyMap<IsoDate, readonly DayPart[]>, given?: number): KnownSpots {
  const [spots, rough]: LevelHistory[] = [[], []];
  for (const [date, own] of parts) {
    const level = given ?? median(own.flatMap((part) => part.spots));
    const quotes = own.flatMap((part) => part.quotes);
    const middle =
      level > 0
        ? level
        : median(quotes.flatMap((quote) => quote.forward ?? (quote.strikeBasis === 'absolute' ? quote.strike : [])));
    if (middle > 0) (level > 0 ? spots : rough).push({ date, level: middle });
  }
  return { spots, rough };
}
