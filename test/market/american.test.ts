import { describe, expect, test } from 'vitest';
import { latticePricer } from '../../src/engine/market/american/lattice.ts';
import { flatTermStructure } from '../../src/engine/market/term-structure.ts';
import published from '../fixtures/published-american.json' with { type: 'json' };

const caseOf = (id) => published.find((each) => each.id === id);
const withCash = (spot, rate, dividends) => ({
  ...flatTermStructure(spot, rate, 0),
  payouts: dividends.map(([years, amount]) => ({ years, cash: amount * Math.exp(-rate * years), logDrop: 0 })),
});

// On a spot of 100. The grid of an import is only asked for the difference of two prices.
describe.each([
  ['a fine grid', { nodes: 500, steps: 400 }, 2e-4, 2e-4],
  ['the grid of an import', undefined, 0.006, 0.04],
])('the lattice, on %s', (_name, resolution, tolerance, toleranceOfSevenYears) => {
  const expectNear = (price, value, within = tolerance) => expect(Math.abs(price - value)).toBeLessThan(within);

  test('prices the American put of von Sydow and others (2015)', () => {
    const { inputs, values } = caseOf('benchop-american-put');
    inputs.spots.forEach((spot, at) => {
      const pricesOf = latticePricer(flatTermStructure(spot, inputs.rate, 0), inputs.years, resolution);
      expectNear(pricesOf('put', inputs.strike, inputs.vol).american, values[at]);
    });
  });

  test('prices their calls on a share with a proportional dividend', () => {
    const { inputs, values } = caseOf('benchop-proportional-dividend');
    const payouts = [{ years: inputs.exYears, cash: 0, logDrop: Math.log1p(-inputs.dividendFraction) }];
    inputs.spots.forEach((spot, at) => {
      const curves = { ...flatTermStructure(spot, inputs.rate, 0), payouts };
      const { american, european } = latticePricer(curves, inputs.years, resolution)('call', inputs.strike, inputs.vol);
      expectNear(american, values.american[at]);
      expectNear(european, values.european[at]);
    });
  });

  test('prices the calls over one cash dividend of Haug, Haug and Lewis (2003)', () => {
    const { inputs, values } = caseOf('one-cash-dividend');
    for (const { rate, exYears, prices } of values) {
      const pricesOf = latticePricer(
        withCash(inputs.spot, rate, [[exYears, inputs.dividend]]),
        inputs.years,
        resolution,
      );
      for (const [at, strike] of inputs.strikes.entries())
        expectNear(pricesOf('call', strike, inputs.vol).european, prices[at]);
    }
  });

  test('prices those over seven of Vellekoop and Nieuwenhuis (2006)', () => {
    const { inputs, values } = caseOf('seven-cash-dividends');
    const [{ firstExYears, strikes, prices }] = values;
    const dividends = inputs.dividends.map((amount, at) => [firstExYears + at, amount]);
    const pricesOf = latticePricer(withCash(inputs.spot, inputs.rate, dividends), inputs.years, resolution);
    for (const [at, strike] of strikes.entries()) {
      expectNear(pricesOf('call', strike, inputs.vol).european, prices[at], toleranceOfSevenYears);
    }
  });
});

test('a call on a share with no dividends, and a put with no interest, are never exercised early', () => {
  const call = latticePricer(flatTermStructure(100, 0.05, 0), 2)('call', 90, 0.3);
  const put = latticePricer(flatTermStructure(100, 0, 0.02), 2)('put', 110, 0.3);
  for (const { american, european } of [call, put]) expect(american).toBeCloseTo(european, 8);
});
