// Where a payoff's level comes from: one underlying's simulated paths, or a basket of such.
import { remembered } from '../../common/remembered.ts';
import { cashAfter, compoundingAt, type TermStructure } from '../market/term-structure.ts';
import { type Basket, basketLevel } from './basket.ts';
import type { Expressions, Row, Side } from './expressions.ts';
import type { Grid } from './grid.ts';

/** By date of the grid, the log of a level over today's. */
export interface Levels {
  close(date: number): Row;
  /** The highest or lowest since the date before. */
  extreme(side: Side, date: number): Row;
  /** Not a log. It moves with the level and has a mean of 1, whatever the rule that stops it. */
  martingale(date: number): Row;
}

/** A track is one simulated underlying: a row for each date of closes, then of highs, then of lows (assembly/walk.ts). */
export function rowsATrack(dates: number): number {
  return 3 * dates;
}

/** The track holds the part of the spot that is at risk, to which the cash dividends to come are added. */
export function trackLevels(grid: Grid, rows: Expressions, track: number, curves: TermStructure): Levels {
  const { dates } = grid;
  const first = track * rowsATrack(dates.length);
  const atRisk = 1 - cashAfter(curves, 0) / curves.spot;
  const known = new Map<Row, Row>();
  const withCash = (row: Row, date: number): Row =>
    atRisk === 1
      ? row
      : remembered(known, row, () => {
          const cash = cashAfter(curves, dates[date]) / curves.spot;
          return cash === 0 ? rows.shift(row, Math.log(atRisk)) : rows.log(rows.exp(row), atRisk, cash);
        });
  const martingales = new Map<number, Row>();
  return {
    close: (date) => withCash(first + date, date),
    extreme: (side, date) => withCash(first + (side === 1 ? 1 : 2) * dates.length + date, date),
    martingale: (date) =>
      remembered(martingales, date, () => rows.exp(first + date, 1, -Math.log(compoundingAt(curves, dates[date])))),
  };
}

/** Joins a row of each member into the basket's. `starts` are the members' rows at a forward start. */
export function basketRow(rows: Expressions, basket: Basket, members: readonly Row[], starts: Row[] | null): Row {
  const level = basketLevel(basket);
  const performances = members.map((row, at) =>
    starts ? rows.combine(1, row, -1, starts[at]) : rows.shift(row, Math.log(basket.performances[at] / level)),
  );
  if (basket.kind !== 'average') {
    return performances.reduce((left, right) => rows.extreme(basket.kind === 'best-of' ? 1 : -1, left, right));
  }
  const parts = performances.map((row, at) => rows.exp(row, 1, Math.log(basket.weights[at])));
  return rows.log(parts.reduce((left, right) => rows.add(left, right)));
}

/**
 * Within a step the members reach their extremes at different times. Joining those is exact for the low of a worst-of and
 * the high of a best-of, and otherwise errs only while two members are within a step's move of each other.
 */
export function basketLevels(members: readonly Levels[], join: (rows: Row[]) => Row): Levels {
  const closes = new Map<number, Row>();
  return {
    close: (date) => remembered(closes, date, () => join(members.map((member) => member.close(date)))),
    extreme: (side, date) => join(members.map((member) => member.extreme(side, date))),
    martingale: members[0].martingale,
  };
}
