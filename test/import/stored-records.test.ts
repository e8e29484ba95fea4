import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { addDays } from '../../src/engine/market/dates.ts';
import { openWorkspace } from '../../src/main/store/file/workspace.ts';
import { loadSource } from '../../src/main/store/sources.ts';
import { sha256 } from '../../src/main/support/hash.ts';
import { currencyOf, dividendsAfter } from '../../src/main/workflows/market/records.ts';
import { gatherJointMarket } from '../../src/main/workflows/runs/joint-market.ts';
import { diskFile, runCli, startService } from '../support/service.ts';
import { csvFile, file } from './invented-market.ts';
import { DATE, NATIVE_VOLS, RATE, SPOT } from './invented-quotes.ts';

const DESK = fileURLToPath(new URL('../fixtures/desk/', import.meta.url));
const NEXT_DAY = addDays(DATE, 1);

function workspace() {
  const service = startService();
  const inspect = (look) => {
    const db = openWorkspace(service.workspaceFile);
    try {
      return look({ db });
    } finally {
      db.close();
    }
  };
  const store = (files, options = {}) => service.call('import.market', { files: [files].flat(), options });
  const gather = (underlying, currency, date = DATE) =>
    inspect((context) => gatherJointMarket(context, [{ underlying, currency, terms: {} }], date));
  return { service, call: service.call.bind(service), store, inspect, gather };
}

function quotes(name, { date = DATE, currency = 'EUR', columns = 7 } = {}) {
  const [header, ...rows] = NATIVE_VOLS.map((row) => row.slice(0, columns));
  const named = rows.map((row) => [name, currency, ...row.with(0, date)]);
  return csvFile([['underlying', 'currency', ...header], ...named], `${name}.csv`);
}

const dividends = (...rows) =>
  file('d.csv', ['underlying,ex_date,amount', ...rows.map((row) => `A,${row}`)].join('\n'));
const correlations = (...rows) => file('c.csv', ['first,second,correlation', ...rows].join('\n'));
const warningsOf = ({ notes }) => notes.flatMap(({ kind, severity }) => (severity === 'warning' ? kind : []));

describe('dividends, correlations and currencies in a workspace', { timeout: 30_000 }, () => {
  it("stores the desk's folder in any order, and gives a run just what its trades need", async () => {
    const { store, inspect, gather } = workspace();
    const files = readdirSync(DESK).map((name) => diskFile(DESK + name));
    expect(warningsOf(await store(files.toReversed()))).toEqual(['file-left-out', 'file-left-out']);
    const contents = () => inspect(({ db }) => sha256(db.serialize()));
    const before = contents();
    await store(files);
    expect(contents()).toBe(before);

    const date = '2026-06-30';
    expect(gather('ALPHA', 'EUR', date)).toEqual({ correlations: [], curves: [], fxVols: [], sources: [] });
    expect(gather('alpha|beta', 'USD', addDays(date, -1)).sources).toEqual([]);
    const joint = gather('beta|alpha', 'USD', date);
    expect(joint).toMatchObject({
      correlations: [
        { first: 'ALPHA', second: 'BETA', correlation: 0.65, origin: 'file', date },
        { first: 'ALPHA', second: 'EURUSD', correlation: -0.27 },
      ],
      curves: [{ currency: 'USD', curve: { rates: [0.04, 0.04, 0.04] } }],
      fxVols: [{ pair: 'EURUSD', vols: [0.09, 0.09, 0.09] }],
    });
    inspect((context) => {
      const kept = joint.sources.map(({ sha256: hash }) => loadSource(context.db, hash).name);
      expect(kept).toEqual(['correlations.csv', 'usd-curve.csv', 'fx-vols.csv']);
      expect([currencyOf(context, 'delta'), dividendsAfter(context, 'delta', date).length]).toEqual(['EUR', 6]);
      expect(dividendsAfter(context, 'DELTA', '2026-11-11')[0].exDate).toBe('2027-05-05');
    });
  });

  it('lets an earlier day keep what was known then, until the later is removed', async () => {
    const { call, store, inspect, gather } = workspace();
    await store([dividends('2024-06-14,20'), correlations('A Index,b,0.5')]);
    await store([quotes('A'), quotes('B')]);
    await store([quotes('A', { date: NEXT_DAY }), quotes('B', { date: NEXT_DAY })]);
    await store([dividends('2024-06-14,21'), correlations('B,A,0.6')]);
    const on = (date) => [
      inspect((context) => dividendsAfter(context, 'A', date))[0].amount,
      gather('A|B', 'EUR', date).correlations[0].correlation,
    ];
    expect([on(DATE), on(NEXT_DAY)].flat()).toEqual([20, 0.5, 21, 0.6]);
    await call('market.remove', { kind: 'dividends', names: ['a'] });
    await call('market.remove', { kind: 'correlations', names: ['A', 'B'] });
    expect(on(NEXT_DAY)).toEqual([20, 0.5]);
    await expect(call('market.remove', { kind: 'fx-vols', names: ['EURUSD'] })).rejects.toThrow(/no imported FX vols/);
  });

  it('holds dividends against the spot and the forwards, which yield 1.5%', async () => {
    const { store } = workspace();
    await store(quotes('A'));
    const twiceAYear = (amount) =>
      ['2024-06-14', '2024-12-13', '2025-06-13', '2025-12-12'].map((day) => `${day},${amount}`);
    const cases: [string[], string[]][] = [
      [twiceAYear(35), []],
      [twiceAYear(150), ['dividends-against-forwards']],
      [twiceAYear(3500), ['large-dividend']],
      [['2023-06-14,35'], ['dividends-past']],
    ];
    for (const [rows, kinds] of cases) expect(warningsOf(await store(dividends(...rows)))).toEqual(kinds);
    expect(warningsOf(await store(correlations('A,MISSPELT,0.5')))).toEqual(['unknown-names']);
    expect(warningsOf(await store(dividends('2024-06-14,35'), { date: NEXT_DAY }))).toEqual(['dividends-ahead']);
  });

  it('makes the forwards of quotes that have none from the dividends, whenever those come', async () => {
    const { call, store } = workspace();
    const forward = async () => (await call('market.day', { underlying: 'A' })).expiries[0].forward;
    const growth = (days) => Math.exp((RATE * days) / 365);
    await store(quotes('A', { columns: 6 }));
    await store(dividends('2024-06-14,50'));
    expect(await forward()).toBeCloseTo(SPOT * growth(100) - 50 * growth(7), 6);
    await call('market.remove', { kind: 'dividends', names: ['A'] });
    expect(await forward()).toBeCloseTo(SPOT * growth(100), 6);
  });

  it('estimates a pair from the closes unless a file gives it, and keeps the way round of a currency pair', async () => {
    const { store, gather } = workspace();
    // Waves of one period, a sixth of it apart, have a correlation of cos 60° over whole periods.
    const wave = (at, shift) => Math.exp(0.02 * Math.sin((2 * Math.PI * (at + shift)) / 30));
    const rows = Array.from({ length: 125 }, (_, at) => [
      addDays(DATE, at - 124),
      SPOT * wave(at, 0),
      SPOT * wave(at, 5),
      wave(at, 15),
    ]);
    await store([
      quotes('A'),
      quotes('B'),
      quotes('D'),
      csvFile([['date', 'A', 'B', 'USD/EUR'], ...rows], 'closes.csv'),
    ]);
    const estimated = { origin: 'history', date: DATE, low: null };
    expect(gather('A|B|D', 'USD')).toMatchObject({
      correlations: [
        { first: 'A', second: 'B', correlation: 0.5, ...estimated },
        { first: 'A', second: 'USDEUR', correlation: -1, ...estimated },
        { first: 'B', second: 'USDEUR', correlation: -0.5, ...estimated },
      ],
      sources: [{ name: 'closes.csv' }],
    });
    for (const tooFewOrOld of [-61, 32])
      expect(gather('A|B', 'EUR', addDays(DATE, tooFewOrOld)).correlations).toEqual([]);
    await store(correlations('A,B,0.7'));
    expect(gather('A|B', 'EUR').correlations).toMatchObject([{ correlation: 0.7, origin: 'file' }]);
  });

  it('lets a user set a currency on the command line, which then outranks the files', async () => {
    const { service, call, store } = workspace();
    await store(quotes('A'));
    const market = (...flags) => runCli(['market', ...flags, '--workspace', service.workspaceFile, '--json']).json;
    expect(market('--set-currency', 'chf')).toEqual({ underlying: 'A', currency: 'CHF' });
    expect(warningsOf(await store(quotes('A')))).toEqual(['currency-differs']);
    expect(market('--currencies').underlyings).toEqual([{ underlying: 'A', currency: 'CHF', source: null }]);
    await expect(call('market.setCurrency', { underlying: 'A', currency: 'euros' })).rejects.toThrow(/not a currency/);
  });
});
