import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/engine/errors.ts';
import { carrMadanCalls, riskNeutralDensity } from '../../src/engine/fourier/carr-madan.ts';
import { complexAt, kernel, loadDynamics, PAYOFF } from '../../src/engine/fourier/kernel.ts';
import { digitalPrices, europeanPrices } from '../../src/engine/fourier/vanillas.ts';
import { blackPrice } from '../../src/engine/market/black.ts';
import { createRandom } from '../../src/engine/math/random.ts';
import { sum } from '../../src/engine/math/statistics.ts';
import { dynamicsOf, models } from '../../src/engine/models/index.ts';
import { drawParameters, drawYears } from './draws.ts';
import { logTransform, riccatiCalls } from './riccati.ts';

const { cases } = JSON.parse(readFileSync(new URL('../fixtures/vanillas.json', import.meta.url), 'utf8'));
const expiryOf = ({ spot, rate, dividendYield, maturity: years }) => ({
  years,
  forward: spot * Math.exp((rate - dividendYield) * years),
  discount: Math.exp(-rate * years),
});
const calls = (strikes) => strikes.map((strike) => ({ optionType: 'call', strike }));
const largestGap = (xs, ys) => Math.max(...xs.map((x, index) => Math.abs(x - ys[index])));
const YEAR = { forward: 100, years: 1, discount: 0.97 };
const HESTON = { v0: 0.04, kappa: 2, theta: 0.06, volOfVol: 0.9, rho: -0.7 };
const bates = dynamicsOf('bates', { ...HESTON, lambda: 0.3, jumpMean: -0.2, jumpVol: 0.2 });

describe('European prices by quadrature', () => {
  it('meet all 400 reference prices to 1e-9', () => {
    const prices = cases.map(
      (each) => europeanPrices(dynamicsOf(each.model, each.parameters), expiryOf(each), [each.product])[0],
    );
    expect(prices).toHaveLength(400);
    expect(
      largestGap(
        prices,
        cases.map(({ value }) => value),
      ),
    ).toBeLessThan(1e-9);
  });

  it.each(models.ids)('meet the numerically integrated Riccati equations to 1e-7 in %s', (model) => {
    const random = createRandom(models.ids.indexOf(model));
    const parameters = drawParameters(model, random, 'typical');
    // The integration takes minutes where the transform decays slowly. The next two tests cover that ground.
    if ('volOfVol' in parameters) Object.assign(parameters, { volOfVol: 0.1 + 0.2 * random.uniform(), rho: -0.6 });
    const dynamics = dynamicsOf(model, parameters);
    const years = 0.5 + 2 * random.uniform();
    const expected = riccatiCalls(dynamics, years, [0.5, 0.9, 1, 1.2, 1.6]).map((price) => 100 * price);
    const prices = europeanPrices(dynamics, { forward: 100, years, discount: 1 }, calls([50, 90, 100, 120, 160]));
    expect(largestGap(prices, expected)).toBeLessThan(1e-7);
  });

  it.each(models.ids)('rest on a transform that crosses no branch cut anywhere in the bounds of %s', (model) => {
    const random = createRandom(11);
    for (let draw = 0; draw < 40; draw++) {
      const dynamics = dynamicsOf(model, drawParameters(model, random, 'bounds'));
      const [years, u] = [drawYears(random), 30 * random.uniform() ** 2];
      const [logModulus, angle] = logTransform(dynamics, years, u);
      loadDynamics([dynamics]);
      const { real, imaginary } = complexAt(kernel.sampleIntegrand(years, u, 0, 1e6, PAYOFF.density));
      const expected = [Math.cos(angle), Math.sin(angle)].map((part) => part * Math.exp(logModulus));
      expect(largestGap([real[0], imaginary[0]], expected)).toBeLessThan(1e-7);
    }
  });

  it.each(['heston', 'svj-cj', 'schoebel-zhu-jumps'])('agree with the FFT to 1e-7 on hard draws of %s', (model) => {
    const random = createRandom(2);
    for (let draw = 0; draw < 8; draw++) {
      const hard = { rho: draw % 2 ? -0.99 : 0.6, volOfVol: (draw % 2 ? 2 : 5) * random.uniform() };
      const dynamics = dynamicsOf(model, { ...drawParameters(model, random, 'typical'), ...hard });
      const expiry = { ...YEAR, years: drawYears(random) };
      const smile = carrMadanCalls(dynamics, expiry, { lowest: 50, highest: 150 });
      expect(largestGap(smile.values, europeanPrices(dynamics, expiry, calls(smile.strikes)))).toBeLessThan(1e-7);
    }
  });

  it.each(models.ids)('are free of arbitrage anywhere in the bounds of %s', (model) => {
    const random = createRandom(5);
    for (let draw = 0; draw < 100; draw++) {
      const dynamics = dynamicsOf(model, drawParameters(model, random, 'bounds'));
      const prices = europeanPrices(
        dynamics,
        { ...YEAR, years: drawYears(random) },
        calls([40, 60, 80, 100, 120, 140, 160]),
      );
      const spreads = prices.slice(1).map((price, index) => prices[index] - price);
      const butterflies = spreads.slice(1).map((spread, index) => spreads[index] - spread);
      expect(Math.min(...spreads, ...butterflies)).toBeGreaterThan(-1e-8);
    }
  });

  it("reach Black's price as volOfVol and kappa vanish", () => {
    const black = blackPrice({ ...YEAR, optionType: 'call', strike: 110, vol: 0.2 });
    for (const small of [1e-9, 0]) {
      const still = { kappa: small, volOfVol: small, rho: -0.5 };
      for (const dynamics of [
        dynamicsOf('heston', { ...still, v0: 0.04, theta: 0.09 }),
        dynamicsOf('schoebel-zhu', { ...still, vol0: 0.2, theta: 0.3 }),
      ]) {
        expect(europeanPrices(dynamics, YEAR, calls([110]))[0]).toBeCloseTo(black, 7);
      }
    }
  });

  it('equal those of each contained model when the extras are off', () => {
    const random = createRandom(3);
    for (const model of models.all) {
      for (const { model: inner, lift } of model.contains) {
        const own = drawParameters(inner, random, 'typical');
        const lifted = { ...drawParameters(model.id, random, 'typical'), ...lift(own) };
        const [larger, smaller] = [model.dynamics(lifted), dynamicsOf(inner, own)].map((dynamics) =>
          europeanPrices(dynamics, YEAR, calls([70, 100, 130])),
        );
        expect(largestGap(larger, smaller), `${inner} in ${model.id}`).toBeLessThan(1e-8);
      }
    }
  });

  it('give a strike the same bits alone and among a thousand', () => {
    const strikes = Array.from({ length: 1000 }, (_, index) => 50 + index / 10);
    expect(europeanPrices(bates, YEAR, calls(strikes))[700]).toBe(
      europeanPrices(bates, YEAR, calls([strikes[700]]))[0],
    );
  });

  it('value a zero strike and a spot that cannot move', () => {
    expect(europeanPrices(bates, YEAR, [...calls([0]), { optionType: 'put', strike: 0 }])).toEqual([97, 0]);
    expect(europeanPrices(dynamicsOf('black-scholes', { sigma: 0 }), YEAR, calls([90, 110]))).toEqual([9.7, 0]);
  });
});

it('prices a digital as the limit of call spreads', () => {
  for (const strike of [60, 100, 130]) {
    const [below, above] = europeanPrices(bates, YEAR, calls([strike - 0.001, strike + 0.001]));
    const [call, put] = digitalPrices(bates, YEAR, [...calls([strike]), { optionType: 'put', strike }]);
    expect(call).toBeCloseTo((below - above) / 0.002, 7);
    expect(call + put).toBeCloseTo(YEAR.discount, 14);
  }
});

describe('Carr-Madan', () => {
  it('meets every fourth reference price to 1e-7', () => {
    for (const each of cases.filter((_, index) => index % 4 === 0)) {
      const { strike, optionType } = each.product;
      const expiry = expiryOf(each);
      const smile = carrMadanCalls(dynamicsOf(each.model, each.parameters), expiry, {
        lowest: strike,
        highest: strike,
      });
      const parity = optionType === 'put' ? expiry.discount * (strike - expiry.forward) : 0;
      expect(Math.abs(smile.values[0] + parity - each.value), each.id).toBeLessThan(1e-7);
    }
  });

  it('agrees with the quadrature over a whole smile', () => {
    const { strikes, values } = carrMadanCalls(bates, YEAR, { lowest: 30, highest: 250 });
    expect(strikes.length).toBeGreaterThan(100);
    expect(largestGap(values, europeanPrices(bates, YEAR, calls(strikes)))).toBeLessThan(1e-8);
  });

  it('gives a density of mass one, with the forward as its mean, that reprices a put', () => {
    const { strikes, values } = riskNeutralDensity(bates, YEAR, { lowest: 0.01, highest: 2000 });
    const spacing = Math.log(strikes[1] / strikes[0]);
    const expected = (payoff) => sum(strikes.map((level, index) => payoff(level) * values[index] * level * spacing));
    expect(expected(() => 1)).toBeCloseTo(1, 5);
    expect(expected((level) => level)).toBeCloseTo(100, 4);
    const [put] = europeanPrices(bates, YEAR, [{ optionType: 'put', strike: 80 }]);
    expect(YEAR.discount * expected((level) => Math.max(80 - level, 0))).toBeCloseTo(put, 2);
  });
});

it.each([
  ['hestn', HESTON, /Unknown model "hestn"/],
  ['heston', { ...HESTON, rho: -1.2 }, /rho must be between -1 and 1/],
  ['heston', { ...HESTON, v0: undefined }, /needs a number for its parameter "v0"/],
  ['heston', { ...HESTON, lambda: 1 }, /no parameter "lambda"/],
  ['svj-cj', { ...HESTON, lambda: 1, jumpMean: 0, jumpVol: 0.1, varJumpMean: 1, jumpRho: 1 }, /no finite mean/],
])('refuses bad parameters of %s (%#)', (model, parameters, message) => {
  expect(() => dynamicsOf(model, parameters)).toThrow(message);
  expect(() => dynamicsOf(model, parameters)).toThrow(InputError);
});
