import { beforeAll, describe, expect, test } from 'vitest';
import { jobs } from '../../src/main/compute/jobs/index.ts';
import { readBundle } from '../../src/main/signing/bundle.ts';
import { recomputeRun } from '../../src/main/workflows/recompute.ts';
import { reproduce } from '../../src/main/workflows/signing/reproduce.ts';
import { exampleValidation } from '../support/example.ts';
import { inlineJobContext } from '../support/service.ts';
import { exported, open } from './support.ts';

const context = {
  progress: () => {},
  compute: (name, input, listeners) => jobs[name](input, inlineJobContext(listeners)),
};
const overrides = { calibration: { models: ['heston'], functionals: ['ap', 'ai'] }, simulation: { paths: 1280 } };
let here;

beforeAll(async () => {
  const service = open();
  const { id } = await service.call('runs.validate', exampleValidation(overrides));
  here = readBundle((await exported(service, id)).bytes).run;
});

/** The same run on a machine whose `Math` is off, for about half of all arguments, by this fraction. */
async function computedElsewhere(fraction) {
  const originals = Object.fromEntries(['exp', 'log', 'pow', 'sin', 'cos'].map((name) => [name, Math[name]]));
  for (const [name, original] of Object.entries(originals)) {
    Math[name] = (x, y) => original(x, y) * (Math.floor(x * 2 ** 20) % 2 === 0 ? 1 : 1 + fraction);
  }
  try {
    return JSON.parse(JSON.stringify({ ...here, ...(await recomputeRun(context, here.inputs)) }));
  } finally {
    Object.assign(Math, originals);
  }
}

async function findingOf(run, edit, isSigned = false) {
  const edited = structuredClone(run);
  edit?.(edited);
  const { summary, problems } = await reproduce(context, edited, isSigned);
  return problems.join() || `ok: ${summary}`;
}

const barrierOf = (run) => run.inputs.book.trades.findIndex(({ id }) => id === 'BAR-03');

const movePrice = (standardErrors) => (run) => {
  const [{ values, standardErrors: errors }] = run.results.prices;
  values[barrierOf(run)] += standardErrors * errors[barrierOf(run)];
};
const passBreach = (run) => Object.assign(run.assessment.trades[barrierOf(run)], { verdict: 'pass' });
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
  ])('a change to %s still fails', async (_what, edit, problem) => {
    expect(await findingOf(run, edit, true)).toMatch(new RegExp(`^(?!ok).*${problem}`));
  });
});

test('an earlier release may have other wording and other paths, but not other prices', async () => {
  const earlier = { ...structuredClone(here), inputs: { ...here.inputs, productVersion: '0.0.1' } };
  reword(earlier);
  expect(await findingOf(earlier, movePrice(2))).toMatch(/^ok: .*release 0.0.1.*The verdicts follow/);
  expect(await findingOf(earlier, movePrice(20), true)).toContain('did not come out as stated');
  expect(await findingOf(earlier, passBreach)).toMatch(/^The results do not follow.*BAR-03/);
  expect(await findingOf(earlier, passBreach, true)).toMatch(/^ok: .*judges otherwise.*BAR-03/);
});
