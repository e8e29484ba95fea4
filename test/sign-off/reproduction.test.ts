import { beforeAll, describe, expect, test } from 'vitest';
import { jobs } from '../../src/main/compute/jobs/index.ts';
import { readBundle } from '../../src/main/signing/bundle.ts';
import { hashOf } from '../../src/main/support/hash.ts';
import { recomputeRun } from '../../src/main/workflows/recompute.ts';
import { reproduce } from '../../src/main/workflows/signing/reproduce.ts';
import { inlineJobContext } from '../support/service.ts';
import { exported, fewTradesValidation, open } from './support.ts';

const compute = (name, input, listeners) => jobs[name](input, inlineJobContext(listeners));
const context = { progress: () => {}, compute };

/** No edit here touches the inputs, so the same work is asked for again and again, and is done once. */
const answers = new Map();
const remembering = {
  progress: () => {},
  async compute(name, input, listeners) {
    if (input.finished?.length > 0) return compute(name, input, listeners);
    const key = hashOf([name, input]);
    if (!answers.has(key)) {
      const parts = [];
      answers.set(key, { parts, answer: await compute(name, input, { onPart: (part) => parts.push(part) }) });
    }
    for (const part of answers.get(key).parts) listeners?.onPart?.(part);
    return answers.get(key).answer;
  },
};

async function computedHere(models) {
  const service = open();
  const overrides = { calibration: { models, functionals: ['ap', 'ai'] }, simulation: { paths: 1280 } };
  const { id } = await service.call('runs.validate', fewTradesValidation(overrides));
  return readBundle((await exported(service, id)).bytes).run;
}

let here;
beforeAll(async () => {
  here = await computedHere(['heston']);
});

/** The same run on a machine whose `Math` is off, for about half of all arguments, by this fraction. */
async function computedElsewhere(fraction, run = here) {
  const originals = Object.fromEntries(['exp', 'log', 'pow', 'sin', 'cos'].map((name) => [name, Math[name]]));
  for (const [name, original] of Object.entries(originals)) {
    Math[name] = (x, y) => original(x, y) * (Math.floor(x * 2 ** 20) % 2 === 0 ? 1 : 1 + fraction);
  }
  try {
    return JSON.parse(JSON.stringify({ ...run, ...(await recomputeRun(context, run.inputs)) }));
  } finally {
    Object.assign(Math, originals);
  }
}

async function findingOf(run, edit, isSigned = false) {
  const edited = structuredClone(run);
  edit?.(edited);
  const { summary, problems } = await reproduce(remembering, edited, isSigned);
  return problems.join() || `ok: ${summary}`;
}

const barrierOf = (run) => run.inputs.book.trades.findIndex(({ id }) => id === 'BAR-03');

const movePrice =
  (standardErrors, kind = 'prices') =>
  (run) => {
    const [{ values, standardErrors: errors }] = run.results[kind];
    values[barrierOf(run)] += standardErrors * errors[barrierOf(run)];
  };
const passBreach = (run) => Object.assign(run.assessment.trades[barrierOf(run)], { verdict: 'pass' });
const marketOf = (run) => run.results.markets[0];
const surfaceOf = (run) => marketOf(run).marketSurface.value;
const measuringCellOf = (run) => marketOf(run).simulations.find(({ value }) => value.spreadMoves.length > 0).value;
const raiseLastVol = ({ localVol }) => (localVol.periods.at(-1).vols[0] *= 1.01);

const MARKET_BASIS_EDITS = [
  ['an anchored price', movePrice(2, 'anchored'), 'anchored, is'],
  ['an anchored price, by less than its error', movePrice(0.1, 'anchored'), '(anchored, is|do not follow)'],
  ['the anchored prices, by taking them out', ({ results }) => delete results.anchored, 'anchored, is unpriced'],
  ['a local vol that no trade reaches', (run) => raiseLastVol(surfaceOf(run)), 'the local vol of SYNTH'],
  ['the surface’s fit', (run) => Object.assign(surfaceOf(run).fit, { largestMiss: 0.5 }), 'largestMiss'],
  ['the range of the quotes', (run) => Object.assign(surfaceOf(run).quotedRanges[0], { low: -9 }), 'quotedRanges'],
  ['the surface, by taking it out', (run) => delete marketOf(run).marketSurface, 'marketSurface is absent'],
  ['a move within bid and ask', (run) => measuringCellOf(run).spreadMoves[0].fill(0), 'spreadMoves'],
  [
    'a share of effective paths',
    (run) => (measuringCellOf(run).horizons[0].effectiveSample -= 0.01),
    'effectiveSample',
  ],
  ['a standing', ({ assessment }) => (assessment.markets[0].standings[0][0].share = 0.5), 'standings'],
  ['a reserve line', ({ assessment }) => assessment.headline.reserveLines.priceUncertainty[0].amount++, 'reserveLines'],
];

const reword = (run) => Object.assign(run.assessment.alerts[0], { message: 'In other words.' });

test('a draft made where the last bit of Math differs verifies in full', async () => {
  const run = await computedElsewhere(Number.EPSILON);
  expect(run.results.markets[0].fits).not.toEqual(here.results.markets[0].fits);
  expect(await findingOf(run)).toMatch(/^ok: .*every verdict, alert and reserve agree/);
  expect(await findingOf(run, reword)).toContain('alerts.0.message');
});

describe('where single-precision paths round otherwise', () => {
  let run;
  beforeAll(async () => {
    run = await computedElsewhere(2 ** -28);
  });

  test('an honest draft verifies', async () => {
    expect(await findingOf(run)).toMatch(/^ok: .*rounds otherwise/);
  });

  test.each([
    ['a price', movePrice(2), 'did not come out as stated'],
    ['a price, by less than its error', movePrice(0.1), 'do not follow'],
    ['a standard error', (run) => run.results.prices[0].standardErrors.fill(9), 'did not come out as stated'],
    ['a verdict', passBreach, 'verdict is "pass"'],
    ['a reserve', ({ assessment }) => Object.assign(assessment.totals[0].nettedReserve, { method1: 0 }), 'method1'],
    ['an alert', ({ assessment }) => assessment.alerts.shift(), 'alerts'],
    ...MARKET_BASIS_EDITS,
  ])('a change to %s still fails', async (_what, edit, problem) => {
    expect(await findingOf(run, edit, true)).toMatch(new RegExp(`^(?!ok).*${problem}`));
  });
});

describe('with local vol and leverage in the grid', () => {
  let run;
  beforeAll(async () => {
    run = await computedHere(['heston', 'local-vol', 'heston-lsv-50']);
  });
  const fitOf = (edited, name) =>
    marketOf(edited).fits.find(({ model, scenario }) => (scenario ?? model) === name).outcome.value;

  test('a draft verifies here, and wherever it was made', async () => {
    expect(await findingOf(run)).toMatch(/^ok: .*fitted and priced again/);
    expect(await findingOf(await computedElsewhere(Number.EPSILON, run))).toMatch(/^ok: .*from the stated fits/);
    expect(await findingOf(await computedElsewhere(2 ** -28, run))).toMatch(/^ok: .*rounds otherwise/);
  });

  test.each([
    ...MARKET_BASIS_EDITS,
    ['an extrapolation', (edited) => raiseLastVol(fitOf(edited, 'high-wings').surface), 'high-wings'],
    ['a derived cell’s error', (edited) => (fitOf(edited, 'local-vol').errors.ai += 0.001), 'errors.local-vol'],
    [
      'a leverage’s miss of the surface',
      (edited) => (marketOf(edited).simulations.at(-3).value.horizons[0].surfaceMiss.beyondNoise += 0.02),
      'beyondNoise',
    ],
    ['borrowed parameters', (edited) => (fitOf(edited, 'heston-lsv-50').parameters.kappa *= 1.001), 'kappa'],
  ])('a change to %s fails', async (_what, edit, problem) => {
    expect(await findingOf(run, edit, true)).toMatch(new RegExp(`^(?!ok).*${problem}`));
  });
});

test('a surface of other quotes fails, though every figure follows from it', async () => {
  const market = structuredClone(marketOf(here));
  for (const period of market.marketSurface.value.localVol.periods) period.vols = period.vols.map((vol) => 1.01 * vol);
  const outputs = JSON.parse(JSON.stringify(await recomputeRun(context, here.inputs, [market])));
  expect(await findingOf({ ...here, ...outputs })).toContain('the local vol of SYNTH');
});

test('an earlier release may have other wording and other paths, but not other prices', async () => {
  const earlier = { ...structuredClone(here), inputs: { ...here.inputs, productVersion: '0.0.1' } };
  reword(earlier);
  expect(await findingOf(earlier, movePrice(2))).toMatch(/^ok: .*release 0.0.1.*The verdicts follow/);
  expect(await findingOf(earlier, movePrice(20), true)).toContain('did not come out as stated');
  expect(await findingOf(earlier, movePrice(20, 'anchored'), true)).toContain('anchored, is');
  expect(await findingOf(earlier, passBreach)).toMatch(/^The results do not follow.*BAR-03/);
  expect(await findingOf(earlier, passBreach, true)).toMatch(/^ok: .*judges otherwise.*BAR-03/);
});
