import { tradingDaysBetween } from '../../../engine/market/calendar.ts';
import { addDays, addMonths, type IsoDate } from '../../../engine/market/dates.ts';
import { sum } from '../../../engine/math/statistics.ts';
import type { BookMonth, MonthException, SignedDay } from '../../../presentation/over-time/month-end.ts';
import type { Archive, ArchivedRun } from './archive.ts';
import { deskLeans } from './desk-lean.ts';
import { exceptionHistories } from './exception-history.ts';

/** `runs` are one book's signed runs of a month, earliest first, and `opening` is its last one before them. */
export function summariseBookMonth(
  archive: Archive,
  runs: readonly ArchivedRun[],
  opening: ArchivedRun | undefined,
): BookMonth {
  const last = runs[runs.length - 1];
  const exceptions: MonthException[] = [];
  const openIn = (run?: ArchivedRun): Set<string> => new Set(run && archive.recordOf(run).exceptions.keys());
  const days = runs.map((run, at): SignedDay => {
    const before = runs[at - 1] ?? opening;
    const [then, now] = [openIn(before), openIn(run)];
    const closed = [...then].filter((id) => !now.has(id));
    exceptions.push(...describeExceptions(archive, closed, before, run));
    const counts = { open: now.size, opened: now.size - then.size + closed.length, closed: closed.length };
    return { ...figuresOf(archive, run), exceptions: counts };
  });
  exceptions.push(...describeExceptions(archive, [...openIn(last)], last, null));
  const total = (count: 'opened' | 'closed'): number => sum(days.map((day) => day.exceptions[count]));
  return {
    name: last.bookName,
    synthetic: last.synthetic,
    opening: opening ? figuresOf(archive, opening) : null,
    days,
    counts: {
      broughtForward: openIn(opening).size,
      opened: total('opened'),
      closed: total('closed'),
      open: openIn(last).size,
    },
    exceptions: exceptions.sort((a, b) => Number(a.closed !== null) - Number(b.closed !== null) || b.age - a.age),
    desks: deskLeans(
      runs.map((run) => archive.tradesOf(run)),
      archive.recordOf(last).policy,
    ),
    unsignedDays: unsignedDaysOf(archive, runs, opening),
  };
}

function figuresOf(archive: Archive, run: ArchivedRun): Omit<SignedDay, 'exceptions'> {
  const { id: runId, date, policyVersion, tradeCount, headline } = run;
  return {
    ...{ date, runId, status: archive.statusOf(run), policyVersion, tradeCount },
    isSignedElsewhere: archive.isSignedElsewhere(run),
    staleMarks: [...archive.tradesOf(run).values()].filter(({ isStale }) => isStale).length,
    reserve: headline.reserve,
    reserveAfterDecisions: archive.reserveAfterDecisions(run),
    coverage: archive.recordOf(run).coverage,
  };
}

/** `run` is the last in which they were exceptions, and `closing` the one after it. */
function describeExceptions(
  archive: Archive,
  ids: readonly string[],
  run: ArchivedRun,
  closing: ArchivedRun | null,
): MonthException[] {
  if (ids.length === 0) return [];
  const histories = exceptionHistories(archive, run, ids);
  const [trades, afterwards] = [archive.recordOf(run).exceptions, archive.tradesOf(closing ?? run)];
  const { holidays } = archive.recordOf(closing ?? run);
  return ids.flatMap((id) => {
    const [trade, history, later] = [trades.get(id), histories.get(id), afterwards.get(id)];
    if (!trade || !history) return [];
    const { description, desk, difference, currency } = trade;
    const { since, owner } = history;
    const verdict = later ? (later.verdict ?? 'unmarked') : 'gone';
    return {
      ...{ id, description, desk, owner, since, closed: closing?.date ?? null },
      age: tradingDaysBetween(since, (closing ?? run).date, holidays).length,
      outcome: closing === null || verdict === 'breach' ? 'open' : verdict,
      ...{ runId: run.id, difference, currency, decision: archive.decisionsOf(run).get(id) ?? null },
    };
  });
}

/** From the month's start, or the book's first run, to the month's end, or the workspace's latest run. */
function unsignedDaysOf(archive: Archive, runs: readonly ArchivedRun[], opening: ArchivedRun | undefined): IsoDate[] {
  const last = runs[runs.length - 1];
  const start = `${last.date.slice(0, 7)}-01`;
  const [end] = [addDays(addMonths(start, 1), -1), archive.runs[0].date].sort();
  const signed = new Set(runs.map(({ date }) => date));
  const days = tradingDaysBetween(opening ? addDays(start, -1) : runs[0].date, end, archive.recordOf(last).holidays);
  return days.filter((date) => !signed.has(date));
}
