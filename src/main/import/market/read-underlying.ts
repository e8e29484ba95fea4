import type { IsoDate } from '../../../engine/market/dates.ts';
import type { DroppedQuote } from '../../../engine/market/quotes/raw-quote.ts';
import type { DataFinding, LevelHistory } from '../../../engine/market/surface.ts';
import { volatilityIndexNamedIn } from '../../../engine/market/volatility-indices.ts';
import { QuestionError } from '../table/question.ts';
import { type CurveSource, curveSourceOf } from './days/day-curves.ts';
import { readDayParts, spotsOfParts } from './days/day-parts.ts';
import { buildDay, type DayPart, namesOf, noteThinDays, noUsableQuote, type UnderlyingInputs } from './days/days.ts';
import type { ContentKind } from './layouts/layout.ts';
import type { Recognised } from './layouts/recognise.ts';
import type { ImportedDay, ImportedSeries, Pause } from './reading.ts';
import { curveSeries, readSeries } from './series/series-contents.ts';
import type { RejectedRow } from './table.ts';

export interface UnderlyingReading extends UnderlyingInputs {
  tables: readonly Recognised[];
  /** The tables of the file that the user gave as the curve. They replace any among the others, and are not kept. */
  givenCurves?: readonly Recognised[];
  /** With the share of this underlying's work that is done. */
  pause: Pause;
  /** Is told of the table in hand, to show it if it turns out to be at fault. */
  focusOn(table: Recognised): Recognised;
}

export interface UnderlyingContents {
  days: ImportedDay[];
  series: ImportedSeries[];
  rejected: RejectedRow[];
  notes: DataFinding[];
}

/** The share of the work at which building the days begins. */
const DAYS_STAGE = 0.4;

/** The quotes are read first and built last: their spots check the closes, and the closes supply spots that they lack. */
export async function readUnderlying(reading: UnderlyingReading): Promise<UnderlyingContents> {
  const { tables, givenCurves, options, known, pause, focusOn } = reading;
  const ofKind = (kind: ContentKind): Recognised[] => tables.filter(({ layout }) => layout.kind === kind);
  const curvesOf = (all: readonly Recognised[]): CurveSource[] => all.map((table) => curveSourceOf(focusOn(table)));
  const [ownCurves, given] = [curvesOf(ofKind('curve')), curvesOf(givenCurves ?? [])];
  const quotes = ofKind('quotes');
  const turnTo = (table: Recognised, share: number): Promise<void> =>
    pause(DAYS_STAGE * share, `Reading ${focusOn(table).table.sheet.file}`);
  const { parts, rejected } =
    quotes.length > 0 ? await readDayParts(quotes, reading, turnTo) : { parts: new Map(), rejected: [] };

  const levels = [...ofKind('levels'), ...ofKind('holidays')];
  const own = levels.length > 0 ? spotsOfParts(parts, options.spot) : { spots: [], rough: [] };
  // A volatility index's implied spot is a future, which may be far from its close.
  const isIndex = Boolean(options.indexOf ?? volatilityIndexNamedIn(options.underlying ?? ''));
  const ofSurfaces = [...own.spots, ...(isIndex ? [] : (known.surfaceSpots ?? []))];
  const spots = { spots: ofSurfaces.length > 0 ? ofSurfaces : known.spots, rough: own.rough };
  const series = [
    ...ownCurves.filter(({ file }) => file || quotes.length === 0).map(curveSeries),
    ...levels.map((table) => readSeries(focusOn(table), spots, known.volatilityIndex)),
  ];
  const contents: UnderlyingContents = {
    days: [],
    series: series.map((each) => each.series),
    rejected: [...series, ...given.flatMap(({ file }) => file ?? []), { rejected }].flatMap((each) => each.rejected),
    notes: [],
  };
  if (quotes.length > 0) {
    focusOn(quotes[quotes.length - 1]);
    const closes = withNewCloses(known.closes, contents.series);
    await buildDays({ ...reading, known: { ...known, closes } }, parts, givenCurves ? given : ownCurves, contents);
  }
  contents.notes.unshift(...[...tables, ...(givenCurves ?? [])].flatMap(({ notes }) => notes));
  return contents;
}

function withNewCloses(stored: LevelHistory, series: readonly ImportedSeries[]): LevelHistory {
  const all = [...stored, ...series.flatMap((each) => (each.kind === 'closes' ? each.rows : []))];
  return [...new Map(all.map((close) => [close.date, close])).values()].sort((a, b) => (a.date < b.date ? -1 : 1));
}

async function buildDays(
  reading: UnderlyingReading,
  parts: ReadonlyMap<IsoDate, DayPart[]>,
  curves: readonly CurveSource[],
  contents: UnderlyingContents,
): Promise<void> {
  const leaveOut = (date: IsoDate, why: string): number =>
    contents.notes.push({ kind: 'day-left-out', severity: 'warning', message: `${date} is left out: ${why}` });
  const faults: DroppedQuote[] = [];
  const questions: QuestionError[] = [];
  const dates = [...parts.keys()].sort();
  for (const [at, date] of dates.entries()) {
    await reading.pause(DAYS_STAGE + ((1 - DAYS_STAGE) * at) / dates.length, `Building the surface of ${date}`);
    const ofDay = parts.get(date) ?? [];
    try {
      const { day, dropped } = buildDay(reading, curves, date, ofDay);
      for (const quote of dropped) if (quote.kind !== 'in-the-money') faults.push(quote);
      if (day) contents.days.push(day);
      else leaveOut(date, 'none of its quotes is usable.');
    } catch (error) {
      if (!(error instanceof QuestionError)) throw error;
      questions.push(error);
      leaveOut(date, error.question.text);
      const rows = ofDay.flatMap(({ quotes }) => [...new Map(quotes.map((quote) => [quote.row, quote])).values()]);
      for (const { file, row } of rows)
        faults.push({ file, row, kind: 'unreadable', reason: `the day has no ${error.question.option}` });
    }
  }
  // A gap in a long history costs that day. What most days lack is asked for.
  if (questions.length > contents.days.length / 4) throw questions[0];
  if (contents.days.length === 0) throw noUsableQuote(namesOf([...parts.values()].flat()), faults);
  noteThinDays(contents.days);
  contents.rejected = contents.rejected.concat(
    faults.map(({ file, row, reason, optionType, strike }) => ({ file, row, reason, optionType, strike })),
  );
}
