import type { IsoDate } from '../../../engine/market/dates.ts';
import { hasPrice, type MarketQuote } from '../../../engine/market/market-quote.ts';
import type { OptionType } from '../../../engine/market/surface.ts';
import { median } from '../../../engine/math/statistics.ts';
import { placeOf } from '../table/sheet.ts';
import { checkOptionsAreDistinct, checkSides, lookLikeVols } from './checks.ts';
import { titleSpot } from './hints.ts';
import { askWhich, MappingError } from './questions.ts';
import { type QuoteRows, readQuoteRows } from './quote-rows.ts';
import type { Field } from './roles.ts';
import { anyCellMatches, filledDown, ofOneUnderlying, optionTypeReader } from './row-terms.ts';
import { figureColumns, isLabelled, slotsOf } from './slots.ts';
import { settleStrikes } from './strikes.ts';
import { type Column, columnFor, hasAny, leniently, sampleOf, type TableReading, titleWords } from './table.ts';
import { positiveReader } from './units.ts';

export interface QuoteFile extends QuoteRows {
  /** What the file calls its underlying. */
  underlying?: string;
  synthetic: boolean;
}

/** One table of option quotes, in any of the layouts, as quotes by day. */
export function readQuotes(whole: TableReading, tableDate?: IsoDate): QuoteFile {
  const { table, name } = ofOneUnderlying(whole);
  const reading = { ...whole, table: filledDown({ ...whole, table }) };
  const rows = readQuoteRows(reading, slotsOf(reading, columnsToRead(reading, tableDate)), tableDate);
  const days = quotesByDay(rows);
  const impliedType = typeOfUntypedPrices(reading);
  for (const quote of days.flat()) if (hasPrice(quote)) quote.optionType ??= impliedType;
  checkSides(table, days, table.sidesByPosition === true || optionTypeReader(reading)?.isCoded === true);
  checkOptionsAreDistinct(table, days);
  addTableSpot(reading, rows);
  const strikeColumn = columnFor(table, 'strike') ?? columnFor(table, 'moneyness');
  const labels = strikeColumn ? sampleOf(table, strikeColumn.index) : table.columns.flatMap((c) => c.strikeLabel ?? []);
  if (labels.length > 0 && days.length > 0) settleStrikes(reading, days.flat(), labels, typicalLevel(reading, rows));
  if (anyCellMatches(table, 'exercise-style', /^(?:a|am|amer\w*)$/i) || /\bamerican\b/.test(titleWords(table))) {
    const consequence = 'They are read as European, so their vols carry the early-exercise premium.';
    reading.note('american-options', 'warning', `${placeOf(table.sheet)} holds American-style options. ${consequence}`);
  }
  const synthetic =
    anyCellMatches(table, 'synthetic', /^(?:true|yes|y|1|synthetic)$/i) || /\bsynthetic\b/.test(titleWords(table));
  return { ...rows, underlying: name, synthetic };
}

function quotesByDay({ days }: QuoteRows): MarketQuote[][] {
  return [...days.values()].map((day) => day.quotes).filter((quotes) => quotes.length > 0);
}

const AS_VOLS: Partial<Record<Field, Field>> = { price: 'vol', last: 'vol', bid: 'bid-vol', ask: 'ask-vol' };

/** Figures with no option type are vols if they behave as vols. Prices would need a type, which only the user has. */
function columnsToRead(reading: TableReading, tableDate?: IsoDate): Column[] {
  const { table, options } = reading;
  const place = placeOf(table.sheet);
  const columns = figureColumns(reading);
  if (columns.length === 0) throw new MappingError(`${place} has no column of prices, of bids and asks, or of vols.`);
  const isTyped = hasAny(table, 'option-type', 'symbol') || columns.some((column) => column.side);
  const areNamedVols = !table.figuresUnnamed && columns.some(({ field }) => field.endsWith('vol'));
  if (isTyped || areNamedVols) return columns;
  const asPrices = columns.map((column) => (isLabelled(column) ? { ...column, field: 'price' as const } : column));
  if (typeOfUntypedPrices(reading)) return asPrices;
  if (!options.quotes && !lookLikeVols(quotesByDay(readQuoteRows(reading, slotsOf(reading, asPrices), tableDate)))) {
    throw askWhich('quotes', `${place}: the figures behave like prices, and no option_type column says call or put.`);
  }
  if (!table.figuresUnnamed) {
    reading.note('figures-are-vols', 'info', `${place}: the quotes have no option type and are read as implied vols.`);
  }
  return columns.map((column) => ({ ...column, field: AS_VOLS[column.field] ?? column.field }));
}

function typeOfUntypedPrices({ table, options }: TableReading): OptionType | undefined {
  if (options.quotes) return options.quotes === 'vols' ? undefined : options.quotes === 'call-prices' ? 'call' : 'put';
  const words = titleWords(table, true);
  const sides = (['call', 'put'] as const).filter((side) => new RegExp(`\\b${side}s?\\b`).test(words));
  return sides.length === 1 && !/\b(?:vol|iv\b|implied)/.test(words) ? sides[0] : undefined;
}

/** A spot outside the rows can only be that of a single day. */
function addTableSpot(reading: TableReading, { days, dates }: QuoteRows): void {
  const [day] = days.values();
  if (!day || day.spots.length > 0 || dates.size > 1) return;
  const { table } = reading;
  const cell = table.spot ?? titleSpot(reading);
  const spot = leniently(positiveReader(reading, [cell]))(cell);
  if (spot === undefined) return;
  day.spots.push(spot);
  const source = table.spot ? 'the strikes and their percentages' : 'the title';
  if (!reading.options.spot)
    reading.note('title-spot', 'info', `${placeOf(table.sheet)}: the spot, ${spot}, is taken from ${source}.`);
}

function typicalLevel({ options }: TableReading, { days }: QuoteRows): number | undefined {
  const levels = [...days.values()].flatMap(
    ({ spots, quotes }) => spots[0] ?? quotes[0]?.forward ?? quotes[0]?.adjustedSpot ?? [],
  );
  return options.spot ?? (levels.length > 0 ? median(levels) : undefined);
}
