// Runs whose prices are written by hand, so that every figure of the assessment can be worked out on paper.

import { yearsBetween } from '../../src/engine/market/dates.ts';
import { models } from '../../src/engine/models/index.ts';
import { absoluteLevel } from '../../src/engine/products/level.ts';
import { createTrade } from '../../src/engine/products/trade.ts';
import { assess, judgeBook } from '../../src/engine/risk/assess.ts';
import { asPreviousRun } from '../../src/engine/risk/changes.ts';
import { policySchema } from '../../src/engine/risk/policy/policy.ts';
import { groupTrades } from '../../src/engine/risk/pricing/groups.ts';
import { planGroup } from '../../src/engine/risk/pricing/plan.ts';
import { horizonOf } from '../../src/engine/simulation/anchoring/anchors.ts';
import { BATCH_COUNT } from '../../src/engine/simulation/request.ts';

/** A Wednesday. */
export const DATE = '2025-01-15';
const EXPIRIES = ['2025-03-21', '2025-12-19', '2026-12-18'];

export const call = (id, fields = {}, terms = {}) =>
  createTrade({
    ...{ id, underlying: 'IDX', currency: 'EUR', product: 'european', maturityDate: '2025-12-19', ...fields },
    terms: { optionType: 'call', strike: absoluteLevel(100), ...terms },
  });

export function marketOf(underlying, policy, { date = DATE, spot = 100, vol = 0.2, ...rest }) {
  const quotes = [70, 100, 130].map((strike) => ({ strike, impliedVol: vol }));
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
    currency: null,
    dividends: [],
  };
  return { underlying, surface, calibration, ...plain, ...rest };
}

function fitOf([key, { ai = 0.005, parameters = {}, flags = [], failure }]) {
  const [model, functional = 'exact', procedure = 'full', scenario] = key.split('/');
  const own = models.has(model) ? models.get(model).parameters : [];
  const typical = own.map(({ name, typical: [low, high] }) => [name, (low + high) / 2]);
  const value = {
    parameters: { ...Object.fromEntries(typical), ...parameters },
    // Each model has an error of its own under the other functionals, so that none has collapsed into another.
    errors: { [functional]: 1 / (1 + own.length), ai },
    flags,
    ...(!models.has(model) && { surface: surfaceOf({}) }),
  };
  const outcome = failure ? { ok: false, reason: failure } : { ok: true, value };
  return { model, functional, procedure, ...(scenario && { scenario }), outcome };
}

/** The market surface: flat, and resting on strikes from 70 to 130 at each expiry. */
function surfaceOf(fit, date = DATE) {
  const times = EXPIRIES.map((expiry) => yearsBetween(date, expiry));
  const exact = { quotes: 3, medianMiss: 0, rootMeanSquareMiss: 0, largestMiss: 0, shareInside: null, givenUp: 0 };
  const followed = { ...exact, givenUpStrikes: [], isOnBound: false, isLeftOut: false };
  const expiries = EXPIRIES.map((expiry, at) => ({ ...followed, expiry, years: times[at], ...fit.expiries?.[at] }));
  return {
    wings: 'central',
    localVol: { periods: [{ until: 30, logStrikes: [-1, 1], vols: [0.2, 0.2] }] },
    quotedRanges: times.map((years) => ({ years, low: Math.log(0.7), high: Math.log(1.3) })),
    fit: { ...exact, quotes: 9, withoutTimeValue: 0, ...fit, expiries },
  };
}

function pricedCell(plan, cell) {
  const { prices, anchored = prices, errors = [], vanillas = [], noise = [], vanillaChecks = [], failure } = cell;
  if (failure) return { ok: false, reason: failure };
  const pick = (values, fallback) => plan.trades.map(({ index }) => (index in values ? values[index] : fallback));
  const column = (values) => ({
    values: pick(values, null),
    standardErrors: pick(errors, 0),
    vanillas: pick(vanillas, 8),
    noise: Float32Array.from(pick(noise, new Array(BATCH_COUNT).fill(0)).flat()),
  });
  const { spreadMoves = [], effectiveSample = 1, surfaceMiss = null } = cell;
  const horizons = [...new Set(plan.contracts.map(horizonOf))];
  const onMarket = {
    ...column(anchored),
    spreadMoves: spreadMoves.map((moves) => pick(moves, 0)),
    horizons: horizons.map((horizon) => ({ horizon, years: 1, effectiveSample, surfaceMiss })),
  };
  return {
    ok: true,
    value: {
      ...column(prices),
      paths: 100_000,
      vanillaChecks,
      anchored: onMarket,
      correlationMiss: cell.correlationMiss,
    },
  };
}

/**
 * `cells` is by "model/functional": a list of prices by trade, or an object with `prices` and more. Every underlying
 * but "NONE" has a flat surface with its spot at 100. The basis is `fitted` unless the policy says otherwise. On the
 * market basis a cell's `anchored` prices are its `prices` unless given, and it may have `spreadMoves` (by move, then by
 * trade), an `effectiveSample` and a `surfaceMiss`. Derived cells are such as "local-vol" and
 * "local-vol/exact/full/low-wings".
 */
export function handPriced({ trades, cells, policy: draft = {}, market = {}, expiries = EXPIRIES, bumped, ...more }) {
  const entries = Object.entries(cells).map(([key, cell]) => [key, Array.isArray(cell) ? { prices: cell } : cell]);
  const fits = entries.map(fitOf);
  const distinct = (name) => [...new Set(fits.map((fit) => fit[name]))];
  const grid = { models: distinct('model'), functionals: distinct('functional'), procedures: distinct('procedure') };
  const policy = policySchema.parse({ basis: 'fitted', calibration: grid, ...draft });
  const underlyings = [...new Set(trades.map(({ underlying }) => underlying.toUpperCase()))];
  const {
    rejected = [],
    warnings = [],
    surfaceFit = {},
    movedBarriers = {},
    sensitivities = {},
    ...otherInputs
  } = more;
  const inputs = {
    ...{ productVersion: 'test', date: DATE, synthetic: true, policy, policyVersion: 1, overrides: [], previous: null },
    book: { name: 'Test', synthetic: true, trades, rejected, warnings, version: 1, sources: [] },
    markets: underlyings.filter((name) => name !== 'NONE').map((name) => marketOf(name, policy, market)),
    missingMarkets: [{ underlying: 'NONE', message: 'There is no surface of NONE.' }],
    external: { prices: [], sources: [], warnings: [] },
    ...otherInputs,
  };
  const priced = groupTrades(inputs).map((each) => {
    const plan = planGroup(inputs, each);
    const columns = entries.map(([, cell]) => pricedCell(plan, cell));
    const vegaCell = bumped ? pricedCell(plan, { prices: bumped }).value : null;
    const marketSurface = { ok: true, value: surfaceOf(surfaceFit, plan.market.surface.date) };
    return { plan, calibration: { fits, sample: { expiries } }, marketSurface, cells: columns, vegaCell };
  });
  const judged = judgeBook(inputs, priced);
  const byPosition = (byId) =>
    new Map(judged.positions.filter(({ trade }) => trade.id in byId).map((each) => [each, byId[each.trade.id]]));
  const repricings = { movedBarriers: byPosition(movedBarriers), sensitivities: byPosition(sensitivities) };
  const assessment = assess(inputs, judged, repricings);
  const header = { id: 'earlier', date: inputs.date, policyVersion: 1, headline: assessment.headline };
  const results = { markets: inputs.markets.map(() => ({ fits, sample: { expiries } })) };
  return {
    ...assessment,
    asPrevious: (date) => asPreviousRun({ header, inputs, assessment, results }, date),
    alertsOf: (kind) => assessment.alerts.filter((alert) => alert.kind === kind),
  };
}
