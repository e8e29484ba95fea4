import { expect, it } from 'vitest';
import { blackPrice, blackVega } from '../../src/engine/market/black.ts';
import { impliedVol } from '../../src/engine/market/implied-vol.ts';
import { normalCdf } from '../../src/engine/math/normal.ts';
import { createRandom } from '../../src/engine/math/random.ts';

const outOfTheMoney = (strike, years) => ({
  optionType: strike >= 100 ? 'call' : 'put',
  forward: 100,
  strike,
  years,
  discount: 1,
});

// The expected values in both tables were computed with mpmath at 50 digits.
it.each([
  [-37, 5.725571222524577e-300],
  [-20, 2.7536241186062337e-89],
  [-15.99, 7.501550411768219e-58],
  [-8.3, 5.205569744890254e-17],
  [-1.07, 0.1423096543559392],
  [0.3, 0.6179114221889527],
  [4, 0.9999683287581669],
])('the normal distribution at %d is %d', (x, expected) => {
  expect(Math.abs(normalCdf(x) / expected - 1)).toBeLessThan(2e-14);
});

it.each([
  [100, 1, 0.2, 7.965567455405797],
  [100, 0.0001, 0.05, 0.0199471138122892],
  [150, 0.02, 0.1, 2.6659445121225544e-182],
  [20, 0.1, 0.2, 4.1720148788331206e-144],
  [101, 0.004, 0.01, 1.804766034189613e-58],
  [1000, 10, 1.5, 94.89972849761939],
  [5, 2, 0.3, 1.0468294585218792e-12],
])('strike %d, %d years and vol %d give %d, and back', (strike, years, vol, price) => {
  const option = outOfTheMoney(strike, years);
  expect(Math.abs(blackPrice({ ...option, vol }) / price - 1)).toBeLessThan(5e-12);
  expect(Math.abs(impliedVol({ ...option, price }) / vol - 1)).toBeLessThan(1e-14);
});

it('recovers the vol to machine precision however far out the wing', () => {
  const random = createRandom(1);
  let worst = 0;
  for (let draw = 0; draw < 20_000; draw++) {
    const option = outOfTheMoney(
      100 * Math.exp(random.normal() * random.uniform() ** 3),
      10 ** (4 * random.uniform() - 3),
    );
    const vol = 0.02 + random.uniform();
    const price = blackPrice({ ...option, vol });
    if (price > 1e-300) worst = Math.max(worst, Math.abs(impliedVol({ ...option, price }) / vol - 1));
  }
  expect(worst).toBeLessThan(1e-14);
});

it('inverts an option in the money, and finds no vol outside the arbitrage bounds', () => {
  const option = { optionType: 'call', forward: 100, strike: 80, years: 1, discount: 0.5 };
  expect(impliedVol({ ...option, price: blackPrice({ ...option, vol: 0.3 }) })).toBeCloseTo(0.3, 13);
  for (const price of [-1, 10, 50, Number.NaN]) expect(impliedVol({ ...option, price })).toBeNull();
});

it('gives the slope of the price as vega', () => {
  const option = { ...outOfTheMoney(120, 2), discount: 0.9 };
  const slope = (blackPrice({ ...option, vol: 0.25001 }) - blackPrice({ ...option, vol: 0.24999 })) / 0.00002;
  expect(blackVega({ ...option, vol: 0.25 })).toBeCloseTo(slope, 6);
});
