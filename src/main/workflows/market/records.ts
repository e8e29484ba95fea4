import type { IsoDate } from '../../../engine/market/dates.ts';
import type { Dividend } from '../../../engine/market/dividends.ts';
import { isSameTicker } from '../../import/market/underlyings/tickers.ts';
import { selectCurrency } from '../../store/market/currencies.ts';
import { type StoredRecord, selectRecords } from '../../store/market/records.ts';
import type { Context } from '../context.ts';

/** Null where neither a file nor a user has named it. */
export function currencyOf({ db }: Context, underlying: string): string | null {
  return selectCurrency(db, underlying)?.currency ?? null;
}

/** Files that were imported apart may spell an underlying in different ways, such as SPY and "SPY US Equity". */
export function isSameName(one: string, other: string): boolean {
  return isSameTicker(one.toUpperCase(), other.toUpperCase());
}

/** The schedule that was known on the day. */
export function dividendScheduleOn(
  { db }: Context,
  underlying: string,
  date: IsoDate,
): StoredRecord<'dividends'> | undefined {
  return selectRecords(db, 'dividends', date).findLast(({ contents }) => isSameName(contents.underlying, underlying));
}

/** As they were known on the day, by rising ex-date. The day's own close is after any drop of that day. */
export function dividendsAfter(context: Context, underlying: string, date: IsoDate): Dividend[] {
  return dividendScheduleOn(context, underlying, date)?.contents.dividends.filter(({ exDate }) => exDate > date) ?? [];
}
