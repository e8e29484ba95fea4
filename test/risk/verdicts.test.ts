import { describe, expect, test } from 'vitest';
import { createTrade } from '../../src/engine/products/trade.ts';
import { defaultPolicy, policySchema } from '../../src/engine/risk/policy/policy.ts';
import { thresholdsFor } from '../../src/engine/risk/policy/thresholds.ts';
import { admit } from '../../src/engine/risk/verdict/admission.ts';
import { call, handPriced } from './hand-priced.ts';

describe('admission', () => {
  const fitted = (model, ai) => ({ model, outcome: { ok: true, value: { errors: { ai } } } });
  const admittedOf = (fits) => admit(fits, defaultPolicy().admission).cells.map(({ admitted }) => admitted);

  test('admits within 1.5 vol points, however good the best model is', () => {
    expect(admittedOf([fitted('a', 0.001), fitted('b', 0.015), fitted('c', 0.0151)])).toEqual([true, true, false]);
  });

  test('admits within twice the best error on a day when nothing fits', () => {
    expect(admittedOf([fitted('a', 0.02), fitted('b', 0.04), fitted('c', 0.041)])).toEqual([true, true, false]);
  });

  test('admits all the functionals of a model on its best one, but never a cell that failed', () => {
    const failed = { model: 'a', outcome: { ok: false, reason: 'No minimum.' } };
    const { cells } = admit(
      [fitted('a', 0.005), fitted('a', 0.08), failed, fitted('b', 0.039)],
      defaultPolicy().admission,
    );
    expect(cells.map(({ reason }) => reason)).toEqual([
      null,
      null,
      'No minimum.',
      'Its best fit misses by 3.90 vol points; the limit is 1.50 vol points.',
    ]);
  });
});

describe('verdicts', () => {
  // The admitted range is 9 to 11, widened to 8.7 to 11.6; the median is 10, so the tolerance is 0.2.
  const judged = (fields, policy = {}) =>
    handPriced({
      trades: [call('T', { quantity: 100, ...fields })],
      cells: {
        'heston/ap': { prices: [9], errors: [0.1] },
        'bates/ap': [10],
        'svj-cj/ap': { prices: [11], errors: [0.2] },
        'merton/ap': { prices: [14], ai: 0.039 },
      },
      policy,
    }).trades[0];

  test.each([
    [8.49, 'breach'],
    [8.5, 'review'],
    [8.69, 'review'],
    [8.7, 'pass'],
    [11.6, 'pass'],
    [11.61, 'review'],
    [11.8, 'review'],
    [11.81, 'breach'],
    [null, null],
  ])('a mark of %s is %s', (mark, verdict) => {
    expect(judged({ mark }).verdict).toBe(verdict);
  });

  test('a model that does not fit sets only the range over all cells, and may be all that justifies a mark', () => {
    const { valuation, check, verdict } = judged({ mark: 14.1 });
    expect(valuation).toMatchObject({ low: 9, high: 11, lowOfAll: 9, highOfAll: 14, independent: { value: 10 } });
    expect([verdict, check.justifyingCells]).toEqual(['breach', [3]]);
    expect(judged({ mark: 13 }).check.justifyingCells).toEqual([]);
  });

  test.each([
    [100, 12, 200, 'flatters', 40],
    [100, 8, -200, 'understates', 70],
    [-100, 12, -200, 'understates', 40],
    [-100, 8, 200, 'flatters', 70],
  ])('%d marked at %d differ by %d: the mark %s the book', (quantity, mark, money, lean, outside) => {
    expect(judged({ quantity, mark }).check).toMatchObject({
      money,
      lean,
      fraction: (mark - 10) / 10,
      outside: expect.closeTo(outside, 9),
    });
  });

  test('a reference cell gives the independent price only while it is admitted', () => {
    const priceUnder = (model) =>
      judged({}, { referenceCell: { model, functional: 'ap' } }).valuation.independent.value;
    expect([priceUnder('heston'), priceUnder('merton')]).toEqual([9, 10]);
  });

  test('limits in money tighten the relative ones, in the reporting currency where there is a rate', () => {
    const thresholds = { toleranceAmount: 10, marginAmount: 20 };
    expect(judged({ mark: 11.75 }, { thresholds })).toMatchObject({
      verdict: 'breach',
      valuation: { tolerance: 0.1, margin: 0.2 },
    });
    const currencies = { reporting: 'USD', rates: { EUR: 2 } };
    expect(judged({}, { thresholds, currencies }).valuation.tolerance).toBe(0.05);
  });

  test('the floor is a share of the spot, of a notional or of a payout', () => {
    const cliquet = createTrade({ ...call('C'), product: 'cliquet', terms: { periods: 2 } });
    const trades = [call('E'), cliquet, call('D', { product: 'digital' }, { payout: 10 })];
    const run = handPriced({ trades, cells: { 'heston/ap': [0.01, 0.01, 0.01] } });
    expect(run.trades.map(({ valuation }) => valuation.tolerance)).toEqual([0.05, 0.0005, 0.005]);
  });

  test('a rule for a desk and product beats the desk’s, which beats the product’s, in whatever order they stand', () => {
    const rules = [
      { product: 'barrier', desk: 'Exotics', margin: 0.3 },
      { desk: 'exotics', margin: 0.2, tolerance: 0.04 },
      { product: 'barrier', margin: 0.1, tolerance: 0.03, toleranceFloor: 0.001 },
    ];
    const under = (product, desk) => thresholdsFor(policySchema.parse({ rules }), product, desk);
    expect(under('barrier', 'Exotics')).toMatchObject({ margin: 0.3, tolerance: 0.04, toleranceFloor: 0.001 });
    expect(under('barrier', null)).toMatchObject({ margin: 0.1, tolerance: 0.03 });
    expect(under('asian', 'Flow')).toEqual(defaultPolicy().thresholds);
  });
});

describe('trades without a price', () => {
  test('each is unpriced with its reason, and the rest are priced', () => {
    const rejected = [
      { id: 'R', file: 'b.csv', row: 5, reason: 'invalid-trade', message: 'strike is missing', cells: {} },
    ];
    const run = handPriced({
      trades: [call('A', { mark: 10 }), call('B', { underlying: 'NONE' }), call('C')],
      cells: { 'heston/ap': [10, null, 10], 'bates/ap': [10, null, null] },
      rejected,
    });
    expect(run.trades.map(({ id, unpricedReason }) => [id, unpricedReason])).toEqual([
      ['A', null],
      ['B', 'no-surface'],
      ['C', 'no-price'],
      ['R', 'invalid-trade'],
    ]);
    expect(run.trades[3].message).toBe('strike is missing (b.csv, row 5).');
    expect(run.headline.verdicts).toMatchObject({ pass: 1, unpriced: 3 });
  });

  test('where every cell failed there are no totals, rather than totals of zero', () => {
    const run = handPriced({ trades: [call('A')], cells: { 'heston/ap': { failure: 'No quotes.' } } });
    expect(run.trades[0]).toMatchObject({ unpricedReason: 'no-fit', message: expect.stringContaining('No quotes.') });
    expect(run.headline.reserve).toEqual([]);
  });
});

test('a difference is not put in vol points where the vega is next to nothing', () => {
  const trades = ['A', 'B'].map((id) => call(id, { mark: 11 }));
  const run = handPriced({ trades, cells: { 'black-scholes/ap': [10, 10] }, bumped: [10.4, 10.002] });
  expect(run.trades.map(({ check }) => check.volPoints)).toEqual([expect.closeTo(2.5, 6), null]);
});
