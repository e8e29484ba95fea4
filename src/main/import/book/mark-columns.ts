// "MtM" and "PV" head the value of one unit in some exports and of the whole position in others.
import type { DataRow } from '../table/header.ts';
import { isPercent, numberReadings } from '../table/numbers.ts';
import type { SheetCell } from '../table/sheet.ts';
import { looseWordsOf } from './headings.ts';

const VALUE_HEADING = /^(?:mtm|mt m|m2m|mark to market|mtm value|fair value|pv|npv|valuation|value|marktwert|barwert)$/;
const ROWS_LOOKED_AT = 500;
/** No option on one unit is worth this many times its strike. */
const MOST_STRIKES = 2;
/** Nor is one unit of a notional worth this much, even in percent. */
const LARGEST_UNIT_PRICE = 1000;
const SMALLEST_NOTIONAL = 100_000;
const ROUGHLY = 0.005;

interface Column {
  index: number;
  heading: string;
  meaning: string | null;
}

export function isValueHeading(heading: string): boolean {
  return looseWordsOf(heading, true).some((words) => VALUE_HEADING.test(words));
}

/** Most of its figures are too large to be the price of one unit. */
export function holdsPositionValues({ index }: Column, columns: readonly Column[], rows: readonly DataRow[]): boolean {
  return inMostRows(rows, (cells) => {
    const largest = (...meanings: string[]): number =>
      Math.max(
        0,
        ...cellsUnder(meanings, columns, cells)
          .filter((cell) => !isPercent(cell))
          .flatMap(sizesOf),
      );
    const [value = 0] = sizesOf(cells[index]);
    const level = largest('strike', 'start_level');
    if (value === 0) return null;
    if (level > 0) return value > MOST_STRIKES * level;
    return largest('quantity', 'notional') >= SMALLEST_NOTIONAL ? value > LARGEST_UNIT_PRICE : null;
  });
}

/** In most rows the price, as it stands or as a percentage, times a size is about the value. */
export function pricesGiveValues(
  price: Column,
  value: Column,
  columns: readonly Column[],
  rows: readonly DataRow[],
): boolean {
  return inMostRows(rows, (cells) => {
    const under = (...meanings: string[]): number[] => cellsUnder(meanings, columns, cells).flatMap(sizesOf);
    const [prices, values] = [sizesOf(cells[price.index]), sizesOf(cells[value.index])];
    if (prices.length === 0 || values.length === 0) return null;
    const factors = [1, 0.01, ...under('multiplier', 'payout')];
    const products = under('quantity', 'notional').flatMap((size) =>
      prices.flatMap((each) => factors.map((factor) => size * each * factor)),
    );
    return products.some((product) => values.some((each) => Math.abs(product - each) <= ROUGHLY * each));
  });
}

/** `vote` gives null for a row that cannot tell. */
function inMostRows(rows: readonly DataRow[], vote: (cells: SheetCell[]) => boolean | null): boolean {
  const votes = rows.slice(0, ROWS_LOOKED_AT).flatMap(({ cells }) => vote(cells) ?? []);
  return votes.filter(Boolean).length > votes.length / 2;
}

function cellsUnder(meanings: string[], columns: readonly Column[], cells: SheetCell[]): SheetCell[] {
  return columns.filter(({ meaning }) => meanings.includes(meaning ?? '')).map(({ index }) => cells[index]);
}

/** Unsigned, under either decimal mark, since that is not settled yet. */
function sizesOf(cell: SheetCell): number[] {
  const readings = typeof cell === 'string' ? Object.values(numberReadings(cell)) : [cell ?? 0];
  return readings.map(Math.abs).filter((size) => size > 0);
}
