import { InputError } from '../../../engine/errors.ts';
import type { NamedFile } from '../../support/files.ts';
import { readSheets } from '../table/read.ts';
import { entriesOf, headerSignature, type SavedMapping } from './columns/mapping.ts';
import { checkGivenCarry } from './given-carry.ts';
import { standsAlone } from './layouts/layout.ts';
import { otherContentOf } from './layouts/other-series.ts';
import { mappingNamed, notebook, type Recognised, recogniseSheet } from './layouts/recognise.ts';
import { chooseTables } from './layouts/sheets.ts';
import { conventionsSchema, type MarketOptions } from './options.ts';
import { previewOf } from './preview.ts';
import { BookFileError, MappingError } from './questions.ts';
import { currencyInForce, knownOf, readOwnTables } from './read-underlyings.ts';
import type { MarketContents, Pause, ReadOutcome, ReadRequest } from './reading.ts';
import { readRecords } from './records/read-records.ts';
import { readFxCloses } from './series/fx-closes.ts';
import { focusOn, type Import, OPENING, problemOf } from './under-way.ts';
import { isOfCurrencies } from './underlyings/currencies.ts';

// The route: a file's sheets are recognised as tables (layouts, columns), the tables are shared out among their
// underlyings, and each underlying's are read (dates, quotes, series) and built into days. Dividends,
// correlations, FX vols and currencies' curves are then read as records.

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
  const fx = tables.flatMap((table) => (table.layout.kind === 'fx-rates' ? readFxCloses(focusOn(work, table)) : []));
  const fxCloses = fx.flatMap(({ series }) => series);
  focusOn(work, first);
  const payers = records.flatMap(({ kind, contents }) => (kind === 'dividends' ? contents.underlying : []));
  const underlyings = [...new Set([...own.underlyings, ...payers, ...fxCloses.map(({ underlying }) => underlying)])];
  if (underlyings.length === 0 && records.length === 0) {
    const [fault] = rejected;
    throw new InputError(
      fault
        ? `${fault.file}, row ${fault.row}: ${fault.reason}.`
        : (notes[0]?.message ?? 'The files hold nothing to import.'),
    );
  }
  // A curve is read both for its underlyings and for its currency.
  const listed = new Set(own.rejected.map(({ file, row }) => `${row} ${file}`));
  return {
    ...own,
    underlying: underlyings[0] ?? '',
    underlyings,
    series: [...own.series, ...fxCloses],
    records,
    rejected: own.rejected.concat(
      rejected.filter(({ file, row }) => !listed.has(`${row} ${file}`)),
      ...fx.map((each) => each.rejected),
    ),
    notes: [...own.notes, ...notes],
    mappingToSave: options.saveMapping ? mappingOf(options.saveMapping, first) : undefined,
  };
}

/** Curves that name their currency need no underlying. */
function tablesOfUnderlyings(tables: readonly Recognised[], options: MarketOptions): Recognised[] {
  const own = tables.filter(({ layout }) => !standsAlone(layout));
  const hasQuotes = own.some(({ layout }) => layout.kind === 'quotes');
  return hasQuotes || options.underlying ? own : own.filter((table) => !isOfCurrencies(table));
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

function mappingOf(name: string, { table, options }: Recognised): SavedMapping {
  const conventions = conventionsSchema.parse({ ...options, columns: options.columns && entriesOf(table) });
  return { name, header: headerSignature(table.sheet), conventions };
}
