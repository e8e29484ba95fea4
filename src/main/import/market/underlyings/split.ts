import { formatCount, formatSome } from '../../../../common/format.ts';
import { pairNamed } from '../../../../engine/market/currencies.ts';
import type { Note } from '../../../../engine/market/quotes/quoted-day.ts';
import { isWellKnownIndex } from '../../../../engine/market/volatility-indices.ts';
import { placeOf, quoted, textOf } from '../../table/sheet.ts';
import { notebook, type Recognised } from '../layouts/recognise.ts';
import type { MarketOptions } from '../options.ts';
import { askAmong, askFor, RemedyError } from '../questions.ts';
import { columnFor, type DataTable, hasAny, headerOf, type RejectedRow } from '../table.ts';
import { partsByUnderlying, type TablePart, type TableParts } from './table-parts.ts';
import { findTicker, tickerKey } from './tickers.ts';

/** One underlying's share of an import. */
export interface UnderlyingTables {
  /** Undefined where neither the user nor the files say. */
  name?: string;
  tables: Recognised[];
}

interface NamedTable extends TableParts {
  reading: Recognised;
}

/** The underlying that the user names, or else each that the files do. `stored` are the workspace's. */
export function splitByUnderlying(
  tables: readonly Recognised[],
  options: MarketOptions,
  stored: readonly string[],
  note: Note,
): { underlyings: UnderlyingTables[]; rejected: RejectedRow[] } {
  const named = nameTables(tables, [...stored, ...[options.symbol ?? options.underlying ?? []].flat()]);
  const wanted = tables[0].options.symbol ?? options.underlying;
  const underlyings = wanted ? [ofWanted(named, wanted, options.underlying, note)] : ofEach(named, stored);
  return { underlyings, rejected: named.flatMap(({ unnamed }) => unnamed) };
}

export function withTable(reading: Recognised, table: DataTable, underlying?: string): Recognised {
  return { ...reading, ...notebook(reading.notes), table, options: { ...reading.options, underlying } };
}

/** A heading, a title or a sheet's name counts only if it is known to be an underlying. So does a curve's ticker. */
function nameTables(tables: readonly Recognised[], known: readonly string[]): NamedTable[] {
  const all = tables.map((reading) => ({ reading, ...partsByUnderlying(reading.table, known) }));
  const isCertain = ({ reading }: NamedTable): boolean => reading.layout.kind !== 'curve' && !isByColumn(reading.table);
  const names = [...known, ...all.filter(isCertain).flatMap(({ parts }) => parts.map(({ name }) => name))];
  const isKnown = (name: string): boolean =>
    findTicker(names, name) !== undefined || isWellKnownIndex(tickerKey(name)) || pairNamed(name) !== undefined;
  return all.map((each): NamedTable => {
    const { reading, parts } = each;
    const { table } = reading;
    if (reading.layout.kind === 'curve') {
      return parts.some(({ name }) => findTicker(names, name)) ? each : { reading, parts: [], unnamed: [] };
    }
    if (isByColumn(table)) return withKnownColumns(each, isKnown);
    const titles = table.sheet.rows.slice(0, Math.max(table.headerRow, 0)).map((row) => row[0]);
    const label = parts.length > 0 ? undefined : [...titles.toReversed(), table.sheet.name].map(textOf).find(isKnown);
    const isOneOfSeveral =
      reading.layout.kind === 'quotes' &&
      tables.some((other) => other !== reading && other.source === reading.source && other.layout.kind === 'quotes');
    return label && isOneOfSeveral ? { ...each, parts: [{ name: label, table }] } : each;
  });
}

function isByColumn({ columns }: DataTable): boolean {
  return columns.some(({ underlyingLabel }) => underlyingLabel !== undefined);
}

function withKnownColumns(table: NamedTable, isKnown: (name: string) => boolean): NamedTable {
  const place = placeOf(table.reading.table.sheet);
  const parts = table.parts.filter(({ name }) => isKnown(name));
  const others = table.parts.filter((part) => !parts.includes(part)).map(({ name }) => quoted(name));
  if (parts.length === 0) {
    throw askFor(
      'underlying',
      'text',
      `${place} has the columns ${formatSome(others)}. Which underlying's closes are to be read?`,
    );
  }
  if (others.length > 0) {
    table.reading.note(
      'unread-columns',
      'info',
      `${place}: no known underlying is named ${formatSome(others)}, so that is not read.`,
    );
  }
  return { ...table, parts };
}

function findPart(parts: readonly TablePart[], wanted: string): TablePart | undefined {
  const name = findTicker(
    parts.map((part) => part.name),
    wanted,
  );
  return parts.find((part) => part.name === name);
}

function ofWanted(
  named: readonly NamedTable[],
  wanted: string,
  given: string | undefined,
  note: Note,
): UnderlyingTables {
  const name = given ?? named.flatMap(({ parts }) => findPart(parts, wanted)?.name ?? [])[0] ?? named[0].parts[0]?.name;
  const tables = named.flatMap(({ reading, parts }) => {
    const place = placeOf(reading.table.sheet);
    const own = findPart(parts, wanted) ?? (given ? findPart(parts, given) : undefined);
    const others = parts.filter((part) => part !== own);
    const isElsewhere = named.some(
      (other) => other.reading.layout.kind === reading.layout.kind && findPart(other.parts, wanted),
    );
    if (others.length > 0 && (own || isElsewhere)) {
      const rows = formatCount(
        others.reduce((count, { table }) => count + table.rows.length, 0),
        'row',
      );
      const message = `${place}: ${rows} of other underlyings (${formatSome(others.map((part) => part.name))}) left out.`;
      (own ? reading.note : note)('other-underlyings', 'info', message);
      return own ? withTable(reading, own.table, name) : [];
    }
    if (others.length > 1) {
      throw askAmong(
        'symbol',
        `${place} holds several underlyings or products. Which is meant?`,
        others.map((part) => part.name),
      );
    }
    if (others.length === 1 && hasAny(reading.table, 'underlying')) {
      reading.note(
        'other-underlying',
        'warning',
        `${place} names its underlying ${quoted(others[0].name)}, not ${wanted}.`,
      );
    }
    return withTable(reading, reading.table, name);
  });
  return { name, tables };
}

function ofEach(named: readonly NamedTable[], stored: readonly string[]): UnderlyingTables[] {
  const names: string[] = [];
  const owners = new Map<TablePart, string>();
  for (const { parts, reading } of named) {
    const own = parts.map(({ name }) => name);
    if (
      own.some((name) => name.includes('\ufffd') || (reading.table.sheet.guessedEncoding && /\P{ASCII}/u.test(name)))
    ) {
      const doubt = `the names of its underlyings (${formatSome(own)}) may be misspelled. If so, give its code page.`;
      reading.note('guessed-encoding', 'warning', `${placeOf(reading.table.sheet)} is not in Unicode, so ${doubt}`);
    }
    for (const part of parts) {
      // Of two listings in one table, neither is the plain name that the workspace or another file has.
      const earlier = findTicker(names, part.name) ?? findTicker(stored, part.name);
      const name = earlier !== undefined && findTicker(own, earlier) === part.name ? earlier : part.name;
      owners.set(part, name);
      if (!names.includes(name)) names.push(name);
    }
  }
  if (names.length <= 1)
    return [
      {
        name: names[0],
        tables: named.map(({ reading, parts }) => withTable(reading, parts[0]?.table ?? reading.table, names[0])),
      },
    ];
  return names.map((name) => ({
    name,
    tables: named.flatMap(({ reading, parts }) => {
      if (parts.length === 0)
        return ownersOfUnnamed(reading, names).includes(name) ? withTable(reading, reading.table, name) : [];
      return parts.filter((part) => owners.get(part) === name).map(({ table }) => withTable(reading, table, name));
    }),
  }));
}

/** Quotes or closes belong to the underlying in their heading or file name. Curves and holidays otherwise serve all. */
function ownersOfUnnamed({ table, layout }: Recognised, names: readonly string[]): readonly string[] {
  const spot = columnFor(table, 'spot');
  const words = [spot ? headerOf(table, spot) : null, table.sheet.name, ...table.sheet.file.split(/[^\p{L}\d]+/u)];
  const owners = [...new Set(words.flatMap((word) => findTicker(names, word) ?? []))];
  if (owners.length === 1) return owners;
  if (layout.kind === 'curve' || layout.kind === 'holidays') return names;
  throw new RemedyError(
    `${placeOf(table.sheet)} names no underlying, and the rest is of several (${formatSome(names)}). Import it on its own.`,
    'Name its underlying with --underlying.',
  );
}
