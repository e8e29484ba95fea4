import { describe, expect, test } from 'vitest';
import { describeTrade } from '../../src/engine/products/trade.ts';
import { bookToCsv } from '../../src/main/import/book/write.ts';
import { closes, csv, readBook, resolve, trade, warningsOf } from './support.ts';

const START = '2024-01-15';
const common = { underlying: 'X', quantity: '1', maturity_date: '2025-03-14' };
const pair = { barrier: '80', upper_barrier: '120' };
const call = { option_type: 'call', strike: '100' };

test('books name them in many ways, and an export reads back the same', async () => {
  const rows = [
    [
      { product: 'One-Touch', barrier: '80%', rebate_timing: 'at hit' },
      'Down one-touch, barrier 80%, daily, pays 1 at the hit',
    ],
    [{ product: 'No touch', barrier: '117%', payout: '50' }, 'Up no-touch, barrier 117%, daily, pays 50'],
    [{ product: 'touch', barrier_type: 'UI', barrier: '120' }, 'Up one-touch, barrier 120, daily, pays 1'],
    [{ product: 'DNT', ...pair, monitoring: 'continuous' }, 'Double no-touch, barriers 80 and 120, continuous, pays 1'],
    [{ product: 'Double One Touch Binary', ...pair }, 'Double one-touch, barriers 80 and 120, daily, pays 1'],
    [{ product: 'DKO', ...call, ...pair }, 'Double knock-out call 100, barriers 80 and 120, daily'],
    [
      { product: 'Double barrier', barrier_type: 'KI', ...call, ...pair },
      'Double knock-in call 100, barriers 80 and 120, daily',
    ],
    [{ product: 'UOC', strike: '100', barrier: '0', upper_barrier: '120' }, 'Up-and-out call 100, barrier 120, daily'],
    [{ product: 'KO', ...call, upper_barrier: '120%' }, 'Up-and-out call 100, barrier 120%, daily'],
    [{ product: 'DOC', strike: '100', barrier: '80', upper_barrier: '0' }, 'Down-and-out call 100, barrier 80, daily'],
  ];
  const text = csv(...rows.map(([cells], at) => ({ trade_id: `T${at}`, ...common, ...cells })));
  const { trades, rejected } = await readBook(text.replace(',barrier,', ',Lower Barrier,'));
  expect(rejected).toEqual([]);
  expect(trades.map(describeTrade)).toEqual(rows.map(([, description]) => description));
  expect((await readBook(bookToCsv(trades))).trades).toEqual(trades);
});

test.each([
  [{ product: 'DNT', barrier: '80' }, 'upper_barrier is missing'],
  [{ product: 'DNT', barrier: '120', upper_barrier: '80' }, 'upper_barrier must be above barrier'],
  [{ product: 'DOC', strike: '100', ...pair }, 'upper_barrier is only for a double barrier'],
  [{ product: 'DNT', ...pair, rebate_timing: 'hit' }, 'a no-touch pays at maturity'],
  [{ product: 'one touch', barrier: '80' }, 'whether it is up or down'],
  [{ product: 'one touch', barrier_type: 'up-and-out', barrier: '120' }, 'both in and out'],
  [{ product: 'one touch', barrier: '80%', rebate: '5' }, 'a touch has none'],
])('%o is refused', (cells, message) => expect(() => trade(cells)).toThrow(message));

test('barriers that cross only once they are struck leave the trade unpriced', () => {
  expect(resolve({ product: 'DNT', barrier: '90%', upper_barrier: '85' })).toMatchObject({ reason: 'invalid-trade' });
});

describe('once started', () => {
  const noTouch = { product: 'DNT', ...pair, start_date: START, payout: '10' };
  const oneTouch = { ...noTouch, product: 'DOT' };
  const touchedAt = (level) => ({ history: closes(START, { '2024-02-05': level }) });

  test.each([80, 120])('a close of %d is a hit', (level) => {
    expect(resolve(noTouch, touchedAt(level))).toMatchObject({ state: 'knocked-out', amount: 0 });
    expect(resolve(oneTouch, touchedAt(level))).toMatchObject({ state: 'touched', amount: 10, paidInYears: 364 / 365 });
    expect(resolve({ ...oneTouch, rebate_timing: 'hit' }, touchedAt(level))).toMatchObject({ amount: 0 });
    const knockIn = resolve({ product: 'DKI', ...call, ...pair, start_date: START }, touchedAt(level));
    expect(knockIn).toMatchObject({ state: 'knocked-in', contract: { kind: 'european' }, barrier: null });
  });

  test('the barrier to watch is the nearer one', () => {
    expect(resolve(noTouch, { ...touchedAt(119), spot: 118 })).toMatchObject({ barrier: 120, fartherBarrier: 80 });
  });

  test('with no history it takes both extremes to rule out a hit, and one to show it', () => {
    expect(resolve({ ...noTouch, running_min: '90' }).message).toContain('barrier_hit or running_min and running_max');
    expect(resolve({ ...noTouch, running_min: '90', running_max: '110' }).state).toBe('running');
    const contradicted = resolve({ ...noTouch, running_max: '121', barrier_hit: 'no' });
    expect([contradicted.state, warningsOf(contradicted)]).toEqual(['knocked-out', ['past-disagrees']]);
  });

  test('a payout at the hit is due today only if no earlier hit can have been missed', () => {
    const atHit = { ...oneTouch, rebate_timing: 'hit' };
    expect(resolve(atHit, { history: closes(START), spot: 79 })).toMatchObject({ amount: 10, paidInYears: 0 });
    expect(resolve(atHit, { spot: 79 }).message).toContain('Whether the payout was paid before today is not known');
  });

  test('at maturity an untouched no-touch pays, and a one-touch does not', () => {
    const amounts = [noTouch, oneTouch].map(
      (cells) => resolve({ ...cells, maturity_date: '2024-03-15' }, touchedAt(100)).amount,
    );
    expect(amounts).toEqual([10, 0]);
  });
});
