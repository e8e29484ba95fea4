import { InputError } from '../../../engine/errors.ts';
import { type DataRow, headerKey, headerWords } from '../table/header.ts';
import { looksLikeNumber } from '../table/numbers.ts';
import { columnLetter, isBlank, quoted, type SheetCell, textOf } from '../table/sheet.ts';
import { exactKeysOf, inFull, looseWordsOf, withoutSerial } from './headings.ts';
import { holdsPositionValues, isValueHeading, pricesGiveValues } from './mark-columns.ts';
import { CARRIED, FREQUENCY, IGNORED, LISTED_MEANINGS, MEANINGS, TERM_FIELDS } from './meanings.ts';
import { factsIn, isAboutBarrier, nearestPhrase, outOfScope } from './phrases.ts';
import { bareName } from './underlyings.ts';
import { isEarlyExercise, sideNamed } from './words.ts';

export interface MappedColumn {
  index: number;
  /** Its letter, where it has none. */
  heading: string;
  /** A column of the book file, `ignore`, `carry`, or null where it is not recognised and so is carried along too. */
  meaning: string | null;
  /** How the meaning was found. */
  by: 'user' | 'name' | 'contents' | 'guess' | null;
}

interface Naming {
  meaning: string;
  by: 'name' | 'guess';
  /** Its keys are in full words, and a heading may have a prefix. */
  isLoose: boolean;
  keys: string[];
}

/** By heading or, since headings may repeat, by letter: `$C`. */
export type ColumnChoices = Record<string, string>;

/** Headings that could stand over several things: their cells must tell. */
const VAGUE =
  /^(?:type|typ|art|kind|style|option style|option|instrument|payoff|direction|barrier direction|up down|in out|(?:security|sub|asset) type|subtype|class|category|family|group|description|payoff description|richtung)$/;
const MOST_SLIPS = 10;
const SCHEDULES = [FREQUENCY, 'monitoring', 'fixings', 'periods'];

const ID_HEADING = /\b(?:id|reference|number|key)$/;
/** The client's side is the opposite of ours, and its id no trade's. */
const ANOTHERS = /\b(?:client|customer|counterparty|cpty|their|trader|book|portfolio|account)\b/;

const NAME_HEADING = /^(?:instrument|security|stock|equity|name|ric)(?: name)?$/;
const TICKER = /^[\^.$]?[A-Z][A-Z\d]{1,7}(?: Index|(?: [A-Z]{2})? Equity)?$/;

function namingsOf(by: Naming['by']): Naming[] {
  return [false, true].flatMap((isLoose) =>
    MEANINGS.map(({ column, label, aliases, guesses }): Naming => {
      const names = by === 'name' ? [column, ...aliases.split(','), label] : (guesses?.split(',') ?? []);
      const keys = names.map((name) => headerKey(isLoose ? inFull(headerWords(name)) : name));
      return { meaning: column, by, isLoose, keys };
    }),
  );
}

/** In the order in which they are tried: every name before any guess, and as written before loosely. */
const NAMINGS = [...namingsOf('name'), ...namingsOf('guess')];

const EXACT_KEYS = new Set(NAMINGS.flatMap(({ keys, isLoose }) => (isLoose ? [] : keys)));

/** A heading's keys for each naming. Only its fullest known form counts, so that "Start Lvl" is no "Start". */
function keysOf(heading: SheetCell): (naming: Naming) => string[] {
  const exact = exactKeysOf(heading);
  const isKnown = exact.some((key) => EXACT_KEYS.has(key));
  const [loose, withSubject] = [false, true].map((keeps) =>
    isKnown
      ? []
      : looseWordsOf(heading, keeps)
          .map(headerKey)
          .filter((key) => KNOWN_KEYS.has(key))
          .slice(0, 1),
  );
  return ({ meaning, by, isLoose }) => {
    if (!isLoose) return exact;
    return by === 'guess' || meaning.startsWith('mark') || meaning === 'position_value' ? withSubject : loose;
  };
}

const KNOWN_KEYS = new Set(NAMINGS.flatMap(({ keys }) => keys));

export function isKnownHeading(cell: SheetCell): boolean {
  return [...exactKeysOf(cell), ...looseWordsOf(cell, true).map(headerKey)].some((key) => KNOWN_KEYS.has(key));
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
  // A value is read last, since what it is depends on the other columns.
  const values = titled.filter(({ heading, by }) => by === null && isValueHeading(heading));
  const others = titled.flatMap((column) =>
    values.includes(column) ? [] : { column, keysFor: keysOf(column.heading) },
  );
  for (const naming of NAMINGS) recogniseByName(others, columns, naming);
  recogniseNumbered(titled);
  guessByContents(titled, rows);
  recogniseValue(values, columns, rows);
  shareFrequency(columns);
  return columns;
}

/** What no heading has claimed, where the cells leave little doubt. Unread, a side would make every sale a purchase. */
function guessByContents(columns: MappedColumn[], rows: readonly DataRow[]): void {
  const filled = ({ index }: MappedColumn): SheetCell[] =>
    rows.map(({ cells }) => cells[index]).filter((cell) => !isBlank(cell));
  const guess = (meaning: string, fits: (cells: SheetCell[], words: string) => boolean): void => {
    if (columns.some((column) => column.meaning === meaning)) return;
    const found = columns.find((column) => {
      const words = inFull(headerWords(column.heading));
      return column.by === null && !ANOTHERS.test(words) && fits(filled(column), words);
    });
    if (found) Object.assign(found, { meaning, by: 'guess' });
  };
  const sizes = columns.filter(({ meaning }) => meaning === 'quantity' || meaning === 'notional');
  if (sizes.length > 0 && !sizes.flatMap(filled).some((cell) => /^[-−(]/.test(textOf(cell)))) guess('side', areSides);
  guess(
    'trade_id',
    (cells, words) =>
      ID_HEADING.test(words) &&
      cells.length > 1 &&
      cells.length >= rows.length - 1 &&
      new Set(cells).size === cells.length,
  );
}

/** A lone letter could be anything, unless both sides are there. */
function areSides(cells: SheetCell[]): boolean {
  const words = [...new Set(cells)].map(textOf);
  const signs = new Set(words.map((word) => (/\p{L}/u.test(word) ? sideNamed(word) : undefined)));
  return !signs.has(undefined) && (signs.size === 2 || words.some(({ length }) => length > 2));
}

/** "Underlying 1" and "Underlying 2" are one list. */
function recogniseNumbered(columns: MappedColumn[]): void {
  for (const column of columns.filter(({ by }) => by === null)) {
    const keysFor = keysOf(withoutSerial(column.heading));
    const naming = NAMINGS.find(
      (each) => LISTED_MEANINGS.includes(each.meaning) && keysFor(each).some((key) => each.keys.includes(key)),
    );
    if (naming) Object.assign(column, { meaning: naming.meaning, by: 'name' });
  }
}

/** Beside a unit price it is the position's value. Alone it is that only if its figures are too large for a price. */
function recogniseValue(values: MappedColumn[], columns: MappedColumn[], rows: readonly DataRow[]): void {
  const [price, sure] = ['mark', 'position_value'].map((meaning) => columns.find((each) => each.meaning === meaning));
  const value = sure ?? values.at(0);
  if (!value || (price && !sure && rows.every(({ cells }) => cells[value.index] === cells[price.index]))) return;
  // A "Price" that does not give the value is what was paid, and no mark.
  if (price?.by === 'guess' && !pricesGiveValues(price, value, columns, rows)) {
    Object.assign(price, { meaning: null, by: null });
  }
  if (sure) return;
  if (price?.meaning) Object.assign(value, { meaning: 'position_value', by: 'contents' });
  else
    Object.assign(value, {
      meaning: holdsPositionValues(value, columns, rows) ? 'position_value' : 'mark',
      by: 'guess',
    });
}

/** The only column of its kind, if headed as a frequency, is every product's. */
function shareFrequency(columns: MappedColumn[]): void {
  const [only, second] = columns.filter(({ meaning }) => SCHEDULES.includes(meaning ?? ''));
  if (only?.by === 'name' && !second && /\bfrequency\b/.test(inFull(headerWords(only.heading)))) {
    only.meaning = FREQUENCY;
  }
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
  const all = [...MEANINGS.map(({ column }) => column), IGNORED, CARRIED];
  const found = all.find((column) => headerKey(column) === headerKey(name));
  if (found) return found;
  throw new InputError(`A column cannot mean ${quoted(name)}. Choose from: ${all.join(', ')}.`);
}

function recogniseByContents(column: MappedColumn, rows: readonly DataRow[]): void {
  const isKnown = exactKeysOf(column.heading).some((key) => EXACT_KEYS.has(key));
  const words = looseWordsOf(column.heading)
    .slice(0, isKnown ? 1 : undefined)
    .find((each) => VAGUE.test(each) || each === 'position' || each === 'barrier style');
  if (!words) return;
  const cells = [...new Set(rows.map((row) => row.cells[column.index]))].filter((cell) => !isBlank(cell));
  const most = (fits: (cell: SheetCell) => unknown): boolean =>
    cells.filter(fits).length >= Math.max(1, cells.length / 2);
  if (words === 'barrier style')
    column.meaning = most((cell) => factsIn(cell)?.some(isAboutBarrier)) ? 'barrier_type' : null;
  else if (most((cell) => /\p{L}/u.test(textOf(cell)) && sideNamed(cell))) column.meaning = 'side';
  else if (words.endsWith('style') && cells.length > 0 && cells.every(isExerciseStyle)) column.meaning = 'exercise';
  else if (words === 'payoff' && most(looksLikeNumber)) column.meaning = 'payout';
  // One known product is enough: left unread, the unknown ones would be priced as the calls and puts beside them.
  else if (most((cell) => factsIn(cell)?.length || outOfScope(cell)) || cells.some(namesProduct) || areSlips(cells))
    column.meaning = 'product';
  if (column.meaning) column.by = 'contents';
}

/** A few words, each nearly a product's name. A long list is of something else, and is not searched. */
function areSlips(cells: SheetCell[]): boolean {
  return (
    cells.length > 0 && cells.length <= MOST_SLIPS && cells.every((cell) => namesProduct(nearestPhrase(cell) ?? null))
  );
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
    (each) => each.by === null && NAME_HEADING.test(inFull(headerWords(each.heading))) && holdsTickers(each),
  );
  if (column) Object.assign(column, { meaning: 'underlying', by: 'guess' });
}

function isExerciseStyle(cell: SheetCell): boolean {
  return isEarlyExercise(cell) !== undefined;
}

function recogniseByName(
  candidates: { column: MappedColumn; keysFor(naming: Naming): string[] }[],
  all: MappedColumn[],
  naming: Naming,
): void {
  const { meaning, by, isLoose } = naming;
  // A term may be spread over columns, such as "KO level" and "KI level". Of other things the best name is taken.
  const isTerm = TERM_FIELDS.some((field) => field.column === meaning);
  const rivals = all.filter((column) => column.meaning === meaning && column.by !== 'contents');
  if (rivals.some((rival) => !(isTerm && isLoose && rival.by === 'name'))) return;
  const free = candidates
    .flatMap(({ column, keysFor }) => {
      const rank = column.by === null ? naming.keys.findIndex((key) => keysFor(naming).includes(key)) : -1;
      return rank < 0 ? [] : { column, rank };
    })
    .sort((one, other) => one.rank - other.rank)
    .map(({ column }) => column);
  const taken = free.filter(({ heading }) => isTerm || headerWords(heading) === headerWords(free[0].heading));
  for (const column of taken) Object.assign(column, { meaning, by });
}
