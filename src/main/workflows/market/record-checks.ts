import { formatSome } from '../../../common/format.ts';
import { RECORD_WORDS } from '../../../common/market-files.ts';
import { pairNamed } from '../../../engine/market/currencies.ts';
import { checkDividends } from '../../../engine/market/dividend-checks.ts';
import type { DataFinding, Surface } from '../../../engine/market/surface.ts';
import type { MarketContents } from '../../import/market/reading.ts';
import { type DividendSchedule, namesOfRecord } from '../../import/market/records/record.ts';
import { selectDay, selectDays } from '../../store/market/days.ts';
import type { Context } from '../context.ts';
import { dividendsAfter, isSameName } from './records.ts';
import { groupRecords, overviewOfRecords } from './store-records.ts';

type Contents = Pick<MarketContents, 'days' | 'records'>;

/** How an import's records fit its quotes and the workspace's, and its quotes the stored dividends. Changes nothing. */
export function checkRecords(context: Context, contents: Contents): DataFinding[] {
  const read = contents.days.map(({ underlying, surface }) => ({ underlying, date: surface.date }));
  const days = [...selectDays(context.db), ...read].sort((a, b) => a.date.localeCompare(b.date));
  if (days.length === 0) return [];
  const latestDays = new Map(days.map(({ underlying, date }) => [underlying.toUpperCase(), date]));
  return [
    ...dividendFindings(context, contents, latestDays),
    ...unknownNames(contents, [...latestDays.keys()]),
    ...recordsAhead(contents, days[days.length - 1].date),
  ];
}

function dividendFindings(
  context: Context,
  { days, records }: Contents,
  latestDays: Map<string, string>,
): DataFinding[] {
  const schedules = records.flatMap(({ kind, contents }) => (kind === 'dividends' ? contents : []));
  return [...latestDays].flatMap(([name, date]) => {
    const read = days.findLast((day) => day.underlying.toUpperCase() === name && day.surface.date === date);
    const [listed] = schedules
      .filter((schedule) => isSameName(schedule.underlying, name) && (schedule.date ?? date) <= date)
      .sort((a, b) => (b.date ?? '').localeCompare(a.date ?? ''));
    const day = read ?? (listed && selectDay(context.db, name));
    if (!day) return [];
    const findings = listed
      ? checkSchedule(day.surface, listed)
      : checkDividends(day.surface, dividendsAfter(context, name, date));
    return findings.map((finding) => ({ ...finding, message: `${day.underlying}: ${finding.message}` }));
  });
}

function checkSchedule(surface: Surface, { dividends }: DividendSchedule): DataFinding[] {
  const toCome = dividends.filter(({ exDate }) => exDate > surface.date);
  if (toCome.length > 0 || dividends.length === 0) return checkDividends(surface, toCome);
  const message = `No dividend in the list comes after ${surface.date}, so that day's prices take dividends as carry.`;
  return [{ kind: 'dividends-past', severity: 'warning', message }];
}

/** A misspelled name would otherwise show only as a dividend or a correlation that is never used. */
function unknownNames({ records }: Contents, quoted: readonly string[]): DataFinding[] {
  const named = records.flatMap((record) =>
    record.kind === 'dividends' || record.kind === 'correlations' ? namesOfRecord(record) : [],
  );
  const unknown = [...new Set(named)].filter(
    (name) => !pairNamed(name) && !quoted.some((own) => isSameName(own, name)),
  );
  if (unknown.length === 0) return [];
  const message =
    `There are no quotes of ${formatSome(unknown, 5)} yet, so what the files say of that is kept and not used. ` +
    `There are quotes of ${formatSome(quoted, 10)}.`;
  return [{ kind: 'unknown-names', severity: 'warning', message }];
}

/** The date in a file's name may be that of its download. */
function recordsAhead({ records }: Contents, latest: string): DataFinding[] {
  return groupRecords(records).flatMap((group): DataFinding[] => {
    const [first] = group.map(({ contents }) => contents.date ?? '').sort();
    if (first <= latest) return [];
    const { kind, names } = overviewOfRecords(group);
    const message =
      `The ${RECORD_WORDS[kind].name} of ${formatSome(names)} are of ${first}, and the latest quotes of ${latest}. ` +
      'A run uses nothing that is later than its day.';
    return [{ kind: `${kind}-ahead`, severity: 'warning', message }];
  });
}
