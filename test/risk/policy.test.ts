import { expect, test } from 'vitest';
import { startService } from '../support/service.ts';

function editor() {
  const service = startService();
  const set = (...assignments) =>
    service.call('policy.set', {
      settings: assignments.map((each) => ({ name: each.split('=')[0], text: each.split('=')[1] })),
    });
  return { service, set };
}

test('a change makes a version and leaves the earlier ones as they were', async () => {
  const { service, set } = editor();
  const first = await service.call('policy.get', {});
  const second = await set('thresholds.margin=0.08', 'calibration.models=heston,bates');
  expect(second).toMatchObject({
    version: 2,
    changes: [
      { path: 'calibration.models', to: 'heston,bates' },
      { path: 'thresholds.margin', from: '0.05', to: '0.08' },
    ],
  });
  expect((await set('thresholds.margin=0.08')).version).toBe(2);
  expect((await service.call('policy.get', { version: 1 })).policy).toEqual(first.policy);
  expect((await service.call('policy.history', {})).map(({ version }) => version)).toEqual([2, 1]);
});

test('optional settings are set and taken out again', async () => {
  const { set } = editor();
  const { policy } = await set(
    'currencies.reporting=eur',
    'currencies.rates.usd=0.9',
    'referenceCell.model=bates',
    'referenceCell.functional=ai',
    'rules=[{"product":"barrier","margin":0.1}]',
  );
  expect(policy).toMatchObject({
    currencies: { reporting: 'EUR', rates: { USD: 0.9 } },
    referenceCell: { model: 'bates', procedure: 'full' },
    rules: [{ product: 'barrier', desk: null, margin: 0.1 }],
  });
  const cleared = await set('currencies.rates.usd=none', 'referenceCell=none', 'rules=none');
  expect([cleared.policy.currencies.rates, cleared.policy.referenceCell, cleared.policy.rules]).toEqual([{}, null, []]);
});

test('the settings of the market basis are set, and a derived model is a reference cell by its name', async () => {
  const { set } = editor();
  const exclusions = [{ models: ['merton'], products: ['barrier'], reason: 'Not approved.' }];
  const { policy } = await set(
    'basis=fitted',
    'anchoring.always=false',
    'admission.fade=0',
    'referenceCell.model=local-vol',
    `exclusions=${JSON.stringify(exclusions)}`,
    'prudence.bookedReserves=[{"amount":1000,"currency":"eur"}]',
  );
  expect(policy).toMatchObject({
    basis: 'fitted',
    anchoring: { always: false },
    admission: { fade: 0 },
    referenceCell: { model: 'local-vol', functional: 'exact', procedure: 'full' },
    exclusions,
    prudence: { bookedReserves: [{ amount: 1000, currency: 'EUR' }] },
  });
  expect((await set('exclusions=none')).policy.exclusions).toEqual([]);
});

test.each([
  ['basis=anchored', 'market'],
  ['anchoring.halfSpread=0.25', 'is a vol as a decimal'],
  ['anchoring.leastSample=0.9', 'cannot be above fullSample'],
  ['exclusions=[{"models":["lv"],"products":["cliquet"],"reason":"No."}]', 'Unknown model'],
  ['exclusions.0.reason=No', 'is set as a whole'],
  ['referenceCell.model=heston', 'needs a functional'],
  ['referenceCell={"model":"local-vol","functional":"ai"}', 'its functional is "exact"'],
  ['thresholds.margin=5', 'decimal of at most 1'],
  ['thresholds.margn=0.1', 'margn'],
  ['calibration.models=hestn', 'Unknown model'],
  ['referenceCell={"model":"heston","functional":"a"}', 'Unknown functional'],
  ['currencies.rates.USD=0.9', 'need a reporting currency'],
  ['rules=[{"margin":0.1}]', 'needs a product, a desk or both'],
  ['rules=[{"product":"swap"}]', 'Unknown product'],
  ['rules=[{"desk":"A"},{"desk":"a"}]', 'two threshold rules'],
])('%s is refused', async (assignment, message) => {
  const { service, set } = editor();
  await expect(set(assignment)).rejects.toThrow(message);
  expect((await service.call('policy.get', {})).version).toBe(1);
});

test('an edit of a version that is no longer the latest is refused', async () => {
  const { service, set } = editor();
  const { policy } = await service.call('policy.get', {});
  await set('standardErrors=2');
  await expect(service.call('policy.save', { policy, basedOn: 1 })).rejects.toThrow('Version 2 was saved');
});
