import { InputError } from '../../../../engine/errors.ts';
import type { Note } from '../../../../engine/market/quotes/quoted-day.ts';
import type { DataFinding } from '../../../../engine/market/surface.ts';
import { createCellReaders } from '../../table/columns.ts';
import { headerKey } from '../../table/header.ts';
import { askToChoose } from '../../table/question.ts';
import { placeOf, quoted, type Sheet, textOf } from '../../table/sheet.ts';
import { headerSignature, likelyHeaderRow, mappedTable, type SavedMapping } from '../columns/mapping.ts';
import { tableOfNamedColumns } from '../columns/named-columns.ts';
import { datesIn } from '../dates/hints.ts';
import type { MarketOptions } from '../options.ts';
import { MappingError } from '../questions.ts';
import { type DataTable, hasAny, type TableReading } from '../table.ts';
import { withCorner } from './corner.ts';
import { layouts } from './index.ts';
import type { ContentKind, Layout } from './layout.ts';

/** A sheet whose shape is known. */
export interface Recognised extends TableReading {
  layout: Layout;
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
};

/** The sheets of one file that are to be read. */
export function recogniseSheets(
  all: readonly Sheet[],
  options: MarketOptions,
  mappings: readonly SavedMapping[],
): Recognised[] {
  if (all.length === 1) return [recognise(all[0], options, mappings)];
  const chosen = all.find(({ name }) => name?.toLowerCase() === options.sheet?.toLowerCase());
  const attempts = all.map((sheet) => attempt(() => recognise(sheet, options, mappings)));
  const found = attempts.filter((each): each is Recognised => !(each instanceof InputError));
  const ofKind = (kind: ContentKind): Recognised[] => found.filter(({ layout }) => layout.kind === kind);
  // A workbook of quotes may keep its curve on a sheet of its own.
  const withCurve = (main: Recognised[]): Recognised[] =>
    main[0].layout.kind === 'quotes' && ofKind('curve').length === 1 ? [...main, ...ofKind('curve')] : main;
  if (chosen) return withCurve([recognise(chosen, options, mappings)]);
  const main = ofKind('quotes').length > 0 ? ofKind('quotes') : found;
  const areDays = main.every(
    ({ table, layout }) => layout.kind === 'quotes' && datesIn(table.sheet.name ?? '').length > 0,
  );
  const isMisnamed = options.sheet !== undefined && options.kind !== 'curve';
  if (!isMisnamed && (main.length === 1 || (main.length > 1 && areDays))) return withCurve(main);
  const sheets = main.length > 0 && !isMisnamed ? main.map(({ table }) => table.sheet) : all;
  const problem = isMisnamed ? `no sheet "${options.sheet}"` : 'several sheets';
  const choices = sheets.map(({ name }) => ({ value: name ?? '', label: name ?? '' }));
  throw askToChoose('sheet', `${all[0].file} has ${problem}. Which is to be read?`, choices);
}

function attempt(work: () => Recognised): Recognised | InputError {
  try {
    return work();
  } catch (error) {
    // A question about one sheet shows that it holds market data, so it must not be passed over.
    if (error instanceof InputError && !('question' in error)) return error;
    throw error;
  }
}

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

function recognise(written: Sheet, given: MarketOptions, mappings: readonly SavedMapping[]): Recognised {
  const sheet = (given.columns || given.mapping ? null : withCorner(written)) ?? written;
  const mapping = mappingFor(sheet, given, mappings);
  const options = {
    ...mapping?.conventions,
    ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
  };
  const readers = createCellReaders(sheet, options);
  const named = options.columns ? mappedTable(sheet, options.columns) : tableOfNamedColumns(sheet);
  if (named && !options.columns) refuseBook(named);
  for (const layout of layouts.all) {
    if ((options.kind && CONTENT_OF_KIND[options.kind] !== layout.kind) || (options.columns && !layout.isMappable))
      continue;
    const table = layout.recognise({ sheet, named, readers, options });
    if (!table) continue;
    const { notes, note } = notebook();
    if (mapping) note('mapping', 'info', `${placeOf(sheet)} is read with the saved mapping "${mapping.name}".`);
    if (sheet !== written) {
      const reading = 'It is read as a matrix with no corner cell: the first label belongs to the second column.';
      note('no-corner', 'warning', `${placeOf(sheet, table.headerRow)} is one cell short. ${reading}`);
    }
    return { table, readers, options, note, notes, layout, mapping: mapping?.name };
  }
  throw new MappingError(whatIsMissing(sheet, named, options));
}

/** A book has strikes, maturities and marks too, and traders' marks must never pass for the market. */
function refuseBook({ sheet, headerRow }: DataTable): void {
  const sign = sheet.rows[headerRow].find((cell) =>
    /^(?:(?:trade|deal)(?:id|ref|no)|quantity|notional|barrier|trader)$/.test(headerKey(cell)),
  );
  if (sign)
    throw new MappingError(
      `${placeOf(sheet)} has a column ${quoted(sign)}: it looks like a book of trades, not market data.`,
    );
}

function notebook(): { notes: DataFinding[]; note: Note } {
  const notes: DataFinding[] = [];
  const note: Note = (kind, severity, message) => {
    if (!notes.some((earlier) => earlier.message === message)) notes.push({ kind, severity, message });
  };
  return { notes, note };
}

function whatIsMissing(sheet: Sheet, named: DataTable | null, { kind, columns }: MarketOptions): string {
  const headerRow = named?.headerRow ?? likelyHeaderRow(sheet);
  if (headerRow < 0 && !columns) return `${placeOf(sheet)} has no header, so its columns cannot be recognised.`;
  const names = (sheet.rows[headerRow] ?? []).filter((cell) => cell !== null).map((cell) => textOf(cell).slice(0, 30));
  const place = columns ? `${placeOf(sheet)}, as mapped` : placeOf(sheet, headerRow);
  const seen = columns ? '' : ` Its columns are: ${names.slice(0, 20).join(', ')}${names.length > 20 ? ', …' : ''}.`;
  if (kind === 'curve')
    return `${place}: a curve needs a maturity (days, tenor or date) and one rate (zero_rate, or bid and ask).${seen}`;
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
