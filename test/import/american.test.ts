import { describe, expect, it } from 'vitest';
import { startService } from '../support/service.ts';
import { chainRows, DATE, DIVIDENDS, forwardOf, RATE, SPOT, volOf } from './american-chain.ts';
import { csvFile, file, read } from './invented-market.ts';

const [AMERICAN, EUROPEAN] = [chainRows(), chainRows({ isAmerican: false })];

const listOf = (dividends) =>
  csvFile(
    [['ex_date', 'amount'], ...dividends.map(({ exDate, amount }) => [exDate, `${100 * amount}%`])],
    'dividends.csv',
  );
async function dayOf(rows, { dividends = DIVIDENDS, ...options }) {
  const files = [csvFile(rows), ...(dividends ? [listOf(dividends)] : [])];
  return (await read(files, { rate: RATE, ...options })).days[0];
}
const withColumn = (rows, heading, cell) => rows.map((row, at) => [...row, at === 0 ? heading : cell]);
const said = ({ findings }, kind) => findings.find((finding) => finding.kind === kind);

/** The largest misses: of a forward in percent, and of a vol in points. */
function missesOf({ surface: { slices } }, dividends = DIVIDENDS) {
  const largest = (misses) => 100 * Math.max(...misses.map(Math.abs));
  return {
    forward: largest(slices.map(({ forward, years }) => forward / forwardOf(years, dividends) - 1)),
    vol: largest(slices.flatMap(({ quotes }) => quotes.map(({ strike, impliedVol }) => impliedVol - volOf(strike)))),
  };
}

function expectKnownMarket(day, dividends = DIVIDENDS) {
  const { forward, vol } = missesOf(day, dividends);
  expect(forward).toBeLessThan(0.05);
  expect(vol).toBeLessThan(0.05);
}

describe('American prices', () => {
  it('give back their vols and forwards, which reading them as European misses', async () => {
    const day = await dayOf(AMERICAN, { exerciseStyle: 'american' });
    expectKnownMarket(day);
    expect(day.findings.filter(({ severity }) => severity === 'warning')).toEqual([]);
    expect(said(day, 'american-options').message).toMatch(/as was given.*4 dividends/);
    expect(missesOf(await dayOf(AMERICAN, { exerciseStyle: 'european' })).vol).toBeGreaterThan(1);
  });

  it('give back the rate too, where none is given', async () => {
    const day = await dayOf(AMERICAN, { underlying: 'AAPL', rate: undefined });
    expectKnownMarket(day);
    for (const { discount, years } of day.surface.slices) expect(-Math.log(discount) / years / RATE).toBeCloseTo(1, 1);
    expect(said(day, 'implied-rates').severity).toBe('warning');
  });

  it('give back the spot from beyond an ex-date, where none is given', async () => {
    const rows = AMERICAN.filter((row) => row[2] !== '2025-01-24').map((row) => row.toSpliced(1, 1));
    const day = await dayOf(rows, { underlying: 'AAPL' });
    expect(day.surface.spot).toBeCloseTo(SPOT, 1);
    expectKnownMarket(day);
  });

  it('give no vol at their exercise value, though out of the money against the forward', async () => {
    const atExercise = [DATE, SPOT, '2027-01-15', 103, 'put', 2.99, 3.01];
    const { dropped } = await dayOf([...AMERICAN, atExercise], { underlying: 'AAPL' });
    expect(dropped.at(-1)).toMatchObject({ strike: 103, reason: expect.stringContaining('near exercise') });
  });

  it('take their forwards from the dividends where only calls are quoted', async () => {
    const calls = AMERICAN.filter((row) => row[4] !== 'put');
    expectKnownMarket(await dayOf(calls, { underlying: 'AAPL' }));
  });

  it('are no market for a European in the money, and give no vol there', async () => {
    const lonePut = [...AMERICAN.at(-1).slice(0, 3), 200, 'put', 100.1, 104];
    const { surface, dropped } = await dayOf([...AMERICAN, lonePut], { underlying: 'AAPL' });
    expect(dropped.at(-1)).toMatchObject({ strike: 200, kind: 'in-the-money' });
    for (const { listed = [], forward } of surface.slices) {
      expect(listed.filter(({ optionType, strike }) => (optionType === 'put') === strike > forward)).toEqual([]);
    }
  });

  it('ask for the dividends that their forwards show, and doubt those that the forwards do not', async () => {
    const unknown = await dayOf(AMERICAN, { underlying: 'AAPL', dividends: null });
    expect(said(unknown, 'american-dividends').message).toMatch(/no dividends are known/);
    const tripled = DIVIDENDS.map((dividend) => ({ ...dividend, amount: 3 * dividend.amount }));
    const wrong = await dayOf(AMERICAN, { underlying: 'AAPL', dividends: tripled });
    expect(said(wrong, 'american-dividends').message).toMatch(/Check the dividends/);
  });
});

describe('dividends in the workspace', () => {
  const service = startService({ threads: 1 });
  const store = (underlying, ...files) => service.call('import.market', { files, options: { underlying, rate: RATE } });
  const forwardsOf = ({ days }) => days[0].expiries.map(({ forward }) => forward);

  it('give the same surface whether they come before the quotes, with them or after them', async () => {
    const together = await store('AAPL', csvFile(AMERICAN), listOf(DIVIDENDS));
    expect(together.days).toMatchObject([{ version: 1 }]);
    await store('MSFT', listOf(DIVIDENDS));
    expect(forwardsOf(await store('MSFT', csvFile(AMERICAN)))).toEqual(forwardsOf(together));
    expect(forwardsOf(await store('IBM', csvFile(AMERICAN)))).not.toEqual(forwardsOf(together));
    const later = await store('IBM', listOf(DIVIDENDS));
    expect(later.days).toMatchObject([{ date: DATE, version: 2, status: 'corrected' }]);
    expect(forwardsOf(later)).toEqual(forwardsOf(together));
    expect(said(later.days[0], 'american-dividends')).toBeUndefined();
    expect((await store('IBM', listOf(DIVIDENDS))).days).toEqual([]);
  });

  it('leave the quotes as they were if they cannot be right', async () => {
    await store('KO', csvFile(AMERICAN));
    const { days, notes } = await store('KO', file('cents.csv', 'ex_date,amount\n2025-02-19,150'));
    expect(days).toEqual([]);
    expect(said({ findings: notes }, 'american-dividends').message).toMatch(/stay as they were.*check their unit/);
  });
});

describe('the exercise style', () => {
  const someExpiries = (rows) =>
    rows.filter((row, at) => at === 0 || row[2] === '2025-06-20' || row[2] === '2026-01-16');
  const [american, european] = [AMERICAN, EUROPEAN].map(someExpiries);

  it.each([
    ['its own column', withColumn(american, 'exercise_style', 'A'), 'SPX', /as the file says/, 'info'],
    ['any column of such words', withColumn(american, 'Kind', 'AMERICAN'), 'XYZ', /as the file says/, 'info'],
    ['a share’s name', american, 'IBM US Equity', /listed on this underlying/, 'info'],
    ['the prices', american, 'XYZ', /break put-call parity/, 'warning'],
  ])('is American by %s', async (_name, rows, underlying, message, severity) => {
    const day = await dayOf(rows, { underlying });
    expect(said(day, 'american-options')).toMatchObject({ message: expect.stringMatching(message), severity });
    expectKnownMarket(day);
  });

  it.each([
    ['an unknown name', european, 'XYZ'],
    ['a share whose prices keep parity', european, 'AAPL'],
    ['an index settled in the morning', withColumn(european, 'Style', 'AM'), 'SPX'],
    ['an index in an American region', withColumn(european, 'Region', 'American'), 'SPX'],
  ])('is European for %s', async (_name, rows, underlying) => {
    const { surface } = await dayOf(rows, { underlying });
    expect(surface).toEqual((await dayOf(european, { exerciseStyle: 'european', dividends: null })).surface);
  });
});
