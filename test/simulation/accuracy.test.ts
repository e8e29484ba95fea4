import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { mean, standardDeviation } from '../../src/engine/math/statistics.ts';
import { batchError } from '../../src/engine/simulation/estimate/batch-error.ts';
import { BATCH_COUNT } from '../../src/engine/simulation/request.ts';
import { simulate } from '../../src/engine/simulation/simulate.ts';
import { projectFolder } from '../support/built.ts';
import { startService, textFile } from '../support/service.ts';
import { discount, excessOfExtreme, geometricAsian, knockOut, vanilla } from './black-scholes-formulas.ts';
import {
  asian,
  barrier,
  CONTINUOUS,
  day,
  european,
  everyNth,
  expectNear,
  lookback,
  MIXED_BOOK,
  model,
  price,
  requestOf,
  valuesOf,
} from './support.ts';

const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);

describe('the default scheme reprices vanillas across weekends', () => {
  it.each([
    ['heston', { v0: 0.19, kappa: 15.5, theta: 0.075, volOfVol: 3.3, rho: -0.51 }],
    ['heston', { v0: 0.04, kappa: 20, theta: 0.07, volOfVol: 5, rho: -0.999 }],
    ['heston', { v0: 0.02, kappa: 0.01, theta: 1, volOfVol: 0.8, rho: 0.5 }],
    ['heston', { v0: 0, kappa: 15, theta: 0.04, volOfVol: 1.5, rho: -1 }],
    ['bates', { volOfVol: 0.01, lambda: 5, jumpMean: -0.2, jumpVol: 0.3 }],
    ['svj-ij', { kappa: 20, varLambda: 5, varJumpMean: 0.5 }],
    [
      'svj-cj',
      {
        v0: 0.125,
        kappa: 9.1,
        theta: 0.0054,
        volOfVol: 0.47,
        rho: -0.77,
        lambda: 5,
        jumpMean: 0.058,
        varJumpMean: 0.11,
        jumpRho: -1.1,
      },
    ],
    ['schoebel-zhu', { vol0: 0.45, kappa: 11, theta: 0.05, volOfVol: 1.23, rho: -0.99 }],
    ['svj7', { kappa: 20, volOfVol: 2, lambda: 5 }],
  ])('in %s with %j', async (id, parameters) => {
    const request = requestOf([model(id, parameters)], [european({ maturity: day(60) })], { paths: 400_000 });
    const [{ vanillaChecks }] = valuesOf(await simulate(request));
    expect(vanillaChecks).toHaveLength(6);
    for (const { value, standardError, exact, strike } of vanillaChecks) {
      expect(Math.abs(value - exact), `strike ${strike}`).toBeLessThan(4 * standardError);
      expect(standardError).toBeLessThan(0.04);
    }
  });

  it("and the checks show Euler's bias there", async () => {
    const dynamics = model('heston', { v0: 0.04, kappa: 20, theta: 0.07, volOfVol: 5 });
    const request = requestOf([dynamics], [european({ maturity: day(60) })], { scheme: 'euler' });
    const [{ vanillaChecks }] = valuesOf(await simulate(request));
    expect(
      Math.max(...vanillaChecks.map(({ value, standardError, exact }) => (value - exact) / standardError)),
    ).toBeGreaterThan(8);
  });
});

it('a continuous lookback under strong leverage needs no finer steps', async () => {
  const dynamics = model('svj-cj', { volOfVol: 1, rho: -0.9, lambda: 3 });
  const contracts = ['call', 'put'].map((optionType) =>
    lookback({ optionType, monitoring: CONTINUOUS, maturity: day(20) }),
  );
  const fine = await price(dynamics, contracts, { paths: 400_000, stepsPerYear: 5000 });
  for (const [index, estimate] of (await price(dynamics, contracts, { paths: 1e6 })).entries()) {
    const standardError = Math.hypot(estimate.standardError, fine[index].standardError);
    expectNear({ ...estimate, standardError }, fine[index].value, { mostError: 1e-3 });
  }
});

describe('standard errors', () => {
  const T = day(20);
  const watched = { monitoring: CONTINUOUS, maturity: T };
  const geometric = asian({ average: 'geometric', fixings: everyNth(2, 20), maturity: T });
  const rareKnockIn = (level) => [
    barrier({ ...watched, barrier: level, knock: 'in' }),
    vanilla('call', 100, 95, T) - knockOut('call', 100, 95, level, T),
  ];
  const common = [
    [barrier({ ...watched, barrier: 110 }), knockOut('call', 100, 95, 110, T)],
    [barrier({ ...watched, barrier: 93, direction: 'down' }), knockOut('call', 100, 95, 93, T)],
    [geometric, geometricAsian(geometric, 100)],
    [lookback({ ...watched, strike: 100 }), discount(T) * excessOfExtreme(1, 100, 100, T)],
  ];
  const rare = [
    rareKnockIn(122),
    rareKnockIn(128),
    rareKnockIn(135),
    [lookback({ ...watched, strike: 126 }), discount(T) * excessOfExtreme(1, 100, 126, T)],
  ];

  it.each([
    [true, true],
    [false, true],
    [true, false],
  ])(
    'at 1.96 cover the true value in about 190 of 200 seeds (antithetic %s, controls %s)',
    async (antithetic, controlVariates) => {
      const cases = [...common, ...rare];
      const covered = cases.map(() => 0);
      for (const seed of seeds(200)) {
        const prices = await price(
          model('black-scholes'),
          cases.map(([contract]) => contract),
          { paths: 4000, seed, antithetic, controlVariates },
        );
        for (const [index, { value, standardError }] of prices.entries())
          covered[index] += Math.abs(value - cases[index][1]) <= 1.96 * standardError;
      }
      // Three binomial deviations around 190. A payoff seen a few times or never may be covered more often.
      for (const count of covered.slice(0, common.length)) expect(Math.abs(count - 190)).toBeLessThanOrEqual(9);
      for (const count of covered.slice(common.length)) expect(count).toBeGreaterThanOrEqual(181);
    },
  );

  it("at 1.96 cover QuantLib's Heston prices in about 190 of 200 seeds", async () => {
    const { cases } = JSON.parse(readFileSync(join(projectFolder, 'test/fixtures/exotics.json'), 'utf8'));
    // A geometric Asian, a forward start, a daily knock-out and a cliquet, each known far better than it is simulated.
    const chosen = cases.filter(({ id }) => ['exotic-25', 'exotic-27', 'exotic-33', 'exotic-35'].includes(id));
    const file = textFile('cases.json', JSON.stringify({ cases: chosen }));
    const service = startService({ threads: 1 });
    const covered = chosen.map(() => 0);
    for (const seed of seeds(200)) {
      const { results } = await service.call('cases.price', { file, settings: { paths: 2560, seed } });
      for (const [index, { value, standardError }] of results.entries())
        covered[index] += Math.abs(value - chosen[index].value) <= 1.96 * standardError;
    }
    expect(covered).toHaveLength(4);
    for (const count of covered) expect(Math.abs(count - 190), String(covered)).toBeLessThanOrEqual(9);
  });

  it('match the scatter over seeds with jumps, for prices and for differences between cells', async () => {
    const cells = [model('svj-cj'), model('bates')];
    const runs = [];
    for (const seed of seeds(200)) {
      const request = requestOf(cells, [barrier({ maturity: T, barrier: 108 })], { paths: 2560, seed });
      const [first, second] = valuesOf(await simulate(request));
      expect(mean([...first.batchValues])).toBeCloseTo(first.values[0], 10);
      const differenceError = batchError(
        seeds(BATCH_COUNT).map((batch) => first.batchValues[batch] - second.batchValues[batch]),
      );
      runs.push({
        value: first.values[0],
        error: first.standardErrors[0],
        difference: first.values[0] - second.values[0],
        differenceError,
      });
    }
    const ratio = (figure, error) =>
      standardDeviation(runs.map((run) => run[figure])) / mean(runs.map((run) => run[error]));
    expect(Math.abs(ratio('value', 'error') - 1)).toBeLessThan(0.15);
    expect(Math.abs(ratio('difference', 'differenceError') - 1)).toBeLessThan(0.15);
  });

  it('of independent paths fall with antithetics and with control variates', async () => {
    const errors = async (settings) =>
      (
        await price(model('heston'), [barrier(), asian(), lookback()], {
          paths: 20_000,
          sampler: 'pseudo-random',
          ...settings,
        })
      ).map(({ standardError }) => standardError);
    const [plain, mirrored, controlled] = [
      await errors({ antithetic: false, controlVariates: false }),
      await errors({ controlVariates: false }),
      await errors({}),
    ];
    for (const index of [0, 1, 2]) {
      expect(mirrored[index]).toBeLessThan(plain[index]);
      expect(controlled[index]).toBeLessThan(0.75 * plain[index]);
    }
  });

  it('reach a target, and stop there', async () => {
    const request = requestOf([model('heston')], [barrier(), asian()], { paths: 1e8, targetError: 0.004 });
    const [{ values, standardErrors, paths }] = valuesOf(await simulate(request));
    expect(standardErrors[1] / values[1]).toBeLessThanOrEqual(0.004);
    expect(standardErrors[0] / values[0]).toBeLessThanOrEqual(0.004);
    expect(standardErrors[0] / values[0]).toBeGreaterThan(0.0028);
    expect(paths).toBeLessThan(1e6);
  });
});

describe('degenerate input', () => {
  it('gives the certain payoff where there is no volatility', async () => {
    const prices = await price(
      model('black-scholes', { sigma: 0 }),
      [barrier(), lookback({ monitoring: CONTINUOUS })],
      { paths: 2000 },
    );
    const forward = 100 * Math.exp(0.04 * day(130));
    expect(prices[0].value).toBeCloseTo(discount(day(130)) * (forward - 95), 4);
    expect(prices[1].value).toBeCloseTo(discount(day(130)) * (forward - 100), 4);
  });

  it('fails the cell whose paths are not finite, and no other', async () => {
    const overflowing = {
      volatility: { kind: 'square-root', v0: 0.04, kappa: 1, theta: 0.04, volOfVol: 1e25, rho: 0 },
      jumps: [],
    };
    const request = requestOf([overflowing, model('heston')], MIXED_BOOK.slice(3, 4), {
      paths: 2000,
      scheme: 'euler',
      controlVariates: false,
    });
    const [failed, sound] = await simulate(request);
    expect(failed).toEqual({ ok: false, reason: expect.stringContaining('overflowed') });
    expect(sound.ok).toBe(true);
  });

  it('says when steps are too long for the martingale correction', async () => {
    const settings = { scheme: 'qe', stepsPerYear: 1, controlVariates: false };
    const request = requestOf(
      [model('heston', { rho: 0.9, volOfVol: 3, kappa: 0.5 })],
      [european({ maturity: 1 })],
      settings,
      { tradingDays: [] },
    );
    expect((await simulate(request))[0]).toEqual({ ok: false, reason: expect.stringContaining('more steps a year') });
  });

  it('prices an empty book', async () => {
    const [cell] = valuesOf(await simulate(requestOf([model('heston')], [])));
    expect(cell).toEqual({
      values: [],
      standardErrors: [],
      batchValues: new Float64Array(),
      anchored: null,
      paths: 0,
      vanillaChecks: [],
    });
  });
});

it('does not claim a small error where the spot has no finite variance', async () => {
  const exploding = model('heston', { v0: 1.5, kappa: 0.01, theta: 0.5, volOfVol: 1, rho: 0.9 });
  const terms = { strike: 300, maturity: day(750) };
  const contracts = [european(terms), asian({ ...terms, fixings: [terms.maturity] })];
  for (const seed of [1, 2, 3]) {
    const [exact, simulated] = await price(exploding, contracts, { paths: 4000, seed });
    expect(Math.abs(simulated.value - exact.value)).toBeLessThan(4 * simulated.standardError);
  }
});
