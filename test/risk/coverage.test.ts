import { describe, expect, test } from 'vitest';
import { absoluteLevel } from '../../src/engine/products/level.ts';
import { adjustBook } from '../../src/engine/risk/measures/adjusted.ts';
import { policySchema } from '../../src/engine/risk/policy/policy.ts';
import { exceptionsOf } from '../../src/main/signing/decision.ts';
import { coverageBasis, coverageParts, passesOutsideRange } from '../../src/presentation/coverage-words.ts';
import { call, DATE, handPriced } from './hand-priced.ts';

const refused = (id, cells) => ({ id, file: 'book.csv', row: 2, reason: 'unsupported', message: 'no', cells });
const outside = (tradeId, price, more = {}) => ({
  ...{ tradeId, price, low: null, high: null, source: 'Consensus', date: DATE, origin: 'Typed in' },
  ...more,
});
const externalOf = (prices) => ({ prices, sources: [], warnings: [] });
const PRICED = { trades: [call('P', { quantity: -100, mark: 10 })], cells: { 'heston/ai': [10] } };

describe('coverage', () => {
  const rejected = [
    refused('X', { quantity: '-30', mark: '100', currency: 'EUR' }),
    refused('U', { quantity: '4000', mark: '25%', currency: 'USD', product: 'Himalaya' }),
    refused('BAD', { quantity: '1.000,5', mark: '3' }),
  ];
  const external = externalOf([outside('X', 100)]);

  test('is of gross marked value at the policy’s rates, refused rows included', () => {
    const policy = { currencies: { reporting: 'EUR', rates: { USD: 0.8 } } };
    const run = handPriced({ ...PRICED, rejected, external, policy });
    expect(run.coverage).toEqual({ priced: 1000 / 4800, external: 3000 / 4800, unchecked: 800 / 4800 });
    expect(run.covered.unchecked).toMatchObject({ tradeCount: 2, unknownCount: 1, markedValue: [{ amount: 800 }] });
    expect(coverageBasis(run)).toBe('by gross marked value, without the trades of unknown value');
  });

  test('owns up to currencies that no rate converts', () => {
    const run = handPriced({ ...PRICED, rejected, external });
    expect(run.coverage.unchecked).toBe(0.2);
    expect(coverageBasis(run)).toContain('one for one');
    expect(coverageParts(run).map(({ amounts }) => amounts)).toEqual([
      '1,000 EUR (25.0% of EUR)',
      '3,000 EUR (75.0% of EUR)',
      '1,000 USD (100% of USD)',
    ]);
  });

  test('counts trades where nothing is marked, and never rounds a part away', () => {
    const unmarked = handPriced({ trades: [call('P')], cells: PRICED.cells, rejected: [refused('U', {})] });
    expect(unmarked.coverage).toEqual({ priced: 0.5, external: 0, unchecked: 0.5 });
    const tiny = handPriced({ ...PRICED, rejected: [refused('U', { quantity: '1', mark: '0.01' })] });
    expect(coverageParts(tiny).map(({ text }) => text)).toEqual(['>99.9%', '0%', '<0.1%']);
  });

  test('an unchecked trade needs a decision above the amount, or where its value is unknown', () => {
    const run = handPriced({ ...PRICED, rejected, external });
    const needing = (uncheckedAmount, rates = {}) =>
      exceptionsOf(
        run,
        policySchema.parse({ signOff: { uncheckedAmount }, currencies: { reporting: 'EUR', rates } }),
      ).map(({ id }) => id);
    expect(needing(900)).toEqual(['U', 'BAD']);
    expect(needing(900, { USD: 0.8 })).toEqual(['BAD']);
    expect(needing(null)).toEqual([]);
  });
});

describe('an outside price', () => {
  const judged = (mark, prices) => {
    const rejected = [refused('X', { quantity: '-500', mark: String(mark), currency: 'EUR' })];
    const run = handPriced({ ...PRICED, rejected, external: externalOf(prices) });
    return { ...run, trade: run.trades[1] };
  };

  test.each([
    [100.9, 'pass'],
    [101.1, 'review'],
    [98, 'review'],
    [97.9, 'breach'],
  ])('of 100 with a tolerance of 2 makes a mark of %d a %s', (mark, verdict) => {
    expect(judged(mark, [outside('X', 100)]).trade.verdict).toBe(verdict);
  });

  test.each([
    [100.2, 'pass'],
    [100.3, 'review'],
    [102.3, 'breach'],
  ])('with a stated range makes a mark of %d a %s', (mark, verdict) => {
    expect(judged(mark, [outside('X', 100, { low: 99.8, high: 100.2 })]).trade.verdict).toBe(verdict);
  });

  test('gives the difference in money, and leaves our own totals and reserve alone', () => {
    const { trade, headline, covered, totals, alertsOf } = judged(90, [outside('X', 100)]);
    expect(trade.check).toMatchObject({ money: 5000, lean: 'flatters', outside: 4500 });
    expect(covered.external.difference).toEqual([{ amount: 5000, currency: 'EUR' }]);
    expect(headline).toMatchObject({ verdicts: { breach: 1, unpriced: 0 }, difference: [{ amount: 0 }] });
    expect(totals).toMatchObject([{ tradeCount: 2, pricedCount: 1 }]);
    expect(alertsOf('mark-breach')).toMatchObject([{ severity: 'critical', tradeIds: ['X'] }]);
    expect(passesOutsideRange(judged(100.5, [outside('X', 100)]).trade)).toBe(true);
  });

  test('that agrees with the trader does not outweigh one that does not', () => {
    expect(judged(110, [outside('X', 100), outside('X', 110, { source: 'Client' })]).trade.verdict).toBe('review');
  });

  test.each([
    ['after the valuation date', outside('X', 100, { date: '2025-01-16' })],
    ['6 trading days old', outside('X', 100, { date: '2025-01-07' })],
    ['value of the whole position', outside('X', -50_500)],
  ])('leaves the trade unchecked: %s', (why, price) => {
    const { trade, alertsOf } = judged(100, [price]);
    expect(trade.verdict).toBe('unpriced');
    expect(alertsOf('external-price')).toMatchObject([{ severity: 'warning', message: expect.stringContaining(why) }]);
  });

  test('of five trading days ago still counts', () => {
    expect(judged(100, [outside('X', 100, { date: '2025-01-08' })]).trade.verdict).toBe('pass');
  });

  test('never changes the verdict of a trade that we price, but says if it is far from our range', () => {
    const run = handPriced({ ...PRICED, external: externalOf([outside('P', 12)]) });
    expect(run.trades[0]).toMatchObject({ verdict: 'pass', external: { range: { price: 12 } } });
    expect(run.coverage.priced).toBe(1);
    expect(run.alertsOf('external-price')).toMatchObject([{ stake: [{ amount: 200 }] }]);
  });
});

describe('the book after adjustments', () => {
  const barrier = (id, fields) =>
    call(id, { product: 'barrier', ...fields }, { barrierType: 'up-and-out', barrier: absoluteLevel(130) });
  const runWith = (policy, marks) =>
    handPriced({
      trades: [
        barrier('A', { quantity: 1000, mark: marks.A }),
        barrier('B', { quantity: -400, mark: marks.B }),
        call('C', { quantity: -700, mark: marks.C }),
        barrier('D', { quantity: 50, mark: marks.D, currency: 'USD' }),
      ],
      cells: {
        'heston/ai': { prices: [4, 5, 8, 3], spreadMoves: [[0.1, 0.05, 0.2, 0.1]] },
        'bates/ai': { prices: [4.4, 5.2, 8, 3.5], spreadMoves: [[0.1, 0.05, 0.2, 0.1]] },
      },
      policy,
    });
  const GIVEN = { A: 42, B: 5.1, C: 8, D: null };
  const prudence = { netting: 'underlying', bookedReserves: [{ amount: 100, currency: 'EUR' }] };

  test.each([
    [{ basis: 'fitted' }, { A: 4.2 }],
    [
      { basis: 'market', prudence },
      { A: 4.2, C: 7 },
    ],
    [
      { basis: 'market', prudence: { ...prudence, method: 'method2' } },
      { A: 1, C: 0.8, D: 9 },
    ],
    [
      { basis: 'market', currencies: { reporting: 'EUR', rates: { USD: 0.8 } } },
      { B: 0.51, D: 9 },
    ],
    [{ basis: 'market', prudence: { fairValue: 'independent' } }, { A: 4.2 }],
  ])('is what a new run on the new marks gives: %j', (draft, marks) => {
    const { after } = adjustBook(policySchema.parse(draft), runWith(draft, GIVEN), new Map(Object.entries(marks)));
    const { headline } = runWith(draft, { ...GIVEN, ...marks });
    const near = (amounts) => amounts.map(({ amount, currency }) => ({ amount: expect.closeTo(amount, 8), currency }));
    expect(after.verdicts).toEqual(headline.verdicts);
    expect(after.difference).toEqual(near(headline.difference));
    expect(after.reserve).toEqual(near(headline.reserve));
    for (const [line, amounts] of Object.entries(headline.reserveLines)) {
      expect(after.reserveLines[line]).toEqual(near(amounts));
    }
  });

  test('has the profit of each move, by currency, and none where there was no mark', () => {
    const marks = new Map(Object.entries({ A: 4, B: 0.5, D: 3.2 }));
    const { profit, adjustments } = adjustBook(policySchema.parse({ basis: 'fitted' }), runWith({}, GIVEN), marks);
    expect(profit).toEqual([{ amount: expect.closeTo(-38_000 + 1840, 8), currency: 'EUR' }]);
    expect(adjustments.map(({ verdict }) => verdict)).toEqual(['pass', 'breach', 'pass']);
    expect(adjustments[2].profit).toBeNull();
  });
});
