import { describe, expect, it } from 'vitest';
import { runBatch } from '../../src/engine/simulation/batch/batch.ts';
import { kernel } from '../../src/engine/simulation/batch/kernel.ts';
import { BLOCK_SAMPLES } from '../../src/engine/simulation/batch/moments.ts';
import { pseudoRandomSampler } from '../../src/engine/simulation/batch/sampler.ts';
import { buildPlan } from '../../src/engine/simulation/plan/plan.ts';
import { buildTimeSteps } from '../../src/engine/simulation/plan/time-steps.ts';
import { day, MARKET, model, requestOf } from './support.ts';

const YEARS = day(20);
/** A call struck at zero: the spot itself. */
const contract = { kind: 'european', optionType: 'call', strike: 0, start: 0, maturity: YEARS };

/** By scenario, the mean growth of the spot over one block. */
function growths(scenarios, block, sampler = undefined) {
  const market = requestOf([], [contract], { controlVariates: false, antithetic: false });
  const { program, dates } = buildPlan([{ contract }], market);
  const timeSteps = buildTimeSteps(dates, market.curves, market.settings, [0]);
  const batch = { program, timeSteps: [timeSteps], dates: dates.length, scenarios, settings: market.settings };
  return runBatch({ ...batch, firstBlock: block, blocks: 1 }, sampler).map(
    ({ value }) => value.moments[0] / BLOCK_SAMPLES,
  );
}

describe('random streams', () => {
  it('come from a sampler that can be exchanged', () => {
    const zeros = (arena, request) => {
      const { draws } = pseudoRandomSampler(arena, request);
      const [{ normals, steps }] = draws;
      const drawBlock = () => new Float32Array(kernel.memory.buffer, normals, 160 * steps.growths.length).fill(0);
      return { draws, drawBlock };
    };
    const [growth] = growths([{ dynamics: model('black-scholes'), level: 0 }], 0, zeros);
    expect(growth).toBeCloseTo(Math.exp((MARKET.rate - MARKET.dividendYield - 0.25 ** 2 / 2) * YEARS), 6);
  });
});
