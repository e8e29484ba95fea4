import { attempt, InputError } from '../errors.ts';
import { carrMadanCalls, riskNeutralDensity } from '../fourier/carr-madan.ts';
import { intrinsicValue } from '../market/black.ts';
import type { IsoDate } from '../market/dates.ts';
import { impliedVol as impliedVolOf } from '../market/implied-vol.ts';
import type { Quote, Slice, Surface } from '../market/surface.ts';
import { atmVolOf } from '../market/surface-vols.ts';
import { interpolateLinearly } from '../math/interpolation.ts';
import { normalPdf } from '../math/normal.ts';
import type { Dynamics } from '../models/dynamics.ts';
import { dynamicsOf } from '../models/index.ts';
import type { ModelParameters } from '../models/model.ts';
import { FULL_PRECISION, QuotePricer } from './quote-pricer.ts';
import { type Exclusion, isWorthPricing, selectSample } from './sample.ts';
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
export function compareSmiles({ surface, settings, model, parameters }: FittedModel): ComparedSmile[] {
  const dynamics = dynamicsOf(model, parameters);
  return selectSample(surface, settings).surface.map((smile) => {
    const priced = smile.filter(isWorthPricing);
    const misses = new Float64Array(priced.length);
    new QuotePricer([priced], FULL_PRECISION).differences([dynamics], 'vol', misses);
    const modelVols = new Map(priced.map((quote, index) => [quote, quote.impliedVol + misses[index]]));
    const { expiry, years, forward } = smile[0].slice;
    const quotes = smile.map((quote) => {
      const { strike, impliedVol, bidVol, askVol, exclusion } = quote;
      return { strike, impliedVol, bidVol, askVol, exclusion, modelVol: modelVols.get(quote) ?? null };
    });
    return { expiry, years, forward, quotes };
  });
}

/** The model's whole smile across each expiry's strikes. Null where it is too sharp for the FFT. */
export function modelCurves({
  surface,
  model,
  parameters,
  expiries,
}: FittedModel & { expiries: IsoDate[] }): Record<IsoDate, CurvePoint[] | null> {
  const dynamics = dynamicsOf(model, parameters);
  const slices = surface.slices.filter(({ expiry }) => expiries.includes(expiry));
  const curves = slices.map((slice) => attempt(() => curveOf(dynamics, slice)));
  return Object.fromEntries(curves.map((curve, index) => [slices[index].expiry, curve.ok ? curve.value : null]));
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

export function impliedDensity({
  surface,
  model,
  parameters,
  expiry,
}: FittedModel & { expiry: IsoDate }): DensityPoint[] {
  const slice = surface.slices.find((each) => each.expiry === expiry);
  if (!slice) throw new InputError(`The surface has no expiry on ${expiry}.`);
  const deviation = atmVolOf(slice) * Math.sqrt(slice.years);
  const lowest = slice.forward * Math.exp(-DENSITY_REACH.below * deviation);
  const highest = slice.forward * Math.exp(DENSITY_REACH.above * deviation);
  const { strikes, values } = riskNeutralDensity(dynamicsOf(model, parameters), slice, { lowest, highest });
  return Array.from({ length: DENSITY_POINTS }, (_, index) => {
    const level = lowest + ((highest - lowest) * index) / (DENSITY_POINTS - 1);
    const lognormal = normalPdf(Math.log(level / slice.forward) / deviation + deviation / 2) / (deviation * level);
    return { level, model: interpolateLinearly(strikes, values, level), lognormal };
  });
}
