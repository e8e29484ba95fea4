import type { Field, TermValue } from '../../../engine/products/field.ts';
import { absoluteLevel, type Level, relativeLevel } from '../../../engine/products/level.ts';
import { FREQUENCIES, type Frequency } from '../../../engine/products/schedule.ts';
import { looksLikeDate } from '../table/dates.ts';
import { headerKey } from '../table/header.ts';
import { quoted, type SheetCell, textOf } from '../table/sheet.ts';
import { type BookRow, type CellFigure, invalid } from './row.ts';
import { flagNamed } from './words.ts';

const FREQUENCY_SPELLINGS: Record<Frequency, string[]> = {
  daily: ['d', '1d', 'day', 'taglich', 'quotidien'],
  weekly: ['w', '1w', 'week', 'wkly', 'wochentlich'],
  monthly: ['m', '1m', 'month', 'mthly', 'mth', 'monatlich', 'mensuel'],
  quarterly: ['q', '3m', 'quarter', 'qtrly', 'qtr', 'quartalsweise', 'vierteljahrlich', 'trimestriel'],
  'semi-annual': ['6m', 'sa', 'semiannually', 'halfyearly', 'semi', 'halbjahrlich', 'semestriel'],
  annual: ['y', '1y', '12m', 'year', 'yearly', 'annually', 'jahrlich', 'annuel'],
};

/** Null where the cell is empty. Whether the value is in range is for the field's schema to say. */
export function readTerm(row: BookRow, field: Field, isBasket: boolean): TermValue {
  const { column } = field;
  const cell = row.cell(column);
  if (cell === null || isIdle(cell, column, isBasket)) return null;
  // On a basket these are performances and shares of the notional, which may be written as percentages.
  const amount = (): number | null => (isBasket ? (row.figure(column)?.value ?? null) : row.number(column));
  switch (field.kind) {
    case 'choice':
      return choiceIn(cell, field) ?? refuse(column, cell, field.choices?.map(({ value }) => value).join(', '));
    case 'level': {
      if (isAtTheMoney(cell)) return relativeLevel(1);
      const figure = row.figure(column);
      return figure && levelOf(figure);
    }
    case 'levels':
      return isAtTheMoney(cell) ? [relativeLevel(1)] : (row.figures(column)?.map(levelOf) ?? null);
    case 'fractions':
      return row.figures(column)?.map(({ value }) => value) ?? null;
    case 'observation':
      // Systems export 0 for a level that they have not observed.
      return amount() || null;
    case 'observations': {
      const levels = row.numbers(column) ?? [];
      return levels.some((level) => level !== 0) ? levels : null;
    }
    case 'money':
      return amount();
    case 'count':
      return row.number(column);
    case 'fraction':
      return /^(?:uncapped|unfloored|no(?:cap|floor)?)$/.test(headerKey(cell))
        ? null
        : (row.figure(column)?.value ?? null);
    case 'schedule':
      return frequencyIn(cell) ?? countIn(row, column, cell);
    case 'dates':
      return row.dates(column);
    case 'flag':
      // The day of an event says that there was one.
      return flagNamed(cell) ?? (looksLikeDate(cell) || refuse(column, cell, 'yes, no'));
  }
}

/** What exports write in the columns of a basket or a second barrier, for a trade that has none. */
export function isIdle(cell: SheetCell, column: string, isBasket: boolean): boolean {
  if (column === 'upper_barrier') return isZero(cell);
  if (column === 'basket') return flagNamed(cell) === false || /^(?:none|single|mono)$/.test(headerKey(cell));
  return column === 'weights' && !isBasket && /^(?:[01](?:[.,]0+)?|(?:10)?0(?:[.,]0+)? ?%)$/.test(textOf(cell));
}

export function isZero(cell: SheetCell): boolean {
  return /^0[.,]?0* ?%?$/.test(textOf(cell));
}

function isAtTheMoney(cell: SheetCell): boolean {
  return /^at(?:m|themoney)$/.test(headerKey(cell));
}

function levelOf({ value, isPercent }: CellFigure): Level {
  return isPercent ? relativeLevel(value) : absoluteLevel(value);
}

export function choiceIn(cell: SheetCell, { choices = [] }: Field): string | undefined {
  if (choices.some(({ value }) => value === cell)) return String(cell);
  const key = headerKey(cell);
  return choices.find(({ value, spellings }) => [value, ...spellings].some((name) => headerKey(name) === key))?.value;
}

export function frequencyIn(cell: SheetCell): Frequency | undefined {
  const key = headerKey(cell);
  return FREQUENCIES.find((frequency) => key === headerKey(frequency) || FREQUENCY_SPELLINGS[frequency].includes(key));
}

function countIn(row: BookRow, column: string, cell: SheetCell): number | null {
  return /\p{L}/u.test(String(cell)) ? refuse(column, cell, `a count, ${FREQUENCIES.join(', ')}`) : row.number(column);
}

function refuse(column: string, cell: SheetCell, choices = ''): never {
  throw invalid(`${column} ${quoted(cell)} is not one of ${choices}`);
}
