import { InputError } from '../../../engine/errors.ts';
import type { IsoDate } from '../../../engine/market/dates.ts';
import type { DroppedQuote } from '../../../engine/market/quotes/raw-quote.ts';
import type { NamedFile } from '../../support/files.ts';
import { QuestionError } from '../table/question.ts';
import { readSheets } from '../table/read.ts';
import type { Sheet } from '../table/sheet.ts';
import { entriesOf, headerSignature, type SavedMapping } from './columns/mapping.ts';
import { datesOfTables, noSuchDay } from './dates/table-dates.ts';
import { type CurveSource, curveSourceOf } from './days/day-curves.ts';
import { buildDay, type DayPart, namesOf, noteThinDays, noUsableQuote } from './days/days.ts';
import { mappingNamed, type Recognised, recogniseSheets } from './layouts/recognise.ts';
import { conventionsSchema, type MarketOptions } from './options.ts';
import { previewOf } from './preview.ts';
import { askFor, MappingError } from './questions.ts';
import { readQuotes } from './quotes/quotes.ts';
import type { ImportProblem, MarketContents, Pause, ReadOutcome, ReadRequest } from './reading.ts';
import { curveSeries, readSeries } from './series/series-contents.ts';

type SourceTable = Recognised & { source: number };

/** One import under way. */
interface Import {
  request: ReadRequest;
  pause: Pause;
  contents: MarketContents;
  /** What the files call their underlying. */
  names: Set<string>;
  /** The sheet in hand, to show if it turns out to be at fault. */
  focus: { sheet: Sheet; recognised?: Recognised } | null;
}

/** The shares of the work at which reading the rows and building the days begin. */
const STAGES = { rows: 0.25, days: 0.55 };

/** Reads everything and stores nothing. Bad input is an outcome, not an exception. */
export async function readMarketFiles(request: ReadRequest, pause: Pause): Promise<ReadOutcome> {
  const contents = { underlying: '', days: [], series: [], rejected: [], notes: [] };
  const work: Import = { request, pause, contents, names: new Set(), focus: null };
  const preview = (): ReadOutcome['preview'] =>
    work.focus && previewOf(work.focus.recognised?.table.sheet ?? work.focus.sheet, work.focus.recognised);
  try {
    await readAll(work);
    return { contents, problem: null, preview: preview() };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { contents: null, problem: problemOf(error), preview: preview() };
  }
}

function problemOf(error: InputError): ImportProblem {
  const question = error instanceof QuestionError ? error.question : null;
  const needsMapping = error instanceof MappingError;
  return {
    message: error.message,
    text: needsMapping ? error.problem : (question?.text ?? error.message),
    question,
    needsMapping,
  };
}

async function readAll(work: Import): Promise<void> {
  const { request, contents } = work;
  const { files, curve, options } = request;
  if (curve && options.rate !== undefined) throw new InputError('Give a rate or a curve, not both.');
  const tables: SourceTable[] = [];
  for (const [source, file] of files.entries()) {
    await work.pause((STAGES.rows * source) / files.length, `Opening ${file.name}`);
    tables.push(...(await openFile(work, file, source, options)));
  }
  const given = curve ? await openFile(work, curve, files.length, curveOptions(options)) : [];
  const ofKind = (kind: string): SourceTable[] => tables.filter(({ layout }) => layout.kind === kind);
  const curvesOf = (all: SourceTable[]): CurveSource[] =>
    all.map((table) => curveSourceOf(focusOn(work, table), table.source));
  const ownCurves = curvesOf(ofKind('curve'));
  const quotes = ofKind('quotes');
  const series = [
    ...ownCurves.filter(({ file }) => file || quotes.length === 0).map(curveSeries),
    ...[...ofKind('levels'), ...ofKind('holidays')].map((table) =>
      readSeries(focusOn(work, table), table.source, request.known),
    ),
  ];
  contents.series = series.map((each) => each.series);
  contents.rejected = series.flatMap(({ rejected }) => rejected);
  for (const { underlying } of series) if (underlying) work.names.add(underlying);
  if (quotes.length > 0) await buildDays(work, await readDayParts(work, quotes), curve ? curvesOf(given) : ownCurves);
  const first = focusOn(work, quotes[0] ?? tables[0]);
  contents.notes.unshift(...[...tables, ...given].flatMap(({ notes }) => notes));
  contents.underlying = underlyingOf(work);
  if (options.saveMapping) contents.mappingToSave = mappingOf(options.saveMapping, first);
}

function focusOn<Table extends Recognised>(work: Import, recognised: Table): Table {
  work.focus = { sheet: recognised.table.sheet, recognised };
  return recognised;
}

async function openFile(work: Import, file: NamedFile, source: number, options: MarketOptions): Promise<SourceTable[]> {
  const { mappings } = work.request.known;
  const saved = options.mapping ? mappingNamed(mappings, options.mapping).conventions : {};
  const sheet = options.sheet ?? saved.sheet;
  work.focus = null;
  const sheets = await readSheets(file, { encoding: options.encoding ?? saved.encoding });
  work.focus = { sheet: sheets.find(({ name }) => name === sheet) ?? sheets[0] };
  return recogniseSheets(sheets, { ...options, sheet }, mappings).map((table) => ({ ...table, source }));
}

/** A mapping of the quotes' columns says nothing of the curve file's. */
function curveOptions({ columns: _columns, mapping: _mapping, ...options }: MarketOptions): MarketOptions {
  return { ...options, kind: 'curve' };
}

async function readDayParts(work: Import, tables: readonly SourceTable[]): Promise<Map<IsoDate, DayPart[]>> {
  const wanted = work.request.options.date;
  focusOn(work, tables[0]);
  const tableDates = datesOfTables(tables, wanted);
  const parts = new Map<IsoDate, DayPart[]>();
  const held = new Set<IsoDate>();
  for (const [at, reading] of tables.entries()) {
    const { file } = focusOn(work, reading).table.sheet;
    await work.pause(STAGES.rows + ((STAGES.days - STAGES.rows) * at) / tables.length, `Reading ${file}`);
    const { days, dates, rejected, underlying, synthetic } = readQuotes(reading, tableDates.get(reading));
    for (const date of dates) held.add(date);
    if (underlying) work.names.add(underlying);
    // In a file of one day, a row whose date cannot be read is that day's.
    if (dates.size === 1 && days.size === 1)
      for (const day of days.values()) day.rejected = day.rejected.concat(rejected);
    else work.contents.rejected = work.contents.rejected.concat(rejected);
    for (const [date, rows] of days) {
      parts.set(date, [
        ...(parts.get(date) ?? []),
        { ...rows, file, source: reading.source, notes: reading.notes, synthetic },
      ]);
    }
  }
  const files = namesOf(tables.map(({ table }) => table.sheet));
  if (wanted && parts.size === 0) throw noSuchDay(files, wanted, [...held]);
  if (work.request.options.spot && parts.size > 1) {
    throw new InputError(
      `${files}: one spot cannot serve ${parts.size} days. Pick a day with --date, or give no spot.`,
    );
  }
  return parts;
}

async function buildDays(work: Import, parts: Map<IsoDate, DayPart[]>, curves: readonly CurveSource[]): Promise<void> {
  const { contents, names } = work;
  const { options } = work.request;
  const request = { ...work.request, options: { ...options, underlying: options.underlying ?? [...names][0] } };
  const leaveOut = (date: IsoDate, why: string): number =>
    contents.notes.push({ kind: 'day-left-out', severity: 'warning', message: `${date} is left out: ${why}` });
  const faults: DroppedQuote[] = [];
  const questions: QuestionError[] = [];
  const dates = [...parts.keys()].sort();
  for (const [at, date] of dates.entries()) {
    await work.pause(STAGES.days + ((1 - STAGES.days) * at) / dates.length, `Building the surface of ${date}`);
    const ofDay = parts.get(date) ?? [];
    try {
      const { day, dropped } = buildDay(request, curves, date, ofDay);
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

function underlyingOf({ request, names }: Import): string {
  const name = request.options.underlying ?? (names.size === 1 ? [...names][0].slice(0, 100) : undefined);
  if (name) return name;
  throw askFor(
    'underlying',
    'text',
    `${namesOf(request.files.map((file) => ({ file: file.name })))}: of which underlying is this?`,
  );
}

function mappingOf(name: string, { table, options }: Recognised): SavedMapping {
  const conventions = conventionsSchema.parse({ ...options, columns: options.columns && entriesOf(table) });
  return { name, header: headerSignature(table.sheet), conventions };
}
