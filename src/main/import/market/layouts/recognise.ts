import { InputError } from '../../../../engine/errors.ts';
import type { Note } from '../../../../engine/market/quotes/quoted-day.ts';
import type { DataFinding } from '../../../../engine/market/surface.ts';
import { type CellReaders, createCellReaders } from '../../table/columns.ts';
import { looksLikeDate } from '../../table/dates.ts';
import { headerKey } from '../../table/header.ts';
import { looksLikeNumber } from '../../table/numbers.ts';
import { placeOf, quoted, type Sheet, type SheetCell, textOf } from '../../table/sheet.ts';
import { headerSignature, likelyHeaderRow, mappedTable, type SavedMapping } from '../columns/mapping.ts';
import { tableOfNamedColumns } from '../columns/named-columns.ts';
import type { MarketOptions } from '../options.ts';
import { BookFileError, MappingError } from '../questions.ts';
import { completeQuoteTable } from '../quotes/quotes.ts';
import { type DataTable, hasAny, type TableReading } from '../table.ts';
import { withCorner } from './corner.ts';
import { layouts } from './index.ts';
import type { ContentKind, Layout } from './layout.ts';
import { matrix } from './matrix.ts';
import { splitSideColumns } from './side-columns.ts';
import { splitStackedMatrices } from './stacked-matrices.ts';

/** A sheet whose shape is known. */
export interface Recognised extends TableReading {
  layout: Layout;
  /** Its file's position among the request's. */
  source: number;
  /** What reading it has had to say so far, each once. */
  notes: DataFinding[];
  /** The saved mapping in use. */
  mapping?: string;
}

const CONTENT_OF_KIND: Record<NonNullable<MarketOptions['kind']>, ContentKind> = {
  quotes: 'quotes',
  curve: 'curve',
  spots: 'levels',
  'volatility-index': 'levels',
  holidays: 'holidays',
  dividends: 'dividends',
  correlations: 'correlations',
  'fx-vols': 'fx-vols',
};

const COLUMNS_NEEDED: Partial<Record<NonNullable<MarketOptions['kind']>, string>> = {
  curve: 'a curve needs a maturity (days, tenor or date) and one rate (zero_rate, or bid and ask)',
  dividends: 'dividends need the columns ex_date and amount',
  correlations:
    'correlations need the columns first, second and correlation, or the names along both edges of a matrix',
  'fx-vols': 'FX vols need the columns pair, tenor and implied_vol',
};

export function mappingNamed(mappings: readonly SavedMapping[], name: string): SavedMapping {
  const mapping = mappings.find((each) => each.name.toLowerCase() === name.toLowerCase());
  if (mapping) return mapping;
  const saved = mappings.length > 0 ? `It has: ${mappings.map((each) => each.name).join(', ')}.` : 'It has none.';
  throw new InputError(`The workspace has no mapping "${name}". ${saved}`);
}

function mappingFor(sheet: Sheet, options: MarketOptions, mappings: readonly SavedMapping[]): SavedMapping | undefined {
  if (options.mapping) return mappingNamed(mappings, options.mapping);
  const header = options.columns || mappings.length === 0 ? null : headerSignature(sheet);
  return header === null ? undefined : mappings.findLast((mapping) => mapping.header === header);
}

/** The tables of one sheet: one, or each of its matrices. */
export function recogniseSheet(
  written: Sheet,
  source: number,
  given: MarketOptions,
  mappings: readonly SavedMapping[],
): Recognised[] {
  const sheet = (given.columns || given.mapping ? null : withCorner(written)) ?? written;
  const mapping = mappingFor(sheet, given, mappings);
  const options = {
    ...mapping?.conventions,
    ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
  };
  const readers = createCellReaders(sheet, options);
  const { layout, tables } = findTables(sheet, readers, options);
  return tables.map((table) => {
    const reading = { table, readers, options, ...notebook(), layout, source, mapping: mapping?.name };
    if (mapping) reading.note('mapping', 'info', `${placeOf(sheet)} is read with the saved mapping "${mapping.name}".`);
    if (sheet !== written) {
      const meaning = 'It is read as a matrix with no corner cell: the first label belongs to the second column.';
      reading.note('no-corner', 'warning', `${placeOf(sheet, table.headerRow)} is one cell short. ${meaning}`);
    }
    return layout.kind === 'quotes' ? { ...reading, table: completeQuoteTable(reading) } : reading;
  });
}

function findTables(
  sheet: Sheet,
  readers: CellReaders,
  options: MarketOptions,
): { layout: Layout; tables: DataTable[] } {
  const asMatrix = (alone: Sheet): DataTable | null =>
    matrix.recognise({ sheet: alone, named: null, readers, options });
  const mayBeMatrix = !options.columns && (options.kind ?? 'quotes') === 'quotes';
  const sides = (mayBeMatrix ? splitSideColumns(sheet) : []).flatMap(({ quoteSide, sheet: alone }) => {
    const table = asMatrix(alone);
    return table ? { ...table, quoteSide } : [];
  });
  if (sides.length > 1) return { layout: matrix, tables: sides };
  const { layout, table } = findLayout(sheet, readers, options);
  return { layout, tables: layout === matrix ? splitStackedMatrices(table, asMatrix) : [table] };
}

function findLayout(sheet: Sheet, readers: CellReaders, options: MarketOptions): { layout: Layout; table: DataTable } {
  const named = options.columns ? mappedTable(sheet, options.columns) : tableOfNamedColumns(sheet);
  if (named && !options.columns) refuseBook(named);
  for (const layout of layouts.all) {
    if ((options.kind && CONTENT_OF_KIND[options.kind] !== layout.kind) || (options.columns && !layout.isMappable))
      continue;
    const table = layout.recognise({ sheet, named, readers, options });
    if (table) return { layout, table };
  }
  throw new MappingError(whatIsMissing(sheet, named, options));
}

/** A book has strikes, maturities and marks too, and traders' marks must never pass for the market. */
function refuseBook({ sheet, headerRow }: DataTable): void {
  const sign = sheet.rows[headerRow].find((cell) =>
    /^(?:(?:trade|deal)(?:id|ref|no)|quantity|notional|barrier|trader)$/.test(headerKey(cell)),
  );
  if (sign)
    throw new BookFileError(
      `${placeOf(sheet)} has a column ${quoted(sign)}: it looks like a book of trades, not market data.`,
    );
}

export function notebook(said: readonly DataFinding[] = []): { notes: DataFinding[]; note: Note } {
  const notes = [...said];
  const note: Note = (kind, severity, message) => {
    if (!notes.some((earlier) => earlier.message === message)) notes.push({ kind, severity, message });
  };
  return { notes, note };
}

function whatIsMissing(sheet: Sheet, named: DataTable | null, { kind, columns }: MarketOptions): string {
  const [first, second] = sheet.rows.map((row) => row[0]);
  // A word above dates or figures heads them, even if the rest of its row is numbers.
  const isFigure = (cell: SheetCell): boolean => looksLikeNumber(cell) || looksLikeDate(cell);
  const isHeaded = first !== null && !isFigure(first) && isFigure(second ?? null);
  const headerRow = named?.headerRow ?? Math.max(likelyHeaderRow(sheet), isHeaded ? 0 : -1);
  if (headerRow < 0 && !columns) return `${placeOf(sheet)} has no header, so its columns cannot be recognised.`;
  const names = (sheet.rows[headerRow] ?? []).filter((cell) => cell !== null).map((cell) => textOf(cell).slice(0, 30));
  const place = columns ? `${placeOf(sheet)}, as mapped` : placeOf(sheet, headerRow);
  const seen = columns ? '' : ` Its columns are: ${names.slice(0, 20).join(', ')}${names.length > 20 ? ', …' : ''}.`;
  if (names.some((name) => /\d.*(?:rr|bf|fly|reversal|strangle)|^(?:rr|bf) ?\d/i.test(name))) {
    return `${place}: risk reversals and butterflies are not read. Export the vol of each delta.${seen}`;
  }
  const meant =
    kind ??
    (['dividends', 'correlations'] as const).find((word) => sheet.file.toLowerCase().includes(word.slice(0, 6)));
  if (meant && COLUMNS_NEEDED[meant]) return `${place}: ${COLUMNS_NEEDED[meant]}.${seen}`;
  if (kind && kind !== 'quotes')
    return `${place}: no column of dates${kind === 'holidays' ? '' : ' with one of levels'}.${seen}`;
  if (named && hasAny(named, 'strike', 'moneyness', 'symbol')) {
    return `${place}: no column of vols (implied_vol), of prices (price), or of bids and asks.${seen}`;
  }
  const isOfQuotes = named && hasAny(named, 'vol', 'bid', 'ask', 'option-type');
  const lack = isOfQuotes
    ? 'no column of strikes (strike)'
    : 'no column of strikes (strike), of rates (zero_rate) or of closes (close)';
  return `${place}: ${lack}.${seen}`;
}
