import { formatCount, formatFixed, formatPercent } from '../../../common/format.ts';
import { cellKey } from '../../calibration/cell.ts';
import { yearsBetween } from '../../market/dates.ts';
import { median } from '../../math/statistics.ts';
import type { BackTestedTrade } from '../back-test.ts';
import type { StudyDay } from '../day.ts';
import { cellEntry, daysEntry, entry, type StudyTable, table } from '../findings.ts';
import type { NamedCell, StudyData } from '../study-data.ts';

// What the data could not support, said beside the results.

/** A maturity or a level that is out by no more than this is not worth a word. */
const SLACK = 0.02;

function failureOn(day: StudyDay, { index }: NamedCell): string | null {
  const greeks = day.hedge?.greeks[index];
  return day.cells[index].failure ?? day.cells[index].pricingFailure ?? (greeks?.ok === false ? greeks.reason : null);
}

/** Reasons that differ only in their dates and figures are one row. */
export function failures(data: StudyData): StudyTable {
  const rows = data.cells.flatMap((cell) => {
    const failed = data.days.flatMap((day) => {
      const reason = failureOn(day, cell);
      return reason === null ? [] : [{ date: day.date, reason }];
    });
    return [...Map.groupBy(failed, ({ reason }) => reason.replace(/[\d.-]+/g, '')).values()].map((alike) => [
      cellEntry(cell.label),
      daysEntry(alike.length),
      entry('first', 'First', alike[0].date),
      entry('last', 'Last', alike[alike.length - 1].date),
      entry('reason', 'Reason', alike[0].reason),
    ]);
  });
  return table('failures', 'Not run or failed', 'These days are in no average. The reason is the first day’s.', rows);
}

export function noticesOf(data: StudyData, trades: readonly BackTestedTrade[]): string[] {
  if (data.days.length === 0) return [];
  return [...notRun(data), ...someFailed(data), ...beyondQuotes(data), ...hedgingLimits(data, trades)];
}

function notRun(data: StudyData): string[] {
  // On a day that could not be fitted at all, that reason hides a cell's own.
  const last = data.days.findLast(({ sample }) => sample !== null) ?? data.days[0];
  const missing = data.cells.filter(({ hasRun }) => !hasRun);
  return [...Map.groupBy(missing, (cell) => failureOn(last, cell))].map(([reason, cells]) => {
    const procedures = [...new Set(cells.map(({ procedure }) => procedure))];
    const isWhole = data.cells.every((cell) => !procedures.includes(cell.procedure) || cells.includes(cell));
    const names = isWhole ? procedures : cells.map(cellKey);
    return `Not run: ${names.join(', ')}. ${reason}`;
  });
}

function someFailed(data: StudyData): string[] {
  const running = data.cells.filter(({ hasRun }) => hasRun);
  const days = data.days.filter((day) => running.some((cell) => failureOn(day, cell) !== null));
  if (days.length === 0) return [];
  return [`On ${formatCount(days.length, 'day')} a cell failed or lacked data. See "Not run or failed".`];
}

function beyondQuotes({ definition: { products }, days }: StudyData): string[] {
  const longest = median(days.map((day) => day.longestExpiryYears));
  const [low, high] = [0, 1].map((end) => median(days.map((day) => day.moneynessRange[end])));
  const later = products.filter(({ years }) => years > longest + SLACK);
  const outside = products.filter(({ terms }) =>
    [terms.strike, terms.barrier, terms.upperBarrier].some(
      (level) => typeof level === 'number' && (level < low - SLACK || level > high + SLACK),
    ),
  );
  const share = (some: unknown[]): string =>
    some.length === products.length ? 'every product' : `${some.length} of the ${products.length} products`;
  const notices = [
    later.length > 0 &&
      `The longest expiry is typically ${formatFixed(longest, 2)} years, so the models are extrapolated in maturity for ${share(later)}.`,
    outside.length > 0 &&
      `Quoted strikes typically span ${formatPercent(low, 0)} to ${formatPercent(high, 0)} of the spot. For ` +
        `${share(outside)} a strike or barrier lies beyond them, where the quotes do not hold the models together.`,
  ];
  return notices.filter((notice) => notice !== false);
}

function hedgingLimits({ definition, allDays }: StudyData, trades: readonly BackTestedTrade[]): string[] {
  if (!definition.hedging) return [];
  const span = yearsBetween(allDays[0].date, allDays[allDays.length - 1].date);
  const tooLong = definition.products.filter(({ years }) => years > span + SLACK);
  const missed = trades.filter(({ results }) => results.some((result) => result?.missedRebalancings));
  const closesPerYear = allDays.reduce((count, { hedge }) => count + (hedge?.closes ?? 0), 0) / span;
  const notices = [
    tooLong.length > 0 &&
      `The period covers ${formatFixed(span, 1)} years, so these cannot reach maturity: ` +
        `${tooLong.map(({ id }) => id).join(', ')}. Import surfaces of ${definition.underlying} that cover more than ` +
        `${Math.max(...tooLong.map(({ years }) => years))} years, or lengthen the period.`,
    closesPerYear < 200 &&
      `The history has only ${formatFixed(closesPerYear, 0)} closes a year, and barriers are checked on those alone, ` +
        `though the models price them as daily. Import the daily spot history of ${definition.underlying}.`,
    missed.length > 0 &&
      `For ${formatCount(missed.length, 'trade')} a cell failed on a rebalancing day, and its hedge was left as it stood.`,
  ];
  return notices.filter((notice) => notice !== false);
}
