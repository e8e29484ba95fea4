import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { flatTermStructure } from '../../src/engine/market/term-structure.ts';
import { models } from '../../src/engine/models/index.ts';
import { SCHEMES } from '../../src/engine/simulation/settings.ts';
import { simulate } from '../../src/engine/simulation/simulate.ts';
import {
  barrier,
  CONTINUOUS,
  day,
  european,
  everyNth,
  expectNear,
  MARKET,
  MIXED_BOOK,
  model,
  PARAMETERS,
  price,
  requestOf,
  valuesOf,
} from './support.ts';

const anyModel = fc.constantFrom(...models.ids);
const anyScheme = fc.constantFrom(...SCHEMES);
const check = (property, numRuns) => fc.assert(property, { seed: 5, numRuns });

describe('in any model and scheme', () => {
  const anyBarrier = fc.record({
    optionType: fc.constantFrom('call', 'put'),
    strike: fc.integer({ min: 85, max: 115 }),
    barrier: fc.oneof(fc.integer({ min: 70, max: 99 }), fc.integer({ min: 101, max: 140 })),
    monitoring: fc.constantFrom({ kind: 'daily' }, CONTINUOUS, { kind: 'times', times: everyNth(5, 130) }),
  });

  it('in plus out is the vanilla: its exact price with control variates, and path by path without', () =>
    check(
      fc.asyncProperty(anyModel, anyScheme, anyBarrier, fc.boolean(), async (id, scheme, terms, controlVariates) => {
        const out = barrier({ ...terms, direction: terms.barrier > 100 ? 'up' : 'down' });
        const contracts = [
          out,
          { ...out, knock: 'in' },
          european({ optionType: terms.optionType, strike: terms.strike }),
        ];
        const [knockOut, knockIn, vanilla] = await price(model(id), contracts, {
          paths: 8000,
          scheme,
          controlVariates,
        });
        expect(knockOut.value + knockIn.value).toBeCloseTo(vanilla.value, 3);
        expect(Math.min(knockOut.value, knockIn.value)).toBeGreaterThanOrEqual(0);
      }),
      60,
    ));

  it('prices scale with the spot', () =>
    check(
      fc.asyncProperty(anyModel, anyScheme, fc.constantFrom(1e-3, 0.37, 391), async (id, scheme, factor) => {
        const curves = flatTermStructure(factor * MARKET.spot, MARKET.rate, MARKET.dividendYield);
        const settings = { paths: 1280, scheme };
        const plain = await price(model(id), MIXED_BOOK, settings);
        const scaled = await price(
          model(id),
          MIXED_BOOK.map((contract) => inOtherMoney(contract, factor)),
          settings,
          { curves },
        );
        for (const [index, { kind }] of MIXED_BOOK.entries()) {
          expect(scaled[index].value / (kind === 'cliquet' ? 1 : factor)).toBeCloseTo(plain[index].value, 6);
        }
      }),
      15,
    ));

  it('a price has the same bits alone and in a book, whatever the other cells', () =>
    check(
      fc.asyncProperty(
        anyModel,
        anyScheme,
        fc.nat(),
        fc.boolean(),
        fc.constantFrom(null, 0.01),
        async (id, scheme, seed, antithetic, targetError) => {
          const settings = { paths: targetError ? 12_000 : 1280, scheme, seed, antithetic, targetError };
          const dynamics = model(id, 'volOfVol' in PARAMETERS[id] && seed % 2 ? { volOfVol: 2.5 } : {});
          const [, inBook] = valuesOf(
            await simulate(requestOf([model('bates', { volOfVol: 2 }), dynamics], MIXED_BOOK, settings)),
          );
          for (const [index, contract] of MIXED_BOOK.entries()) {
            const [alone] = await price(dynamics, [contract], settings);
            expect(alone).toEqual({ value: inBook.values[index], standardError: inBook.standardErrors[index] });
          }
        },
      ),
      12,
    ));

  it.each(SCHEMES)('the mean spot is the forward in every model under %s', async (scheme) => {
    const cells = models.ids.map((id) => model(id));
    const share = european({ strike: 0, maturity: day(65) });
    const results = valuesOf(
      await simulate(requestOf(cells, [share], { paths: 100_000, scheme, controlVariates: false })),
    );
    for (const [cell, { values, standardErrors }] of results.entries()) {
      const expected = 100 * Math.exp(-MARKET.dividendYield * share.maturity);
      expectNear({ value: values[0], standardError: standardErrors[0] }, expected, {
        label: models.ids[cell],
        mostError: 5e-4,
      });
    }
  });

  it.each(['qe', 'euler', 'milstein', 'ijk'])(
    'the mean spot is the forward under %s in two rough steps a year',
    async (scheme) => {
      for (const dynamics of [model('heston', { volOfVol: 1.5 }), model('schoebel-zhu', { volOfVol: 0.5 })]) {
        const settings = { paths: 1e6, scheme, stepsPerYear: 2, controlVariates: false };
        const [estimate] = await price(dynamics, [european({ strike: 0, maturity: 1 })], settings, { tradingDays: [] });
        expectNear(estimate, 100 * Math.exp(-MARKET.dividendYield), { mostError: 1e-3 });
      }
    },
  );
});

describe('a larger model with its extras off', () => {
  it.each([
    ['merton', { ...PARAMETERS['black-scholes'], lambda: 0 }, 'black-scholes'],
    ['bates', { ...PARAMETERS.heston, lambda: 0 }, 'heston'],
    ['svj-ij', { ...PARAMETERS.bates, varLambda: 0 }, 'bates'],
    ['svj-cj', { ...PARAMETERS.bates, varJumpMean: 0 }, 'bates'],
    ['schoebel-zhu-jumps', { lambda: 0 }, 'schoebel-zhu'],
    ['schoebel-zhu', { ...PARAMETERS.sv4, theta: 0 }, 'sv4'],
    ['svj7', { lambda: 0 }, 'sv4'],
  ])('%s with %j is %s, path by path', async (larger, off, smaller) => {
    const settings = { paths: 2000 };
    const [expected, found] = [
      await price(model(smaller), MIXED_BOOK, settings),
      await price(model(larger, off), MIXED_BOOK, settings),
    ];
    // The controls' prices come from two transforms, which agree to their tolerance only.
    for (const [index, { value }] of expected.entries()) expect(found[index].value).toBeCloseTo(value, 7);
  });

  it.each(SCHEMES)(
    'stochastic volatility with no or next to no volOfVol is Black and Scholes under %s',
    async (scheme) => {
      const flat = [0, 1e-7, 2e-3].flatMap((volOfVol) => [
        model('heston', { v0: 0.0625, theta: 0.0625, volOfVol, rho: -0.7 }),
        model('heston', { v0: 0.0625, kappa: 0, volOfVol, rho: -0.7 }),
        model('schoebel-zhu', { vol0: 0.25, theta: 0.25, volOfVol: volOfVol / 2, rho: -0.7 }),
      ]);
      const [expected, ...found] = valuesOf(
        await simulate(requestOf([model('black-scholes'), ...flat], MIXED_BOOK, { paths: 4000, scheme })),
      );
      for (const { values } of found) {
        for (const [index, value] of values.entries()) {
          expect(Math.abs(value - expected.values[index])).toBeLessThan(expected.standardErrors[index] + 1e-3 * value);
        }
      }
    },
  );
});

function inOtherMoney(contract, factor) {
  const levels = contract.start === 0 ? ['strike', 'barrier', 'runningExtreme', 'lastResetLevel'] : [];
  const scaled = { ...contract, past: contract.past && { ...contract.past, average: factor * contract.past.average } };
  for (const name of [...levels, 'rebate', 'payout']) if (contract[name]) scaled[name] *= factor;
  return scaled;
}
