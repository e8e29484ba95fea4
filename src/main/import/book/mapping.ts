import { InputError } from '../../../engine/errors.ts';
import { type DataRow, headerKey, headerWords } from '../table/header.ts';
import { looksLikeNumber } from '../table/numbers.ts';
import { columnLetter, isBlank, quoted, type SheetCell, textOf } from '../table/sheet.ts';
import { IGNORED, MEANINGS, TERM_FIELDS } from './meanings.ts';
import { factsIn, isAboutBarrier, outOfScope } from './phrases.ts';
import { bareName } from './underlyings.ts';
import { isEarlyExercise, sideNamed } from './words.ts';

export interface MappedColumn {
  index: number;
  /** Its letter, where it has none. */
  heading: string;
  /** A column of the book file, `ignore`, or null where it is not recognised. */
  meaning: string | null;
  /** How the meaning was found. */
  by: 'user' | 'name' | 'contents' | 'guess' | null;
}

interface Naming {
  meaning: string;
  by: 'name' | 'guess';
  keys: string[];
}

/** By heading or, since headings may repeat, by letter: `$C`. */
export type ColumnChoices = Record<string, string>;

const CURRENCY_SUFFIX = / (?:in )?(?:eur|usd|gbp|chf|jpy|inr|ccy|abs|pts|points)$/;
const PERCENT_WORD = /(?: in)? ?(?:%|\bpct\b|\bpercent\b)(?: of (?:spot|initial|start|notional))?/;
/** Headings that could stand over several things: their cells must tell. */
const VAGUE =
  /^(?:type|typ|art|kind|style|option style|option|instrument|payoff|direction|dir|barrier direction|up down|in out)$/;

const NAME_HEADING = /^(?:instrument|security|stock|equity|name|ric)(?: name)?$/;
const TICKER = /^[\^.$]?[A-Z][A-Z\d]{1,7}(?: Index|(?: [A-Z]{2})? Equity)?$/;

export function saysPercent(heading: string): boolean {
  return PERCENT_WORD.test(headerWords(heading));
}

function keysOf(heading: SheetCell): string[] {
  const words = headerWords(heading);
  return [headerKey(heading), headerKey(words.replace(PERCENT_WORD, '').replace(CURRENCY_SUFFIX, ''))];
}

/** In the order in which they are tried: every name before any guess. */
const NAMINGS: Naming[] = [
  ...MEANINGS.map(
    ({ column, aliases }): Naming => ({
      meaning: column,
      by: 'name',
      keys: [column, ...aliases.split(',')].map(headerKey),
    }),
  ),
  ...MEANINGS.map(
    ({ column, guesses }): Naming => ({ meaning: column, by: 'guess', keys: guesses?.split(',').map(headerKey) ?? [] }),
  ),
];

const KNOWN_KEYS = new Set(NAMINGS.flatMap(({ keys }) => keys));

export function isKnownHeading(cell: SheetCell): boolean {
  return keysOf(cell).some((key) => KNOWN_KEYS.has(key));
}

export function mapColumns(
  header: readonly SheetCell[],
  rows: readonly DataRow[],
  choices: ColumnChoices,
): MappedColumn[] {
  const columns = header.map(
    (cell, index): MappedColumn => ({ index, heading: textOf(cell) || columnLetter(index), meaning: null, by: null }),
  );
  for (const [heading, meaning] of Object.entries(choices)) {
    Object.assign(columnNamed(columns, heading), { meaning: meaningNamed(meaning), by: 'user' });
  }
  const titled = columns.filter(({ index }) => header[index] !== null);
  for (const column of titled) if (column.by === null) recogniseByContents(column, rows);
  const keyed = titled.flatMap((column) => keysOf(column.heading).map((key) => ({ key, column })));
  for (const naming of NAMINGS) {
    const named = naming.keys.flatMap((name) => keyed.filter(({ key }) => key === name).map(({ column }) => column));
    recogniseByName(named, columns, naming);
  }
  return columns;
}

function columnNamed(columns: MappedColumn[], name: string): MappedColumn {
  const found =
    columns.find(({ index }) => `$${columnLetter(index)}` === name) ??
    columns.find(({ heading }) => heading === name) ??
    columns.find(({ heading }) => headerKey(heading) === headerKey(name));
  if (found) return found;
  throw new InputError(
    `There is no column ${quoted(name)}. It has: ${columns.map(({ heading }) => heading).join(', ')}.`,
  );
}

function meaningNamed(name: string): string {
  const all = [...MEANINGS.map(({ column }) => column), IGNORED];
  const found = all.find((column) => headerKey(column) === headerKey(name));
  if (found) return found;
  throw new InputError(`A column cannot mean ${quoted(name)}. Choose from: ${all.join(', ')}.`);
}

function recogniseByContents(column: MappedColumn, rows: readonly DataRow[]): void {
  const words = headerWords(column.heading);
  if (!VAGUE.test(words) && words !== 'position' && words !== 'barrier style') return;
  const cells = [...new Set(rows.map((row) => row.cells[column.index]))].filter((cell) => !isBlank(cell));
  const most = (fits: (cell: SheetCell) => unknown): boolean =>
    cells.filter(fits).length >= Math.max(1, cells.length / 2);
  if (words === 'barrier style')
    column.meaning = most((cell) => factsIn(cell)?.some(isAboutBarrier)) ? 'barrier_type' : null;
  else if (most((cell) => /\p{L}/u.test(textOf(cell)) && sideNamed(cell))) column.meaning = 'side';
  else if (words.endsWith('style') && cells.length > 0 && cells.every(isExerciseStyle)) column.meaning = 'exercise';
  else if (words === 'payoff' && most(looksLikeNumber)) column.meaning = 'payout';
  // One known product is enough: left unread, the unknown ones would be priced as the calls and puts beside them.
  else if (most((cell) => factsIn(cell)?.length || outOfScope(cell)) || cells.some(namesProduct))
    column.meaning = 'product';
  if (column.meaning) column.by = 'contents';
}

function namesProduct(cell: SheetCell): boolean {
  return factsIn(cell)?.some((fact) => fact[0] === 'product' || isAboutBarrier(fact)) ?? false;
}

/** With no surer column, an "Instrument" of tickers is the underlying, unless the user names one that is not in it. */
export function guessUnderlying(columns: MappedColumn[], rows: readonly DataRow[], given?: string): void {
  if (columns.some(({ meaning }) => meaning === 'underlying')) return;
  const holdsTickers = ({ index }: MappedColumn): boolean => {
    const names = [...new Set(rows.map(({ cells }) => textOf(cells[index])))].filter((name) => name !== '');
    if (given) return names.some((name) => bareName(name) === bareName(given));
    return names.filter((name) => TICKER.test(name)).length > names.length / 2;
  };
  const column = columns.find(
    (each) => each.by === null && NAME_HEADING.test(headerWords(each.heading)) && holdsTickers(each),
  );
  if (column) Object.assign(column, { meaning: 'underlying', by: 'guess' });
}

function isExerciseStyle(cell: SheetCell): boolean {
  return isEarlyExercise(cell) !== undefined;
}

function recogniseByName(named: MappedColumn[], all: MappedColumn[], { meaning, by }: Naming): void {
  const rivals = by === 'guess' && meaning === 'mark' ? ['mark', 'position_value'] : [meaning];
  if (all.some((column) => rivals.includes(column.meaning ?? '') && column.by !== 'contents')) return;
  const free = named.filter((column) => column.by === null);
  // A term may be spread over columns, such as "KO level" and "KI level". Of other things the best name is taken.
  const isTerm = TERM_FIELDS.some((field) => field.column === meaning);
  const taken = free.filter(({ heading }) => isTerm || headerWords(heading) === headerWords(free[0].heading));
  for (const column of taken) Object.assign(column, { meaning, by });
}
