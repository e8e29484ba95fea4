import { formatSome } from '../../../common/format.ts';
import { InputError } from '../../../engine/errors.ts';
import type { IsoDate } from '../../../engine/market/dates.ts';
import { isOnWeekend } from '../../../engine/market/exchanges/exchange.ts';
import { exchanges } from '../../../engine/market/exchanges/index.ts';
import { listingOf } from '../../../engine/market/exchanges/listings.ts';
import {
  type CalendarDay,
  type CalendarEdit,
  calendarDays,
  closesOnHolidays,
  daysWithoutClose,
  holidaysIn,
  type UnderlyingCalendar,
  yearOf,
} from '../../../engine/market/exchanges/underlying-calendar.ts';
import type { Registered } from '../../../engine/registry.ts';
import { transact } from '../../store/file/database.ts';
import {
  deleteCalendarEdit,
  saveCalendarEdit,
  saveExchangeChoice,
  selectExchangeChoice,
} from '../../store/market/calendars.ts';
import { selectUnderlyingNames } from '../../store/market/series.ts';
import type { Context } from '../context.ts';
import { calendarOf, listMarketDays, spotHistory } from './days.ts';

export interface CalendarSummary {
  underlying: string;
  exchange: Registered | null;
  /** `auto`, `none` or an exchange's id. */
  choice: string;
  importedYears: number[];
  edits: number;
}

export interface Disagreement {
  date: IsoDate;
  kind: 'close-on-holiday' | 'no-close';
}

export interface CalendarView extends CalendarSummary {
  /** What `auto` gives. */
  exchangeOfName: Registered | null;
  exchanges: Registered[];
  year: number;
  days: CalendarDay[];
  /** Over the whole spot history, latest first. */
  disagreements: Disagreement[];
  closes: number;
}

export interface CalendarChange {
  underlying: string;
  /** `auto`, `none` or an exchange's id. */
  exchange?: string;
  close: IsoDate[];
  open: IsoDate[];
  /** Takes the edits of these days back. */
  restore: IsoDate[];
  scope: CalendarEdit['scope'];
  reason: string;
}

const named = ({ id, label }: Registered): Registered => ({ id, label });

export function listCalendars(context: Context): CalendarSummary[] {
  return selectUnderlyingNames(context.db).map((name) => summarise(context, name, calendarOf(context, name)));
}

/** With no year, that of the underlying's latest surface. */
export function showCalendar(context: Context, input: { underlying: string; year?: number }): CalendarView {
  const underlying = knownName(context, input.underlying);
  const calendar = calendarOf(context, underlying);
  const history = spotHistory(context, underlying);
  const year =
    input.year ?? yearOf((listMarketDays(context, underlying).at(-1) ?? history.at(-1))?.date ?? context.now());
  const holidays = holidaysIn(calendar);
  const disagreements = [
    ...closesOnHolidays(history, holidays).map((date): Disagreement => ({ date, kind: 'close-on-holiday' })),
    ...daysWithoutClose(history, holidays).map((date): Disagreement => ({ date, kind: 'no-close' })),
  ];
  const listing = listingOf(underlying);
  return {
    ...summarise(context, underlying, calendar),
    exchangeOfName: listing && named(exchanges.get(listing.exchange)),
    exchanges: exchanges.all.map(named),
    year,
    days: calendarDays(calendar).filter(({ date }) => yearOf(date) === year),
    disagreements: disagreements.sort((a, b) => (a.date < b.date ? 1 : -1)),
    closes: history.length,
  };
}

/** All of it or none. Returns what was logged: nothing, where the calendar was so already. */
export function changeCalendar(context: Context, change: CalendarChange): { changes: string[] } {
  const dates = [change.close, change.open, change.restore].flatMap((list) => [...new Set(list)]);
  const repeated = dates.find((date, at) => dates.indexOf(date) !== at);
  if (repeated) throw new InputError(`${repeated} is to be changed in two ways. Give it once.`);
  const weekend = dates.find(isOnWeekend);
  if (weekend) throw new InputError(`${weekend} is on a weekend, which is never a trading day.`);
  return transact(context.db, () => {
    const underlying = knownName(context, change.underlying);
    const chosen = change.exchange === undefined ? [] : chooseExchange(context, underlying, change.exchange);
    const edited = dates.flatMap((date) =>
      change.restore.includes(date)
        ? restoreDay(context, underlying, date)
        : editDay(context, underlying, {
            date,
            isClosed: change.close.includes(date),
            scope: change.scope,
            reason: change.reason,
          }),
    );
    return { changes: [...chosen, ...edited] };
  });
}

function knownName({ db }: Context, underlying: string): string {
  const names = selectUnderlyingNames(db);
  const name = names.find((other) => other.toLowerCase() === underlying.toLowerCase());
  if (name) return name;
  const hint = names.length > 0 ? `It has ${formatSome(names, 10)}.` : 'Import some first.';
  throw new InputError(`The workspace has no market data of ${underlying}. ${hint}`);
}

function choiceOf({ db }: Context, underlying: string): string {
  const stored = selectExchangeChoice(db, underlying);
  return stored === undefined ? 'auto' : (stored ?? 'none');
}

function summarise(
  context: Context,
  underlying: string,
  { exchange, imported, edits }: UnderlyingCalendar,
): CalendarSummary {
  return {
    underlying,
    exchange: exchange && named(exchange),
    choice: choiceOf(context, underlying),
    importedYears: [...new Set(imported.map(yearOf))],
    edits: edits.length,
  };
}

function chooseExchange(context: Context, underlying: string, choice: string): string[] {
  const before = choiceOf(context, underlying);
  if (choice === before) return [];
  saveExchangeChoice(
    context.db,
    underlying,
    choice === 'auto' ? undefined : choice === 'none' ? null : exchanges.get(choice).id,
  );
  const { exchange } = calendarOf(context, underlying);
  const follows = exchange ? `the ${exchange.label} calendar` : 'no exchange’s calendar';
  const summary = `${underlying} follows ${follows}${choice === 'auto' ? ', by its name' : ''}`;
  context.log('calendar.exchange', { summary, underlying, choice, before });
  return [summary];
}

function ownerOf(underlying: string, { exchange }: UnderlyingCalendar, scope: CalendarEdit['scope']): Registered {
  if (scope === 'underlying') return { id: underlying, label: underlying };
  if (exchange) return { id: exchange.id, label: `every underlying on the ${exchange.label} calendar` };
  throw new InputError(`${underlying} has no exchange. Choose one, or change the day for ${underlying} alone.`);
}

function editDay(context: Context, underlying: string, edit: CalendarEdit): string[] {
  const { date, isClosed, scope, reason } = edit;
  const calendar = calendarOf(context, underlying);
  const owner = ownerOf(underlying, calendar, scope);
  // What this underlying has of its own says nothing of the exchange's other underlyings.
  const shared = { ...calendar, imported: [], edits: calendar.edits.filter((other) => other.scope === 'exchange') };
  if (holidaysIn(scope === 'exchange' ? shared : calendar).has(date) === isClosed) return [];
  saveCalendarEdit(context.db, owner.id, edit);
  const summary = `${date} is ${isClosed ? 'a holiday' : 'a trading day'} for ${owner.label}${reason && `: ${reason}`}`;
  context.log('calendar.edit', { summary, owner: owner.id, ...edit });
  return [summary];
}

/** The underlying's own edit first, since it hides the exchange's. */
function restoreDay(context: Context, underlying: string, date: IsoDate): string[] {
  const calendar = calendarOf(context, underlying);
  const ofDay = calendar.edits.filter((edit) => edit.date === date);
  const edit = ofDay.find(({ scope }) => scope === 'underlying') ?? ofDay.at(0);
  if (!edit) throw new InputError(`${date} has not been edited in the calendar of ${underlying}.`);
  const owner = ownerOf(underlying, calendar, edit.scope);
  deleteCalendarEdit(context.db, owner.id, edit);
  const summary = `The edit of ${date} for ${owner.label} is taken back`;
  context.log('calendar.restore', { summary, owner: owner.id, ...edit });
  return [summary];
}
