import { describe, expect, test } from 'vitest';
import { createRandom } from '../../src/engine/math/random.ts';
import { mean, standardDeviation } from '../../src/engine/math/statistics.ts';
import { weightedQuantile } from '../../src/engine/risk/measures/prudent-value.ts';
import { BATCH_COUNT } from '../../src/engine/simulation/request.ts';
import { call, handPriced } from './hand-priced.ts';

const near = (value) => expect.closeTo(value, 9);
const exact = (value) => ({ value: near(value), standardError: 0 });

describe('measures', () => {
  test('range, normalised range and deviation over mean', () => {
    const { measures } = handPriced({
      trades: [call('T', { quantity: -50 })],
      cells: {
        'heston/ap': { prices: [8], vanillas: [16] },
        'bates/ap': { prices: [10], vanillas: [25] },
        'svj-cj/ap': { prices: [12], vanillas: [20] },
        'merton/ap': { prices: [99], ai: 0.05 },
      },
    }).trades[0].valuation;
    // Normalised: 0.5, 0.4 and 0.6. The sample deviation of the prices is 2.
    expect(measures).toMatchObject({ range: exact(200), normalisedRange: exact(0.4), dispersion: exact(0.2) });
  });

  test('the split finds the model, functional and procedure effects that were put in', () => {
    const cells = {};
    for (const [model, a] of [
      ['heston', -3],
      ['bates', 3],
    ]) {
      for (const [functional, b] of [
        ['ap', -2],
        ['ai', 2],
      ]) {
        cells[`${model}/${functional}/full`] = [20 + a + b - 1];
        cells[`${model}/${functional}/ewma`] = [20 + a + b + 1];
      }
    }
    const { split } = handPriced({ trades: [call('T', { quantity: 10 })], cells }).trades[0].valuation.measures;
    expect(split).toEqual({ correlation: exact(0), model: exact(30), functional: exact(20), procedure: exact(10) });
  });

  test('a worthless trade has no ratios', () => {
    const { measures } = handPriced({ trades: [call('T')], cells: { 'heston/ap': [0], 'bates/ap': [0] } }).trades[0]
      .valuation;
    expect(measures).toMatchObject({ range: exact(0), normalisedRange: null, dispersion: null });
  });
});

describe('Monte Carlo error', () => {
  /** Independent trials of one trade. Each batch's price has noise of deviation 4 x `own`, and `shared` in all cells. */
  function trials(truths, { own, shared }) {
    const random = createRandom(7);
    const trades = Array.from({ length: 400 }, (_, index) => call(`T${index}`));
    const common = trades.map(() => Array.from({ length: BATCH_COUNT }, () => 4 * shared * random.normal()));
    const cells = Object.entries(truths).map(([key, truth]) => {
      const batches = common.map((noises) => noises.map((noise) => truth + noise + 4 * own * random.normal()));
      const noise = batches.map((each) => each.map((batch) => batch - mean(each)));
      return [key, { prices: batches.map(mean), noise }];
    });
    return handPriced({ trades, cells: Object.fromEntries(cells) });
  }
  const grid = (a, b, c, d) => ({ 'heston/ap': a, 'heston/ai': b, 'bates/ap': c, 'bates/ai': d });

  test('each stated error is the scatter of its figure over independent trials', () => {
    const valuations = trials(grid(10, 11, 13, 16), { own: 0.02, shared: 0.1 }).trades.map((trade) => trade.valuation);
    const figures = [
      ({ independent }) => independent,
      ({ reserve }) => reserve.prudentValue,
      ({ measures }) => measures.range,
      ({ measures }) => measures.normalisedRange,
      ({ measures }) => measures.dispersion,
      ({ measures }) => measures.split.model,
      ({ measures }) => measures.split.functional,
    ];
    for (const figure of figures) {
      const estimates = valuations.map(figure);
      const stated = Math.sqrt(mean(estimates.map(({ standardError }) => standardError ** 2)));
      const ratio = stated / standardDeviation(estimates.map(({ value }) => value));
      // 400 trials know a deviation to 3.5%.
      expect(Math.abs(ratio - 1)).toBeLessThan(0.12);
    }
    // Shared noise cancels in a difference.
    expect(mean(valuations.map(({ measures }) => measures.range.standardError))).toBeCloseTo(0.02 * Math.SQRT2, 2);
  });

  test('noise alone is not reported as risk', () => {
    const run = trials(grid(10, 10, 10, 10), { own: 0.5, shared: 0 });
    const valuations = run.trades.map(({ valuation }) => valuation);
    expect(valuations.filter(({ low, high, margin }) => high - low > margin).length).toBeGreaterThan(300);
    expect(run.trades.filter(({ alerts }) => alerts.length > 0).length).toBeLessThan(40);
    // A variance that is all noise falls below its mean, and so to zero, more often than not.
    expect(valuations.filter(({ measures }) => measures.split.model.value === 0).length).toBeGreaterThan(200);
  });

  test('errors of trades on the same paths add up, and cancel in a hedge', () => {
    const noise = Array.from({ length: BATCH_COUNT }, (_, batch) => (batch % 2 ? 1 : -1));
    const run = handPriced({
      trades: [call('A'), call('B', { quantity: -1 })],
      cells: { 'heston/ap': [10, 10], 'bates/ap': { prices: [12, 12], noise: [noise, noise] } },
    });
    const error = standardDeviation(noise) / 4;
    expect(run.trades[0].valuation.measures.range.standardError).toBeCloseTo(error, 9);
    expect(run.totals[0].measures.range).toEqual({ value: 4, standardError: near(2 * error) });
    expect(run.exposures[0].range).toEqual(exact(0));
  });
});

describe('prudent value', () => {
  const cells = {
    'heston/ap': [8, 8],
    'heston/ai': [9, 9],
    'heston/rp': [10, 10],
    'heston/ri': [11, 11],
    'bates/ap': [12, 12],
    'svj-cj/ap': [13, 13],
  };
  const trades = [call('Long', { quantity: 100, mark: 12 }), call('Short', { quantity: -60, mark: 10 })];

  test('is the low tail of a long and the high tail of a short, with models weighing the same', () => {
    // Heston's cells weigh 1/12 each, so 10% is reached at its second. The mean is (9.5 + 12 + 13) / 3 = 11.5.
    const [long, short] = handPriced({ trades, cells }).trades.map(({ valuation }) => valuation.reserve);
    expect(long).toEqual({
      correlation: { method1: 0, method2: 0 },
      fairValue: 1200,
      expectedValue: near(1150),
      prudentValue: exact(900),
      method1: 150,
      method2: near(175),
      priceUncertainty: { method1: 0, method2: 0 },
    });
    expect(short).toEqual({
      correlation: { method1: 0, method2: 0 },
      fairValue: -600,
      expectedValue: near(-690),
      prudentValue: exact(-780),
      method1: 90,
      method2: near(135),
      priceUncertainty: { method1: 0, method2: 0 },
    });
  });

  test('nets an exposure cell by cell', () => {
    const run = handPriced({ trades, cells });
    // 40 long: fair 600, prudent 360, expected 460.
    expect(run.exposures).toMatchObject([{ tradeCount: 2, fairValue: 600, method1: 120, method2: near(190) }]);
    expect(run.totals[0]).toMatchObject({ reserve: { method1: 240 }, nettedReserve: { method1: 120 } });
    expect(run.groups.side.map(({ name, reserve }) => [name, reserve.method1])).toEqual([
      ['Long', 150],
      ['Short', 90],
    ]);
    expect(run.headline.reserve).toEqual([{ amount: 120, currency: 'EUR' }]);
  });

  test('does not net across desks where the policy says so', () => {
    const apart = trades.map((trade) => ({ ...trade, desk: trade.id }));
    const run = handPriced({ trades: apart, cells, policy: { prudence: { netting: 'underlying-desk' } } });
    expect(run.exposures.map(({ name, method1 }) => [name, method1])).toEqual([
      ['IDX · Long', 150],
      ['IDX · Short', 90],
    ]);
  });

  test('an adjustment is never negative', () => {
    const { reserve } = handPriced({ trades: [call('T', { mark: 5 })], cells }).trades[0].valuation;
    expect([reserve.method1, reserve.method2]).toEqual([0, 0]);
  });

  test('a weight that reaches the level exactly counts, whatever the rounding', () => {
    const values = Array.from({ length: 20 }, (_, index) => 20 - index);
    expect(weightedQuantile(values, new Array(20).fill(1 / 20), 1 - 0.9)).toBe(2);
  });

  test('lists the 20 largest', () => {
    const many = Array.from({ length: 25 }, (_, index) => call(`T${index}`, { quantity: index + 1, mark: 11 }));
    const run = handPriced({ trades: many, cells: { 'heston/ap': many.map(() => 10) } });
    expect(run.largestReserves).toEqual(Array.from({ length: 20 }, (_, rank) => 24 - rank));
  });
});

describe('totals', () => {
  const trades = [
    call('A', { desk: 'X', quantity: 10, mark: 12 }),
    call('B', { desk: 'X', quantity: -10, mark: 23, underlying: 'OTHER', currency: 'USD' }),
    call('C', { desk: 'Y', quantity: 1, underlying: 'idx', currency: null }),
  ];
  const cells = { 'heston/ap': [10, 20, 30], 'bates/ap': [12, 24, 31] };
  const summary = (totals) =>
    totals.map((each) => [each.name, each.currency, each.measures.range.value, each.difference]);

  test('stay within a currency', () => {
    const run = handPriced({ trades, cells });
    expect(summary(run.totals)).toEqual([
      ['Book', 'EUR', 21, 10],
      ['Book', 'USD', 40, -10],
    ]);
    expect(summary(run.groups.desk)).toEqual([
      ['X', 'EUR', 20, 10],
      ['X', 'USD', 40, -10],
      ['Y', 'EUR', 1, 0],
    ]);
    expect(run.groups.underlying.map(({ name }) => name)).toEqual(['IDX', 'OTHER']);
  });

  test('are converted at the policy’s rates', () => {
    const run = handPriced({ trades, cells, policy: { currencies: { reporting: 'eur', rates: { usd: 0.5 } } } });
    expect(summary(run.totals)).toEqual([['Book', 'EUR', 41, 5]]);
    expect(summary(run.groups.currency)).toEqual([
      ['EUR', 'EUR', 21, 10],
      ['USD', 'USD', 40, -10],
    ]);
  });

  test('never add two underlyings whose currencies are not given', () => {
    const run = handPriced({ trades: trades.map((trade) => ({ ...trade, currency: null })), cells });
    expect(run.totals.map(({ currency }) => currency)).toEqual(['IDX ccy', 'OTHER ccy']);
  });

  test('average the ratios by value', () => {
    const [euros] = handPriced({ trades, cells }).totals;
    expect(euros.measures.normalisedRange.value).toBeCloseTo((110 * (2 / 11) + 30.5 * (1 / 30.5)) / 140.5, 12);
  });
});
