import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { scoreParameters } from '../../src/engine/calibration/score.ts';
import { tradingDaysBetween } from '../../src/engine/market/calendar.ts';
import { addDays } from '../../src/engine/market/dates.ts';
import { presets } from '../../src/engine/studies/presets/index.ts';
import { openWorkspace } from '../../src/main/store/file/workspace.ts';
import { loadMarketDay } from '../../src/main/workflows/market/days.ts';
import { runCli, scratchFolder, scratchWorkspace, startService, textFile } from '../support/service.ts';

vi.setConfig({ testTimeout: 120_000, hookTimeout: 120_000 });

const DATES = tradingDaysBetween('2024-01-01', '2024-01-17', new Set());
const QUICK = {
  days: 'daily',
  calibration: { models: ['heston'], functionals: ['ap', 'ai'] },
  simulation: { paths: 1280 },
};

function importDays(service, dates, { shift = 0, tenors = [120, 365] } = {}) {
  const rows = dates.flatMap((date) => {
    const wave = Math.sin(DATES.indexOf(date));
    return tenors.flatMap((tenor) =>
      [80, 90, 100, 110, 120].map((strike) => {
        const vol = 0.2 + shift + 0.01 * wave + (100 - strike) / Math.sqrt(tenor) / 50;
        return [date, 100 + 2 * wave, addDays(date, tenor), strike, vol, 0.02, 0.01].join(',');
      }),
    );
  });
  const file = textFile('x.csv', ['date,spot,expiry,strike,implied_vol,rate,dividend_yield', ...rows].join('\n'));
  return service.call('import.market', { files: [file], options: { underlying: 'X' } });
}

async function withDays(options) {
  const service = startService(options);
  await importDays(service, DATES);
  return service;
}

async function study(service, changes = {}, request = {}) {
  const only = ['1y up-and-out call', '1y cliquet'];
  const asked = { preset: 'calibration-risk', underlying: 'x', only, changes: [QUICK, changes], ...request };
  const { definition } = await service.call('studies.define', asked);
  const receipt = await service.call('studies.run', definition, 'study');
  return { ...receipt, definition, ...(await service.call('studies.results', { study: receipt.id })) };
}

describe('the study runner', () => {
  const chained = { calibration: { procedures: ['full', 'previous-day'] } };

  it('refuses a derived model, in a request and in a whole definition', async () => {
    const service = await withDays();
    const calibration = { models: ['heston', 'local-vol'] };
    await expect(study(service, { calibration })).rejects.toThrow(/compare fitted models.*Leave out local-vol:/);
    const definition = { preset: 'calibration-risk', underlying: 'X', calibration };
    await expect(service.call('studies.run', definition)).rejects.toThrow(/Leave out local-vol:/);
  });
  const workspaceFile = scratchWorkspace();
  let service;
  let whole;

  beforeAll(async () => {
    service = await withDays({ workspaceFile, threads: 2 });
    whole = await study(service, chained);
  });

  it('resumes after the engine is killed, and gives the bits of an unbroken run on other threads', async () => {
    const broken = await withDays({ threads: 1 });
    const { pid } = await broken.engineStatus();
    const watch = setInterval(() => {
      if (!(broken.activities()[0]?.fraction >= 0.2)) return;
      clearInterval(watch);
      process.kill(pid, 'SIGKILL');
    }, 1);
    await expect(study(broken, chained)).rejects.toThrow();
    const [stopped] = await broken.call('studies.list', {});
    expect(stopped).toMatchObject({ status: 'stopped', plannedDays: DATES.length });
    expect(stopped.finishedDays).toBeGreaterThan(0);
    expect(await broken.call('studies.resume', { study: 'latest' })).toMatchObject({
      reusedDays: stopped.finishedDays,
    });
    const resumed = await broken.call('studies.results', { study: 'latest' });
    expect(resumed.days).toEqual(whole.days);
    expect(resumed.tables).toEqual(whole.tables);
  });

  it('scores yesterday’s parameters on today’s quotes, and starts from them where asked', () => {
    const db = openWorkspace(workspaceFile);
    const { surface } = loadMarketDay({ db }, 'X', DATES[4]);
    db.close();
    const expected = scoreParameters(
      surface,
      whole.definition.calibration,
      'heston',
      whole.days[3].cells[0].parameters,
    );
    expect(whole.days[4].cells[0].outOfSampleErrors).toEqual(expected);
    expect(whole.days[0].cells[0].outOfSampleErrors).toBeNull();
    expect(whole.days.filter(({ cells }) => cells[1].flags.includes('no-previous-fit'))).toEqual([whole.days[0]]);
  });

  it('reuses the days of a shorter study, and redoes only a corrected day and the next', async () => {
    await study(service, {}, { to: DATES[5] });
    const longer = await study(service);
    expect(longer).toMatchObject({ reusedDays: 6, study: { status: 'finished' } });
    await importDays(service, [DATES[7]], { shift: 0.03 });
    const stale = await service.call('studies.results', { study: longer.id });
    expect(stale.study.status).toBe('outdated');
    expect(stale.notices[0]).toMatch(/corrected/);
    const mended = await study(service);
    expect(mended).toMatchObject({ computedDays: 2, study: { status: 'finished' } });
    expect(mended.days[7].cells[0].parameters).not.toEqual(longer.days[7].cells[0].parameters);
    expect(mended.days[8].cells[0].prices).toEqual(longer.days[8].cells[0].prices);
  });

  it('records a day with no quote in the region, and a procedure with no index, with their reasons', async () => {
    await importDays(service, ['2024-01-18'], { tenors: [20] });
    const { days, notices, tables } = await study(
      service,
      { calibration: { procedures: ['full', 'ewma'] } },
      { from: '2024-01-16' },
    );
    expect(days[2].cells[0]).toMatchObject({ failure: expect.stringMatching(/No quote of 2024-01-18/), prices: null });
    expect(tables.find(({ id }) => id === 'mean-errors').rows.map((row) => row.days)).toEqual([2, 0, 2, 0]);
    expect(notices[0]).toMatch(/Not run: ewma\. .*volatility index.*import/i);
  });

  it('takes a definition file, flags and a book on the command line, and writes both exports', () => {
    const folder = scratchFolder();
    const [definition, book, pdf, xlsx] = ['d.json', 'b.csv', 'r.pdf', 'r.xlsx'].map((name) => join(folder, name));
    writeFileSync(definition, JSON.stringify({ ...QUICK, simulation: { paths: 999_999, seed: 7 } }));
    writeFileSync(
      book,
      'trade_id,underlying,product,option_type,strike,maturity_date,quantity\nT1,X,european,put,95%,2024-01-26,1',
    );
    const period = ['--underlying', 'X', '--to', DATES[6], '--workspace', workspaceFile];
    const changes = ['--definition', definition, '--paths', '1280', '--book', book, '--starts', 'daily'];
    const { json } = runCli(['hedge', ...period, ...changes, '--report', pdf, '--report', xlsx, '--json']);
    expect(json.study.definition.simulation).toMatchObject({ paths: 1280, seed: 7 });
    expect(json.days.map(({ date }) => date)).toEqual(DATES.slice(0, 7));
    expect(json.tables[0].rows).toEqual([{ product: 'T1', sold: 7, knockedOut: 0, matured: 2, open: 5 }]);
    expect(json.tables.at(-1).columns.map(({ key }) => key)).toContain('hedging');
    expect([pdf, xlsx].map((path) => readFileSync(path, 'latin1').slice(0, 2))).toEqual(['%P', 'PK']);
    const refusal = runCli(['study', 'model-risk', ...period, '--models', 'hestn']);
    expect(refusal).toMatchObject({ status: 2, stderr: expect.stringMatching(/Unknown model "hestn"/) });
  });

  it('deletes a study, and keeps the days that another one shares', async () => {
    const [shorter, longer] = [await study(service, {}, { to: DATES[2] }), await study(service, {}, { to: DATES[3] })];
    await service.call('studies.delete', { study: shorter.id });
    await expect(service.call('studies.results', { study: shorter.id })).rejects.toThrow(/No study is called/);
    expect((await service.call('studies.results', { study: longer.id })).days).toHaveLength(4);
  });
});

describe('on the synthetic sample', () => {
  const service = startService();
  beforeAll(() => service.call('sample.load', { days: 2 }));

  it.each(presets.ids)('%s runs with every cell and product, and ends in a ranking', async (preset) => {
    const changes = [{ days: 'daily', simulation: { paths: 1280 } }];
    const { definition } = await service.call('studies.define', { preset, underlying: 'SYNTH', changes });
    const { id } = await service.call('studies.run', definition);
    const { tables } = await service.call('studies.results', { study: id });
    expect(tables.find((table) => table.id === 'failures')).toBeUndefined();
    const { id: last, rows } = tables.at(-1);
    expect(last).toBe('ranking');
    expect(rows.every(({ rank, outOfSample, stability }) => rank >= 1 && outOfSample >= 1 && stability > 0)).toBe(true);
  });
});
