// Tells the files of one day's folder apart by what they hold. A name decides only between marks and outside prices.
import { InputError } from '../../engine/errors.ts';
import { TERM_FIELDS } from './book/meanings.ts';
import { type BookTable, has, type Recall, tableOf } from './book/table.ts';
import { isExternalSheet } from './external-prices.ts';
import type { SavedMapping } from './market/columns/mapping.ts';
import type { ContentKind } from './market/layouts/layout.ts';
import { recogniseSheet } from './market/layouts/recognise.ts';
import { chooseTables } from './market/layouts/sheets.ts';
import type { MarketOptions } from './market/options.ts';
import { headerWords } from './table/header.ts';
import { QuestionError } from './table/question.ts';
import { readSheets } from './table/read.ts';
import { type Sheet, type SourceFile, textOf } from './table/sheet.ts';

export const FILE_KINDS = ['market', 'book', 'marks', 'external'] as const;
export type FileKind = (typeof FILE_KINDS)[number];

export interface SortedFile {
  /** Null for one that is none of these. */
  kind: FileKind | null;
  /** What it holds, or why that cannot be told. */
  holds: string;
  /** Those that a list of marks or of outside prices names. */
  tradeIds: string[];
}

/** What the workspace and the user have said about such files. */
export interface Knowledge {
  recall: Recall;
  mappings: readonly SavedMapping[];
  options: MarketOptions;
}

const HOLDS: Record<ContentKind | Exclude<FileKind, 'market'>, string> = {
  book: 'a book of trades',
  marks: 'the traders’ marks',
  external: 'outside prices',
  quotes: 'option quotes',
  curve: 'a rate curve',
  levels: 'closing levels',
  holidays: 'holidays',
  dividends: 'dividends',
  correlations: 'correlations',
  'fx-vols': 'FX vols',
  'fx-rates': 'FX rates',
  other: 'a series that is not used',
};

const OUTSIDE_NAME =
  /\b(?:consensus|totem|brokers?|external|outside|independent|counterpart(?:y|ies)|cpty|third party|vendor|ipv)\b/;
const MARKS_NAME = /\b(?:marks?|fo|front office|traders?|desk|mtm)\b/;
const OUTSIDE_HEADING = /\b(?:consensus|totem|external|outside|provider|contributor|vendor|source|broker)\b/;
const QUOTE_HEADING = /\b(?:bid|ask|offer|open interest|implied vol\w*|iv)\b/;

/** `given` is the user's word for it. Throws where a list could be the traders' marks or a check on them. */
export async function sortFile(file: SourceFile, knowledge: Knowledge, given?: FileKind): Promise<SortedFile> {
  let sheets: Sheet[];
  try {
    sheets = await readSheets(file, { encoding: knowledge.options.encoding });
  } catch (error) {
    if (given || !(error instanceof InputError) || error instanceof QuestionError) throw error;
    return { kind: null, holds: error.message, tradeIds: [] };
  }
  const tables = sheets.map((sheet) => tableOf(sheet, {}, knowledge.recall));
  const list = tables.find(isList);
  const kind = given ?? (tables.some(isBook) ? 'book' : list ? kindOfList(list) : 'market');
  if (kind === 'market') return sortMarketFile(sheets, knowledge, given !== undefined);
  return { kind, holds: HOLDS[kind], tradeIds: kind === 'book' ? [] : idsIn(list ?? tables[0]) };
}

function hasSurely({ columns }: BookTable, ...meanings: string[]): boolean {
  return columns.some(({ meaning, by }) => by !== 'guess' && meanings.includes(meaning ?? ''));
}

function hasHeading({ columns }: BookTable, pattern: RegExp): boolean {
  return columns.some(({ heading }) => pattern.test(headerWords(heading)));
}

/** An option chain has strikes, expiries and even ids and sizes too, but it has quotes, and nobody's position. */
function isBook(table: BookTable): boolean {
  const hasTerms = has(table, ...TERM_FIELDS.map(({ column }) => column)) && has(table, 'maturity_date', 'product');
  const hasPosition = hasSurely(table, 'quantity', 'notional');
  const hasId = hasSurely(table, 'trade_id');
  if (!hasTerms || (hasHeading(table, QUOTE_HEADING) && !(hasId && hasPosition))) return false;
  return (
    hasPosition ||
    (hasId && hasSurely(table, 'mark', 'barrier', 'trader', 'desk') && !hasHeading(table, OUTSIDE_HEADING))
  );
}

function isList(table: BookTable): boolean {
  if (!hasSurely(table, 'trade_id')) return false;
  // A chain's rows may be numbered under "id".
  if (has(table, 'strike') && !hasHeading(table, /\b(?:trade|deal|ticket)\b/)) return false;
  return has(table, 'mark', 'position_value') || isExternalSheet(table.sheet);
}

function kindOfList(table: BookTable): FileKind {
  const { file } = table.sheet;
  const name = headerWords(file.replace(/\d+/g, ' '));
  if (OUTSIDE_NAME.test(name) || !has(table, 'mark', 'position_value')) return 'external';
  const isOfDesk = MARKS_NAME.test(name) || hasHeading(table, /^(?:mark|(?:fo|trader|desk) (?:mark|price|px|mtm))$/);
  const namesSource = hasHeading(table, OUTSIDE_HEADING) || hasHeading(table, QUOTE_HEADING);
  if (namesSource && !isOfDesk) return 'external';
  if (!namesSource && (isOfDesk || !hasHeading(table, OUTSIDE_NAME))) return 'marks';
  throw new InputError(
    `It cannot be told whether ${file} holds the traders’ marks or outside prices. ` +
      `Say which with --as "${file}=marks" or --as "${file}=external".`,
  );
}

function idsIn({ columns, rows }: BookTable): string[] {
  const index = columns.find(({ meaning }) => meaning === 'trade_id')?.index ?? 0;
  return rows.map(({ cells }) => textOf(cells[index]));
}

function sortMarketFile(sheets: Sheet[], { mappings, options }: Knowledge, isGiven: boolean): SortedFile {
  try {
    const tables = chooseTables(sheets, options, (sheet) => recogniseSheet(sheet, 0, options, mappings));
    const kinds = [...new Set(tables.map(({ layout }) => layout.kind))];
    const kind = kinds.every((each) => each === 'other') ? null : 'market';
    return { kind, holds: kinds.map((each) => HOLDS[each]).join(' and '), tradeIds: [] };
  } catch (error) {
    if (isGiven || !(error instanceof InputError) || error instanceof QuestionError) throw error;
    return { kind: null, holds: error.message, tradeIds: [] };
  }
}
