import { describe, expect, test } from 'vitest';
import { blackPrice } from '../../src/engine/market/black.ts';
import { yearsBetween } from '../../src/engine/market/dates.ts';
import { absoluteLevel } from '../../src/engine/products/level.ts';
import { createTrade } from '../../src/engine/products/trade.ts';
import { call, DATE, handPriced } from './hand-priced.ts';

const asian = (fields) => call('A', { product: 'asian', ...fields }, { fixings: 'monthly' });
const cliquet = (fields) =>
  createTrade({
    ...{ id: 'C', underlying: 'IDX', product: 'cliquet', maturityDate: '2025-12-19', quantity: -1e6, ...fields },
    terms: { periods: 4, localFloor: -0.05, localCap: 0.05, globalFloor: 0 },
  });

function justified(trade, kind, more = {}) {
  const run = handPriced({ trades: [trade], cells: { 'heston/ap': [9.9], 'bates/ap': [10.1] }, ...more });
  return run.trades[0].check.justifications.filter((each) => each.kind === kind);
}

test('a mark that passes needs none', () => {
  const run = handPriced({ trades: [asian({ mark: 10 })], cells: { 'heston/ap': [10] }, bumped: [10.3] });
  expect(run.trades[0].check.justifications).toEqual([]);
});

describe('vol points', () => {
  const years = yearsBetween(DATE, '2025-12-19');
  const at = (vol) => blackPrice({ optionType: 'call', strike: 100, forward: 100, discount: 1, years, vol });

  test('are exact for a European, and measured to the nearer end', () => {
    const cells = { 'heston/ap': [at(0.19)], 'bates/ap': [at(0.21)] };
    const moveFor = (vol) => justified(call('A', { mark: at(vol) }), 'vol', { cells });
    expect(moveFor(0.26)).toMatchObject([
      {
        volPoints: expect.closeTo(5, 6),
        message: expect.stringContaining('vol of 26.00%, which is 5.00 vol points higher than the 21.00% of the top'),
      },
    ]);
    expect(moveFor(0.17)[0].volPoints).toBeCloseTo(-2, 6);
    expect(moveFor(0.5)).toEqual([]);
  });

  test('come from the vega for any other trade, unless that is unclear or they are absurd', () => {
    const cells = { 'black-scholes/ap': [10], 'heston/ap': { prices: [10.2], ai: 0.01 } };
    const moveFor = (mark, bumped) => justified(asian({ mark }), 'vol', { cells, bumped });
    expect(moveFor(10.7, [9.75])).toMatchObject([
      { message: 'With all vols about 2.00 vol points lower, the top of the range would reach the mark.' },
    ]);
    expect(moveFor(14, [10.25])).toEqual([]);
    expect(moveFor(10.7, [10])).toEqual([]);
  });
});

describe('a moved barrier', () => {
  const knockOut = (mark) =>
    call('B', { product: 'barrier', mark }, { barrierType: 'up-and-out', barrier: absoluteLevel(125) });
  const movedBarriers = { B: [-0.02, 0, 0.02, 0.04].map((move, at) => ({ move, price: [6, 8, 10, 14][at] })) };
  const more = { cells: { 'heston/ap': [9], 'bates/ap': [10] }, movedBarriers };

  test('is read off the repriced cell, in proportion to the nearer end', () => {
    // 15 is half as much again as the top of the range, and so is 12 of the cell's 8.
    expect(justified(knockOut(15), 'barrier', more)).toEqual([
      {
        kind: 'barrier',
        barrierMove: expect.closeTo(0.03, 12),
        message:
          'With the barrier about 3.0% higher, at 128.8 in place of 125.0, the top of the range would reach the mark.',
      },
    ]);
  });

  test('is never extrapolated', () => {
    expect(justified(knockOut(20), 'barrier', more)).toEqual([]);
  });
});

describe('a model', () => {
  const policy = { basis: 'market' };

  test('that does not count is named with the reason', () => {
    const cells = { 'heston/ap': [0.06], 'bates/ap': [0.062], 'local-vol': [0.05] };
    expect(justified(cliquet({ mark: 0.0502 }), 'model', { cells, policy })).toEqual([
      {
        kind: 'model',
        cell: 2,
        message:
          'Local vol prices it at 0.050000, close to the mark, but is left out for this trade, so it does not justify the mark. It flattens the forward smile, on which cliquets and forward starts depend.',
      },
    ]);
  });

  test('that counts is named only where it is itself within the tolerance', () => {
    const cells = { 'heston/ap': { prices: [9.9], spreadMoves: [[0.3]] }, 'bates/ap': [10.1] };
    expect(justified(asian({ mark: 10.5 }), 'model', { cells, policy })).toEqual([]);
    expect(justified(asian({ mark: 10.25 }), 'model')).toMatchObject([
      { message: 'Bates (absolute price fit) prices it at 10.100, close to the mark, and counts for this trade.' },
    ]);
  });

  test('is not named for a price that is the independent one, or for one as fitted that lies in the range', () => {
    const agreeing = { 'heston/ap': [10], 'bates/ap': [10] };
    expect(justified(asian({ mark: 10.1 }), 'model', { cells: agreeing, policy })).toEqual([]);
    const inside = { 'heston/ap': { prices: [10.2], anchored: [10], spreadMoves: [[0.3]] } };
    expect(justified(asian({ mark: 10.35 }), 'model', { cells: inside, policy })).toEqual([]);
  });

  test('that gives the mark only as fitted says what anchoring makes of it', () => {
    const cells = { 'heston/ap': { prices: [12], anchored: [10] }, 'bates/ap': [10.1] };
    expect(justified(asian({ mark: 12.1 }), 'model', { cells, policy })).toMatchObject([
      {
        message: expect.stringMatching(
          /^Heston \(absolute price fit\) prices it at 12.000 as fitted.*10.000 once anchored/,
        ),
      },
    ]);
    expect(justified(call('A', { mark: 12.1 }), 'model', { cells, policy })).toEqual([]);
  });
});

describe('a slip', () => {
  const market = { spot: 125 };

  test.each([
    [100, 7, '10 times too large'],
    [0.01, 7, '1,000 times too small'],
    [-10, -7, 'wrong sign'],
    [-2500, -250, 'whole position'],
    [2500, -250, 'whole position'],
    [0.08, 7, 'fraction of the spot'],
  ])('is found in a mark of %d for a price of 10', (mark, quantity, words) => {
    expect(justified(asian({ mark, quantity }), 'slip', { market })).toMatchObject([
      { mark: expect.closeTo(10, 9), message: expect.stringContaining(words) },
    ]);
  });

  test('is percent for a fraction on a notional', () => {
    expect(justified(cliquet({ mark: 6 }), 'slip', { cells: { 'heston/ap': [0.06] } })).toMatchObject([
      { message: expect.stringMatching(/in percent.* 0.060000, which would pass/) },
    ]);
  });

  test('is not read into a mark that is merely wrong, or into the floor of the tolerance', () => {
    expect(justified(asian({ mark: 30 }), 'slip')).toEqual([]);
    expect(justified(asian({ mark: 8 }), 'slip', { market })).toEqual([]);
    expect(justified(asian({ mark: 3 }), 'slip', { cells: { 'heston/ap': [0.0001] } })).toEqual([]);
  });
});
