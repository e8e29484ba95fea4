import { describe, expect, it } from 'vitest';
import { localVolAt } from '../../src/engine/local-vol/grid.ts';
import { fitMarketSurface } from '../../src/engine/local-vol/market-surface.ts';
import { impliedVolAt, impliedVolsOn } from '../../src/engine/local-vol/pricing.ts';
import { blackPrice, blackVega } from '../../src/engine/market/black.ts';
import { impliedVol } from '../../src/engine/market/implied-vol.ts';
import { flatTermStructure } from '../../src/engine/market/term-structure.ts';
import { mean } from '../../src/engine/math/statistics.ts';
import { dynamicsOf } from '../../src/engine/models/index.ts';
import { onThisThread } from '../../src/engine/simulation/batch/runner.ts';
import { runPlan } from '../../src/engine/simulation/estimate/run-plan.ts';
import { greeks } from '../../src/engine/simulation/greeks/greeks.ts';
import { fitLeverage } from '../../src/engine/simulation/leverage/leverage.ts';
import { FIRST_NODE, TABLE_LENGTH } from '../../src/engine/simulation/leverage/table.ts';
import { buildPlan } from '../../src/engine/simulation/plan/plan.ts';
import { refinementLevelOf } from '../../src/engine/simulation/plan/refinement.ts';
import { buildTimeSteps } from '../../src/engine/simulation/plan/time-steps.ts';
import PUBLISHED from '../fixtures/published-local-vol.json' with { type: 'json' };
import { backwardValue } from '../local-vol/independent.ts';
import { evenly } from '../local-vol/support.ts';
import { discount, knockOut, SIGMA, vanilla } from './black-scholes-formulas.ts';
import {
  barrier,
  CONTINUOUS,
  cliquet,
  day,
  european,
  expectNear,
  lookback,
  MARKET,
  model,
  PARAMETERS,
  price,
  requestOf,
  valuesOf,
} from './support.ts';
import { flatLocalVol, leveraged, local, localVolOf } from './surfaces.ts';

const published = (id) => PUBLISHED.find((each) => each.id === id);
const curvesOf = ({ spot, rate, dividendYield }) => ({ curves: flatTermStructure(spot, rate, dividendYield) });
const HESTON = PARAMETERS.heston;
const hestonLocalVol = localVolOf(model('heston'));

describe('local volatility', () => {
  it('is Black-Scholes where it is flat', async () => {
    const contract = barrier({ monitoring: CONTINUOUS });
    const [estimate] = await price(local(flatLocalVol(SIGMA)), [contract]);
    expectNear(estimate, knockOut('call', 100, 95, 120, contract.maturity));
  });

  it('prices continuous barriers on a skew as a backward equation does', async () => {
    const years = day(261);
    const terms = { monitoring: CONTINUOUS, maturity: years, strike: 100 };
    const contracts = [barrier(terms), barrier({ ...terms, optionType: 'put', direction: 'down', barrier: 75 })];
    const estimates = await price(local(hestonLocalVol), contracts, { paths: 200_000 });
    const solve = (option) =>
      100 *
      discount(years) *
      backwardValue((time, logStrike) => localVolAt(hestonLocalVol, time, logStrike), {
        years,
        carry: MARKET.rate - MARKET.dividendYield,
        ...option,
      });
    expectNear(estimates[0], solve({ payoff: (x) => Math.max(x - 1, 0), lower: -2, upper: Math.log(1.2) }));
    expectNear(estimates[1], solve({ payoff: (x) => Math.max(1 - x, 0), lower: Math.log(0.75), upper: 1.2 }));
  });

  it.each([0, 1, 2])('gives BENCHOP’s call %i from its paths', async (at) => {
    const { inputs, values } = published('benchop-local-vol');
    const spot = inputs.spots[at];
    const logStrikes = evenly(-2, 2, 201);
    const periods = evenly(0.01, 1, 100).map((until) => {
      const levels = logStrikes.map((k) => (spot / 100) * Math.exp(inputs.rate * (until - 0.005) + k));
      const vols = levels.map((x) => 0.15 + (0.15 * (0.5 + 2 * (until - 0.005)) * (x - 1.2) ** 2) / (x ** 2 + 1.44));
      return { until, logStrikes, vols };
    });
    const market = { ...curvesOf({ spot, rate: inputs.rate, dividendYield: 0 }), simulateVanillas: true };
    const [estimate] = await price(local({ periods }), [european({ maturity: 1 })], {}, market);
    expectNear(estimate, values[at]);
  });

  it('fits Andreasen and Huge’s quotes on average as closely as QuantLib asks', () => {
    const { inputs, values } = published('andreasen-huge-sx5e-2010');
    const slices = inputs.years.map((years, column) => ({
      ...{ expiry: inputs.date, years, forward: 1, discount: 1 },
      quotes: inputs.strikeOverSpot
        .map((strike, row) => ({ strike, impliedVol: inputs.vols[row][column] }))
        .filter((quote) => quote.impliedVol !== null),
    }));
    const { localVol, fit } = fitMarketSurface({ date: inputs.date, spot: 1, slices });
    const smiles = slices.map(({ years, quotes }) => ({ years, logStrikes: quotes.map((q) => Math.log(q.strike)) }));
    const misses = impliedVolsOn(localVol, smiles).flatMap((vols, at) =>
      vols.map((vol, strike) => Math.abs(vol - slices[at].quotes[strike].impliedVol)),
    );
    expect(mean(misses)).toBeLessThan(values.quantLibTestLimitsInVol.mean);
    // The lower wing of the one butterfly that has a negative price.
    expect(fit.expiries.flatMap(({ givenUpStrikes }) => givenUpStrikes)).toEqual([0.5864]);
  });
});

describe('leverage', () => {
  const contracts = [barrier(), lookback(), cliquet()];
  const expectSame = (estimates, others) => {
    for (const [at, other] of others.entries()) {
      expectNear(estimates[at], other.value, { allowance: 4 * other.standardError, label: contracts[at].kind });
    }
  };

  it('is one on Heston’s own surface', async () => {
    const { volatility } = leveraged(hestonLocalVol, HESTON);
    const { settings, curves } = requestOf([], []);
    const level = refinementLevelOf([{ volatility, jumps: [] }], settings);
    const steps = buildTimeSteps(evenly(0, 0.5, 183), curves, settings, [level])[level];
    const table = fitLeverage({ volatility, steps, settings }).subarray(-TABLE_LENGTH);
    const [firstLogSpot, nodesPerUnit] = table;
    for (const logSpot of [-0.25, -0.1, 0, 0.1, 0.15]) {
      expect(Math.abs(table[FIRST_NODE + Math.round((logSpot - firstLogSpot) * nodesPerUnit)] - 1)).toBeLessThan(0.05);
    }
    expectSame(await price({ volatility, jumps: [] }, contracts), await price(model('heston'), contracts));
  });

  it('is local volatility with no mixing', async () => {
    expectSame(
      await price(leveraged(hestonLocalVol, HESTON, 0), contracts),
      await price(local(hestonLocalVol), contracts),
    );
  });

  it('takes the whole smile out of Heston where the market has none', async () => {
    const strikes = [75, 90, 100, 110, 130];
    const options = strikes.map((strike) => european({ strike, optionType: strike < 100 ? 'put' : 'call' }));
    const estimates = await price(leveraged(flatLocalVol(SIGMA), HESTON), options, {}, { simulateVanillas: true });
    for (const [at, { optionType, strike, maturity }] of options.entries()) {
      expectNear(estimates[at], vanilla(optionType, 100, strike, maturity), { mostError: 0.03 });
    }
  });

  it('reprices a skew within a quarter of a vol point and noise, though many paths’ variance is near zero', async () => {
    const skew = { periods: [{ until: 1, logStrikes: [-1, 0, 0.5], vols: [1, 0.55, 0.4] }] };
    const wild = { v0: 0.3, kappa: 2, theta: 0.3, volOfVol: 3, rho: -0.5 };
    const maturity = day(63);
    const options = [100, 115, 170].map((strike) => european({ strike, maturity }));
    const market = { ...curvesOf({ spot: 100, rate: 0, dividendYield: 0 }), simulateVanillas: true };
    const estimates = await price(leveraged(skew, wild), options, { paths: 200_000 }, market);
    for (const [at, { strike }] of options.entries()) {
      const option = { optionType: 'call', forward: 100, discount: 1, years: maturity, strike };
      const exact = { ...option, vol: impliedVolAt(skew, maturity, Math.log(strike / 100)) };
      const { value, standardError } = estimates[at];
      expect(Math.abs(value - blackPrice(exact))).toBeLessThan(0.0025 * blackVega(exact) + 2 * standardError);
    }
  });

  it('gives QuantLib’s forward smile', async () => {
    const { inputs, values, tolerance } = published('lsv-forward-start-smile');
    const { spot, rate, dividendYield } = inputs;
    const options = inputs.k.map((strike) =>
      european({ strike, optionType: strike < 1 ? 'put' : 'call', start: 1, maturity: 2 }),
    );
    const dynamics = leveraged(flatLocalVol(inputs.flatLocalVol), inputs.heston);
    const estimates = await price(dynamics, options, { paths: 300_000 }, curvesOf(inputs));
    const market = {
      forward: Math.exp(rate - dividendYield),
      discount: spot * Math.exp(-dividendYield - rate),
      years: 1,
    };
    for (const [at, { value, standardError }] of estimates.entries()) {
      const [vol, higher] = [value, value + standardError].map((each) =>
        impliedVol({ ...market, ...options[at], price: each }),
      );
      expectNear({ value: vol, standardError: higher - vol }, values.forwardImpliedVols[at], { allowance: tolerance });
    }
  });

  it('gives Clark’s moustache of double no-touches', async () => {
    const { inputs, values, tolerance } = published('lsv-double-no-touch');
    const heston = dynamicsOf('heston', inputs.marketHeston);
    const market = requestOf([], [], {}, curvesOf(inputs));
    const survives =
      (distance) =>
      (_, { rows, paths }) => {
        const extreme = (side) => paths.extreme({ side, monitoring: CONTINUOUS, start: 0, maturity: 1 });
        const [dead, alive] = [rows.constant(0), rows.constant(1)];
        const belowTop = rows.choose(extreme(1), 1, Math.log(1 + distance / 100), dead, alive);
        return {
          amount: rows.choose(extreme(-1), -1, Math.log(1 - distance / 100), dead, belowTop),
          unit: 1,
          controls: [],
        };
      };
    const items = inputs.d.map((distance) => ({ contract: european({ maturity: 1 }), adapt: survives(distance) }));
    const [call] = await price(heston, [european({ maturity: 1 })], {}, curvesOf(inputs));
    const expiry = { forward: 100 * Math.exp(0.01), discount: Math.exp(-0.02), years: 1 };
    const sigma = impliedVol({ ...expiry, optionType: 'call', strike: 100, price: call.value });
    const dynamics = leveraged(localVolOf(heston), inputs.marketHeston, inputs.mixing);
    const scenarios = [{ dynamics, level: refinementLevelOf([dynamics], market.settings) }];
    const results = [];
    await runPlan({ plan: buildPlan(items, market), market, scenarios, runner: onThisThread }, (_, prices) =>
      results.push(prices),
    );
    const [prices] = valuesOf(results);
    for (const [at, distance] of inputs.d.entries()) {
      const [lower, upper] = [Math.log(1 - distance / 100), Math.log(1 + distance / 100)];
      const lognormal =
        expiry.discount * backwardValue(() => sigma, { years: 1, payoff: () => 1, lower, upper, carry: 0.01 });
      const expected = values.lsvMinusBlackScholesAtStrike100ImpliedVol[at];
      expect(Math.abs(prices.values[at] - lognormal - expected), `${distance}`).toBeLessThan(tolerance);
    }
  });
});

describe('Greeks with a local vol', () => {
  it('hold it fixed in the spot, as QuantLib’s deltas by mixing do', async () => {
    const { inputs, values, tolerance } = published('lsv-delta-by-mixing');
    const localVol = localVolOf(dynamicsOf('heston', inputs.marketHeston));
    const cells = [
      local(localVol),
      leveraged(localVol, inputs.marketHeston, 0.5),
      leveraged(localVol, inputs.marketHeston),
    ];
    const contract = barrier({ optionType: 'put', strike: 100, barrier: 10, direction: 'down', maturity: 1 });
    const request = requestOf(cells, [contract], {}, { ...curvesOf(inputs), wanted: ['delta'] });
    const expected = [values.localVolDelta, values.lsvDelta[4], values.lsvDelta[9]];
    for (const [at, [{ delta }]] of valuesOf(await greeks(request)).entries()) {
      expectNear(delta, expected[at], { allowance: tolerance });
    }
  });

  it('give Heston’s minimum-variance delta where the leverage is one, and Black’s vega to the surface', async () => {
    const cells = [model('heston'), leveraged(hestonLocalVol, HESTON), local(flatLocalVol(SIGMA))];
    const option = european();
    const [[heston], [withLeverage], [flat]] = valuesOf(await greeks(requestOf(cells, [option], { paths: 40_000 })));
    expectNear(withLeverage.minimumVarianceDelta, heston.minimumVarianceDelta.value, { allowance: 0.002 });
    const blackAt = (sigma) => vanilla('call', 100, 100, option.maturity, sigma);
    expect(flat.vega.value / ((blackAt(SIGMA + 0.01) - blackAt(SIGMA - 0.01)) / 0.02)).toBeCloseTo(1, 2);
    expect(flat.minimumVarianceDelta.value).toBeCloseTo(flat.delta.value, 12);
    expect(withLeverage.longRunVega).toBeNull();
  });
});
