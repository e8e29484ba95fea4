import { describe, expect, it } from 'vitest';
import { europeanPrices } from '../../src/engine/fourier/vanillas.ts';
import { normalPdf } from '../../src/engine/math/normal.ts';
import { greeks } from '../../src/engine/simulation/greeks/greeks.ts';
import { discount, integrate, knockOut, SIGMA, vanilla } from './black-scholes-formulas.ts';
import {
  barrier,
  CONTINUOUS,
  day,
  european,
  expectNear,
  lookback,
  model,
  PARAMETERS,
  price,
  requestOf,
  valuesOf,
} from './support.ts';

const T = day(65);
const slope = (f, at, step = 1e-2) => (f(at + step) - f(at - step)) / (2 * step);
const curvature = (f, at, step = 0.2) => (f(at + step) - 2 * f(at) + f(at - step)) / step ** 2;
const greeksOf = async (dynamics, contracts, settings, rest) =>
  valuesOf(await greeks(requestOf([dynamics], contracts, settings, rest)))[0];

/** A finite bump has an error of its own, allowed for as a share of the Greek. */
const expectGreek = (estimate, expected, mostError = 0.05) =>
  expectNear(estimate, expected, { allowance: 0.005 * Math.abs(expected), mostError });

function transformCall(id, changes, spot) {
  const expiry = { forward: spot * Math.exp(0.04 * T), years: T, discount: discount(T) };
  return europeanPrices(model(id, changes), expiry, [{ optionType: 'call', strike: 100 }])[0];
}

describe('under Black and Scholes', () => {
  it("a European's Greeks are the formula's, with no noise", async () => {
    const [found] = await greeksOf(model('black-scholes'), [european({ maturity: T })]);
    const inSpot = (spot) => vanilla('call', spot, 100, T);
    expectGreek(found.delta, slope(inSpot, 100), 0);
    expectGreek(found.gamma, curvature(inSpot, 100), 0);
    expectGreek(
      found.vega,
      slope((sigma) => vanilla('call', 100, 100, T, sigma), SIGMA),
      0,
    );
    expect(found.longRunVega).toBeNull();
    expect(found.minimumVarianceDelta).toEqual(found.delta);
  });

  it("a barrier's are the formula's, however near it is", async () => {
    const levels = [85, 98.5, 99.9];
    const contracts = levels.map((level) =>
      barrier({ direction: 'down', barrier: level, monitoring: CONTINUOUS, maturity: T }),
    );
    const found = await greeksOf(model('black-scholes'), contracts, { paths: 600_000 });
    for (const [index, level] of levels.entries()) {
      expectGreek(
        found[index].delta,
        slope((spot) => knockOut('call', spot, 95, level, T), 100),
      );
    }
    expectGreek(
      found[0].gamma,
      curvature((spot) => knockOut('call', spot, 95, 85, T), 100),
      0.15,
    );
    expectGreek(
      found[0].vega,
      slope((sigma) => knockOut('call', 100, 95, 85, T, sigma), SIGMA),
    );
  });

  it('a forward start and a new lookback move in proportion to the spot', async () => {
    const contracts = [
      european({ start: day(10), strike: 1, maturity: T }),
      lookback({ monitoring: CONTINUOUS, maturity: T }),
    ];
    const [forwardStart, newLookback] = await greeksOf(model('black-scholes'), contracts, {}, { wanted: ['delta'] });
    for (const found of [forwardStart, newLookback]) expectGreek(found.delta, found.price.value / 100);
    expect([forwardStart.gamma, forwardStart.vega, forwardStart.minimumVarianceDelta]).toEqual([null, null, null]);
  });
});

describe('under stochastic volatility', () => {
  it.each([
    ['heston', 'v0', (volatility) => volatility ** 2, Math.sqrt, 0.5],
    ['schoebel-zhu', 'vol0', (volatility) => volatility, (level) => level, 1],
  ])("simulated Greeks agree with the transform's in %s", async (id, starting, toLevel, toVolatility, share) => {
    const parameters = PARAMETERS[id];
    const [found] = await greeksOf(model(id), [european({ maturity: T })], {}, { simulateVanillas: true });
    const vegaTo = (name) =>
      slope(
        (volatility) => transformCall(id, { [name]: toLevel(volatility) }, 100),
        toVolatility(parameters[name]),
        1e-4,
      );
    const delta = slope((spot) => transformCall(id, {}, spot), 100);
    expectGreek(found.delta, delta);
    expectGreek(
      found.gamma,
      curvature((spot) => transformCall(id, {}, spot), 100),
    );
    expectGreek(found.vega, vegaTo(starting));
    expectGreek(found.longRunVega, vegaTo('theta'));
    const correction =
      (share * parameters.rho * parameters.volOfVol * vegaTo(starting)) / (100 * toVolatility(parameters[starting]));
    expectGreek(found.minimumVarianceDelta, delta + correction);
  });

  it('the price is the one that a simulation gives', async () => {
    const [found] = await greeksOf(model('bates'), [barrier()], { paths: 4000 });
    expect([found.price]).toEqual(await price(model('bates'), [barrier()], { paths: 4000 }));
  });
});

describe('with jumps, the minimum-variance delta is the covariance with the spot over its variance', () => {
  const overJumps = (f, logMean, logVol) =>
    integrate((z) => normalPdf(z) * f(Math.exp(logMean + logVol * z)), -6, 6, 60);

  it('in Merton', async () => {
    const { sigma, lambda, jumpMean, jumpVol } = PARAMETERS.merton;
    const call = (spot) => transformCall('merton', {}, spot);
    const covariance =
      sigma ** 2 * 100 * slope(call, 100) +
      lambda * overJumps((jump) => (call(100 * jump) - call(100)) * (jump - 1), jumpMean, jumpVol);
    const variance = sigma ** 2 + lambda * overJumps((jump) => (jump - 1) ** 2, jumpMean, jumpVol);
    const [found] = await greeksOf(model('merton'), [european({ maturity: T })], { paths: 200_000 });
    expectGreek(found.minimumVarianceDelta, covariance / (100 * variance), 0.01);
  });

  it('where the variance jumps with the spot', async () => {
    const { v0, rho, volOfVol, lambda, jumpMean, jumpVol, varJumpMean, jumpRho } = PARAMETERS['svj-cj'];
    const call = (spot, variance = v0) => transformCall('svj-cj', { v0: variance }, spot);
    const overBoth = (f) =>
      integrate(
        (size) =>
          Math.exp(-size) *
          overJumps((jump) => f(jump, size * varJumpMean), jumpMean + jumpRho * size * varJumpMean, jumpVol),
        0,
        12,
        40,
      );
    const today = call(100);
    const diffusion =
      v0 * (100 * slope(call, 100) + rho * volOfVol * slope((variance) => call(100, variance), v0, 1e-4));
    const covariance =
      diffusion + lambda * overBoth((jump, rise) => (call(100 * jump, v0 + rise) - today) * (jump - 1));
    const variance = v0 + lambda * overBoth((jump) => (jump - 1) ** 2);
    const [found] = await greeksOf(
      model('svj-cj'),
      [european({ maturity: T })],
      { paths: 200_000 },
      { wanted: ['minimumVarianceDelta'] },
    );
    expectGreek(found.minimumVarianceDelta, covariance / (100 * variance), 0.02);
  });
});
