import { bootstrapCurve, type ZeroCurve, zeroRateAt } from '../../../../engine/market/curve.ts';
import type { IsoDate } from '../../../../engine/market/dates.ts';
import { hasPrice, type RawQuote } from '../../../../engine/market/quotes/raw-quote.ts';
import type { DataRow } from '../../table/header.ts';
import { CellError, quoted, textOf } from '../../table/sheet.ts';
import { readRows } from '../columns/rows.ts';
import { quoteSideNamed } from '../columns/vocabulary.ts';
import { hasExpiryDates, termColumnReader } from '../dates/expiries.ts';
import { dateColumnReader, findExpiry, hasExpiries } from '../dates/quote-dates.ts';
import { type ExpiryTerm, type Maturity, maturityOf } from '../dates/terms.ts';
import { tenorColumnsReader } from '../series/curves.ts';
import {
  cellsOf,
  columnFor,
  isGap,
  leniently,
  type RejectedRow,
  required,
  rowReader,
  strikeColumnOf,
  type TableReading,
} from '../table.ts';
import type { OptionSlot } from './option-slots.ts';
import { optionTypeReader } from './option-types.ts';
import { carryReader, spotReader, underlyingRowReader } from './row-terms.ts';
import { strikeReader } from './strikes.ts';
import { parseOptionSymbol } from './symbols.ts';

export interface DayRows {
  quotes: RawQuote[];
  spots: number[];
  rejected: RejectedRow[];
}

export interface QuoteRows {
  days: Map<IsoDate, DayRows>;
  /** Rows whose day is not known. */
  rejected: RejectedRow[];
  /** Every date in the table, also those not asked for. */
  dates: Set<IsoDate>;
  rowsOfOtherDays: number;
}

/** Reads the table's rows into quotes by day. `tableDate` serves where rows have none; `options.date` picks a day. */
export function readQuoteRows(reading: TableReading, slots: readonly OptionSlot[], tableDate?: IsoDate): QuoteRows {
  const { table, options } = reading;
  const readDate = dateColumnReader(reading) ?? ((): IsoDate | undefined => tableDate);
  const readSpot = spotReader(reading);
  const readUnderlying = underlyingRowReader(reading);
  const readOptions = optionsReader(reading, slots);
  const result: QuoteRows = { days: new Map(), rejected: [], dates: new Set(), rowsOfOtherDays: 0 };
  const dayOfRow = new Map<number, DayRows>();
  const unreadable = readRows(table, (row) => {
    const date = required(readDate(row.cells), 'the date');
    result.dates.add(date);
    if (options.date && date !== options.date) {
      result.rowsOfOtherDays++;
      return;
    }
    const day = result.days.get(date) ?? { quotes: [], spots: [], rejected: [] };
    result.days.set(date, day);
    try {
      const level = readUnderlying(row.cells);
      const spot = level ?? readSpot(row.cells);
      if (level === undefined) day.quotes.push(...readOptions(row, date, day.rejected));
      if (spot !== undefined) day.spots.push(spot);
    } catch (error) {
      dayOfRow.set(row.index + 1, day);
      throw error;
    }
  });
  for (const rejection of unreadable) (dayOfRow.get(rejection.row) ?? result).rejected.push(rejection);
  return result;
}

export function quotesByDay({ days }: QuoteRows): RawQuote[][] {
  return [...days.values()].map((day) => day.quotes).filter((quotes) => quotes.length > 0);
}

type OptionsReader = (row: DataRow, date: IsoDate, rejected: RejectedRow[]) => RawQuote[];

/** Throws if none of a row's options can be read; where only some cannot, they go to `rejected`. */
function optionsReader(reading: TableReading, slots: readonly OptionSlot[]): OptionsReader {
  const { table } = reading;
  const readOption = optionReader(reading);
  const readRates = tenorColumnsReader(reading);
  return (row, date, rejected) => {
    const quotes: RawQuote[] = [];
    const errors: CellError[] = [];
    for (const slot of slots) {
      try {
        const quote = readOption(row, slot, date);
        if (quote) quotes.push(quote);
      } catch (error) {
        if (!(error instanceof CellError)) throw error;
        errors.push(error);
      }
    }
    if (errors.length > 0 && quotes.length === 0) throw errors[0];
    const rates = readRates?.(row.cells, date) ?? [];
    const curve: ZeroCurve | null = rates.length > 0 ? bootstrapCurve(rates) : null;
    if (curve) for (const quote of quotes) quote.rate ??= zeroRateAt(curve, quote.years);
    for (const { message } of errors) rejected.push({ file: table.sheet.file, row: row.index + 1, reason: message });
    return quotes;
  };
}

type OptionReader = (row: DataRow, slot: OptionSlot, date: IsoDate) => RawQuote | null;

function optionReader(reading: TableReading): OptionReader {
  const { table } = reading;
  const strikeColumn = strikeColumnOf(table);
  const readStrike =
    strikeColumn && rowReader(table, strikeColumn, strikeReader(reading, cellsOf(table, strikeColumn)));
  const readTerm = termColumnReader(reading);
  const readType = optionTypeReader(reading);
  const readCarry = carryReader(reading);
  const rootColumn = columnFor(table, 'root');
  const [sizeColumn, sideColumn] = [columnFor(table, 'contract-size'), columnFor(table, 'quote-side')];
  const readSize =
    sizeColumn && leniently(rowReader(table, sizeColumn, reading.readers.numbers(cellsOf(table, sizeColumn))));
  const [isDated, lacksExpiries] = [hasExpiryDates(table), !hasExpiries(reading)];
  let soleExpiry: ExpiryTerm | undefined;
  const maturity = maturities();
  return ({ index, cells }, slot, date) => {
    const isGridCell = slot.strike !== undefined || slot.term !== undefined;
    if (isGridCell && isGap(cells[slot.column])) return null;
    const symbolCell = slot.symbolColumn === undefined ? null : cells[slot.symbolColumn];
    const symbol = parseOptionSymbol(symbolCell);
    if (symbolCell !== null && !symbol && !readStrike) throw new CellError(`${quoted(symbolCell)} is no option symbol`);
    const strike = required(slot.strike ?? readStrike?.(cells) ?? symbol?.strike, 'the strike');
    const heading = table.headings?.get(index);
    // A symbol's date is more exact than a count of days, a tenor or a contract month.
    const own =
      slot.term ?? (isDated ? undefined : symbol?.expiry) ?? readTerm?.(cells) ?? symbol?.expiry ?? heading?.expiry;
    if (!own && lacksExpiries) soleExpiry ??= findExpiry(reading, date);
    const term = own ?? soleExpiry;
    const { expiry, years } = maturity(required(term, 'the expiry'), date);
    const optionType = slot.optionType ?? readType?.(cells) ?? symbol?.optionType ?? heading?.optionType;
    const root = rootColumn ? textOf(cells[rootColumn.index]) : symbol?.root;
    const row = index + 1;
    const quote: RawQuote = {
      file: table.sheet.file,
      row,
      expiry,
      years,
      strike,
      strikeBasis: 'absolute',
      optionType,
      root,
      contractSize: readSize?.(cells),
      quoteSide: sideColumn ? required(quoteSideNamed(cells[sideColumn.index]), 'bid, mid or ask') : table.quoteSide,
    };
    for (const { figure, read } of slot.figures) quote[figure] = read(cells);
    // In a matrix a zero is a gap, like a blank.
    if (isGridCell && (quote.vol ?? quote.price) === 0) return null;
    if (readType && hasPrice(quote)) required(optionType, 'the option type');
    readCarry(quote, cells, slot.column);
    quote.forward ??= heading?.forward;
    quote.rate ??= heading?.rate;
    return quote;
  };
}

/** Thousands of rows share a few expiries, and date arithmetic is slow. */
function maturities(): (term: ExpiryTerm, date: IsoDate) => Maturity {
  const byDate = new Map<IsoDate, Map<ExpiryTerm | string, Maturity>>();
  return (term, date) => {
    const known = byDate.get(date) ?? new Map<ExpiryTerm | string, Maturity>();
    const maturity = known.get(term) ?? maturityOf(term, date);
    byDate.set(date, known.set(term, maturity));
    return maturity;
  };
}
