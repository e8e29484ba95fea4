/** Times this close (a thirtieth of a second) are one date, reached by different arithmetic. */
export const SAME_TIME = 1e-9;

/** The dates on which paths are kept: today, the trading days up to the last time given, and those times. */
export class Grid {
  /** In years, rising from 0. */
  readonly dates: number[];
  /** The dates of the trading days, today first. */
  readonly days: number[];
  private readonly dayTimes: number[];
  private readonly datesByTime = new Map<number, number>();

  constructor(tradingDays: readonly number[], times: ReadonlySet<number>) {
    const wanted = [...times].sort((left, right) => left - right);
    const horizon = wanted[wanted.length - 1];
    this.dayTimes = [0, ...tradingDays.filter((day) => day > SAME_TIME && day <= horizon + SAME_TIME)];
    const offDays = wanted.filter(
      (time, index) => this.dayAt(time) === null && (index === 0 || time - wanted[index - 1] > SAME_TIME),
    );
    this.dates = [...this.dayTimes, ...offDays].sort((left, right) => left - right);
    this.days = this.dayTimes.map((day) => this.dateAt(day));
  }

  /** The index in `dates` of one of the grid's times. */
  dateAt(time: number): number {
    let date = this.datesByTime.get(time);
    if (date === undefined) {
      date = lastUpTo(this.dates, time);
      this.datesByTime.set(time, date);
    }
    return date;
  }

  /** The index in `days` of the last trading day that is not after `time`. */
  lastDayBy(time: number): number {
    return lastUpTo(this.dayTimes, time);
  }

  /** The index in `days`, or null between trading days. */
  dayAt(time: number): number | null {
    const day = this.lastDayBy(time);
    return time - this.dayTimes[day] <= SAME_TIME ? day : null;
  }

  timeOfDay(day: number): number {
    return this.dayTimes[day];
  }
}

function lastUpTo(rising: readonly number[], time: number): number {
  let low = 0;
  let high = rising.length;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (rising[middle] <= time + SAME_TIME) low = middle;
    else high = middle;
  }
  return low;
}
