import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { tradingDaysBetween } from '../../src/engine/market/calendar.ts';
import { addDays, yearsBetween } from '../../src/engine/market/dates.ts';
import { tradingDayTimes } from '../../src/engine/products/schedule.ts';
import { closes, kindsOf, resolve, TODAY, trade, warningsOf } from './support.ts';

const datesOf = (times) => times.map((years) => addDays(TODAY, Math.round(years * 365)));
const call = { product: 'european', option_type: 'call', strike: '90' };

describe('dates and levels', () => {
  test('a maturity rolls over a weekend and a holiday', () => {
    const { contract } = resolve({ ...call, maturity_date: '2024-03-30' }, { holidays: ['2024-04-01'] });
    expect(contract.maturity).toBe(18 / 365);
  });

  test('a trade is worth its payoff on its last day and nothing after it', () => {
    expect(resolve({ ...call, maturity_date: TODAY })).toMatchObject({ state: 'matures-today', amount: 10 });
    expect(resolve({ ...call, product: 'digital', payout: '7', maturity_date: TODAY }).amount).toBe(7);
    expect(resolve({ ...call, maturity_date: '2024-03-14' })).toMatchObject({ state: 'matured', amount: 0 });
  });

  test('a percentage is of the spot at the start, which rolls off a holiday', () => {
    const cells = { ...call, product: 'forward-start', strike: '110%', start_date: '2024-01-01' };
    const market = { history: closes('2024-01-02', { '2024-01-02': 80 }), holidays: ['2024-01-01'] };
    expect(resolve(cells, market).contract).toMatchObject({ kind: 'european', strike: 88, start: 0 });
    expect(resolve(cells).message).toContain('start_level');
  });

  test('the book’s start level is a term: it is used, and a different close is reported', () => {
    const cells = { ...call, strike: '110%', start_date: '2024-01-02', start_level: '90' };
    const resolution = resolve(cells, { history: closes('2024-01-02') });
    expect([resolution.strike, warningsOf(resolution)]).toEqual([99, ['past-disagrees']]);
  });

  test('a percentage with no start date is struck today, unless the trade has a mark', () => {
    expect(resolve({ ...call, strike: '110%' }, { spot: 200 }).strike).toBe(220);
    expect(() => trade({ ...call, strike: '110%', mark: '4' })).toThrow(/start_date is missing/);
  });

  test('a figure that looks like a percentage without its sign is not taken in silence', () => {
    expect(warningsOf(resolve({ ...call, strike: '1.1' }))).toEqual(['doubtful-term']);
    expect(warningsOf(resolve({ product: 'cliquet', periods: '4', local_cap: '5' }))).toEqual(['doubtful-term']);
    const forward = { ...call, product: 'forward-start', strike: '1.1', start_date: '2024-06-03' };
    expect(resolve(forward).reason).toBe('invalid-trade');
  });
});

describe('schedules', () => {
  const asian = { product: 'asian', option_type: 'call', strike: '100' };
  const fixingsOf = (cells, market) => datesOf(resolve({ ...asian, ...cells }, market).contract.fixings);

  test('a count is equally spaced, leaves out the start and ends on the maturity', () => {
    expect(fixingsOf({ fixings: '4' })).toEqual(['2024-06-14', '2024-09-13', '2024-12-13', '2025-03-14']);
  });

  test('months are counted from the start, so a short month or a roll moves one date only', () => {
    const cells = { fixings: 'monthly', start_date: '2024-05-31', maturity_date: '2024-10-15' };
    expect(fixingsOf(cells)).toEqual(['2024-07-01', '2024-07-31', '2024-09-02', '2024-09-30', '2024-10-15']);
  });

  test('listed dates override the schedule', () => {
    expect(fixingsOf({ fixings: '12', fixing_dates: '2024-09-01|2024-06-03' })).toEqual(['2024-06-03', '2024-09-02']);
  });

  test('every time of every contract is on the trading-day grid, bit for bit', () => {
    const product = fc.constantFrom(
      { ...asian, fixings: '37' },
      { ...asian, fixings: 'daily' },
      { product: 'cliquet', periods: 'monthly' },
      { product: 'lookback', option_type: 'put', strike_type: 'floating', monitoring: 'weekly' },
      { product: 'UOC', strike: '100%', barrier: '120%', monitoring: 'monthly' },
    );
    const days = (min, max) => fc.integer({ min, max });
    const onGrid = fc.property(
      product,
      days(0, 90),
      days(10, 900),
      fc.array(days(1, 400)),
      (cells, start, life, shut) => {
        const holidays = shut.map((day) => addDays(TODAY, day));
        const dates = { start_date: addDays(TODAY, start), maturity_date: addDays(TODAY, start + life) };
        const { contract } = resolve({ ...cells, ...dates }, { holidays });
        const grid = tradingDayTimes(TODAY, new Set(holidays), [contract]);
        const expected = tradingDaysBetween(TODAY, datesOf([contract.maturity])[0], new Set(holidays));
        expect(grid).toEqual(expected.map((date) => yearsBetween(TODAY, date)));
        const times = [
          contract.start,
          contract.maturity,
          ...(contract.fixings ?? contract.resets ?? contract.monitoring.times),
        ];
        expect(times.filter((time) => time !== 0 && !grid.includes(time))).toEqual([]);
      },
    );
    fc.assert(onGrid, { seed: 5, numRuns: 150 });
  });
});

describe('a running Asian', () => {
  // Fixings on 12 January, 12 February and 12 March are behind it.
  const asian = { product: 'asian', option_type: 'call', strike: '100', fixings: 'monthly', start_date: '2023-12-12' };
  const history = closes('2023-12-12', { '2024-01-12': 50, '2024-02-12': 200, '2024-03-12': 100 });

  test('averages its own fixings, by its own kind of average', () => {
    expect(resolve(asian, { history }).contract.past).toEqual({ count: 3, average: 350 / 3 });
    expect(resolve({ ...asian, average: 'geometric' }, { history }).contract.past.average).toBeCloseTo(100, 10);
  });

  test('takes the book’s average where the history has none, and says so', () => {
    const resolution = resolve({ ...asian, past_average: '104' });
    expect([resolution.contract.past, kindsOf(resolution)]).toEqual([{ count: 3, average: 104 }, ['past-from-book']]);
  });

  test('prefers a complete history to the book, with a warning', () => {
    const resolution = resolve({ ...asian, past_average: '104' }, { history });
    expect([resolution.contract.past.average, warningsOf(resolution)]).toEqual([350 / 3, ['past-disagrees']]);
  });

  test('is unpriced with neither, or with an average and no start', () => {
    expect(resolve(asian).message).toContain('past_average');
    expect(resolve({ ...asian, start_date: '', past_average: '104' }).message).toContain('start_date');
  });

  test('counts today’s spot as a fixing', () => {
    expect(resolve({ ...asian, start_date: '2024-02-15' }, { spot: 97 }).contract.past).toEqual({
      count: 1,
      average: 97,
    });
  });

  test('with every fixing behind it is a known sum, or a vanilla struck at the average', () => {
    const fixed = { ...asian, fixing_dates: '2024-01-12;2024-02-12' };
    expect(resolve(fixed, { history })).toMatchObject({ state: 'fully-fixed', amount: 25, paidInYears: 364 / 365 });
    const floating = resolve({ ...fixed, strike: '', strike_type: 'floating' }, { history });
    expect(floating.contract).toMatchObject({ kind: 'european', strike: 125 });
  });
});

describe('a running lookback', () => {
  const lookback = { product: 'lookback', option_type: 'call', strike_type: 'floating', start_date: '2024-01-08' };
  const history = closes('2024-01-08', { '2024-01-08': 85, '2024-02-07': 80, '2024-02-12': 115 });
  const extremeOf = (cells, market) => resolve({ ...lookback, ...cells }, market).contract.runningExtreme;

  test('reads the side that its payoff needs, on its monitoring days and at its start', () => {
    expect(extremeOf({}, { history })).toBe(80);
    expect(extremeOf({ monitoring: 'weekly' }, { history })).toBe(85);
    expect(extremeOf({ fixings: 'monthly' }, { history })).toBe(85);
    expect(extremeOf({ option_type: 'put' }, { history })).toBe(115);
    expect(extremeOf({ strike_type: 'fixed', strike: '100' }, { history })).toBe(115);
    expect(extremeOf({ start_date: '' }, { history })).toBe(100);
  });

  test('carries the book’s extreme on to today’s spot', () => {
    expect(extremeOf({ running_min: '90' })).toBe(90);
    expect(extremeOf({ running_min: '90' }, { spot: 88 })).toBe(88);
  });

  test('believes an extreme beyond the closes only where monitoring is continuous', () => {
    expect(extremeOf({ running_min: '78', monitoring: 'continuous' }, { history })).toBe(78);
    const daily = resolve({ ...lookback, running_min: '78' }, { history });
    expect([daily.contract.runningExtreme, warningsOf(daily)]).toEqual([80, ['past-disagrees']]);
  });

  test('is unpriced without it', () => {
    expect(resolve({ ...lookback, running_max: '120' }).message).toContain('running_min');
  });
});

describe('a running cliquet', () => {
  const cliquet = {
    product: 'cliquet',
    periods: 'monthly',
    local_floor: '-2%',
    local_cap: '5%',
    start_date: '2023-12-12',
  };
  // Returns of +10%, -10% and +1% are clipped to 5%, -2% and 1%.
  const history = closes('2023-12-12', { '2024-01-12': 110, '2024-02-12': 99, '2024-03-12': 99.99 });
  const accrual = (level, accrued) => ({ lastResetLevel: level, accruedReturn: expect.closeTo(accrued, 12) });

  test('locks in each finished period after its floor and cap', () => {
    const { contract } = resolve(cliquet, { history });
    expect(contract).toMatchObject(accrual(99.99, 0.04));
    expect(datesOf(contract.resets)[0]).toBe('2024-04-12');
  });

  test('takes the book’s figures, and needs both', () => {
    const cells = { ...cliquet, last_reset_level: '98', accrued_return: '3%' };
    expect(resolve(cells).contract).toMatchObject(accrual(98, 0.03));
    expect(resolve({ ...cells, accrued_return: '' }).reason).toBe('missing-past');
    expect(warningsOf(resolve(cells, { history }))).toEqual(['past-disagrees', 'past-disagrees']);
  });

  test('in its first period is measured from its start', () => {
    const young = { ...cliquet, start_date: '2024-03-01' };
    expect(resolve({ ...young, start_level: '96' }).contract).toMatchObject(accrual(96, 0));
    expect(resolve(young).reason).toBe('missing-past');
    expect(resolve({ ...young, start_level: '96', accrued_return: '1%' }).reason).toBe('inconsistent-past');
  });

  test('on a reset day is the same whether the book was cut before or after the reset', () => {
    const resetToday = { ...cliquet, start_date: '2024-01-15' };
    const before = resolve({ ...resetToday, last_reset_level: '100', accrued_return: '1%' }, { spot: 103 });
    const after = resolve({ ...resetToday, last_reset_level: '103', accrued_return: '4%' }, { spot: 103 });
    for (const { contract } of [before, after]) expect(contract).toMatchObject(accrual(103, 0.04));
  });

  test('on its last day pays the sum within the global limits', () => {
    const cells = { ...cliquet, maturity_date: TODAY, global_cap: '3.5%' };
    expect(resolve(cells, { history })).toMatchObject({ state: 'matures-today', amount: 0.035 });
  });
});
