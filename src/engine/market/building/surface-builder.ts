import { median } from '../../math/statistics.ts';
import { screenQuotes } from '../quotes/quote-screening.ts';
import { type Note, percentText, type QuotedDay } from '../quotes/quoted-day.ts';
import { type Drop, type DroppedQuote, hasPrice, midVolOf, type RawQuote } from '../quotes/raw-quote.ts';
import type { DataFinding, OptionType, Slice, Surface } from '../surface.ts';
import { discountsOf } from './discounts.ts';
import { forwardsOf } from './forwards.ts';
import { parityPairs } from './parity.ts';
import { type SmilePoint, smileOf } from './smile.ts';

export interface BuiltSurface {
  /** Null where no quote is usable. */
  surface: Surface | null;
  findings: DataFinding[];
  dropped: DroppedQuote[];
}

/** The file's own vols may rest on other forwards, but not by this share of the vol. */
const VOL_DISAGREEMENT = 0.05;

/** Every quote ends in the surface or among the dropped. Throws a MissingInputError for a spot or rate it cannot do without. */
export function buildSurface(day: QuotedDay): BuiltSurface {
  const findings: DataFinding[] = [];
  const dropped: DroppedQuote[] = [];
  const note: Note = (kind, severity, message) => findings.push({ kind, severity, message });
  const drop: Drop = ({ file, row, expiry, strike, optionType }, kind, reason) =>
    dropped.push({ file, row, kind, reason, expiry, strike, optionType });

  const quotes = day.quotes.map((quote) => withAbsoluteStrike(quote, day.spot));
  const expiries = screenQuotes(quotes, drop).map((expiry) => ({ ...expiry, pairs: parityPairs(expiry.quotes) }));
  if (expiries.length === 0) return { surface: null, findings, dropped };
  const discounts = discountsOf(day, expiries, note);
  const { spot, forwards } = forwardsOf(day, expiries, discounts, note);

  const listed = Map.groupBy(quotes, (quote) => quote.expiry);
  const points: SmilePoint[][] = [];
  const slices = expiries.flatMap((group, at): Slice[] => {
    const terms = { years: group.years, forward: forwards[at], discount: discounts[at] };
    const absolute = group.quotes.map((quote) => withAbsoluteStrike(quote, spot, terms.forward));
    const smile = smileOf({ ...group, quotes: absolute }, terms, listing(listed.get(group.expiry) ?? []), drop);
    points.push(smile);
    return smile.length > 0 ? [{ expiry: group.expiry, ...terms, quotes: smile.map(({ quote }) => quote) }] : [];
  });
  compareWithStatedVols(points.flat(), note);
  return { surface: slices.length > 0 ? { date: day.date, spot, slices } : null, findings, dropped };
}

function withAbsoluteStrike(quote: RawQuote, spot?: number, forward?: number): RawQuote {
  const level = quote.strikeBasis === 'absolute' ? undefined : quote.strikeBasis === 'spot' ? spot : forward;
  if (level === undefined) return quote;
  // Rounding takes off the binary dust of the product: 110% of 100 is 110.
  return { ...quote, strike: Number((quote.strike * level).toPrecision(13)), strikeBasis: 'absolute' };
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
