// Builds the local vol expiry by expiry (Andreasen and Huge 2011), each from the distribution that the last one left.
import { impliedDeviation } from '../market/implied-vol.ts';
import { boundedVol, isNearBound } from './bounds.ts';
import { forwardVolTrends } from './expiries.ts';
import { fitExpiryShape } from './expiry-fit.ts';
import { outOfTheMoney, startingMasses, timeValuesOf } from './forward-equation.ts';
import type { LocalVolPeriod } from './grid.ts';
import { type Clock, KNOT_POSITIONS, layOutPeriods, periodOf } from './knots.ts';
import { priceStencil } from './mesh.ts';
import { Span } from './span.ts';
import type { QuotedSmile, VolTarget } from './targets.ts';
import { distanceBeyond, lateOffset, type Sides, type Wings, wingOffsets } from './wings.ts';

/** The first guess at a forward variance is at least this share of the usual one. */
const LEAST_FORWARD_SHARE = 0.1;
/** What is usual is an average in which the past up to a share x of the time counts for x to this power. */
const MEMORY_POWER = 1.5;
/** After the last expiry the knots go on spreading out until this time, in periods of this ratio. */
const HORIZON_YEARS = 30;
const LATE_PERIOD = 1.6;

/** Where the bootstrap stands after an expiry. */
interface Front {
  clock: Clock;
  masses: Float64Array;
  /** The usual at-the-money forward variance, and the usual shape for a forward variance of 1. */
  forwardVariance: number;
  shape: number[];
  wingSlopes: Sides;
  edges: Sides;
}

export interface FittedExpiry {
  periods: LocalVolPeriod[];
  /** The quotes, with the tolerances that they were held to. */
  targets: VolTarget[];
  /** Whether the local vol came close to its floor or its cap among the quotes. */
  isOnBound: boolean;
}

export function bootstrap(
  smiles: readonly QuotedSmile[],
  wings: Wings,
): { expiries: FittedExpiry[]; latePeriods: LocalVolPeriod[] } {
  let front: Front = {
    clock: { years: 0, variance: 0 },
    masses: startingMasses(),
    forwardVariance: smiles[0].atmVol ** 2,
    shape: KNOT_POSITIONS.map(() => 0),
    wingSlopes: [0, 0],
    edges: [0, 0],
  };
  const trends = forwardVolTrends(smiles);
  const expiries = smiles.map((smile, at) => {
    const { fitted, next } = fitExpiry(front, smile, smiles.slice(at + 1), trends[at], wings);
    front = next;
    return fitted;
  });
  return { expiries, latePeriods: periodsAfter(front, wings) };
}

function fitExpiry(
  front: Front,
  smile: QuotedSmile,
  later: readonly QuotedSmile[],
  trend: number,
  wings: Wings,
): { fitted: FittedExpiry; next: Front } {
  const { years, atmVol } = smile;
  const { clock } = front;
  const forwardVarianceTo = (variance: number): number =>
    Math.max((variance - clock.variance) / (years - clock.years), LEAST_FORWARD_SHARE * front.forwardVariance);
  const expected = forwardVarianceTo(atmVol * atmVol * years);
  const variance = clock.variance + expected * (years - clock.years);
  const layouts = layOutPeriods(clock, { years, variance }, trend);
  const span = new Span(front.masses, clock.years, layouts);

  const guess = front.shape.map((value) => value + Math.log(expected) / 2);
  const say = 1 - (clock.years / years) ** MEMORY_POWER;
  const problem = { smile, later, span, variance, wings, guess, wingSlopes: front.wingSlopes, say };
  const { shape, knotVols, targets, edges, wingSlopes } = fitExpiryShape(problem);

  const masses = span.run(knotVols);
  const reached = impliedDeviation(0, outOfTheMoney(timeValuesOf(masses), priceStencil(1), 1)) ** 2;
  const forwardVariance = forwardVarianceTo(reached);
  // A span that adds next to no variance, as under calendar arbitrage, says next to nothing of the usual shape.
  const shapeSay = 1 - (clock.variance / reached) ** MEMORY_POWER;
  const unitShape = shape.map((value) => value - Math.log(forwardVariance) / 2);
  const isOnBound = knotVols.some(
    (vol, knot) => distanceBeyond(edges, KNOT_POSITIONS[knot]) === 0 && isNearBound(vol, atmVol),
  );
  return {
    fitted: { periods: layouts.map((layout) => periodOf(layout, knotVols)), targets, isOnBound },
    next: {
      clock: { years, variance: reached },
      masses,
      forwardVariance: (1 - say) * front.forwardVariance + say * forwardVariance,
      shape: front.shape.map((value, knot) => (1 - shapeSay) * value + shapeSay * unitShape[knot]),
      wingSlopes,
      edges,
    },
  };
}

/** After the last expiry, the usual forward variance and shape go on. */
function periodsAfter({ clock, forwardVariance, shape, edges }: Front, wings: Wings): LocalVolPeriod[] {
  const years = Math.max(HORIZON_YEARS, LATE_PERIOD * clock.years);
  const horizon = { years, variance: clock.variance + forwardVariance * (years - clock.years) };
  const level = Math.log(forwardVariance) / 2 + lateOffset(wings);
  const offsets = wingOffsets(wings, edges);
  const atmVol = Math.sqrt(clock.variance / clock.years);
  const vols = shape.map((value, knot) => boundedVol(value + level + offsets[knot], atmVol));
  return layOutPeriods(clock, horizon, 0, LATE_PERIOD).map((layout) => periodOf(layout, vols));
}
