import { median, quantile } from '../../../../engine/math/statistics.ts';
import type { CellReader } from '../../table/columns.ts';
import { headerWords } from '../../table/header.ts';
import { isPercent } from '../../table/numbers.ts';
import { CellError, placeOf, quoted, type SheetCell, textOf } from '../../table/sheet.ts';
import type { ChoiceValue } from '../options.ts';
import { askWhich } from '../questions.ts';
import { leniently, type TableReading } from '../table.ts';

type Scale = ChoiceValue<'volUnit'>;

const SAMPLE_SIZE = 5000;
export const LOWEST_RATE = -0.05;
export const HIGHEST_RATE = 0.6;
export const HIGHEST_YIELD = 0.3;

export function saysPercent(headers: readonly SheetCell[]): boolean {
  return headers.some((header) => /%|pct|percent|prozent/i.test(textOf(header)));
}

/** A cell with its own percent sign needs no unit. The unit is worked out at the first that has none. */
function scaledReader(
  { readers }: TableReading,
  cells: readonly SheetCell[],
  unitOf: (sizes: number[]) => Scale,
): CellReader<number> {
  const read = readers.numbers(cells);
  let unit: Scale | undefined;
  return (cell) => {
    const value = read(cell);
    if (!value || isPercent(cell)) return value;
    if (!unit) {
      const bare = cells.filter((other) => other !== null && !isPercent(other));
      const stride = Math.ceil(bare.length / SAMPLE_SIZE);
      const sample = bare.filter((_, at) => at % stride === 0).map(leniently(read));
      const sizes = sample.flatMap((size) => (size ? Math.abs(size) : []));
      unit = unitOf(sizes.length > 0 ? sizes : [Math.abs(value)]);
    }
    return unit === 'percent' ? hundredthOf(value) : value;
  };
}

/** 20.1 / 100 is not the number that "0.201" reads as, and a file in percent must give the same surface. */
export function hundredthOf(value: number): number {
  const text = String(value);
  return text.includes('e') ? value / 100 : Number(`${text}e-2`);
}

/** No equity vol is under 1% or, across a whole file, over 500%. Between those, both readings are possible. */
export function volReader(
  reading: TableReading,
  cells: readonly SheetCell[],
  headers: readonly SheetCell[],
): CellReader<number> {
  return scaledReader(reading, cells, (sizes) => {
    if (reading.options.volUnit) return reading.options.volUnit;
    const [low, middle] = [quantile(sizes, 0.1), quantile(sizes, 0.5)];
    if (middle > 5 || (middle > 1 && saysPercent(headers))) return 'percent';
    if (middle <= 1 || (low < 1 && middle < 1.5)) return 'decimal';
    const typical = Number(middle.toPrecision(3));
    const readings = `${typical}% or ${Math.round(100 * typical)}%`;
    throw askWhich(
      'volUnit',
      `${placeOf(reading.table.sheet)}: a typical vol is ${typical}, which could be ${readings}.`,
    );
  });
}

/** Rates are decimals unless they are too large to be, or the header says percent or basis points. */
export function rateReader(
  reading: TableReading,
  cells: readonly SheetCell[],
  headers: readonly SheetCell[],
): CellReader<number> {
  const place = placeOf(reading.table.sheet);
  const readPoints = reading.readers.numbers(cells);
  const read = scaledReader(reading, cells, (sizes) => {
    if (reading.options.rateUnit) return reading.options.rateUnit;
    // Not the very largest, which may be a typing error.
    const high = sizes.toSorted((a, b) => a - b)[Math.floor(0.9 * (sizes.length - 1))];
    const usual = median(cells.slice(0, SAMPLE_SIZE).flatMap((cell) => leniently(readPoints)(cell) ?? []));
    if (high > 0.5 || usual < LOWEST_RATE || saysPercent(headers)) {
      reading.note('rate-unit', 'info', `${place}: rates are read as percentages.`);
      return 'percent';
    }
    if (high <= 0.15) return 'decimal';
    throw askWhich('rateUnit', `${place}: a rate of ${high} could be ${high}% or ${Number((100 * high).toFixed(4))}%.`);
  });
  const areBasisPoints = headers.some((header) => /\b(?:bps?|basis points?)\b/.test(headerWords(header)));
  return (cell) => {
    const points = areBasisPoints && !isPercent(cell) ? readPoints(cell) : null;
    const rate = points === null ? read(cell) : hundredthOf(hundredthOf(points));
    if (rate !== null && Math.abs(rate) > HIGHEST_RATE) throw new CellError(`${quoted(cell)} is too large for a rate`);
    return rate;
  };
}

/** A column of cash dividends would otherwise pass for yields in percent. */
export function yieldReader(
  reading: TableReading,
  cells: readonly SheetCell[],
  headers: readonly SheetCell[],
): CellReader<number> {
  const read = rateReader(reading, cells, headers);
  return (cell) => {
    const value = read(cell);
    if (value !== null && Math.abs(value) > HIGHEST_YIELD)
      throw new CellError(`${quoted(cell)} is too large for a dividend yield`);
    return value;
  };
}

export function positiveReader({ readers }: TableReading, cells: readonly SheetCell[]): CellReader<number> {
  const read = readers.numbers(cells);
  return (cell) => {
    const value = read(cell);
    if (value !== null && !(value > 0 && value < 1e12))
      throw new CellError(`${quoted(cell)} is not a level above zero`);
    return value;
  };
}

export function discountReader(reading: TableReading, cells: readonly SheetCell[]): CellReader<number> {
  const read = reading.readers.numbers(cells);
  return (cell) => {
    const value = read(cell);
    if (value !== null && !(value > 0 && value < 1.5)) throw new CellError(`${quoted(cell)} is no discount factor`);
    return value;
  };
}
