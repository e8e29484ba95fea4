import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test } from 'vitest';
import { policySchema } from '../../src/engine/risk/policy/policy.ts';
import { readBundle } from '../../src/main/signing/bundle.ts';
import { readRun, readStored, UPGRADES } from '../../src/main/support/upgrade.ts';
import { exported, open, reseal, tamper } from '../sign-off/support.ts';
import { projectFolder } from '../support/built.ts';
import { fieldsOf } from '../support/fields.ts';
import { diskFile, scratchWorkspace } from '../support/service.ts';

const folder = join(projectFolder, 'test/fixtures/format-1');
const evidence = diskFile(join(folder, 'evidence.json'));
const stored = JSON.parse(evidence.bytes.toString()).contents.run;
const { id } = stored.header;

function openFixture() {
  const file = scratchWorkspace();
  copyFileSync(join(folder, 'workspace.plumbline'), file);
  return open(file);
}

describe('the steps that are written', () => {
  const { run, documents } = readBundle(evidence.bytes);

  test('give every setting of an old policy a value, so that none takes a new default unnoticed', () => {
    expect(run.inputs.policy).toEqual(policySchema.parse(run.inputs.policy));
  });

  test('give it values of their own, which no later default may move', () => {
    expect(run.inputs.policy).toMatchObject({
      basis: 'fitted',
      admission: { fade: 0.5 },
      anchoring: { always: false, halfSpread: 0.0025, fullSample: 0.6, leastSample: 0.4 },
      exclusions: [{ models: ['local-vol', 'heston-lsv-25', 'heston-lsv-50'], products: ['cliquet', 'forward-start'] }],
      alerts: { leanShare: 0.5, surfaceMiss: 0.005, immaterial: 0.0025 },
      prudence: { bookedReserves: [] },
    });
  });

  test('give an old run every field that its inputs give today', async () => {
    const service = openFixture();
    const { calibration, simulation } = run.inputs.policy;
    const book = run.header.bookName;
    const fresh = await service.call('runs.validate', { book, overrides: { calibration, simulation } });
    const { inputs, results, assessment } = readBundle((await exported(service, fresh.id)).bytes).run;
    const withoutLastRun = {
      inputs: { ...inputs, previous: null },
      results,
      assessment: { ...assessment, changes: null },
    };
    const known = fieldsOf(run);
    // An old run's lists of justifications are empty, so their items' fields cannot show.
    const fields = fieldsOf(withoutLastRun).filter((field) => !field.includes('.justifications[]'));
    expect(fields.filter((field) => !known.includes(field))).toEqual([]);
  });

  test('leave what is up to date as it is', () => {
    const again = Object.fromEntries(Object.keys(documents).map((name) => [name, JSON.stringify(run[name])]));
    expect(readRun(again)).toEqual(run);
  });
});

describe('under steps such as a later release adds', () => {
  const written = UPGRADES.length;
  afterEach(() => UPGRADES.splice(written));

  test('each kind is upgraded wherever it lies, in the order of the steps', () => {
    const kinds = ['policy', 'calibrationSettings', 'simulationSettings', 'book', 'headline', 'runCalibration'];
    for (const step of [
      (old) => Object.assign(old, { seen: 'a' }),
      (old) => Object.assign(old, { seen: `${old.seen}b` }),
    ]) {
      UPGRADES.push(Object.fromEntries(kinds.map((kind) => [kind, step])));
    }
    const { header, inputs, results, assessment } = upgradedRun();
    const { policy, book, markets } = inputs;
    const parts = [policy, policy.calibration, policy.simulation, book, markets[0].calibration.settings];
    for (const part of [...parts, header.headline, assessment.headline, results.markets[0]])
      expect(part.seen).toBe('ab');
    expect(readStored('studyDefinition', '{"calibration":{},"simulation":{}}').simulation.seen).toBe('ab');
  });

  function upgradedRun() {
    return readRun(Object.fromEntries(Object.entries(stored).map(([name, value]) => [name, JSON.stringify(value)])));
  }

  test('signatures hold through export, open and export again, and the run still recomputes', async () => {
    UPGRADES.push({
      policy: (old) => Object.assign(old.alerts, { priceJump: 0.123 }),
      header: (old) => Object.assign(old, { createdBy: 'upgraded' }),
    });
    const first = openFixture();
    expect((await first.call('policy.get', {})).policy.alerts.priceJump).toBe(0.123);
    expect((await first.call('verify.workspace', {})).problems).toEqual([]);
    const second = open();
    expect(await second.call('evidence.open', { file: await exported(first, id) })).toMatchObject({
      status: 'approved',
    });
    expect(await second.call('runs.list', {})).toMatchObject([{ createdBy: 'upgraded', signOff: 'approved' }]);
    const again = await exported(second, id);
    expect(JSON.stringify(JSON.parse(Buffer.from(again.bytes).toString()).contents.run)).toBe(JSON.stringify(stored));
    expect((await open().call('verify.evidence', { file: again })).problems).toEqual([]);
  });

  test('a renamed setting passes the strict schema, in a workspace and in evidence', async () => {
    const rename = (from, to) => (policy) => {
      if (from in policy) policy[to] = policy[from];
      delete policy[from];
    };
    const file = reseal(evidence, ({ run }) => rename('standardErrors', 'noise')(run.inputs.policy));
    const service = openFixture();
    tamper(service, `UPDATE policies SET policy = replace(policy, '"standardErrors":3', '"noise":4')`);
    expect(() => readBundle(file.bytes)).toThrow('malformed');
    UPGRADES.push({ policy: rename('noise', 'standardErrors') });
    expect(readBundle(file.bytes).run.inputs.policy.standardErrors).toBe(3);
    expect((await service.call('policy.get', {})).policy.standardErrors).toBe(4);
  });
});

test('evidence too damaged to upgrade is refused as bad input', () => {
  const file = reseal(evidence, ({ run }) => Object.assign(run.inputs, { markets: 7 }));
  expect(() => readBundle(file.bytes)).toThrow('not as Plumbline writes them');
});
