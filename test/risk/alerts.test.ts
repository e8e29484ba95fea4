import { describe, expect, test } from 'vitest';
import { absoluteLevel } from '../../src/engine/products/level.ts';
import { signTest } from '../../src/engine/risk/alerts/marks.ts';
import { call, DATE, handPriced } from './hand-priced.ts';

const euros = (amount) => [{ amount: expect.closeTo(amount, 6), currency: 'EUR' }];
const many = (count, fields) => Array.from({ length: count }, (_, index) => call(`T${index}`, fields(index)));

/** Two models that all but agree on a price of 10. */
function calm(trades, more = {}) {
  const cells = { 'heston/ap': trades.map(() => 9.9), 'bates/ap': trades.map(() => 10.1) };
  return handPriced({ trades, cells, ...more });
}
const kindsOf = ({ alerts }) => alerts.map(({ kind }) => kind);

test('a sound book raises none', () => {
  expect(calm([call('A', { mark: 10, markDate: DATE }), call('B')]).alerts).toEqual([]);
});

test('within a severity most money comes first, and an unknown stake before it', () => {
  const trades = [
    call('Small', { mark: 12 }),
    call('Medium', { mark: 12, quantity: 10 }),
    call('Large', { mark: 10.2, quantity: 1000 }),
    call('Lost', { underlying: 'NONE' }),
  ];
  const run = calm(trades, { overrides: [{ path: 'simulation.paths', from: '100000', to: '5000' }] });
  expect(kindsOf(run)).toEqual(['unpriced', 'mark-breach', 'mark-breach', 'mark-review', 'policy-override']);
  expect(run.alerts[1].tradeIds).toEqual(['Medium']);
  expect(run.headline.alerts).toEqual({ critical: 3, warning: 1, info: 1 });
});

describe('marks', () => {
  test('a breach says what happened, what it costs and what to do', () => {
    expect(calm([call('A', { mark: 12, quantity: 500 })]).alerts).toMatchObject([
      {
        severity: 'critical',
        stake: euros(1000),
        tradeIds: ['A'],
        message:
          'A: The mark of 12.000 is above the range 9.9000 to 10.100 and flatters the book by 1,000 EUR; have it re-marked, or settle it at sign-off.',
      },
    ]);
  });

  test('a breach on a trade that is over says so', () => {
    const run = handPriced({
      trades: [call('A', { mark: 3, maturityDate: '2025-01-10' })],
      cells: { 'heston/ap': [0] },
    });
    expect(run.alerts[0].message).toContain(
      'above its price of 0.00 and flatters the book by 3 EUR, though the trade has matured',
    );
  });

  test('a flood of breaches is one alert, and each trade keeps its own sentence', () => {
    const run = calm(many(30, (index) => ({ mark: 12, quantity: index + 1 })));
    expect(run.alerts).toMatchObject([{ stake: euros(930), message: expect.stringContaining('30 trades (T29, T28') }]);
    expect(run.trades[0].alerts).toMatchObject([{ kind: 'mark-breach', stake: 2 }]);
  });

  test.each([
    ['2025-01-14', [], 'mark-date', 'info'],
    ['2025-01-13', [], 'stale-mark', 'warning'],
    ['2025-01-10', ['2025-01-13', '2025-01-14'], 'mark-date', 'info'],
    ['2025-01-16', [], 'mark-date', 'warning'],
  ])('a mark of %s, with holidays %j, is a %s %s', (markDate, holidays, kind, severity) => {
    expect(calm([call('A', { mark: 10, markDate })], { market: { holidays } }).alerts).toMatchObject([
      { kind, severity },
    ]);
  });

  test('the sign test gives the binomial tails', () => {
    expect(signTest(6, 6)).toBeCloseTo(2 / 64, 12);
    expect(signTest(1, 10)).toBeCloseTo(22 / 1024, 12);
    expect(signTest(5, 10)).toBe(1);
    // 2 x Phi(-1.99), the normal limit with its continuity correction.
    expect(signTest(4900, 10_000)).toBeCloseTo(0.0466, 3);
  });

  test('marks that pass one by one but all favour the book are a lean', () => {
    const favourable = (index) => (index % 2 ? { quantity: 100, mark: 10.05 } : { quantity: -100, mark: 9.95 });
    const book = (count) => many(count, (index) => ({ ...favourable(index), desk: 'Exotics', trader: 'Trader 1' }));
    expect(calm(book(5)).alerts).toEqual([]);
    expect(calm(book(6)).alerts).toMatchObject([
      {
        kind: 'leaning-marks',
        stake: euros(30),
        message: expect.stringMatching(/desk Exotics and trader Trader 1, 6 of the 6 marks .* flatter the book/),
      },
    ]);
  });

  test('a bare majority of a large book is no lean, however significant', () => {
    const book = (flattering) => many(400, (index) => ({ mark: index < flattering ? 10.05 : 9.95, desk: 'Flow' }));
    expect(kindsOf(calm(book(240)))).toEqual([]);
    expect(kindsOf(calm(book(240), { policy: { alerts: { leanShare: 0.5 } } }))).toEqual(['leaning-marks']);
    expect(kindsOf(calm(book(280)))).toEqual(['leaning-marks']);
  });

  test('a breach that looks like a slip says so', () => {
    expect(calm([call('A', { mark: 100 })]).alerts[0].message).toContain('10 times too large');
  });
});

describe('ranges and noise', () => {
  const withPrices = ([a, b, c, d], more = {}) =>
    handPriced({
      trades: [call('A', { quantity: 10 })],
      cells: { 'heston/ap': [a], 'heston/ai': [b], 'bates/ap': [c], 'bates/ai': [d] },
      ...more,
    });

  test('a range above the margin is put down to the model or to the calibration', () => {
    expect(withPrices([9.5, 9.6, 10.4, 10.5]).alerts).toMatchObject([{ kind: 'model-risk', stake: euros(10) }]);
    expect(kindsOf(withPrices([9.5, 10.4, 9.6, 10.5]))).toEqual(['calibration-risk']);
  });

  test('not below the floor, nor within the product’s own margin', () => {
    expect(withPrices([0.01, 0.02, 0.03, 0.04]).alerts).toEqual([]);
    const policy = { rules: [{ product: 'european', margin: 0.11 }] };
    expect(withPrices([9.5, 9.6, 10.4, 10.5], { policy }).alerts).toEqual([]);
  });

  test('noise above the tolerance is an alert only where it could change the verdict', () => {
    const noisy = { prices: [10, 10], errors: [0.2, 0.2] };
    const trades = [call('Near', { mark: 10.5 }), call('Far', { mark: 20 })];
    const run = handPriced({ trades, cells: { 'heston/ap': noisy, 'bates/ap': noisy } });
    expect(run.alertsOf('noisy-verdict')).toMatchObject([
      { tradeIds: ['Near'], message: expect.stringContaining('about 600,000 paths') },
    ]);
  });

  test('paths that misprice a vanilla are biased', () => {
    const checked = (value) => ({ prices: [10], vanillaChecks: [{ value, exact: 5, standardError: 0.01 }] });
    const run = handPriced({ trades: [call('A')], cells: { 'heston/ap': checked(5.2), 'bates/ap': checked(5.04) } });
    expect(run.alerts).toMatchObject([
      { message: expect.stringContaining('of Heston (absolute price fit) misprice vanillas by up to 4.0%') },
    ]);
  });
});

describe('fits', () => {
  const fitted = (cells, more) => handPriced({ trades: [call('A', { quantity: -100 })], cells, ...more });

  test('a poor fit puts the vega times the error at stake', () => {
    const cells = { 'black-scholes/ap': { prices: [10], ai: 0.02 }, 'heston/ap': { prices: [10], ai: 0.03 } };
    expect(fitted(cells, { bumped: [10.4] }).alerts).toMatchObject([{ kind: 'poor-fit', stake: euros(80) }]);
  });

  test('local vol does not hide that no fitted model fits', () => {
    const cells = { 'heston/ap': { prices: [10], ai: 0.02 }, 'local-vol': { prices: [10], ai: 0.0001 } };
    expect(kindsOf(fitted(cells))).toEqual(['poor-fit']);
  });

  test('one admitted model, a failed cell and a reference cell that is left out', () => {
    const cells = {
      'heston/ap': [10],
      'merton/ap': { prices: [12], ai: 0.04 },
      'bates/ap': { failure: 'No minimum.' },
    };
    const policy = { referenceCell: { model: 'merton', functional: 'ap' } };
    expect(kindsOf(fitted(cells, { policy }))).toEqual(['few-models', 'failed-cells', 'no-reference-cell']);
  });
});

describe('trades', () => {
  const barrier = (id, level, barrierType = 'down-and-out', fields = {}, terms = {}) =>
    call(id, { product: 'barrier', ...fields }, { barrier: absoluteLevel(level), barrierType, ...terms });

  test('a barrier within 2% of the spot stakes what a hit would change', () => {
    const run = calm([barrier('Out', 98), barrier('In', 102, 'up-and-in'), barrier('Far', 97.9)]);
    expect(run.alerts).toMatchObject([{ kind: 'barrier-near-spot', tradeIds: ['Out', 'In'], stake: euros(10 + 2) }]);
  });

  test('dates and levels beyond the quotes', () => {
    const trades = [
      call('Late', { maturityDate: '2027-06-18' }),
      call('Soon', { maturityDate: '2025-01-24' }),
      call('High', {}, { strike: absoluteLevel(140) }),
      barrier('Low', 60),
    ];
    expect(calm(trades).trades.map(({ alerts }) => alerts[0].message)).toEqual([
      expect.stringContaining('after the last fitted expiry, 2026-12-18'),
      expect.stringContaining('before the first fitted expiry, 2025-03-21'),
      expect.stringContaining('strike of 140.00 is outside'),
      expect.stringContaining('barrier of 60.000 is outside'),
    ]);
  });

  test('a past that the history contradicts', () => {
    const trade = barrier('A', 90, 'down-and-out', { startDate: '2025-01-14' }, { barrierHit: true });
    const history = [{ date: '2025-01-14', level: 99 }];
    expect(kindsOf(calm([trade], { market: { history } }))).toContain('past-disagrees');
  });

  test('two currencies on one underlying', () => {
    expect(kindsOf(calm([call('A'), call('B', { currency: 'USD' })]))).toEqual(['currency']);
  });
});

test('a booked reserve that matches none of the book’s currencies', () => {
  const booked = (currency, currencies = {}) =>
    calm([call('A')], { policy: { prudence: { bookedReserves: [{ amount: 500, currency }] }, currencies } }).alerts;
  expect(booked('USD')).toMatchObject([
    { kind: 'currency', message: expect.stringContaining('500 USD was not deducted') },
  ]);
  expect([booked('EUR'), booked(null), booked('USD', { reporting: 'EUR', rates: { USD: 0.9 } })]).toEqual([[], [], []]);
});

describe('market data', () => {
  const finding = (kind, severity) => ({ kind, severity, message: 'Something is wrong.' });

  test.each([
    [{ date: '2025-01-14' }, 'stale-data', 'critical'],
    [{ unchangedSince: '2025-01-14' }, 'stale-data', 'warning'],
    [
      { findings: [finding('butterfly-arbitrage', 'warning'), finding('calendar-arbitrage', 'warning')] },
      'arbitrage',
      'warning',
    ],
    [
      { findings: [finding('implied-spot', 'warning'), finding('vertical-arbitrage', 'info')] },
      'data-quality',
      'warning',
    ],
  ])('%j', (market, kind, severity) => {
    expect(calm([call('A'), call('B')], { market }).alerts).toMatchObject([{ kind, severity, underlying: 'IDX' }]);
  });
});
