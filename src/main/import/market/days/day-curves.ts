import { InputError } from '../../../../engine/errors.ts';
import { type DatedCurve, flatCurve, type ZeroCurve } from '../../../../engine/market/curve.ts';
import { daysBetween, type IsoDate } from '../../../../engine/market/dates.ts';
import type { DataFinding } from '../../../../engine/market/surface.ts';
import { looksLikeNumber } from '../../table/numbers.ts';
import { placeOf } from '../../table/sheet.ts';
import { dateColumnReader } from '../dates/quote-dates.ts';
import type { Recognised } from '../layouts/recognise.ts';
import { type CurveFile, readCurves } from '../series/curves.ts';

/** Bond markets keep other holidays than equity markets, so a curve a few days old is usual. */
const OLDEST_CURVE_DAYS = 7;

export interface CurveSource {
  reading: Recognised;
  /** Null for a curve with no date, which is read afresh for each day. */
  file: CurveFile | null;
}

export interface DayCurve {
  curve: ZeroCurve;
  source?: number;
  notes: DataFinding[];
}

export function curveSourceOf(reading: Recognised): CurveSource {
  return { reading, file: dateColumnReader(reading) ? readCurves(reading) : null };
}

/** The latest on or shortly before the date. `curves` rise by date. */
export function recentCurve(curves: readonly DatedCurve[], date: IsoDate): DatedCurve | undefined {
  const latest = curves.findLast((each) => each.date <= date);
  return latest && daysBetween(latest.date, date) <= OLDEST_CURVE_DAYS ? latest : undefined;
}

/** The rates that came with the import, for one day. */
export function curveFor(sources: readonly CurveSource[], date: IsoDate, rate?: number): DayCurve | undefined {
  if (rate !== undefined) return { curve: flatCurve(rate), notes: [] };
  if (sources.length === 0) return undefined;
  const candidates = sources.flatMap(({ reading, file }) => {
    const { curves, rejected } = file ?? readCurves(reading, date);
    // One bad rate would move every discount near it, and nothing else would show that.
    const [fault] = curves.length === 1 ? rejected.filter(({ row }) => isOfFigures(reading, row)) : [];
    if (fault) throw new InputError(`${placeOf(reading.table.sheet, fault.row - 1)}: ${fault.reason}.`);
    const dated = recentCurve(curves, date) ?? (sources.length === 1 && curves.length === 1 ? curves[0] : undefined);
    return dated ? { ...dated, reading } : [];
  });
  const [best] = candidates.sort((a, b) => daysBetween(a.date, b.date));
  if (!best) {
    const place = placeOf(sources[0].reading.table.sheet);
    throw new InputError(`${place} has no curve for ${date} or the ${OLDEST_CURVE_DAYS} days before it.`);
  }
  const notes = [...best.reading.notes];
  if (best.date !== date) {
    const severity = recentCurve([best], date) ? 'info' : 'warning';
    notes.push({ kind: 'curve-date', severity, message: `The curve is that of ${best.date}, not of the quotes' day.` });
  }
  return { curve: best.curve, source: best.reading.source, notes };
}

/** As opposed to a note or a total under the table. */
function isOfFigures({ table }: Recognised, row: number): boolean {
  const cells = table.sheet.rows[row - 1].filter((cell) => cell !== null);
  const first = String(cells[0]);
  if (cells.length < 2 || /^(?:total|sum|average|mean)\b/i.test(first)) return false;
  return /^[-+\d]/.test(first) || cells.some(looksLikeNumber);
}
