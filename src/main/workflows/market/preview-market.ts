import { InputError } from '../../../engine/errors.ts';
import type { DataFinding, LevelHistory, Surface } from '../../../engine/market/surface.ts';
import { ROLES, roleName } from '../../import/market/columns/roles.ts';
import { CHOICES, type MarketInput } from '../../import/market/options.ts';
import type { SheetPreview } from '../../import/market/preview.ts';
import type { ImportedSeries, ImportProblem, MarketContents } from '../../import/market/reading.ts';
import type { RejectedRow } from '../../import/market/table.ts';
import { transact } from '../../store/file/database.ts';
import { deleteMapping, selectMappings } from '../../store/market/column-mappings.ts';
import { selectDay } from '../../store/market/days.ts';
import { selectUnderlyingNames } from '../../store/market/series.ts';
import type { Context } from '../context.ts';
import { tryToRead } from './import-market.ts';
import { checkRecords } from './record-checks.ts';
import {
  type DayOverview,
  overviewOfDay,
  overviewOfSeries,
  type SeriesOverview,
  type StoredDay,
  statusOf,
} from './store-market.ts';
import { groupRecords, overviewOfRecords, type RecordsOverview } from './store-records.ts';

export type PreviewDay = DayOverview & { surface: Surface };

/** What an import would bring, small enough to send to a page whatever the size of the files. */
export interface ContentsPreview {
  underlying: string;
  underlyings: string[];
  days: { underlying: string; date: string; status: StoredDay['status'] }[];
  /** The latest day of the first underlying, and of each of the others. */
  day: PreviewDay | null;
  otherDays: PreviewDay[];
  series: SeriesOverview[];
  records: RecordsOverview[];
  /** Of the first series, to plot: closes by date, or the latest curve. */
  plot: { levels: LevelHistory } | { years: number[]; rates: number[] } | null;
  rejected: RejectedRow[];
  rejectedCount: number;
  notes: DataFinding[];
}

export interface MarketPreview {
  sheet: SheetPreview | null;
  problem: ImportProblem | null;
  contents: ContentsPreview | null;
}

/** What the import dialog offers to choose from. */
export interface ImportChoices {
  underlyings: string[];
  mappings: string[];
  roles: { value: string; label: string; group: string }[];
  conventions: { option: string; about: string; values: { value: string; label: string }[] }[];
}

const REJECTED_SHOWN = 200;
const UNDERLYINGS_SHOWN = 50;
const NOTES_SHOWN = 30;

export async function previewMarket(context: Context, input: MarketInput): Promise<MarketPreview> {
  const { contents, problem, preview } = await tryToRead(context, input);
  return { sheet: preview, problem, contents: contents && previewOfContents(context, contents) };
}

function previewOfContents(context: Context, contents: MarketContents): ContentsPreview {
  const { underlying, underlyings, days, series, rejected, notes } = contents;
  const latestOf = (name: string): PreviewDay | null => {
    const latest = days.findLast((day) => day.underlying === name);
    return latest ? { ...overviewOfDay(latest), surface: latest.surface } : null;
  };
  return {
    underlying,
    underlyings,
    days: days.map((day) => ({
      underlying: day.underlying,
      date: day.surface.date,
      status: statusOf(day, selectDay(context.db, day.underlying, day.surface.date)),
    })),
    day: latestOf(underlying),
    otherDays: underlyings.slice(1, UNDERLYINGS_SHOWN).flatMap((name) => latestOf(name) ?? []),
    series: series.map((each) => overviewOfSeries(each.underlying, each)),
    records: groupRecords(contents.records).map(overviewOfRecords),
    plot: series.length > 0 ? plotOf(series[0]) : null,
    rejected: rejected.slice(0, REJECTED_SHOWN),
    rejectedCount: rejected.length,
    notes: [...checkRecords(context, contents), ...notes].slice(0, NOTES_SHOWN),
  };
}

function plotOf(series: ImportedSeries): ContentsPreview['plot'] {
  if (series.kind === 'holidays') return null;
  return series.kind === 'curves' ? series.rows[series.rows.length - 1].curve : { levels: series.rows };
}

export function importChoices(context: Context): ImportChoices {
  return {
    underlyings: selectUnderlyingNames(context.db),
    mappings: selectMappings(context.db).map(({ name }) => name),
    roles: ROLES.map(({ role, label, group }) => ({ value: roleName(role), label, group })),
    conventions: Object.entries(CHOICES).map(([option, { about, values }]) => ({
      option,
      about,
      values: Object.entries(values).map(([value, label]) => ({ value, label })),
    })),
  };
}

export function listMappings(context: Context): ReturnType<typeof selectMappings> {
  return selectMappings(context.db);
}

export function forgetMapping(context: Context, { name }: { name: string }): void {
  transact(context.db, () => {
    if (!deleteMapping(context.db, name)) throw new InputError(`The workspace has no mapping "${name}".`);
    context.log('mapping.delete', { summary: `Deleted the mapping "${name}"`, name });
  });
}
