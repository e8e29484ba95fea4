import type { LevelHistory } from '../../../../engine/market/surface.ts';
import { volatilityIndexNamedIn } from '../../../../engine/market/volatility-indices.ts';
import { median } from '../../../../engine/math/statistics.ts';
import { placeOf } from '../../table/sheet.ts';
import { findQuoteDate } from '../dates/quote-dates.ts';
import type { CurveSource } from '../days/day-curves.ts';
import type { Recognised } from '../layouts/recognise.ts';
import { askFor, askWhich } from '../questions.ts';
import type { ImportedSeries, KnownMarket } from '../reading.ts';
import { type RejectedRow, titleWords } from '../table.ts';
import { readCurves } from './curves.ts';
import { readHolidays, readLevels } from './series.ts';

export interface SeriesContents {
  series: ImportedSeries;
  rejected: RejectedRow[];
  underlying?: string;
}

/** A volatility index, in points, has stayed within these. */
const INDEX_RANGE = [3, 200];
/** Two sources of one day's close differ by far less than this factor. */
const SAME_LEVEL = 1.25;

export function readSeries(reading: Recognised, source: number, known: KnownMarket): SeriesContents {
  if (reading.layout.kind === 'holidays') {
    const { holidays, rejected } = readHolidays(reading);
    return { series: { kind: 'holidays', source, rows: holidays }, rejected };
  }
  const { levels, rejected, underlying } = readLevels(reading);
  const index = indexOfLevels(reading, levels, known);
  if (index) return { series: { kind: 'index-closes', source, index, rows: inPoints(reading, levels) }, rejected };
  const rows = reading.options.indexOf ? inPoints(reading, levels) : levels;
  return { series: { kind: 'closes', source, rows }, rejected, underlying };
}

/** A curve imported on its own is kept by date, so it needs one. */
export function curveSeries({ reading, source, file }: CurveSource): SeriesContents {
  const date = file ? undefined : (reading.options.date ?? findQuoteDate(reading)?.date);
  if (!file && !date) throw askFor('date', 'date', `${placeOf(reading.table.sheet)} is a curve with no date.`);
  const { curves, rejected } = file ?? readCurves(reading, date);
  return { series: { kind: 'curves', source, rows: curves }, rejected };
}

/** The name of the volatility index, where that is what the levels are and not the underlying's own closes. */
function indexOfLevels(
  { table, options, note }: Recognised,
  levels: LevelHistory,
  known: KnownMarket,
): string | undefined {
  const { underlying = '', kind, indexOf } = options;
  if (kind === 'spots' || indexOf || !underlying || volatilityIndexNamedIn(underlying)) return undefined;
  const words = `${titleWords(table, true)} ${table.sheet.rows[table.headerRow]?.join(' ') ?? ''}`;
  const isInRange = levels.every(({ level }) => level > INDEX_RANGE[0] && level < INDEX_RANGE[1]);
  const named = volatilityIndexNamedIn(words);
  if (kind === 'volatility-index' || (named && isInRange)) {
    const index = known.volatilityIndex ?? named ?? `${underlying}-VOL`;
    note(
      'volatility-index',
      'info',
      `${placeOf(table.sheet)} is kept as ${index}, the volatility index of ${underlying}.`,
    );
    return index;
  }
  const spots = new Map(known.spots.map(({ date, level }) => [date, level]));
  const ratio = median(
    levels.flatMap(({ date, level }) => (spots.has(date) ? level / (spots.get(date) ?? level) : [])),
  );
  const overall = median(known.spots.map(({ level }) => level)) / median(levels.map(({ level }) => level));
  if (ratio > SAME_LEVEL || ratio < 1 / SAME_LEVEL || (isInRange && overall > 10)) {
    const text = `${placeOf(table.sheet)}: the levels are far from the workspace's spots of ${underlying}. What are they?`;
    throw askWhich('kind', text, ['spots', 'volatility-index']);
  }
  return undefined;
}

function inPoints({ table, note }: Recognised, levels: LevelHistory): LevelHistory {
  if (median(levels.map(({ level }) => level)) > INDEX_RANGE[0]) return levels;
  note('index-unit', 'info', `${placeOf(table.sheet)}: the levels are decimals, and are kept as index points.`);
  return levels.map(({ date, level }) => ({ date, level: Number((100 * level).toPrecision(15)) }));
}
