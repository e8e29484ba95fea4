import { describe, expect, it } from 'vitest';
import { normalCdf, normalQuantile } from '../../src/engine/math/normal.ts';
import { Arena, BLOCK_PATHS, kernel, ROW_BYTES } from '../../src/engine/simulation/batch/kernel.ts';
import { directionsOf } from '../../src/engine/simulation/sampling/sobol.ts';
import { discount, geometricAsian, logDrift, SIGMA, vanilla } from './black-scholes-formulas.ts';
import { asian, day, digital, european, everyNth, expectNear, model, price } from './support.ts';

/** The first 320 points' coordinate in one dimension: its bits as a fraction, and as a normal. */
function coordinates(dimension, { seed = 1, batch = 0 } = {}) {
  const arena = new Arena();
  const [row, directions] = [arena.reserve(ROW_BYTES), arena.copy(directionsOf(dimension))];
  return [0, 1, 2, 3].flatMap((block) => {
    kernel.drawCoordinates(row, directions, seed, batch, dimension, block * BLOCK_PATHS, false);
    const uniforms = Array.from(new Uint32Array(kernel.memory.buffer, row, BLOCK_PATHS), (bits) => bits / 2 ** 32);
    kernel.toNormals(row, false);
    const normals = new Float32Array(kernel.memory.buffer, row, BLOCK_PATHS);
    return uniforms.map((uniform, at) => ({ uniform, normal: normals[at] }));
  });
}

describe('Sobol points', () => {
  it('are SciPy’s before they are scrambled', () => {
    const grayCode = 777 ^ (777 >> 1);
    const point = [1, 2, 5, 40, 255].map((dimension) => {
      const mirrored = directionsOf(dimension).reduce(
        (bits, each, at) => ((grayCode >> at) & 1 ? bits ^ each : bits),
        0,
      );
      return Number.parseInt([...mirrored.toString(2).padStart(10, '0')].reverse().join(''), 2) / 1024;
    });
    const expected = [0.93652344, 0.16308594, 0.35644531, 0.72167969, 0.63574219];
    for (const [at, value] of expected.entries()) expect(point[at]).toBeCloseTo(value, 7);
  });

  it('still fill every cell of a square once when scrambled, and differ by batch and by seed', () => {
    const [first, second] = [0, 1].map((dimension) => coordinates(dimension).slice(0, 256));
    for (const columns of [1, 4, 16, 256]) {
      const cellOf = ({ uniform }, at) =>
        `${Math.floor(uniform * columns)} ${Math.floor((second[at].uniform * 256) / columns)}`;
      expect(new Set(first.map(cellOf)).size).toBe(256);
    }
    for (const other of [{ batch: 1 }, { seed: 2 }]) expect(coordinates(0, other)[0]).not.toEqual(first[0]);
  });

  it('become normals by inversion, in the tails too', () => {
    const points = Array.from({ length: 40 }, (_, batch) => coordinates(7, { batch })).flat();
    expect(Math.max(...points.map(({ normal }) => Math.abs(normal)))).toBeGreaterThan(3.5);
    for (const { uniform, normal } of points) {
      const middleOfCell = (Math.floor(uniform * 2 ** 24) + 0.5) / 2 ** 24;
      expect(Math.abs(normal - normalQuantile(middleOfCell))).toBeLessThan(5e-6);
    }
  });

  it('price a smooth payoff with a fraction of the error of pseudo-random numbers', async () => {
    const geometric = asian({ average: 'geometric', fixings: everyNth(20, 260), maturity: day(260) });
    const settings = { paths: 20_480, controlVariates: false };
    const [sobol] = await price(model('black-scholes'), [geometric], settings);
    const [pseudo] = await price(model('black-scholes'), [geometric], { ...settings, sampler: 'pseudo-random' });
    for (const estimate of [sobol, pseudo]) expectNear(estimate, geometricAsian(geometric, 100));
    expect(sobol.standardError).toBeLessThan(pseudo.standardError / 3);
  });

  it('give a path its right law beyond the last knot', async () => {
    const contracts = [
      european({ optionType: 'put', maturity: 33, strike: 400 }),
      digital({ maturity: 33, strike: 200 }),
    ];
    const settings = { paths: 10_240, controlVariates: false, scheme: 'euler', stepsPerYear: 1 };
    const [put, above] = await price(model('black-scholes'), contracts, settings, { tradingDays: [] });
    const chance = normalCdf((logDrift() * 33 - Math.log(2)) / (SIGMA * Math.sqrt(33)));
    expectNear(put, vanilla('put', 100, 400, 33));
    expectNear(above, 10 * discount(33) * chance);
  });

  it.each([0.2, 12])('lead a process of %d jumps a year without changing its law', async (lambda) => {
    const dynamics = model('merton', { sigma: 0.05, lambda, jumpMean: -0.1, jumpVol: 0.1 });
    const contracts = [90, 105].map((strike) => european({ optionType: 'put', strike, maturity: day(400) }));
    const exact = await price(dynamics, contracts);
    const simulated = await price(dynamics, contracts, { paths: 40_960, controlVariates: false });
    for (const [at, estimate] of simulated.entries()) expectNear(estimate, exact[at].value, { mostError: 0.04 });
  });
});
