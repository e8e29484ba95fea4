import { formatCount } from '../../../common/format.ts';
import { SERIES_LABELS } from '../../../common/market-files.ts';
import type { IsoDate } from '../../../engine/market/dates.ts';
import { type ExpirySummary, summariseExpiry } from '../../../engine/market/expiry-summary.ts';
import type { DataFinding, Surface } from '../../../engine/market/surface.ts';
import { recentCurve } from '../../import/market/days/day-curves.ts';
import type { ImportedDay, ImportedSeries, MarketContents } from '../../import/market/reading.ts';
import type { RejectedRow } from '../../import/market/table.ts';
import { type Database, transact } from '../../store/file/database.ts';
import { insertAmericanDay } from '../../store/market/american-days.ts';
import { saveMapping } from '../../store/market/column-mappings.ts';
import { insertDay, type MarketDay, type SourceReference, selectDay, selectDays } from '../../store/market/days.ts';
import {
  saveClosingLevels,
  saveCurves,
  saveHolidays,
  saveVolatilityIndex,
  selectUnderlyingNames,
} from '../../store/market/series.ts';
import { saveSource } from '../../store/sources.ts';
import type { NamedFile } from '../../support/files.ts';
import { sha256 } from '../../support/hash.ts';
import { matchBooksToMarket } from '../book/books.ts';
import type { Context } from '../context.ts';
import { checkRecords } from './record-checks.ts';
import { type StoredRecords, storeRecords } from './store-records.ts';

/** Files that have been read and checked, ready for `storeMarket`. */
export interface MarketReading extends MarketContents {
  /** As the contents number them. */
  sources: NamedFile[];
  indexOf?: string;
}

export interface DayOverview {
  underlying: string;
  date: IsoDate;
  spot: number;
  quotes: number;
  dropped: number;
  synthetic: boolean;
  expiries: Pick<ExpirySummary, 'expiry' | 'years' | 'forward' | 'discount' | 'atmVol' | 'atmIsEstimated' | 'quotes'>[];
  findings: DataFinding[];
}

export interface StoredDay extends DayOverview {
  id: number;
  version: number;
  status: 'new' | 'corrected' | 'unchanged';
}

export interface SeriesOverview {
  kind: ImportedSeries['kind'];
  /** The name it is kept under. */
  underlying: string;
  rows: number;
  from: IsoDate;
  to: IsoDate;
}

export interface MarketImport {
  /** The first, where there are several. Empty where the files are of none. */
  underlying: string;
  underlyings: string[];
  /** By rising date. */
  days: StoredDay[];
  series: (SeriesOverview & { changed: number })[];
  records: StoredRecords['records'];
  rejected: RejectedRow[];
  notes: DataFinding[];
  sources: SourceReference[];
}

/** One transaction. What the workspace already holds is left as it is, so the same files again change nothing. */
export function storeMarket(context: Context, reading: MarketReading): MarketImport {
  const { db } = context;
  const sources = reading.sources.map(({ name, bytes }) => ({ name, sha256: sha256(bytes) }));
  return transact(db, () => {
    // A file is kept only if something came of it, which is known only after the rows that refer to it are written.
    db.pragma('defer_foreign_keys = ON');
    const stored = reading.underlyings.map((name) => storeUnderlying(context, name, reading, sources));
    const { records, notes } = storeRecords(context, reading, sources);
    if (reading.mappingToSave && saveMapping(db, reading.mappingToSave)) {
      const mapping = reading.mappingToSave;
      context.log('mapping.save', { summary: `Saved the mapping "${mapping.name}"`, mapping });
    }
    const matched = matchBooksToMarket(context).map(
      ({ name, version, change }): DataFinding => ({
        kind: 'book-matched',
        severity: 'info',
        message: `Book ${name}, version ${version}: ${change}.`,
      }),
    );
    return {
      underlying: stored[0]?.underlying ?? '',
      underlyings: stored.map(({ underlying }) => underlying),
      days: stored.flatMap(({ days }) => days).sort((a, b) => a.date.localeCompare(b.date)),
      series: stored.flatMap(({ series }) => series),
      records,
      rejected: reading.rejected,
      notes: [
        ...reading.notes,
        ...stored.flatMap(({ notes }) => notes),
        ...notes,
        ...checkRecords(context, reading),
        ...matched,
      ],
      sources,
    };
  });
}

type StoredUnderlying = Pick<MarketImport, 'underlying' | 'days' | 'series' | 'notes'>;

function storeUnderlying(
  context: Context,
  name: string,
  reading: MarketReading,
  sources: SourceReference[],
): StoredUnderlying {
  const { db } = context;
  const underlying = asSpelledBefore(db, name);
  const ownDays = reading.days.filter((day) => day.underlying === name);
  const ownSeries = reading.series.filter((each) => each.underlying === name);
  const days = ownDays.map((day) => storeDay(context, underlying, day, sources));
  const series = ownSeries.map((each) => ({
    ...overviewOfSeries(underlying, each),
    changed: storeSeries(db, underlying, each, sources[each.source].sha256),
  }));
  const changed = ownSeries.filter((_, at) => series[at].changed > 0);
  const used = new Set([
    ...ownDays.flatMap((day, at) => (days[at].status === 'unchanged' ? [] : day.sources)),
    ...changed.map(({ source }) => source),
  ]);
  for (const source of used) saveSource(db, reading.sources[source]);
  const result = { underlying, days, series, notes: daysBehindCurves(db, underlying, changed, days) };
  if (used.size > 0)
    logImport(
      context,
      result,
      [...used].map((source) => sources[source]),
    );
  linkIndices(context, underlying, ownSeries, reading.indexOf);
  return result;
}

function asSpelledBefore(db: Database, underlying: string): string {
  return selectUnderlyingNames(db).find((name) => name.toLowerCase() === underlying.toLowerCase()) ?? underlying;
}

export function overviewOfDay({
  underlying,
  surface,
  dropped,
  findings,
  synthetic,
}: ImportedDay & { underlying: string }): DayOverview {
  const expiries = surface.slices.map((slice) => {
    const { expiry, years, forward, discount, atmVol, atmIsEstimated, quotes } = summariseExpiry(slice, surface);
    return { expiry, years, forward, discount, atmVol, atmIsEstimated, quotes };
  });
  const quotes = expiries.reduce((count, expiry) => count + expiry.quotes, 0);
  return {
    underlying,
    date: surface.date,
    spot: surface.spot,
    quotes,
    dropped: dropped.length,
    synthetic,
    expiries,
    findings,
  };
}

export function overviewOfSeries(underlying: string, series: ImportedSeries): SeriesOverview {
  const dates = series.rows.map((row) => (typeof row === 'string' ? row : row.date));
  const name = series.kind === 'index-closes' ? series.index : underlying;
  return { kind: series.kind, underlying: name, rows: dates.length, from: dates[0], to: dates[dates.length - 1] };
}

export function statusOf(day: ImportedDay, latest: MarketDay | null): StoredDay['status'] {
  if (!latest) return 'new';
  const isSame = latest.synthetic === day.synthetic && JSON.stringify(latest.surface) === JSON.stringify(day.surface);
  return isSame ? 'unchanged' : 'corrected';
}

export function storeDay(
  context: Context,
  underlying: string,
  read: ImportedDay,
  sources: SourceReference[],
): StoredDay {
  const latest = selectDay(context.db, underlying, read.surface.date);
  const status = statusOf(read, latest);
  if (latest && status === 'unchanged')
    return { ...overviewOfDay({ ...read, underlying }), id: latest.id, version: latest.version, status };
  const day = { ...read, underlying, findings: [...read.findings, ...lostExpiries(read.surface, latest)] };
  const version = (latest?.version ?? 0) + 1;
  const own = day.sources.map((source) => sources[source]);
  const id = insertDay(context.db, { ...day, version, importedAt: context.now(), sources: own });
  if (day.asRead) insertAmericanDay(context.db, id, day.asRead);
  return { ...overviewOfDay(day), id, version, status };
}

/** Someone who imports a day's files one at a time replaces each with the next. */
function lostExpiries({ slices }: Surface, latest: MarketDay | null): DataFinding[] {
  const lost = latest?.surface.slices.filter(({ expiry }) => slices.every((slice) => slice.expiry !== expiry)) ?? [];
  if (lost.length === 0) return [];
  const message =
    `This version lacks ${formatCount(lost.length, 'expiry', 'expiries')} of the one before. ` +
    "A new version replaces the whole day: import all of a day's files together.";
  return [{ kind: 'lost-expiries', severity: 'warning', message }];
}

/** A stored surface keeps the discounts that it was built with. */
function daysBehindCurves(
  db: Database,
  underlying: string,
  series: readonly ImportedSeries[],
  read: readonly StoredDay[],
): DataFinding[] {
  const curves = series.flatMap((each) => (each.kind === 'curves' ? each.rows : []));
  const stored = curves.length > 0 ? selectDays(db, underlying) : [];
  const behind = stored.filter(({ date }) => read.every((day) => day.date !== date) && recentCurve(curves, date));
  if (behind.length === 0) return [];
  const message =
    `The curve does not change the rates of ${formatCount(behind.length, 'stored day')} that it covers, from ` +
    `${behind[0].date}. To apply it, import the quotes again with it as their curve.`;
  return [{ kind: 'curve-not-applied', severity: 'warning', message }];
}

function storeSeries(db: Database, underlying: string, series: ImportedSeries, source: string): number {
  switch (series.kind) {
    case 'curves':
      return saveCurves(db, underlying, series.rows, source);
    case 'closes':
      return saveClosingLevels(db, underlying, series.rows, source);
    case 'holidays':
      return saveHolidays(db, underlying, series.rows, source);
    case 'index-closes':
      return saveClosingLevels(db, series.index, series.rows, source);
  }
}

function linkIndices(context: Context, underlying: string, series: readonly ImportedSeries[], indexOf?: string): void {
  const links = series.flatMap((each) => (each.kind === 'index-closes' ? { underlying, index: each.index } : []));
  if (indexOf) links.push({ underlying: indexOf, index: underlying });
  for (const link of links) {
    if (saveVolatilityIndex(context.db, link.underlying, link.index) === 0) continue;
    context.log('market.link-index', {
      summary: `${link.index} is the volatility index of ${link.underlying}`,
      ...link,
    });
  }
}

function logImport(context: Context, { underlying, days, series }: StoredUnderlying, sources: SourceReference[]): void {
  const stored = days.filter(({ status }) => status !== 'unchanged');
  const parts = [
    ...(stored.length > 1 ? [`${formatCount(stored.length, 'day')}, ${stored[0].date} to ${stored.at(-1)?.date}`] : []),
    ...(stored.length === 1 ? [`${stored[0].date}, version ${stored[0].version}`] : []),
    ...series.flatMap(({ kind, changed }) => (changed > 0 ? formatCount(changed, SERIES_LABELS[kind]) : [])),
  ];
  const corrected = stored
    .filter(({ status }) => status === 'corrected')
    .map(({ date, version }) => ({ date, version }));
  context.log('market.import', {
    summary: `Imported ${underlying}: ${parts.join('; ')}`,
    underlying,
    sources,
    corrected,
  });
}
