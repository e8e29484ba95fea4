import { formatSome } from '../../../common/format.ts';
import { InputError } from '../../../engine/errors.ts';
import type { IsoDate } from '../../../engine/market/dates.ts';
import type { Dividend } from '../../../engine/market/dividends.ts';
import type { Surface } from '../../../engine/market/surface.ts';
import { findTicker, isSameTicker } from '../../import/market/underlyings/tickers.ts';
import { selectCurrency } from '../../store/market/currencies.ts';
import { selectDay, selectDays } from '../../store/market/days.ts';
import { type StoredRecord, selectRecords } from '../../store/market/records.ts';
import { selectUnderlyingNames } from '../../store/market/series.ts';
import type { Context } from '../context.ts';

/** Null where neither a file nor a user has named it. */
export function currencyOf({ db }: Context, underlying: string): string | null {
  return selectCurrency(db, underlying)?.currency ?? null;
}

/** Files that were imported apart may spell an underlying in different ways, such as SPY and "SPY US Equity". */
export function isSameName(one: string, other: string): boolean {
  return isSameTicker(one.toUpperCase(), other.toUpperCase());
}

/** As the workspace spells it. Dividends and correlations may be there before the quotes. */
export function findUnderlying({ db }: Context, wanted: string): string {
  const stored = selectUnderlyingNames(db);
  const listed = (): string[] => [
    ...selectRecords(db, 'dividends').map(({ contents }) => contents.underlying),
    ...selectRecords(db, 'correlations').flatMap(({ contents }) => [contents.first, contents.second]),
  ];
  const name = findTicker(stored, wanted) ?? findTicker(listed(), wanted);
  if (name) return name;
  const hint = stored.length > 0 ? `It has ${formatSome(stored, 10)}.` : 'Import market data first.';
  throw new InputError(`The workspace has nothing of ${wanted}. ${hint}`);
}

/** The latest on or before the day. */
export function surfaceOn({ db }: Context, underlying: string, date: IsoDate): Surface | undefined {
  const latest = selectDays(db, underlying).findLast((day) => day.date <= date);
  return latest && selectDay(db, underlying, latest.date)?.surface;
}

/** The schedule that was known on the day, or else the latest. */
export function dividendScheduleOn(
  { db }: Context,
  underlying: string,
  date?: IsoDate,
): StoredRecord<'dividends'> | undefined {
  return selectRecords(db, 'dividends', date).findLast(({ contents }) => isSameName(contents.underlying, underlying));
}

/** As they were known on the day, by rising ex-date. The day's own close is after any drop of that day. */
export function dividendsAfter(context: Context, underlying: string, date: IsoDate): Dividend[] {
  return dividendScheduleOn(context, underlying, date)?.contents.dividends.filter(({ exDate }) => exDate > date) ?? [];
}
