import { describe, expect, test } from 'vitest';
import { flatTermStructure } from '../../src/engine/market/term-structure.ts';
import { knownValue } from '../../src/engine/products/resolution.ts';
import { resolveTrade } from '../../src/engine/products/resolve.ts';
import { tradingDayTimes } from '../../src/engine/products/schedule.ts';
import { readTradeCells } from '../../src/main/import/book/read-book.ts';
import { expectNear, price } from '../simulation/support.ts';
import { closes, resolve, TODAY, trade, warningsOf } from './support.ts';

const [RATE, YIELD, VOL] = [0.04, 0.015, 0.3];
const curves = flatTermStructure(100, RATE, YIELD);
const DAY = 86_400_000;
const yearsTo = (date) => (Date.parse(date) - Date.parse(TODAY)) / DAY / 365;

const TO_COME = ['2024-05-15', '2024-07-15', '2024-09-16', '2024-11-15'];
const PAST = ['2023-11-15', '2024-01-15'];
const NEW = {
  ...{ product: 'autocall', start_date: TODAY, maturity_date: TO_COME[3], fixing_dates: TO_COME.join('|') },
  ...{ autocall_level: '100%', coupon: '2%', coupon_barrier: '90%', memory: 'yes', barrier: '80%' },
};
const RUNNING = { ...NEW, start_date: '2023-09-15', fixing_dates: [...PAST, ...TO_COME].join('|') };
/** At 95, which earns a coupon and calls nothing, but for the days in `levels`. */
const history = (levels = {}) =>
  closes('2023-09-15', levels).map(({ date }) => ({ date, level: { '2023-09-15': 100, ...levels }[date] ?? 95 }));

describe('a note’s price', () => {
  const WEEKDAYS = Array.from({ length: 260 }, (_, day) => new Date(Date.parse(TODAY) + (day + 1) * DAY))
    .filter((date) => date.getUTCDay() % 6 !== 0)
    .map((date) => date.toISOString().slice(0, 10));
  const TIMES = WEEKDAYS.map(yearsTo);
  const OBSERVED = TO_COME.map((date) => WEEKDAYS.indexOf(date));

  /** Black-Scholes closes from a generator of the test's own, each path cut down to what a note reads. */
  const PATHS = (() => {
    let state = 12345;
    const uniform = () => {
      state = (state * 48271) % 2147483647;
      return state / 2147483647;
    };
    return Array.from({ length: 30_000 }, () => {
      const path = { closes: [], lowest: 0, lowestBetween: 0 };
      for (let day = 0, level = 0; day <= OBSERVED[3]; day++) {
        const step = TIMES[day] - (TIMES[day - 1] ?? 0);
        const normal = Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
        const move = (RATE - YIELD - VOL ** 2 / 2) * step + VOL * Math.sqrt(step) * normal;
        const bridgeLow = level + (move - Math.sqrt(move ** 2 - 2 * VOL ** 2 * step * Math.log(uniform()))) / 2;
        level += move;
        path.lowest = Math.min(path.lowest, level);
        path.lowestBetween = Math.min(path.lowestBetween, bridgeLow);
        if (OBSERVED.includes(day)) path.closes.push(Math.exp(level));
      }
      return path;
    });
  })();

  /** The term sheet, followed literally along one path. */
  function follow(path, terms) {
    const { calls = [1, 1, 1, 1], coupons = [0.02, 0.02, 0.02, 0.02], from = 0.9, memory = true } = terms;
    const { barrier = 0.8, watched, strike = 1, lag = 0, spread = 0, now = 1 } = terms;
    const discount = (at) => Math.exp(-(RATE + spread) * TIMES[OBSERVED[at] + lag]);
    let [value, owed] = [0, terms.owed ?? 0];
    for (const [at, close] of path.closes.entries()) {
      const isCalled = now * close >= calls[at];
      owed = coupons[at] + (memory ? owed : 0);
      if (isCalled || now * close >= from) [value, owed] = [value + owed * discount(at), 0];
      if (isCalled) return value + discount(at);
    }
    const last = now * path.closes[3];
    const isIn = (watched ? now * Math.exp(path[watched]) : last) <= barrier;
    return value + discount(3) * (isIn ? Math.min(1, last / strike) : 1);
  }

  const NEVER = Infinity;
  const running = { ...RUNNING, start_level: '110', monitoring: 'daily' };
  test.each([
    ['a Phoenix with memory', {}, {}],
    ['one without, on a daily barrier', { memory: 'no', monitoring: 'daily' }, { memory: false, watched: 'lowest' }],
    ['one on a continuous barrier', { monitoring: 'continuous' }, { watched: 'lowestBetween' }],
    ['an Athena', { coupon_barrier: '', coupon: '5%' }, { from: NEVER, coupons: [0.05, 0.05, 0.05, 0.05] }],
    [
      'a step-down with a non-call period and a geared put',
      { autocall_step: '6%', first_call: '2', strike: '85%' },
      { calls: [NEVER, 1, 0.94, 0.88], strike: 0.85 },
    ],
    [
      'listed levels and coupons',
      { autocall_level: '110%|105%|100%|95%', coupon: '1%|3%|5%|7%', memory: 'no' },
      { calls: [1.1, 1.05, 1, 0.95], coupons: [0.01, 0.03, 0.05, 0.07], memory: false },
    ],
    [
      'a reverse convertible with no barrier, a lag and a funding spread',
      { autocall_level: '', coupon_barrier: '0%', barrier: '', payment_lag: '10', funding_spread: '8%' },
      { calls: [NEVER, NEVER, NEVER, NEVER], from: 0, barrier: NEVER, lag: 10, spread: 0.08 },
    ],
    [
      'a running note with coupons in memory',
      { ...running, missed_coupons: '2', barrier_hit: 'no' },
      { now: 100 / 110, owed: 0.04, watched: 'lowest' },
    ],
    [
      'one that has knocked in',
      { ...running, missed_coupons: '0', barrier_hit: 'yes' },
      { now: 100 / 110, barrier: NEVER },
    ],
  ])('is that of a simulation written here, for %s', async (label, cells, terms) => {
    const { contract } = resolve({ ...NEW, ...cells });
    const market = { curves, tradingDays: tradingDayTimes(TODAY, new Set(), [contract]) };
    const dynamics = { volatility: { kind: 'constant', sigma: VOL }, jumps: [] };
    const [priced] = await price(dynamics, [contract], { paths: 50_000 }, market);
    const values = PATHS.map((path) => follow(path, terms));
    const mean = values.reduce((total, value) => total + value, 0) / values.length;
    const error = Math.sqrt(values.reduce((total, value) => total + (value - mean) ** 2, 0)) / values.length;
    expectNear({ ...priced, standardError: Math.hypot(priced.standardError, error) }, mean, {
      label,
      mostError: 0.0012,
    });
  });

  test('before its start is that of the same note when new, discounted', async () => {
    const later = (date) => new Date(Date.parse(date) + 28 * DAY).toISOString().slice(0, 10);
    const dates = {
      start_date: later(TODAY),
      maturity_date: later(TO_COME[3]),
      fixing_dates: TO_COME.map(later).join('|'),
    };
    const contracts = [{}, dates].map((cells) => resolve({ ...NEW, monitoring: 'daily', ...cells }).contract);
    const market = { curves, tradingDays: tradingDayTimes(TODAY, new Set(), contracts) };
    const dynamics = { volatility: { kind: 'constant', sigma: VOL }, jumps: [] };
    const [today, forward] = await price(dynamics, contracts, { paths: 50_000 }, market);
    const expected = today.value * Math.exp((-RATE * 28) / 365);
    expectNear(forward, expected, { allowance: 4 * today.standardError, mostError: 0.0006 });
  });

  // With next to no vol the spot follows its forward, so every payment and its discount can be written down.
  test('discounts each payment from its own day, with the funding spread', async () => {
    const cells = { ...NEW, autocall_level: '101%', payment_lag: '3', funding_spread: '1%' };
    const { contract } = resolve(cells);
    const market = { curves, tradingDays: tradingDayTimes(TODAY, new Set(), [contract]) };
    const still = { volatility: { kind: 'constant', sigma: 1e-4 }, jumps: [] };
    const [{ value }] = await price(still, [contract], { paths: 2000, controlVariates: false }, market);
    const worth = (amount, date) => amount * Math.exp(-(RATE + 0.01) * yearsTo(date));
    expect(value).toBeCloseTo(worth(0.02, '2024-05-20') + worth(0.02, '2024-07-18') + worth(1.02, '2024-09-19'), 6);
  });
});

describe('a note’s past', () => {
  test('comes from the spot history: the start level, the coupons in memory and the knock-in', () => {
    const levels = { '2023-11-15': 90, '2024-01-15': 89, '2024-02-01': 80 };
    const resolved = resolve({ ...RUNNING, monitoring: 'daily' }, { history: history(levels) });
    expect(resolved).toMatchObject({ state: 'knocked-in', contract: { owed: 0.02, strike: 100, barrier: null } });
    expect(resolved.schedule.map(({ past }) => past?.outcome)).toEqual(['coupon', 'missed', ...new Array(4)]);
    expect(warningsOf(resolved)).toEqual([]);
    expect(resolve(RUNNING, { history: history(levels) }).contract.barrier).toBe(80);
  });

  test('may show a call, which ends it with an alert', () => {
    const called = history({ '2023-11-15': 85, '2024-01-15': 100 });
    const resolved = resolve(RUNNING, { history: called });
    expect([resolved.state, knownValue(resolved, curves), warningsOf(resolved)]).toEqual(['called', 0, ['called']]);
    const unpaid = resolve({ ...RUNNING, payment_lag: '50' }, { history: called });
    expect(knownValue(unpaid, curves)).toBeCloseTo(1.04 * Math.exp(-RATE * yearsTo('2024-03-25')), 12);
    expect(resolve({ ...RUNNING, first_call: '3' }, { history: called }).status).toBe('live');
  });

  test('leaves a coupon that is earned and not yet paid in its value', () => {
    const { contract } = resolve({ ...RUNNING, payment_lag: '50' }, { history: history({ '2023-11-15': 85 }) });
    expect(contract).toMatchObject({ owed: 0, due: [{ amount: 0.04, paidInYears: yearsTo('2024-03-25') }] });
  });

  test('on its last day settles it at today’s spot', () => {
    const cells = { ...RUNNING, fixing_dates: [...PAST, TODAY].join('|'), maturity_date: TODAY };
    const valueAt = (spot) => knownValue(resolve(cells, { history: history(), spot }), curves);
    expect([101, 90, 85, 80].map(valueAt)).toEqual([1.02, 1.02, 1, 0.8]);
  });

  test('on a worst-of basket is that of the worst performance on each day', () => {
    const members = [
      history({ '2023-11-15': 120, '2024-01-15': 85 }),
      history({ '2023-11-15': 88, '2024-01-15': 130 }),
    ];
    const snapshots = members.map((own, at) => ({ date: TODAY, spot: 97 + at, history: own, holidays: new Set() }));
    const { contract } = resolveTrade(trade({ ...RUNNING, underlying: 'X|Y', basket: 'worst-of' }), snapshots);
    expect(contract).toMatchObject({ owed: 0.04, strike: 1, barrier: 0.8, basket: { performances: [0.97, 0.98] } });
  });

  test('of an Athena needs no history: it is in the book, so it was not called and has all its coupons to come', () => {
    expect(resolve({ ...RUNNING, coupon_barrier: '', start_level: '100' }).contract.owed).toBe(0.04);
  });

  test.each([
    [{ start_level: '100' }, [], 'missing-past', /missed_coupons/],
    [{ start_level: '100', missed_coupons: '0', monitoring: 'daily' }, [], 'missing-past', /barrier_hit/],
    [{ start_level: '100', missed_coupons: '3' }, [], 'inconsistent-past', /has had 2 observations/],
    [{ missed_coupons: '1' }, history(), 'inconsistent-past', /is 1, but the spot history gives 0/],
    [{ monitoring: 'daily', barrier_hit: 'yes' }, history(), 'inconsistent-past', /no close .* reaches the barrier/],
    [{ monitoring: 'daily', barrier_hit: 'no' }, history({ '2024-02-01': 79 }), 'inconsistent-past', /2024-02-01/],
  ])('leaves it unpriced where it is unknown or contradicted: %o', (cells, own, reason, message) => {
    const unpriced = { status: 'unpriced', reason, message: expect.stringMatching(message) };
    expect(resolve({ ...RUNNING, ...cells }, { history: own })).toMatchObject(unpriced);
  });
});

test.each([
  [{ coupon: '8' }, /coupon 8 would be 800%/],
  [{ coupon: '2|2|2|2' }, /percentage needs its % sign/],
  [{ coupon: '0.75' }, /percentage needs its % sign/],
  [{ coupon: '2%|2%|2%' }, /coupon lists 3 values, but the note has 4 observations/],
  [{ autocall_level: '100%|95%' }, /autocall_level lists 2 values/],
  [{ coupon_barrier: '90%|80%' }, /coupon_barrier lists 2 values/],
  [{ payment_dates: '2024-05-20' }, /payment_dates lists 1 date/],
  [{ payment_dates: ['2024-05-14', ...TO_COME.slice(1)].join('|') }, /before its observation/],
  [{ first_call: '5' }, /only 4 observations/],
  [{ autocall_step: '5' }, /autocall_step/],
  [{ barrier: '0.6' }, /barrier 0.6 was read as a level/],
  [{ funding_spread: '50' }, /basis points/],
  [{ maturity_date: '2025-11-14' }, /long before maturity_date/],
  [{ autocall_level: '', coupon_barrier: '' }, /never paid/],
  [{ issuer_call: 'yes' }, /early-exercise rule/],
])('a note with %o is not priced, and the reason is given', (cells, reason) => {
  const read = readTradeCells({ trade_id: 'T', underlying: 'X', quantity: '1', ...NEW, ...cells });
  const refusal = read.ok ? resolve({ ...NEW, ...cells }) : { status: 'unpriced', message: read.reason };
  expect(refusal).toMatchObject({ status: 'unpriced', message: expect.stringMatching(reason) });
});
