import type { LevelHistory } from '../../../../engine/market/surface.ts';
import { volatilityIndexNamedIn } from '../../../../engine/market/volatility-indices.ts';
import { median } from '../../../../engine/math/statistics.ts';
import { placeOf } from '../../table/sheet.ts';
import { findQuoteDate } from '../dates/quote-dates.ts';
import type { CurveSource } from '../days/day-curves.ts';
import type { Recognised } from '../layouts/recognise.ts';
import { askFor } from '../questions.ts';
import type { ImportedSeries } from '../reading.ts';
import { type RejectedRow, titleWords } from '../table.ts';
import { checkAreCloses, type KnownSpots } from './closes.ts';
import { readCurves } from './curves.ts';
import { levelGap } from './level-gaps.ts';
import { readHolidays, readLevels } from './series.ts';

export interface SeriesContents {
  series: ImportedSeries;
  rejected: RejectedRow[];
}

/** A volatility index, in points, has stayed within these. */
const INDEX_RANGE = [3, 200];

export function readSeries(reading: Recognised, known: KnownSpots, knownIndex?: string): SeriesContents {
  const { source, options } = reading;
  if (reading.layout.kind === 'holidays') {
    const { holidays, rejected } = readHolidays(reading);
    return { series: { kind: 'holidays', source, rows: holidays }, rejected };
  }
  const { levels, rejected } = readLevels(reading);
  const index = indexOfLevels(reading, levels, known, knownIndex);
  if (index) return { series: { kind: 'index-closes', source, index, rows: inPoints(reading, levels) }, rejected };
  const rows = options.indexOf ? inPoints(reading, levels) : levels;
  checkAreCloses(reading, rows, known);
  return { series: { kind: 'closes', source, rows }, rejected };
}

/** A curve imported on its own is kept by date, so it needs one. */
export function curveSeries({ reading, file }: CurveSource): SeriesContents {
  const { source } = reading;
  const date = file ? undefined : (reading.options.date ?? findQuoteDate(reading)?.date);
  if (!file && !date) throw askFor('date', 'date', `${placeOf(reading.table.sheet)} is a curve with no date.`);
  const { curves, rejected } = file ?? readCurves(reading, date);
  return { series: { kind: 'curves', source, rows: curves }, rejected };
}

/** The name of the volatility index, where that is what the levels are and not the underlying's own closes. */
function indexOfLevels(
  { table, options, note }: Recognised,
  levels: LevelHistory,
  { spots }: KnownSpots,
  knownIndex?: string,
): string | undefined {
  const { underlying = '', kind, indexOf } = options;
  if (kind === 'spots' || indexOf || !underlying || volatilityIndexNamedIn(underlying)) return undefined;
  if (levelGap(levels, spots)?.verdict === 'same' && !kind) return undefined;
  const words = `${titleWords(table, true)} ${table.sheet.rows[table.headerRow]?.join(' ') ?? ''}`;
  const isInRange = levels.every(({ level }) => level > INDEX_RANGE[0] && level < INDEX_RANGE[1]);
  const named = volatilityIndexNamedIn(words);
  if (kind === 'volatility-index' || (named && isInRange)) {
    const index = knownIndex ?? named ?? `${underlying}-VOL`;
    note(
      'volatility-index',
      'info',
      `${placeOf(table.sheet)} is kept as ${index}, the volatility index of ${underlying}.`,
    );
    return index;
  }
  return undefined;
}

function inPoints({ table, note }: Recognised, levels: LevelHistory): LevelHistory {
  if (median(levels.map(({ level }) => level)) > INDEX_RANGE[0]) return levels;
  note('index-unit', 'info', `${placeOf(table.sheet)}: the levels are decimals, and are kept as index points.`);
  return levels.map(({ date, level }) => ({ date, level: Number((100 * level).toPrecision(15)) }));
}
