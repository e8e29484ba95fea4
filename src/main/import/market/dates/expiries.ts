import type { IsoDate } from '../../../../engine/market/dates.ts';
import type { CellReader } from '../../table/columns.ts';
import { dateReadings, fullYear, looksLikeDate } from '../../table/dates.ts';
import { headerWords } from '../../table/header.ts';
import { looksLikeNumber } from '../../table/numbers.ts';
import { CellError, isBlank, placeOf, quoted, type SheetCell, textOf } from '../../table/sheet.ts';
import { askWhich } from '../questions.ts';
import {
  cellsOf,
  columnFor,
  type DataTable,
  leniently,
  mostly,
  type RowReader,
  rowReader,
  type TableReading,
} from '../table.ts';
import {
  type ContractMonth,
  dateOfParts,
  type ExpiryTerm,
  expiryOfContract,
  monthOf,
  parseContractMonth,
  parseTenor,
  type TenorUnit,
  tenorInName,
} from './terms.ts';

/** Text that can only be an expiry. A bare number might be a strike. */
export function looksLikeTerm(cell: SheetCell): boolean {
  if (parseTenor(cell) || looksLikeDate(cell)) return true;
  return !looksLikeNumber(cell) && parseContractMonth(cell) !== null;
}

export function hasExpiryDates(table: DataTable): boolean {
  const expiry = columnFor(table, 'expiry');
  return (
    expiry !== undefined &&
    mostly(
      [...new Set(cellsOf(table, expiry))].filter((cell) => !isBlank(cell)),
      dateReadings,
    )
  );
}

/** From the best column there is; null where there is none. */
export function termColumnReader(reading: TableReading): RowReader<ExpiryTerm> | null {
  const { table } = reading;
  const expiry = columnFor(table, 'expiry');
  const unit = (['days', 'years', 'months'] as const).find((field) => columnFor(table, field));
  const time = unit && columnFor(table, unit);
  // A count of days is more exact than a tenor or a contract month.
  const column = hasExpiryDates(table) || !time ? expiry : time;
  if (column && (column === expiry || !termOfParts(reading))) {
    return rowReader(table, column, termReader(reading, cellsOf(table, column), column === time ? unit : undefined));
  }
  return termOfParts(reading);
}

function termOfParts(reading: TableReading): RowReader<ExpiryTerm> | null {
  const { table } = reading;
  const isOwn = columnFor(table, 'expiry-month') !== undefined;
  // A month and a year are the contract's where the quote date is elsewhere or they have no day.
  if (!isOwn && columnFor(table, 'day') && !columnFor(table, 'date')) return null;
  const [year, month, day] = (['year', 'month', 'day'] as const).map((part) =>
    columnFor(table, isOwn ? `expiry-${part}` : part),
  );
  if (!year || !month || (!isOwn && columnFor(table, 'days'))) return null;
  const expiryOf = contractExpiries(reading);
  return (cells) => {
    if (day) return dateOfParts(cells[year.index], cells[month.index], cells[day.index]);
    const [yearText, monthText] = [textOf(cells[year.index]), textOf(cells[month.index])];
    const monthNumber = monthOf(monthText);
    if (!monthNumber || !/^(?:19|20)?\d\d$/.test(yearText)) {
      throw new CellError(`month ${quoted(monthText)} of year ${quoted(yearText)} is no contract month`);
    }
    return expiryOf({ year: fullYear(yearText), month: monthNumber });
  };
}

/** Reads dates, tenors, contract months and bare times, which may be mixed as monthlies and weeklies are. */
export function termReader(
  reading: TableReading,
  cells: readonly SheetCell[],
  namedUnit?: TenorUnit,
): CellReader<ExpiryTerm> {
  const distinct = [...new Set(cells)].filter((cell) => !isBlank(cell));
  const readDate = reading.readers.dates(distinct);
  const readNumber = reading.readers.numbers(distinct);
  const expiryOf = contractExpiries(reading);
  const isTime = (cell: SheetCell): boolean =>
    looksLikeNumber(cell) && (namedUnit !== undefined || !(dateReadings(cell) || parseContractMonth(cell)));
  const times = distinct.filter(isTime);
  const unit = namedUnit ?? (times.length > distinct.length / 2 ? unitOf(reading, times, readNumber) : undefined);
  const dates = distinct.filter(looksLikeDate).map(leniently(readDate));
  // A spreadsheet turns "Dec 26" into the first of that month.
  const areMonths = dates.length >= 3 && dates.every((date) => date?.endsWith('-01')) && isOfQuotes(reading);
  const read = (cell: SheetCell): ExpiryTerm | null => {
    if (isBlank(cell)) return null;
    if (unit && isTime(cell)) return { count: readNumber(cell) ?? Number.NaN, unit };
    const contract = parseContractMonth(areMonths ? (readDate(cell)?.slice(0, 7) ?? null) : cell);
    if (contract) return expiryOf(contract);
    const term =
      parseTenor(cell) ?? (dateReadings(cell) ? readDate(cell) : isOfQuotes(reading) ? null : tenorInName(cell));
    if (term) return term;
    throw new CellError(`${quoted(cell)} is not a date, a tenor or a contract month`);
  };
  const known = new Map<SheetCell, ExpiryTerm | null>();
  return (cell) => {
    const term = known.get(cell) ?? read(cell);
    known.set(cell, term);
    return term;
  };
}

function isOfQuotes({ table }: TableReading): boolean {
  return table.columns.some(
    ({ field, strikeLabel }) => ['strike', 'moneyness', 'delta'].includes(field) || strikeLabel,
  );
}

function unitOf({ table, options }: TableReading, cells: readonly SheetCell[], read: CellReader<number>): TenorUnit {
  if (options.tenorUnit) return options.tenorUnit;
  // A matrix's corner may say: "Strike / Months".
  const words = table.figuresUnnamed ? table.sheet.rows[table.headerRow].map(headerWords).join(' ').split(' ') : [];
  const named = (['days', 'months', 'years'] as const).filter((unit) => words.includes(unit));
  if (named.length === 1) return named[0];
  const all = cells
    .map(leniently(read))
    .filter((time) => time !== undefined)
    .sort((a, b) => a - b);
  // A total under the column is no expiry.
  const times = all.length > 3 && all[all.length - 1] > 10 * all[all.length - 2] ? all.slice(0, -1) : all;
  const longest = times[times.length - 1];
  const areWhole = times.every(Number.isInteger);
  if (!areWhole && longest <= 12) return 'years';
  if (!areWhole && longest <= 60 && times.every((time) => time < 12 || Number.isInteger(time))) return 'years';
  const couldBeMonths =
    longest <= 360 && times.some((time) => time <= 12) && times.every((t) => t <= 24 || t % 6 === 0);
  if (longest > 60 && !couldBeMonths) return 'days';
  const examples = times.slice(0, 4).join(', ');
  throw askWhich('tenorUnit', `${placeOf(table.sheet)}: the times to expiry (${examples}) have no unit.`);
}

/** A file that we recognise gets the usual rule, and says so. One mapped by hand is of an unknown exchange. */
function contractExpiries({ table, options, note }: TableReading): (contract: ContractMonth) => IsoDate {
  return (contract) => {
    if (options.expiryRule) return expiryOfContract(contract, options.expiryRule);
    const problem = `${placeOf(table.sheet)} gives contract months and not the day on which they expire.`;
    if (options.columns) throw askWhich('expiryRule', problem);
    const remedy = 'They are read as third Fridays, as at Eurex and Cboe; for another exchange give the expiry rule.';
    note('assumed-expiry-rule', 'warning', `${problem} ${remedy}`);
    return expiryOfContract(contract, 'third-friday');
  };
}
