import { formatCount, formatSome } from '../../../common/format.ts';
import { RECORD_WORDS } from '../../../common/market-files.ts';
import type { IsoDate } from '../../../engine/market/dates.ts';
import type { DataFinding } from '../../../engine/market/surface.ts';
import type { SourceHash } from '../../../engine/risk/run.ts';
import type { MarketContents } from '../../import/market/reading.ts';
import { type MarketRecord, namesOfRecord, type RecordKind, subjectOf } from '../../import/market/records/record.ts';
import { saveCurrency, selectCurrency } from '../../store/market/currencies.ts';
import { selectDays } from '../../store/market/days.ts';
import { saveRecord, selectHolding } from '../../store/market/records.ts';
import { saveSource } from '../../store/sources.ts';
import type { NamedFile } from '../../support/files.ts';
import type { Context } from '../context.ts';

/** What an import brings of one kind: of one underlying, currency or pair, or all its correlations. */
export interface RecordsOverview {
  kind: RecordKind;
  names: string[];
  /** Dividends, correlations, or days. */
  rows: number;
  /** Of dividends, the first and last ex-date. Null where there is no date. */
  from: IsoDate | null;
  to: IsoDate | null;
}

export interface StoredRecords {
  records: (RecordsOverview & { changed: number })[];
  notes: DataFinding[];
}

type Reading = Pick<MarketContents, 'records' | 'currencies' | 'days'> & { sources: NamedFile[] };

export function groupRecords<Each extends MarketRecord>(records: readonly Each[]): Each[][] {
  const keyOf = (record: Each): string =>
    record.kind === 'correlations' ? record.kind : `${record.kind} ${subjectOf(namesOfRecord(record))}`;
  return [...Map.groupBy(records, keyOf).values()];
}

function datesOf({ kind, contents }: MarketRecord): (IsoDate | null)[] {
  return kind === 'dividends' ? contents.dividends.map(({ exDate }) => exDate) : [contents.date];
}

export function overviewOfRecords(group: readonly MarketRecord[]): RecordsOverview {
  const rows = group.flatMap(datesOf);
  const dates = rows.filter((date) => date !== null).sort();
  const names = [...new Set(group.flatMap(namesOfRecord))];
  return { kind: group[0].kind, names, rows: rows.length, from: dates[0] ?? null, to: dates.at(-1) ?? null };
}

/** Call it in the import's transaction, once the days are stored. */
export function storeRecords(context: Context, reading: Reading, sources: readonly SourceHash[]): StoredRecords {
  const { db } = context;
  const notes = storeCurrencies(context, reading, sources);
  const startOf = startsOfUndated(context, reading);
  const records = groupRecords(reading.records).map((group) => {
    const changed = group.flatMap((record) => {
      const subject = subjectOf(namesOfRecord(record));
      const since = record.contents.date ?? startOf(record, subject);
      return saveRecord(db, record, { subject, since, source: sources[record.source].sha256 }) ? { record, since } : [];
    });
    const overview = overviewOfRecords(group);
    const what = `${RECORD_WORDS[overview.kind].name} of ${formatSome(overview.names)}`;
    const replacing = changed.find(({ record, since }) => since !== record.contents.date);
    if (replacing) {
      const message = `The ${what} have no date, and replace those in the workspace from ${replacing.since} on.`;
      notes.push({ kind: `${overview.kind}-replaced`, severity: 'info', message });
    }
    const used = [...new Set(changed.map(({ record }) => record.source))];
    for (const source of used) saveSource(db, reading.sources[source]);
    const rows = changed.flatMap(({ record }) => datesOf(record)).length;
    if (used.length > 0) {
      context.log('market.import', {
        summary: `Imported ${formatSome(overview.names)}: ${formatCount(rows, RECORD_WORDS[overview.kind].row)}`,
        sources: used.map((source) => sources[source]),
      });
    }
    // A list that says that nothing is paid has no rows, and is a change all the same.
    return { ...overview, changed: Math.max(rows, used.length) };
  });
  return { records, notes };
}

/**
 * The first record of a subject holds for every day. A later one with no date holds from the first day of the quotes
 * that came with it, or else from the latest day of quotes, so that earlier days keep what was known then.
 */
function startsOfUndated(
  { db }: Context,
  { days }: Reading,
): (record: MarketRecord, subject: string) => IsoDate | null {
  const starts = new Map(selectDays(db).map(({ underlying, date }) => [subjectOf([underlying]), date]));
  for (const { underlying, surface } of days.toReversed()) starts.set(subjectOf([underlying]), surface.date);
  return ({ kind }, subject) => {
    const latest = selectHolding(db, kind, subject);
    if (!latest) return null;
    const own = subject.split('|').flatMap((name) => starts.get(name) ?? []);
    return (own.length > 0 ? own : [latest.since]).sort().at(-1) || null;
  };
}

/** What a user has set stays, since it was most likely set to correct such a file. */
function storeCurrencies(context: Context, reading: Reading, sources: readonly SourceHash[]): DataFinding[] {
  return reading.currencies.flatMap(({ underlying, currency, source }): DataFinding[] => {
    const before = selectCurrency(context.db, underlying);
    if (before?.currency === currency) return [];
    const differs = `${sources[source].name} gives ${underlying} in ${currency}`;
    if (before && !before.source) {
      const message = `${differs}, but its currency was set to ${before.currency}, which stays.`;
      return [{ kind: 'currency-differs', severity: 'warning', message }];
    }
    saveCurrency(context.db, underlying, currency, saveSource(context.db, reading.sources[source]));
    context.log('market.currency', { summary: `${underlying} is in ${currency}`, underlying, currency });
    const message = `${differs}. It was in ${before?.currency} until now.`;
    return before ? [{ kind: 'currency-differs', severity: 'warning', message }] : [];
  });
}
