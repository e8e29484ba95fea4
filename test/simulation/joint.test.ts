// Several underlyings, quantos and dividends on the paths, against published values and closed forms.

import { describe, expect, test } from 'vitest';
import { blackPrice } from '../../src/engine/market/black.ts';
import { curvesWithDividends, pureSurfaceOf } from '../../src/engine/market/pure-market.ts';
import { flatTermStructure, forwardAt } from '../../src/engine/market/term-structure.ts';
import { greeks } from '../../src/engine/simulation/greeks/greeks.ts';
import { matchCorrelations } from '../../src/engine/simulation/linkage.ts';
import { simulationSettingsSchema } from '../../src/engine/simulation/settings.ts';
import { simulate } from '../../src/engine/simulation/simulate.ts';
import PUBLISHED from '../fixtures/published-joint.json' with { type: 'json' };
import { barrier, day, european, expectNear, model, PARAMETERS, price, requestOf, valuesOf } from './support.ts';
import { flatLocalVol, leveraged, local } from './surfaces.ts';

/** Exact for a constant volatility. */
const ONE_STEP = { scheme: 'euler', stepsPerYear: 1, paths: 200_000 };
const lognormal = (sigma) => model('black-scholes', { sigma });
const alike = (count, rho) =>
  Array.from({ length: count }, (_, i) => Array.from({ length: count }, (_, j) => (i === j ? 1 : rho)));
const basketOf = (kind, performances) => ({
  kind,
  performances,
  weights: performances.map(() => 1 / performances.length),
});
const rowsOf = ({ columns, rows }) => rows.map((row) => Object.fromEntries(columns.map((name, at) => [name, row[at]])));

function priceJointly([first, ...others], linkage, contracts, settings, rest = {}) {
  const joint = {
    others: others.map(({ curves, dynamics }) => ({ curves, cells: [dynamics] })),
    linkages: [{ commonJumps: 0, fxCorrelations: [0], ...linkage }],
    discounts: rest.discounts ?? first.curves,
  };
  return price(first.dynamics, contracts, settings, { curves: first.curves, joint, ...rest });
}

async function priceRainbow({ on, type, strike, rate, rho }, maturity, assets) {
  const legs = assets.map(([spot, vol, q = 0]) => ({
    curves: flatTermStructure(spot, rate, q),
    dynamics: lognormal(vol),
  }));
  const basket = basketOf(
    on === 'min' ? 'worst-of' : 'best-of',
    assets.map(([spot]) => spot),
  );
  const contract = european({ optionType: type, strike, maturity, basket });
  const [result] = await priceJointly(legs, { drivers: alike(legs.length, rho) }, [contract], ONE_STEP, {
    tradingDays: [],
  });
  return result;
}

describe('published values', () => {
  test('options on the worse and the better of two assets (Stulz)', async () => {
    for (const row of rowsOf(PUBLISHED['stulz-two-assets'])) {
      const assets = [1, 2].map((at) => [row[`spot${at}`], row[`vol${at}`], row[`q${at}`]]);
      expectNear(await priceRainbow(row, row.years, assets), row.value, {
        allowance: 1.1e-3,
        label: JSON.stringify(row),
      });
    }
  });

  test('puts on the best of three (Barraquand and Martineau), to their two decimals', async () => {
    for (const row of rowsOf(PUBLISHED['barraquand-three-assets'])) {
      const assets = [1, 2, 3].map((at) => [row[`spot${at}`], row[`vol${at}`]]);
      const { value, standardError } = await priceRainbow(row, row.months / 12, assets);
      expect(Math.abs(value - row.european), JSON.stringify(row)).toBeLessThan(0.01 + 4 * standardError);
    }
  });

  test('a quanto call and put (Haug)', async () => {
    const { inputs, values } = PUBLISHED['haug-quanto'];
    const leg = {
      curves: flatTermStructure(inputs.spot, inputs.assetCurrencyRate, inputs.dividendYield),
      dynamics: lognormal(inputs.vol),
    };
    const contracts = ['call', 'put'].map((optionType) =>
      european({ optionType, strike: inputs.strike, maturity: inputs.years, isQuanto: true }),
    );
    const rest = {
      tradingDays: [],
      fxVols: { years: [1], vols: [inputs.fxVol] },
      discounts: flatTermStructure(1, inputs.payoutRate, 0),
    };
    const [call, put] = await priceJointly(
      [leg],
      { drivers: [[1]], fxCorrelations: [inputs.correlation] },
      contracts,
      ONE_STEP,
      rest,
    );
    expectNear(call, values.call, { allowance: 1e-4, mostError: 1e-3 });
    expectNear(put, values.put, { allowance: 1e-4, mostError: 1e-3 });
  });

  test('a call through a proportional dividend (von Sydow and others)', async () => {
    const { inputs, values } = PUBLISHED['benchop-proportional-dividend'];
    const payouts = [{ years: inputs.exYears, cash: 0, logDrop: Math.log(1 - inputs.dividendFraction) }];
    for (const [at, spot] of inputs.spots.entries()) {
      const rest = {
        curves: { ...flatTermStructure(spot, inputs.rate, 0), payouts },
        tradingDays: [],
        simulateVanillas: true,
      };
      const contract = european({ strike: inputs.strike, maturity: inputs.years });
      const [call] = await price(lognormal(inputs.vol), [contract], { ...ONE_STEP, controlVariates: false }, rest);
      expectNear(call, values.european[at]);
    }
  });
});

test('a basket that starts later pays on its notional, whatever the spot does until then', async () => {
  const contract = european({ strike: 1, start: 2, maturity: 3, basket: basketOf('worst-of', [1]) });
  const [{ value }] = await greeks({
    curves: flatTermStructure(100, 0.08, 0),
    cells: [lognormal(0.2)],
    tradingDays: [],
    contracts: [contract],
    settings: simulationSettingsSchema.parse({ ...ONE_STEP, paths: 20_000 }),
  });
  const option = { optionType: 'call', strike: 1, years: 1, vol: 0.2 } as const;
  expectNear(value[0].price, blackPrice({ ...option, forward: Math.exp(0.08), discount: Math.exp(-0.24) }));
  expect(value[0].delta.value).toBeCloseTo(0, 6);
});

const HESTON = PARAMETERS.heston;
const SKEWED = { periods: [{ until: 2, logStrikes: [-0.5, 0, 0.5], vols: [0.35, 0.22, 0.16] }] };
const EVERY_MODEL = [
  ...Object.keys(PARAMETERS).map((id) => [id, model(id)]),
  ['local-vol', local(SKEWED)],
  ['heston-lsv-100', leveraged(flatLocalVol(0.25), HESTON)],
];

describe.each(EVERY_MODEL)('in %s', (_, dynamics) => {
  test('a basket of one is the single trade', async () => {
    const terms = { optionType: 'put', direction: 'down', knock: 'in', maturity: day(60) };
    const contracts = [
      barrier({ ...terms, strike: 100, barrier: 90 }),
      barrier({ ...terms, strike: 0.8, barrier: 0.72, basket: basketOf('worst-of', [0.8]) }),
    ];
    const [single, basket] = await price(dynamics, contracts, { paths: 4000 });
    expect(basket.value * 125).toBeCloseTo(single.value, 3);
  });

  // The correlation is read back from prices: twice the area under a call's prices by strike is the mean square.
  test('a week’s returns in mid-year have the correlation that was asked for', async () => {
    const settings = simulationSettingsSchema.parse({ paths: 25_600, seed: 7, controlVariates: false });
    const linkage = matchCorrelations({ dynamics: [dynamics, dynamics], settings, correlations: alike(2, 0.6) });
    const [step, still] = [0.01, { curves: flatTermStructure(1, 0, 0), dynamics }];
    const strikes = Array.from({ length: 100 }, (_, at) => 0.5 + step * (at + 0.5));
    const weeks = [90, 110, 130, 150].map((first) => ({ start: day(first), maturity: day(first + 5) }));
    const stripOf = (weights) =>
      weeks.flatMap((week) =>
        strikes.map((strike) =>
          european({
            ...week,
            strike,
            optionType: strike < 1 ? 'put' : 'call',
            basket: { kind: 'average', weights, performances: [1, 1] },
          }),
        ),
      );
    const strips = [
      [1, 0],
      [0, 1],
      [0.5, 0.5],
    ].map(stripOf);
    const prices = await priceJointly([still, still], linkage, strips.flat(), settings);
    const [first, second, average] = strips.map(({ length }, at) =>
      prices.slice(at * length, (at + 1) * length).reduce((total, { value }) => total + value, 0),
    );
    expect(Math.abs((2 * average - (first + second) / 2) / Math.sqrt(first * second) - 0.6)).toBeLessThan(0.05);
  });

  test('the spot drops on an ex-date, and keeps the market’s forward', async () => {
    const slices = [{ expiry: '2025-07-03', years: day(130), forward: 96.5, discount: 0.98, quotes: [] }];
    const dividends = [
      { exDate: '2025-02-03', kind: 'cash', amount: 3 },
      { exDate: '2025-04-01', kind: 'proportional', amount: 0.02 },
    ];
    const own = curvesWithDividends({ date: '2025-01-02', spot: 100, slices }, dividends);
    const sharesAt = [day(21), day(22), day(130)].map((maturity) => european({ strike: 1e-6, maturity }));
    const rest = { curves: { ...own, logDiscounts: [0, 0] }, simulateVanillas: true };
    const [before, after, last] = await price(dynamics, sharesAt, { paths: 12_800, controlVariates: false }, rest);
    expectNear(last, 96.5, { mostError: 0.003 });
    expect(before.value - after.value).toBeCloseTo(3, 0);
    expect(forwardAt(own, day(22) - 1e-9) - forwardAt(own, day(22))).toBeCloseTo(3, 6);
  });
});

test.each(['heston', 'schoebel-zhu'])('in %s, opposite skews do not loosen the spots’ correlation', async (id) => {
  // With next to no vol of vol both are lognormal, and the first of Stulz's cases applies.
  const [row] = rowsOf(PUBLISHED['stulz-two-assets']);
  const level = id === 'heston' ? { v0: 0.09, theta: 0.09 } : { vol0: 0.3, theta: 0.3 };
  const legs = [-0.9, 0.6].map((rho) => ({
    curves: flatTermStructure(100, row.rate, 0),
    dynamics: model(id, { ...level, volOfVol: 0.001, rho }),
  }));
  const contract = european({ maturity: 1, basket: basketOf('worst-of', [100, 100]) });
  const [call] = await priceJointly(legs, { drivers: alike(2, row.rho) }, [contract], { paths: 12_800 });
  expectNear(call, row.value, { mostError: 0.005 });
});

test('a basket’s anchored price is the same in a small book, whose paths are walked once, and in a large one', async () => {
  const curves = flatTermStructure(100, 0.03, 0);
  const underlying = {
    curves,
    cells: [model('heston')],
    anchoring: { surface: SKEWED, targets: [{ localVol: SKEWED }] },
  };
  const joint = {
    others: [underlying],
    linkages: [{ drivers: alike(2, 0.5), commonJumps: 0, fxCorrelations: [0, 0] }],
    discounts: curves,
  };
  const callAt = (strike, maturity = day(60)) => european({ strike, maturity, basket: basketOf('worst-of', [1, 1]) });
  const anchoredIn = async (contracts) => {
    const [prices] = valuesOf(await simulate(requestOf([], contracts, { paths: 6400 }, { ...underlying, joint })));
    return [prices.values[0], prices.anchored.values[0], prices.anchored.standardErrors[0], prices.anchored.values[1]];
  };
  const few = [callAt(0.95), callAt(1, day(130))];
  const small = await anchoredIn(few);
  const large = await anchoredIn([...few, ...Array.from({ length: 150 }, (_, at) => callAt(0.8 + at / 400))]);
  expect(Math.abs(small[1] - small[0])).toBeGreaterThan(1e-4);
  expect(large).toEqual(small.map((figure) => expect.closeTo(figure, 6)));
});

test('quotes put in terms of the part at risk keep their prices', () => {
  const quotes = [70, 100, 130].map((strike) => ({ strike, impliedVol: 0.3 }));
  const slice = { expiry: '2026-01-02', years: 1, forward: 95, discount: 1, quotes };
  const dividends = ['2025-06-02', '2026-06-01'].map((exDate) => ({ exDate, kind: 'cash', amount: 5 }));
  const { spot, slices } = pureSurfaceOf({ date: '2025-01-02', spot: 100, slices: [slice] }, dividends);
  // With no carry, both dividends come off the spot, and the one still to come off the forward and the strikes.
  expect([spot, slices[0].forward]).toEqual([expect.closeTo(90, 9), expect.closeTo(90, 9)]);
  for (const [at, { strike, impliedVol: vol }] of slices[0].quotes.entries()) {
    const quoted = blackPrice({ ...slice, optionType: 'call', strike: quotes[at].strike, vol: 0.3 });
    expect(strike).toBeCloseTo(quotes[at].strike - 5, 9);
    expect(blackPrice({ ...slices[0], optionType: 'call', strike, vol })).toBeCloseTo(quoted, 8);
  }
});
