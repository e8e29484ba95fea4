import { InputError } from '../../../../engine/errors.ts';
import { dateOf, type IsoDate, weekdayOf } from '../../../../engine/market/dates.ts';
import { fullYear, monthNamed } from '../../table/dates.ts';
import { placeOf, quoted, type SheetCell, textOf } from '../../table/sheet.ts';
import type { ChoiceValue } from '../options.ts';
import { askWhich } from '../questions.ts';
import { cellsOf, columnFor, type DataTable, hasAny, leniently, type TableReading } from '../table.ts';
import { headingDate } from './hints.ts';
import { dateColumnReader } from './quote-dates.ts';

// "Jun 28" is June 2028 to some vendors and 28 June to others.

interface ShortExpiry {
  cell: SheetCell;
  month: number;
  number: number;
}

const FRIDAY = 5;
/** In months from the quote date. A chain may still list a contract that has just expired. */
const FIRST_CONTRACT = { earliest: -12, usual: 12, latest: 180 };

/** The table with each such expiry written out, as a date or as a contract month. */
export function withWholeExpiries(reading: TableReading, tableDate?: IsoDate): DataTable {
  const { table } = reading;
  const column = columnFor(table, 'expiry');
  const labels = column ? cellsOf(table, column) : table.columns.map(({ expiryLabel }) => expiryLabel ?? null);
  const short = [...new Set(labels)].flatMap((cell) => shortExpiry(cell) ?? []);
  const date = short.length > 0 && !hasAny(table, 'days', 'years') ? (tableDate ?? firstDate(reading)) : undefined;
  if (!date) return table;
  let spelled: Map<SheetCell, SheetCell> | undefined;
  const whole = (cell: SheetCell, heading?: IsoDate): SheetCell => {
    const expiry = short.find((each) => each.cell === cell);
    if (!expiry) return cell;
    if (heading && nextDay(expiry, heading) === heading) return heading;
    spelled ??= spellOut(reading, short, date);
    return spelled.get(cell) ?? cell;
  };
  if (!column) {
    const columns = table.columns.map((each) =>
      each.expiryLabel ? { ...each, expiryLabel: whole(each.expiryLabel) } : each,
    );
    return { ...table, columns };
  }
  let heading: IsoDate | undefined;
  const rows = table.rows.flatMap(({ index, cells }) => {
    const found = headingDate(reading, cells);
    heading = found ?? heading;
    return found ? [] : { index, cells: cells.with(column.index, whole(cells[column.index], heading)) };
  });
  return { ...table, rows };
}

function shortExpiry(cell: SheetCell): ShortExpiry | null {
  const parts = (
    /^(?<name>\p{L}{3,9})\.?[- ](?<digits>\d\d?)$/u.exec(textOf(cell)) ??
    /^(?<digits>\d\d?)\.?[- ](?<name>\p{L}{3,9})$/u.exec(textOf(cell))
  )?.groups;
  const month = parts && monthNamed(parts.name);
  return month ? { cell, month, number: Number(parts.digits) } : null;
}

function firstDate(reading: TableReading): IsoDate | undefined {
  const read = dateColumnReader(reading);
  return read ? reading.table.rows.flatMap(({ cells }) => leniently(read)(cells) ?? []).sort()[0] : undefined;
}

function nextDay({ month, number }: ShortExpiry, from: IsoDate): IsoDate | undefined {
  const year = Number(from.slice(0, 4));
  return [year, year + 1].flatMap((each) => dateOf(each, month, number) ?? []).find((day) => day >= from);
}

function spellOut(reading: TableReading, short: readonly ShortExpiry[], date: IsoDate): Map<SheetCell, SheetCell> {
  if ((reading.options.expiryNumber ?? meaningOf(reading, short, date)) === 'year') {
    return new Map(short.map(({ cell, month, number }) => [cell, `${month}/${fullYear(String(number))}`]));
  }
  const place = placeOf(reading.table.sheet);
  const days = short.map((expiry) => nextDay(expiry, date) ?? expiry.cell);
  // An expiry over a year away falls out of order when it is taken for the next such day.
  const stray = short.find((_, at) => at > 0 && textOf(days[at]) < textOf(days[at - 1]));
  if (stray)
    throw new InputError(`${place}: the year of the expiry ${quoted(stray.cell)} cannot be told. Write it out.`);
  const example = `${quoted(short[0].cell)} is ${days[0]}`;
  reading.note(
    'assumed-year',
    'warning',
    `${place}: expiries have no year and are read as the next such day: ${example}.`,
  );
  return new Map(short.map(({ cell }, at) => [cell, days[at]]));
}

function meaningOf({ table }: TableReading, short: readonly ShortExpiry[], date: IsoDate): ChoiceValue<'expiryNumber'> {
  const [year, month] = date.split('-').map(Number);
  const days = short.flatMap((expiry) => nextDay(expiry, date) ?? []);
  if (days.length < short.length) return 'year';
  const nearest = Math.min(
    ...short.map((expiry) => 12 * (fullYear(String(expiry.number)) - year) + expiry.month - month),
  );
  if (nearest < FIRST_CONTRACT.earliest || nearest > FIRST_CONTRACT.latest) return 'day';
  const areFridays = days.every((day) => weekdayOf(day) === FRIDAY);
  const startsSoon = nearest <= FIRST_CONTRACT.usual;
  if (startsSoon && !areFridays) return 'year';
  if (areFridays && !startsSoon && short.length > 1) return 'day';
  const doubt = `the expiry ${quoted(short[0].cell)} could be ${days[0]} or a contract month`;
  throw askWhich('expiryNumber', `${placeOf(table.sheet)}: ${doubt}.`);
}
