// Stochastic volatility and jumps leave returns less correlated than their drivers, and by a different amount in each
// model. Trial paths find the drivers under which a model's returns have the correlation that is wanted.

import { resultOf } from '../errors.ts';
import { flatTermStructure } from '../market/term-structure.ts';
import { largestDifference, type Matrix, mapMatrix, nearestCorrelation } from '../math/correlation-matrix.ts';
import { clamp } from '../math/interpolation.ts';
import { mean } from '../math/statistics.ts';
import type { Dynamics } from '../models/dynamics.ts';
import { rowsATrack } from '../payoff/levels.ts';
import { reserveTracks, walkBlocks } from './batch/blocks.ts';
import { Arena, BLOCK_PATHS, kernel } from './batch/kernel.ts';
import { fitLeverage } from './leverage/leverage.ts';
import { endOfWeek } from './plan/levels.ts';
import { refinementLevelOf } from './plan/refinement.ts';
import { buildTimeSteps } from './plan/time-steps.ts';
import { BATCH_COUNT, type Linkage } from './request.ts';
import type { SimulationSettings } from './settings.ts';

type Drivers = Pick<Linkage, 'drivers' | 'commonJumps'>;

export interface Match extends Drivers {
  /** The most that a pair's returns are still off by. Fits whose jumps are unlike cannot move together. */
  miss: number;
}

export interface TrialRequest {
  /** One model, by underlying. */
  dynamics: Dynamics[];
  settings: SimulationSettings;
  correlations: Matrix;
}

/** Returns are taken a week at a time over the first year, whatever the book, so that no price depends on another trade. */
const WEEKS = 52;
const TRIAL_PATHS = 12_800;
/** Far from the blocks that prices are drawn from. */
const FIRST_BLOCK = 2 ** 30;
const MOST_TRIALS = 4;
const CLOSE_ENOUGH = 0.003;

/** The correlations of the returns where `correlations` are those of the drivers. */
export function returnCorrelationsOf(request: TrialRequest): Matrix {
  return trialOf(request)({ drivers: request.correlations, commonJumps: 0 });
}

/** The drivers under which the returns come nearest to `correlations`. */
export function matchCorrelations(request: TrialRequest): Match {
  const { dynamics, correlations: wanted } = request;
  const trial = trialOf(request);
  const typical = mean(wanted.flatMap((row, at) => row.slice(0, at)));
  const hasJumps = dynamics.some(({ jumps }) => jumps.length > 0);
  let best = search(trial, wanted, hasJumps ? Math.max(typical, 0) : 0);
  if (hasJumps && typical > 0 && best.miss > 3 * CLOSE_ENOUGH) {
    const allCommon = search(trial, wanted, 1);
    if (allCommon.miss < best.miss) best = allCommon;
  }
  return best;
}

type Trial = (drivers: Drivers) => Matrix;

/** A pair's correlation is nearly linear in that of its drivers, so a secant for each pair soon settles. */
function search(trial: Trial, wanted: Matrix, commonJumps: number): Match {
  let drivers = wanted;
  let returns = trial({ drivers, commonJumps });
  let slopes = mapMatrix(wanted, () => 1);
  for (let count = 1; count < MOST_TRIALS && largestDifference(returns, wanted) > CLOSE_ENOUGH; count++) {
    const [before, returnsBefore] = [drivers, returns];
    drivers = nearestCorrelation(
      mapMatrix(before, (value, i, j) => clamp(value + (wanted[i][j] - returnsBefore[i][j]) / slopes[i][j], -1, 1)),
    );
    returns = trial({ drivers, commonJumps });
    slopes = mapMatrix(slopes, (slope, i, j) => {
      const step = drivers[i][j] - before[i][j];
      return Math.abs(step) < CLOSE_ENOUGH ? slope : clamp((returns[i][j] - returnsBefore[i][j]) / step, 0.25, 1.5);
    });
  }
  return { drivers, commonJumps, miss: largestDifference(returns, wanted) };
}

function trialOf({ dynamics, settings: own }: TrialRequest): Trial {
  const settings = { ...own, paths: TRIAL_PATHS, targetError: null, antithetic: false };
  const level = refinementLevelOf(dynamics, settings);
  const dates = Array.from({ length: WEEKS + 1 }, (_, week) => endOfWeek(week));
  const steps = buildTimeSteps(dates, flatTermStructure(1, 0, 0), settings, [level]);
  const [first, ...others] = dynamics.map((each) => ({
    dynamics: each,
    leverage: fitLeverage({ volatility: each.volatility, steps: steps[level], settings }),
  }));
  const blocks = { batch: BATCH_COUNT, blocksBefore: 0, firstBlock: FIRST_BLOCK, blocks: TRIAL_PATHS / BLOCK_PATHS };
  return (drivers) => {
    const scenarios = [{ ...first, level, joint: { others, ...drivers } }];
    const batch = { timeSteps: dynamics.map(() => steps), dates: dates.length, scenarios, settings, ...blocks };
    const arena = new Arena();
    const rows = reserveTracks(arena, batch);
    const products = new ReturnProducts(dynamics.length);
    const consumer = { take: () => products.add(rows), result: () => products.correlations() };
    return resultOf(
      walkBlocks(arena, batch, { rows, readDates: new Uint8Array(dates.length).fill(1) }, () => consumer)[0],
    );
  };
}

/** A week's mean return is too small beside its deviation to be worth removing. */
class ReturnProducts {
  private readonly sums: Matrix;

  constructor(underlyings: number) {
    this.sums = Array.from({ length: underlyings }, () => new Array<number>(underlyings).fill(0));
  }

  add(rows: number): void {
    const closes = new Float32Array(kernel.memory.buffer, rows);
    const track = rowsATrack(WEEKS + 1) * BLOCK_PATHS;
    for (const [one, own] of this.sums.entries()) {
      for (let other = 0; other <= one; other++) {
        const apart = (one - other) * track;
        let total = 0;
        for (let at = other * track, end = at + WEEKS * BLOCK_PATHS; at < end; at++) {
          total += (closes[at + BLOCK_PATHS] - closes[at]) * (closes[at + apart + BLOCK_PATHS] - closes[at + apart]);
        }
        own[other] += total;
      }
    }
  }

  correlations(): Matrix {
    const { sums } = this;
    return mapMatrix(sums, (_, i, j) => sums[Math.max(i, j)][Math.min(i, j)] / Math.sqrt(sums[i][i] * sums[j][j]));
  }
}
