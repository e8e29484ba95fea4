import { InputError } from '../errors.ts';
import { smoothSurface } from '../market/arbitrage/smoothing.ts';
import { intrinsicValue, normalisedTimeValue } from '../market/black.ts';
import type { OptionType, Quote, Slice, Surface } from '../market/surface.ts';
import { mean } from '../math/statistics.ts';
import { DEFAULT_REGION, isWithin, maturitiesOf, moneynessOf, type RegionLimits, regions } from './regions.ts';
import type { SampleSummary } from './request.ts';
import type { CalibrationSettings } from './settings.ts';

/** Under this share of sqrt(forward x strike), a time value says nothing that a price could. */
const WORTHLESS = 1e-10;
/** The largest model has ten parameters. */
const ENOUGH_QUOTES = 10;

export type Exclusion = 'too-short' | 'too-long' | 'strike-too-low' | 'strike-too-high' | 'too-cheap' | 'worthless';

export interface MarketQuote extends Quote {
  slice: Slice;
  /** ln(forward / strike). */
  logMoneyness: number;
  /** In units of `priceScale`. */
  timeValue: number;
  /** discount x sqrt(forward x strike). */
  priceScale: number;
  /** Why the region leaves it out; null where it is in. */
  exclusion: Exclusion | null;
}

/** A surface seen through a region. */
export interface QuoteSample {
  spot: number;
  settings: CalibrationSettings;
  limits: RegionLimits;
  /** Every quote of the surface, by expiry. */
  surface: MarketQuote[][];
  /** Those inside the region, by expiry; no list is empty. */
  smiles: MarketQuote[][];
  notices: string[];
}

/** Throws an InputError where no quote is left. The default region gives way rather than leave too few. */
export function selectSample(market: Surface, settings: CalibrationSettings): QuoteSample {
  const surface = settings.smooth ? smoothSurface(market).surface : market;
  const region = regions.get(settings.region);
  const limits = { ...region.limits, ...settings.regionLimits };
  const asked = applyLimits(surface, settings, limits);
  const mayWiden = region.id === DEFAULT_REGION && Object.keys(settings.regionLimits).length === 0;
  const sample = mayWiden && !isEnough(asked) ? widen(surface, asked) : asked;
  if (sample.smiles.length === 0) {
    const years = surface.slices.map((slice) => slice.years.toFixed(2));
    throw new InputError(
      `No quote of ${surface.date} lies in the region "${region.id}" as set; its expiries run from ${years[0]} to ` +
        `${years.at(-1)} years. Choose a wider region, such as "all".`,
    );
  }
  return sample;
}

export function summariseSample({ smiles, notices }: QuoteSample): SampleSummary {
  return {
    quotes: smiles.flat().length,
    expiries: smiles.map(([{ slice }]) => slice.expiry),
    meanMaturity: mean(smiles.map(([{ slice }]) => slice.years)),
    notices,
  };
}

function priceOf({ slice, strike, timeValue, priceScale }: MarketQuote, optionType: OptionType): number {
  return priceScale * timeValue + slice.discount * intrinsicValue(optionType, slice.forward, strike);
}

/** Out of the money as the papers have it: against the spot, with the call at the money. */
export function outOfTheMoneyPrice(quote: MarketQuote, spot: number): number {
  return priceOf(quote, quote.strike >= spot ? 'call' : 'put');
}

/** The prices of the one or two options that the quote set takes at this strike. */
export function quotedPrices(quote: MarketQuote, { spot, settings }: Pick<QuoteSample, 'spot' | 'settings'>): number[] {
  if (settings.quoteSet === 'out-of-the-money') return [outOfTheMoneyPrice(quote, spot)];
  if (settings.quoteSet === 'calls-and-puts') return [priceOf(quote, 'call'), priceOf(quote, 'put')];
  return [priceOf(quote, settings.quoteSet === 'calls' ? 'call' : 'put')];
}

export function isWorthPricing({ timeValue }: MarketQuote): boolean {
  return timeValue >= WORTHLESS;
}

/** What rules a quote out at any maturity and strike. */
export function priceExclusion(
  quote: MarketQuote,
  sample: Pick<QuoteSample, 'spot' | 'settings' | 'limits'>,
): Exclusion | null {
  if (!isWorthPricing(quote)) return 'worthless';
  const { minPrice } = sample.limits;
  return minPrice !== undefined && Math.min(...quotedPrices(quote, sample)) < minPrice ? 'too-cheap' : null;
}

function applyLimits({ spot, slices }: Surface, settings: CalibrationSettings, limits: RegionLimits): QuoteSample {
  const maturities = maturitiesOf(limits);
  const surface = slices.map((slice) => {
    const moneyness = moneynessOf(limits, slice, spot);
    const exclusionOf = (quote: MarketQuote): Exclusion | null => {
      if (!isWithin(slice.years, maturities)) return slice.years < maturities[0] ? 'too-short' : 'too-long';
      const ratio = quote.strike / spot;
      if (!isWithin(ratio, moneyness)) return ratio < moneyness[0] ? 'strike-too-low' : 'strike-too-high';
      return priceExclusion(quote, { spot, settings, limits });
    };
    const quotes = slice.quotes.map((quote) => marketQuote(quote, slice));
    for (const quote of quotes) quote.exclusion = exclusionOf(quote);
    return quotes;
  });
  const smiles = surface.map((quotes) => quotes.filter((quote) => quote.exclusion === null));
  return { spot, settings, limits, surface, smiles: smiles.filter((smile) => smile.length > 0), notices: [] };
}

function marketQuote({ strike, impliedVol, bidVol, askVol }: Quote, slice: Slice): MarketQuote {
  const logMoneyness = Math.log(slice.forward / strike);
  const timeValue = normalisedTimeValue(logMoneyness, impliedVol * Math.sqrt(slice.years));
  const priceScale = slice.discount * Math.sqrt(slice.forward * strike);
  return { strike, impliedVol, bidVol, askVol, slice, logMoneyness, timeValue, priceScale, exclusion: null };
}

/** One smile cannot show a term structure. */
function isEnough({ smiles, surface }: QuoteSample): boolean {
  return smiles.flat().length >= ENOUGH_QUOTES && smiles.length >= Math.min(2, surface.length);
}

function widen(surface: Surface, narrow: QuoteSample): QuoteSample {
  const anyMaturity = applyLimits(surface, narrow.settings, { maxDeviations: narrow.limits.maxDeviations });
  const wide = isEnough(anyMaturity) ? anyMaturity : applyLimits(surface, narrow.settings, {});
  if (wide.smiles.flat().length === narrow.smiles.flat().length) return narrow;
  const notice =
    `The default region holds only ${describeSize(narrow)}, so its ${wide === anyMaturity ? 'maturity ' : ''}limits ` +
    `were lifted: the fits use ${describeSize(wide)}. They say little about maturities beyond those.`;
  return { ...wide, notices: [notice] };
}

function describeSize({ smiles }: QuoteSample): string {
  const quotes = smiles.flat().length;
  return `${quotes} ${quotes === 1 ? 'quote' : 'quotes'} on ${smiles.length} ${smiles.length === 1 ? 'expiry' : 'expiries'}`;
}
