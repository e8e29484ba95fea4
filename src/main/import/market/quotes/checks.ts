import { hasPrice, midPriceOf, midVolOf, type RawQuote } from '../../../../engine/market/quotes/raw-quote.ts';
import type { OptionType } from '../../../../engine/market/surface.ts';
import { median } from '../../../../engine/math/statistics.ts';
import { looksLikeNumber } from '../../table/numbers.ts';
import { placeOf, type SheetCell } from '../../table/sheet.ts';
import { positiveReader } from '../columns/units.ts';
import { roleNamed } from '../columns/vocabulary.ts';
import { askWhich, MappingError } from '../questions.ts';
import {
  columnFor,
  type DataTable,
  headerOf,
  isLabelled,
  leniently,
  mostly,
  nameOf,
  sampleOf,
  type TableReading,
} from '../table.ts';

// Whether figures behave as what their columns are called. Each takes one table's quotes, a list a day.

type DayQuotes = readonly (readonly RawQuote[])[];

/** A few days show how a file behaves. */
const DAYS_CHECKED = 5;

interface StripPoint {
  strike: number;
  years: number;
  value: number;
}

/** Each expiry's figures above zero, by rising strike. */
function stripsOf(days: DayQuotes, valueIn: (quote: RawQuote) => number | undefined): StripPoint[][] {
  return days.slice(0, DAYS_CHECKED).flatMap((quotes) => {
    const points = quotes
      .filter((quote) => quote.years > 0 && (valueIn(quote) ?? 0) > 0)
      .map((quote) => ({ strike: quote.strike, years: quote.years, value: valueIn(quote) ?? 0 }));
    const strips = Map.groupBy(points, ({ years }) => years);
    return [...strips.values()].map((strip) => strip.sort((a, b) => a.strike - b.strike));
  });
}

/** The share of steps from strike to strike on which the figure rises; NaN with too few to tell. */
function risingShare(strips: readonly StripPoint[][]): number {
  let [rises, falls] = [0, 0];
  for (const strip of strips) {
    for (let at = 1; at < strip.length; at++) {
      if (strip[at].strike === strip[at - 1].strike) continue;
      if (strip[at].value > strip[at - 1].value) rises++;
      if (strip[at].value < strip[at - 1].value) falls++;
    }
  }
  return rises + falls >= 4 ? rises / (rises + falls) : Number.NaN;
}

function risingShareOf(days: DayQuotes, type: OptionType): number {
  return risingShare(stripsOf(days, (quote) => (quote.optionType === type ? midPriceOf(quote) || quote.bid : 0)));
}

/** A call's price falls as the strike rises, and a put's rises. Swaps the sides where they were only presumed. */
export function checkSides(table: DataTable, days: DayQuotes, maySwap: boolean): 'confirmed' | 'swapped' | 'unknown' {
  const wrong = { call: risingShareOf(days, 'call'), put: 1 - risingShareOf(days, 'put') };
  const shares = Object.values(wrong).filter((share) => !Number.isNaN(share));
  if (maySwap && shares.length > 0 && shares.every((share) => share > 0.7)) {
    for (const quote of days.flat()) quote.optionType &&= quote.optionType === 'call' ? 'put' : 'call';
    return 'swapped';
  }
  const side = wrong.call > 0.4 ? 'call' : wrong.put > 0.4 ? 'put' : null;
  if (!side) return shares.length > 0 ? 'confirmed' : 'unknown';
  throw new MappingError(
    `${placeOf(table.sheet)}: the ${side} prices ${side === 'call' ? 'rise' : 'fall'} with the strike, which is ` +
      'impossible, so the columns do not hold what they are taken for.',
  );
}

/** Of prices that all move one way with the strike. */
export function typeBySlope(days: DayQuotes): OptionType | undefined {
  const rising = risingShare(stripsOf(days, midPriceOf));
  return rising === 0 ? 'call' : rising === 1 ? 'put' : undefined;
}

/** Across strikes prices span orders of magnitude, and across expiries they grow like the root of time. Vols do neither. */
export function lookLikeVols(days: DayQuotes): boolean {
  const strips = stripsOf(days, (quote) => (hasPrice(quote) ? midPriceOf(quote) : midVolOf(quote)));
  if (strips.length === 0) return true;
  strips.sort((a, b) => a[0].years - b[0].years);
  const spanOf = (strip: StripPoint[]): number => {
    const values = strip.map(({ value }) => value).sort((a, b) => a - b);
    return values[values.length - 1] / values[0];
  };
  const middleOf = (strip: StripPoint[]): number => median(strip.map(({ value }) => value));
  const [first, last] = [strips[0], strips[strips.length - 1]];
  const growth = middleOf(last) / middleOf(first);
  const growsWithTime = growth > 1.5 && growth > 0.6 * Math.sqrt(last[0].years / first[0].years);
  const isOneWay = Math.abs(risingShare(strips) - 0.5) > 0.47;
  const span = median(strips.map(spanOf));
  return !(growsWithTime || span > 15 || (isOneWay && span > 3.5) || median(strips.map(middleOf)) > 300);
}

/** A smile has a trough between its wings. The prices of calls, of puts or of the options out of the money never do. */
export function haveTroughs(days: DayQuotes): boolean {
  const strips = stripsOf(days, midPriceOf).filter((strip) => strip.length >= 5);
  const troughs = strips.filter((strip) => {
    const lowest = Math.min(...strip.map(({ value }) => value));
    const [left, right] = [strip[0].value / lowest, strip[strip.length - 1].value / lowest];
    return Math.min(left, right) > 1.05 && Math.max(left, right) < 15;
  });
  return troughs.length > strips.length / 2;
}

/** Of figures that have a type: calls' prices fall with the strike and puts' rise, where their vols move together. */
export function cannotBePrices(days: DayQuotes): boolean {
  const [calls, puts] = [risingShareOf(days, 'call'), risingShareOf(days, 'put')];
  // Also with the sides swapped, or with only one of them, such figures could be prices.
  const isOneWay = (share: number): boolean => Number.isNaN(share) || Math.abs(share - 0.5) > 0.3;
  const slopeLikePrices = isOneWay(calls) && isOneWay(puts) && !(Math.abs(calls - puts) < 0.5);
  const sidesAgree = median(sideGaps(days[0] ?? [])) < 0.02;
  return (sidesAgree || !slopeLikePrices) && (lookLikeVols(days) || haveTroughs(days));
}

/** One side's figures that move like vols, and lie far below intrinsic value, are vols or else prices in other units. */
export function checkAreNotVols({ table, options }: TableReading, days: DayQuotes, level: number): void {
  const quotes = (days[0] ?? []).filter((quote) => midPriceOf(quote) > 0);
  const type = quotes[0]?.optionType;
  if (options.quotes || !type || quotes.some((quote) => quote.optionType !== type || midVolOf(quote) > 0)) return;
  const depthOf = ({ strike }: RawQuote): number => (type === 'call' ? level - strike : strike - level);
  const inTheMoney = quotes.filter((quote) => depthOf(quote) > 0.03 * level && depthOf(quote) < 0.7 * level);
  const isBelow = inTheMoney.length >= 2 && inTheMoney.every((quote) => midPriceOf(quote) < depthOf(quote) / 2);
  if (!isBelow || !lookLikeVols(days)) return;
  const text = `${placeOf(table.sheet)}: the ${type}s' figures are far below their intrinsic values, and move as vols do. What are they?`;
  throw askWhich('quotes', text, ['vols', `${type}-prices`]);
}

/** How far apart the call and the put of each strike are, where enough strikes have both. */
function sideGaps(quotes: readonly RawQuote[]): number[] {
  const pairs = [...Map.groupBy(quotes, ({ expiry, strike }) => `${expiry} ${strike}`).values()];
  const gaps = pairs.flatMap(([first, second]) =>
    second && first.optionType !== second.optionType ? Math.abs(Math.log(midPriceOf(first) / midPriceOf(second))) : [],
  );
  return gaps.length >= 3 ? gaps.filter(Number.isFinite) : [];
}

/** Many options quoted twice at different values: several expiries, days or products have run together. */
export function checkOptionsAreDistinct(table: DataTable, days: DayQuotes): void {
  const valueIn = (quote: RawQuote): number => (hasPrice(quote) ? midPriceOf(quote) : midVolOf(quote));
  const quotes = (days[0] ?? []).filter((quote) => valueIn(quote) > 0);
  const options = [
    ...Map.groupBy(
      quotes,
      (each) => `${each.root} ${each.expiry} ${each.strike} ${each.optionType} ${each.quoteSide} ${each.contractSize}`,
    ).values(),
  ];
  const dateColumn = columnFor(table, 'date');
  const stampOf = ({ row }: RawQuote): SheetCell => (dateColumn ? table.sheet.rows[row - 1][dateColumn.index] : null);
  const clashes = options.filter((same) => {
    if (same.length === 1) return false;
    // Two roots, or a call's and a put's vols, may differ a little. Snapshots from different times must not be mixed.
    const areSnapshots = same.length > 2 || stampOf(same[0]) !== stampOf(same[1]);
    return same.some((other) => Math.abs(Math.log(valueIn(other) / valueIn(same[0]))) > (areSnapshots ? 0.005 : 0.1));
  });
  if (clashes.length <= Math.max(options.length / 3, 2)) return;
  const [first, second] = clashes[0];
  throw new MappingError(
    `${placeOf(table.sheet)}: ${clashes.length} options are quoted more than once at different values, as in rows ` +
      `${first.row} and ${second.row}. A column that tells them apart (date, time, expiry, type or product) was not recognised.`,
  );
}

/** Levels this far apart, each on this share of the rows, are neither a day's move nor a typing error. */
const OTHER_LEVEL = { ratio: 1.25, share: 0.15 };
const QUOTES_CHECKED = 50;

/** Checked an expiry at a time, since some vendors give each expiry's future as the spot. */
export function checkOneUnderlying(reading: TableReading, days: DayQuotes): void {
  const { table } = reading;
  const spot = columnFor(table, 'spot');
  const readSpot = spot && leniently(positiveReader(reading, sampleOf(table, spot.index)));
  const levelOf = ({ forward, row }: RawQuote): number | undefined =>
    forward ?? (spot && readSpot?.(table.sheet.rows[row - 1][spot.index]));
  for (const quotes of Map.groupBy(days[0] ?? [], ({ years }) => years).values()) {
    const stride = Math.ceil(quotes.length / QUOTES_CHECKED) | 1;
    const levels = quotes.flatMap((quote, at) => (at % stride === 0 && levelOf(quote)) || []).sort((a, b) => a - b);
    const outer = Math.max(Math.floor(OTHER_LEVEL.share * levels.length), 2);
    const [low, high] = [levels[outer], levels[levels.length - 1 - outer]];
    if (!(high > OTHER_LEVEL.ratio * low)) continue;
    throw new MappingError(
      `${placeOf(table.sheet)}: the rows of expiry ${quotes[0].expiry} put the underlying both at ` +
        `${Number(low.toPrecision(6))} and at ${Number(high.toPrecision(6))}. A column that tells its underlyings or ` +
        'its days apart was not recognised.',
    );
  }
}

/** In a grid, figures under a header that is no strike or tenor are not read, and that must not pass unnoticed. */
export function noteUnreadColumns({ table, note }: TableReading): void {
  const labelled = table.columns.filter(isLabelled).map(({ index }) => index);
  if (labelled.length === 0) return;
  const unread = table.sheet.rows[0].flatMap((_, index) => {
    const isBeside = index >= labelled[0] - 1 && index <= labelled[labelled.length - 1] + 1;
    const isKnown = table.columns.some((column) => column.index === index) || roleNamed(headerOf(table, { index }));
    return isBeside && !isKnown && mostly(sampleOf(table, index), looksLikeNumber) ? nameOf(table, { index }) : [];
  });
  if (unread.length === 0) return;
  const message = `${unread.slice(0, 5).join(', ')} not read, since no strike or tenor is recognised in the header.`;
  note('unread-columns', 'warning', `${placeOf(table.sheet, table.headerRow)}: ${message}`);
}
