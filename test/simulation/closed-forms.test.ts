import { describe, expect, it } from 'vitest';
import { discountAt, forwardAt } from '../../src/engine/market/term-structure.ts';
import { normalCdf, normalPdf } from '../../src/engine/math/normal.ts';
import { createRandom } from '../../src/engine/math/random.ts';
import { mean, standardDeviation } from '../../src/engine/math/statistics.ts';
import {
  discount,
  excessOfExtreme,
  exchange,
  geometricAsian,
  hitProbability,
  integrate,
  knockOut,
  logDrift,
  paidAtHit,
  SIGMA,
  vanilla,
} from './black-scholes-formulas.ts';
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
  MARKET,
  model,
  price,
} from './support.ts';

const T = day(130);
const START = day(40);
/** Today's value of one share delivered at START, per unit of the spot then. */
const SHARE_AT_START = 100 * Math.exp(-MARKET.dividendYield * START);
const growth = (years) => Math.exp((MARKET.rate - MARKET.dividendYield) * years);

async function expectPrices(cases, rest = {}) {
  const prices = await price(
    model('black-scholes'),
    cases.map(([contract]) => contract),
    { paths: 409_600 },
    rest,
  );
  for (const [index, [, expected]] of cases.entries())
    expectNear(prices[index], expected, { label: `case ${index}`, mostError: 0.01 });
}

describe('under Black and Scholes', () => {
  it('prices digitals and forward starts', () => {
    const above = (moneyness, years) =>
      normalCdf((logDrift() * years - Math.log(moneyness)) / (SIGMA * Math.sqrt(years)));
    const cases = [
      [digital({ strike: 105 }), 10 * discount(T) * above(1.05, T)],
      [digital({ strike: 0.95, start: START, optionType: 'put' }), 10 * discount(T) * (1 - above(0.95, T - START))],
      [european({ strike: 90, optionType: 'put' }), vanilla('put', 100, 90, T)],
      [european({ strike: 1.1, start: START }), SHARE_AT_START * vanilla('call', 1, 1.1, T - START)],
    ];
    return expectPrices(cases, { simulateVanillas: true });
  });

  it('prices geometric Asians: new, seasoned, floating, daily and with a repeated fixing', () => {
    const past = { count: 9, average: 92 };
    const terms = [
      {},
      { past, strike: 96 },
      { strike: null },
      { strike: null, optionType: 'put', past },
      { fixings: everyNth(1, 120, 7) },
      { fixings: [day(50), day(50), day(51), T] },
    ];
    const contracts = terms.map((own) => asian({ average: 'geometric', ...own }));
    const forward = asian({ average: 'geometric', start: START, strike: 1.02, fixings: everyNth(10, 130, 40) });
    const seenFromStart = { ...forward, maturity: T - START, fixings: forward.fixings.map((time) => time - START) };
    return expectPrices([
      ...contracts.map((contract) => [contract, geometricAsian(contract, 100)]),
      [forward, SHARE_AT_START * geometricAsian(seenFromStart, 1)],
    ]);
  });

  it('prices arithmetic Asians whose past leaves a vanilla, a forward or a known sum', () => {
    const past = { count: 3, average: 104 };
    const fixings = everyNth(1, 130);
    const sureAverage = (3 * 104 + 100 * fixings.reduce((total, time) => total + growth(time), 0)) / 133;
    return expectPrices([
      [asian({ fixings: [T], past }), vanilla('call', 100, 88, T) / 4],
      [asian({ fixings: [T], past, strike: null, optionType: 'put' }), 0.75 * vanilla('put', 100, 104, T)],
      [asian({ fixings, past, strike: 2 }), discount(T) * (sureAverage - 2)],
      [asian({ fixings: [], past }), 4 * discount(T)],
      [asian({ fixings: [], past, strike: null }), vanilla('call', 100, 104, T)],
    ]);
  });

  it('prices continuous barriers with rebates, also forward starting', () => {
    const up = { monitoring: CONTINUOUS, barrier: 112, rebate: 30 };
    const down = { monitoring: CONTINUOUS, barrier: 0.92, strike: 1, direction: 'down', start: START, rebate: 30 };
    const [upOut, upHit] = [knockOut('call', 100, 95, 112, T), hitProbability(Math.log(1.12), T)];
    const downOut = SHARE_AT_START * knockOut('call', 1, 1, 0.92, T - START);
    return expectPrices([
      [barrier(up), upOut + 30 * discount(T) * upHit],
      [barrier({ ...up, rebateTiming: 'hit' }), upOut + 30 * paidAtHit(Math.log(1.12), T)],
      [barrier({ ...up, knock: 'in' }), vanilla('call', 100, 95, T) - upOut + 30 * discount(T) * (1 - upHit)],
      [barrier({ ...down, rebate: 0 }), downOut],
      [
        barrier({ ...down, rebateTiming: 'hit' }),
        downOut + 30 * discount(START) * paidAtHit(Math.log(0.92), T - START),
      ],
    ]);
  });

  it('looks at listed times only, though the spot is beyond the barrier today', () => {
    const [first, level] = [day(65), Math.log(0.98)];
    const below = (x, years) => normalCdf((level - x - logDrift() * years) / (SIGMA * Math.sqrt(years)));
    const overSurvivors = (f) =>
      integrate(
        (x) => (f(x) * normalPdf((x - logDrift() * first) / (SIGMA * Math.sqrt(first)))) / (SIGMA * Math.sqrt(first)),
        -2,
        level,
      );
    const option = discount(first) * overSurvivors((x) => vanilla('put', 100 * Math.exp(x), 95, T - first));
    const rebates =
      discount(first) * (1 - below(0, first)) + discount(T) * overSurvivors((x) => 1 - below(x, T - first));
    const put = { optionType: 'put', barrier: 98 };
    const listed = (...times) => ({ kind: 'times', times });
    return expectPrices([
      [barrier({ ...put, monitoring: listed(first) }), option],
      [barrier({ ...put, monitoring: listed(first, T), rebate: 50, rebateTiming: 'hit' }), option + 50 * rebates],
      [barrier({ ...put, monitoring: listed() }), vanilla('put', 100, 95, T)],
      [barrier({ ...put, rebate: 5, rebateTiming: 'hit' }), 5],
    ]);
  });

  it('prices seasoned and forward-starting lookbacks', () => {
    const watched = { monitoring: CONTINUOUS };
    const forwardCall = discount(T - START) * (growth(T - START) - 1 + excessOfExtreme(-1, 1, 1, T - START));
    return expectPrices([
      [
        lookback({ ...watched, runningExtreme: 90 }),
        discount(T) * (100 * growth(T) - 90 + excessOfExtreme(-1, 100, 90, T)),
      ],
      [lookback({ ...watched, runningExtreme: 110, strike: 104 }), discount(T) * (6 + excessOfExtreme(1, 100, 110, T))],
      [
        lookback({ ...watched, runningExtreme: 97, strike: 92, optionType: 'put' }),
        discount(T) * excessOfExtreme(-1, 100, 92, T),
      ],
      [lookback({ ...watched, runningExtreme: null, start: START }), SHARE_AT_START * forwardCall],
      [
        lookback({ runningExtreme: 103, optionType: 'put', monitoring: { kind: 'times', times: [T] } }),
        vanilla('put', 100, 103, T),
      ],
    ]);
  });

  it('prices cliquets that are sums of call spreads', () => {
    const call = (forward, strike, years) => exchange(1, forward * growth(years), strike, SIGMA ** 2 * years);
    const period = (years, forward = 1) => -0.02 + call(forward, 0.98, years) - call(forward, 1.09, years);
    const local = { localFloor: -0.02, localCap: 0.09, globalFloor: null, resets: [day(60), day(120)] };
    const second = period(day(120) - day(60));
    return expectPrices([
      [
        cliquet({ ...local, lastResetLevel: 96, accruedReturn: 0.03 }),
        discount(T) * (0.03 + period(day(60), 100 / 96) + second),
      ],
      [cliquet({ ...local, lastResetLevel: null, start: START }), discount(T) * (period(day(60) - START) + second)],
      [
        cliquet({ resets: [T], localFloor: null, localCap: null, globalFloor: -0.02, globalCap: 0.09 }),
        discount(T) * period(T),
      ],
      [cliquet({ resets: [], accruedReturn: 0.2, globalCap: 0.15 }), 0.15 * discount(T)],
    ]);
  });

  it('follows forward and discount curves that are not flat', () => {
    const curves = {
      spot: 100,
      years: [0, 0.1, 0.3, 0.4],
      logGrowths: [0, 0.03, -0.04, 0.01],
      logDiscounts: [0, -0.001, -0.03, -0.035],
    };
    const [atStart, atEnd] = [forwardAt(curves, START), forwardAt(curves, T)];
    const expected = discountAt(curves, T) * exchange(1, atEnd, atStart, SIGMA ** 2 * (T - START));
    return expectPrices([[european({ start: START, strike: 1 }), expected]], { curves });
  });
});

describe('with jumps and continuous monitoring', () => {
  const parameters = { sigma: 0.2, lambda: 5, jumpMean: -0.03, jumpVol: 0.1 };

  /** From jump to jump, weighting by the chance that the bridge between them stays under the barrier. */
  function knockOutOfOnePath(random) {
    const { sigma, lambda, jumpMean, jumpVol } = parameters;
    const drift = logDrift(sigma) - lambda * Math.expm1(jumpMean + jumpVol ** 2 / 2);
    const level = Math.log(1.2);
    let [time, x, survival] = [0, 0, 1];
    while (time < T) {
      const years = Math.min(-Math.log(random.uniform()) / lambda, T - time + 1e-15);
      const next = x + drift * years + sigma * Math.sqrt(years) * random.normal();
      if (Math.max(x, next) >= level) return 0;
      survival *= -Math.expm1((-2 * (level - x) * (level - next)) / (sigma ** 2 * years));
      time += years;
      x = time < T ? next + jumpMean + jumpVol * random.normal() : next;
    }
    return discount(T) * survival * Math.max(100 * Math.exp(x) - 95, 0);
  }

  it("Merton's barrier is exact, even in one step with several jumps", async () => {
    const random = createRandom(1);
    const samples = Array.from({ length: 600_000 }, () => knockOutOfOnePath(random));
    const allowance = (4 * standardDeviation(samples)) / Math.sqrt(samples.length);
    expect(allowance).toBeLessThan(0.01 * mean(samples));
    const contracts = [barrier({ monitoring: CONTINUOUS })];
    const [oneStep] = await price(
      model('merton', parameters),
      contracts,
      { paths: 1e6, scheme: 'euler', stepsPerYear: 1 },
      { tradingDays: [] },
    );
    const [daily] = await price(model('merton', parameters), contracts, { paths: 200_000 });
    for (const estimate of [oneStep, daily]) expectNear(estimate, mean(samples), { allowance });
  });
});
