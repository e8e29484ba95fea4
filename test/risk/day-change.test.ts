import { beforeAll, describe, expect, test } from 'vitest';
import { yearsBetween } from '../../src/engine/market/dates.ts';
import { normalCdf } from '../../src/engine/math/normal.ts';
import { withTimePassed } from '../../src/engine/risk/day-change/markets.ts';
import { startService, textFile } from '../support/service.ts';

const MATURITY = '2025-12-19';
const BEFORE = { date: '2025-01-15', spot: 100, vol: 0.2, rate: 0.03 };
const AFTER = { date: '2025-01-22', spot: 104, vol: 0.22, rate: 0.035 };
const BETWEEN = ['2025-01-16', '2025-01-17', '2025-01-20', '2025-01-21'];
const OTHER = { spot: 50, vol: 0.3 };

/** Black and Scholes (1973), written out here so that it shares nothing with what it checks. */
function callAt({ date, spot, vol, rate }, strike = 100) {
  const years = yearsBetween(date, MATURITY);
  const d1 = (Math.log(spot / strike) + (rate + vol ** 2 / 2) * years) / (vol * Math.sqrt(years));
  return spot * normalCdf(d1) - strike * Math.exp(-rate * years) * normalCdf(d1 - vol * Math.sqrt(years));
}

function quotes(name, { date, spot, vol, rate }) {
  return ['2025-04-18', MATURITY, '2026-06-19'].flatMap((expiry) =>
    [0.7, 0.8, 0.9, 1, 1.1, 1.2, 1.4].map((share) =>
      [name, date, spot, expiry, share * spot, vol, rate, 0, 'EUR'].join(),
    ),
  );
}

const COLUMNS =
  'trade_id,underlying,product,option_type,strike,start_date,maturity_date,quantity,barrier,barrier_type,start_level,basket,fixing_dates,coupon,coupon_barrier';

const bookOf = (isLater) => [
  COLUMNS,
  `Call,IDX,european,call,100,,${MATURITY},10,,,,,,,`,
  `Amended,IDX,european,call,${isLater ? 110 : 100},,${MATURITY},10,,,,,,,`,
  `Expires,IDX,european,call,95,,2025-01-17,10,,,,,,,`,
  `Knocked,IDX,barrier,call,90,2025-01-15,${MATURITY},10,103,up-and-out,,,,,`,
  `Bond,IDX,autocall,,,2025-01-15,${MATURITY},1000,20%,,100,,2025-01-20|${MATURITY},4%,0%`,
  `Basket,IDX|OTHER,european,call,1%,2025-01-15,${MATURITY},1000,,,100|50,average,,,`,
  `Best,IDX|OTHER,european,call,1%,2025-01-15,${MATURITY},1000,,,100|50,best-of,,,`,
  ...(isLater ? [`New,IDX,european,put,100,,${MATURITY},10,,,,,,,`] : []),
];

const service = startService();

beforeAll(async () => {
  const rows = [BEFORE, AFTER].flatMap((day) => [...quotes('IDX', day), ...quotes('OTHER', { ...day, ...OTHER })]);
  const closes = BETWEEN.flatMap((date) => [`IDX,${date},102`, `OTHER,${date},50`]);
  const files = [
    textFile(
      'quotes.csv',
      ['underlying,date,spot,expiry,strike,implied_vol,rate,dividend_yield,currency', ...rows].join('\n'),
    ),
    textFile('closes.csv', ['underlying,date,close', ...closes].join('\n')),
    textFile(
      'correlations.csv',
      `date,first,second,correlation\n${BEFORE.date},IDX,OTHER,0.5\n${AFTER.date},IDX,OTHER,0.7`,
    ),
  ];
  await service.call('import.market', { files, options: {} });
});

async function changeOn(basis, lines) {
  const overrides = {
    basis,
    calibration: { models: ['black-scholes'], functionals: ['ai'] },
    simulation: { paths: 4000 },
  };
  for (const { date } of [BEFORE, AFTER]) {
    const book = {
      file: textFile(
        'book.csv',
        bookOf(date === AFTER.date)
          .slice(0, lines)
          .join('\n'),
      ),
      options: {},
    };
    await service.call('runs.validate', { book, date, overrides });
  }
  const change = await service.call('overTime.change', {});
  return Object.fromEntries(change.trades.map((trade) => [trade.id, trade]));
}

/** The surface is fitted to its quotes to about a thousandth of a vol point, where the vega is 0.4 a point. */
const expectNear = (found, expected) => expect(Math.abs(found - expected)).toBeLessThan(2e-3);

function expectBlackScholes({ parts: { time, spot, vol, restParts } }) {
  const aged = { ...BEFORE, date: AFTER.date };
  const moved = { ...aged, spot: AFTER.spot };
  expectNear(time.value, callAt(aged) - callAt(BEFORE));
  expectNear(spot.value, callAt(moved) - callAt(aged));
  expectNear(vol.value, callAt({ ...moved, vol: AFTER.vol }) - callAt(moved));
  expectNear(restParts.curves, callAt(AFTER) - callAt({ ...moved, vol: AFTER.vol }));
  expectNear(restParts.models, 0);
}

test('on the fitted basis a call’s parts are those of Black and Scholes', async () => {
  expectBlackScholes((await changeOn('fitted', 2)).Call);
});

describe('on the market basis', () => {
  let trades;
  beforeAll(async () => {
    trades = await changeOn('market');
  });

  test('so they are too', () => expectBlackScholes(trades.Call));

  test('the parts add up to the change, and the rest’s to the rest', () => {
    const split = Object.values(trades).filter(({ parts }) => parts);
    expect(split).toHaveLength(7);
    for (const { independent, parts } of split) {
      const { curves, correlation, paid, terms, models } = parts.restParts;
      expect(parts.time.value + parts.spot.value + parts.vol.value + parts.rest).toBeCloseTo(independent.change, 10);
      expect(curves + correlation + paid + terms + models).toBeCloseTo(parts.rest, 10);
    }
  });

  test('a new strike is in the rest, and the market’s parts are those of the old one', () => {
    expectBlackScholes(trades.Amended);
    expectNear(trades.Amended.parts.restParts.terms, callAt(AFTER, 110) - callAt(AFTER));
    expect(trades.Amended.notes).toEqual(['Its terms have changed: strike.']);
  });

  test('a coupon that was paid is in the rest, and time only earns the interest', () => {
    const { time, spot, restParts } = trades.Bond.parts;
    const valueOn = (date) => 1.04 * Math.exp(-0.03 * yearsBetween(date, MATURITY));
    const interest = valueOn(AFTER.date) + 0.04 - valueOn(BEFORE.date) - 0.04 * Math.exp((-0.03 * 5) / 365);
    expect(restParts.paid).toBe(-0.04);
    expect(time.value).toBeCloseTo(interest, 6);
    expect(spot.value).toBeCloseTo(0, 6);
  });

  test('an option that expired between the runs paid on that day’s close', () => {
    expect(trades.Expires.parts).toMatchObject({ spot: { value: 2 }, vol: { value: 0 }, restParts: { paid: -7 } });
  });

  test('a knock-out is the spot’s doing', () => {
    const { independent, parts } = trades.Knocked;
    expect(independent.after).toBe(0);
    expect(parts.spot.value).toBeCloseTo(-independent.before - parts.time.value - parts.restParts.models, 10);
    expect(Math.abs(parts.time.value)).toBeLessThan(independent.before / 2);
  });

  test('a basket that is as good as a forward gains half of one member’s 4%, and nothing from vol', () => {
    const { spot, vol } = trades.Basket.parts;
    expect(Math.abs(spot.value - 0.02)).toBeLessThan(4 * spot.standardError + 1e-6);
    expect(Math.abs(vol.value)).toBeLessThan(4 * vol.standardError + 1e-6);
  });

  test('a new correlation moves a best-of as Margrabe (1978) says', () => {
    const bestOf = (correlation) => {
      const variance = AFTER.vol ** 2 + OTHER.vol ** 2 - 2 * correlation * AFTER.vol * OTHER.vol;
      return callAt({ ...AFTER, spot: 1.04, vol: Math.sqrt(variance), rate: 0 }, 1);
    };
    expect(trades.Best.parts.restParts.correlation).toBeCloseTo(bestOf(0.7) - bestOf(0.5), 3);
  });

  test('a new trade says why it has no parts', () => {
    expect(trades.New).toMatchObject({ parts: null, notes: ['It was not in the run of 2025-01-15.'] });
  });
});

test('as time passes a dividend keeps its date, so one that has gone ex leaves the forward', () => {
  const dividends = ['2025-01-16', '2025-06-02'].map((exDate) => ({ exDate, kind: 'cash', amount: 2 }));
  const slices = [
    { expiry: MATURITY, years: yearsBetween(BEFORE.date, MATURITY), forward: 96, discount: 1, quotes: [] },
  ];
  const before = { surface: { date: BEFORE.date, spot: 100, slices }, dividends, history: [], holidays: [] };
  const { surface } = withTimePassed(before, { ...before, surface: { date: AFTER.date, spot: 90, slices } });
  expect(surface).toMatchObject({ spot: 100, slices: [{ expiry: '2025-12-26', forward: expect.closeTo(98, 10) }] });
});
