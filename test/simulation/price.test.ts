import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { models } from '../../src/engine/models/index.ts';
import { onThisThread } from '../../src/engine/simulation/batch/runner.ts';
import { priceCases } from '../../src/engine/simulation/cases.ts';
import { simulationSettingsSchema } from '../../src/engine/simulation/settings.ts';
import { readCases } from '../../src/main/import/cases.ts';
import { runCli, scratchFolder, startService, textFile } from '../support/service.ts';
import { expectNear, MARKET, PARAMETERS, valuesOf } from './support.ts';

const fixture = (name) => join(import.meta.dirname, '../fixtures', name);
const casesIn = (name) => JSON.parse(readFileSync(fixture(name), 'utf8')).cases;
const fileOf = (cases) => textFile('cases.json', JSON.stringify(cases));
const CALL = { type: 'european', optionType: 'call', strike: 100 };
const KNOCK_OUT = { ...CALL, type: 'barrier', barrier: 120, direction: 'up', knock: 'out', monitoring: 'continuous' };
const caseOf = (product, rest = {}) => ({
  id: 'a',
  model: 'heston',
  parameters: PARAMETERS.heston,
  ...MARKET,
  maturity: 0.5,
  product,
  ...rest,
});

async function priced(cases, settings = {}, rest = {}) {
  const request = {
    cases: readCases(fileOf(cases)),
    settings: simulationSettingsSchema.parse(settings),
    simulateVanillas: false,
    withGreeks: false,
  };
  return valuesOf(await priceCases({ ...request, ...rest }, onThisThread));
}

function written(cases) {
  const path = join(scratchFolder(), 'cases.json');
  writeFileSync(path, JSON.stringify(cases));
  return path;
}

describe('reference cases', () => {
  it('the command prices all vanillas to 1e-7, with no standard error', () => {
    const { status, json } = runCli(['price', fixture('vanillas.json'), '--json']);
    expect(status).toBe(0);
    for (const [index, { id, value }] of casesIn('vanillas.json').entries()) {
      expect(json.results[index]).toMatchObject({ id, standardError: 0 });
      expect(Math.abs(json.results[index].value - value), id).toBeLessThan(1e-7);
    }
  });

  it('all exotics lie within four combined standard errors', async () => {
    const cases = casesIn('exotics.json');
    const prices = await priced(cases, { paths: 200_000 });
    for (const [index, { id, value, uncertainty }] of cases.entries()) {
      const standardError = Math.hypot(prices[index].standardError, uncertainty);
      expectNear({ value: prices[index].value, standardError }, value, { label: id });
    }
  });
});

describe('pricing cases', () => {
  it('simulates a European on request, in all eleven models', async () => {
    const cases = models.ids.map((model) => caseOf(CALL, { model, parameters: PARAMETERS[model], maturity: 0.21 }));
    const exact = await priced(cases, { controlVariates: false });
    for (const [index, estimate] of (await priced(cases, { paths: 40_000 }, { simulateVanillas: true })).entries()) {
      expect([exact[index].standardError, exact[index].paths, estimate.paths]).toEqual([0, 0, 40_000]);
      expectNear(estimate, exact[index].value, { label: models.ids[index] });
    }
  });

  it('gives a case the same bits whatever else is in the file', async () => {
    const cases = [
      caseOf(KNOCK_OUT),
      caseOf(KNOCK_OUT, { maturity: 0.777 }),
      caseOf({ ...KNOCK_OUT, monitoring: 'discrete', observationsPerYear: 12 }),
      caseOf({ ...KNOCK_OUT, monitoring: 'discrete' }, { maturity: 1 }),
      caseOf({ type: 'cliquet', periods: 3, localCap: 0.05, notional: 1000 }),
    ];
    const together = await priced(cases, { paths: 2000 });
    for (const [index, one] of cases.entries()) expect(await priced([one], { paths: 2000 })).toEqual([together[index]]);
  });

  it('gives the same bits on 1, 2 and 7 threads, and others for another seed', async () => {
    const file = fileOf([caseOf(KNOCK_OUT, { model: 'svj-cj', parameters: PARAMETERS['svj-cj'] })]);
    const run = (service, seed) =>
      service.call('cases.price', { file, settings: { paths: 5000, seed }, withGreeks: true });
    const single = startService({ threads: 1 });
    const expected = await run(single, 3);
    for (const threads of [2, 7]) expect(await run(startService({ threads }), 3)).toEqual(expected);
    expect((await run(single, 2 ** 32 + 3)).results[0].value).not.toBe(expected.results[0].value);
  });

  it('prints a table, and warns of a target error that was not reached', () => {
    const { status, stdout, stderr } = runCli([
      'price',
      written([caseOf(KNOCK_OUT)]),
      '--paths',
      '2000',
      '--target-error',
      '0.0001',
      '--greeks',
    ]);
    expect(status).toBe(0);
    expect(stdout).toMatch(/Standard error +Delta.*\na +\d\.\d{7} +0\.\d{7} .*±/);
    expect(stderr).toContain('Case "a" did not reach the target error');
  });

  it('lists a case that fails numerically with its reason, and prices the rest', () => {
    const rough = caseOf(KNOCK_OUT, { parameters: { ...PARAMETERS.heston, rho: 0.9, volOfVol: 4 }, maturity: 1 });
    const flags = ['--scheme', 'qe', '--steps-per-year', '1', '--no-control-variates', '--json'];
    const { status, json } = runCli(['price', written([rough, caseOf(CALL)]), ...flags]);
    expect(status).toBe(1);
    expect(json.results).toMatchObject([
      { value: null, reason: expect.stringContaining('more steps') },
      { standardError: 0 },
    ]);
  });
});

describe('the contract of a case', () => {
  const contractOf = (product: object) => readCases(fileOf([caseOf(product, { spot: 100, maturity: 1 })]))[0].contract;

  it('keeps a barrier that the spot has passed, and a strike of zero', () => {
    const passed = { ...KNOCK_OUT, direction: 'up', barrier: 90, strike: 0 };
    expect(contractOf(passed)).toMatchObject({ kind: 'barrier', barrier: 90, strike: 0, start: 0 });
  });

  it('reads its levels as multiples of the spot at a reset', () => {
    const option = { type: 'forward-start', optionType: 'put', moneyness: 0.5 };
    expect(contractOf({ ...option, resetTime: 0 })).toMatchObject({ kind: 'european', strike: 50, start: 0 });
    expect(contractOf({ ...option, resetTime: 0.25 })).toMatchObject({ kind: 'european', strike: 0.5, start: 0.25 });
  });

  it('spaces its fixings from the reset', () => {
    const asian = { type: 'asian', optionType: 'call', average: 'geometric', strikeType: 'floating', fixings: 2 };
    expect(contractOf({ ...asian, resetTime: 0.5 })).toMatchObject({ strike: null, start: 0.5, fixings: [0.75, 1] });
  });
});

describe('a bad file', () => {
  it.each([
    [{ model: 'hestonn' }, 'Unknown model "hestonn"'],
    [{ parameters: { ...PARAMETERS.heston, rho: -2 } }, 'rho must be between'],
    [{ maturity: -1 }, 'maturity'],
    [{ rate: 3.5 }, 'expected a decimal'],
    [{ product: { type: 'autocallable' } }, 'product.type'],
    [{ product: { ...KNOCK_OUT, rebait: 1 } }, 'rebait'],
    [{ product: { ...KNOCK_OUT, knock: 'in', rebateTiming: 'hit' } }, 'only be paid at maturity'],
    [{ product: { type: 'lookback', optionType: 'call' } }, 'Give a strike'],
    [{ product: { type: 'forward-start', optionType: 'call', resetTime: 0.5, moneyness: 1 } }, 'before the maturity'],
    [{ product: { type: 'cliquet', periods: 2, localFloor: 0.1, localCap: 0 } }, 'localFloor is above'],
  ])('names the case and the cause: %j', (fault, cause) => {
    const read = () => readCases(fileOf({ cases: [caseOf(CALL), caseOf(CALL, { id: 'b', ...fault })] }));
    expect(read).toThrow('cases.json, case 2 ("b")');
    expect(read).toThrow(cause);
  });

  it('that is no list of cases is refused', () => {
    expect(() => readCases(textFile('cases.json', '{"cases": ['))).toThrow('cases.json is not JSON');
    expect(() => readCases(fileOf({ trades: [] }))).toThrow('expected a list of cases');
  });

  it('ends the command with exit code 2', () => {
    const { status, stderr } = runCli(['price', written([caseOf(CALL, { spot: 0 })])]);
    expect([status, stderr]).toEqual([2, expect.stringContaining('case 1 ("a"): spot')]);
  });
});
