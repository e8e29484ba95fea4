// What a trade needs beyond its underlyings' own markets, once it has several or pays in another currency.
import { interpolateLinearly } from '../math/interpolation.ts';
import type { ZeroCurve } from './curve.ts';
import type { IsoDate } from './dates.ts';

/** A name is an underlying, or a currency pair such as `EURUSD`, which is dollars a euro. */
export interface PairCorrelation {
  first: string;
  second: string;
  correlation: number;
  /** Null where the source gives no range. */
  low: number | null;
  high: number | null;
  origin: 'file' | 'history';
  /** The file's day, or that of the last close used. Null for a file that has no date. */
  date: IsoDate | null;
}

export interface CurrencyCurve {
  currency: string;
  date: IsoDate;
  curve: ZeroCurve;
}

/** At the money. */
export interface FxVols {
  pair: string;
  date: IsoDate;
  /** Rising. */
  years: number[];
  vols: number[];
}

/** Currencies and pairs are in capitals. A pair may be quoted either way round. */
export interface JointMarket {
  correlations: PairCorrelation[];
  curves: CurrencyCurve[];
  fxVols: FxVols[];
}

/** Linear between the tenors, and at the nearest tenor's vol beyond them. */
export function fxVarianceTo({ years, vols }: Pick<FxVols, 'years' | 'vols'>, time: number): number {
  const last = years.length - 1;
  if (time <= years[0] || time >= years[last]) return vols[time <= years[0] ? 0 : last] ** 2 * time;
  const variances = vols.map((vol, at) => vol * vol * years[at]);
  return interpolateLinearly(years, variances, time);
}
