import { median } from '../../math/statistics.ts';
import { asEuropean } from '../american/european-day.ts';
import { americanEvidence } from '../american/exercise-style.ts';
import { withoutAdjustedContracts } from '../quotes/adjusted-contracts.ts';
import { screenQuotes } from '../quotes/quote-screening.ts';
import { type Note, type PairedExpiry, percentText, type QuotedDay } from '../quotes/quoted-day.ts';
import {
  type Drop,
  type DroppedQuote,
  type ExpiryQuotes,
  hasPrice,
  isByDelta,
  midVolOf,
  type RawQuote,
  withAbsoluteStrike,
} from '../quotes/raw-quote.ts';
import type { DataFinding, OptionType, Slice, Surface } from '../surface.ts';
import { reachesTheMoney } from '../surface-vols.ts';
import { findUnusualCarry } from '../unusual-carry.ts';
import { withStrikesOfDeltas } from './delta-strikes.ts';
import { discountsOf } from './discounts.ts';
import { type Carry, forwardsOf, lacksForwards } from './forwards.ts';
import { listedQuotesOf } from './listed-quotes.ts';
import { parityDiscount, parityPairs } from './parity.ts';
import { type SmilePoint, smileOf } from './smile.ts';

export interface BuiltSurface {
  /** Null where no quote is usable. */
  surface: Surface | null;
  findings: DataFinding[];
  dropped: DroppedQuote[];
  /** True of American quotes, and of vols that come with no forwards. */
  restsOnDividends?: boolean;
}

/** The file's own vols may rest on other forwards, but not by this share of the vol. */
const VOL_DISAGREEMENT = 0.05;

/** Every quote ends in the surface or among the dropped. Throws a MissingInputError for a spot or rate it cannot do without. */
export function buildSurface(day: QuotedDay): BuiltSurface {
  const findings: DataFinding[] = [];
  const dropped: DroppedQuote[] = [];
  const note: Note = (kind, severity, message) => findings.push({ kind, severity, message });
  const outliers = new Set<RawQuote>();
  const drop: Drop = (quote, kind, reason) => {
    if (kind === 'outlier') outliers.add(quote);
    const { file, row, expiry, strike, optionType } = quote;
    dropped.push({ file, row, kind, reason, expiry, strike: isByDelta(quote) ? undefined : strike, optionType });
  };

  const quotes = withoutAdjustedContracts(day.quotes, drop, note).map((quote) => withAbsoluteStrike(quote, day.spot));
  const paired = withPairs(day, screenQuotes(quotes, drop), note);
  if (paired.length === 0) return { surface: null, findings, dropped };
  const american = americanEvidence(day, paired, note);
  const restsOnDividends = american !== null || lacksForwards(day, paired);
  const dividends = restsOnDividends ? day.dividends?.filter(({ exDate }) => exDate > day.date) : [];
  const { expiries, spot, forwards, discounts } = american
    ? asEuropean(day, paired, american, { drop, note })
    : { expiries: paired, ...europeanCarry({ ...day, dividends }, paired, note) };

  const rows = Map.groupBy(quotes, (quote) => quote.expiry);
  const points: SmilePoint[][] = [];
  const slices = expiries.flatMap((group, at): Slice[] => {
    const terms = { years: group.years, forward: forwards[at], discount: discounts[at] };
    const relative = withStrikesOfDeltas(group.quotes, terms, spot, drop);
    const absolute = relative.map((quote) => withAbsoluteStrike(quote, spot, terms.forward));
    // An American ask bounds the European price from above, but is no market for it in the money.
    const ownRows = (rows.get(group.expiry) ?? []).filter(
      ({ optionType, strike }) => !american || optionType === (strike >= terms.forward ? 'call' : 'put'),
    );
    const smile = smileOf({ ...group, quotes: absolute }, terms, listing(ownRows), drop);
    points.push(smile);
    const sources = new Set(smile.map(({ source }) => source));
    const listed = listedQuotesOf(absolute, ownRows, (quote) => sources.has(quote) || outliers.has(quote));
    const slice = { expiry: group.expiry, ...terms, quotes: smile.map(({ quote }) => quote) };
    return smile.length === 0 ? [] : [listed.length > 0 ? { ...slice, listed } : slice];
  });
  compareWithStatedVols(points.flat(), note);
  if (slices.length === 0) return { surface: null, findings, dropped };
  const surface = { date: day.date, spot, slices };
  noteExpiriesOffTheMoney(slices, note);
  findings.push(...findUnusualCarry(surface, day.isVolatilityIndex));
  return { surface, findings, dropped, restsOnDividends };
}

function europeanCarry(day: QuotedDay, expiries: readonly PairedExpiry[], note: Note): Carry {
  const discounts = discountsOf(day, expiries, note);
  return { discounts, ...forwardsOf(day, expiries, discounts, note) };
}

/** Beside vols, last trades give the forwards if nothing else does: that is nearer than presuming no dividends. */
function withPairs(day: QuotedDay, groups: readonly ExpiryQuotes[], note: Note): PairedExpiry[] {
  const paired = groups.map((group) => ({ ...group, pairs: parityPairs(group.quotes) }));
  const givesForward = (quote: RawQuote): boolean =>
    (quote.forward ?? quote.adjustedSpot ?? (day.spot && (day.dividendYield ?? quote.dividendYield))) !== undefined;
  if (paired.some(({ pairs, quotes }) => pairs.length > 0 || quotes.some(givesForward))) return paired;
  const traded = groups.map((group) => {
    const pairs = parityPairs(group.quotes.flatMap((quote) => (quote.last ? { ...quote, price: quote.last } : [])));
    // Prices in other units than the strikes have another slope.
    const slope = parityDiscount(pairs)?.discount ?? 0;
    return { ...group, pairs: slope > 0.7 && slope < 1.2 ? pairs : [] };
  });
  if (traded.some(({ pairs }) => pairs.length > 0)) {
    note('last-trades', 'warning', 'Put-call parity rests on last or closing trades, which may be stale.');
  }
  return traded;
}

function noteExpiriesOffTheMoney(slices: readonly Slice[], note: Note): void {
  const expiries = slices.filter((slice) => !reachesTheMoney(slice)).map(({ expiry }) => expiry);
  if (expiries.length === 0) return;
  const source = expiries.length < slices.length ? 'the neighbouring expiries' : 'the nearest strike';
  note(
    'atm-not-quoted',
    'info',
    `No quote of ${expiries.join(', ')} is near the money. The at-the-money vol, marked ~, is taken from ${source}.`,
  );
}

function listing(quotes: readonly RawQuote[]): (strike: number, optionType: OptionType) => boolean {
  const strikesOf = (type: OptionType): Set<number> =>
    new Set(quotes.filter((quote) => quote.optionType === type).map((quote) => quote.strike));
  const strikes = { call: strikesOf('call'), put: strikesOf('put') };
  return (strike, optionType) => strikes[optionType].has(strike);
}

/** A file with both prices and vols checks our reading of its dates, strikes and rates. */
function compareWithStatedVols(points: readonly SmilePoint[], note: Note): void {
  const gaps = points
    .filter(({ source }) => hasPrice(source) && midVolOf(source) > 0)
    .map(({ source, quote }) => Math.abs(midVolOf(source) / quote.impliedVol - 1));
  if (!(median(gaps) > VOL_DISAGREEMENT)) return;
  note(
    'vols-against-prices',
    'warning',
    `The file's own vols typically differ by ${percentText(median(gaps))} of their size from those of its prices, ` +
      'which are used. Check the date, the expiries and the rates.',
  );
}
