import { InputError } from '../../../../engine/errors.ts';
import type { IsoDate } from '../../../../engine/market/dates.ts';
import type { LevelHistory } from '../../../../engine/market/surface.ts';
import { CellError, placeOf } from '../../table/sheet.ts';
import { readRows } from '../columns/rows.ts';
import { dateColumnReader } from '../dates/quote-dates.ts';
import { askWhich } from '../questions.ts';
import { spotReader } from '../quotes/row-terms.ts';
import { cellsOf, type RejectedRow, required, rowReader, type TableReading } from '../table.ts';

/** A close this many times both its neighbours', or as small a part of them, has a slipped decimal mark. */
const SPIKE = 4;
/** More than this is likelier a list of trading days, or a history that has lost its levels. */
const MOST_HOLIDAYS_A_YEAR = 40;
const SHORT_DAY = /early[ _-]?clos|clos\w+ early|(?:half|short(?:ened)?|partial)[ _-](?:trading )?day/i;

export function readLevels(reading: TableReading): { levels: LevelHistory; rejected: RejectedRow[] } {
  const { table } = reading;
  const [readDate, readLevel] = [dateColumnReader(reading), spotReader(reading)];
  const byDate = new Map<IsoDate, { date: IsoDate; level: number; row: number }>();
  const disputed = new Set<IsoDate>();
  const firsts: RejectedRow[] = [];
  const rejected = readRows(table, ({ index, cells }) => {
    const date = required(readDate?.(cells), 'the date');
    const level = required(readLevel(cells), 'the level');
    const earlier = byDate.get(date);
    if (earlier && earlier.level !== level) {
      if (!disputed.has(date))
        firsts.push({
          file: table.sheet.file,
          row: earlier.row,
          reason: `row ${index + 1} has another level for ${date}, so neither is used`,
        });
      disputed.add(date);
      throw new CellError(`row ${earlier.row} has another level for ${date}, so neither is used`);
    }
    byDate.set(date, { date, level, row: index + 1 });
  });
  rejected.push(...firsts);
  const all = [...byDate.values()].filter(({ date }) => !disputed.has(date)).sort((a, b) => (a.date < b.date ? -1 : 1));
  const levels = all.filter(({ level, row }, at) => {
    const ratios = [all[at - 1] ?? all[at + 2], all[at + 1] ?? all[at - 2]].map(
      (other) => level / (other?.level ?? level),
    );
    const isSpike = ratios.every((ratio) => ratio > SPIKE) || ratios.every((ratio) => ratio < 1 / SPIKE);
    if (isSpike)
      rejected.push({ file: table.sheet.file, row, reason: `the level ${level} is far from its neighbours'` });
    return !isSpike;
  });
  if (levels.length === 0) throw new InputError(`${placeOf(table.sheet, rejected[0].row - 1)}: ${rejected[0].reason}.`);
  return { levels: levels.map(({ date, level }) => ({ date, level })), rejected };
}

/** A list may have a column a year. */
export function readHolidays(reading: TableReading): { holidays: IsoDate[]; rejected: RejectedRow[] } {
  const { table } = reading;
  const readers = table.columns
    .filter(({ field }) => field === 'date')
    .map((column) => rowReader(table, column, reading.readers.dates(cellsOf(table, column))));
  const holidays = new Set<IsoDate>();
  const shortDays: RejectedRow[] = [];
  const unreadable = readRows(table, ({ index, cells }) => {
    const dates = readers.flatMap((read) => read(cells) ?? []);
    required(dates[0], 'the date');
    if (!SHORT_DAY.test(cells.join(' '))) for (const date of dates) holidays.add(date);
    else shortDays.push({ file: table.sheet.file, row: index + 1, reason: 'a short day is a trading day' });
  });
  if (holidays.size === 0) throw new InputError(`${placeOf(reading.table.sheet)} lists only short trading days.`);
  const busiest = Math.max(
    ...[...Map.groupBy(holidays, (date) => date.slice(0, 4)).values()].map((year) => year.length),
  );
  if (busiest > MOST_HOLIDAYS_A_YEAR && reading.options.kind !== 'holidays') {
    throw askWhich('kind', `${placeOf(reading.table.sheet)} has ${busiest} dates in one year and no figures.`, [
      'holidays',
    ]);
  }
  return { holidays: [...holidays].sort(), rejected: [...unreadable, ...shortDays] };
}
