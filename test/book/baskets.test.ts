import { describe, expect, test } from 'vitest';
import { resolveTrade } from '../../src/engine/products/resolve.ts';
import { describeTrade } from '../../src/engine/products/trade.ts';
import { withKnownUnderlyings } from '../../src/main/import/book/underlyings.ts';
import { bookToCsv } from '../../src/main/import/book/write.ts';
import { closes, csv, readBook, TODAY, trade, warningsOf } from './support.ts';

const START = '2024-01-15';
const put = { underlying: 'A|B', basket: 'worst-of', product: 'european', option_type: 'put', strike: '100%' };

describe('reading', () => {
  test('books write baskets and quantos in many ways, and an export reads back the same', async () => {
    const rows = [
      [{ product: 'Worst-of Put', start_level: '5,200.5|150' }, 'European put 100%, worst-of'],
      [{ product: 'Average basket call', weights: '70%;30%' }, 'European call 100%, average basket 70%|30%'],
      [{ product: 'Digital call', basket: 'BO', payout: '5%' }, 'Digital call 100%, pays 0.05, best-of'],
      [
        { product: 'Asian call', basket: 'avg', fixings: '4' },
        'Asian call 100%, arithmetic, 4 fixings, average basket',
      ],
      [{ product: 'Quanto call', underlying: 'A', currency: 'usd' }, 'European call 100%, quanto'],
      [{ product: 'call', underlying: 'A', currency: 'USD', underlying_ccy: 'EUR' }, 'European call 100%, quanto'],
      [{ product: 'call', underlying: 'A', basket: 'none', weights: '100%' }, 'European call 100%'],
    ];
    const common = { underlying: 'A; B', strike: '100%', quantity: '1', maturity_date: '2025-03-14' };
    const book = await readBook(csv(...rows.map(([cells], at) => ({ trade_id: `T${at}`, ...common, ...cells }))));
    expect(book.rejected).toEqual([]);
    expect(book.trades.map(describeTrade)).toEqual(rows.map(([, description]) => description));
    expect(book.trades[0]).toMatchObject({ underlying: 'A|B', terms: { startLevel: [5200.5, 150] } });
    expect((await readBook(bookToCsv(book.trades))).trades).toEqual(book.trades);
  });

  test('a worst-of note may spell out that its barrier is down-and-in, and no other type', () => {
    const note = {
      underlying: 'A|B',
      product: 'Worst-of Phoenix',
      fixings: '4',
      coupon: '2%',
      coupon_barrier: '70%',
      barrier: '60%',
    };
    expect(trade({ ...note, barrier_type: 'down-and-in' })).toEqual(trade(note));
    expect(() => trade({ ...note, barrier_type: 'down-and-out' })).toThrow('an autocall has none');
  });

  test('a vendor’s spelling is matched inside a list', () => {
    const trades = [trade({ ...put, underlying: 'SPX Index|^DAX|OTHER' })];
    const book = withKnownUnderlyings({ trades, rejected: [], warnings: [] }, ['DAX', 'SPX']);
    expect([book.trades[0].underlying, book.warnings.length]).toEqual(['SPX|DAX|OTHER', 2]);
  });

  test.each([
    [{ basket: '' }, 'basket is missing'],
    [{ underlying: 'A|a' }, 'has a twice'],
    [{ underlying: 'A||B' }, 'has a gap'],
    [{ underlying: [...'ABCDEFGHIJK'].join('|') }, 'takes up to 10'],
    [{ start_level: '100|50|20' }, 'start_level needs one value for each underlying: it has 3, for 2'],
    [{ start_level: '100|0' }, 'start_level must be above zero'],
    [{ weights: '50%|50%' }, 'weights are only for a basket that is an average'],
    [{ basket: 'average', weights: '50%|40%' }, 'weights add up to 90%'],
    [{ strike: '95' }, 'strike 95 must be a percentage on a basket'],
    [{ product: 'lookback', basket: '' }, 'a lookback takes one underlying'],
    [{ underlying: 'A', basket: '', product: 'worst-of put' }, 'it is called a basket'],
    [{ quanto: 'yes' }, 'a quanto needs the currency that it pays in'],
  ])('%o is refused', (cells, message) => expect(() => trade({ ...put, ...cells })).toThrow(message));
});

/** Both began at 100. A is now at 110 and B at 90. */
function resolve(cells, a = {}, b = {}) {
  const snapshot = (spot, { holidays = [], ...own }) => ({
    ...{ date: TODAY, spot, history: closes(START), holidays: new Set(['2024-01-01', ...holidays]) },
    ...own,
  });
  return resolveTrade(trade({ ...put, start_date: START, ...cells }), [snapshot(110, a), snapshot(90, b)]);
}

describe('a running basket', () => {
  const knockIn = { product: 'barrier', barrier_type: 'down-and-in', barrier: '60%' };
  const fall = { history: closes(START, { '2024-02-05': 60 }) };

  test('takes its performances from the histories, or from the book’s start levels', () => {
    expect(resolve({}).contract.basket.performances).toEqual([1.1, 0.9]);
    const booked = resolve({ start_level: '100|120' });
    expect([booked.contract.basket.performances, warningsOf(booked)]).toEqual([[1.1, 0.75], ['past-disagrees']]);
    expect(resolve({}, {}, { history: [] }).message).toMatch(/history of B has no close for 2024-01-15.*start_level/);
  });

  test('doubts a start level that is far from the spot, where no close confirms it', () => {
    const unseen = { history: [] };
    expect(warningsOf(resolve({ start_level: '100|120' }, unseen, unseen))).toEqual([]);
    const { notes } = resolve({ start_level: '100|4000' }, unseen, unseen);
    expect(notes.at(-1)).toMatchObject({ severity: 'warning', message: expect.stringMatching(/^B: start_level is 4/) });
  });

  test('is hit by its own performance, and not by that of any underlying', () => {
    const stateOf = (basket) => resolve({ ...knockIn, basket }, fall).state;
    expect(['worst-of', 'best-of', 'average'].map(stateOf)).toEqual(['knocked-in', 'running', 'running']);
  });

  test('does not observe while one of its exchanges is shut', () => {
    const gap = { history: closes(START, { '2024-02-05': null }) };
    expect(resolve(knockIn, fall, { ...gap, holidays: ['2024-02-05'] }).state).toBe('running');
    expect(resolve(knockIn, fall, gap)).toMatchObject({ reason: 'missing-past' });
    const rolled = resolve({}, { holidays: ['2025-03-14'] }, { holidays: ['2025-03-17'] });
    expect(rolled.contract.maturity).toBe(368 / 365);
  });

  test('averages its weighted performance over the fixings behind it', () => {
    const cells = {
      product: 'asian',
      basket: 'average',
      weights: '75%|25%',
      fixing_dates: '2024-02-05|2024-03-15|2025-03-14',
    };
    const average = (0.75 * 0.6 + 0.25 + (0.75 * 1.1 + 0.25 * 0.9)) / 2;
    expect(resolve(cells, fall).contract.past).toEqual({ count: 2, average: expect.closeTo(average, 12) });
  });

  test('pays on its performance at maturity', () => {
    expect(resolve({ maturity_date: TODAY }).amount).toBeCloseTo(0.1, 12);
  });

  test('is not priced with a continuous barrier on an average', () => {
    expect(resolve({ ...knockIn, basket: 'average', monitoring: 'continuous' }).reason).toBe('unsupported');
  });

  test('warns of a continuous barrier on the side where its extreme is approximate', () => {
    const warningsOn = (basket) =>
      resolve({ ...knockIn, basket, monitoring: 'continuous' }).notes.filter(({ message }) =>
        /overstates/.test(message),
      );
    expect(warningsOn('worst-of')).toEqual([]);
    expect(warningsOn('best-of')).toMatchObject([{ severity: 'warning' }]);
  });
});

test('a basket is a quanto where it pays in a currency that is not that of all its underlyings', () => {
  const [euro, dollar] = [{ currency: 'EUR' }, { currency: 'USD' }];
  expect(resolve(euro, euro, euro).contract.isQuanto).toBeUndefined();
  expect(resolve(euro, euro, dollar).contract.isQuanto).toBe(true);
  expect(resolve({ ...euro, quanto: 'no' }, euro, dollar).message).toContain('composite');
  expect(resolve({}, euro, dollar).message).toContain('give the currency that it pays in');
});
