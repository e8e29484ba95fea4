import { formatCount, formatFixed } from '../../../common/format.ts';
import { messageOf, NumericalError } from '../../errors.ts';
import { interpolateLinearly } from '../../math/interpolation.ts';
import { mean } from '../../math/statistics.ts';
import type { IsoDate } from '../dates.ts';
import { impliedVol } from '../implied-vol.ts';
import type { DataFinding, Slice, Surface } from '../surface.ts';
import { listArbitrage } from './arbitrage.ts';
import { type CallCurve, fitCallSpline } from './smile-spline.ts';
import { NEGLIGIBLE_PRICE, type UnitCalls, unitCallsOf } from './unit-calls.ts';

export interface QuoteMove {
  expiry: IsoDate;
  strike: number;
  rawVol: number;
  smoothedVol: number;
  /** Null without a bid and an ask. */
  outsideSpread: boolean | null;
}

export interface Smoothing {
  /** The same expiries and strikes, with no bids or asks. */
  surface: Surface;
  /** The quotes that moved by 0.01 vol points or more, the largest move first. */
  moves: QuoteMove[];
  /** Over all quotes, as a decimal vol. */
  rootMeanSquareMove: number;
  /** What moved, in a sentence. */
  finding: DataFinding;
}

const VISIBLE_MOVE = 1e-4;

/**
 * Fengler's arbitrage-free smoothing: from the last expiry to the first, each under those after it. Throws a
 * NumericalError rather than return a surface that still has arbitrage.
 */
export function smoothSurface(raw: Surface): Smoothing {
  const slices: Slice[] = [];
  const later: SmoothedCalls[] = [];
  for (const slice of raw.slices.toReversed()) {
    try {
      const calls = smoothCalls(slice, later);
      later.unshift(calls);
      slices.unshift(withPrices(slice, calls.prices));
    } catch (error) {
      throw new NumericalError(`Expiry ${slice.expiry} of ${raw.date} could not be smoothed: ${messageOf(error)}`);
    }
  }
  const surface = { ...raw, slices };
  const [left] = listArbitrage(surface);
  if (left) throw new NumericalError(`Smoothing ${raw.date} left ${left.kind} arbitrage at expiry ${left.expiry}.`);
  return { surface, ...compare(raw, surface) };
}

interface SmoothedCalls extends UnitCalls {
  /** The most that an earlier expiry may be worth, at any moneyness. */
  limit: CallCurve;
}

function smoothCalls(slice: Slice, later: readonly SmoothedCalls[]): SmoothedCalls {
  const { moneyness, prices: rawPrices } = unitCallsOf(slice);
  const [first, last] = [moneyness[0], moneyness[moneyness.length - 1]];
  const ceiling = ceilingOver(moneyness, later);
  const curve: CallCurve =
    first < last ? fitCallSpline(slice, ceiling) : () => Math.min(rawPrices[0], ...ceiling.prices);
  const prices = moneyness.map(curve);
  // Beyond its quotes an expiry is bounded by the line to the forward on the left, and by its last call on the right.
  const beyond: CallCurve = (strike) =>
    interpolateLinearly([0, first, last], [1, prices[0], prices[prices.length - 1]], strike);
  return { moneyness, prices, limit: (strike) => (strike > first && strike < last ? curve : beyond)(strike) };
}

/** The lowest of the later expiries, at this expiry's strikes and at those of the next that lie between them. */
function ceilingOver(strikes: readonly number[], later: readonly SmoothedCalls[]): UnitCalls {
  if (later.length === 0) return { moneyness: [], prices: [] };
  const between = later[0].moneyness.filter((strike) => strike > strikes[0] && strike < strikes[strikes.length - 1]);
  const moneyness = [...new Set([...strikes, ...between])].sort((a, b) => a - b);
  return { moneyness, prices: moneyness.map((strike) => Math.min(...later.map(({ limit }) => limit(strike)))) };
}

function withPrices(slice: Slice, prices: readonly number[]): Slice {
  const raw = unitCallsOf(slice);
  const quotes = slice.quotes.map(({ strike, impliedVol: rawVol }, at) => {
    // Far in the wings a change of price that nobody could see would be many points of vol.
    if (Math.abs(prices[at] - raw.prices[at]) < NEGLIGIBLE_PRICE / 4) return { strike, impliedVol: rawVol };
    const option = {
      optionType: 'call',
      forward: 1,
      strike: raw.moneyness[at],
      years: slice.years,
      discount: 1,
    } as const;
    const vol = impliedVol({ ...option, price: prices[at] });
    if (vol === null) throw new NumericalError(`no vol gives the smoothed price at strike ${strike}`);
    return { strike, impliedVol: vol };
  });
  return { ...slice, quotes };
}

function compare(raw: Surface, smoothed: Surface): Omit<Smoothing, 'surface'> {
  const all = raw.slices.flatMap(({ expiry, quotes }, sliceAt) =>
    quotes.map(({ strike, impliedVol: rawVol, bidVol, askVol }, at): QuoteMove => {
      const smoothedVol = smoothed.slices[sliceAt].quotes[at].impliedVol;
      const twoSided = bidVol !== undefined && askVol !== undefined;
      const outsideSpread = twoSided ? smoothedVol < bidVol || smoothedVol > askVol : null;
      return { expiry, strike, rawVol, smoothedVol, outsideSpread };
    }),
  );
  const moves = all.filter((move) => sizeOf(move) >= VISIBLE_MOVE).sort((a, b) => sizeOf(b) - sizeOf(a));
  const rootMeanSquareMove = Math.sqrt(mean(all.map((move) => sizeOf(move) ** 2)));
  const message = describeMoves(moves, all.length, rootMeanSquareMove);
  return { moves, rootMeanSquareMove, finding: { kind: 'smoothed', severity: 'info', message } };
}

function sizeOf({ rawVol, smoothedVol }: QuoteMove): number {
  return Math.abs(smoothedVol - rawVol);
}

function describeMoves(moves: readonly QuoteMove[], quotes: number, rootMeanSquare: number): string {
  if (moves.length === 0) return 'Arbitrage-free smoothing moved no quote by as much as 0.01 vol points.';
  const points = (vol: number): string => formatFixed(vol * 100, 2);
  const outside = moves.filter((move) => move.outsideSpread).length;
  return (
    `Arbitrage-free smoothing moved ${formatFixed(moves.length, 0)} of ${formatCount(quotes, 'quote')}: ` +
    `${points(rootMeanSquare)} vol points in root mean square, and at most ${points(sizeOf(moves[0]))}, at expiry ` +
    `${moves[0].expiry}.${outside > 0 ? ` ${formatCount(outside, 'quote')} left the bid-ask spread.` : ''}`
  );
}
