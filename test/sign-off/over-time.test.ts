// One book from 30 January to 7 February, and a second beside it, in a world where Black's formula gives every price.

import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { blackPrice } from '../../src/engine/market/black.ts';
import { yearsBetween } from '../../src/engine/market/dates.ts';
import { defaultPolicy } from '../../src/engine/risk/policy/policy.ts';
import { deskLeans } from '../../src/main/workflows/over-time/desk-lean.ts';
import { bookCsv, surfaceCsv } from '../risk/flat-world.ts';
import { runCli, scratchFolder, textFile } from '../support/service.ts';
import { APPROVER, copyOf, exported, open, PREPARER, registerBoth, sign, tamper } from './support.ts';

vi.mock('../../src/main/signing/passphrase.ts', () => import('./quick-passphrases.ts'));

const MATURITY = '2025-12-19';
const SPOTS = { '01-30': 100, '01-31': 101, '02-03': 102, '02-04': 103, '02-05': 104, '02-06': 106, '02-07': 108 };
const CHEAP = { calibration: { models: ['black-scholes'], functionals: ['ai'] }, simulation: { paths: 500 } };

const priceOn = (day) =>
  blackPrice({
    optionType: 'call',
    forward: SPOTS[day],
    strike: 100,
    years: yearsBetween(`2025-${day}`, MATURITY),
    discount: 1,
    vol: 0.2,
  });

const service = open();
const runs = {};

/** `excesses` is by trade: its mark less its price. */
async function validate(on, day, excesses, { name = 'Exotics', desk = 'Flow', overrides = {} } = {}) {
  const rows = Object.entries(excesses).map(
    ([id, excess]) => `${id},IDX,EUR,${desk},european,call,100,${MATURITY},100,${priceOn(day) + excess},,`,
  );
  const market = {
    files: [textFile('idx.csv', surfaceCsv({ date: `2025-${day}`, spot: SPOTS[day] }))],
    options: { underlying: 'IDX' },
  };
  const book = { file: textFile(`${name}.csv`, bookCsv(...rows)), options: {} };
  return (await on.call('runs.validate', { market, book, overrides: { ...CHEAP, ...overrides } })).id;
}

const decide = (run, more = {}) =>
  service.call('signOff.decide', { run, trades: 'open-exceptions', decision: 'escalate', comment: 'Asked', ...more });

async function signed(run, ...steps) {
  await decide(run);
  await sign(service, run, 'prepare', PREPARER);
  for (const step of steps) await sign(service, run, step, APPROVER, { comment: 'Seen' });
  return run;
}

const historiesOf = async (run, on = service) =>
  Object.fromEntries((await on.call('signOff.view', { run })).exceptions.map(({ id, history }) => [id, history]));

beforeAll(async () => {
  await registerBoth(service);
  runs.first = await validate(service, '01-30', { Old: 1, Mended: 1, Gone: -1, Late: 0, Fair: 0 });
  await decide(runs.first, { trades: ['Old'], decision: 'accept', comment: 'A broker agrees', owner: 'Head of desk' });
  await signed(runs.first, 'approve');
  runs.opening = await validate(service, '01-31', { Old: 1, Mended: 1, Gone: -1, Late: 0, Fair: 0 });
  await service.call('signOff.reconfirm', { run: runs.opening, trades: 'open-exceptions' });
  await signed(runs.opening, 'approve');
  runs.superseded = await signed(
    await validate(service, '02-03', { Old: 1, Mended: 1, Gone: -1, Late: 0, Fair: 9 }),
    'approve',
  );
  runs.third = await signed(
    await validate(service, '02-03', { Old: 1, Mended: 0, Gone: -1, Late: 0, Fair: 0 }),
    'approve',
  );
  await sign(service, runs.superseded, 'supersede', PREPARER, { comment: 'A typo', successor: runs.third });
  runs.other = await signed(
    await validate(service, '02-03', { X: -1, Y: 0 }, { name: 'Vanillas', desk: 'Retail' }),
    'approve',
  );
  runs.rejected = await signed(
    await validate(service, '02-04', { Old: 0, Mended: 0, Gone: -1, Late: 0, Fair: 0 }),
    'reject',
  );
  runs.trial = await validate(service, '02-05', { Old: 0, Mended: 0, Gone: 0, Late: 0, Fair: 0 });
  runs.last = await validate(service, '02-06', { Old: 1, Mended: 0, Late: 2, Fair: 0 }, { name: 'Renamed' });
  await decide(runs.last, { trades: ['Late'], decision: 'adjust', adjustedMark: Number(priceOn('02-06').toFixed(2)) });
  await signed(runs.last);
  runs.draft = await validate(service, '02-07', { Old: 3, Mended: 1, Late: 2, Fair: 0 }, { name: 'Renamed' });
}, 120_000);

describe('an exception', () => {
  test('keeps its age over a weekend, a rejected run, an unsigned trial and a new name; one that was closed starts anew', async () => {
    expect(await historiesOf(runs.draft)).toMatchObject({
      Old: { since: '2025-01-30', age: 6, owner: 'Head of desk' },
      Late: { since: '2025-02-06', age: 1, owner: 'Flow' },
      Mended: { since: '2025-02-07', age: 0, earlier: [] },
    });
  });

  test('lists its earlier decisions, the day’s own run before the one that it superseded', async () => {
    const { earlier } = (await historiesOf(runs.draft)).Old;
    expect(earlier.map(({ runId }) => runId)).toEqual([
      runs.last,
      runs.third,
      runs.superseded,
      runs.opening,
      runs.first,
    ]);
    expect(earlier[3]).toMatchObject({ decision: 'accept', comment: 'A broker agrees', reconfirms: runs.first });
    expect(earlier[0].owner).toBe('Head of desk');
  });

  test('does not pass for new on a machine that has only one day’s evidence', async () => {
    const elsewhere = open();
    await elsewhere.call('evidence.open', { file: await exported(service, runs.opening) });
    const { Old } = await historiesOf(runs.opening, elsewhere);
    expect(Old).toMatchObject({ since: '2025-01-30', age: 1, mayBeOlder: true, owner: 'Head of desk' });
    expect((await historiesOf(runs.opening)).Old.mayBeOlder).toBe(false);
    expect((await elsewhere.call('overTime.monthEnd', {})).books[0].days[0].isSignedElsewhere).toBe(true);
  });

  test('is reconfirmed in bulk, and an adjusted mark is judged again on the new day', async () => {
    const copy = copyOf(service);
    const done = await copy.call('signOff.reconfirm', { run: runs.draft, trades: 'open-exceptions' });
    expect(done).toMatchObject({ changed: 2, openExceptions: 1, skipped: [{ id: 'Mended' }] });
    expect(done.warnings).toEqual([expect.stringMatching(/Late.*outside the range/)]);
    const { exceptions } = await copy.call('signOff.view', { run: runs.draft });
    expect(exceptions.find(({ id }) => id === 'Late')).toMatchObject({
      decision: { adjustedMark: Number(priceOn('02-06').toFixed(2)), reconfirms: runs.last },
      adjustment: { verdict: 'breach' },
    });
  });

  test('cannot be reconfirmed without an earlier decision, nor in a signed run', async () => {
    const reconfirm = (run, trades) => service.call('signOff.reconfirm', { run, trades });
    await expect(reconfirm(runs.draft, ['Old', 'Mended'])).rejects.toThrow('Mended has no earlier decision');
    await expect(reconfirm(runs.draft, ['Fair'])).rejects.toThrow('is no exception');
    await expect(reconfirm(runs.last, ['Old'])).rejects.toThrow('A signed run cannot be changed');
    expect((await service.call('signOff.view', { run: runs.draft })).decisions).toEqual([]);
  });

  test('follows the independent price where it was adjusted to that, and doubts an accepted difference that has grown', async () => {
    const copy = copyOf(service);
    const earlier = await validate(copy, '02-06', { A: 1, B: 1 }, { name: 'Small' });
    await copy.call('signOff.decide', { run: earlier, trades: ['A'], decision: 'adjust', comment: 'To ours' });
    await copy.call('signOff.decide', { run: earlier, trades: ['B'], decision: 'accept', comment: 'Small' });
    const run = await validate(copy, '02-07', { A: 1, B: 3 }, { name: 'Small' });
    expect((await copy.call('signOff.planReconfirmation', { run, trades: ['A', 'B'] })).reconfirmations).toMatchObject([
      { adjustedMark: expect.closeTo(priceOn('02-07'), 2), warnings: [] },
      { warnings: [expect.stringMatching(/100 EUR was accepted on 2025-02-06, and it is now 300 EUR/)] },
    ]);
  });
});

test('a trade’s days are those of the runs that speak for them', async () => {
  const { days } = await service.call('overTime.timeline', { trade: 'Fair', from: '2025-01-31' });
  expect(days.map(({ runId }) => runId)).toEqual([runs.opening, runs.third, runs.trial, runs.last, runs.draft]);
  expect(days[1]).toMatchObject({
    status: 'approved',
    verdict: 'pass',
    independent: expect.closeTo(priceOn('02-03'), 2),
  });
});

describe('the month end', () => {
  test('counts each book’s signed runs, from the last one before the month', async () => {
    const { month, books, leftOut } = await service.call('overTime.monthEnd', {});
    expect(month).toBe('2025-02');
    expect(books).toMatchObject([
      {
        name: 'Renamed',
        opening: { runId: runs.opening },
        counts: { broughtForward: 3, opened: 1, closed: 2, open: 2 },
        days: [
          { runId: runs.third, coverage: { priced: 1 } },
          { runId: runs.last, status: 'prepared' },
        ],
        exceptions: [
          { id: 'Old', since: '2025-01-30', closed: null, age: 5, owner: 'Head of desk' },
          { id: 'Late', closed: null, age: 0 },
          { id: 'Gone', closed: '2025-02-06', age: 5, outcome: 'gone' },
          { id: 'Mended', closed: '2025-02-03', age: 2, outcome: 'pass' },
        ],
        desks: [
          {
            desk: 'Flow',
            meanDifference: expect.closeTo(150, 0),
            closingDifference: expect.closeTo(300, 0),
            lean: null,
          },
        ],
        unsignedDays: ['2025-02-04', '2025-02-05', '2025-02-07'],
      },
      { name: 'Vanillas', opening: null, counts: { broughtForward: 0, opened: 1, closed: 0, open: 1 } },
    ]);
    const { reserve, reserveAfterDecisions } = books[0].days[1];
    expect(reserveAfterDecisions[0].amount).toBeLessThan(reserve[0].amount);
    expect(leftOut.map(({ status }) => status)).toEqual(['superseded', 'rejected', 'draft', 'draft']);
  });

  test('leaves out a run that was altered, and says so', async () => {
    const copy = copyOf(service);
    tamper(copy, `UPDATE decisions SET comment = 'Forged' WHERE run_id = '${runs.third}'`);
    const { books, leftOut } = await copy.call('overTime.monthEnd', { book: 'renamed' });
    expect(books).toMatchObject([{ days: [{ runId: runs.last }], counts: { broughtForward: 3, closed: 2, open: 2 } }]);
    expect(leftOut).toContainEqual(expect.objectContaining({ runId: runs.third, status: 'altered' }));
    expect(JSON.stringify(await historiesOf(runs.draft, copy))).not.toContain('Forged');
    await expect(copy.call('overTime.timeline', { run: runs.third, trade: 'Old' })).rejects.toThrow('was altered');
  });

  test('finds a desk that leans by its trades, and not by its days', async () => {
    const trades = (sides) =>
      new Map(sides.map((lean, id) => [id, { id, desk: 'D', currency: null, difference: 1, lean }]));
    const leanOf = (days, sides) => deskLeans(Array(days).fill(trades(sides)), defaultPolicy())[0].lean;
    expect(leanOf(20, ['flatters', 'flatters', null])).toBeNull();
    expect(leanOf(1, Array(6).fill('understates'))).toBe('understates');
  });

  test('is written from the command line, which refuses a month with nothing signed', () => {
    const cli = (...args) => runCli(['month-end', ...args, '--workspace', service.workspaceFile, '--json']);
    const files = ['pdf', 'xlsx'].map((format) => join(scratchFolder(), `month.${format}`));
    expect(cli('2025-02', ...files.flatMap((file) => ['--out', file]))).toMatchObject({ status: 0, json: { files } });
    expect(cli('2025-03')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('March 2025 has no signed run'),
    });
  });
});

const hasPdfToText = spawnSync('pdftotext', ['-v']).error === undefined;

test.runIf(hasPdfToText)(
  'a query is one page, even with the longest note, and holds none of our comments',
  async () => {
    const { bytes } = await service.call('reports.query', { trade: 'Old', note: 'Which quote? '.repeat(30) });
    const pages = spawnSync('pdftotext', ['-raw', '-', '-'], { input: bytes, encoding: 'utf8' })
      .stdout.split('\f')
      .slice(0, -1);
    expect(pages).toHaveLength(1);
    expect(pages[0]).toMatch(/Open for 6 trading days.*Which quote\?.*Strike.*The mark needs a vol of/s);
    expect(pages[0]).not.toMatch(/broker agrees|Asked/);
  },
);
