import { remembered } from '../../common/remembered.ts';
import type { Expressions, Row, Side } from './expressions.ts';
import type { Grid } from './grid.ts';
import type { Levels } from './levels.ts';

/**
 * When the spot is looked at. `daily` means the start, the request's `tradingDays` and the maturity. A barrier with
 * `times` looks at those alone; a lookback also counts its start.
 */
export type Monitoring = { kind: 'continuous' } | { kind: 'daily' } | { kind: 'times'; times: number[] };

export interface Watch {
  side: Side;
  monitoring: Monitoring;
  start: number;
  maturity: number;
}

/** A level that is reached from below (side 1) or from above. */
export interface Limit {
  level: number;
  side: Side;
}

export interface RunningExtreme {
  /** When a level that is first reached here was reached, on average. */
  time: number;
  row: Row;
}

/**
 * What a payoff can read from the paths. Spots are multiples of today's and extremes are of their logarithm.
 *
 * A run of days is built from aligned blocks of 2^k days, which all contracts share, so a contract adds only a few
 * operations however long it lives. The order of a sum depends on its own days alone, and so do its bits.
 */
export class Paths {
  readonly grid: Grid;
  readonly rows: Expressions;
  readonly levels: Levels;
  private readonly spots = new Map<number, Row>();
  private readonly reducers = new Map<string, RangeReducer>();

  constructor(grid: Grid, rows: Expressions, levels: Levels) {
    this.grid = grid;
    this.rows = rows;
    this.levels = levels;
  }

  logSpot(time: number): Row {
    return this.levels.close(this.grid.dateAt(time));
  }

  spot(time: number): Row {
    return this.spotOn(this.grid.dateAt(time));
  }

  /** The spot over its forward, where there are no cash dividends. */
  martingale(time: number): Row {
    return this.levels.martingale(this.grid.dateAt(time));
  }

  /** The last trading day by `time`, if there is one after today: a date that no other contract has put on the grid. */
  tradingDayBy(time: number): number | null {
    const day = this.grid.lastDayBy(time);
    return day === 0 ? null : this.grid.timeOfDay(day);
  }

  /** Those strictly between the two times. */
  tradingDaysBetween(start: number, maturity: number): number[] {
    const { grid } = this;
    const last = grid.lastDayBy(maturity) - (grid.dayAt(maturity) === null ? 0 : 1);
    const first = grid.lastDayBy(start) + 1;
    return Array.from({ length: Math.max(last - first + 1, 0) }, (_, at) => grid.timeOfDay(first + at));
  }

  sumOfSpots(times: readonly number[]): Row {
    return this.reduceTimes(
      this.sumsOf('spots', (date) => this.spotOn(date)),
      times,
    );
  }

  sumOfLogSpots(times: readonly number[]): Row {
    return this.reduceTimes(this.sumsOf('log spots', this.levels.close), times);
  }

  /** Of the log returns from each trading day to the next. Both times are trading days, with one or more between. */
  sumOfSquaredReturns(start: number, maturity: number): Row {
    const { grid, rows, levels } = this;
    const squaredReturn = (day: number): Row =>
      rows.squaredMove(levels.close(grid.days[day - 1]), levels.close(grid.days[day]));
    const create = (): RangeReducer =>
      new RangeReducer([...grid.days.keys()], squaredReturn, (left, right) => rows.add(left, right));
    return remembered(this.reducers, 'squared returns', create).range(
      grid.lastDayBy(start) + 1,
      grid.lastDayBy(maturity),
    );
  }

  /** Continuous and daily monitoring include both ends; a list of times is taken as it is. Null if it is empty. */
  extreme({ side, monitoring, start, maturity }: Watch): Row | null {
    const { grid, rows } = this;
    if (monitoring.kind === 'times') {
      return monitoring.times.length === 0 ? null : this.reduceTimes(this.dailyExtremes(side), monitoring.times);
    }
    if (monitoring.kind === 'continuous') {
      const [first, last] = [grid.dateAt(start) + 1, grid.dateAt(maturity)];
      return first > last ? this.logSpot(start) : this.bridgeExtremes(side).range(first, last);
    }
    const [first, last] = [grid.lastDayBy(start) + 1, grid.lastDayBy(maturity)];
    let extreme = this.logSpot(start);
    if (first <= last) extreme = rows.extreme(side, extreme, this.dailyExtremes(side).range(first, last));
    return grid.dayAt(maturity) === null ? rows.extreme(side, extreme, this.logSpot(maturity)) : extreme;
  }

  /** The extreme so far at each observation; at each trading day where monitoring is continuous. */
  runningExtremes(watch: Watch): RunningExtreme[] {
    const { side, monitoring, start, maturity } = watch;
    if (monitoring.kind === 'times') {
      let row = this.logSpot(monitoring.times[0] ?? start);
      return monitoring.times.map((time) => {
        row = this.rows.extreme(side, row, this.logSpot(time));
        return { time, row };
      });
    }
    const ends = [start];
    for (let day = this.grid.lastDayBy(start) + 1; day <= this.grid.lastDayBy(maturity); day++)
      ends.push(this.grid.timeOfDay(day));
    if (this.grid.dayAt(maturity) === null) ends.push(maturity);
    return ends.map((end, index) => ({
      time: monitoring.kind === 'daily' || index === 0 ? end : (ends[index - 1] + end) / 2,
      row: this.extreme({ ...watch, maturity: end }) ?? this.logSpot(start),
    }));
  }

  private spotOn(date: number): Row {
    return remembered(this.spots, date, () => this.rows.exp(this.levels.close(date)));
  }

  private sumsOf(name: string, rowOn: (date: number) => Row): RangeReducer {
    return remembered(
      this.reducers,
      name,
      () => new RangeReducer(this.grid.days, rowOn, (left, right) => this.rows.add(left, right)),
    );
  }

  private dailyExtremes(side: Side): RangeReducer {
    return remembered(
      this.reducers,
      `daily ${side}`,
      () => new RangeReducer(this.grid.days, this.levels.close, (left, right) => this.rows.extreme(side, left, right)),
    );
  }

  /** Over every date of the grid. */
  private bridgeExtremes(side: Side): RangeReducer {
    const { dates } = this.grid;
    return remembered(
      this.reducers,
      `bridge ${side}`,
      () =>
        new RangeReducer(
          [...dates.keys()],
          (date) => this.levels.extreme(side, date),
          (left, right) => this.rows.extreme(side, left, right),
        ),
    );
  }

  /** Joins from the left, so that schedules that begin alike share their beginning. */
  private reduceTimes(reducer: RangeReducer, times: readonly number[]): Row {
    const days = times.map((time) => this.grid.dayAt(time));
    const parts: Row[] = [];
    for (let index = 0; index < times.length; ) {
      const first = days[index];
      let length = 1;
      while (first !== null && days[index + length] === first + length) length++;
      parts.push(
        first === null ? reducer.rowOn(this.grid.dateAt(times[index])) : reducer.range(first, first + length - 1),
      );
      index += length;
    }
    return parts.reduce((left, right) => reducer.join(left, right));
  }
}

/** An associative operation over runs of a list of dates. */
class RangeReducer {
  readonly rowOn: (date: number) => Row;
  readonly join: (left: Row, right: Row) => Row;
  private readonly dates: readonly number[];
  private readonly ranges = new Map<number, Row>();

  constructor(dates: readonly number[], rowOn: RangeReducer['rowOn'], join: RangeReducer['join']) {
    this.dates = dates;
    this.rowOn = rowOn;
    this.join = join;
  }

  /** From position `first` to `last` of the list, both included. Blocks are aligned to end on multiples of their size. */
  range(first: number, last: number): Row {
    if (first === last) return this.rowOn(this.dates[first]);
    return remembered(this.ranges, first * this.dates.length + last, () => {
      let size = last & -last;
      while (size > last - first) size >>= 1;
      return this.join(this.range(first, last - size), this.range(last - size + 1, last));
    });
  }
}
