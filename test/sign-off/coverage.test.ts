import { spawnSync } from 'node:child_process';
import { beforeAll, expect, test, vi } from 'vitest';
import { readBundle } from '../../src/main/signing/bundle.ts';
import { textFile } from '../support/service.ts';
import { APPROVER, copyOf, exported, open, PREPARER, registerBoth, reseal, sign, validate } from './support.ts';

vi.mock('../../src/main/signing/passphrase.ts', () => import('./quick-passphrases.ts'));

const BOOK = `trade_id,underlying,product,option_type,strike,start_date,maturity_date,quantity,mark
T1,SYNTH,european,call,100,2026-06-30,2027-06-18,1000,87
H1,SYNTH,himalaya,,,2026-06-30,2027-06-18,2000000,0.12
H2,SYNTH,himalaya,,,2026-06-30,2027-06-18,-3000000,0.1
H3,SYNTH,himalaya,,,2026-06-30,2027-06-18,1000,0.1`;

const overrides = { calibration: { models: ['black-scholes'], functionals: ['ai'] }, simulation: { paths: 1000 } };
const external = { file: textFile('consensus.csv', 'trade_id,price,source,date\nH1,0.1,Consensus,2026-06-30') };

const home = open();
let run;

beforeAll(async () => {
  await validate(home);
  await registerBoth(home);
  const book = { file: textFile('desk.csv', BOOK), options: { synthetic: true } };
  ({ id: run } = await home.call('runs.validate', { book, external, overrides }));
});

const verdictsOf = async (service, id) => (await service.call('runs.rows', { run: id })).map(({ verdict }) => verdict);

test('outside prices, a slip in a new mark and a missing decision all reach the approver and the evidence', async () => {
  const service = copyOf(home);
  expect(await verdictsOf(service, run)).toEqual(['breach', 'breach', 'unpriced', 'unpriced']);
  const decision = { run, decision: 'adjust', comment: 'Re-marked' };
  expect(await service.call('signOff.tryMark', { run, trade: 'H1', mark: 0.1 })).toBeNull();
  const slip = await service.call('signOff.decide', { ...decision, trades: ['T1'], adjustedMark: 0.87 });
  expect(slip.warnings).toEqual([expect.stringMatching(/^T1: .* outside the range .* a breach.* loss of 86,130/)]);
  const rest = await service.call('signOff.decide', { ...decision, trades: 'open-exceptions' });
  expect(rest).toMatchObject({ changed: 1, openBreaches: 0, openExceptions: 1, warnings: [] });
  await sign(service, run, 'prepare', PREPARER);

  const file = await exported(service, run);
  expect(readBundle(file.bytes).sources.map(({ name }) => name)).toContain('consensus.csv');
  const elsewhere = open();
  await elsewhere.call('evidence.open', { file });
  const { warnings, effect } = await elsewhere.call('signOff.view', { run });
  expect(warnings).toEqual([slip.warnings[0], expect.stringMatching(/1 unchecked trade needs a decision.*H2/)]);
  expect(effect.profit[0].amount).toBeCloseTo(-86_130 - 40_000, 6);

  await sign(service, run, 'approve', APPROVER);
  const pdf = await service.call('reports.render', { run, format: 'pdf' });
  const { error, stdout } = spawnSync('pdftotext', ['-raw', '-l', '1', '-', '-'], {
    input: pdf.bytes,
    encoding: 'utf8',
  });
  const facts = [
    '4 trades on SYNTH, and 1 of them was priced',
    'T1: the adjusted mark of 0.87000',
    '47.9%',
    '-126,130',
    'none was made: H2',
  ];
  // The text can be read back only where pdftotext is installed.
  if (!error) for (const fact of facts) expect(stdout.replace(/\s+/g, ' ')).toContain(fact);
  const { bytes } = await service.call('reports.render', { run, format: 'csv' });
  expect(Buffer.from(bytes).toString()).toMatch(/Checked against an outside price,240000,0\.1,/);
});

test('the PDF gives a reader’s note and the count of hand edits once after page one, and calls a basket one', async () => {
  const service = copyOf(home);
  const text = `${BOOK.replace('start_date', 'Trade Date')}\nW1,SYNTH|OTHER,worst-of put,,100%,2026-06-30,2027-06-18,1000,0.1`;
  await service.call('books.import', { file: textFile('other.csv', text), options: { synthetic: true } });
  await service.call('books.repair', { book: 'other', set: { mark: '8.7' }, trades: ['T1'], reason: 'By phone' });
  const { id } = await service.call('runs.validate', { book: 'other', overrides });
  expect(await service.call('runs.rows', { run: id })).toContainEqual(
    expect.objectContaining({ id: 'W1', productLabel: 'European basket' }),
  );
  const { bytes } = await service.call('reports.render', { run: id, format: 'pdf' });
  const { error, stdout } = spawnSync('pdftotext', ['-raw', '-f', '2', '-', '-'], { input: bytes, encoding: 'utf8' });
  if (!error)
    for (const note of [/"Trade Date" was read/g, /has 1 hand edit/g]) expect(stdout.match(note)).toHaveLength(1);
});

test('an outside price that is edited in a draft’s evidence no longer gives the verdicts', async () => {
  const file = reseal(await exported(home, run), ({ run: { inputs } }) => {
    inputs.external.prices[0].price = 0.12;
  });
  expect((await open().call('verify.evidence', { file })).problems).toEqual([expect.stringContaining('do not follow')]);
});

test('a typed price counts from the next run, a run’s file does not, and a strict policy refuses what is left', async () => {
  const service = copyOf(home);
  const typed = { book: 'desk', trade: 'H2', source: 'Broker' };
  await service.call('external.enter', { ...typed, price: 0.5, date: '2026-06-29' });
  await service.call('external.enter', { ...typed, price: 0.1 });
  await service.call('external.enter', { ...typed, price: 0.7, date: '2026-07-01' });
  await expect(service.call('external.enter', { ...typed, trade: 'H9', price: 1 })).rejects.toThrow('no trade "H9"');
  const { policy } = await service.call('policy.get', {});
  await service.call('policy.save', { policy: { ...policy, signOff: { strict: true } }, note: 'Strict' });
  const { id } = await service.call('runs.validate', { book: 'desk', overrides });
  expect(await verdictsOf(service, id)).toEqual(['breach', 'unpriced', 'pass', 'unpriced']);
  expect((await service.call('signOff.view', { run: id })).warnings).toEqual([
    'The verdict of H2 rests on an outside price that was typed in.',
  ]);
  await service.call('signOff.decide', { run: id, trades: 'open-breaches', decision: 'escalate', comment: 'Asked' });
  await expect(sign(service, id, 'prepare', PREPARER)).rejects.toThrow('missing for 1 unchecked trade: H1');
  expect(await service.call('external.remove', { book: 'desk', trade: 'H2' })).toMatchObject({ changed: 3 });
  expect((await service.call('verify.run', { run: id })).problems).toEqual([]);
});
