import { attempt, InputError } from '../errors.ts';
import { carrMadanCalls, riskNeutralDensity } from '../fourier/carr-madan.ts';
import type { LocalVolGrid } from '../local-vol/grid.ts';
import { fitMarketSurface } from '../local-vol/market-surface.ts';
import { impliedVolsOn, priceOnLocalVol } from '../local-vol/pricing.ts';
import { intrinsicValue } from '../market/black.ts';
import type { IsoDate } from '../market/dates.ts';
import { impliedVol as impliedVolOf } from '../market/implied-vol.ts';
import type { Quote, Slice, Surface } from '../market/surface.ts';
import { atmVolOf } from '../market/surface-vols.ts';
import { interpolateLinearly } from '../math/interpolation.ts';
import { normalPdf } from '../math/normal.ts';
import { derivedModels } from '../models/derived.ts';
import type { Dynamics } from '../models/dynamics.ts';
import { dynamicsOf } from '../models/index.ts';
import type { ModelParameters } from '../models/model.ts';
import { FULL_PRECISION, QuotePricer } from './quote-pricer.ts';
import { type Exclusion, isWorthPricing, type MarketQuote, selectSample } from './sample.ts';
import { volsAtQuotes } from './score.ts';
import type { CalibrationSettings } from './settings.ts';

const DENSITY_POINTS = 301;
const CURVE_POINTS = 200;
/** Of the forward: below it the FFT's error would show in the vol. */
const LEAST_CURVE_TIME_VALUE = 1e-8;
/** In at-the-money standard deviations; the left tail is the long one. */
const DENSITY_REACH = { below: 5, above: 3 };

export interface FittedModel {
  surface: Surface;
  settings: CalibrationSettings;
  model: string;
  parameters: ModelParameters;
  /** Of a derived model, whose vanillas it alone prices. If it is left out, the central one is fitted to `surface`. */
  localVol?: LocalVolGrid;
}

export interface ComparedQuote extends Quote {
  /** Null where the quote is worthless. */
  modelVol: number | null;
  /** Why the region leaves the quote out; null where it is in. */
  exclusion: Exclusion | null;
}

export interface ComparedSmile {
  expiry: IsoDate;
  years: number;
  forward: number;
  quotes: ComparedQuote[];
}

export type CurvePoint = Pick<ComparedQuote, 'strike' | 'modelVol'>;

/** Per unit of the spot, beside the lognormal density at the market's at-the-money vol. */
export interface DensityPoint {
  level: number;
  model: number;
  lognormal: number;
}

/** Market against model at every quote of the surface, inside the region or not. */
export function compareSmiles(fitted: FittedModel): ComparedSmile[] {
  const smiles = selectSample(fitted.surface, fitted.settings).surface;
  const modelVols = new Map(modelVolsAt(smiles, fitted));
  return smiles.map((smile) => {
    const { expiry, years, forward } = smile[0].slice;
    const quotes = smile.map((quote) => {
      const { strike, impliedVol, bidVol, askVol, exclusion } = quote;
      return { strike, impliedVol, bidVol, askVol, exclusion, modelVol: modelVols.get(quote) ?? null };
    });
    return { expiry, years, forward, quotes };
  });
}

function localVolOf({ model, surface, localVol }: FittedModel): LocalVolGrid | null {
  return derivedModels.has(model) ? (localVol ?? fitMarketSurface(surface).localVol) : null;
}

function modelVolsAt(smiles: MarketQuote[][], fitted: FittedModel): [MarketQuote, number | null][] {
  const priced = smiles.map((smile) => smile.filter(isWorthPricing)).filter((smile) => smile.length > 0);
  const localVol = localVolOf(fitted);
  if (localVol) {
    const vols = volsAtQuotes(localVol, priced);
    return priced.flat().map((quote, index) => [quote, vols[index]]);
  }
  const dynamics = dynamicsOf(fitted.model, fitted.parameters);
  return priced.flatMap((smile) => {
    const misses = new Float64Array(smile.length);
    new QuotePricer([smile], FULL_PRECISION).differences([dynamics], 'vol', misses);
    return smile.map((quote, index): [MarketQuote, number] => [quote, quote.impliedVol + misses[index]]);
  });
}

/** The model's whole smile across each expiry's strikes. Null where it is too sharp for the FFT. */
export function modelCurves(fitted: FittedModel & { expiries: IsoDate[] }): Record<IsoDate, CurvePoint[] | null> {
  const slices = fitted.surface.slices.filter(({ expiry }) => fitted.expiries.includes(expiry));
  const localVol = localVolOf(fitted);
  if (localVol) return localVolCurves(localVol, slices);
  const dynamics = dynamicsOf(fitted.model, fitted.parameters);
  const curves = slices.map((slice) => attempt(() => curveOf(dynamics, slice)));
  return Object.fromEntries(curves.map((curve, index) => [slices[index].expiry, curve.ok ? curve.value : null]));
}

function localVolCurves(localVol: LocalVolGrid, slices: readonly Slice[]): Record<IsoDate, CurvePoint[]> {
  const strikes = slices.map(({ quotes }) =>
    evenLevels(quotes[0].strike, quotes[quotes.length - 1].strike, CURVE_POINTS),
  );
  const vols = impliedVolsOn(
    localVol,
    slices.map(({ years, forward }, at) => ({
      years,
      logStrikes: strikes[at].map((strike) => Math.log(strike / forward)),
    })),
  );
  return Object.fromEntries(
    slices.map(({ expiry }, at) => [
      expiry,
      strikes[at].map((strike, index) => ({ strike, modelVol: vols[at][index] })),
    ]),
  );
}

function curveOf(dynamics: Dynamics, slice: Slice): CurvePoint[] {
  const { quotes, forward, discount } = slice;
  const range = { lowest: quotes[0].strike, highest: quotes[quotes.length - 1].strike };
  const { strikes, values } = carrMadanCalls(dynamics, slice, range);
  const stride = Math.ceil(strikes.length / CURVE_POINTS);
  return strikes.flatMap((strike, index) => {
    const price = values[index];
    const timeValue = price / discount - intrinsicValue('call', forward, strike);
    if (index % stride > 0 || timeValue < LEAST_CURVE_TIME_VALUE * forward) return [];
    return [{ strike, modelVol: impliedVolOf({ ...slice, optionType: 'call', strike, price }) }];
  });
}

export function impliedDensity(fitted: FittedModel & { expiry: IsoDate }): DensityPoint[] {
  const { surface, expiry } = fitted;
  const slice = surface.slices.find((each) => each.expiry === expiry);
  if (!slice) throw new InputError(`The surface has no expiry on ${expiry}.`);
  const deviation = atmVolOf(slice) * Math.sqrt(slice.years);
  const lowest = slice.forward * Math.exp(-DENSITY_REACH.below * deviation);
  const highest = slice.forward * Math.exp(DENSITY_REACH.above * deviation);
  const levels = evenLevels(lowest, highest, DENSITY_POINTS);
  const localVol = localVolOf(fitted);
  const densities = localVol
    ? localVolDensities(localVol, slice, levels)
    : fourierDensities(dynamicsOf(fitted.model, fitted.parameters), slice, levels);
  return levels.map((level, index) => {
    const lognormal = normalPdf(Math.log(level / slice.forward) / deviation + deviation / 2) / (deviation * level);
    return { level, model: densities[index], lognormal };
  });
}

function fourierDensities(dynamics: Dynamics, slice: Slice, levels: readonly number[]): number[] {
  const range = { lowest: levels[0], highest: levels[levels.length - 1] };
  const { strikes, values } = riskNeutralDensity(dynamics, slice, range);
  return levels.map((level) => interpolateLinearly(strikes, values, level));
}

/** The probability of ending nearer to each of the even `levels` than to its neighbours, over their spacing. */
function localVolDensities(localVol: LocalVolGrid, { years, forward }: Slice, levels: readonly number[]): number[] {
  const spacing = levels[1] - levels[0];
  const edges = [Math.max(levels[0] - spacing / 2, levels[0] / 2), ...levels.map((level) => level + spacing / 2)];
  const [above] = priceOnLocalVol(localVol, [{ kind: 'digital', years, forward, signedStrikes: edges }]);
  return levels.map((_, at) => (above[at] - above[at + 1]) / (edges[at + 1] - edges[at]));
}

function evenLevels(lowest: number, highest: number, count: number): number[] {
  return Array.from({ length: count }, (_, index) => lowest + ((highest - lowest) * index) / (count - 1));
}
