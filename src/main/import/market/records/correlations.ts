import { InputError } from '../../../../engine/errors.ts';
import { pairNamed } from '../../../../engine/market/currencies.ts';
import type { DataRow } from '../../table/header.ts';
import { isPercent } from '../../table/numbers.ts';
import { CellError, isBlank, placeOf, quoted, type SheetCell, textOf } from '../../table/sheet.ts';
import { readRows } from '../columns/rows.ts';
import { hundredthOf, saysPercent } from '../columns/units.ts';
import {
  cellsOf,
  columnFor,
  type DataColumn,
  headerOf,
  isGap,
  leniently,
  type RejectedRow,
  type RowReader,
  required,
  rowReader,
  type TableReading,
} from '../table.ts';
import { nameIn, recordDateReader } from './columns.ts';
import { checkMatrices } from './correlation-checks.ts';
import { type RecordContents, type RecordsRead, subjectOf } from './record.ts';

type Correlation = RecordContents['correlations'];
type Entry = Correlation & { row: number };

/** Two entries of one pair may differ by their rounding. */
const ROUNDING = 0.00051;

export function readCorrelations(reading: TableReading): RecordsRead {
  const { table } = reading;
  const isMatrix = table.columns.some(({ underlyingLabel }) => underlyingLabel !== undefined);
  const { entries, rejected } = isMatrix ? readMatrix(reading) : readList(reading);
  const kept: Correlation[] = [];
  const groups = Map.groupBy(entries, ({ first, second, date }) => `${date} ${subjectOf([first, second])}`);
  for (const same of groups.values()) {
    const [{ row: _row, ...first }] = same;
    const rival = same.find((entry) => !(Math.abs(asQuotedIn(first, entry) - first.correlation) <= ROUNDING));
    if (!rival) kept.push(first);
    else {
      const figures = `${first.correlation} in row ${same[0].row} and ${rival.correlation} in row ${rival.row}`;
      const reason = `${first.first} and ${first.second} have ${figures}, so neither is used`;
      rejected.push(...same.map(({ row }) => ({ file: table.sheet.file, row, reason })));
    }
  }
  if (kept.length === 0) {
    const [fault] = rejected;
    throw new InputError(
      fault
        ? `${placeOf(table.sheet, fault.row - 1)}: ${fault.reason}.`
        : `${placeOf(table.sheet)} holds no correlation of two different names.`,
    );
  }
  checkMatrices(reading, kept);
  return {
    records: kept.map((contents) => ({ kind: 'correlations', contents })),
    rejected: rejected.sort((a, b) => a.row - b.row),
  };
}

/** Inverting a currency pair flips the sign. */
function asQuotedIn(model: Correlation, { first, second, correlation }: Correlation): number {
  const isInverted = (name: string): boolean =>
    pairNamed(name) !== undefined && ![model.first, model.second].includes(name);
  return isInverted(first) === isInverted(second) ? correlation : -correlation;
}

/** A bare 65 is never guessed to be 65%, since 1.3 would then pass for 1.3%. */
function correlationReader(reading: TableReading, column: DataColumn, inPercent: boolean): RowReader<number> {
  const read = reading.readers.numbers(cellsOf(reading.table, column));
  return rowReader(reading.table, column, (cell) => {
    const figure = read(cell);
    if (figure === null) return null;
    const value = inPercent && !isPercent(cell) ? hundredthOf(figure) : figure;
    if (Math.abs(value) <= 1) return value;
    const hint =
      value === figure && !isPercent(cell) && Math.abs(value) <= 100 ? '; a percentage needs its % sign' : '';
    throw new CellError(`${quoted(cell)} is not between -1 and 1${hint}`);
  });
}

function isOfOneName({ first, second, correlation }: Pick<Entry, 'first' | 'second' | 'correlation'>): boolean {
  if (subjectOf([first]) !== subjectOf([second])) return false;
  if (Math.abs(correlation - 1) <= ROUNDING || (first !== second && pairNamed(first))) return true;
  throw new CellError(`the correlation of ${first} with itself is 1, not ${correlation}`);
}

function readList(reading: TableReading): { entries: Entry[]; rejected: RejectedRow[] } {
  const { table } = reading;
  const central = required(columnFor(table, 'correlation'), 'the correlation');
  const [readCentral, readLow, readHigh] = [central, columnFor(table, 'low'), columnFor(table, 'high')].map(
    (column) =>
      column && correlationReader(reading, column, saysPercent([headerOf(table, column), headerOf(table, central)])),
  );
  const readDate = recordDateReader(reading);
  const entries: Entry[] = [];
  const rejected = readRows(table, ({ index, cells }) => {
    const correlation = required(readCentral?.(cells), 'the correlation');
    const [first, second] = namesInRow(reading, cells);
    const [low, high] = [readLow?.(cells) ?? null, readHigh?.(cells) ?? null];
    if (low !== null && high !== null && low > high) throw new CellError(`the low, ${low}, is above the high, ${high}`);
    if (correlation < (low ?? -1) || correlation > (high ?? 1))
      throw new CellError(`the correlation, ${correlation}, is not between its low and its high`);
    const entry = { first, second, correlation, low, high, date: readDate(cells), row: index + 1 };
    if (!isOfOneName(entry)) entries.push(entry);
  });
  return { entries, rejected };
}

function namesInRow({ table }: TableReading, cells: readonly SheetCell[]): string[] {
  const [first, second, both] = (['first', 'second', 'pair'] as const).map((field) => columnFor(table, field));
  if (first && second)
    return [first, second].map(({ index }, at) => nameOrMissing(cells[index], ['first', 'second'][at]));
  const cell = both ? cells[both.index] : null;
  // The plainer separators are tried last, since a name may hold one: "SPX vs EUR/USD".
  const splits = [/ vs?\.? /i, /[|;,&~]/, / [-/] /, /:/, /\//, /-/, /_/].map((mark) => textOf(cell).split(mark));
  const names = splits.find((parts) => parts.length === 2);
  if (!names) throw new CellError(`${quoted(cell)} is not two names, such as "SPX|DAX"`);
  return names.map((name, at) => nameOrMissing(name.trim(), ['first', 'second'][at]));
}

function nameOrMissing(cell: SheetCell, which: string): string {
  return required((!isBlank(cell) && nameIn(cell)) || undefined, `the ${which} name`);
}

/** Either triangle may be empty. A bad cell costs only its own pair. */
function readMatrix(reading: TableReading): { entries: Entry[]; rejected: RejectedRow[] } {
  const { table } = reading;
  const side = columnFor(table, 'first');
  const columns = table.columns.filter(({ underlyingLabel }) => underlyingLabel !== undefined);
  const names = columns.map(({ underlyingLabel }) => underlyingLabel ?? '');
  const nameOfRow = (row: DataRow): string =>
    side ? nameOrMissing(row.cells[side.index], "row's") : names[table.rows.indexOf(row)];
  const inPercent = hasDiagonalOf100(reading, columns, nameOfRow);
  const readers = columns.map((column) => correlationReader(reading, column, inPercent));
  const readDate = recordDateReader(reading);
  const entries: Entry[] = [];
  const badCells: RejectedRow[] = [];
  const badRows = readRows(table, (dataRow) => {
    const { index, cells } = dataRow;
    const [first, date, row] = [nameOfRow(dataRow), readDate(cells), index + 1];
    if (columns.every((column) => isGap(cells[column.index]))) throw new CellError('it holds no correlation');
    for (const [at, second] of names.entries()) {
      try {
        const correlation = readers[at](cells);
        if (correlation === undefined || isOfOneName({ first, second, correlation })) continue;
        entries.push({ first, second, correlation, low: null, high: null, date, row });
      } catch (error) {
        if (!(error instanceof CellError)) throw error;
        badCells.push({ file: table.sheet.file, row, reason: error.message });
      }
    }
  });
  return { entries, rejected: [...badRows, ...badCells] };
}

/** The diagonal gives the unit, and shows up a matrix of covariances. */
function hasDiagonalOf100(
  { table, readers }: TableReading,
  columns: readonly DataColumn[],
  nameOfRow: (row: DataRow) => string,
): boolean {
  const byName = new Map(columns.map((column) => [subjectOf([column.underlyingLabel ?? '']), column]));
  const cells = table.rows.flatMap((row) => {
    const column = byName.get(subjectOf([leniently(nameOfRow)(row) ?? '']));
    return column ? [row.cells[column.index]] : [];
  });
  const diagonal = cells.flatMap((cell) => leniently(readers.numbers(cells))(cell) ?? []);
  const shareAt = (size: number): number =>
    diagonal.filter((value) => Math.abs(value / size - 1) <= ROUNDING).length / diagonal.length;
  if (shareAt(100) > 0.5) return true;
  if (diagonal.length === 0 || shareAt(1) >= 0.5) return false;
  throw new InputError(
    `${placeOf(table.sheet)} has ${diagonal.find((value) => value !== 1)} on its diagonal, where a matrix of correlations has 1. Covariances are not read.`,
  );
}
