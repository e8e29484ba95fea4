import { describe, expect, test } from 'vitest';
import { blackPrice } from '../../src/engine/market/black.ts';
import { flatTermStructure } from '../../src/engine/market/term-structure.ts';
import { stripThrough } from '../../src/engine/payoff/log-contract.ts';
import { tradingDayTimes } from '../../src/engine/products/schedule.ts';
import { swapOutlookOf } from '../../src/engine/risk/outlook/swap.ts';
import PUBLISHED from '../fixtures/published-notes-and-swaps.json' with { type: 'json' };
import { price } from '../simulation/support.ts';
import { closes, resolve, TODAY, trade, warningsOf } from './support.ts';

const [RATE, YIELD, VOL] = [0.04, 0.015, 0.25];
const curves = flatTermStructure(100, RATE, YIELD);
const NEW = { product: 'variance-swap', strike: '20%', start_date: TODAY, maturity_date: '2024-06-14' };
/** Ten returns so far, and 65 to come. */
const RUNNING = { ...NEW, start_date: '2024-03-01' };
const YEARS = 91 / 365;
const discount = Math.exp(-RATE * YEARS);
const BLACK_SCHOLES = { volatility: { kind: 'constant', sigma: VOL }, jumps: [] };

/** The mean of the squared log returns over whole weeks, each of four one-day steps and one of three. */
const squaresOver = (weeks) =>
  weeks * (VOL ** 2 * (7 / 365) + (RATE - YIELD - VOL ** 2 / 2) ** 2 * ((4 + 9) / 365 ** 2));
const variancePayoff = (variance) => (100 * (variance - 0.04)) / 0.4;

async function expectPrice(cells, exact, allowance = 1e-4, own = curves) {
  const { contract } = resolve(cells);
  const market = { curves: own, tradingDays: tradingDayTimes(TODAY, new Set(), [contract]) };
  const [{ value, standardError }] = await price(BLACK_SCHOLES, [contract], { paths: 30_000 }, market);
  expect(standardError).toBeLessThan(0.02);
  expect(Math.abs(value - exact)).toBeLessThan(4 * standardError + allowance);
}

describe('in Black-Scholes', () => {
  test('a variance swap has its closed form when new, running, forward starting or worth less than nothing', async () => {
    await expectPrice(NEW, discount * variancePayoff((252 / 65) * squaresOver(13)));
    const blended = (10 * 0.4 ** 2 + 252 * squaresOver(13)) / 75;
    await expectPrice({ ...RUNNING, realised_vol: '40%' }, discount * variancePayoff(blended));
    await expectPrice({ ...NEW, start_date: '2024-04-12' }, discount * variancePayoff((252 / 45) * squaresOver(9)));
    await expectPrice({ ...NEW, strike: '40' }, (discount * 100 * ((252 / 65) * squaresOver(13) - 0.16)) / 0.8);
  });

  test('a volatility swap is below the root of the variance by its convexity', async () => {
    const variance = (252 / 65) * squaresOver(13);
    // A squared normal return varies by twice its mean squared. The next term of the expansion is under 0.005 points.
    const relativeVariance = (2 * 13 * (4 + 9)) / 91 ** 2;
    const vol = Math.sqrt(variance) * (1 - relativeVariance / 8);
    await expectPrice({ ...NEW, product: 'vol swap' }, discount * 100 * (vol - 0.2), 0.005);
  });

  test('a cap that is sure to bind is what it pays', async () => {
    await expectPrice({ ...NEW, strike: '5%', cap: '2' }, (discount * 100 * (0.1 ** 2 - 0.05 ** 2)) / 0.1);
    await expectPrice({ ...RUNNING, product: 'vol swap', realised_vol: '150%', cap: '2.5' }, discount * 30);
  });
});

describe('a swap’s past', () => {
  const history = closes('2024-03-01', { '2024-03-06': 103 });
  const realised = Math.sqrt((252 / 10) * 2 * Math.log(1.03) ** 2);

  test('comes from the spot history, and settles it on its last day', () => {
    const { contract } = resolve(RUNNING, { history });
    expect(contract).toMatchObject({ returns: 75, past: { returns: 10, vol: expect.closeTo(realised, 12) } });
    expect(resolve({ ...RUNNING, maturity_date: TODAY }, { history }).amount).toBeCloseTo(
      variancePayoff(realised ** 2),
      10,
    );
  });

  test('in the book may be rounded, is an alert where it is a little off, and stops the price where it is far off', () => {
    const withBook = (gap) => resolve({ ...RUNNING, realised_vol: (realised + gap).toFixed(4) }, { history });
    expect([0, 0.003].map(withBook).map(warningsOf)).toEqual([[], ['past-disagrees']]);
    expect(withBook(0.05)).toMatchObject({ status: 'unpriced', reason: 'inconsistent-past' });
    expect(resolve(RUNNING)).toMatchObject({ reason: 'missing-past', message: expect.stringMatching(/realised_vol/) });
  });
});

test('a swap’s strike is a vol however it is written, and what cannot be one is refused', () => {
  const strikes = ['20%', '0.2', '20'].map((strike) => resolve({ ...NEW, strike }));
  expect(strikes.map(({ contract, notes }) => [contract.strikeVol, notes.length])).toEqual([
    [0.2, 0],
    [0.2, 0],
    [0.2, 1],
  ]);
  expect(() => trade({ ...NEW, strike: '400' })).toThrow(/not a likely vol/);
  expect(() => trade({ ...NEW, cap: '50' })).toThrow(/multiple of the strike/);
  expect(() => trade({ ...NEW, underlying: 'X|Y' })).toThrow(/one underlying/);
});

describe('the replicated variance', () => {
  test('is that of Demeterfi, Derman, Kamal and Zou (1999) on their strikes', () => {
    const { inputs, values, tolerance } = PUBLISHED.cases.find(({ id }) => id === 'variance-swap-strip');
    const { spot, rate, years, strikes, vols } = inputs;
    const growth = Math.exp(rate * years);
    // Their strip is centred on the spot, and its outermost options reach one strike further.
    const strip = stripThrough([45, ...strikes, 140].map((strike) => strike / spot));
    const costs = strip.map(({ optionType, strike, weight }) => {
      const vol = vols[strikes.indexOf(Math.round(spot * strike))];
      return weight * blackPrice({ optionType, strike, vol, years, forward: growth, discount: 1 });
    });
    const cost = costs.reduce((total, each) => total + each, 0);
    expect(Math.abs((2 / years) * (rate * years - (growth - 1) + cost) - values.fairVariance)).toBeLessThan(tolerance);
  });

  const periods = [0.2, 0.3].map((vol, at) => ({ until: [28 / 365, 30][at], logStrikes: [-1, 1], vols: [vol, vol] }));
  const surface = { localVol: { periods }, quotedRanges: [{ years: YEARS, low: -3, high: 0 }] };
  const outlookOf = (cells) => swapOutlookOf(resolve(cells).contract, surface, curves);

  test('is the surface’s own where it has no smile, also from a later start and beside a past', () => {
    const total = (0.04 * 28 + 0.09 * 63) / 365;
    const running = outlookOf({ ...RUNNING, realised_vol: '40%' });
    expect(running.replicatedVariance).toBeCloseTo((252 / 65) * total, 4);
    expect(running.uncappedValue).toBeCloseTo(discount * variancePayoff((10 * 0.16 + 252 * total) / 75), 1.8);
    expect(running.shareBeyondQuotes).toBeCloseTo(0.5 - Math.sqrt(total / (2 * Math.PI)) / 3, 1.5);
    expect(outlookOf({ ...NEW, start_date: '2024-04-12' }).replicatedVariance).toBeCloseTo(
      (252 / 45) * 0.09 * (63 / 365),
      4,
    );
  });

  test('under cash dividends is what a simulation of the spot’s own returns gives', async () => {
    const payouts = [32 / 365, 1].map((years) => ({ years, cash: 5, logDrop: 0 }));
    const paying = {
      ...curves,
      payouts: [...payouts, { years: 0.2, cash: 0, logDrop: -0.03 }].sort((a, b) => a.years - b.years),
    };
    const flat = { ...surface, localVol: { periods: [{ until: 30, logStrikes: [-1, 1], vols: [VOL, VOL] }] } };
    // The dividends move it by over a point. The strips leave out that a drop and its day's move covary: 0.015 points.
    await expectPrice(NEW, swapOutlookOf(resolve(NEW).contract, flat, paying).uncappedValue, 0.015, paying);
  });
});
