import { InputError, messageOf } from '../../../../engine/errors.ts';
import { bootstrapCurve, type RateQuote, type ZeroCurve } from '../../../../engine/market/curve.ts';
import type { IsoDate } from '../../../../engine/market/dates.ts';
import { headerWords } from '../../table/header.ts';
import { CellError, isBlank, placeOf, quoted, type SheetCell, textOf } from '../../table/sheet.ts';
import { readRows } from '../columns/rows.ts';
import { discountReader, rateReader } from '../columns/units.ts';
import { termColumnReader, termReader } from '../dates/expiries.ts';
import { dateColumnReader } from '../dates/quote-dates.ts';
import { maturityOf } from '../dates/terms.ts';
import { RemedyError } from '../questions.ts';
import { noteUnreadColumns } from '../quotes/checks.ts';
import {
  cellsOf,
  columnFor,
  type DataColumn,
  headerOf,
  isGap,
  leniently,
  type RejectedRow,
  required,
  rowReader,
  type TableReading,
} from '../table.ts';
import { ofOneCurve } from './one-curve.ts';
import { basisNamedIn, type RateBasis, rateBasisOf, rateQuote } from './rate-basis.ts';

type RatesReader = (cells: readonly SheetCell[], date: IsoDate) => RateQuote[];

/** Forward rates, futures and spreads; IF and PY are the ECB's codes for what is not a spot rate. */
const OTHER_RATES = /\b(?:forwards?|fwd|fra|fut|futures?|basis|spread|vol|iv|if|py)\b/;
const WIDEST_SPREAD = 0.002;

/** The rates of a row that has a column a tenor; null where the table has no such columns. */
export function tenorColumnsReader(reading: TableReading): RatesReader | null {
  const { table } = reading;
  const columns = table.columns.filter(({ field, expiryLabel }) => field === 'rate' && expiryLabel !== undefined);
  if (columns.length === 0) return null;
  const headers = columns.map((column) => headerOf(table, column));
  const cells = columns.flatMap((column) => cellsOf(table, column));
  const areFactors = headers.every((header) => basisNamedIn(headerWords(header))?.kind === 'discount-factor');
  const readRate = (areFactors ? discountReader : rateReader)(reading, cells, headers);
  const readTerm = termReader(
    reading,
    columns.map(({ expiryLabel }) => expiryLabel ?? null),
  );
  const tenors = columns.map((column) => ({
    term: required(readTerm(column.expiryLabel ?? null) ?? undefined, 'the tenor'),
    read: rowReader(table, column, (cell) => (isGap(cell) ? null : readRate(cell))),
    convention: rateBasisOf(reading, headerOf(table, column)),
  }));
  return (cells, date) =>
    tenors.flatMap(({ term, read, convention }) => {
      const value = read(cells);
      return value === undefined ? [] : rateQuote(maturityOf(term, date).years, value, convention);
    });
}

/** The rate columns of a table that has a column a day. */
function columnsByDate({ table, readers }: TableReading): Map<IsoDate, DataColumn> {
  const columns = table.columns.filter(({ dateLabel }) => dateLabel !== undefined);
  const readDate = readers.dates(columns.map(({ dateLabel }) => dateLabel ?? null));
  const byDate = new Map(columns.map((column) => [leniently(readDate)(column.dateLabel ?? null), column]));
  if (byDate.size < columns.length || byDate.has(undefined))
    throw new InputError(`${placeOf(table.sheet, table.headerRow)}: each column of rates needs a date of its own.`);
  return byDate as Map<IsoDate, DataColumn>;
}

/** Reads the column of the day where there is one a day; else the mean of `columns`, which are one, or a bid and an ask. */
function valueReader(
  reading: TableReading,
  columns: readonly DataColumn[],
  byDate: ReadonlyMap<IsoDate, DataColumn>,
): (row: readonly SheetCell[], date: IsoDate) => number | undefined {
  const { table } = reading;
  const cells = columns.flatMap((column) => cellsOf(table, column));
  const headers = table.sheet.rows[table.headerRow]?.filter((_, at) => columns.some(({ index }) => index === at));
  const read = (columns[0].field === 'discount' ? discountReader : rateReader)(reading, cells, headers ?? []);
  return (row, date) => {
    const ofDay = byDate.get(date);
    if (ofDay) return isGap(row[ofDay.index]) ? undefined : rowReader(table, ofDay, read)(row);
    const values = columns.map((column) => required(rowReader(table, column, read)(row), 'the rate'));
    // A terminal writes zero for a side that is not quoted.
    if (values.includes(0) && values.some((value) => Math.abs(value) > WIDEST_SPREAD))
      throw new CellError('the bid or the ask is missing');
    return (values[0] + values[values.length - 1]) / 2;
  };
}

/** A file that is given as a curve has its only column of figures read, whatever that is called. */
function checkAreInterestRates({ table, options }: TableReading, header: SheetCell): void {
  const words = headerWords(header);
  const isOther = /\b(?:forwards?|fwd|fra|futures?|div(?:idends?)?|vol(?:atility)?)\b/.test(words);
  if (!isOther || options.curveKind || basisNamedIn(words)?.kind === 'zero') return;
  throw new RemedyError(
    `${placeOf(table.sheet)}: column ${quoted(header)} is not of zero, deposit or par rates. Export one of those.`,
    'If the heading is wrong, say what they are with --curve-kind.',
  );
}

function tenorRowReader(reading: TableReading, byDate: ReadonlyMap<IsoDate, DataColumn>): RatesReader {
  const { table } = reading;
  const single = columnFor(table, 'rate') ?? columnFor(table, 'discount');
  const sides = table.columns.filter(({ field }) => field === 'bid' || field === 'ask');
  const columns = byDate.size > 0 ? [...byDate.values()] : single ? [single] : sides;
  const [isRate, header] = [columns[0].field !== 'discount', headerOf(table, columns[0])];
  if (isRate) checkAreInterestRates(reading, header);
  const readValue = valueReader(reading, columns, byDate);
  const readTerm = termColumnReader(reading);
  const typeColumn = columnFor(table, 'rate-type');
  const termColumn = columnFor(table, 'expiry');
  const conventions = new Map<SheetCell, RateBasis>();
  const conventionFor = (type: SheetCell): RateBasis => {
    if (!isRate) return { kind: 'discount-factor', compounding: 'continuous' };
    const words = headerWords(type);
    const isUnknown = typeColumn && !isBlank(type) && !basisNamedIn(words);
    if (isUnknown || OTHER_RATES.test(words)) {
      throw new CellError(`${quoted(type)} is not a zero, deposit or par rate`);
    }
    const convention = conventions.get(type) ?? rateBasisOf(reading, header, type);
    conventions.set(type, convention);
    return convention;
  };
  return (row, date) => {
    const { years } = maturityOf(required(readTerm?.(row), 'the maturity'), date);
    if (years < 0) throw new CellError('the maturity is before the date of the curve');
    const value = readValue(row, date);
    // A maturity such as "Euribor 3M" also gives the kind of rate.
    const named = typeColumn ?? termColumn;
    const convention = conventionFor(named ? textOf(row[named.index]) : null);
    return value === undefined || (years === 0 && !isRate) ? [] : [rateQuote(years, value, convention)];
  };
}

export interface CurveFile {
  /** By rising date. */
  curves: { date: IsoDate; curve: ZeroCurve }[];
  rejected: RejectedRow[];
}

/** `tableDate` serves where the rows have no date. */
export function readCurves(whole: TableReading, tableDate?: IsoDate): CurveFile {
  const reading = { ...whole, table: ofOneCurve(whole) };
  const { table } = reading;
  const readDate = dateColumnReader(reading) ?? ((): IsoDate | undefined => tableDate);
  const dated = columnsByDate(reading);
  const readRates = tenorColumnsReader(reading) ?? tenorRowReader(reading, dated);
  noteUnreadColumns(whole);
  const byDate = new Map<IsoDate, Map<number, RateQuote>>();
  const rejected = readRows(table, ({ index, cells }) => {
    const dates = dated.size > 0 ? [...dated.keys()] : [required(readDate(cells), 'the date')];
    for (const { date, quote } of dates.flatMap((date) => readRates(cells, date).map((quote) => ({ date, quote })))) {
      const quotes = byDate.get(date) ?? new Map<number, RateQuote>();
      const earlier = quotes.get(quote.years);
      if (earlier && earlier.kind === quote.kind && earlier.value !== quote.value) {
        throw new InputError(
          `${placeOf(table.sheet, index)}: this maturity already has another rate on ${date}. Give one curve a file.`,
        );
      }
      byDate.set(date, quotes.set(quote.years, earlier ?? quote));
    }
  });
  const curves = [...byDate].map(([date, quotes]) => {
    try {
      return { date, curve: bootstrapCurve([...quotes.values()]) };
    } catch (error) {
      throw new InputError(`${placeOf(table.sheet)}, ${date}: ${messageOf(error)}.`);
    }
  });
  if (curves.length === 0) throw new InputError(`${placeOf(table.sheet)} holds no rates.`);
  return { curves: curves.sort((a, b) => (a.date < b.date ? -1 : 1)), rejected };
}
