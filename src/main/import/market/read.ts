import { formatSome } from '../../../common/format.ts';
import { InputError } from '../../../engine/errors.ts';
import type { Note } from '../../../engine/market/quotes/quoted-day.ts';
import type { NamedFile } from '../../support/files.ts';
import { QuestionError } from '../table/question.ts';
import { readSheets } from '../table/read.ts';
import { placeOf, type Sheet } from '../table/sheet.ts';
import { entriesOf, headerSignature, type SavedMapping } from './columns/mapping.ts';
import { namesOf } from './days/days.ts';
import { checkGivenCarry } from './given-carry.ts';
import { holdsRecords } from './layouts/layout.ts';
import { otherContentOf } from './layouts/other-series.ts';
import { mappingNamed, notebook, type Recognised, recogniseSheet } from './layouts/recognise.ts';
import { chooseTables } from './layouts/sheets.ts';
import { conventionsSchema, type MarketOptions } from './options.ts';
import { previewOf } from './preview.ts';
import { askFor, BookFileError, MappingError, RemedyError } from './questions.ts';
import { readUnderlying, type UnderlyingContents } from './read-underlying.ts';
import type {
  ImportProblem,
  KnownMarket,
  KnownUnderlying,
  MarketContents,
  Pause,
  ReadOutcome,
  ReadRequest,
} from './reading.ts';
import { readRecords } from './records/read-records.ts';
import { type DividendSchedule, subjectOf } from './records/record.ts';
import { currencyOfQuotes, curvesByCurrency, curvesInCurrency } from './underlyings/currencies.ts';
import { splitByUnderlying, type UnderlyingTables, withTable } from './underlyings/split.ts';

// The route: a file's sheets are recognised as tables (layouts, columns), the tables are shared out among their
// underlyings, and each underlying's are read (dates, quotes, series) and built into days. Dividends,
// correlations, FX vols and currencies' curves are then read as records.

/** One import under way. */
interface Import {
  request: ReadRequest;
  pause: Pause;
  /** About the import as a whole. */
  note: Note;
  /** The sheet in hand, to show if it turns out to be at fault. */
  focus: { sheet: Sheet; recognised?: Recognised } | null;
  /** The names of each file's sheets. */
  sheetNames: Map<string, string[]>;
}

/** The share of the work that opening the files takes. */
const OPENING = 0.25;

/** Reads everything and stores nothing. Bad input is an outcome, not an exception. */
export async function readMarketFiles(request: ReadRequest, pause: Pause): Promise<ReadOutcome> {
  const { notes, note } = notebook();
  const work: Import = { request, pause, note, focus: null, sheetNames: new Map() };
  const preview = (): ReadOutcome['preview'] =>
    work.focus && previewOf(work.focus.sheet, work.sheetNames.get(work.focus.sheet.file) ?? [], work.focus.recognised);
  try {
    const contents = await readAll(work);
    const distinct = new Map([...notes, ...contents.notes].map((finding) => [finding.message, finding]));
    return { contents: { ...contents, notes: [...distinct.values()] }, problem: null, preview: preview() };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { contents: null, problem: problemOf(error), preview: preview() };
  }
}

function problemOf(error: InputError): ImportProblem {
  const question = error instanceof QuestionError ? error.question : null;
  const text = error instanceof RemedyError ? error.problem : (question?.text ?? error.message);
  return { message: error.message, text, question, needsMapping: error instanceof MappingError };
}

async function readAll(work: Import): Promise<MarketContents> {
  const { files, curve, options, known } = work.request;
  if (curve && options.rate !== undefined) throw new InputError('Give a rate or a curve, not both.');
  checkGivenCarry(options);
  const opened = await openFiles(work);
  const given = curve && (await openFile(work, curve, files.length, curveOptions(options)));
  const tables = withoutOtherContent(work, opened);
  const first = focusOn(work, tables.find(({ layout }) => layout.kind === 'quotes') ?? tables[0]);
  const stored = known.underlyings?.map(({ name }) => name) ?? [];
  const own = await readOwnTables(work, tablesOfUnderlyings(tables, options), stored, given, tables);
  const setting = {
    imported: own.underlyings,
    stored,
    quoteDate: own.days.at(-1)?.surface.date,
    currencyOf: (name: string) =>
      currencyInForce(knownOf(known, name), own.currencies.find(({ underlying }) => underlying === name)?.currency),
  };
  const { records, rejected, notes } = readRecords([...tables, ...(given ?? [])], setting, (table) =>
    focusOn(work, table),
  );
  focusOn(work, first);
  const payers = records.flatMap(({ kind, contents }) => (kind === 'dividends' ? contents.underlying : []));
  const underlyings = [...new Set([...own.underlyings, ...payers])];
  // A curve is read both for its underlyings and for its currency.
  const listed = new Set(own.rejected.map(({ file, row }) => `${row} ${file}`));
  return {
    ...own,
    underlying: underlyings[0] ?? '',
    underlyings,
    records,
    rejected: own.rejected.concat(rejected.filter(({ file, row }) => !listed.has(`${row} ${file}`))),
    notes: [...own.notes, ...notes],
    mappingToSave: options.saveMapping ? mappingOf(options.saveMapping, first) : undefined,
  };
}

/** Curves that name their currency need no underlying. */
function tablesOfUnderlyings(tables: readonly Recognised[], options: MarketOptions): Recognised[] {
  const own = tables.filter(({ layout }) => !holdsRecords(layout));
  const isOfCurrencies = (table: Recognised): boolean =>
    table.layout.kind === 'curve' && curvesByCurrency(table).every(({ currency }) => currency);
  const hasQuotes = own.some(({ layout }) => layout.kind === 'quotes');
  return hasQuotes || options.underlying ? own : own.filter((table) => !isOfCurrencies(table));
}

type OwnContents = Pick<MarketContents, 'underlyings' | 'days' | 'series' | 'currencies' | 'rejected' | 'notes'>;

/** The underlyings' quotes, curves, closes and holidays. */
async function readOwnTables(
  work: Import,
  tables: readonly Recognised[],
  stored: readonly string[],
  given: readonly Recognised[] | undefined,
  allTables: readonly Recognised[],
): Promise<OwnContents> {
  if (tables.length === 0) return { underlyings: [], days: [], series: [], currencies: [], rejected: [], notes: [] };
  const first = focusOn(work, tables.find(({ layout }) => layout.kind === 'quotes') ?? tables[0]);
  const { underlyings, rejected } = splitByUnderlying(tables, work.request.options, stored, work.note);
  const all = await readUnderlyings(work, underlyings, schedulesFor(work, allTables, underlyings, stored), given);
  focusOn(work, first);
  const names = all.map(({ name }) => {
    if (name) return name;
    throw askFor(
      'underlying',
      'text',
      `${namesOf(tables.map(({ table }) => table.sheet))}: of which underlying is this?`,
    );
  });
  const days = all.flatMap((each, at) => each.days.map((day) => ({ ...day, underlying: names[at] })));
  return {
    underlyings: names,
    days: days.sort((a, b) => a.surface.date.localeCompare(b.surface.date)),
    series: all.flatMap((each, at) => each.series.map((series) => ({ ...series, underlying: names[at] }))),
    currencies: all.flatMap(({ named }, at) => (named ? { ...named, underlying: names[at] } : [])),
    rejected: [{ rejected }, ...all].flatMap((each) => each.rejected),
    notes: all.flatMap(({ notes }) => notes),
  };
}

/** American quotes need their dividends before they are built: the workspace's, and then those of this import. */
function schedulesFor(
  work: Import,
  tables: readonly Recognised[],
  underlyings: readonly UnderlyingTables[],
  stored: readonly string[],
): DividendSchedule[] {
  const { known } = work.request;
  const currencyOf = (name: string): string | undefined =>
    currencyInForce(
      knownOf(known, name),
      currencyOfQuotes(underlyings.find((each) => each.name === name)?.tables ?? [])?.currency,
    );
  const setting = { imported: underlyings.flatMap(({ name }) => name ?? []), stored, currencyOf };
  const lists = tables.filter(({ layout }) => layout.kind === 'dividends');
  const fresh = readRecords(lists, setting, (table) => focusOn(work, table)).records.flatMap(({ kind, contents }) =>
    kind === 'dividends' ? contents : [],
  );
  const dated = [...(known.storedDividends ?? []), ...fresh.filter(({ date }) => date)];
  return [...dated.sort((a, b) => (a.date ?? '').localeCompare(b.date ?? '')), ...fresh.filter(({ date }) => !date)];
}

function knownOf(known: KnownMarket, name?: string): KnownUnderlying {
  const own = known.underlyings ? known.underlyings.find((each) => each.name === name) : known;
  return own ?? { curves: [], closes: [], spots: [] };
}

function currencyInForce({ currency, isCurrencySet }: KnownUnderlying, named?: string): string | undefined {
  return isCurrencySet ? currency : (named ?? currency);
}

/** Quotes with no rates fall back on the underlying's own stored curve, or else on its currency's. */
function withCurrencyCurves(
  own: KnownUnderlying,
  { currencyCurves = [] }: KnownMarket,
  currency?: string,
): KnownUnderlying {
  const curves = [...currencyCurves.filter((curve) => curve.currency === currency), ...own.curves];
  return { ...own, curves: curves.sort((a, b) => a.date.localeCompare(b.date)) };
}

function focusOn(work: Import, recognised: Recognised): Recognised {
  work.focus = { sheet: recognised.table.sheet, recognised };
  return recognised;
}

/** A folder's book and its documents often come along with its market files, and are left out with a warning. */
async function openFiles(work: Import): Promise<Recognised[]> {
  const { files, options } = work.request;
  const opened: Recognised[] = [];
  for (const [source, file] of files.entries()) {
    await work.pause((OPENING * source) / files.length, `Opening ${file.name}`);
    try {
      opened.push(...(await openFile(work, file, source, options)));
    } catch (error) {
      const isDocument = error instanceof InputError && /\.(?:json|md|pdf)$/i.test(file.name);
      const isLastHope = opened.length === 0 && source === files.length - 1;
      if (isLastHope || !(isDocument || error instanceof BookFileError)) throw error;
      const problem = error instanceof BookFileError ? error.problem : `${file.name} is not a table of market data.`;
      work.note('file-left-out', 'warning', `${problem} It is left out.`);
    }
  }
  return opened;
}

async function openFile(work: Import, file: NamedFile, source: number, options: MarketOptions): Promise<Recognised[]> {
  const { known, files } = work.request;
  const saved = options.mapping ? mappingNamed(known.mappings, options.mapping).conventions : {};
  const sheet = options.sheet ?? saved.sheet;
  work.focus = null;
  const sheets = await readSheets(file, { encoding: options.encoding ?? saved.encoding });
  work.sheetNames.set(
    file.name,
    sheets.flatMap(({ name }) => name ?? []),
  );
  work.focus = { sheet: sheets.find(({ name }) => name === [sheet].flat()[0]) ?? sheets[0] };
  const open = (own: MarketOptions): Recognised[] =>
    chooseTables(sheets, { ...own, sheet }, (each) => recogniseSheet(each, source, { ...own, sheet }, known.mappings));
  // Among several files, the answer to what some levels are says nothing of the quotes and curves beside them.
  if (files.length > 1 && (options.kind === 'spots' || options.kind === 'volatility-index')) {
    try {
      const tables = open({ ...options, kind: undefined });
      if (tables[0].layout.kind !== 'levels') return tables;
    } catch (error) {
      if (!(error instanceof MappingError)) throw error;
    }
  }
  return open(options);
}

/** A mapping of the quotes' columns says nothing of the curve file's. */
function curveOptions({ columns: _columns, mapping: _mapping, ...options }: MarketOptions): MarketOptions {
  return { ...options, kind: 'curve' };
}

/** A history of volumes in a folder of quotes is left out with a warning. On its own it is refused. */
function withoutOtherContent(work: Import, tables: readonly Recognised[]): Recognised[] {
  const usable = tables.filter(({ layout }) => layout.kind !== 'other');
  for (const other of tables.filter((table) => !usable.includes(table))) {
    const problem = otherContentOf(focusOn(work, other).table) ?? '';
    if (usable.length === 0) throw new InputError(`${problem} It is not imported.`);
    work.note('file-left-out', 'warning', `${problem} It is left out.`);
  }
  return usable;
}

type NamedContents = UnderlyingContents & { name?: string; named?: ReturnType<typeof currencyOfQuotes> };

async function readUnderlyings(
  work: Import,
  underlyings: readonly UnderlyingTables[],
  schedules: readonly DividendSchedule[],
  given?: readonly Recognised[],
): Promise<NamedContents[]> {
  const { options, known } = work.request;
  const named = underlyings.map(({ tables }) => currencyOfQuotes(tables));
  const currencies = underlyings.map(({ name }, at) => currencyInForce(knownOf(known, name), named[at]?.currency));
  const distinct = [...new Set(currencies.flatMap((currency) => currency ?? []))];
  if (underlyings.length > 1) refuseSharedFigures(options, underlyings, distinct);
  const all: NamedContents[] = [];
  const failures: { name?: string; error: InputError; focus: Import['focus'] }[] = [];
  for (const [at, { name, tables }] of underlyings.entries()) {
    const inCurrency = (curves: readonly Recognised[]): Recognised[] =>
      curvesInCurrency(curves, currencies[at], distinct);
    const offered = tables.filter(({ layout }) => layout.kind === 'curve');
    const curves = inCurrency(offered);
    if (underlyings.length === 1) noteCurvesOfOthers(work, offered, curves);
    try {
      const givenCurves = given && inCurrency(given.map((curve) => withTable(curve, curve.table, name)));
      if (given && givenCurves?.length === 0 && underlyings.length === 1)
        throw new InputError(
          `${placeOf(given[0].table.sheet)} has no curve in ${currencies[at]}, the currency of the quotes.`,
        );
      const contents = await readUnderlying({
        tables: [...tables.filter((table) => !offered.includes(table)), ...curves],
        givenCurves,
        options: { ...options, underlying: name },
        known: {
          ...withCurrencyCurves(knownOf(known, name), known, currencies[at]),
          dividendSchedules: schedules.filter(({ underlying }) => subjectOf([underlying]) === subjectOf([name ?? ''])),
        },
        pause: (share, step) => work.pause(OPENING + ((1 - OPENING) * (at + share)) / underlyings.length, step),
        focusOn: (table) => focusOn(work, table),
      });
      all.push({ ...contents, name, named: named[at] });
    } catch (error) {
      if (!(error instanceof InputError) || underlyings.length === 1) throw error;
      failures.push({ name, error, focus: work.focus });
    }
  }
  // An exchange's file has a few underlyings that hardly trade. What many lack is asked for.
  if (failures.length > all.length / 4) {
    const [{ name, error, focus }] = failures;
    work.focus = focus;
    throw ofUnderlying(error, name);
  }
  for (const { name, error } of failures) {
    work.note('underlying-left-out', 'warning', `All rows of ${name} are left out: ${problemOf(error).text}`);
  }
  return all;
}

function ofUnderlying(error: InputError, name = ''): InputError {
  if (!(error instanceof QuestionError))
    return error instanceof RemedyError ? error : new InputError(`${name}: ${error.message}`);
  const { question } = error;
  if (question.option !== 'spot') return new QuestionError({ ...question, text: `${name}: ${question.text}` });
  return new RemedyError(
    `${name}: ${question.text} Import each underlying on its own, with its spot.`,
    `Give --underlying ${name} --spot NUMBER.`,
  );
}

function noteCurvesOfOthers(work: Import, offered: readonly Recognised[], kept: readonly Recognised[]): void {
  for (const { table, source } of offered) {
    if (kept.some((curve) => curve.source === source)) continue;
    work.note(
      'other-currency',
      'info',
      `${placeOf(table.sheet)} is a curve in another currency, and is kept only as that currency's.`,
    );
  }
}

function refuseSharedFigures(
  options: MarketOptions,
  underlyings: readonly UnderlyingTables[],
  currencies: readonly string[],
): void {
  const shared = {
    spot: options.spot,
    'dividend yield': options.dividendYield,
    'link to a volatility index': options.indexOf,
    rate: currencies.length > 1 ? options.rate : undefined,
  };
  const [what] = Object.entries(shared).find(([, value]) => value !== undefined) ?? [];
  if (!what) return;
  const names = formatSome(underlyings.map(({ name }) => name ?? ''));
  throw new RemedyError(
    `One ${what} cannot serve several underlyings (${names}). Leave it out, or name one underlying.`,
    'The flag for that is --underlying.',
  );
}

function mappingOf(name: string, { table, options }: Recognised): SavedMapping {
  const conventions = conventionsSchema.parse({ ...options, columns: options.columns && entriesOf(table) });
  return { name, header: headerSignature(table.sheet), conventions };
}
