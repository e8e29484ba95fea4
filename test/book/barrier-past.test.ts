import { describe, expect, test } from 'vitest';
import { closes, kindsOf, resolve, TODAY, warningsOf } from './support.ts';

const START = '2024-01-08';
const upAndOut = {
  product: 'barrier',
  option_type: 'call',
  strike: '100',
  barrier: '120',
  barrier_type: 'up-and-out',
  start_date: START,
};
const quiet = { history: closes(START) };
// A Wednesday; weekly monitoring looks at Mondays.
const spiked = { history: closes(START, { '2024-02-07': 120 }) };

describe('a barrier whose past is not known', () => {
  test('is unpriced, and the message names what to supply', () => {
    const resolution = resolve(upAndOut);
    expect(resolution).toMatchObject({ status: 'unpriced', reason: 'missing-past' });
    expect(resolution.message).toMatch(/from 2024-01-09 to 2024-03-14.*barrier_hit or running_max/);
  });

  test('is unpriced for one missing close that the holiday list does not explain', () => {
    const history = closes(START, { '2024-02-19': null });
    expect(resolve(upAndOut, { history, holidays: ['2024-01-01'] }).message).toContain('no close for 2024-02-19');
    expect(warningsOf(resolve(upAndOut, { history, holidays: ['2024-02-19'] }))).toEqual([]);
  });

  test('with no holiday list, takes a short break in a daily history as one, and warns', () => {
    const resolution = resolve(upAndOut, { history: closes(START, { '2024-02-16': null, '2024-02-19': null }) });
    expect(resolution.state).toBe('running');
    expect(resolution.notes.at(-1)).toMatchObject({
      severity: 'warning',
      message: expect.stringContaining('2024-02-16, 2024-02-19'),
    });
  });

  test.each([
    ['a break of four weekdays', closes(START).filter(({ date }) => date < '2024-02-12' || date > '2024-02-15')],
    ['a close every other day', closes(START).filter((_close, index) => index % 2 === 0)],
    ['a history that begins after the start', closes('2024-01-10')],
  ])('with no holiday list, is still unpriced for %s', (_name, history) => {
    expect(resolve(upAndOut, { history }).reason).toBe('missing-past');
  });

  test('needs only the closes of its monitoring days', () => {
    const history = closes(START, { '2024-02-07': null });
    expect(resolve({ ...upAndOut, monitoring: 'weekly' }, { history }).state).toBe('running');
  });

  test('is not settled by the extreme on the other side', () => {
    expect(resolve({ ...upAndOut, running_min: '90' }).reason).toBe('missing-past');
  });

  test('does not need it when the barrier counts only at expiry', () => {
    const { contract } = resolve({ ...upAndOut, monitoring: 'at-expiry' }, { spot: 130 });
    expect(contract.monitoring).toEqual({ kind: 'times', times: [364 / 365] });
  });

  test('is not taken for new when it has a start level but no start date', () => {
    expect(resolve({ ...upAndOut, start_date: '', start_level: '90' }).message).toContain('start_date');
  });
});

describe('a hit', () => {
  test.each([
    ['barrier_hit', { barrier_hit: 'yes' }, {}, 'past-from-book'],
    ['running_max', { running_max: '120' }, {}, 'past-from-book'],
    ['the history', {}, spiked, 'past-from-history'],
    ['a history with gaps', {}, { history: [{ date: '2024-02-07', level: 121 }] }, 'past-from-history'],
    ['today’s spot', {}, { spot: 120 }, 'past-from-history'],
  ])('is shown by %s', (_name, cells, market, source) => {
    const resolution = resolve({ ...upAndOut, ...cells }, market);
    expect(resolution).toMatchObject({ status: 'known', state: 'knocked-out', amount: 0 });
    expect(kindsOf(resolution)).toEqual([source]);
  });

  test('counts on monitoring days only, today included', () => {
    const weekly = { ...upAndOut, monitoring: 'weekly' };
    expect(resolve(weekly, spiked).state).toBe('running');
    expect(resolve(weekly, { history: closes(START, { '2024-02-05': 120 }) }).state).toBe('knocked-out');
    const beyond = resolve(weekly, { ...quiet, spot: 125 });
    expect([beyond.state, warningsOf(beyond)]).toEqual(['running', ['assumption']]);
  });

  test('before the start or after today does not count', () => {
    const history = [...closes('2024-01-01', { '2024-01-05': 130 }), { date: '2024-03-18', level: 130 }];
    expect(resolve(upAndOut, { history })).toMatchObject({ state: 'running', barrier: 120 });
  });

  test('is a touch of a percentage level that has no exact binary form', () => {
    const cells = { ...upAndOut, barrier: '110%', start_level: '100' };
    expect(resolve(cells, { spot: 110 }).state).toBe('knocked-out');
  });

  test('turns a knock-in into the vanilla, with no rebate', () => {
    const cells = { ...upAndOut, option_type: 'put', barrier: '80', barrier_type: 'down-and-in', rebate: '3' };
    expect(resolve({ ...cells, running_min: '79' })).toMatchObject({
      state: 'knocked-in',
      barrier: null,
      contract: { kind: 'european', optionType: 'put', strike: 100 },
    });
  });

  test('cannot come before the start', () => {
    expect(resolve({ ...upAndOut, start_date: '2024-06-03', barrier_hit: 'yes' }).reason).toBe('inconsistent-past');
  });
});

describe('when the book and the history disagree', () => {
  test.each([
    ['no', spiked],
    ['yes', quiet],
  ])('barrier_hit %s gives a knock-out and a warning', (barrier_hit, market) => {
    const resolution = resolve({ ...upAndOut, barrier_hit }, market);
    expect([resolution.state, warningsOf(resolution)]).toEqual(['knocked-out', ['past-disagrees']]);
  });

  test('a close beyond the book’s running_max is reported, though it is no hit', () => {
    const resolution = resolve({ ...upAndOut, running_max: '105' }, { history: closes(START, { '2024-02-07': 115 }) });
    expect([resolution.state, warningsOf(resolution)]).toEqual(['running', ['past-disagrees']]);
  });

  test('there is no warning where they agree', () => {
    expect(warningsOf(resolve({ ...upAndOut, barrier_hit: 'no' }, quiet))).toEqual([]);
    expect(warningsOf(resolve({ ...upAndOut, barrier_hit: 'yes' }, spiked))).toEqual([]);
  });

  test('closes alone are not taken as proof for a continuous barrier without saying so', () => {
    expect(warningsOf(resolve({ ...upAndOut, monitoring: 'continuous' }, quiet))).toEqual(['assumption']);
  });
});

describe('a rebate', () => {
  const withRebate = { ...upAndOut, rebate: '2.5' };
  const atHit = { ...withRebate, rebate_timing: 'hit' };

  test('is still owed until maturity', () => {
    expect(resolve(withRebate, spiked)).toMatchObject({ amount: 2.5, paidInYears: 364 / 365 });
  });

  test('paid at the hit is gone the day after', () => {
    expect(resolve(atHit, spiked).amount).toBe(0);
    expect(resolve(atHit, { ...quiet, spot: 121 })).toMatchObject({ amount: 2.5, paidInYears: 0 });
  });

  test('paid at the hit needs to know whether today’s hit is the first', () => {
    expect(resolve(atHit, { spot: 121 }).reason).toBe('missing-past');
  });

  test('of a knock-in that was never hit is its value on the last day', () => {
    const cells = { ...withRebate, barrier_type: 'up-and-in', maturity_date: TODAY };
    expect(resolve(cells, quiet)).toMatchObject({ state: 'matures-today', amount: 2.5 });
  });
});

describe('a barrier that starts later', () => {
  const later = { ...upAndOut, start_date: '2025-03-11' };

  test('keeps percentage levels as multiples of the spot then', () => {
    expect(resolve({ ...later, strike: '100%', barrier: '120%' })).toMatchObject({
      state: 'forward-starting',
      strike: 100,
      barrier: null,
      contract: { start: 361 / 365, strike: 1, barrier: 1.2, monitoring: { kind: 'daily' } },
    });
  });

  test('with absolute levels is watched from its start only', () => {
    const { contract } = resolve(later, { spot: 130 });
    expect(contract).toMatchObject({ start: 0, monitoring: { times: [361, 362, 363, 364].map((days) => days / 365) } });
  });

  test('cannot mix the two', () => {
    expect(resolve({ ...later, strike: '100%' }).reason).toBe('unsupported');
  });
});
