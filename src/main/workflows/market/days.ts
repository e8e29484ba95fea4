import { InputError } from '../../../engine/errors.ts';
import type { Holidays } from '../../../engine/market/calendar.ts';
import type { IsoDate } from '../../../engine/market/dates.ts';
import { exchanges } from '../../../engine/market/exchanges/index.ts';
import { listingOf } from '../../../engine/market/exchanges/listings.ts';
import { holidaysIn, type UnderlyingCalendar } from '../../../engine/market/exchanges/underlying-calendar.ts';
import type { DroppedQuote } from '../../../engine/market/quotes/raw-quote.ts';
import type { LevelHistory, Slice, Surface } from '../../../engine/market/surface.ts';
import { usualVolatilityIndices } from '../../../engine/market/volatility-indices.ts';
import { selectCalendarEdits, selectExchangeChoice } from '../../store/market/calendars.ts';
import {
  type DateRange,
  type MarketDay,
  type MarketDaySummary,
  selectDay,
  selectDays,
  selectDroppedQuotes,
  selectSurfaces,
} from '../../store/market/days.ts';
import {
  selectHolidays,
  selectSpotHistory,
  selectUnderlyingNames,
  selectVolatilityIndex,
} from '../../store/market/series.ts';
import type { Context } from '../context.ts';

// What the workspace knows of the market. Underlyings match whatever their letter case.

/** Those with at least one surface. */
export function listUnderlyings(context: Context): string[] {
  return [...new Set(selectDays(context.db).map((day) => day.underlying))];
}

/** The latest version of each day, by underlying and rising date. */
export function listMarketDays(context: Context, underlying?: string): MarketDaySummary[] {
  return selectDays(context.db, underlying);
}

/** With no date, the latest day; with no version, the latest version. */
export function findMarketDay(
  context: Context,
  underlying: string,
  date?: IsoDate,
  version?: number,
): MarketDay | null {
  return selectDay(context.db, underlying, date, version);
}

/** As `findMarketDay`, but says what the workspace does hold where the day is missing. */
export function loadMarketDay(context: Context, underlying: string, date?: IsoDate, version?: number): MarketDay {
  const day = selectDay(context.db, underlying, date, version);
  if (day) return day;
  const dates = selectDays(context.db, underlying).map((summary) => summary.date);
  if (dates.length === 0) {
    const others = listUnderlyings(context);
    const hint = others.length > 0 ? `It has ${others.join(', ')}.` : 'Import market data first.';
    throw new InputError(`The workspace has no surface of ${underlying}. ${hint}`);
  }
  const nearest = dates.findLast((other) => date === undefined || other <= date) ?? dates[0];
  const wanted = `${underlying}${date ? ` on ${date}` : ''}${version ? ` in version ${version}` : ''}`;
  throw new InputError(`The workspace has no surface of ${wanted}. The nearest day it has is ${nearest}.`);
}

export function loadDroppedQuotes(context: Context, dayId: number): DroppedQuote[] {
  return selectDroppedQuotes(context.db, dayId);
}

/** By rising date, both ends included. */
export function loadSurfaces(context: Context, underlying: string, range: DateRange = {}): Surface[] {
  return selectSurfaces(context.db, underlying, range);
}

export function spotHistory(context: Context, underlying: string): LevelHistory {
  return selectSpotHistory(context.db, underlying);
}

export function calendarOf({ db }: Context, underlying: string): UnderlyingCalendar {
  const choice = selectExchangeChoice(db, underlying);
  const id = choice === undefined ? listingOf(underlying)?.exchange : choice;
  return {
    exchange: id ? exchanges.get(id) : null,
    imported: selectHolidays(db, underlying),
    edits: [
      ...(id ? selectCalendarEdits(db, 'exchange', id) : []),
      ...selectCalendarEdits(db, 'underlying', underlying),
    ],
  };
}

/** By rising date. */
export function holidaysOf(context: Context, underlying: string): Holidays {
  return holidaysIn(calendarOf(context, underlying));
}

/** The index linked at import, or else the usual one for this underlying if the workspace has it. */
export function volatilityIndexOf(context: Context, underlying: string): string | undefined {
  const usual = usualVolatilityIndices(underlying);
  return (
    selectVolatilityIndex(context.db, underlying) ??
    selectUnderlyingNames(context.db).find((name) => usual.includes(name.toUpperCase()))
  );
}

/** In index points; empty where there is none. */
export function volatilityIndexHistory(context: Context, underlying: string): LevelHistory {
  const index = volatilityIndexOf(context, underlying);
  return index === undefined ? [] : selectSpotHistory(context.db, index);
}

/** The forwards, in index points, of that day's options on the underlying's volatility index; empty without them. */
export function volatilityIndexForwards(
  context: Context,
  underlying: string,
  date: IsoDate,
): Pick<Slice, 'expiry' | 'years' | 'forward'>[] {
  const index = volatilityIndexOf(context, underlying);
  const slices = index === undefined ? [] : (selectDay(context.db, index, date)?.surface.slices ?? []);
  return slices.map(({ expiry, years, forward }) => ({ expiry, years, forward }));
}
