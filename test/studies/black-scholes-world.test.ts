import { beforeAll, describe, expect, it } from 'vitest';
import { hedgeInWorld, importWorld, WORLD } from '../../bench/studies-world.ts';
import { startService } from '../support/service.ts';

const WEEKS = 16;
const SALES_APART = 4;
const years = (WEEKS * 7) / 365;
const products = [
  { id: 'call', product: 'european', years, terms: { optionType: 'call', strike: 1 } },
  { id: 'put', product: 'european', years, terms: { optionType: 'put', strike: 0.95 } },
  {
    id: 'barrier',
    product: 'barrier',
    years,
    terms: { optionType: 'call', barrierType: 'down-and-out', strike: 1, barrier: 0.92, monitoring: 'weekly' },
  },
];

describe('hedging in a simulated Black-Scholes world, from import to tables', () => {
  const errorsEvery = {};
  const errorsOf = (weeks, product, hedge = 'Delta') =>
    errorsEvery[weeks].find((row) => row.product === product && row.hedge === hedge);

  beforeAll(async () => {
    const service = startService({ threads: 2 });
    await importWorld(service, 12, 'weekly');
    for (const days of [1, 4]) {
      const hedging = { starts: SALES_APART, deltaOnlyMonths: 0 };
      errorsEvery[days] = await hedgeInWorld(service, { days, hedging, products, simulation: { paths: 1280 } });
    }
  }, 300_000);

  it.each(products.map(({ id }) => id))('leaves the %s a mean error of zero', (product) => {
    for (const weeks of [1, 4]) {
      const { mean, deviation, trades } = errorsOf(weeks, product);
      // Trades overlap; counting only those that do not makes the standard error an upper bound.
      const independent = (trades * SALES_APART) / WEEKS;
      expect(independent).toBeGreaterThan(35);
      expect(Math.abs(mean)).toBeLessThan((2.5 * deviation) / Math.sqrt(independent));
    }
  });

  it.each(products.map(({ id }) => id))('halves the %s’s deviation at a quarter of the interval', (product) => {
    const ratio = errorsOf(4, product).deviation / errorsOf(1, product).deviation;
    expect(ratio).toBeGreaterThan(1.6);
    expect(ratio).toBeLessThan(2.4);
  });

  it('matches the deviation that Kamal and Derman derive for the at-the-money call', () => {
    const vega = Math.sqrt(years / (2 * Math.PI));
    const expected = (Math.sqrt(Math.PI / 4) * vega * WORLD.vol) / Math.sqrt(WEEKS);
    expect(Math.abs(errorsOf(1, 'call').deviation / expected - 1)).toBeLessThan(0.2);
  });

  it('finds the minimum-variance hedge to be the delta hedge, and the vega hedge far better', () => {
    const { deviation } = errorsOf(1, 'call');
    expect(errorsOf(1, 'call', 'Minimum variance').deviation).toBeCloseTo(deviation, 8);
    expect(errorsOf(1, 'call', 'Delta-vega').deviation).toBeLessThan(deviation / 10);
  });
});
