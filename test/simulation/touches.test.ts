import { expect, test } from 'vitest';
import { flatTermStructure } from '../../src/engine/market/term-structure.ts';
import { normalPdf } from '../../src/engine/math/normal.ts';
import published from '../fixtures/published-double-barriers.json' with { type: 'json' };
import { discount, hitProbability, integrate, logDrift, paidAtHit, SIGMA } from './black-scholes-formulas.ts';
import { barrier, CONTINUOUS, day, european, expectNear, MARKET, model, price } from './support.ts';

const T = day(130);
const PATHS = { paths: 60_000 };
const corridor = { direction: 'down', barrier: 82, upperBarrier: 125 };
const touch = (terms) => ({
  ...{ kind: 'touch', start: 0, maturity: T, monitoring: CONTINUOUS, direction: 'down', barrier: 85 },
  ...{ knock: 'in', payout: 10, timing: 'maturity', ...terms },
});

/** Of the log return on the paths that have stayed between two log levels, by the method of images. */
function survivingDensity(x, low, high, years) {
  const deviation = SIGMA * Math.sqrt(years);
  let density = 0;
  for (let image = -6; image <= 6; image++) {
    const shift = 2 * image * (high - low);
    density += normalPdf((x - shift) / deviation) - normalPdf((x - shift - 2 * high) / deviation);
  }
  return (density / deviation) * Math.exp((logDrift() * (x - (logDrift() * years) / 2)) / SIGMA ** 2);
}

function meanInside(payoff, years = T, widening = 0) {
  const [low, high] = [Math.log(0.82) - widening, Math.log(1.25) + widening];
  return integrate((x) => payoff(100 * Math.exp(x)) * survivingDensity(x, low, high, years), low, high, 600);
}

test('double barriers have the values of Haug (2007)', async () => {
  const cases = published.rows.map((row) => Object.fromEntries(published.columns.map((name, at) => [name, row[at]])));
  const tradingDays = Array.from({ length: 126 }, (_, at) => (at + 1) / 252);
  for (const [sigma, own] of Map.groupBy(cases, ({ vol }) => vol)) {
    const contracts = own.map(({ knock, lower, upper, type, strike, years }) =>
      barrier({
        ...{ direction: 'down', barrier: lower, upperBarrier: upper, knock: knock.slice('knock'.length) },
        ...{ optionType: type, strike, maturity: years, monitoring: CONTINUOUS },
      }),
    );
    const curves = flatTermStructure(own[0].spot, own[0].rate, own[0].q);
    const prices = await price(model('black-scholes', { sigma }), contracts, PATHS, { curves, tradingDays });
    for (const [at, { value, standardError }] of prices.entries()) {
      // A few paths in a million can decide the last digits, and none may have been drawn.
      const allowance = 4 * standardError + 5 * published.tolerance;
      expect(Math.abs(value - own[at].value), JSON.stringify(own[at])).toBeLessThan(allowance);
      expect(standardError).toBeLessThan(0.03);
    }
  }
});

test('touches and rebates have their closed forms, on one barrier and on two', async () => {
  const survival = meanInside(() => 1);
  // By parts, a unit paid at the hit is 1 less the survivors' unit and the interest until then.
  const alive = (years) => (years < 0.002 ? 1 : meanInside(() => 1, years));
  const atEitherHit = 1 - discount(T) * survival - MARKET.rate * integrate((t) => discount(t) * alive(t), 0, T, 100);
  const option = (optionType, strike) =>
    discount(T) * meanInside((spot) => Math.max(optionType === 'call' ? spot - strike : strike - spot, 0));
  const pair = { ...corridor, monitoring: CONTINUOUS };
  // Broadie, Glasserman and Kou (1997): a daily barrier is a continuous one a little further away.
  const dailyShift = 0.5826 * SIGMA * Math.sqrt(T / 130);
  const cases = [
    [touch({}), 10 * discount(T) * hitProbability(Math.log(0.85), T)],
    [touch({ direction: 'up', barrier: 115, timing: 'hit' }), 10 * paidAtHit(Math.log(1.15), T)],
    [
      touch({ direction: 'up', barrier: 115, knock: 'out' }),
      10 * discount(T) * (1 - hitProbability(Math.log(1.15), T)),
    ],
    [touch({ start: day(30), barrier: 0.9 }), 10 * discount(T) * hitProbability(Math.log(0.9), T - day(30))],
    [touch({ ...corridor, knock: 'out' }), 10 * discount(T) * survival],
    [touch({ ...corridor, timing: 'hit' }), 10 * atEitherHit],
    [
      touch({ ...corridor, knock: 'out', monitoring: { kind: 'daily' } }),
      10 * discount(T) * meanInside(() => 1, T, dailyShift),
    ],
    [barrier({ ...pair, strike: 70, rebate: 4, rebateTiming: 'hit' }), option('call', 70) + 4 * atEitherHit],
    [barrier({ ...pair, optionType: 'put', strike: 130 }), option('put', 130)],
    [barrier({ ...pair, strike: 130, rebate: 4 }), 4 * discount(T) * (1 - survival)],
  ];
  const contracts = cases.map(([contract]) => contract);
  const prices = await price(model('black-scholes'), contracts, PATHS);
  for (const [at, [, exact]] of cases.entries())
    expectNear(prices[at], exact, { label: `case ${at}`, mostError: 0.01 });
});

test('a payment at the hit is discounted from the earlier of two barriers', async () => {
  const atHit = { timing: 'hit', payout: 1, maturity: day(260), monitoring: { kind: 'daily' } };
  const [pair, inner] = await price(
    model('black-scholes'),
    // The first close is beyond one barrier or the other, and many paths reach the second much later.
    [touch({ ...atHit, barrier: 99.9999, upperBarrier: 100.0001 }), touch({ ...atHit, barrier: 99.9999 })],
    { paths: 4000 },
  );
  expect(pair.value).toBeCloseTo(discount(day(1)), 5);
  expect(inner.value).toBeLessThan(pair.value);
});

test('with jumps too, in and out add up to the vanilla, or to the payout', async () => {
  const both = (make) => ['in', 'out'].map((knock) => make({ ...corridor, knock }));
  const contracts = [...both(barrier), european({ strike: 95 }), ...both(touch)];
  const [knockIn, knockOut, vanilla, oneTouch, noTouch] = await price(model('bates'), contracts, { paths: 8000 });
  expect(knockIn.value + knockOut.value).toBeCloseTo(vanilla.value, 3);
  expect(oneTouch.value + noTouch.value).toBeCloseTo(10 * discount(T), 4);
});
