import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { openWorkspace } from '../../src/main/store/file/workspace.ts';
import { loadSource } from '../../src/main/store/sources.ts';
import { sha256 } from '../../src/main/support/hash.ts';
import {
  holidaysOf,
  listMarketDays,
  loadDroppedQuotes,
  loadMarketDay,
  spotHistory,
  volatilityIndexForwards,
  volatilityIndexHistory,
} from '../../src/main/workflows/market/days.ts';
import { runCli, scratchFolder, startService } from '../support/service.ts';
import { csv, csvFile, expectInventedSurface, file } from './invented-market.ts';
import { DATE, forwardOf, NATIVE_PRICES, NATIVE_VOLS, SPOT, YIELD } from './invented-quotes.ts';

function workspace() {
  const service = startService();
  const store = (files, options = {}, id = undefined) =>
    service.call('import.market', { files: [files].flat(), options: { underlying: 'IDX', ...options } }, id);
  const inspect = (look) => {
    const db = openWorkspace(service.workspaceFile);
    try {
      return look({ db });
    } finally {
      db.close();
    }
  };
  return { service, store, inspect, contents: () => inspect(({ db }) => sha256(db.serialize())) };
}

const onDay = (date) => NATIVE_VOLS.slice(1).map((row) => row.with(0, date));

describe('importing into a workspace', { timeout: 30_000 }, () => {
  it('keeps the day, its source and its dropped quotes; the same file again changes nothing', async () => {
    const { store, inspect, contents } = workspace();
    const source = csvFile(NATIVE_PRICES);
    await store(source);
    const before = contents();
    expect((await store(source, { underlying: 'idx' })).days).toMatchObject([{ status: 'unchanged', version: 1 }]);
    expect(contents()).toBe(before);
    inspect((context) => {
      const day = loadMarketDay(context, 'IDX');
      expectInventedSurface(day);
      expect(day.sources).toEqual([{ name: 'quotes.csv', sha256: sha256(source.bytes) }]);
      expect(new Uint8Array(loadSource(context.db, day.sources[0].sha256).bytes)).toEqual(source.bytes);
      expect(loadDroppedQuotes(context, day.id)).toHaveLength(21);
    });
  });

  it('makes a new version of just the corrected day, and keeps the old one', async () => {
    const { store, inspect } = workspace();
    const rows = [...NATIVE_VOLS, ...onDay('2024-03-14')];
    await store(csvFile(rows));
    const { days } = await store(csvFile(rows.with(1, rows[1].with(4, 0.25))));
    expect(days.map(({ status, version }) => [status, version])).toEqual([
      ['corrected', 2],
      ['unchanged', 1],
    ]);
    inspect((context) => {
      expect(loadMarketDay(context, 'IDX', DATE).surface.slices[0].quotes[0].impliedVol).toBe(0.25);
      expectInventedSurface(loadMarketDay(context, 'IDX', DATE, 1));
    });
  });

  it('stores nothing if one file of several is bad, or if it is cancelled', async () => {
    const { service, store, inspect } = workspace();
    await expect(store([csvFile(NATIVE_VOLS), file('bad.csv', 'strike\n1')])).rejects.toThrow('bad.csv');
    const cancelled = store(csvFile(NATIVE_VOLS), {}, 'call');
    service.cancel('call');
    await expect(cancelled).rejects.toThrow(/abort/i);
    expect(inspect(listMarketDays)).toEqual([]);
  });

  it('reads a large file in the engine process, with progress', async () => {
    const { service, store } = workspace();
    const steps = [];
    service.subscribe((event) => event.type === 'activities' && steps.push(event.activities[0]?.step));
    const padded = NATIVE_VOLS.map((row, at) => [...row, at === 0 ? 'comment' : 'x'.repeat(150_000)]);
    expect((await store(csvFile(padded))).days).toMatchObject([{ date: DATE, quotes: 21 }]);
    expect(steps).toContain('Opening quotes.csv');
  });

  it('builds the spot history from closes and stated spots, and lets a corrected holiday list remove a day', async () => {
    const { store, inspect } = workspace();
    await store([
      csvFile([...NATIVE_VOLS, ...onDay('2024-03-14')]),
      file('s.csv', 'date,close\n2024-03-12,4990\n2024-03-14,5003'),
    ]);
    await store(file('h.csv', '2023-12-25\n2024-03-28\n2024-12-25'));
    await store(file('h.csv', '2024-03-29\n2024-12-25'));
    expect(inspect((context) => spotHistory(context, 'IDX')).map(({ level }) => level)).toEqual([4990, SPOT, 5003]);
    expect([...inspect((context) => holidaysOf(context, 'IDX'))]).toEqual(['2023-12-25', '2024-03-29', '2024-12-25']);
  });

  it('warns that a curve on its own leaves stored days as they are', async () => {
    const { store } = workspace();
    await store(csvFile(NATIVE_VOLS));
    const { notes } = await store(file('curve.csv', `date,days,zero_rate\n${DATE},365,0.05`));
    expect(notes.map(({ kind }) => kind)).toContain('curve-not-applied');
  });

  it("falls back on the workspace's curve and close, and says so", async () => {
    const { store } = workspace();
    await store([
      file('c.csv', 'date,tenor,zero_rate\n2024-03-12,1Y,0.04'),
      file('s.csv', `date,close\n${DATE},${SPOT}`),
    ]);
    const [day] = (
      await store(csvFile(NATIVE_VOLS.map(([date, , ...rest]) => [date, ...rest.slice(0, 3)])), {
        dividendYield: YIELD,
      })
    ).days;
    expect(day.expiries[0].forward).toBeCloseTo(forwardOf(100 / 365), 8);
    expect(day.findings.map(({ kind }) => kind)).toEqual(['workspace-spot', 'workspace-curve']);
  });

  it('links a volatility index to its underlying', async () => {
    const { store, inspect } = workspace();
    const options = `date,expiry,strike,option_type,price\n${DATE},2025-03-19,20,C,4\n${DATE},2025-03-19,20,P,3`;
    await store([file('levels.csv', `date,close\n${DATE},14.2`), file('options.csv', options)], {
      underlying: 'FEAR',
      indexOf: 'IDX',
      rate: 0,
    });
    expect(inspect((context) => volatilityIndexHistory(context, 'IDX'))).toEqual([{ date: DATE, level: 14.2 }]);
    expect(inspect((context) => volatilityIndexForwards(context, 'IDX', DATE))).toMatchObject([{ forward: 21 }]);
  });

  it('applies a saved mapping unasked to files with the same header', async () => {
    const { store } = workspace();
    const header = ['Jour', 'Niveau', 'Fin', 'Seuil', 'Nervosité', 'Loyer', 'Coupon'];
    const columns = ['date', 'spot', 'expiry', 'strike', 'vol', 'rate', 'dividend-yield'];
    await expect(store(csvFile([header, ...onDay(DATE)]))).rejects.toThrow('--save-mapping');
    await store(csvFile([header, ...onDay(DATE)]), { columns, saveMapping: 'House' });
    expect((await store(csvFile([header, ...onDay('2024-03-14')]))).days).toMatchObject([
      { date: '2024-03-14', quotes: 21 },
    ]);
  });
});

it('imports on the command line, and exits with 2 where it must ask', { timeout: 60_000 }, () => {
  const folder = scratchFolder();
  const [vols, curve] = [join(folder, 'vols.csv'), join(folder, 'curve.csv')];
  writeFileSync(vols, csv([...NATIVE_VOLS.map((row) => row.slice(0, 5)), [DATE, SPOT, '2024-06-21', 7000, 'oops']]));
  writeFileSync(curve, 'days,zero_rate\n365,0.04');
  const command = ['import', vols, '--underlying', 'IDX', '--workspace', join(folder, 'w.plumbline'), '--json'];
  expect(runCli(command)).toMatchObject({ status: 2, stderr: expect.stringContaining('--curve') });
  const { status, json } = runCli([...command, '--curve', curve, '--dividend-yield', '0.015']);
  expect(status).toBe(0);
  expect(json).toMatchObject({ days: [{ date: DATE, spot: SPOT, quotes: 21 }], rejected: [{ row: 23 }] });
  expect(json.days[0].expiries[0].forward).toBeCloseTo(forwardOf(100 / 365), 8);
});
