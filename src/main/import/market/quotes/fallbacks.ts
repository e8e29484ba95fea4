import { formatCount, formatSome } from '../../../../common/format.ts';
import { blackPrice } from '../../../../engine/market/black.ts';
import { volFault } from '../../../../engine/market/quotes/quote-screening.ts';
import { isTwoSided, midPriceOf, midVolOf, type RawQuote } from '../../../../engine/market/quotes/raw-quote.ts';
import { median } from '../../../../engine/math/statistics.ts';
import { placeOf } from '../../table/sheet.ts';
import { nameOf, type TableReading } from '../table.ts';
import { isParitySlope, isThousandthsSlope, paritySlope } from './strikes.ts';

// A column is chosen by its name. These change the quotes in place where its contents turn out to be of no use.

/** A single price that is typically this many times the mid, or as small a part of it, is not the option's price. */
const UNLIKE_THE_MID = 1.5;
/** Prices this many times what the file's own vols give, or as small a part, are in other units. */
const OTHER_UNITS = 8;
/** Where fewer of the vols are sound, the vendor worked them out from the missing bids. */
const SOUND_VOLS = 0.7;
const FEW_PRICES = 0.1;

export function replaceMissingPrices(reading: TableReading, days: readonly RawQuote[][]): void {
  dropUnlikePrices(reading, days.flat());
  for (const quotes of days) fillEmptyExpiries(reading, quotes);
}

/** As in cents, a contract or a share of the underlying. `level` is the table's typical spot or forward. */
export function replacePricesInOtherUnits(reading: TableReading, days: readonly RawQuote[][], level?: number): void {
  const hasOthers = days[0]?.some((quote) => quote.last || midVolOf(quote) > 0);
  if (!hasOthers || !areInOtherUnits(days[0], level)) return;
  const source = fallBack(days.flat(), !areInOtherUnits(days[0].map(atLastTrade), level));
  if (source) warn(reading, 'its prices are not in the units of its strikes', source);
}

function warn({ table, note }: TableReading, cause: string, source: string): void {
  note('no-usable-prices', 'warning', `${placeOf(table.sheet)}: ${cause}, so ${source} are used.`);
}

function atLastTrade(quote: RawQuote): RawQuote {
  return { ...quote, bid: undefined, ask: undefined, price: quote.last };
}

/** Some brokers' "Premium" is a percentage of the spot. It would stand in wherever a bid is missing. */
function dropUnlikePrices({ table, note }: TableReading, quotes: readonly RawQuote[]): void {
  const column = table.columns.find(({ field }) => field === 'price');
  const both = quotes.filter(({ price, bid, ask }) => price && isTwoSided(bid, ask));
  const gaps = both.map((quote) => Math.abs(Math.log(Math.max((quote.price ?? 0) / midPriceOf(quote), 1e-9))));
  if (!column || gaps.length < 4 || median(gaps) < Math.log(UNLIKE_THE_MID)) return;
  const single = both.map((quote) => ({ ...quote, bid: undefined, ask: undefined }));
  const keepsSingle = isParitySlope(paritySlope(single)) && !isParitySlope(paritySlope(both));
  for (const quote of quotes)
    Object.assign(quote, keepsSingle ? { bid: undefined, ask: undefined } : { price: undefined });
  const outcome = keepsSingle ? 'It obeys put-call parity and they do not, so it is used' : 'It is not used';
  const message = `${nameOf(table, column)} is nowhere near the bids and asks. ${outcome}.`;
  note('unlike-prices', keepsSingle ? 'warning' : 'info', `${placeOf(table.sheet)}: ${message}`);
}

function areInOtherUnits(quotes: readonly RawQuote[], level?: number): boolean {
  const priced = quotes.filter((quote) => midPriceOf(quote) > 0 && quote.years > 0);
  const isNear = (size: number): boolean => Math.abs(Math.log(median(priced.map(({ strike }) => strike)) / size)) < 1;
  // It may be the strikes that are in other units: shares of the spot, or thousandths.
  if (level === undefined) {
    const slope = isNear(1) || isNear(100) ? undefined : paritySlope(priced);
    return slope !== undefined && !isThousandthsSlope(slope) && (slope > OTHER_UNITS || slope < 1 / OTHER_UNITS);
  }
  if (!isNear(level)) return false;
  const ratios = priced.slice(0, 2000).flatMap((quote) => {
    const { optionType, strike, years, forward = level } = quote;
    const vol = midVolOf(quote);
    if (!optionType || !(strike > 0) || volFault(vol)) return [];
    return midPriceOf(quote) / blackPrice({ optionType, strike, years, forward, vol, discount: 1 });
  });
  const byVols = median(ratios);
  // Fitting parity is slow, and needless where the file's own vols bear its prices out.
  if (Math.abs(Math.log(byVols)) < Math.log(UNLIKE_THE_MID)) return false;
  const scale = paritySlope(priced) ?? byVols;
  return scale > OTHER_UNITS || scale < 1 / OTHER_UNITS;
}

/** A chain saved outside trading hours has no bids. An expiry that alone lacks them is too quiet to trust its trades. */
function fillEmptyExpiries(reading: TableReading, quotes: readonly RawQuote[]): void {
  const isPriced = (quote: RawQuote): boolean => midPriceOf(quote) > 0;
  const isWithheld = (quote: RawQuote): boolean => !isPriced(quote) && ((quote.last ?? 0) > 0 || midVolOf(quote) > 0);
  if (quotes.filter(isPriced).length < FEW_PRICES * quotes.filter(isWithheld).length) {
    const source = fallBack(
      quotes.filter((quote) => !isPriced(quote)),
      true,
    );
    if (source) warn(reading, 'the bids and asks, or other quotes, are empty', source);
    return;
  }
  const filled = [...Map.groupBy(quotes, ({ expiry }) => expiry)].flatMap(([expiry, own]) =>
    own[0].years > 0 && own.every(({ bid, ask, price }) => !(bid || ask || price)) && fallBack(own, false)
      ? expiry
      : [],
  );
  if (filled.length === 0) return;
  warn(
    reading,
    `no price is given for ${formatCount(filled.length, 'expiry', 'expiries')} (${formatSome(filled)})`,
    "the file's vols",
  );
}

/** Takes the vols if they are sound, or else the last trades. Says which, or nothing if there is neither. */
function fallBack(quotes: readonly RawQuote[], mayUseTrades: boolean): string | undefined {
  const offered = quotes.filter((quote) => midVolOf(quote) > 0 || (quote.last ?? 0) > 0);
  if (offered.filter((quote) => !volFault(midVolOf(quote))).length > SOUND_VOLS * offered.length) {
    for (const quote of quotes) Object.assign(quote, { bid: undefined, ask: undefined, price: undefined });
    return "the file's vols";
  }
  if (!mayUseTrades || !offered.some(({ last, optionType }) => last && optionType)) return undefined;
  for (const quote of quotes) Object.assign(quote, atLastTrade(quote), { price: quote.last ?? 0 });
  return 'its last trades, which may be stale,';
}
