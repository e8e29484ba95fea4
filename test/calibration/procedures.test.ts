import { describe, expect, it } from 'vitest';
import { negativeVolProbability } from '../../src/engine/calibration/procedures/negative-vol.ts';
import { addDays } from '../../src/engine/market/dates.ts';
import { createRandom } from '../../src/engine/math/random.ts';
import { dynamicsOf } from '../../src/engine/models/index.ts';
import { DATE, fitOf, fitOne, flagsOf, HESTON, marketLikeVol, modelSurface, run, surfaceOf } from './support.ts';

const market = surfaceOf(marketLikeVol);

describe('reduced calibration', () => {
  // 30 points until ten days ago, then 20; tomorrow's close must not be seen.
  const levelOn = (offset) => (offset > 0 ? 80 : offset > -10 ? 20 : 30);
  const history = Array.from({ length: 2001 }, (_, day) => ({
    date: addDays(DATE, day - 1999),
    level: levelOn(day - 1999),
  }));
  const forwards = [0.1, 0.8, 1.5].map((years) => ({ years, forward: 20 + 5 * years }));
  const volatilityIndex = { history, forwards };
  const windowMean = (days) => 0.09 - (0.05 * 10) / days;

  it.each([
    ['window-0.5', windowMean(182)],
    ['window-3', windowMean(1096)],
    ['window-5', windowMean(1827)],
    ['ewma', 0.04 + 0.05 * 0.94 ** 10],
    ['market-implied', 0.24 ** 2],
  ])('%s fixes v0 and theta and fits the rest', (procedure, theta) => {
    const { parameters, fixed } = fitOne(market, { procedures: [procedure] }, { volatilityIndex });
    expect(fixed).toEqual(['v0', 'theta']);
    expect(parameters.v0).toBeCloseTo(0.04, 12);
    expect(parameters.theta).toBeCloseTo(theta, 12);
    expect(parameters.rho).toBeLessThan(-0.3);
  });

  it('gives volatilities, not variances, to an Ornstein-Uhlenbeck model', () => {
    const { parameters } = fitOne(
      market,
      { models: ['schoebel-zhu'], procedures: ['market-implied'] },
      { volatilityIndex },
    );
    expect(parameters).toMatchObject({ vol0: expect.closeTo(0.2, 12), theta: expect.closeTo(0.24, 12) });
  });

  it('fails only the cells whose data is missing, and says what is', () => {
    const procedures = ['full', 'window-0.5', 'window-3', 'market-implied'];
    const short = { volatilityIndex: { history: history.slice(-400), forwards: [] } };
    expect(run(market, { procedures }, short).cells.map(({ outcome }) => outcome.reason)).toEqual([
      undefined,
      undefined,
      expect.stringMatching(/needs the volatility index from 2021-03-01/),
      expect.stringMatching(/no options on the volatility index/),
    ]);
    const stale = { volatilityIndex: { history: history.slice(0, -30), forwards } };
    expect(run(market, { procedures: ['ewma'] }, stale).cells[0].outcome.reason).toMatch(
      /no level of the volatility index/,
    );
    expect(run(market, { models: ['merton'], procedures: ['ewma'] }, short).cells[0].outcome.reason).toMatch(
      /no starting/,
    );
  });
});

describe('fixed and bounded parameters', () => {
  const own = modelSurface('heston', HESTON);
  const constrain = (bounds, overrides) => fitOne(own, { procedures: ['constrained'], bounds, ...overrides });

  it('hold, and a bound that binds is flagged', () => {
    const found = constrain({ kappa: [1, 1], 'heston.kappa': [3, 3], rho: [-0.5, 0] });
    expect(found).toMatchObject({ fixed: ['kappa'], parameters: { kappa: 3, rho: -0.5 } });
    expect(flagsOf(found, 'on-bound')).toEqual(['rho']);
  });

  it('leave nothing to search when all are fixed', () => {
    const found = constrain(Object.fromEntries(Object.entries(HESTON).map(([name, value]) => [name, [value, value]])));
    expect(found.search.stopReason).toBe('nothing-to-search');
    expect(found.errors.ai).toBeLessThan(1e-8);
  });

  it("meet Feller's condition through the parameters left free", () => {
    const { kappa, theta } = constrain({ volOfVol: [0.9, 0.9] }, { feller: true }).parameters;
    expect(2 * kappa * theta).toBeGreaterThan(0.81 - 1e-12);
    expect(() => constrain({ volOfVol: [2, 2], kappa: [0, 1], theta: [0, 1] }, { feller: true })).toThrow(/Feller/);
  });

  it('are refused where they would be ignored or make no sense', () => {
    expect(() => constrain({ kapa: [1, 1] })).toThrow(/No chosen model has a parameter "kapa"/);
    expect(() => constrain({ rho: [-2, 0] })).toThrow(/between -1 and 1/);
    expect(() => fitOne(own, { bounds: { kappa: [1, 1] } })).toThrow(/no procedure has the step/);
  });
});

describe('a start from the previous day', () => {
  const previousFits = [{ model: 'heston', functional: 'ai', procedure: 'full', parameters: HESTON }];
  const follow = (previousDayPenalty) =>
    fitOne(market, { procedures: ['previous-day'], previousDayPenalty }, { previousFits });

  it('moves less, and fits worse, the heavier the penalty', () => {
    const fits = [0, 10, 1e5].map(follow);
    const moves = fits.map(({ parameters }) => Math.abs(parameters.kappa - HESTON.kappa));
    expect(fits[0].search.start.kappa).toBeCloseTo(HESTON.kappa, 10);
    expect(fits[0].errors.ai).toBeCloseTo(fitOne(market).errors.ai, 7);
    expect(moves[0] > moves[1] && moves[1] > moves[2] && moves[2] < 0.01).toBe(true);
    expect(fits[0].errors.ai < fits[1].errors.ai && fits[1].errors.ai < fits[2].errors.ai).toBe(true);
  });

  it('searches afresh, and says so, on the first day', () => {
    expect(fitOne(market, { procedures: ['previous-day'] }).flags[0].kind).toBe('no-previous-fit');
  });
});

describe('negative volatility', () => {
  it('has the probability that simulated paths show', () => {
    const parameters = { vol0: 0.3, kappa: 1.5, theta: 0.1, volOfVol: 0.4, rho: 0 };
    const random = createRandom(1);
    let negative = 0;
    for (let path = 0; path < 10_000; path++) {
      let vol = 0.3;
      for (let step = 0; step < 100; step++) vol += 1.5 * (0.1 - vol) * 0.01 + 0.4 * 0.1 * random.normal();
      negative += Number(vol < 0) / 10_000;
    }
    expect(Math.abs(negativeVolProbability(dynamicsOf('schoebel-zhu', parameters), 1) - negative)).toBeLessThan(0.015);
  });

  it('is traded against fit as each of the two penalties says', () => {
    const procedures = ['full', 'penalty-additive', 'penalty-scaled'];
    const settings = {
      models: ['schoebel-zhu'],
      functionals: ['rmse'],
      procedures,
      additivePenalty: 10,
      scaledPenalty: 20,
    };
    const fits = run(market, settings).cells.map(fitOf);
    const squares = ({ errors }) => 28 * errors.rmse ** 2;
    const objectives = [
      squares,
      (each) => squares(each) + 10 * each.negativeVolProbability,
      (each) => squares(each) * (1 + 20 * each.negativeVolProbability),
    ];
    for (const [index, objective] of objectives.entries()) {
      expect(objective(fits[index])).toBe(Math.min(...fits.map(objective)));
      if (index > 0) expect(fits[index].negativeVolProbability).toBeLessThan(fits[0].negativeVolProbability - 0.001);
    }
    expect(fitOne(market).negativeVolProbability).toBeNull();
  });
});
