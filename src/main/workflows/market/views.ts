import { regions } from '../../../engine/calibration/regions.ts';
import { type Exclusion, selectSample } from '../../../engine/calibration/sample.ts';
import { InputError } from '../../../engine/errors.ts';
import { type Arbitrage, listArbitrage } from '../../../engine/market/arbitrage/arbitrage.ts';
import type { Smoothing } from '../../../engine/market/arbitrage/smoothing.ts';
import type { IsoDate } from '../../../engine/market/dates.ts';
import { type ExpirySummary, summariseExpiry } from '../../../engine/market/expiry-summary.ts';
import type { DroppedQuote } from '../../../engine/market/quotes/raw-quote.ts';
import type { Quote, Surface } from '../../../engine/market/surface.ts';
import { sliceVolAt } from '../../../engine/market/surface-vols.ts';
import type { MarketDay } from '../../store/market/days.ts';
import type { Context } from '../context.ts';
import { currentPolicy } from '../runs/policy.ts';
import { loadDroppedQuotes, loadMarketDay } from './days.ts';

interface DayChoice {
  underlying: string;
  /** The latest, if left out; so is the version. */
  date?: IsoDate;
  version?: number;
}

export interface QuoteRow extends Quote {
  expiry: IsoDate;
  years: number;
  /** Strike over spot. */
  moneyness: number;
  inRegion: boolean;
  /** Why it is outside. Null also where the region holds no quote at all. */
  exclusion: Exclusion | null;
}

export interface MarketDayView extends Omit<MarketDay, 'surface' | 'quotes' | 'expiries'> {
  /** Oldest first. */
  versions: Pick<MarketDay, 'version' | 'importedAt' | 'spot' | 'quotes' | 'sources'>[];
  expiries: (ExpirySummary & { quotesInRegion: number })[];
  quotes: QuoteRow[];
  /** By expiry, then by strike over spot. Null beyond the quoted strikes. */
  volGrid: { moneyness: number[]; vols: (number | null)[][] };
  region: { id: string; description: string; isPolicy: boolean; notices: string[] };
  arbitrage: Arbitrage[];
  dropped: DroppedQuote[];
  policySmooths: boolean;
}

const GRID_MONEYNESS = [0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.975, 1, 1.025, 1.05, 1.1, 1.2, 1.3, 1.5, 2];

/** With no region named, the policy's. */
export function showMarketDay(context: Context, choice: DayChoice & { region?: string }): MarketDayView {
  const { surface, ...day } = loadMarketDay(context, choice.underlying, choice.date, choice.version);
  const { quotes, region } = placeInRegion(context, surface, choice.region);
  const inRegion = Map.groupBy(
    quotes.filter((quote) => quote.inRegion),
    (quote) => quote.expiry,
  );
  return {
    ...day,
    versions: versionsOf(context, day),
    expiries: surface.slices.map((slice) => ({
      ...summariseExpiry(slice, surface),
      quotesInRegion: inRegion.get(slice.expiry)?.length ?? 0,
    })),
    quotes,
    volGrid: volGridOf(surface),
    region,
    arbitrage: listArbitrage(surface),
    dropped: loadDroppedQuotes(context, day.id),
    policySmooths: currentPolicy(context).policy.calibration.smooth,
  };
}

/** Nothing is stored: the raw surface stays, and smoothing it again gives the same result. */
export function smoothMarketDay(context: Context, { underlying, date, version }: DayChoice): Promise<Smoothing> {
  return context.compute('smooth', loadMarketDay(context, underlying, date, version).surface);
}

function versionsOf(context: Context, { underlying, date }: DayChoice): MarketDayView['versions'] {
  return Array.from({ length: loadMarketDay(context, underlying, date).version }, (_, at) => {
    const { version, importedAt, spot, quotes, sources } = loadMarketDay(context, underlying, date, at + 1);
    return { version, importedAt, spot, quotes, sources };
  });
}

function placeInRegion(context: Context, surface: Surface, named?: string): Pick<MarketDayView, 'quotes' | 'region'> {
  const policy = currentPolicy(context).policy.calibration;
  const { id, description } = regions.get(named ?? policy.region);
  const isPolicy = id === policy.region;
  const regionLimits = isPolicy ? policy.regionLimits : {};
  const changed = Object.entries(regionLimits).map(([limit, value]) => `The policy sets ${limit} to ${value}.`);
  const viewOf = (exclusions: (Exclusion | null)[][] | null, notices: string[]): ReturnType<typeof placeInRegion> => ({
    region: { id, description, isPolicy, notices: [...changed, ...notices] },
    quotes: surface.slices.flatMap(({ expiry, years, quotes }, sliceAt) =>
      quotes.map((quote, at) => {
        const exclusion = exclusions?.[sliceAt][at];
        const place = { inRegion: exclusion === null, exclusion: exclusion ?? null };
        return { expiry, years, moneyness: quote.strike / surface.spot, ...quote, ...place };
      }),
    ),
  });
  try {
    const sample = selectSample(surface, { ...policy, region: id, regionLimits, smooth: false });
    return viewOf(
      sample.surface.map((smile) => smile.map((quote) => quote.exclusion)),
      sample.notices,
    );
  } catch (error) {
    if (error instanceof InputError) return viewOf(null, [error.message]);
    throw error;
  }
}

function volGridOf({ spot, slices }: Surface): MarketDayView['volGrid'] {
  const rows = slices.map((slice) => {
    const [lowest, highest] = [slice.quotes[0].strike, slice.quotes[slice.quotes.length - 1].strike];
    const isQuoted = (strike: number): boolean => strike >= lowest * (1 - 1e-6) && strike <= highest * (1 + 1e-6);
    return GRID_MONEYNESS.map((ratio) => (isQuoted(ratio * spot) ? sliceVolAt(slice, ratio * spot) : null));
  });
  const isUsed = (_: unknown, column: number): boolean => rows.some((row) => row[column] !== null);
  return { moneyness: GRID_MONEYNESS.filter(isUsed), vols: rows.map((row) => row.filter(isUsed)) };
}
