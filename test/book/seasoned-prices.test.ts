import { expect, test } from 'vitest';
import { flatTermStructure } from '../../src/engine/market/term-structure.ts';
import { normalCdf } from '../../src/engine/math/normal.ts';
import { knownValue } from '../../src/engine/products/resolution.ts';
import { tradingDayTimes } from '../../src/engine/products/schedule.ts';
import { simulationSettingsSchema } from '../../src/engine/simulation/settings.ts';
import { simulate } from '../../src/engine/simulation/simulate.ts';
import { closes, resolve, TODAY } from './support.ts';

// Trades that started months ago, from their book rows to a price, against Black-Scholes closed forms.
const [SPOT, RATE, YIELD, VOL] = [100, 0.04, 0.015, 0.25];
const CARRY = RATE - YIELD;
const curves = flatTermStructure(SPOT, RATE, YIELD);
const yearsTo = (date) => (Date.parse(date) - Date.parse(TODAY)) / 86_400_000 / 365;
const T = yearsTo('2024-09-16');
const discount = Math.exp(-RATE * T);
const running = { start_date: '2023-12-15', maturity_date: '2024-09-16' };

/** Undiscounted, on a lognormal with this mean and log variance. */
function black(forward, strike, variance) {
  const d1 = (Math.log(forward / strike) + variance / 2) / Math.sqrt(variance);
  return forward * normalCdf(d1) - strike * normalCdf(d1 - Math.sqrt(variance));
}
const call = (spot, strike, years = T) => black(spot * Math.exp(CARRY * years), strike, VOL ** 2 * years);
const chanceAbove = (spot, level) =>
  normalCdf((Math.log(spot / level) + (CARRY - VOL ** 2 / 2) * T) / VOL / Math.sqrt(T));

async function expectPrice(cells, market, exact) {
  const { contract } = resolve({ ...running, ...cells }, market);
  const [cell] = await simulate({
    curves,
    tradingDays: tradingDayTimes(TODAY, new Set(), [contract]),
    cells: [{ volatility: { kind: 'constant', sigma: VOL }, jumps: [] }],
    contracts: [contract],
    settings: simulationSettingsSchema.parse({ paths: 100_000 }),
  });
  const [value, standardError] = [cell.value.values[0], cell.value.standardErrors[0]];
  expect(standardError).toBeLessThan(0.006 * exact);
  // The kernels work in single precision, which shows where the control variates leave no noise.
  expect(Math.abs(value - exact)).toBeLessThan(4 * standardError + 1e-5 * exact);
}

test('a down-and-out call struck at its start, by reflection (Merton 1973)', async () => {
  const cells = { product: 'DOC', strike: '100%', barrier: '80%', monitoring: 'continuous', start_level: '110' };
  const reflected = (88 / SPOT) ** ((2 * CARRY) / VOL ** 2 - 1) * call(88 ** 2 / SPOT, 110);
  await expectPrice({ ...cells, barrier_hit: 'no' }, {}, discount * (call(SPOT, 110) - reflected));
});

test('a knock-in that the history shows was hit is the vanilla', async () => {
  const history = closes('2023-12-15', { '2024-02-01': 84 });
  await expectPrice({ product: 'DIC', strike: '95', barrier: '85' }, { history }, discount * call(SPOT, 95));
});

test('an at-expiry knock-out is alive while the spot is beyond its barrier', async () => {
  const exact = discount * (call(SPOT, 70) - call(SPOT, 98) - 28 * chanceAbove(SPOT, 98));
  await expectPrice({ product: 'UOC', strike: '70', barrier: '98', monitoring: 'at-expiry' }, {}, exact);
});

test('a knocked-out trade is worth its discounted rebate', () => {
  const cells = { ...running, product: 'UOC', strike: '100', barrier: '120', rebate: '3', barrier_hit: 'yes' };
  expect(knownValue(resolve(cells), curves)).toBeCloseTo(3 * discount, 12);
});

// Of nine monthly fixings, those of 15 January, 15 February and today are behind it.
const FIXINGS = ['04-15', '05-15', '06-17', '07-15', '08-15', '09-16'].map((day) => yearsTo(`2024-${day}`));
const fixed = { history: closes('2023-12-15', { '2024-01-15': 120, '2024-02-15': 112 }) };
const total = (values) => values.reduce((sum, value) => sum + value, 0);

test('a geometric Asian with three fixings behind it is lognormal (Kemna and Vorst 1990)', async () => {
  const meanLog =
    (Math.log(120 * 112 * SPOT) + total(FIXINGS.map((t) => Math.log(SPOT) + (CARRY - VOL ** 2 / 2) * t))) / 9;
  const variance = (VOL ** 2 * total(FIXINGS.flatMap((s) => FIXINGS.map((t) => Math.min(s, t))))) / 81;
  const exact = discount * black(Math.exp(meanLog + variance / 2), 102, variance);
  await expectPrice({ product: 'geometric Asian call', strike: '102', fixings: 'monthly' }, fixed, exact);
});

test('an arithmetic Asian whose past alone passes the strike is a sum of forwards', async () => {
  const average = (3 * 110 + total(FIXINGS.map((t) => SPOT * Math.exp(CARRY * t)))) / 9;
  const cells = { product: 'Asian call', strike: '30', fixings: 'monthly', past_average: '110' };
  await expectPrice(cells, {}, discount * (average - 30));
});

test('a floating lookback with a minimum so far (Goldman, Sosin and Gatto 1979)', async () => {
  const minimum = 90;
  const deviation = VOL * Math.sqrt(T);
  const a1 = (Math.log(SPOT / minimum) + (CARRY + VOL ** 2 / 2) * T) / deviation;
  const power = (2 * CARRY) / VOL ** 2;
  const extra = (SPOT / minimum) ** -power * normalCdf(power * deviation - a1) - Math.exp(CARRY * T) * normalCdf(-a1);
  const cells = { product: 'floating lookback call', monitoring: 'continuous', running_min: '90' };
  await expectPrice(cells, {}, discount * (call(SPOT, minimum) + (SPOT / power) * extra));
});

test('a cliquet between resets is its locked-in return and a strip of call spreads', async () => {
  const clipped = (ratio, years) => -0.02 + call(ratio, 0.98, years) - call(ratio, 1.05, years);
  const [first, second] = [yearsTo('2024-05-01'), yearsTo('2024-08-01')];
  const exact = discount * (0.05 + clipped(SPOT / 97, first) + clipped(1, second - first) + clipped(1, T - second));
  const cells = {
    product: 'cliquet',
    start_date: '2023-11-01',
    periods: 'quarterly',
    local_floor: '-2%',
    local_cap: '5%',
  };
  await expectPrice(cells, { history: closes('2023-11-01', { '2023-11-01': 90, '2024-02-01': 97 }) }, exact);
});

test('a forward start, before its start (Rubinstein 1990) and after it', async () => {
  const cells = { product: 'forward-start call', strike: '105%' };
  const start = yearsTo('2024-06-03');
  const exact = discount * SPOT * Math.exp(CARRY * start) * call(1, 1.05, T - start);
  await expectPrice({ ...cells, start_date: '2024-06-01' }, {}, exact);
  await expectPrice(cells, { history: closes('2023-12-15', { '2023-12-15': 80 }) }, discount * call(SPOT, 84));
});

test('a lookback with an absolute strike sees nothing before its start', async () => {
  // It looks at its start and its maturity only, and the larger of the two is the first plus a forward-start call.
  const start = yearsTo('2024-06-03');
  const exact = discount * (SPOT * Math.exp(CARRY * start) * (1 + call(1, 1, T - start)) - 20);
  await expectPrice(
    { product: 'lookback call', strike: '20', monitoring: 'at-expiry', start_date: '2024-06-03' },
    {},
    exact,
  );
});
