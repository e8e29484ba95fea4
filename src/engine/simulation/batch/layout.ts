// Writes a cell into the kernel's memory, as the records of assembly/records.ts.

import { remembered } from '../../../common/remembered.ts';
import { NumericalError } from '../../errors.ts';
import { fxVarianceTo } from '../../market/joint-market.ts';
import { sum } from '../../math/statistics.ts';
import { type Dynamics, meanRelativeJump } from '../../models/dynamics.ts';
import { volatilityRuleOf } from '../../volatility/index.ts';
import { KERNELS, type Scheme, type Stepper } from '../../volatility/stepper.ts';
import type { TimeSteps } from '../plan/time-steps.ts';
import type { Linkage } from '../request.ts';
import type { Draws } from '../sampling/sampler.ts';
import { type Arena, BLOCK_PATHS, floatBits } from './kernel.ts';
import type { Leg, Scenario } from './scenario.ts';

/** One underlying's walk. */
interface Walked extends Leg, Pick<Scenario, 'openingJump'>, Pick<Linkage, 'commonJumps'> {
  /** The runs of normals that its own are a combination of. Empty for the first underlying. */
  mix: (Pick<Draws, 'normals' | 'wobbles'> & { loading: number })[];
  /** The first underlying's `rho`. Its own normals are turned so that its spot reads the same direction among them. */
  leadingRho: number;
}

const STEP_WORDS = 6;
export const STEP_BYTES = 4 * STEP_WORDS;
const JUMP_BYTES = 36;
const MOST_JUMPS_A_BLOCK = 2e6;
/** Steps whose lengths agree to this many parts of a year share their coefficients. */
const STEP_RESOLUTION = 1e13;

/** A clock takes a stream a year, above those of the normals and the bridges (../sampling/sampler.ts). */
const STREAMS_A_CLOCK = 2 ** 16;
/** Above the streams of any one underlying. */
const COMMON_STREAMS = 2 ** 30;

/** Returns the cell's address. */
export function layOutCell(arena: Arena, walked: Walked, scheme: Scheme, draws: Draws): number {
  const { dynamics, openingJump, leverage, quanto, mix } = walked;
  const { volatility, jumps } = dynamics;
  const { steps } = draws;
  const stepper = volatilityRuleOf(volatility).stepper(volatility, scheme);
  if (stepper.leverage && !leverage) throw new RangeError('This volatility needs its leverage fitted first.');
  const turn = Math.acos(stepper.rho) - Math.acos(walked.leadingRho);
  const stepCount = steps.growths.length;
  const stopCount = steps.stops.closesDate.length;
  const clocks = clocksOf(walked, draws.firstStream);
  const jumpBytes = JUMP_BYTES * roomForJumps(dynamics, steps.times[stepCount]);
  const jumpRoom = arena.reserve(jumpBytes);
  return arena.copy(
    Int32Array.of(
      KERNELS.indexOf(stepper.kernel),
      floatBits(stepper.initialState),
      layOutSteps(arena, stepper, steps, sum(jumps.map((jump) => jump.intensity * meanRelativeJump(jump)))),
      stepCount,
      draws.stops,
      stopCount,
      draws.normals,
      draws.wobbles,
      arena.copy(
        Int32Array.from(mix.flatMap(({ normals, wobbles, loading }) => [normals, wobbles, floatBits(loading)])),
      ),
      mix.length,
      ...[Math.cos(turn), Math.sin(turn)].map(floatBits),
      draws.exponentials,
      leverage ? arena.copy(leverage) : 0,
      quanto ? arena.copy(quantoPullsOf(quanto, steps)) : 0,
      arena.copy(Int32Array.from(clocks.flat())),
      clocks.length,
      draws.leadingJumps,
      openingJump ?? -1,
      arena.reserve(8 * (stopCount + 1)),
      jumpRoom,
      jumpRoom + jumpBytes,
    ),
  );
}

/** Each process is split into the underlying's own jumps and those that it has in common with the others. */
function clocksOf({ dynamics, commonJumps }: Walked, firstStream: number): number[][] {
  const withShare = (share: number, streams: number): number[][] =>
    dynamics.jumps.map(({ intensity, logMean, logVol, varianceMean, logPerVariance }, index) => [
      ...[share * intensity, logMean, logVol, varianceMean, logPerVariance].map(floatBits),
      streams + STREAMS_A_CLOCK * (1 + index),
    ]);
  return [
    ...withShare(1 - commonJumps, firstStream),
    ...(commonJumps > 0 ? withShare(commonJumps, COMMON_STREAMS) : []),
  ];
}

/** By step: less the correlation times the exchange rate's deviation over the step. */
function quantoPullsOf(
  { fxVols, correlation }: NonNullable<Leg['quanto']>,
  { times, growths }: TimeSteps,
): Float32Array {
  return Float32Array.from(growths, (_, step) => {
    const variance = fxVarianceTo(fxVols, times[step + 1]) - fxVarianceTo(fxVols, times[step]);
    return -correlation * Math.sqrt(Math.max(variance, 0));
  });
}

/** Returns the first step's address. */
export function layOutSteps(
  arena: Arena,
  stepper: Stepper,
  { times, growths, stops }: TimeSteps,
  compensator: number,
): number {
  const floats = new Float32Array(STEP_WORDS * growths.length);
  const words = new Int32Array(floats.buffer);
  const byLength = new Map<number, { drift: number; address: number }>();
  for (let step = 0; step < growths.length; step++) {
    const years = Math.round((times[step + 1] - times[step]) * STEP_RESOLUTION) / STEP_RESOLUTION;
    const { drift, address } = remembered(byLength, years, () => {
      const [own, ...table] = stepper.coefficients(years);
      return { drift: own - compensator * years, address: arena.copy(Float32Array.from(table)) };
    });
    const at = STEP_WORDS * step;
    floats[at] = times[step];
    floats[at + 1] = times[step + 1];
    words[at + 2] = stops.counts[step];
    floats[at + 3] = stepper.varianceSlope * years;
    // A leverage must not multiply the forward's growth, so its tables carry that.
    floats[at + 4] = stepper.leverage ? drift : drift + growths[step];
    words[at + 5] = address;
  }
  return arena.copy(floats);
}

/** More than ten deviations above the number expected. */
function roomForJumps({ jumps }: Dynamics, years: number): number {
  const expected = BLOCK_PATHS * years * sum(jumps.map((jump) => jump.intensity));
  if (!(expected <= MOST_JUMPS_A_BLOCK)) throw new NumericalError('The model jumps too often to be simulated.');
  return Math.ceil(expected + 10 * Math.sqrt(expected) + 50);
}
