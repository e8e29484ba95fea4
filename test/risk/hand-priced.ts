// Runs whose prices are written by hand, so that every figure of the assessment can be worked out on paper.

import { yearsBetween } from '../../src/engine/market/dates.ts';
import { models } from '../../src/engine/models/index.ts';
import { absoluteLevel } from '../../src/engine/products/level.ts';
import { createTrade } from '../../src/engine/products/trade.ts';
import { assess } from '../../src/engine/risk/assess.ts';
import { asPreviousRun } from '../../src/engine/risk/changes.ts';
import { policySchema } from '../../src/engine/risk/policy/policy.ts';
import { groupTrades } from '../../src/engine/risk/pricing/groups.ts';
import { planGroup } from '../../src/engine/risk/pricing/plan.ts';
import { resultsOf } from '../../src/engine/risk/pricing/results.ts';
import { BATCH_COUNT } from '../../src/engine/simulation/request.ts';

/** A Wednesday. */
export const DATE = '2025-01-15';
const EXPIRIES = ['2025-03-21', '2025-12-19', '2026-12-18'];

export const call = (id, fields = {}, terms = {}) =>
  createTrade({
    ...{ id, underlying: 'IDX', currency: 'EUR', product: 'european', maturityDate: '2025-12-19', ...fields },
    terms: { optionType: 'call', strike: absoluteLevel(100), ...terms },
  });

function marketOf(underlying, policy, { date = DATE, spot = 100, ...rest }) {
  const quotes = [70, 100, 130].map((strike) => ({ strike, impliedVol: 0.2 }));
  const slices = EXPIRIES.map((expiry) => ({
    expiry,
    years: yearsBetween(date, expiry),
    forward: spot,
    discount: 1,
    quotes,
  }));
  const surface = { date, spot, slices };
  const calibration = { surface, settings: policy.calibration, volatilityIndex: null, previousFits: [] };
  const plain = {
    version: 1,
    synthetic: true,
    sources: [],
    findings: [],
    unchangedSince: null,
    history: [],
    holidays: [],
  };
  return { underlying, surface, calibration, ...plain, ...rest };
}

function fitOf([key, { ai = 0.005, parameters = {}, failure }]) {
  const [model, functional, procedure = 'full'] = key.split('/');
  const typical = models.get(model).parameters.map(({ name, typical: [low, high] }) => [name, (low + high) / 2]);
  const value = { parameters: { ...Object.fromEntries(typical), ...parameters }, errors: { ai } };
  return { model, functional, procedure, outcome: failure ? { ok: false, reason: failure } : { ok: true, value } };
}

function pricedCell(plan, { prices, errors = [], vanillas = [], noise = [], vanillaChecks = [], failure }) {
  if (failure) return { ok: false, reason: failure };
  const pick = (values, fallback) => plan.trades.map(({ index }) => (index in values ? values[index] : fallback));
  const value = {
    values: pick(prices, null),
    standardErrors: pick(errors, 0),
    vanillas: pick(vanillas, 8),
    noise: Float32Array.from(pick(noise, new Array(BATCH_COUNT).fill(0)).flat()),
  };
  return { ok: true, value: { ...value, paths: 100_000, vanillaChecks } };
}

/**
 * `cells` is by "model/functional": a list of prices by trade, or an object with `prices` and more. Every underlying
 * but "NONE" has a flat surface with its spot at 100.
 */
export function handPriced({ trades, cells, policy: draft = {}, market = {}, expiries = EXPIRIES, bumped, ...more }) {
  const entries = Object.entries(cells).map(([key, cell]) => [key, Array.isArray(cell) ? { prices: cell } : cell]);
  const fits = entries.map(fitOf);
  const distinct = (name) => [...new Set(fits.map((fit) => fit[name]))];
  const grid = { models: distinct('model'), functionals: distinct('functional'), procedures: distinct('procedure') };
  const policy = policySchema.parse({ calibration: grid, ...draft });
  const underlyings = [...new Set(trades.map(({ underlying }) => underlying.toUpperCase()))];
  const { rejected = [], warnings = [], ...otherInputs } = more;
  const inputs = {
    ...{ productVersion: 'test', date: DATE, synthetic: true, policy, policyVersion: 1, overrides: [], previous: null },
    book: { name: 'Test', synthetic: true, trades, rejected, warnings, version: 1, sources: [] },
    markets: underlyings.filter((name) => name !== 'NONE').map((name) => marketOf(name, policy, market)),
    missingMarkets: [{ underlying: 'NONE', message: 'There is no surface of NONE.' }],
    ...otherInputs,
  };
  const priced = groupTrades(inputs).map((each) => {
    const plan = planGroup(inputs, each);
    const columns = entries.map(([, cell]) => pricedCell(plan, cell));
    const vegaCell = bumped ? pricedCell(plan, { prices: bumped }).value : null;
    return { plan, calibration: { fits, sample: { expiries } }, cells: columns, vegaCell };
  });
  const assessment = assess(inputs, priced);
  const header = { id: 'earlier', date: inputs.date, policyVersion: 1, headline: assessment.headline };
  return {
    ...assessment,
    asPrevious: () => asPreviousRun({ header, inputs, assessment, results: resultsOf(inputs, priced) }),
    alertsOf: (kind) => assessment.alerts.filter((alert) => alert.kind === kind),
  };
}
