import type { IsoDate } from '../../../engine/market/dates.ts';
import type { TradeCells } from '../../../engine/products/book.ts';
import { Unpriceable } from '../../../engine/products/resolution.ts';
import { type CellReader, createCellReaders } from '../table/columns.ts';
import type { DataRow } from '../table/header.ts';
import { isPercent } from '../table/numbers.ts';
import type { TableOptions } from '../table/question.ts';
import { CellError, isBlank, quoted, type SheetCell, textOf } from '../table/sheet.ts';
import { saysPercent, withoutSerial } from './headings.ts';
import type { MappedColumn } from './mapping.ts';
import { CARRIED, fieldsOfColumn, IGNORED, LISTED_MEANINGS } from './meanings.ts';
import type { BookTable } from './table.ts';

export interface CellFigure {
  /** 0.065 for 6.5%. */
  value: number;
  isPercent: boolean;
}

/** One row's cells by meaning. Each getter gives null for an empty cell and throws `Unpriceable` for a bad one. */
export interface BookRow {
  all(meaning: string): SheetCell[];
  cell(meaning: string): SheetCell;
  text(meaning: string): string | null;
  figure(meaning: string): CellFigure | null;
  /** One, or several between | or ;. */
  figures(meaning: string): CellFigure[] | null;
  /** Refuses a percentage. */
  number(meaning: string): number | null;
  numbers(meaning: string): number[] | null;
  date(meaning: string): IsoDate | null;
  dates(meaning: string): IsoDate[] | null;
  asWritten(): TradeCells;
  /** The same row, with the cells of `from` under `meaning` instead. */
  borrowing(meaning: string, from: string): BookRow;
  /** The same row, with one text in place of another under `meaning`. */
  correcting(meaning: string, written: SheetCell, text: string): BookRow;
}

export function invalid(message: string): Unpriceable {
  return new Unpriceable('invalid-trade', message);
}

interface Source extends MappedColumn {
  meaning: string;
  isPercentColumn: boolean;
  /** Under a heading with a percent sign, 0.05 could be 5% or 0.05%. A figure of 2 or more settles it. */
  hasWholePercents(): boolean;
  number: CellReader<number>;
  date: CellReader<IsoDate>;
}

export function createRowReader(table: BookTable, options: TableOptions): (row: DataRow) => BookRow {
  const readers = createCellReaders(table.sheet, options);
  const sources = table.columns.flatMap(({ meaning, ...column }): Source[] => {
    if (meaning === null || meaning === IGNORED || meaning === CARRIED) return [];
    const cells = table.rows.map((row) => row.cells[column.index]);
    const kinds = fieldsOfColumn(meaning).map(({ kind }) => kind);
    const dates = kinds.includes('dates') ? cells.flatMap(listedIn) : cells;
    const figures = kinds.length > 0 ? cells.flatMap(partsOf) : cells;
    let hasWhole: boolean | undefined;
    const isWhole = (cell: SheetCell): boolean => !isPercent(cell) && Math.abs(Number.parseFloat(textOf(cell))) >= 2;
    const hasWholePercents = (): boolean => (hasWhole ??= figures.some(isWhole));
    const reading = { number: readers.numbers(figures), date: readers.dates(dates), hasWholePercents };
    return [{ ...column, ...reading, meaning, isPercentColumn: saysPercent(column.heading) }];
  });
  const byMeaning = Map.groupBy(sources, (source) => source.meaning);
  return ({ cells }) => rowOf(cells, byMeaning);
}

function partsOf(cell: SheetCell): SheetCell[] {
  if (typeof cell !== 'string') return [cell];
  return cell
    .replace(/[;|\s]+$/, '')
    .split(/[;|\n]|(?<=[\d%] ?)\/(?= ?\d)/)
    .map((part) => part.trim());
}

function listedIn(cell: SheetCell): SheetCell[] {
  if (typeof cell !== 'string') return [cell];
  // A comma may also stand inside a date, as in "Jul 5, 2002".
  const parts = cell.split(/[;|\n]/.test(cell) || /\p{L}/u.test(cell) ? /[;|\n]/ : /[, ]/);
  return parts.map((part) => part.trim()).filter((part) => part !== '');
}

function rowOf(cells: SheetCell[], byMeaning: Map<string, Source[]>): BookRow {
  const filled = (meaning: string): Source[] =>
    byMeaning.get(meaning)?.filter(({ index }) => !isBlank(cells[index])) ?? [];
  const read = <Value>(meaning: string, reader: (source: Source, cell: SheetCell) => Value): Value | null => {
    const source = onlySource(filled(meaning), cells);
    return source ? named(meaning, () => reader(source, cells[source.index])) : null;
  };
  // A list is in one cell, or in a numbered column for each underlying.
  const readList = <Value>(meaning: string, reader: (source: Source, cell: SheetCell) => Value[]): Value[] | null => {
    if (!isSpread(filled(meaning))) return read(meaning, reader);
    return filled(meaning).flatMap((source) => named(meaning, () => reader(source, cells[source.index])));
  };
  return {
    all: (meaning) => filled(meaning).map(({ index }) => cells[index]),
    cell: (meaning) => {
      const list = readList(meaning, (_, cell) => [cell]);
      return list && (list.length > 1 ? list.join('|') : list[0]);
    },
    text: (meaning) => readList(meaning, (_, cell) => [nameIn(cell)])?.join('|') ?? null,
    figure: (meaning) => read(meaning, figureIn),
    figures: (meaning) => readList(meaning, figuresIn),
    number: (meaning) => read(meaning, plainNumberIn),
    numbers: (meaning) =>
      readList(meaning, (source, cell) => gaplessPartsOf(cell).map((part) => plainNumberIn(source, part))),
    date: (meaning) => read(meaning, (source, cell) => source.date(cell)),
    dates: (meaning) => read(meaning, (source, cell) => listedIn(cell).flatMap((part) => source.date(part) ?? [])),
    asWritten: () =>
      Object.fromEntries(
        [...byMeaning.keys()].flatMap((meaning) => {
          const texts = filled(meaning).map((source) => textAsWritten(source, cells[source.index]));
          return texts.length > 0 ? [[meaning, texts.join(isSpread(filled(meaning)) ? '|' : ' ')]] : [];
        }),
      ),
    borrowing: (meaning, from) => rowOf(cells, new Map([...byMeaning, [meaning, filled(from)], [from, []]])),
    correcting: (meaning, written, text) => {
      const places = filled(meaning).map(({ index }) => index);
      return rowOf(
        cells.map((cell, at) => (cell === written && places.includes(at) ? text : cell)),
        byMeaning,
      );
    },
  };
}

function named<Value>(meaning: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw error instanceof CellError ? invalid(`${meaning} ${error.message}`) : error;
  }
}

function isSpread(sources: Source[]): boolean {
  const isListed = sources.length > 1 && LISTED_MEANINGS.includes(sources[0].meaning);
  return isListed && sources.slice(1).every(({ heading }) => withoutSerial(heading) !== null);
}

function textAsWritten({ isPercentColumn }: Source, cell: SheetCell): string {
  return isPercentColumn && !isPercent(cell) ? `${textOf(cell)}%` : textOf(cell);
}

function onlySource(given: Source[], cells: SheetCell[]): Source | undefined {
  if (given.length < 2) return given[0];
  // Exports write 0 in the column that a row does not use.
  const used = given.filter(({ index }) => Number(cells[index]) !== 0);
  const sources = used.length > 0 ? used : given;
  // "Strike" beside "Strike %" is one term shown twice, and the level is the surer of the two.
  const levels = sources.filter((source) => !source.isPercentColumn);
  const [first, ...others] = levels.length > 0 ? levels : sources;
  const rival = others.find(({ index }) => cells[index] !== cells[first.index]);
  if (!rival) return first;
  const both = [first, rival].map(({ heading, index }) => `"${heading}" is ${quoted(cells[index])}`).join(' and ');
  if (first.meaning !== 'barrier') throw invalid(`${first.meaning} is given twice: ${both}`);
  throw new Unpriceable(
    'unsupported',
    `a second barrier is priced only as the upper_barrier of a double barrier (${both})`,
  );
}

function nameIn(cell: SheetCell): string {
  if (/^#(?:REF!|N\/A|VALUE!|NAME\?|DIV\/0!)$/.test(textOf(cell))) throw new CellError(`is the error ${quoted(cell)}`);
  return textOf(cell);
}

function figureIn(source: Source, cell: SheetCell): CellFigure {
  const value = source.number(cell) ?? Number.NaN;
  if (isPercent(cell) || !source.isPercentColumn) return { value, isPercent: isPercent(cell) };
  if (value !== 0 && !source.hasWholePercents()) {
    throw new CellError(`${quoted(cell)} under "${source.heading}" could be a fraction or a percentage: add a % sign`);
  }
  return { value: Number((value / 100).toPrecision(15)), isPercent: true };
}

function gaplessPartsOf(cell: SheetCell): SheetCell[] {
  const parts = partsOf(cell);
  // Dropping a gap would move every later value to another date or underlying.
  if (parts.some(isBlank)) throw new CellError(`${quoted(cell)} has a gap in its list`);
  return parts;
}

function figuresIn(source: Source, cell: SheetCell): CellFigure[] {
  const figures = gaplessPartsOf(cell).map((part) => figureIn(source, part));
  if (figures.some(({ isPercent }) => isPercent) && figures.some(({ isPercent, value }) => !isPercent && value !== 0)) {
    throw new CellError(`${quoted(cell)} mixes percentages and plain figures: give each value its % sign`);
  }
  return figures;
}

function plainNumberIn(source: Source, cell: SheetCell): number {
  const figure = figureIn(source, cell);
  if (figure.isPercent && figure.value !== 0) throw new CellError(`${quoted(cell)} cannot be a percentage`);
  return figure.value;
}
