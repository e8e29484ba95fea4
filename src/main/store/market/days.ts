import type { Statement } from 'better-sqlite3';
import type { IsoDate } from '../../../engine/market/dates.ts';
import type { DroppedQuote } from '../../../engine/market/quotes/raw-quote.ts';
import type { DataFinding, Surface } from '../../../engine/market/surface.ts';
import { surfaceVolAt } from '../../../engine/market/surface-vols.ts';
import { forwardAt, termStructureOf } from '../../../engine/market/term-structure.ts';
import type { Database } from '../file/database.ts';

export interface MarketDaySummary {
  id: number;
  underlying: string;
  date: IsoDate;
  /** From 1; a corrected file makes the next. */
  version: number;
  importedAt: string;
  synthetic: boolean;
  spot: number;
  quotes: number;
  expiries: number;
  /** At the forward, three months out. */
  atmVol: number;
  warnings: number;
}

export interface SourceReference {
  name: string;
  sha256: string;
}

export interface MarketDay extends MarketDaySummary {
  /** As imported: never smoothed. */
  surface: Surface;
  findings: DataFinding[];
  sources: SourceReference[];
}

export interface NewMarketDay
  extends Pick<MarketDay, 'underlying' | 'version' | 'importedAt' | 'synthetic' | 'surface' | 'findings' | 'sources'> {
  spotIsImplied: boolean;
  dropped: DroppedQuote[];
}

export interface DateRange {
  from?: IsoDate;
  to?: IsoDate;
}

type SummaryRow = Omit<MarketDaySummary, 'synthetic'> & { synthetic: number };

const SUMMARY = `id, underlying, date, version, imported_at AS importedAt, synthetic, spot, quotes, expiries,
  atm_vol AS atmVol, warnings`;
const SUMMARY_YEARS = 0.25;

const statements = new WeakMap<Database, Map<string, Statement>>();

/** An import of thousands of days would otherwise spend most of its transaction preparing the same few statements. */
export function prepared<Row = unknown>(db: Database, sql: string): Statement<unknown[], Row> {
  const known = statements.get(db) ?? new Map<string, Statement>();
  const statement = known.get(sql) ?? db.prepare(sql);
  statements.set(db, known.set(sql, statement));
  return statement as Statement<unknown[], Row>;
}

function summaryOf(row: SummaryRow): MarketDaySummary {
  return { ...row, synthetic: row.synthetic === 1 };
}

/** The latest version of each day. */
export function selectDays(db: Database, underlying?: string): MarketDaySummary[] {
  const filter = underlying === undefined ? [] : [underlying];
  const where = underlying === undefined ? '' : 'WHERE underlying = ?';
  return db
    .prepare<string[], SummaryRow>(`SELECT ${SUMMARY} FROM latest_market_days ${where} ORDER BY underlying, date`)
    .all(...filter)
    .map(summaryOf);
}

/** With no date, the latest day; with no version, the latest version. */
export function selectDay(db: Database, underlying: string, date?: IsoDate, version?: number): MarketDay | null {
  const row = prepared<SummaryRow & { surface: string; findings: string }>(
    db,
    `SELECT ${SUMMARY}, surface, findings FROM market_days JOIN market_day_contents ON day_id = id
       WHERE underlying = :underlying ${date === undefined ? '' : 'AND date = :date'}
         AND version = coalesce(:version, version)
       ORDER BY date DESC, version DESC LIMIT 1`,
  ).get({ underlying, date, version: version ?? null });
  if (!row) return null;
  const sources = prepared<SourceReference>(
    db,
    'SELECT name, source AS sha256 FROM market_day_sources WHERE day_id = ? ORDER BY rowid',
  ).all(row.id);
  return { ...summaryOf(row), surface: JSON.parse(row.surface), findings: JSON.parse(row.findings), sources };
}

export function selectSurfaces(db: Database, underlying: string, { from, to }: DateRange): Surface[] {
  return db
    .prepare<string[], string>(
      `SELECT surface FROM latest_market_days JOIN market_day_contents ON day_id = id
       WHERE underlying = ? AND date BETWEEN ? AND ? ORDER BY date`,
    )
    .pluck()
    .all(underlying, from ?? '0000', to ?? '9999')
    .map((text) => JSON.parse(text));
}

export function selectDroppedQuotes(db: Database, dayId: number): DroppedQuote[] {
  const select = db.prepare<[number], string>('SELECT dropped FROM market_day_contents WHERE day_id = ?');
  return JSON.parse(select.pluck().get(dayId) ?? '[]');
}

/** Returns the new day's id. Its sources are already saved. */
export function insertDay(db: Database, day: NewMarketDay): number {
  const { surface, findings } = day;
  const { lastInsertRowid: id } = prepared(
    db,
    `INSERT INTO market_days (underlying, date, version, imported_at, synthetic, spot, spot_is_implied, quotes,
         expiries, atm_vol, warnings) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
  ).run(
    day.underlying,
    surface.date,
    day.version,
    day.importedAt,
    Number(day.synthetic),
    surface.spot,
    Number(day.spotIsImplied),
    surface.slices.reduce((count, slice) => count + slice.quotes.length, 0),
    surface.slices.length,
    surfaceVolAt(surface, SUMMARY_YEARS, forwardAt(termStructureOf(surface), SUMMARY_YEARS)),
    findings.filter((finding) => finding.severity === 'warning').length,
  );
  const contents = [surface, findings, day.dropped].map((part) => JSON.stringify(part));
  prepared(db, 'INSERT INTO market_day_contents VALUES (?, ?, ?, ?)').run(id, ...contents);
  const link = prepared(db, 'INSERT OR IGNORE INTO market_day_sources VALUES (?, ?, ?)');
  for (const { name, sha256 } of day.sources) link.run(id, sha256, name);
  return Number(id);
}
