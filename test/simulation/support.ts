import { expect } from 'vitest';
import { tradingDaysBetween } from '../../src/engine/market/calendar.ts';
import { dayNumber } from '../../src/engine/market/dates.ts';
import { flatTermStructure } from '../../src/engine/market/term-structure.ts';
import { dynamicsOf } from '../../src/engine/models/index.ts';
import { simulationSettingsSchema } from '../../src/engine/simulation/settings.ts';
import { simulate } from '../../src/engine/simulation/simulate.ts';

export const MARKET = { spot: 100, rate: 0.06, dividendYield: 0.02 };
const TODAY = '2025-01-02';

/** Weekdays in Actual/365, so with three-day weekends. */
const WEEKDAYS = tradingDaysBetween(TODAY, '2028-01-31', new Set()).map(
  (date) => (dayNumber(date) - dayNumber(TODAY)) / 365,
);
/** The time of a trading day, counted from 1. */
export const day = (count) => WEEKDAYS[count - 1];
export const everyNth = (step, last, first = step) =>
  Array.from({ length: Math.floor((last - first) / step) + 1 }, (_, index) => day(first + index * step));

const HESTON = { v0: 0.05, kappa: 2, theta: 0.06, volOfVol: 0.5, rho: -0.7 };
const JUMPS = { lambda: 1.5, jumpMean: -0.08, jumpVol: 0.12 };
const ZERO_MEAN = { vol0: 0.25, kappa: 1, volOfVol: 0.3, rho: -0.6 };

export const PARAMETERS = {
  'black-scholes': { sigma: 0.25 },
  merton: { sigma: 0.18, ...JUMPS },
  heston: HESTON,
  bates: { ...HESTON, volOfVol: 0.9, ...JUMPS },
  'svj-ij': { ...HESTON, ...JUMPS, varLambda: 2, varJumpMean: 0.05 },
  'svj-cj': { ...HESTON, ...JUMPS, varJumpMean: 0.08, jumpRho: -0.9 },
  'schoebel-zhu': { ...ZERO_MEAN, kappa: 3, theta: 0.2 },
  'schoebel-zhu-jumps': { ...ZERO_MEAN, kappa: 3, theta: 0.2, ...JUMPS },
  sv4: ZERO_MEAN,
  svj7: { ...ZERO_MEAN, ...JUMPS },
  sv3: { ...ZERO_MEAN, vol0: 0.15 },
};

export const model = (id, changes = {}) => dynamicsOf(id, { ...PARAMETERS[id], ...changes });

const term = { optionType: 'call', start: 0, maturity: day(130) };
const daily = { kind: 'daily' };
export const CONTINUOUS = { kind: 'continuous' };

export const european = (terms = {}) => ({ kind: 'european', ...term, strike: 100, ...terms });
export const digital = (terms = {}) => ({ kind: 'digital', ...term, strike: 100, payout: 10, ...terms });
export const asian = (terms = {}) => ({
  kind: 'asian',
  ...term,
  average: 'arithmetic',
  strike: 100,
  fixings: everyNth(10, 130),
  past: null,
  ...terms,
});
export const lookback = (terms = {}) => ({
  kind: 'lookback',
  ...term,
  strike: null,
  monitoring: daily,
  runningExtreme: 100,
  ...terms,
});
export const barrier = (terms = {}) => ({
  kind: 'barrier',
  ...term,
  strike: 95,
  barrier: 120,
  direction: 'up',
  knock: 'out',
  monitoring: daily,
  rebate: 0,
  rebateTiming: 'maturity',
  ...terms,
});
export const cliquet = (terms = {}) => ({
  kind: 'cliquet',
  start: 0,
  maturity: day(130),
  resets: everyNth(26, 130),
  lastResetLevel: 100,
  accruedReturn: 0,
  localFloor: -0.05,
  localCap: 0.05,
  globalFloor: 0,
  globalCap: null,
  ...terms,
});

/** One of everything that shares statistics, reads the bridge or has its own dates. */
export const MIXED_BOOK = [
  european(),
  european({ start: day(20), strike: 1.05 }),
  digital({ start: day(33), strike: 0.95, optionType: 'put' }),
  barrier(),
  barrier({ maturity: day(3), barrier: 102 }),
  barrier({ monitoring: CONTINUOUS, maturity: day(1), barrier: 101 }),
  barrier({ monitoring: CONTINUOUS, maturity: day(261), rebate: 2, rebateTiming: 'hit' }),
  barrier({ monitoring: { kind: 'times', times: everyNth(5, 130) }, knock: 'in', rebate: 1 }),
  barrier({ start: day(41), strike: 1, barrier: 0.9, direction: 'down', optionType: 'put', maturity: day(300) }),
  asian(),
  asian({ fixings: everyNth(1, 130) }),
  asian({ fixings: everyNth(1, 200, 37), maturity: day(200), strike: null }),
  asian({ average: 'geometric', fixings: everyNth(5, 130), past: { count: 7, average: 97 } }),
  lookback(),
  lookback({ monitoring: CONTINUOUS, strike: 105, runningExtreme: 108 }),
  cliquet(),
];

export function requestOf(cells, contracts, settings = {}, rest = {}) {
  const curves = flatTermStructure(MARKET.spot, MARKET.rate, MARKET.dividendYield);
  return {
    curves,
    tradingDays: WEEKDAYS,
    cells,
    contracts,
    settings: simulationSettingsSchema.parse(settings),
    ...rest,
  };
}

export function valuesOf(outcomes) {
  return outcomes.map((outcome) => {
    if (!outcome.ok) throw new Error(outcome.reason);
    return outcome.value;
  });
}

/** By contract, in one model. */
export async function price(dynamics, contracts, settings = {}, rest = {}) {
  const [{ values, standardErrors }] = valuesOf(await simulate(requestOf([dynamics], contracts, settings, rest)));
  return values.map((value, index) => ({ value, standardError: standardErrors[index] }));
}

/** Within four standard errors, which must be small enough for that to mean something. */
export function expectNear({ value, standardError }, expected, { label = '', allowance = 0, mostError = 0.02 } = {}) {
  expect(Math.abs(value - expected), `${label}: ${value} against ${expected}`).toBeLessThanOrEqual(
    4 * standardError + allowance + 1e-9,
  );
  expect(standardError, `${label}: standard error`).toBeLessThanOrEqual(mostError * Math.abs(expected));
}
