import { formatCount, formatSome } from '../../../common/format.ts';
import { addDays, DAYS_PER_YEAR, type IsoDate, yearsBetween } from '../../../engine/market/dates.ts';
import { closesOnHolidays, holidaysIn, yearOf } from '../../../engine/market/exchanges/underlying-calendar.ts';
import type { DataFinding, LevelHistory } from '../../../engine/market/surface.ts';
import type { Book } from '../../../engine/products/book.ts';
import { LONGEST_ANCHOR_YEARS } from '../../../engine/simulation/anchoring/anchors.ts';
import { describeCalendar } from '../../../presentation/calendar-words.ts';
import type { Context } from '../context.ts';
import { calendarOf } from '../market/days.ts';

const MOST_DATES_NAMED = 6;

/** The holidays of the years that a book can need, from `since` on, and what a controller should know of them. */
export function gatherCalendar(
  context: Context,
  underlying: string,
  { book, date, since, history }: { book: Book; date: IsoDate; since: IsoDate; history: LevelHistory },
): { holidays: IsoDate[]; findings: DataFinding[] } {
  const calendar = calendarOf(context, underlying);
  const [first] = [since, date, ...book.trades.flatMap(({ markDate }) => markDate ?? [])].sort();
  const life = book.trades.reduce(
    (longest, { maturityDate }) => Math.max(longest, yearsBetween(date, maturityDate)),
    0,
  );
  // Anchors lie beyond a maturity, and so may a payment: the spare year is for those and for rolling.
  const last = yearOf(addDays(date, Math.ceil(Math.max(life, LONGEST_ANCHOR_YEARS) * DAYS_PER_YEAR))) + 1;
  const holidays = holidaysIn(calendar, { first: yearOf(first), last });
  const findings: DataFinding[] = [];
  const unused = closesOnHolidays(history, holidays);
  if (unused.length > 0) {
    const message =
      `The spot history has closes on ${formatCount(unused.length, 'holiday')} (${formatSome(unused, MOST_DATES_NAMED)}), ` +
      'which no fixing or barrier has used. If the market was open, make them trading days in the calendar.';
    findings.push({ kind: 'closes-on-holidays', severity: 'warning', message });
  }
  if (holidays.size > 0) {
    const importedYears = [...new Set(calendar.imported.map(yearOf))];
    const message = describeCalendar({
      underlying,
      exchange: calendar.exchange,
      importedYears,
      edits: calendar.edits.length,
    });
    findings.push({ kind: 'calendar', severity: 'info', message });
  }
  return { holidays: [...holidays], findings };
}
