import { describe, expect, test } from 'vitest';
import { absoluteLevel } from '../../src/engine/products/level.ts';
import { call, DATE, handPriced } from './hand-priced.ts';

const asian = (id, fields = {}, terms = {}) => call(id, { product: 'asian', ...fields }, { fixings: 4, ...terms });
const onMarket = ({ policy, ...rest }) => handPriced({ ...rest, policy: { basis: 'market', ...policy } });
const raised = ({ alerts }) => alerts.map(({ severity, kind, tradeIds }) => [severity, kind, ...tradeIds].join(' '));
const CALM = { 'heston/ap': [9.9], 'bates/ap': [10.1] };

describe('a wide range', () => {
  /** Two models, `half` to either side of 10. */
  const spanning = (half, trades, more = {}, cell = {}) => {
    const at = (price) => trades.map(() => price);
    return onMarket({
      trades,
      cells: { 'heston/ap': { prices: at(10 - half), ...cell }, 'bates/ap': at(10 + half) },
      ...more,
    });
  };

  test('is an alert where the mark is toward its flattering end, with the loss at stake', () => {
    const trades = [
      asian('Long', { mark: 10.9, quantity: 100 }),
      asian('Short', { mark: 10.9, quantity: -100 }),
      asian('Middle', { mark: 10.1, quantity: 100 }),
      call('European', { mark: 10, quantity: 100 }),
    ];
    expect(spanning(1, trades).alerts).toMatchObject([
      { kind: 'model-risk', tradeIds: ['Long'], stake: [{ amount: expect.closeTo(190, 9) }] },
    ]);
  });

  test('is none where the bids and asks make it', () => {
    const trades = [asian('A', { mark: 11 })];
    expect(raised(spanning(0.1, trades, {}, { spreadMoves: [[1]] }))).toEqual([]);
  });

  test('says when an end comes from a fit on a bound', () => {
    const flags = [{ kind: 'on-bound', parameters: ['kappa'] }];
    expect(spanning(1, [asian('A', { mark: 10.9 })], {}, { flags }).alerts[0].message).toContain(
      'The bottom of the range comes from Heston (absolute price fit), which was fitted with kappa on a bound.',
    );
  });

  test('that is immaterial to the book is dropped, but many such are not', () => {
    const large = call('Large', { quantity: 10_000 });
    const small = (count) => Array.from({ length: count }, (_, at) => asian(`S${at}`, { mark: 10.9, quantity: 10 }));
    expect(raised(spanning(1, [large, ...small(5)]))).toEqual([]);
    // Each could lose 19, and 0.25% of the book is 260.
    expect(spanning(1, [large, ...small(40)]).alerts[0].tradeIds).toHaveLength(40 - 13);
  });

  test('above the policy’s amount is always one', () => {
    const policy = { thresholds: { marginAmount: 150 } };
    expect(raised(spanning(1, [asian('A', { mark: 9, quantity: 100 })], { policy }))).toEqual(['warning model-risk A']);
  });

  test('is news once if it is very wide, and again when it doubles', () => {
    const trades = [asian('A', { mark: 10 })];
    const first = spanning(2, trades);
    const previous = first.asPrevious();
    expect(raised(first)).toEqual(['warning model-risk A']);
    expect(raised(spanning(2, trades, { previous: first.asPrevious(DATE) }))).toEqual(raised(first));
    expect(raised(spanning(2.5, trades, { previous }))).toEqual([]);
    expect(spanning(4.5, trades, { previous }).alerts).toMatchObject([
      { message: expect.stringContaining('spanned 4.00 on the last day') },
    ]);
  });
});

describe('beyond the quotes', () => {
  const far = (mark) => [asian('A', { mark }, { strike: absoluteLevel(140) })];
  const withWings = (mark, change) => {
    const wings = { 'local-vol/exact/full/low-wings': [10 - change], 'local-vol/exact/full/high-wings': [10 + change] };
    return raised(onMarket({ trades: far(mark), cells: { ...CALM, 'local-vol': [10], ...wings } }));
  };

  test('is nothing, a note or a warning, as the extrapolations move the range or decide the verdict', () => {
    expect(withWings(10, 0.05)).toEqual([]);
    expect(withWings(10, 0.5)).toEqual(['info beyond-quotes A']);
    expect(withWings(10.5, 0.5)).toEqual(['warning beyond-quotes A']);
  });

  test('is a warning where no cell gives the extrapolations', () => {
    expect(onMarket({ trades: far(10), cells: CALM }).alerts).toMatchObject([
      { severity: 'warning', message: expect.stringContaining('outside the quoted strikes, 70.000 to 130.00') },
    ]);
  });

  test('is a warning too where one of the two extrapolations failed', () => {
    const wings = {
      'local-vol/exact/full/low-wings': [9.99],
      'local-vol/exact/full/high-wings': { failure: 'It overflowed.' },
    };
    const run = onMarket({ trades: far(10), cells: { ...CALM, 'local-vol': [10], ...wings } });
    expect(raised(run)).toContain('warning beyond-quotes A');
  });

  test('is judged by the market surface, and not by the calibration’s region', () => {
    expect(raised(onMarket({ trades: [asian('A')], cells: CALM, expiries: ['2025-03-21'] }))).toEqual([]);
  });
});

describe('a poor fit', () => {
  const fitting = (surfaceFit, cells = CALM) => onMarket({ trades: [asian('A')], cells, surfaceFit });

  test('is the market surface’s, and not the models’', () => {
    const cells = { 'heston/ap': { prices: [10], ai: 0.02 }, 'bates/ap': { prices: [10], ai: 0.02 } };
    expect(raised(fitting({}, cells))).toEqual([]);
    expect(raised(fitting({ medianMiss: 0.006 }))).toEqual(['warning poor-fit']);
    expect(raised(fitting({ medianMiss: 0.006, shareInside: 0.99 }))).toEqual([]);
    expect(fitting({ givenUp: 3 }).alerts[0].message).toContain('gives up 33% of 9 quotes');
  });

  test('of one expiry concerns the trades that mature near it', () => {
    const leftOut = { isLeftOut: true, medianMiss: 0.03 };
    expect(raised(fitting({ expiries: [{}, leftOut] }))).toEqual(['warning poor-fit A']);
    expect(raised(fitting({ expiries: [leftOut] }))).toEqual([]);
  });

  test('of one quote concerns the European that has it', () => {
    const surfaceFit = { expiries: [{}, { givenUpStrikes: [100] }] };
    expect(raised(onMarket({ trades: [call('A')], cells: CALM, surfaceFit }))).toEqual(['warning poor-fit A']);
  });
});

describe('the cells that count', () => {
  const trades = [asian('A'), call('European')];
  const cell = (more) => ({ prices: [10, 10], ...more });
  const uneven = cell({ effectiveSample: 0.1 });

  test('are too few for the trades that need them', () => {
    expect(onMarket({ trades, cells: { 'heston/ap': cell(), 'bates/ap': uneven } }).alerts).toMatchObject([
      { kind: 'few-models', tradeIds: ['A'], message: expect.stringContaining('Heston alone') },
    ]);
  });

  test('may stand in where none meets the policy', () => {
    expect(onMarket({ trades, cells: { 'heston/ap': uneven, 'bates/ap': uneven } }).alerts).toMatchObject([
      { kind: 'few-models', message: expect.stringContaining('no cell that meets the policy') },
    ]);
  });

  test('may lack the reference cell, by accident or by the policy', () => {
    const referenceCell = { model: 'merton', functional: 'ap' };
    const exclusions = [{ models: ['merton'], products: ['asian'], reason: 'Not for these.' }];
    const withMerton = (merton, policy) =>
      raised(onMarket({ trades, cells: { 'heston/ap': cell(), 'bates/ap': cell(), 'merton/ap': merton }, policy }));
    expect(withMerton(uneven, { referenceCell })).toEqual(['warning no-reference-cell A']);
    expect(withMerton(cell(), { referenceCell, exclusions })).toEqual(['info no-reference-cell A']);
  });

  test('leave out a derived cell that cannot reprice the surface', () => {
    const missing = cell({ surfaceMiss: { value: 0.006, beyondNoise: 0.005 } });
    const withMissing = (model) =>
      onMarket({ trades, cells: { 'heston/ap': cell(), 'bates/ap': cell(), [model]: missing } });
    expect(withMissing('heston-lsv-100').alerts).toMatchObject([
      {
        severity: 'info',
        message: expect.stringContaining('LSV 100% miss the market surface by up to 0.60 vol points'),
      },
    ]);
    expect(raised(withMissing('local-vol'))).toEqual(['warning simulation-bias']);
  });
});

test('arbitrage in the quotes is a note, since the market surface has none', () => {
  const market = { findings: [{ kind: 'butterfly-arbitrage', severity: 'warning', message: 'It is kinked.' }] };
  expect(raised(onMarket({ trades: [asian('A')], cells: CALM, market }))).toEqual(['info arbitrage']);
});
