import { InputError } from '../../../../engine/errors.ts';
import type { RawQuote } from '../../../../engine/market/quotes/raw-quote.ts';
import type { CellReader } from '../../table/columns.ts';
import { headerWords } from '../../table/header.ts';
import { CellError, isBlank, placeOf, quoted, type SheetCell, textOf } from '../../table/sheet.ts';
import type { MarketOptions } from '../options.ts';
import { type DataTable, mostly, type TableReading, titleWords } from '../table.ts';

interface DeltaLabel {
  /** From 0 to 1; zero at the money. */
  size: number;
  side?: 'call' | 'put';
  /** It says that it is a delta. "25D" does not: that may be days. */
  isExplicit: boolean;
}

const SIDE = '(?:c|p|calls?|puts?)';
const DELTA = '(?:d|delta|δ)';
const LABEL = new RegExp(
  `^(?<before>${SIDE})? ?(?<first>${DELTA})? ?(?<figure>[+-]?\\d*[.,]?\\d+) ?%? ?(?<second>${DELTA})? ?(?<after>${SIDE})? ?(?<third>${DELTA})?$`,
);
const AT_THE_MONEY = /^atmf?$/;
/** Inside a longer header, such as "3M 25DP" or "IV_1Y_25_delta_call". */
export const DELTA_IN_HEADER =
  /(?<![\d.])\d\d?[ _]?(?:(?:delta|d)?[ _]?(?:call|put)|delta[ _]?[cp]?|d[ _]?[cp])(?![a-z])/;

function deltaLabel(cell: SheetCell): DeltaLabel | null {
  const text = textOf(cell)
    .slice(0, 30)
    .toLowerCase()
    .replace(/[_ ]+|(?<=\w)-(?=\w)/g, ' ');
  if (AT_THE_MONEY.test(text)) return { size: 0, isExplicit: false };
  const parts = LABEL.exec(text)?.groups;
  const figure = Number(parts?.figure.replace(',', '.'));
  const size = Math.abs(figure) < 1 && !text.includes('%') ? Math.abs(figure) : Math.abs(figure) / 100;
  // 1.1 is a moneyness, and no delta of 1.1%.
  if (!parts || !(size > 0 && size < 1) || (Math.abs(figure) >= 1 && Math.abs(figure) < 2)) return null;
  const named = parts.before ?? parts.after;
  const side = figure < 0 || named?.startsWith('p') ? 'put' : named ? 'call' : undefined;
  return { size, side, isExplicit: named !== undefined || /delta|δ/.test(text) };
}

export function looksLikeDelta(cell: SheetCell): boolean {
  return deltaLabel(cell) !== null;
}

/** A surface by delta reaches at least this far into a wing, which strikes and moneyness hardly do. */
const WING = 0.35;

/** `isSaid`: something around the labels speaks of deltas. */
export function areDeltas(cells: readonly SheetCell[], isSaid: boolean): boolean {
  const labels = cells.flatMap((cell) => deltaLabel(cell) ?? []);
  if (!mostly(cells, looksLikeDelta)) return false;
  const reachesWing = labels.some(({ size }) => size > 0 && size <= WING);
  return (
    labels.some(({ isExplicit }) => isExplicit) ||
    runFromPutsToCalls(labels) ||
    (isSaid && reachesWing && labels.length > 0.9 * cells.length)
  );
}

/** -10, -25, 50, 25, 10. Distances from the money would run -25, -10, 10, 25. */
function runFromPutsToCalls(labels: readonly DeltaLabel[]): boolean {
  const puts = labels.filter(({ side }) => side === 'put');
  const calls = labels.slice(puts.length).filter(({ size }) => size > 0);
  const grow = (wing: DeltaLabel[]): boolean =>
    wing.length >= 2 && wing.every(({ size }, at) => at === 0 || size > wing[at - 1].size);
  return calls.every(({ side }) => !side) && grow(puts) && grow(calls.toReversed());
}

export function speaksOfDeltas({ strikeUnit }: MarketOptions, words: string): boolean {
  return strikeUnit ? strikeUnit.endsWith('-delta') : /\bdeltas?\b/.test(words);
}

/** 10, 25, ATM, 25, 10 are puts and then calls. */
export function withMirroredSides(cells: readonly SheetCell[]): SheetCell[] {
  const labels = cells.map(deltaLabel);
  const isMirrored = labels.every((label, at) => label && !label.side && label.size === labels.at(-1 - at)?.size);
  if (!isMirrored || cells.length < 3) return [...cells];
  const middle = (cells.length - 1) / 2;
  return cells.map((cell, at) => (at === middle ? cell : `${textOf(cell)} ${at < middle ? 'put' : 'call'}`));
}

/** Negative for a put and zero at the money. A delta with no side is positive until `settleDeltas` has seen it. */
export function deltaReader({ table, options, note }: TableReading, cells: readonly SheetCell[]): CellReader<number> {
  const words = `${headerText(table)} ${titleWords(table, true)}`;
  const labels = [...new Set(cells)].flatMap((cell) => deltaLabel(cell) ?? []);
  const hasSides =
    labels.some(({ side }) => side) || table.columns.some(({ field, side }) => side || field === 'option-type');
  const said = /\b(call|put) deltas?\b/.exec(words)?.[1];
  const given = options.strikeUnit?.endsWith('-delta') ? options.strikeUnit.replace('-delta', '') : undefined;
  const usual = given ?? (hasSides ? 'call' : said);
  if (!usual) {
    const message =
      "the deltas name no side, and are read as those of calls. If they are puts', give that as the strikes' unit.";
    note('assumed-delta-side', 'warning', `${placeOf(table.sheet)}: ${message}`);
  }
  return (cell) => {
    const label = deltaLabel(cell);
    if (!label && !isBlank(cell)) throw new CellError(`${quoted(cell)} is not a delta`);
    return label && ((label.side ?? usual) === 'put' ? 0 - label.size : label.size);
  };
}

function headerText({ sheet, headerRow }: DataTable): string {
  return (sheet.rows[headerRow] ?? []).map(headerWords).join(' ');
}

/** Equity vendors quote the spot delta unless they say otherwise. The strikes follow once the forwards are known. */
export function settleDeltas({ table, options, note }: TableReading, quotes: readonly RawQuote[]): void {
  const words = `${headerText(table)} ${titleWords(table, true)}`;
  if (/premium (?:adj|incl)/.test(words)) {
    throw new InputError(
      `${placeOf(table.sheet)} gives premium-adjusted deltas, which are not read. Export it by strike.`,
    );
  }
  const isOfForward = /\b(?:forward|fwd) deltas?\b/;
  const saysForward =
    isOfForward.test(titleWords(table, true)) ||
    table.sheet.rows[table.headerRow]?.some((cell) => isOfForward.test(headerWords(cell)));
  const kind = options.deltaKind ?? (saysForward ? 'forward' : 'spot');
  const money = quotes.some(({ strike }) => strike === 0) ? ', and ATM as the forward' : '';
  note(
    'strike-unit',
    'info',
    `${placeOf(table.sheet)}: the strikes are worked out from Black-Scholes ${kind} deltas${money}.`,
  );
  for (const quote of quotes) {
    quote.strikeBasis = `${kind}-delta`;
    if (quote.optionType === 'put' && quote.strike > 0) quote.strike = -quote.strike;
  }
}
