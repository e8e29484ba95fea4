import { InputError } from '../../../../engine/errors.ts';
import { parityDiscount, parityPairs } from '../../../../engine/market/building/parity.ts';
import type { RawQuote } from '../../../../engine/market/quotes/raw-quote.ts';
import { median } from '../../../../engine/math/statistics.ts';
import type { CellReader } from '../../table/columns.ts';
import { headerWords } from '../../table/header.ts';
import { isPercent, looksLikeNumber } from '../../table/numbers.ts';
import { placeOf, type SheetCell, textOf } from '../../table/sheet.ts';
import { hundredthOf } from '../columns/units.ts';
import type { ChoiceValue } from '../options.ts';
import { askWhich } from '../questions.ts';
import { headerOf, leniently, mostly, strikeColumnOf, type TableReading, titleWords } from '../table.ts';
import { deltaReader, settleDeltas } from './deltas.ts';

type StrikeUnit = ChoiceValue<'strikeUnit'>;

const AT_THE_MONEY = /^atm[fs]?$/i;
const OTHER_SURFACES = /\b(?:(?:implied|total) variances?|local vol\w*)/;

const OF_WHAT = '(?:of )?(?:fwd|forward|spot|atm[fs]?|moneyness|mny|[fs])';
const BEFORE_FIGURE =
  /^(?:k\/[fs]|k|strike|atm[fs]?(?= ?[+-])|(?:fwd|forward|spot|moneyness|mny|i?vol|iv)(?=[ =_]*[\d.,]+ ?%$))[ =_]*/i;
const AFTER_FIGURE = new RegExp(`(?<=%) ?${OF_WHAT}$|(?<=\\d)[ x*]+${OF_WHAT}$`, 'i');
const OF_FORWARD =
  /\bk f\b|(?:forward|fwd) moneyness|(?:of|%|\d) ?x? ?(?:forward|fwd|f$)|^(?:forward|fwd) [\d ]+%|atmf|\blog|\bln/;
const OF_FORWARD_IN_TITLE = /\bk f\b|(?:forward|fwd) moneyness|(?:of|%) (?:forward|fwd)|atmf|\blog|\bln/;

/** Of "K=4400", "ATM+10%" or "80% Fwd". */
function figureIn(cell: SheetCell): SheetCell {
  return typeof cell === 'string' && cell.length < 40
    ? cell.replace(BEFORE_FIGURE, '').replace(AFTER_FIGURE, '')
    : cell;
}

export function looksLikeStrike(cell: SheetCell): boolean {
  return AT_THE_MONEY.test(textOf(cell)) || looksLikeNumber(figureIn(cell));
}

/** Reads 4400, 97.5%, ATM and offsets such as -10%, as they stand: `settleStrikes` decides what they are of. */
export function strikeReader(reading: TableReading, cells: readonly SheetCell[]): CellReader<number> {
  const { readers, table } = reading;
  if (table.isByDelta) return deltaReader(reading, cells);
  const distinct = [...new Set(cells)].filter((cell) => cell !== null);
  const read = readers.numbers(distinct.map(figureIn));
  const figures = distinct
    .map(figureIn)
    .map(leniently(read))
    .filter((figure) => figure !== undefined);
  const areOffsets = mostly(distinct.map(figureIn), isPercent) && figures.some((figure) => figure < 0);
  const atTheMoney = areOffsets || median(figures) < 5 ? 1 : 100;
  return (cell) => {
    const figure = figureIn(cell);
    if (AT_THE_MONEY.test(textOf(figure))) return atTheMoney;
    const value = read(figure);
    return areOffsets && value !== null ? 1 + value : value;
  };
}

/** Puts all a table's strikes into levels or into multiples. `level` is its typical spot or forward, if it has one. */
export function settleStrikes(
  reading: TableReading,
  quotes: RawQuote[],
  labels: readonly SheetCell[],
  level?: number,
): void {
  const { table, note } = reading;
  const place = placeOf(table.sheet);
  const column = strikeColumnOf(table);
  const header = table.figuresUnnamed ? table.sheet.rows[table.headerRow] : [column ? headerOf(table, column) : null];
  const words = header.map(headerWords).join(' ');
  const [other] = (table.figuresUnnamed && OTHER_SURFACES.exec(`${words} ${titleWords(table)}`)) || [];
  if (other) throw new InputError(`${place} says "${other}". Only implied vols and prices are read.`);
  if (table.isByDelta) {
    settleDeltas(reading, quotes);
    return;
  }
  if (/\b(?:log|ln)/.test(words)) for (const quote of quotes) quote.strike = Math.exp(quote.strike);
  const strikes = quotes.map((quote) => quote.strike);
  if (strikes.filter((strike) => strike < 0).length > strikes.length / 10) {
    throw new InputError(`${place}: many strikes are negative. Give levels, moneyness or offsets such as -10%.`);
  }
  const isRelative =
    column?.field === 'moneyness' ||
    mostly(labels.map(figureIn), isPercent) ||
    mostly(labels, (label) => AFTER_FIGURE.test(textOf(label))) ||
    /moneyness|strike (?:in )?(?:%|pct)|\bk [sf]\b/.test(words);
  // Each heading on its own: "120%" beside a column "Forward" says nothing of what it is a share of.
  const texts = [...header, ...labels.slice(0, 20)].map(headerWords);
  const saysForward = texts.some((text) => OF_FORWARD.test(text)) || OF_FORWARD_IN_TITLE.test(titleWords(table));
  const relativeUnit = saysForward ? 'forward' : 'spot';
  const typical = median(strikes);
  const unit = reading.options.strikeUnit ?? (isRelative ? relativeUnit : unitBySize(reading, quotes, typical, level));
  if (unit === 'absolute') return;
  if (unit === 'call-delta' || unit === 'put-delta') throw new InputError(`${place}: its strikes are not deltas.`);
  const basis =
    unit === 'thousandths' ? 'absolute' : unit === 'spot' && !reading.options.strikeUnit ? relativeUnit : unit;
  note(
    'strike-unit',
    'info',
    `${place}: strikes are read as ${basis === 'absolute' ? 'thousandths' : `shares of the ${basis}`}.`,
  );
  for (const quote of quotes) {
    quote.strike = basis === 'absolute' ? quote.strike / 1000 : typical > 5 ? hundredthOf(quote.strike) : quote.strike;
    quote.strikeBasis = basis;
  }
}

function unitBySize({ table }: TableReading, quotes: readonly RawQuote[], typical: number, level?: number): StrikeUnit {
  const isNear = (size: number, factor: number): boolean => Math.abs(Math.log(typical / size)) < Math.log(factor);
  const ask = (doubt: string): Error =>
    askWhich('strikeUnit', `${placeOf(table.sheet)}: strikes around ${typical} ${doubt}`);
  const slope = paritySlope(quotes) ?? Number.NaN;
  if (isThousandthsSlope(slope)) return 'thousandths';
  const areInPriceUnits = isParitySlope(slope);
  const couldBeShares = !areInPriceUnits && (isNear(1, 1.6) || isNear(100, 1.6));
  if (!couldBeShares && (slope < 0.1 || slope > 10)) {
    const evidence = `a call less a put moves by ${Number(slope.toPrecision(2))} for each point of strike`;
    throw new InputError(`${placeOf(table.sheet)}: prices and strikes are in different units: ${evidence}.`);
  }
  // With no level there are no shares of it either: the spot is asked for, and this is decided again.
  if (level === undefined) return 'absolute';
  if (!couldBeShares) {
    if (isNear(level, areInPriceUnits ? 10 : 3)) return 'absolute';
    if (isNear(1000 * level, 3)) return 'thousandths';
    throw ask(`do not fit a spot of ${level}. Check the spot.`);
  }
  if (!isNear(level, 3)) return 'spot';
  const areCalledStrikes = !table.figuresUnnamed || /strike|basis/i.test(String(table.sheet.rows[table.headerRow]));
  if (isNear(level, 1.6) && (areCalledStrikes || level === 100 || level === 1)) return 'absolute';
  throw ask(`could be levels or shares of the spot of ${level}.`);
}

export function isThousandthsSlope(slope: number): boolean {
  return slope > 0.0005 && slope < 0.002;
}

export function isParitySlope(slope = Number.NaN): boolean {
  return slope > 0.3 && slope < 1.5;
}

/** By parity, a call less a put falls by about one for each unit of strike, whatever the spot. */
export function paritySlope(quotes: readonly RawQuote[]): number | undefined {
  const expiries = [...Map.groupBy(quotes.slice(0, 20_000), ({ expiry, years }) => `${expiry} ${years}`).values()];
  const slopes = expiries.slice(0, 7).flatMap((ofExpiry) => {
    const pairs = parityPairs(ofExpiry).filter(({ difference }) => Number.isFinite(difference));
    return parityDiscount([...new Map(pairs.map((pair) => [pair.strike, pair])).values()])?.discount ?? [];
  });
  return slopes.length > 0 ? median(slopes) : undefined;
}
