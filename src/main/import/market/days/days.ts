import { formatCount } from '../../../../common/format.ts';
import { InputError } from '../../../../engine/errors.ts';
import { findArbitrage } from '../../../../engine/market/arbitrage/arbitrage.ts';
import { type BuiltSurface, buildSurface } from '../../../../engine/market/building/surface-builder.ts';
import type { IsoDate } from '../../../../engine/market/dates.ts';
import {
  MissingInputError,
  type Note,
  percentText,
  type QuotedDay,
} from '../../../../engine/market/quotes/quoted-day.ts';
import type { DroppedQuote } from '../../../../engine/market/quotes/raw-quote.ts';
import type { DataFinding, Surface } from '../../../../engine/market/surface.ts';
import { volatilityIndexNamedIn } from '../../../../engine/market/volatility-indices.ts';
import { median, quantile } from '../../../../engine/math/statistics.ts';
import { QuestionError } from '../../table/question.ts';
import type { MarketOptions } from '../options.ts';
import { usualExerciseFor } from '../quotes/exercise-styles.ts';
import type { DayRows } from '../quotes/quote-rows.ts';
import { withSidesJoined } from '../quotes/quote-sides.ts';
import type { DayAsRead, ImportedDay, KnownUnderlying } from '../reading.ts';
import { describeGap, levelGap } from '../series/level-gaps.ts';
import type { DataTable } from '../table.ts';
import { type CurveSource, curveFor, recentCurve } from './day-curves.ts';

/** One table's share of a day. */
export interface DayPart extends DayRows {
  table: DataTable;
  file: string;
  source: number;
  notes: readonly DataFinding[];
  synthetic: boolean;
}

export interface UnderlyingInputs {
  options: MarketOptions;
  known: KnownUnderlying;
}

/** Rows of one day whose spots differ by more than this share were not taken at one time. */
const SPOT_SCATTER = 0.01;
/** Real files have a few impossible quotes; this many for each one used suggests a wrong reading. */
const MANY_IMPOSSIBLE = 0.2;

export function namesOf(files: readonly { file: string }[]): string {
  const names = [...new Set(files.map(({ file }) => file))];
  return names.length > 2 ? `${names[0]} and ${names.length - 1} more files` : names.join(' and ');
}

/** Null for a day with no usable quote; `dropped` then says why. */
export function buildDay(
  { options, known }: UnderlyingInputs,
  curves: readonly CurveSource[],
  date: IsoDate,
  parts: readonly DayPart[],
): { day: ImportedDay | null; dropped: DroppedQuote[] } {
  const rates = curveFor(curves, date, options.rate);
  const said = [...parts.flatMap((part) => part.notes), ...(rates?.notes ?? [])];
  const notes = [...new Map(said.map((finding) => [finding.message, finding])).values()];
  const note: Note = (kind, severity, message) => notes.push({ kind, severity, message });
  const spot = spotOfDay(parts, options.spot, () => known.closes.find((close) => close.date === date)?.level, notes);
  const isVolatilityIndex = Boolean(options.indexOf ?? volatilityIndexNamedIn(options.underlying ?? ''));
  const quotes = withSidesJoined(
    parts.flatMap((part) => part.quotes),
    note,
  );
  const quoted = {
    date,
    quotes,
    spot,
    curve: rates?.curve,
    fallbackCurve: recentCurve(known.curves, date)?.curve,
    dividendYield: options.dividendYield,
    isVolatilityIndex,
    isStyleGiven: options.exerciseStyle !== undefined,
    usualExercise: usualExerciseFor(options.underlying, quotes),
    dividends: known.dividendSchedules?.findLast((schedule) => (schedule.date ?? date) <= date)?.dividends,
  };
  const built = buildOrAsk(parts, quoted);
  const { surface } = built;
  const gap = isVolatilityIndex || !surface ? undefined : levelGap(known.closes, [{ date, level: surface.spot }]);
  if (gap?.verdict === 'far' || gap?.verdict === 'differs') {
    note('closes-against-spots', 'warning', `The imported closes do not fit this day: ${describeGap(gap)}.`);
  }
  const unreadable = parts.flatMap((part) => part.rejected.map((row) => ({ ...row, kind: 'unreadable' as const })));
  const asRead = { quoted, notes, unreadable };
  const { findings, dropped } = accountOf(built, asRead);
  if (!surface) return { day: null, dropped };
  const day = {
    surface,
    findings,
    dropped,
    ...(built.restsOnDividends && { asRead }),
    spotIsImplied: spot === undefined,
    synthetic: options.synthetic === true || parts.some((part) => part.synthetic),
    sources: [
      ...new Set([...parts.map((part) => part.source), ...(rates?.source === undefined ? [] : [rates.source])]),
    ],
  };
  return { day, dropped };
}

/** All that is to be said of a day, and all its rows that give no vol. */
export function accountOf(
  built: BuiltSurface,
  { notes, unreadable }: DayAsRead,
): Pick<ImportedDay, 'findings' | 'dropped'> {
  const { surface } = built;
  const dropped = [...unreadable, ...built.dropped].sort((a, b) =>
    a.file === b.file ? a.row - b.row : a.file < b.file ? -1 : 1,
  );
  const ofSurface = surface ? [...describeDropped(dropped, surface), ...findArbitrage(surface)] : [];
  return { findings: [...notes, ...built.findings, ...ofSurface], dropped };
}

function spotOfDay(
  parts: readonly DayPart[],
  given: number | undefined,
  close: () => number | undefined,
  notes: DataFinding[],
): number | undefined {
  const spots = parts.flatMap((part) => part.spots).sort((a, b) => a - b);
  const own = spots.length > 0 ? median(spots) : undefined;
  if (given !== undefined) {
    if (own !== undefined && own !== given) {
      const severity = Math.abs(given / own - 1) > SPOT_SCATTER ? 'warning' : 'info';
      notes.push({ kind: 'spot-replaced', severity, message: `The spot given, ${given}, replaces the file's ${own}.` });
    }
    return given;
  }
  if (own !== undefined) {
    const scatter = spots[spots.length - 1] / spots[0] - 1;
    if (scatter > SPOT_SCATTER) {
      const message = `The rows give spots ${percentText(scatter)} apart, from ${spots[0]} to ${spots.at(-1)}; their median is used.`;
      notes.push({ kind: 'several-spots', severity: 'warning', message });
    }
    return own;
  }
  const stored = close();
  if (stored !== undefined) {
    notes.push({
      kind: 'workspace-spot',
      severity: 'info',
      message: `No spot was given: the day's imported close, ${stored}, is used.`,
    });
  }
  return stored;
}

function buildOrAsk(parts: readonly DayPart[], day: QuotedDay): BuiltSurface {
  try {
    return buildSurface(day);
  } catch (error) {
    if (!(error instanceof MissingInputError)) throw error;
    // The rows that would have implied it may be those that could not be read.
    const [first, ...others] = parts.flatMap(({ rejected }) => rejected);
    const unread = first
      ? ` ${formatCount(others.length + 1, 'row')} could not be read (row ${first.row}: ${first.reason}).`
      : '';
    const lack = `${namesOf(parts)} gives no ${error.input} for ${day.date}, and its quotes do not imply one.${unread}`;
    const suggestion = error.input === 'rate' ? 'DECIMAL (0 is allowed) or --curve FILE' : undefined;
    throw new QuestionError({ option: error.input, text: lack, answer: { kind: 'number', suggestion } });
  }
}

function describeDropped(dropped: readonly DroppedQuote[], { slices }: Surface): DataFinding[] {
  const warning = (kind: string, what: string, [{ file, row, reason }]: DroppedQuote[]): DataFinding => ({
    kind,
    severity: 'warning',
    message: `${what} (${file}, row ${row}: ${reason}).`,
  });
  const unreadable = dropped.filter(({ kind }) => kind === 'unreadable');
  const impossible = dropped.filter(({ kind }) => kind === 'out-of-bounds' || kind === 'implausible');
  const used = slices.reduce((count, slice) => count + slice.quotes.length, 0);
  const findings: DataFinding[] = [];
  if (unreadable.length > 0) {
    findings.push(
      warning(
        'unreadable-rows',
        `${formatCount(unreadable.length, 'row or cell', 'rows or cells')} could not be read`,
        unreadable,
      ),
    );
  }
  if (impossible.length > MANY_IMPOSSIBLE * used) {
    const what = `Check the units, the spot and the columns: ${formatCount(impossible.length, 'quote')} cannot be right`;
    findings.push(warning('impossible-quotes', what, impossible));
  }
  return findings;
}

/** A mistyped date makes a day of its own, with a quote or two. */
export function noteThinDays(days: readonly ImportedDay[]): void {
  const sizes = days.map(({ surface }) => surface.slices.reduce((count, slice) => count + slice.quotes.length, 0));
  const usual = quantile(sizes, 0.75);
  days.forEach(({ findings }, at) => {
    if (sizes[at] >= usual / 10) return;
    const message = `This day has only ${formatCount(sizes[at], 'quote')}, far fewer than the others. Check its date.`;
    findings.push({ kind: 'thin-day', severity: 'warning', message });
  });
}

/** Names the commonest reason, with an example. */
export function noUsableQuote(files: string, dropped: readonly DroppedQuote[]): InputError {
  const [commonest] = [...Map.groupBy(dropped, ({ kind }) => kind).values()].sort((a, b) => b.length - a.length);
  if (!commonest) return new InputError(`${files}: no quote is there to read.`);
  const [{ file, row, reason }] = commonest;
  return new InputError(
    `${file}, row ${row}: ${reason}. No quote of ${files} is usable (${commonest.length} for such a reason).`,
  );
}
