import { describe, expect, test } from 'vitest';
import { call, handPriced } from './hand-priced.ts';

const priced = (prices, more = {}, parameters = [{}, {}]) =>
  handPriced({
    trades: [call('A', { quantity: 10 })],
    cells: { 'heston/ap': { prices, parameters: parameters[0] }, 'bates/ap': { prices, parameters: parameters[1] } },
    ...more,
  });
const previous = priced([10]).asPrevious();
const explaining = (value, vega = 0) => ({ A: { spotAndTime: { value, standardError: 0 }, vega } });

describe('a price that jumped', () => {
  const jumps = (price, more) => priced([price], { previous, ...more }).alertsOf('price-jump');

  test('is no alert where the spot, the vols and time explain it', () => {
    expect(jumps(13, { sensitivities: explaining(3) })).toEqual([]);
    expect(jumps(15, { sensitivities: explaining(3, 0.4), market: { vol: 0.25 } })).toEqual([]);
  });

  test('stakes what they leave, and says how the market moved', () => {
    const more = { market: { spot: 102, vol: 0.21 }, expiries: ['2025-12-19', '2026-12-18'] };
    expect(jumps(15, { sensitivities: explaining(1, 0.4), ...more })).toMatchObject([
      {
        stake: [{ amount: expect.closeTo(36, 9) }],
        message: expect.stringMatching(/explain a move of 1\.40.*spot moved 2\.0%.*expiry 2025-03-21 left the region/),
      },
    ]);
  });

  test('points first to a change in the models that count', () => {
    const [market] = previous.markets;
    const earlier = { ...previous, markets: [{ ...market, admittedModels: ['merton'] }] };
    expect(jumps(15, { previous: earlier })[0].message).toContain(
      'Check the change in the models that count, the quotes',
    );
    expect(jumps(15)[0].message).toContain('Check the quotes');
  });

  test('is reported whole where nothing could be repriced, unless its terms have changed', () => {
    expect(jumps(12)).toMatchObject([{ message: expect.stringContaining('could not be worked out') }]);
    expect(jumps(12, { trades: [call('A', {}, { optionType: 'put' })] })).toEqual([]);
  });
});

test('a parameter that jumped is news only where it did in most fits, and a price moved with it', () => {
  const jumps = (price, parameters, more) =>
    priced([price], { previous, ...more }, parameters).alertsOf('parameter-jump');
  const flipped = { rho: 0.5 };
  expect(jumps(12, [flipped, flipped])).toMatchObject([
    { tradeIds: ['A'], message: expect.stringMatching(/2 cells .*Heston \(absolute price fit\): rho/) },
  ]);
  expect(jumps(10.1, [flipped, flipped])).toEqual([]);
  expect(jumps(12, [flipped, {}])).toEqual([]);
  expect(jumps(12, [flipped, flipped], { sensitivities: explaining(2) })).toEqual([]);
});

describe('the changes', () => {
  test('list trades and verdicts', () => {
    const run = (ids, price, more) =>
      handPriced({ trades: ids.map((id) => call(id, { mark: 10 })), cells: { 'heston/ap': [price, 10] }, ...more });
    expect(run(['Moved', 'New'], 12, { previous: run(['Moved', 'Gone'], 10).asPrevious() }).changes).toMatchObject({
      addedTrades: ['New'],
      removedTrades: ['Gone'],
      verdicts: [{ id: 'Moved', from: 'pass', to: 'breach' }],
    });
  });

  test.each([
    ['a chain that rolls', ['2025-12-19', '2026-12-18', '2027-03-19'], ['2027-03-19'], ['2025-03-21']],
    ['tenors', ['2025-03-24', '2025-12-22', '2026-12-21'], [], []],
    ['tenors that lose one', ['2025-03-24', '2025-12-22'], [], ['2026-12-18']],
  ])('of %s', (_, expiries, expiriesEntered, expiriesLeft) => {
    const date = '2025-01-17';
    expect(priced([10], { previous, date, market: { date }, expiries }).changes.markets).toMatchObject([
      { expiriesEntered, expiriesLeft },
    ]);
  });

  test('name a model that is dropped, and not one that fades', () => {
    const run = (basis, ai, more) =>
      priced([10], { cells: { 'heston/ap': [10], 'merton/ap': { prices: [10], ai } }, policy: { basis }, ...more });
    const change = (basis, from, to) => run(basis, to, { previous: run(basis, from).asPrevious() }).changes.markets[0];
    expect(change('market', 0.014, 0.016).modelsDropped).toEqual([]);
    expect(change('market', 0.016, 0.014).modelsAdmitted).toEqual([]);
    expect(change('market', 0.014, 0.03).modelsDropped).toEqual(['merton']);
    expect(change('fitted', 0.014, 0.016).modelsDropped).toEqual(['merton']);
  });
});

describe('a mark that has not moved', () => {
  const day = (date, price, mark, last, fields = {}, terms = {}) =>
    handPriced({
      trades: [call('A', { quantity: -10, mark, ...fields }, terms)],
      cells: { 'heston/ap': [price] },
      ...{ date, market: { date }, previous: last?.asPrevious(date) ?? null },
    });
  const first = day('2025-01-15', 10, 10);

  test.each([null, '2025-01-10', '2025-01-16'])('is stale once if its price has, dated %s', (markDate) => {
    expect(day('2025-01-16', 10.5, 10, first, { markDate }).alertsOf('stale-mark')).toMatchObject([
      { stake: [{ amount: 5 }], message: expect.stringMatching(/10\.000 since 2025-01-15.*from 10\.000 to 10\.500/) },
    ]);
  });

  test('is stale once small moves add up, and stays so when the day is run again', () => {
    const second = day('2025-01-16', 10.07, 10, first);
    expect(second.alertsOf('stale-mark')).toEqual([]);
    const third = day('2025-01-17', 10.14, 10, second);
    expect(third.alertsOf('stale-mark')[0].message).toContain('since 2025-01-15');
    const corrected = day('2025-01-17', 10.14, 10.14, third);
    expect(corrected.alertsOf('stale-mark')).toEqual([]);
    expect(day('2025-01-17', 10.14, 10, corrected).alertsOf('stale-mark')).toHaveLength(1);
  });

  test('is stale against an outside price too', () => {
    const outside = (date, price, last) => {
      const prices = [{ tradeId: 'A', price, low: null, high: null, source: 'Broker', date, origin: 'Test' }];
      return handPriced({
        trades: [call('A', { underlying: 'NONE', mark: 10 })],
        cells: { 'heston/ap': [10] },
        ...{ date, external: { prices, sources: [], warnings: [] }, previous: last?.asPrevious(date) ?? null },
      });
    };
    const [{ message }] = outside('2025-01-16', 11, outside('2025-01-15', 10)).alertsOf('stale-mark');
    expect(message).toContain('the outside price went from 10.000 to 11.000');
  });

  test('is not stale on its first day, nor on other terms', () => {
    expect(day('2025-01-15', 11, 10, first).alertsOf('stale-mark')).toEqual([]);
    expect(day('2025-01-16', 11, 10, first, {}, { optionType: 'put' }).alertsOf('stale-mark')).toEqual([]);
  });
});
