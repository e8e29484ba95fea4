// A local vol or a leverage as a table of figures, by period and by strike over forward.
import { type LocalVolGrid, meanLocalVariances } from '../../local-vol/grid.ts';
import { type MarketSurface, quotedRangeAt } from '../../local-vol/market-surface.ts';

const WEEK = 7 / 365;
const PERIOD_ENDS = [WEEK, 2 * WEEK, ...[1, 2, 3, 4, 6, 9, 12, 18].map((months) => months / 12), 2, 3, 4, 5, 7, 10];
/** Trades reach this far, whatever is quoted. */
const LEAST_YEARS = 5;
/** An end this close to the last expiry, as a share of it, gives way to it. */
const NEAR_LAST_EXPIRY = 0.1;
const STRIKE_PERCENTS = { lowest: 40, highest: 160 };
/** In at-the-money deviations. Hardly a path gets further, so unquoted strikes beyond them are left blank. */
const REACH = { below: 8, above: 5 };

type MappedStrikes = [low: number, high: number];

export interface MapPeriod {
  /** In years. */
  from: number;
  to: number;
  /** The strikes over forward between which the surface rests on quotes at its end. Null after the last expiry. */
  quoted: MappedStrikes | null;
  /** Those between which a map has figures. */
  shown: MappedStrikes;
}

export interface MapAxes {
  periods: MapPeriod[];
  /** Over the forward. */
  strikes: number[];
}

/** By period and then strike: the root mean square over the period. Null outside the strikes shown. */
export type VolMap = (number | null)[][];

/** One period ends on the last expiry, and at least one follows it. */
export function mapAxesOf(surface: MarketSurface): MapAxes {
  const lastExpiry = surface.quotedRanges[surface.quotedRanges.length - 1].years;
  const usual = PERIOD_ENDS.filter((end) => Math.abs(end / lastExpiry - 1) > NEAR_LAST_EXPIRY);
  const horizon = Math.max(usual.find((end) => end > lastExpiry) ?? 1.5 * lastExpiry, LEAST_YEARS);
  const ends = [...usual.filter((end) => end < horizon), lastExpiry, horizon].sort((a, b) => a - b);
  const { lowest, highest } = STRIKE_PERCENTS;
  return {
    periods: ends.map((to, at) => periodOf(surface, at === 0 ? 0 : ends[at - 1], to)),
    strikes: Array.from({ length: highest - lowest + 1 }, (_, at) => (lowest + at) / 100),
  };
}

function periodOf(surface: MarketSurface, from: number, to: number): MapPeriod {
  const quoted = quotedRangeAt(surface, to);
  const [low, high] = quoted ?? [0, 0];
  const deviation = meanLocalVol(surface.localVol, 0, to, 0) * Math.sqrt(to);
  return {
    from,
    to,
    quoted: quoted && [Math.exp(low), Math.exp(high)],
    shown: [Math.exp(Math.min(low, -REACH.below * deviation)), Math.exp(Math.max(high, REACH.above * deviation))],
  };
}

function meanLocalVol(localVol: LocalVolGrid, from: number, to: number, logStrike: number): number {
  return Math.sqrt(meanLocalVariances(localVol, from, to, { first: logStrike, spacing: 1, count: 1 })[0]);
}

/** To four digits, which is more than the figures are worth. */
export function fillMap(
  { periods, strikes }: MapAxes,
  figureAt: (period: MapPeriod, logStrike: number) => number,
): VolMap {
  return periods.map((period) =>
    strikes.map((strike) =>
      strike < period.shown[0] || strike > period.shown[1]
        ? null
        : Number(figureAt(period, Math.log(strike)).toPrecision(4)),
    ),
  );
}

export function mapLocalVol(localVol: LocalVolGrid, axes: MapAxes): VolMap {
  return fillMap(axes, ({ from, to }, logStrike) => meanLocalVol(localVol, from, to, logStrike));
}
