import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { functionals } from '../../src/engine/calibration/functionals/index.ts';
import { optimisers } from '../../src/engine/calibration/optimisers/index.ts';
import { scoreParameters } from '../../src/engine/calibration/score.ts';
import { compareSmiles, modelCurves } from '../../src/engine/calibration/smiles.ts';
import { shiftedRequests } from '../../src/engine/calibration/stability.ts';
import { interpolateLinearly } from '../../src/engine/math/interpolation.ts';
import { models } from '../../src/engine/models/index.ts';
import { readDaxReference } from '../support/reference-surface.ts';
import { hasSharedData, referencePath } from '../support/shared-data.ts';
import {
  fitOf,
  fitOne,
  flagsOf,
  HESTON,
  JUMPS,
  marketLikeVol,
  modelSurface,
  run,
  settingsOf,
  surfaceOf,
} from './support.ts';

const market = surfaceOf(marketLikeVol);
const OU = { vol0: 0.22, kappa: 1.5, volOfVol: 0.3, rho: -0.6 };

describe.skipIf(!hasSharedData)('on the DAX of 5 July 2002 (needs ../shared)', () => {
  const known = () => JSON.parse(readFileSync(referencePath('dax-2002-07-05-fits.json'), 'utf8'));

  it('reaches every best known fit, and scores their parameters as the reference does', () => {
    const { surface } = readDaxReference();
    for (const { model, functional, feller, error, parameters } of known().fits) {
      const name = `${model}/${functional}`;
      const { errors } = fitOne(surface, { models: [model], functionals: [functional], feller });
      expect(errors[functional] / error, name).toBeLessThan(1.005);
      expect(scoreParameters(surface, settingsOf(), model, parameters)[functional] / error, name).toBeCloseTo(1, 4);
    }
  });

  it("searches within bounds at least as wide as the reference's", () => {
    const { bounds } = known();
    for (const {
      name,
      bounds: [lower, upper],
    } of models.all.flatMap(({ parameters }) => parameters)) {
      expect(lower <= bounds[name][0] && upper >= bounds[name][1], name).toBe(true);
    }
  });
});

it.each([
  ['black-scholes', { sigma: 0.27 }],
  ['merton', { sigma: 0.16, ...JUMPS }],
  ['heston', HESTON],
  ['bates', { ...HESTON, ...JUMPS }],
  ['svj-ij', { ...HESTON, ...JUMPS, varLambda: 0.6, varJumpMean: 0.15 }],
  ['svj-cj', { ...HESTON, ...JUMPS, varJumpMean: 0.1, jumpRho: -0.6 }],
  ['schoebel-zhu', { ...OU, theta: 0.18 }],
  ['schoebel-zhu-jumps', { ...OU, theta: 0.18, ...JUMPS }],
  ['sv4', OU],
  ['svj7', { ...OU, ...JUMPS }],
  ['sv3', OU],
])('recovers the parameters of %s from its own surface', (model, parameters) => {
  const found = fitOne(modelSurface(model, parameters), { models: [model] });
  expect(found.errors.ai).toBeLessThan(1e-7);
  for (const [name, value] of Object.entries(parameters)) expect(found.parameters[name], name).toBeCloseTo(value, 3);
});

describe('a grid of every model and functional', () => {
  const { cells } = run(market, { models: [...models.ids], functionals: [...functionals.ids] });
  const fitIn = (model, functional) =>
    fitOf(cells.find((cell) => cell.model === model && cell.functional === functional));

  it.each(functionals.ids)('never fits worse than a contained model under %s', (functional) => {
    for (const { id, contains } of models.all) {
      for (const { model } of contains) {
        const [larger, smaller] = [id, model].map((each) => fitIn(each, functional).errors[functional]);
        expect(larger, `${model} in ${id}`).toBeLessThanOrEqual(smaller * (1 + 1e-9));
      }
    }
  });

  it.each(models.ids)('finds no better %s under one functional by minimising another', (model) => {
    // SV3 takes its starting volatility from each functional's own Heston fit, so its fits compare only at a fixed one.
    const atOneStart = { procedures: ['constrained'], bounds: { vol0: [0.22, 0.22] } };
    const compared =
      model === 'sv3'
        ? run(market, { models: [model], functionals: [...functionals.ids], ...atOneStart }).cells
        : cells;
    const fits = new Map(compared.filter((cell) => cell.model === model).map((cell) => [cell.functional, fitOf(cell)]));
    for (const measure of functionals.ids) {
      const others = [...fits.values()].map(({ errors }) => errors[measure]);
      expect(fits.get(measure).errors[measure], measure).toBeLessThanOrEqual(Math.min(...others) * 1.001);
    }
  });

  describe('under a second seed', () => {
    const chosen = ['ai', 'rp'];
    const second = run(market, { models: [...models.ids], functionals: chosen, seed: 2 }).cells;

    it.each(models.ids)('fits %s equally well', (model) => {
      for (const cell of second.filter((one) => one.model === model)) {
        const [first, again] = [fitIn(model, cell.functional), fitOf(cell)].map(
          ({ errors }) => errors[cell.functional],
        );
        expect(Math.abs(first / again - 1), cell.functional).toBeLessThan(0.005);
      }
    });
  });

  it('gives a cell the same fit as it gets alone', () => {
    expect(fitOne(market, { models: ['svj-cj'], functionals: ['rp'] })).toEqual(fitIn('svj-cj', 'rp'));
  });

  it("takes SV3's starting volatility from Heston, or from Black-Scholes", () => {
    expect(fitIn('sv3', 'ai')).toMatchObject({
      fixed: ['vol0'],
      parameters: { vol0: Math.sqrt(fitIn('heston', 'ai').parameters.v0) },
    });
    const { vol0 } = fitOne(market, { models: ['sv3'], sv3Start: 'black-scholes' }).parameters;
    expect(vol0).toBe(fitIn('black-scholes', 'ai').parameters.sigma);
  });
});

describe('optimisers', () => {
  const best = fitOne(market).errors.ai;

  it.each(optimisers.ids)('%s comes within 1% of the best Heston fit, and says how', (optimiser) => {
    const { errors, search } = fitOne(market, { optimiser, seed: 7 });
    expect(errors.ai / best).toBeGreaterThan(1 - 1e-6);
    expect(errors.ai / best).toBeLessThan(1.01);
    const stopReason = optimiser === 'annealing' ? 'schedule-finished' : 'converged';
    expect(search).toMatchObject({ optimiser, seed: 7, stopReason });
    expect(Object.keys(search.start)).toEqual(Object.keys(HESTON));
  });

  it('anneal reproducibly for a seed, and for longer when cooling slowly', () => {
    const anneal = (overrides) =>
      fitOne(market, { models: ['merton'], optimiser: 'annealing', cooling: 0.7, ...overrides });
    const first = anneal({});
    expect(anneal({})).toEqual(first);
    expect(anneal({ seed: 2 }).parameters).not.toEqual(first.parameters);
    expect(anneal({ cooling: 0.3 }).search.evaluations).toBeGreaterThan(2 * first.search.evaluations);
  });

  it('stand side by side in one grid as procedures', () => {
    const { cells } = run(market, { procedures: ['full', 'bfgs'] });
    expect(cells.map((cell) => fitOf(cell).search.optimiser)).toEqual(['multistart', 'bfgs']);
  });
});

describe('flags', () => {
  const own = modelSurface('heston', HESTON);

  it("report Feller's condition, which the switch then imposes at a cost", () => {
    const [free, held] = [false, true].map((feller) => fitOne(own, { feller }));
    expect(free.flags.map(({ kind }) => kind)).toEqual(['feller-violated']);
    const { kappa, theta, volOfVol } = held.parameters;
    expect(2 * kappa * theta).toBeGreaterThanOrEqual(volOfVol ** 2);
    expect(held.flags.map(({ message }) => message)).toEqual([
      "volOfVol is on the limit that Feller's condition sets.",
    ]);
    expect(held.errors.ai).toBeGreaterThan(1e-4);
  });

  it('name the mean reversion that one expiry cannot pin down', () => {
    const oneSmile = surfaceOf(marketLikeVol, { days: [140] });
    expect(flagsOf(fitOne(oneSmile), 'not-pinned-down')).toEqual(expect.arrayContaining(['v0']));
    expect(flagsOf(fitOne(market), 'not-pinned-down')).toEqual([]);
  });

  it('warn where the model gives a quote too little value for its vol to be known', () => {
    const steep = surfaceOf(({ years }, strike) => (years < 0.1 && strike === 80 ? 0.6 : 0.12), {
      days: [7, 365],
      strikes: [80, 98, 100, 102],
    });
    const kindsOf = (bounds) => fitOne(steep, { procedures: ['constrained'], bounds }).flags.map(({ kind }) => kind);
    expect(kindsOf({ volOfVol: [0, 0], v0: [0.01, 0.02] })).toContain('unresolved-wings');
    expect(kindsOf({ volOfVol: [3, 5] })).not.toContain('unresolved-wings');
  });

  it('show the rival minimum where moderate jumps and rare crashes fit alike', () => {
    const volAt = ({ forward }, strike) =>
      0.2 - 0.04 * Math.log(strike / forward) + 0.8 * Math.log(strike / forward) ** 2;
    const smile = surfaceOf(volAt, { days: [45, 90] });
    const withJumps = (jumpMean) =>
      fitOne(smile, { models: ['merton'], procedures: ['constrained'], bounds: { jumpVol: [0.02, 0.02], jumpMean } });
    const [found, crashes, between] = [
      [-0.7, 0.3],
      [-0.7, -0.7],
      [-0.4, -0.4],
    ].map(withJumps);
    expect(flagsOf(found, 'rival-minimum')).toContain('jumpMean');
    expect(found.rival.error).toBeCloseTo(crashes.errors.ai, 7);
    expect(found.errors.ai < found.rival.error && found.rival.error < between.errors.ai).toBe(true);
  });
});

it('shifts the same quotes by 1 to 5 vol points for the stability test', () => {
  const request = {
    surface: market,
    settings: settingsOf({ region: 'default' }),
    volatilityIndex: null,
    previousFits: [],
  };
  const results = shiftedRequests(request, { model: 'black-scholes', functional: 'ai', procedure: 'full' }).map(
    ({ surface, settings }) => run(surface, settings),
  );
  const vols = results.map(({ cells }) => fitOf(cells[0]).parameters.sigma);
  expect(new Set(results.map(({ sample }) => sample.quotes)).size).toBe(1);
  expect(vols).toHaveLength(6);
  for (const [index, vol] of vols.entries()) expect(vol - vols[0]).toBeCloseTo(index / 100, 7);
});

it("shows a model's own surface as its smile, at the quotes and as a curve through them", () => {
  const fitted = {
    surface: modelSurface('heston', HESTON),
    settings: settingsOf(),
    model: 'heston',
    parameters: HESTON,
  };
  const { expiry, quotes } = compareSmiles(fitted)[1];
  const curve = modelCurves({ ...fitted, expiries: [expiry] })[expiry];
  const [strikes, vols] = ['strike', 'modelVol'].map((field) => curve.map((point) => point[field]));
  for (const { strike, impliedVol, modelVol } of quotes) {
    expect(modelVol).toBeCloseTo(impliedVol, 8);
    expect(interpolateLinearly(strikes, vols, strike)).toBeCloseTo(impliedVol, 4);
  }
});
