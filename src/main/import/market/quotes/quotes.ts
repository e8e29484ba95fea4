import type { IsoDate } from '../../../../engine/market/dates.ts';
import { median } from '../../../../engine/math/statistics.ts';
import { placeOf } from '../../table/sheet.ts';
import { positiveReader } from '../columns/units.ts';
import { titleSpot } from '../dates/hints.ts';
import { withWholeExpiries } from '../dates/yearless.ts';
import { columnFor, leniently, sampleOf, type TableReading, titleWords } from '../table.ts';
import { checkDatesAreQuoteDates, checkOptionsAreDistinct, checkSides, noteUnreadColumns } from './checks.ts';
import { figuresToRead } from './figures.ts';
import { slotsOf } from './option-slots.ts';
import { type QuoteRows, quotesByDay, readQuoteRows } from './quote-rows.ts';
import { anyCellMatches, filledDown, ofOneUnderlying, optionTypeReader } from './row-terms.ts';
import { settleStrikes } from './strikes.ts';

export interface QuoteFile extends QuoteRows {
  /** What the file calls its underlying. */
  underlying?: string;
  synthetic: boolean;
}

/** One table of option quotes, in any of the layouts, as quotes by day. */
export function readQuotes(whole: TableReading, tableDate?: IsoDate): QuoteFile {
  const { table, name } = ofOneUnderlying(whole);
  const filled = { ...whole, table: filledDown({ ...whole, table }) };
  const reading = { ...whole, table: withWholeExpiries(filled, tableDate) };
  const { columns, optionType } = figuresToRead(reading, tableDate);
  const rows = readQuoteRows(reading, slotsOf(reading, columns), tableDate);
  const days = quotesByDay(rows);
  if (optionType) for (const quote of days.flat()) quote.optionType ??= optionType;
  checkOptionsAreDistinct(table, days);
  checkDatesAreQuoteDates(table, days);
  checkSides(table, days, table.sidesByPosition === true || optionTypeReader(reading)?.isCoded === true);
  addTableSpot(reading, rows);
  noteUnreadColumns(reading);
  const strikeColumn = columnFor(table, 'strike') ?? columnFor(table, 'moneyness');
  const labels = strikeColumn ? sampleOf(table, strikeColumn.index) : table.columns.flatMap((c) => c.strikeLabel ?? []);
  if (days.length > 0) settleStrikes(reading, days.flat(), labels, typicalLevel(reading, rows));
  if (anyCellMatches(table, 'exercise-style', /^(?:a|am|amer\w*)$/i) || /\bamerican\b/.test(titleWords(table))) {
    const consequence = 'They are read as European, so their vols carry the early-exercise premium.';
    reading.note('american-options', 'warning', `${placeOf(table.sheet)} holds American-style options. ${consequence}`);
  }
  const synthetic =
    anyCellMatches(table, 'synthetic', /^(?:true|yes|y|1|synthetic)$/i) || /\bsynthetic\b/.test(titleWords(table));
  return { ...rows, underlying: name, synthetic };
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
