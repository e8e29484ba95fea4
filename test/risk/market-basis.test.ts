import { describe, expect, test } from 'vitest';
import { blackPrice } from '../../src/engine/market/black.ts';
import { yearsBetween } from '../../src/engine/market/dates.ts';
import { absoluteLevel, relativeLevel } from '../../src/engine/products/level.ts';
import { createTrade } from '../../src/engine/products/trade.ts';
import { middleHalfMean, steadyPrudentValue } from '../../src/engine/risk/measures/prudent-value.ts';
import { call, DATE, handPriced } from './hand-priced.ts';

const near = (value) => expect.closeTo(value, 9);
const onMarket = (run) => handPriced({ ...run, policy: { basis: 'market', ...run.policy } });
const knockOut = (id, fields = {}, level = 125) =>
  call(
    id,
    { product: 'barrier', quantity: 100, ...fields },
    { barrier: absoluteLevel(level), barrierType: 'up-and-out' },
  );
const cliquet = (id, fields = {}) =>
  createTrade({
    id,
    underlying: 'IDX',
    currency: 'EUR',
    product: 'cliquet',
    maturityDate: '2025-12-19',
    ...fields,
    terms: { periods: 4 },
  });
const standingOf = (run, trade = 0) => run.markets[0].standings[run.trades[trade].valuation.standing];

describe('the range on the market basis', () => {
  const cells = {
    'heston/ap': { prices: [8], anchored: [10], spreadMoves: [[0.1], [-0.25]] },
    'bates/ap': { prices: [14], anchored: [11] },
    'schoebel-zhu/ap': { prices: [12], anchored: [12], flags: [{ kind: 'on-bound', parameters: ['kappa'] }] },
    'sv4/ap': { prices: [13], anchored: [11.5] },
  };
  const run = onMarket({ trades: [knockOut('A', { mark: 11 })], cells });
  const [{ valuation }] = run.trades;

  test('is the anchored prices’, widened by the largest move within the bids and asks', () => {
    expect(valuation).toMatchObject({ low: 9.75, high: 12.25, fitted: { low: 8, high: 14 } });
    expect(valuation.spread).toEqual({ fitError: 4, model: 2, bidAsk: 0.5, extrapolation: 0, correlation: 0 });
    expect(valuation.independent.value).toBeCloseTo(11.25, 12);
    expect([valuation.measures.range.value, valuation.fittedMeasures.range.value]).toEqual([250, 600]);
  });

  test('names the cells at its ends, and their parameters that are on a bound', () => {
    expect(valuation.ends).toEqual({ low: { cell: 0, onBound: [] }, high: { cell: 2, onBound: ['kappa'] } });
  });

  test('decides the verdict, where the range as fitted would not', () => {
    const verdictOn = (basis) =>
      handPriced({ trades: [knockOut('A', { mark: 13.5 })], cells, policy: { basis } }).trades[0].verdict;
    expect(['fitted', 'market'].map(verdictOn)).toEqual(['pass', 'breach']);
  });

  test('gives price uncertainty its own line in the reserve, and deducts what is booked from model risk alone', () => {
    // The values have a mean of 1,112.5 and a variance of 5,468.75. 90% of the way to the bid is 0.8 x 25 further down.
    const ofModels = 1112.5 - 1.2815515655446 * Math.sqrt(5468.75);
    const modelRisk = (1100 - ofModels) / 2;
    expect(valuation.reserve).toMatchObject({
      prudentValue: { value: near(ofModels - 20) },
      method1: near(modelRisk),
      priceUncertainty: { method1: near(10) },
    });
    const headlineWith = (amount) =>
      onMarket({
        trades: [knockOut('A', { mark: 11 })],
        cells,
        policy: { prudence: { bookedReserves: [{ amount, currency: 'eur' }] } },
      }).headline;
    expect(headlineWith(30).reserve).toEqual([{ amount: near(modelRisk - 30 + 10), currency: 'EUR' }]);
    expect(headlineWith(1000).reserve).toEqual([{ amount: near(10), currency: 'EUR' }]);
    expect(headlineWith(1000).reserveLines.booked).toEqual([{ amount: near(modelRisk), currency: 'EUR' }]);
  });

  test('stops at zero for an option, but not for a cliquet with no floor', () => {
    const cheap = { 'heston/ap': { prices: [0.001, 0.001], spreadMoves: [[0.003, 0.003]] } };
    const { trades } = onMarket({ trades: [knockOut('A'), cliquet('C')], cells: cheap });
    expect(trades.map(({ valuation }) => valuation.low)).toEqual([0, near(-0.002)]);
  });

  test('nets a long against the same short to nothing', () => {
    const twice = Object.fromEntries(
      Object.entries(cells).map(([key, { prices, anchored, spreadMoves = [] }]) => [
        key,
        {
          prices: [...prices, ...prices],
          anchored: [...anchored, ...anchored],
          spreadMoves: spreadMoves.map(([move]) => [move, move]),
        },
      ]),
    );
    const { headline } = onMarket({
      trades: [knockOut('Long', { mark: 11 }), knockOut('Short', { mark: 11, quantity: -100 })],
      cells: twice,
    });
    expect(headline.reserve[0].amount).toBeCloseTo(0, 9);
  });

  test('never gives a long option a prudent value below nothing', () => {
    const cheap = { 'heston/ap': { prices: [0.01], spreadMoves: [[0.05]] }, 'bates/ap': [0.03] };
    const runOf = (quantity) => onMarket({ trades: [knockOut('A', { mark: 0.02, quantity })], cells: cheap });
    const { trades, exposures, headline } = runOf(100);
    expect([trades[0].valuation.reserve.prudentValue.value, exposures[0].prudentValue.value]).toEqual([0, 0]);
    expect(headline.reserve[0].amount).toBeCloseTo(1, 12);
    expect(runOf(-100).exposures[0].prudentValue.value).toBeCloseTo(-3 - 0.8 * 5, 12);
  });

  test('takes in both extrapolations for a trade beyond the quotes, and neither for one within them', () => {
    const wings = {
      'heston/ap': [10, 10],
      'local-vol': [9, 9],
      'local-vol/exact/full/low-wings': [9.5, 9.001],
      'local-vol/exact/full/high-wings': [8, 8.999],
    };
    const [beyond, within] = onMarket({ trades: [knockOut('Far', {}, 150), knockOut('Near')], cells: wings }).trades;
    expect(beyond.valuation).toMatchObject({
      low: 8,
      high: 10.5,
      isBeyondQuotes: true,
      spread: { extrapolation: 1.5 },
    });
    expect(within.valuation).toMatchObject({ low: 9, high: 10, isBeyondQuotes: false });
  });
});

describe('which cells count', () => {
  const sweep = (values, cellsAt) =>
    values.map((value) => {
      const [{ valuation }] = onMarket({ trades: [knockOut('A')], cells: cellsAt(value) }).trades;
      return [valuation.low, valuation.independent.value, valuation.reserve.method1 / 100];
    });
  const steps = (from, to) => Array.from({ length: 101 }, (_, at) => from + ((to - from) * at) / 100);
  const others = { 'heston/ap': [10], 'bates/ap': [11], 'schoebel-zhu/ap': [12] };

  test.each([
    ['its fit', steps(0.012, 0.025), (ai) => ({ ...others, 'merton/ap': { prices: [4], ai } })],
    [
      'its weights',
      steps(0.7, 0.3),
      (effectiveSample) => ({ ...others, 'merton/ap': { prices: [4], effectiveSample } }),
    ],
    [
      'its leverage',
      steps(0.001, 0.003),
      (miss) => ({ ...others, 'heston-lsv-100': { prices: [4], surfaceMiss: { value: miss, beyondNoise: miss } } }),
    ],
  ])('nothing jumps as a model drops out for %s', (_, values, cellsAt) => {
    const figures = sweep(values, cellsAt);
    expect([figures[0][0], figures[100][0]]).toEqual([4, 10]);
    const moves = figures
      .slice(1)
      .flatMap((now, at) => now.map((figure, which) => Math.abs(figure - figures[at][which])));
    // Dropping it at once would move the low end by 6.
    expect(Math.max(...moves)).toBeLessThan(0.2);
  });

  test('a cell says why it counts in part, or not at all', () => {
    const cells = {
      ...others,
      'merton/ap': { prices: [4], effectiveSample: 0.5 },
      'heston-lsv-100': { prices: [4], surfaceMiss: { value: 0.009, beyondNoise: 0.007 } },
    };
    const [, , , merton, leveraged] = standingOf(onMarket({ trades: [knockOut('A')], cells }));
    expect(merton).toEqual({
      admitted: false,
      share: near(0.5),
      reason: expect.stringMatching(/in part.*uneven weights/),
    });
    expect(leveraged).toEqual({ admitted: false, reason: expect.stringMatching(/cannot reprice the surface.*0\.90/) });
  });

  test('a model that has collapsed into a smaller one does not count twice', () => {
    const bates = { prices: [14], ai: 0.004 };
    const alone = onMarket({ trades: [knockOut('A')], cells: { 'heston/ai': [10], 'bates/ai': bates } });
    const twice = onMarket({
      trades: [knockOut('A')],
      cells: { 'heston/ai': [10], 'bates/ai': bates, 'svj-cj/ai': bates },
    });
    expect(standingOf(twice)[2].reason).toMatch(/collapsed into Bates/);
    expect(twice.trades[0].valuation.independent.value).toBeCloseTo(alone.trades[0].valuation.independent.value, 12);
    expect(twice.trades[0].valuation.reserve.method1).toBeCloseTo(alone.trades[0].valuation.reserve.method1, 9);
  });

  test('nor does it set an end of the range, or enter the measures', () => {
    const cells = { 'heston/ai': [10], 'bates/ai': { prices: [14], ai: 0.004 } };
    const [alone, twice] = [cells, { ...cells, 'svj-cj/ai': { prices: [14.1], ai: 0.004 } }].map(
      (each) => onMarket({ trades: [knockOut('A')], cells: each }).trades[0].valuation,
    );
    expect(twice).toMatchObject({ high: 14, ends: alone.ends, measures: alone.measures });
  });

  test('a trade whose value is known has no model risk, however it is marked', () => {
    const matured = call('M', { maturityDate: '2024-01-15', quantity: 100, mark: 5 });
    const [{ state, valuation }] = onMarket({ trades: [matured], cells: { 'heston/ai': [0] } }).trades;
    expect(state).toBe('matured');
    expect(valuation.reserve).toMatchObject({ method1: 0, method2: 0, priceUncertainty: { method1: 250 } });
  });

  test('local vol and half mixing are shown for a cliquet or a forward start, and do not count', () => {
    const cells = {
      'heston/ap': [10, 10, 10],
      'local-vol': [6, 6, 6],
      'heston-lsv-50': [8, 8, 8],
      'heston-lsv-100': [9, 9, 9],
    };
    const starting = call(
      'Later',
      { product: 'barrier', startDate: '2025-06-02' },
      { strike: relativeLevel(1), barrier: relativeLevel(1.2), barrierType: 'up-and-out' },
    );
    const run = onMarket({ trades: [cliquet('C'), starting, knockOut('B')], cells });
    expect(run.trades.map(({ valuation }) => [valuation.low, valuation.lowOfAll])).toEqual([
      [9, 6],
      [9, 6],
      [6, 6],
    ]);
    expect(standingOf(run)[1]).toEqual({ admitted: false, reason: expect.stringMatching(/forward smile/) });
  });

  test('where none meets the policy, those that fit stand in and say so', () => {
    const run = onMarket({ trades: [cliquet('C')], cells: { 'local-vol': [6] } });
    expect(run.trades[0].valuation.independent.value).toBe(6);
    expect(standingOf(run)[0].reason).toMatch(/for want of a better cell/);
  });
});

describe('a European', () => {
  const expiry = '2025-12-19';
  const slice = { expiry, years: yearsBetween(DATE, expiry), forward: 100, discount: 1 };
  const priceAt = (vol, strike = 100) => blackPrice({ ...slice, optionType: 'call', strike, vol });
  const listed = [
    { strike: 70, optionType: 'call', bid: 29.5, ask: 31 },
    { strike: 60, optionType: 'call', bid: 45, ask: 46 },
  ];
  const quotes = [{ strike: 100, impliedVol: 0.2, bidVol: 0.195, askVol: 0.205 }];
  const market = { surface: { date: DATE, spot: 100, slices: [{ ...slice, quotes, listed }] } };
  const judged = (strike, mark, onSurface = priceAt(0.2, strike)) => {
    const anchored = [onSurface];
    const cells = {
      'heston/ap': { prices: [5], anchored, spreadMoves: [[0.3]] },
      'bates/ap': { prices: [50], anchored },
    };
    return onMarket({ trades: [call('A', { mark }, { strike: absoluteLevel(strike) })], cells, market }).trades[0];
  };

  test('has its quote as its range, its mark’s vol beside it, and no model risk', () => {
    const { valuation, verdict, check, alerts } = judged(100, priceAt(0.23));
    expect(valuation).toMatchObject({ low: near(priceAt(0.195)), high: near(priceAt(0.205)), spread: { model: 0 } });
    expect(valuation.vanilla).toMatchObject({ markVol: near(0.23), bidVol: near(0.195), askVol: near(0.205) });
    expect([verdict, check.volPoints]).toEqual(['breach', near(3)]);
    expect(valuation.reserve).toMatchObject({ method1: 0, method2: 0 });
    expect(alerts.map(({ kind }) => kind)).toEqual(['mark-breach']);
  });

  test('keeps its independent price inside the quote', () => {
    expect(judged(100, null, priceAt(0.25)).valuation.independent.value).toBeCloseTo(priceAt(0.205), 12);
  });

  test('in the money has its own bid and ask, unless they are stale', () => {
    expect(judged(70, 30.25).valuation).toMatchObject({ low: 29.5, high: 31 });
    expect(judged(60, 40).valuation).toMatchObject({ low: near(priceAt(0.2, 60) - 0.3), high: 46 });
  });

  test('does not net its bid and ask against those of the other wing', () => {
    const wings = [90, 110].map((strike) => ({
      ...{ strike, optionType: 'call' },
      ...{ bid: priceAt(0.2, strike) - 0.1, ask: priceAt(0.2, strike) + 0.1 },
    }));
    const spreadMoves = [
      [0.2, 0.2],
      [0.1, -0.1],
    ];
    const { exposures } = onMarket({
      trades: wings.map(({ strike }, at) =>
        call(`${strike}`, { quantity: at ? -1 : 1 }, { strike: absoluteLevel(strike) }),
      ),
      cells: { 'heston/ap': { prices: wings.map(({ strike }) => priceAt(0.2, strike)), spreadMoves } },
      market: { surface: { ...market.surface, slices: [{ ...slice, quotes, listed: wings }] } },
    });
    // A parallel move nets. A tilt moves each by half its half-spread of 0.1, and both against the position.
    expect(exposures[0].range.value).toBeCloseTo(2 * 0.1, 9);
  });

  test('between the quotes has the surface’s price and spread', () => {
    const { low, high, vanilla } = judged(103, null).valuation;
    expect([low, high, vanilla.quote]).toEqual([near(priceAt(0.2, 103) - 0.3), near(priceAt(0.2, 103) + 0.3), null]);
  });
});

test('the middle half and the steady prudent value follow their definitions', () => {
  expect(middleHalfMean([30, 10, 20], [0.5, 0.1, 0.4])).toBeCloseTo(25, 12);
  // A mean of 24 and a variance of 44; 90% of a normal law lies above -1.2815516 deviations.
  expect(steadyPrudentValue([30, 10, 20], [0.5, 0.1, 0.4], 0.9)).toBeCloseTo(24 - 1.2815516 * Math.sqrt(44), 5);
  expect(steadyPrudentValue([30, 10, 20], [0.5, 0.1, 0.4], 0.5)).toBeCloseTo(24, 10);
  expect(steadyPrudentValue([30, 10, 20], [0.5, 0.1, 0.4], 1)).toBe(10);
});
