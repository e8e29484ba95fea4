import type { IsoDate } from '../../../../engine/market/dates.ts';
import { volFault } from '../../../../engine/market/quotes/quote-screening.ts';
import { midVolOf } from '../../../../engine/market/quotes/raw-quote.ts';
import { median } from '../../../../engine/math/statistics.ts';
import { placeOf } from '../../table/sheet.ts';
import { positiveReader } from '../columns/units.ts';
import { withDateColumns } from '../dates/date-columns.ts';
import { noteExpiryConflicts } from '../dates/expiry-conflicts.ts';
import { withHeadings } from '../dates/headings.ts';
import { titleSpot } from '../dates/hints.ts';
import { withWholeExpiries } from '../dates/yearless.ts';
import { type DataTable, leniently, sampleOf, strikeColumnOf, type TableReading, titleWords } from '../table.ts';
import {
  cannotBePrices,
  checkAreNotVols,
  checkOneUnderlying,
  checkOptionsAreDistinct,
  noteUnreadColumns,
} from './checks.ts';
import { markExerciseStyles } from './exercise-styles.ts';
import { replaceMissingPrices, replacePricesInOtherUnits } from './fallbacks.ts';
import { figuresAsVols, figuresToRead } from './figures.ts';
import { isVol, slotsOf } from './option-slots.ts';
import { settleOptionTypes, withTypeColumn } from './option-types.ts';
import { type QuoteRows, quotesByDay, readQuoteRows } from './quote-rows.ts';
import { withQuoteSide } from './quote-sides.ts';
import { anyCellMatches, filledDown } from './row-terms.ts';
import { settleStrikes } from './strikes.ts';

export interface QuoteFile extends QuoteRows {
  synthetic: boolean;
  /** Its typical spot or forward, if it has one. */
  level?: number;
}

/** A recognised table of quotes, with what its headings and its unnamed columns add. */
export function completeQuoteTable(reading: TableReading): DataTable {
  const steps = [withHeadings, withTypeColumn, withDateColumns, withQuoteSide];
  return steps.reduce((table, step) => step({ ...reading, table }), reading.table);
}

/** One table of option quotes, in any of the layouts, as quotes by day. `otherLevel` is the spot as others give it. */
export function readQuotes(whole: TableReading, tableDate?: IsoDate, otherLevel?: number): QuoteFile {
  const { table } = whole;
  const filled = { ...whole, table: filledDown(whole) };
  const reading = { ...whole, table: withWholeExpiries(filled, tableDate) };
  const { rows, arePrices } = readFigures(reading, tableDate);
  const days = quotesByDay(rows);
  addTableSpot(reading, rows);
  const level = typicalLevel(reading, rows) ?? otherLevel;
  if (arePrices) replaceMissingPrices(reading, days);
  checkOptionsAreDistinct(table, days);
  checkOneUnderlying(reading, days);
  if (arePrices && level) checkAreNotVols(reading, days, level);
  settleOptionTypes(reading, days);
  // Only now: prices that slope the wrong way are mislabelled, and the vols beside them are no better.
  if (arePrices) replacePricesInOtherUnits(reading, days, level);
  noteUnreadColumns(reading);
  noteExpiryConflicts(reading, days.at(-1) ?? []);
  const strikeColumn = strikeColumnOf(table);
  const labels = strikeColumn ? sampleOf(table, strikeColumn.index) : table.columns.flatMap((c) => c.strikeLabel ?? []);
  if (days.length > 0) settleStrikes(reading, days.flat(), labels, level);
  markExerciseStyles(reading, days.flat());
  const synthetic =
    anyCellMatches(table, 'synthetic', /^(?:true|yes|y|1|synthetic)$/i) || /\bsynthetic\b/.test(titleWords(table));
  return { ...rows, synthetic, level };
}

/** Figures with a type are taken for prices, and read again as vols if they can be nothing else. */
function readFigures(reading: TableReading, tableDate?: IsoDate): { rows: QuoteRows; arePrices: boolean } {
  const { columns, optionType } = figuresToRead(reading, tableDate);
  const rows = readQuoteRows(reading, slotsOf(reading, columns), tableDate);
  const days = quotesByDay(rows);
  if (optionType) {
    for (const quote of days.flat()) quote.optionType ??= optionType;
  } else if (!reading.options.quotes && !columns.some(isVol) && cannotBePrices(days)) {
    const slots = slotsOf(reading, figuresAsVols(reading, columns).columns);
    return { rows: readQuoteRows(reading, slots, tableDate), arePrices: false };
  }
  // Last trades stand in for a column of vols that is empty, as they do for one of bids.
  const lacksVols = days.every((quotes) => quotes.every((quote) => volFault(midVolOf(quote))));
  return { rows, arePrices: lacksVols || !columns.every(isVol) };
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
