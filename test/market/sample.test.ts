import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { mixedBook } from '../../bench/mixed-book.ts';
import { listArbitrage } from '../../src/engine/market/arbitrage/arbitrage.ts';
import { blackPrice } from '../../src/engine/market/black.ts';
import { weekdayOf, yearsBetween } from '../../src/engine/market/dates.ts';
import { correlation, standardDeviation, sum } from '../../src/engine/math/statistics.ts';
import { products } from '../../src/engine/products/index.ts';
import { resolveTrade } from '../../src/engine/products/resolve.ts';
import { sampleBook } from '../../src/engine/sample/book.ts';
import { sampleMarket } from '../../src/engine/sample/market.ts';
import FAIR_MARKS from '../../src/engine/sample/marks.json' with { type: 'json' };
import { snapshotsOf } from '../../src/engine/sample/past.ts';
import { ssviSwapVariance, ssviVariance } from '../../src/engine/sample/ssvi.ts';
import { sampleFiles } from '../../src/main/report/sample-files.ts';
import { projectFolder } from '../support/built.ts';
import { runCli, scratchFolder, startService } from '../support/service.ts';

const market = sampleMarket();
const { surfaces, indexSurfaces, spotHistory, indexHistory } = market;
const last = surfaces.at(-1);
const levelsIn = (history, from, to) =>
  history.filter(({ date }) => date >= from && date <= to).map((day) => day.level);
const returnsOf = (levels) => levels.slice(1).map((level, at) => Math.log(level / levels[at]));

describe('the synthetic market', () => {
  it('has two years of days on third Fridays that roll and reach four years, with no arbitrage', () => {
    expect(yearsBetween(surfaces[0].date, last.date)).toBeGreaterThan(2);
    const expiries = new Set(surfaces.flatMap(({ slices }) => slices.map(({ expiry }) => expiry)));
    expect([...expiries].filter((date) => weekdayOf(date) !== 5 || !/-(1[5-9]|2[01])$/.test(date))).toEqual([]);
    expect(expiries.size).toBeGreaterThan(2 * last.slices.length);
    expect(Math.min(...surfaces.map(({ slices }) => slices.at(-1).years))).toBeGreaterThanOrEqual(4);
    expect([...market.underlyings.flatMap((each) => each.surfaces), ...indexSurfaces].flatMap(listArbitrage)).toEqual(
      [],
    );
  });

  it('has a calm spell and a shock, and an index that rises as the spot falls', () => {
    const realised = (from, to) => standardDeviation(returnsOf(levelsIn(spotHistory, from, to))) * Math.sqrt(261);
    expect(realised('2024-10-01', '2025-03-14')).toBeLessThan(0.12);
    expect(realised('2025-04-01', '2025-05-15')).toBeGreaterThan(0.4);
    const [spots, index] = [spotHistory, indexHistory].map((history) => returnsOf(levelsIn(history, '2000', '2100')));
    expect(correlation(spots, index)).toBeLessThan(-0.6);
    expect(yearsBetween(indexHistory[0].date, surfaces[0].date)).toBeGreaterThan(5);
    expect(indexSurfaces.map(({ date }) => date)).toEqual(surfaces.map(({ date }) => date));
  });

  it("sets its index by a variance swap that agrees with a strip of the smile's options", () => {
    const [atmVariance, shape, step] = [0.004, { rho: -0.7, eta: 1.05 }, 0.001];
    let strip = 0;
    for (let k = -4 + step / 2; k < 2; k += step) {
      const option = { optionType: k < 0 ? 'put' : 'call', forward: 1, strike: Math.exp(k), years: 1, discount: 1 };
      strip += 2 * step * Math.exp(-k) * blackPrice({ ...option, vol: Math.sqrt(ssviVariance(k, atmVariance, shape)) });
    }
    expect(ssviSwapVariance(atmVariance, shape) / strip).toBeCloseTo(1, 4);
  });

  it('depends on the seed alone', () => {
    expect(sampleMarket({ days: 1 }).surfaces).toEqual([last]);
    expect(sampleMarket({ days: 1, seed: 2 }).surfaces).not.toEqual([last]);
  });
});

it('has a book of every product, whose largest part is notes', () => {
  const book = sampleBook(market);
  const byProduct = Map.groupBy(book, ({ product }) => product);
  expect(new Set(byProduct.keys())).toEqual(new Set(products.ids));
  const grossOf = (trades) => sum(trades.map(({ quantity, mark }) => Math.abs(quantity * mark)));
  expect(grossOf(byProduct.get('autocall'))).toBeGreaterThan(grossOf(book) / 2);
});

it.each([
  ['sample', sampleBook(market)],
  ['mixed', mixedBook(market, 200)],
])('the pasts that the %s book states agree with the history, and need none', (_, trades) => {
  for (const lack of [{}, { history: [] }]) {
    const marketOf = (trade) => snapshotsOf(trade, market).map((snapshot) => ({ ...snapshot, ...lack }));
    const resolutions = trades.map((trade) => resolveTrade(trade, marketOf(trade)));
    expect(resolutions.filter(({ status }) => status === 'unpriced')).toEqual([]);
    expect(resolutions.flatMap(({ notes }) => notes).filter(({ severity }) => severity === 'warning')).toEqual([]);
    expect(resolutions.filter(({ state }) => state === 'running').length).toBeGreaterThan(trades.length / 3);
  }
});

it('ships the example files that "plumbline sample --examples resources" writes', () => {
  const { simpleExample, lastSurfaces, jointMarket, book } = sampleFiles({ days: 1 });
  for (const { name, bytes } of [...simpleExample, lastSurfaces, ...jointMarket, book]) {
    const shipped = readFileSync(join(projectFolder, 'resources', name), 'utf8').replaceAll('\r', '');
    expect(shipped, name).toEqual(new TextDecoder().decode(bytes));
  }
});

it('loads as synthetic, with nothing lost in its files, and only once', async () => {
  const service = startService({ threads: 1 });
  expect(await service.call('sample.load', { days: 2 })).toMatchObject({ days: 2, trades: 70, date: last.date });
  const log = await service.call('log.read', {});
  await service.call('sample.load', { days: 2 });
  expect(await service.call('log.read', {})).toEqual(log);
  const days = await service.call('market.days', {});
  expect(days.map(({ synthetic, warnings, version }) => [synthetic, warnings, version])).toEqual(
    Array(8).fill([true, 0, 1]),
  );
  expect(await service.call('books.list', {})).toMatchObject([{ synthetic: true }]);
  const { expiries } = await service.call('market.day', { underlying: 'SYNTH' });
  expect(expiries).toMatchObject(
    last.slices.map(({ forward, discount, quotes }) => ({
      ...{ forward, quotes: quotes.length },
      ...{ discount: expect.closeTo(discount, 12), dividendYield: expect.closeTo(0.018, 4) },
    })),
  );
});

// The one run of the whole sample on the default grid, and by far the dearest test.
it('tells its story in the demo, agrees with its separate pricer, and leaves the default workspace alone', () => {
  const [home, report] = [scratchFolder(), join(scratchFolder(), 'demo.pdf')];
  const command = ['demo', '--paths', '20000', '--report', report, '--json'];
  const { json } = runCli(command, { env: { PLUMBLINE_HOME: home }, timeout: 480_000 });
  expect(readFileSync(report, 'latin1')).toMatch(/^%PDF-/);
  expect(readdirSync(home).filter((name) => name !== 'cache')).toEqual([]);

  const { trades, alerts } = json;
  const mismarked = trades.filter(({ id, mark }) => mark !== FAIR_MARKS[id]);
  const judged = (wanted) => mismarked.filter(({ verdict }) => verdict === wanted);
  expect(judged('breach').map((trade) => trade.id)).toEqual(['BAR-03', 'PTH-06', 'CLQ-01', 'NOT-05', 'NOT-20']);
  expect(judged('review').map((trade) => trade.id)).toEqual(['BAR-08', 'CLQ-06']);
  expect(judged('pass').map((trade) => trade.id)).toEqual(['CLQ-05', 'NOT-18']);
  for (const { id, mark, passLow, passHigh, tolerance } of judged('breach')) {
    expect(Math.max(passLow - mark, mark - passHigh) / tolerance, id).toBeGreaterThan(2);
  }

  // The pricer's model has less forward skew than those that count for a cliquet.
  for (const { id, low, high } of trades.filter(({ product }) => product !== 'cliquet')) {
    expect(FAIR_MARKS[id], id).toBeGreaterThanOrEqual(low);
    expect(FAIR_MARKS[id], id).toBeLessThanOrEqual(high);
  }

  const risky = alerts.filter(({ kind }) => kind.endsWith('-risk')).flatMap(({ tradeIds }) => tradeIds);
  expect(risky).toContain('NOT-18');
  expect(risky.length).toBeLessThanOrEqual(6);
  expect(alerts.map(({ kind }) => kind).filter((kind) => !/^mark-|-risk$/.test(kind))).toEqual([
    'barrier-near-spot',
    'stale-mark',
    'policy-override',
  ]);
  const justificationsOf = (name) => trades.find((trade) => trade.id === name).check.justifications;
  expect(justificationsOf('BAR-03').map(({ kind }) => kind)).toContain('barrier');
  expect(justificationsOf('NOT-20').map(({ kind }) => kind)).toContain('correlation');
  expect(justificationsOf('CLQ-01').at(-1).message).toMatch(/^Local vol .* is left out for this trade/);
}, 500_000);
