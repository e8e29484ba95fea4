// Builds the local vol expiry by expiry (Andreasen and Huge 2011), each from the distribution that the last one left.
import { impliedDeviation } from '../market/implied-vol.ts';
import { median } from '../math/statistics.ts';
import { outOfTheMoney, startingMasses, timeValuesOf } from './forward-equation.ts';
import type { LocalVolPeriod } from './grid.ts';
import { type Clock, KNOT_POSITIONS, layOutPeriods, positionOf, stored } from './knots.ts';
import { lookAhead } from './look-ahead.ts';
import { convexLoss, forgivingLoss } from './losses.ts';
import { priceStencil } from './mesh.ts';
import { penaltiesOf } from './penalty.ts';
import { Span } from './span.ts';
import { fitSpan } from './span-fit.ts';
import type { QuotedSmile, Target } from './targets.ts';
import { lateOffset, type Sides, type Wings, wingOffsets, wingSlopesOf } from './wings.ts';

/** Local vol stays above this share of the at-the-money vol, and below the larger of these two. */
const FLOOR_SHARE = 0.1;
const CAP_MULTIPLE = 6;
const LOWEST_CAP = 4;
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
  targets: Target[];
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
  const expiries = smiles.map((smile, at) => {
    const { fitted, next } = fitExpiry(front, smile, lookAhead(smiles.slice(at)), wings);
    front = next;
    return fitted;
  });
  return { expiries, latePeriods: periodsAfter(front, wings) };
}

function fitExpiry(
  front: Front,
  smile: QuotedSmile,
  hints: readonly Target[],
  wings: Wings,
): { fitted: FittedExpiry; next: Front } {
  const { years, atmVol } = smile;
  const { clock } = front;
  const forwardVarianceTo = (variance: number): number =>
    Math.max((variance - clock.variance) / (years - clock.years), LEAST_FORWARD_SHARE * front.forwardVariance);
  const expected = forwardVarianceTo(atmVol * atmVol * years);
  const variance = clock.variance + expected * (years - clock.years);
  const layouts = layOutPeriods(clock, { years, variance });
  const span = new Span(front.masses, clock.years, layouts);

  const positions = [...smile.targets, ...hints]
    .filter(({ kind }) => kind !== 'ceiling')
    .map(({ logStrike }) => positionOf(logStrike, variance));
  const edges: Sides = [Math.min(0, ...positions), Math.max(0, ...positions)];
  const offsets = wingOffsets(wings, edges);
  const volOf = (value: number, knot: number): number => boundedVol(value + offsets[knot], atmVol);
  const guess = front.shape.map((value) => value + Math.log(expected) / 2);
  const penaltiesFor = (wingSlopes: Sides): ReturnType<typeof penaltiesOf> =>
    penaltiesOf({ guess, isInformed: clock.years > 0, edges, wingSlopes });
  const common = { span, years, volOf };

  const rough = fitSpan(
    {
      ...common,
      targets: [...smile.targets, ...hints],
      penalties: penaltiesFor(front.wingSlopes),
      loss: convexLoss,
      smallestGain: 1,
    },
    guess,
  );
  const timeShare = 1 - (clock.years / years) ** MEMORY_POWER;
  const wingSlopes = blend(front.wingSlopes, wingSlopesOf(rough.shape, edges), timeShare) as Sides;
  const targets = widened(smile.targets, rough.vols);
  const { shape } = fitSpan(
    {
      ...common,
      targets: [...targets, ...hints],
      penalties: penaltiesFor(wingSlopes),
      loss: forgivingLoss,
      smallestGain: 0.05,
    },
    rough.shape,
  );

  const vols = shape.map((value, knot) => stored(volOf(value, knot)));
  const masses = span.run(vols);
  const reached = impliedDeviation(0, outOfTheMoney(timeValuesOf(masses), priceStencil(1), 1)) ** 2;
  const forwardVariance = forwardVarianceTo(reached);
  const unitShape = shape.map((value) => value - Math.log(forwardVariance) / 2);
  const [floor, cap] = boundsOf(atmVol);
  const isOnBound = KNOT_POSITIONS.some(
    (position, knot) =>
      position >= edges[0] && position <= edges[1] && (vols[knot] < 1.5 * floor || vols[knot] > cap / 1.1),
  );
  return {
    fitted: { periods: layouts.map((layout) => ({ ...layout, vols })), targets, isOnBound },
    next: {
      clock: { years, variance: reached },
      masses,
      forwardVariance: front.forwardVariance + timeShare * (forwardVariance - front.forwardVariance),
      shape: blend(front.shape, unitShape, 1 - (clock.variance / reached) ** MEMORY_POWER),
      wingSlopes,
      edges,
    },
  };
}

/** Quotes without a spread that no local vol can follow are less exact than their smoothness suggests. */
function widened(targets: readonly Target[], fitted: readonly number[]): Target[] {
  const misses = targets.flatMap(({ kind, vol, tolerance }, at) =>
    kind === 'mid' ? Math.abs(fitted[at] - vol) / tolerance : [],
  );
  const factor = misses.length > 0 ? Math.max(2 * median(misses), 1) : 1;
  return targets.map((target) =>
    target.kind === 'mid' ? { ...target, tolerance: factor * target.tolerance } : target,
  );
}

/** After the last expiry, the usual forward variance and shape go on. */
function periodsAfter({ clock, forwardVariance, shape, edges }: Front, wings: Wings): LocalVolPeriod[] {
  const years = Math.max(HORIZON_YEARS, LATE_PERIOD * clock.years);
  const horizon = { years, variance: clock.variance + forwardVariance * (years - clock.years) };
  const level = Math.log(forwardVariance) / 2 + lateOffset(wings);
  const offsets = wingOffsets(wings, edges);
  const atmVol = Math.sqrt(clock.variance / clock.years);
  const vols = shape.map((value, knot) => stored(boundedVol(value + level + offsets[knot], atmVol)));
  return layOutPeriods(clock, horizon, LATE_PERIOD).map((layout) => ({ ...layout, vols }));
}

function boundsOf(atmVol: number): [floor: number, cap: number] {
  return [FLOOR_SHARE * atmVol, Math.max(CAP_MULTIPLE * atmVol, LOWEST_CAP)];
}

/** Close to exp(value) between the bounds, which it nears smoothly, so that the search needs no constraints. */
function boundedVol(value: number, atmVol: number): number {
  const [floor, cap] = boundsOf(atmVol);
  return Math.sqrt(floor * floor + 1 / (Math.exp(-2 * value) + 1 / (cap * cap - floor * floor)));
}

function blend(old: readonly number[], fresh: readonly number[], share: number): number[] {
  return old.map((value, at) => value + share * (fresh[at] - value));
}
