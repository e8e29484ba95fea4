import { describe, expect, it } from 'vitest';
import { flatTermStructure } from '../../src/engine/market/term-structure.ts';
import { mean, standardDeviation } from '../../src/engine/math/statistics.ts';
import { simulate } from '../../src/engine/simulation/simulate.ts';
import { geometricAsian, knockOut, SIGMA, vanilla } from './black-scholes-formulas.ts';
import {
  asian,
  barrier,
  CONTINUOUS,
  cliquet,
  day,
  digital,
  european,
  everyNth,
  expectNear,
  lookback,
  MIXED_BOOK,
  model,
  PARAMETERS,
  requestOf,
  valuesOf,
} from './support.ts';
import { flatLocalVol, leveraged, local, localVolOf, quotesOf } from './surfaces.ts';

const FLAT = flatLocalVol(SIGMA);
const hestonLocalVol = localVolOf(model('heston'));

async function anchor(cells, contracts, localVol, settings = {}, spreads = undefined) {
  const anchoring = { surface: localVol, targets: cells.map(() => ({ localVol, spreads })) };
  return valuesOf(await simulate(requestOf(cells, contracts, settings, { anchoring })));
}

const estimateIn = ({ values, standardErrors }, at) => ({ value: values[at], standardError: standardErrors[at] });

describe('anchoring', () => {
  const geometric = asian({ average: 'geometric' });
  const upAndOut = barrier({ monitoring: CONTINUOUS });
  const T = upAndOut.maturity;

  it('gives vanillas the market’s price, and leaves the prices as fitted as they were', async () => {
    const contracts = [european({ strike: 110 }), upAndOut];
    const [cell] = await anchor([model('bates')], contracts, FLAT, { paths: 8000 });
    const [plain] = valuesOf(await simulate(requestOf([model('bates')], contracts, { paths: 8000 })));
    expect(cell.anchored.values[0] / vanilla('call', 100, 110, T)).toBeCloseTo(1, 3);
    expect(cell.anchored.standardErrors[0]).toBe(0);
    expect({ ...cell, anchored: null }).toEqual(plain);
  });

  // Not all: weights cannot change how much a path wiggles between two anchor dates.
  it('takes out most of the error that a wrong volatility makes', async () => {
    const [cell] = await anchor([model('black-scholes', { sigma: 0.27 })], [geometric, upAndOut], FLAT, {
      paths: 200_000,
    });
    const exact = [geometricAsian(geometric, 100), knockOut('call', 100, 95, 120, T)];
    for (const [at, value] of exact.entries()) {
      expect(Math.abs(cell.values[at] / value - 1)).toBeGreaterThan(0.05);
      expect(Math.abs(cell.anchored.values[at] - value)).toBeLessThan(Math.abs(cell.values[at] - value) / 2);
    }
  });

  it('changes nothing but noise in a model that reprices the market', async () => {
    const [{ anchored }] = await anchor([model('black-scholes')], [geometric, upAndOut], FLAT);
    expectNear(estimateIn(anchored, 0), geometricAsian(geometric, 100));
    expectNear(estimateIn(anchored, 1), knockOut('call', 100, 95, 120, T));
    expect(anchored.horizons[0].effectiveSample).toBeGreaterThan(0.995);
    expect(anchored.horizons[0].surfaceMiss.beyondNoise).toBeLessThan(0.0005);
  });

  it('brings a Heston that misses the market near to the same Heston with leverage', async () => {
    const wrong = { ...PARAMETERS.heston, v0: 0.058, theta: 0.066, rho: -0.6 };
    const contracts = [
      barrier(),
      barrier({ optionType: 'put', direction: 'down', knock: 'in', strike: 100, barrier: 80 }),
      asian(),
    ];
    const [heston, exact] = await anchor(
      [model('heston', wrong), leveraged(hestonLocalVol, wrong)],
      contracts,
      hestonLocalVol,
    );
    for (const at of contracts.keys()) {
      const miss = (prices) => Math.abs(prices.values[at] / exact.anchored.values[at] - 1);
      expect(miss(heston)).toBeGreaterThan(0.05);
      expect(miss(heston.anchored)).toBeLessThan(0.4 * miss(heston));
    }
  });

  // Without jumps or carry it is a share that is sold at the barrier, whatever the volatility does.
  it('leaves a knock-out struck at its barrier near the price that every diffusion gives it', async () => {
    const contract = barrier({ direction: 'down', strike: 97, barrier: 97, monitoring: CONTINUOUS });
    const curves = flatTermStructure(100, 0, 0);
    const anchoring = { surface: hestonLocalVol, targets: [{ localVol: hestonLocalVol }] };
    const wrong = model('heston', { v0: 0.07, theta: 0.07, rho: -0.5 });
    const request = requestOf([wrong], [contract], { paths: 40_000 }, { curves, anchoring });
    const [{ anchored }] = valuesOf(await simulate(request));
    expect(Math.abs(anchored.values[0] / (100 - 97) - 1)).toBeLessThan(0.05);
  });

  it('says when a model needs extreme weights, and how far its own paths miss', async () => {
    const [{ anchored }] = await anchor([model('black-scholes', { sigma: 0.15 })], [upAndOut], FLAT, { paths: 20_000 });
    expect(anchored.horizons[0].effectiveSample).toBeLessThan(0.1);
    expect(anchored.horizons[0].surfaceMiss.value).toBeGreaterThan(0.08);
  });

  it('keeps a knock-in and its knock-out adding up to the market’s vanilla', async () => {
    const contracts = [barrier(), barrier({ knock: 'in' }), european({ strike: 95 })];
    const [{ anchored }] = await anchor([model('svj-cj')], contracts, hestonLocalVol, { paths: 8000 });
    expect(anchored.values[0] + anchored.values[1]).toBeCloseTo(anchored.values[2], 4);
  });

  it('moves a price with the bids and asks as its vega says', async () => {
    const quotes = quotesOf(model('black-scholes'));
    const contracts = [european(), digital({ strike: 110 }), asian()];
    const [{ anchored }] = await anchor([local(FLAT)], contracts, FLAT, {}, { quotes, halfSpread: 0.002 });
    const cells = [SIGMA + 0.002, SIGMA - 0.002].map((sigma) => model('black-scholes', { sigma }));
    const [up, down] = valuesOf(await simulate(requestOf(cells, contracts)));
    for (const [at, move] of anchored.spreadMoves[0].entries()) {
      expect(Math.abs(move / ((up.values[at] - down.values[at]) / 2) - 1), contracts[at].kind).toBeLessThan(0.1);
    }
  });

  it('gives a trade the same bits whatever else is in the book or the grid', async () => {
    const cells = [model('bates'), leveraged(hestonLocalVol, PARAMETERS.heston, 0.5)];
    const whole = await anchor(cells, MIXED_BOOK, hestonLocalVol, { paths: 2560 });
    for (const at of [3, 4, 9, 15]) {
      for (const [cell, dynamics] of cells.entries()) {
        const [alone] = await anchor([dynamics], [MIXED_BOOK[at]], hestonLocalVol, { paths: 2560 });
        expect(estimateIn(alone.anchored, 0)).toEqual(estimateIn(whole[cell].anchored, at));
      }
    }
  });

  it('does so too on paths that stride and are not regressed, in uneven batches', async () => {
    const cells = [model('heston', { volOfVol: 0.35 }), model('merton')];
    const trade = asian({ maturity: day(63), fixings: everyNth(7, 63) });
    const settings = { paths: 16_481 };
    const whole = await anchor(cells, [barrier({ monitoring: CONTINUOUS }), trade], hestonLocalVol, settings);
    for (const [cell, dynamics] of cells.entries()) {
      const [alone] = await anchor([dynamics], [trade], hestonLocalVol, settings);
      expect(estimateIn(alone, 0)).toEqual(estimateIn(whole[cell], 1));
      expect(estimateIn(alone.anchored, 0)).toEqual(estimateIn(whole[cell].anchored, 1));
    }
  });

  it.each([
    ['in one round', { paths: 12_800 }],
    ['where most paths are not regressed', { paths: 40_960 }],
    ['over several rounds', { paths: 23_040, targetError: 1e-6 }],
  ])('states errors that match the scatter over seeds, %s', async (_, settings) => {
    const maturity = day(42);
    const contracts = [
      barrier({ maturity, barrier: 110 }),
      asian({ maturity, fixings: everyNth(6, 42) }),
      lookback({ maturity }),
      cliquet({ maturity, resets: everyNth(14, 42) }),
    ];
    const cells = [model('heston', { v0: 0.058, rho: -0.6 })];
    const runs = [];
    for (let seed = 1; seed <= 80; seed++)
      runs.push((await anchor(cells, contracts, hestonLocalVol, { ...settings, seed }))[0]);
    for (const [at, { kind }] of contracts.entries()) {
      const stated = Math.sqrt(mean(runs.map(({ anchored }) => anchored.standardErrors[at] ** 2)));
      const ratio = standardDeviation(runs.map(({ anchored }) => anchored.values[at])) / stated;
      // Three deviations of a standard deviation from 80 values.
      expect(Math.abs(ratio - 1), `${kind}: ${ratio}`).toBeLessThan(0.24);
    }
  });
});
