import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { zeroRateAt } from '../../src/engine/market/curve.ts';
import { diskFile, runCli, scratchWorkspace } from '../support/service.ts';
import { problemOf, read } from './invented-market.ts';

// Small synthetic files in the shapes of real exports, priced by Black-Scholes at a vol of 20% and a rate of 3%.

const pathOf = (name) => fileURLToPath(new URL(`../fixtures/field-cases/${name}`, import.meta.url));
const caseFile = (name) => diskFile(pathOf(name));
const DATE = '2024-03-15';
const MONITOR = { underlying: 'ABC', date: DATE, spot: 5000, rate: 0.03 };

async function expectFlatDay(name, options, spot, expiries) {
  const contents = await read(caseFile(name), options);
  expect(contents.days).toHaveLength(1);
  const [day] = contents.days;
  expect([day.surface.date, day.surface.slices.map(({ expiry }) => expiry)]).toEqual([DATE, expiries]);
  expect(day.surface.spot / spot).toBeCloseTo(1, 3);
  const quotes = day.surface.slices.flatMap((slice) => slice.quotes);
  for (const { impliedVol } of quotes) expect(impliedVol).toBeCloseTo(0.2, 2);
  const warnings = day.findings.filter(({ severity }) => severity === 'warning').map(({ kind }) => kind);
  return { ...day, quotes, warnings, rejected: contents.rejected };
}

describe('field cases', () => {
  it('dates a chain by its trades, not its name', async () => {
    const { warnings } = await expectFlatDay('XYZ_2024-03-14_options.csv', { underlying: 'XYZ', rate: 0.03 }, 100, [
      '2024-03-22',
    ]);
    expect(warnings).toEqual(['date-conflict']);
  });

  it('leaves out an adjusted root, and names it', async () => {
    const { quotes, rejected } = await expectFlatDay('adjusted-root.csv', { underlying: 'XYZ', rate: 0.03 }, 100, [
      '2024-06-21',
      '2024-09-20',
    ]);
    expect(quotes).toHaveLength(10);
    expect([...new Set(rejected.map(({ reason }) => reason))]).toEqual(['root XYZ1 is an adjusted contract of XYZ']);
  });

  it('makes one day of a sheet an expiry', () =>
    expectFlatDay('monitor-sheet-an-expiry.xlsx', { date: DATE }, 5000, ['2024-06-21', '2024-09-20', '2025-03-21']));

  it('reads a monitor of few strikes', async () => {
    const { surface } = await expectFlatDay('monitor-few-strikes.xlsx', MONITOR, 5000, ['2024-09-20']);
    expect(surface.slices[0].forward).toBeCloseTo(5078.3, 1);
  });

  it('reads a monitor with no bids, with a warning', async () => {
    const { warnings } = await expectFlatDay('monitor-no-bids.xlsx', MONITOR, 5000, ['2025-03-21']);
    expect(warnings).toEqual(['no-usable-prices']);
  });

  it("takes the spot from the index's row, and loses no option", async () => {
    const { surface, quotes, dropped, rejected } = await expectFlatDay(
      'eikon-chain.csv',
      { date: DATE, rate: 0.03 },
      5000,
      ['2024-06-21'],
    );
    expect([surface.spot, quotes.length + dropped.length, rejected]).toEqual([5000, 18, []]);
  });

  it('reads Chinese option types', () => expectFlatDay('chinese-types.csv', {}, 5, ['2024-06-21']));

  it('reads shares of the forward', async () => {
    const [{ surface }] = (await read(caseFile('forward-moneyness.csv'), { date: DATE, spot: 100, rate: 0.06 })).days;
    expect(surface.slices.map(({ forward, quotes }) => [forward, quotes[2]])).toEqual(
      [103, 106, 112].map((forward) => [forward, { strike: forward, impliedVol: 0.2 }]),
    );
  });

  it.each([{ kind: 'curve' }, {}])('reads a curve under bare years with %j', async (options) => {
    const [{ rows }] = (await read(caseFile('OIS-years.xlsx'), options)).series;
    expect([rows[0].date, zeroRateAt(rows[0].curve, 1)]).toEqual([DATE, 0.038]);
  });

  it("reads bills' coupon equivalents, which agree with their discounts", async () => {
    const lastRate = async (options) =>
      (await read(caseFile('bill-rates.csv'), options)).series[0].rows[1].curve.rates[2];
    expect(await lastRate({})).toBeCloseTo(2 * Math.log(1 + 0.0302 / 2), 12);
    expect(await lastRate({ curveName: 'bank discount' })).toBeCloseTo(await lastRate({}), 3);
  });

  it.each([{ rate: -0.618873 }, { rate: 0.95, dividendYield: 0.8 }])('refuses %j', async (options) => {
    expect((await problemOf(caseFile('surface.csv'), options)).message).toContain('likely a percentage');
  });
});

describe('field cases on the command line', () => {
  function commands() {
    const workspace = scratchWorkspace();
    const run = (...args) => runCli([...args, '--workspace', workspace, '--json']);
    const grid = ['--models', 'black-scholes', '--functionals', 'ai', '--threads', '1'];
    return { run, validate: () => run('validate', '--book', pathOf('barrier-book.csv'), ...grid).json };
  }

  it('does not let a list of dividends knock a barrier out', () => {
    const { run, validate } = commands();
    const { json, stderr } = run('import', pathOf('surface.csv'), pathOf('dividends.csv'), '--underlying', 'X');
    expect(json.series.filter(({ kind }) => kind === 'closes')).toEqual([]);
    expect(stderr).toContain('dividends.csv holds dividends');
    const [trade] = validate().trades;
    expect(trade.verdict).toBe('pass');
    expect(trade.independent).toBeCloseTo(9.5, 1);
  });

  it('raises an alert in every run on an unusual rate', () => {
    const { run, validate } = commands();
    run('import', pathOf('surface.csv'), '--underlying', 'X', '--rate', '0.35', '--spot', '103');
    for (const { alerts } of [validate(), validate()]) {
      expect(alerts.filter(({ message }) => message.includes('is 35.00% a year, which is unusual'))).toHaveLength(1);
    }
  });

  it('reads every sheet that --sheet names', () => {
    const sheets = ['--sheet', 'Jun', '--sheet', 'Mar'];
    const { days } = commands().run(
      'import',
      pathOf('monitor-sheet-an-expiry.xlsx'),
      '--underlying',
      'ABC',
      ...sheets,
    ).json;
    expect(days[0].expiries.map(({ expiry }) => expiry)).toEqual(['2024-06-21', '2025-03-21']);
  });
});
