import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { exchanges } from '../../src/engine/market/exchanges/index.ts';
import {
  closesOnHolidays,
  daysWithoutClose,
  holidaysIn,
} from '../../src/engine/market/exchanges/underlying-calendar.ts';
import { QUICK, surfaceCsv } from '../risk/flat-world.ts';
import { runCli, startService, textFile } from '../support/service.ts';
import { hasSharedData, marketDataPath } from '../support/shared-data.ts';

describe('an underlying’s calendar', () => {
  const service = startService({ threads: 1 });
  const store = (underlying, name, text) =>
    service.call('import.market', { files: [textFile(name, text)], options: { underlying } });
  const change = (underlying, changes) => service.call('calendar.change', { underlying, ...changes });
  const holidays = async (underlying, year) =>
    (await service.call('calendar.show', { underlying, year })).days.flatMap((day) => (day.isClosed ? day.date : []));

  beforeAll(async () => {
    for (const underlying of ['SPX', 'NDX', 'ALPHA']) {
      await store(underlying, 'vols.csv', surfaceCsv());
      // New York was shut on 9 January 2025, and no history has that day.
      const closes = ['07', '08', '10', '13', '14'].map((day, at) => `2025-01-${day},${99 + at / 4}`);
      await store(underlying, 'closes.csv', ['date,close', ...closes].join('\n'));
    }
  });

  test('explains a gap in a run, where an unknown name only presumes a holiday', async () => {
    const rows = ['SPX', 'ALPHA'].map(
      (name) => `${name},${name},barrier,call,100,2025-01-07,2025-12-19,90,down-and-out`,
    );
    const header = 'trade_id,underlying,product,option_type,strike,start_date,maturity_date,barrier,barrier_type';
    const book = { file: textFile('book.csv', [header, ...rows].join('\n')) };
    const { id } = await service.call('runs.validate', { book, overrides: QUICK });
    const [known, unknown] = (await service.call('runs.statement', { run: id })).trades;
    expect(known.verdict).not.toBe('unpriced');
    expect(JSON.stringify(known)).not.toContain('taken as shut');
    expect(JSON.stringify(unknown)).toContain('no close for 2025-01-09, and the market was taken as shut');
  });

  test('goes by the name until an exchange is chosen', async () => {
    expect(await holidays('ALPHA', 2026)).toEqual([]);
    await change('alpha', { exchange: 'london' });
    expect(await holidays('ALPHA', 2026)).toContain('2026-08-31');
    await change('NDX', { exchange: 'none' });
    expect(await holidays('NDX', 2026)).toEqual([]);
    await change('NDX', { exchange: 'auto' });
    expect(await holidays('NDX', 2026)).toContain('2026-11-26');
  });

  test('puts an imported list over its year, an exchange’s edit over that, and its own edit over all', async () => {
    await store('NDX', 'holidays.csv', '2027-01-01\n2027-12-24');
    await change('SPX', { close: ['2027-03-03'], scope: 'exchange' });
    expect(await holidays('NDX', 2027)).toEqual(['2027-01-01', '2027-03-03', '2027-12-24']);
    expect(await holidays('ALPHA', 2027)).not.toContain('2027-03-03');
    await change('NDX', { open: ['2027-03-03'] });
    expect(await holidays('NDX', 2027)).not.toContain('2027-03-03');
    expect(await holidays('SPX', 2027)).toContain('2027-03-03');
    await change('NDX', { restore: ['2027-03-03'] });
    expect(await holidays('NDX', 2027)).toContain('2027-03-03');
  });

  test('makes all of a change or none of it', async () => {
    await expect(change('SPX', { close: ['2028-03-01'], restore: ['2028-03-02'] })).rejects.toThrow(/not been edited/);
    await expect(change('SPX', { close: ['2028-03-01', '2028-03-04'] })).rejects.toThrow(/weekend/);
    await expect(change('SPX', { exchange: 'paris' })).rejects.toThrow(/euronext/);
    await expect(change('DAX', { close: ['2028-03-01'] })).rejects.toThrow(/no market data of DAX/);
    expect(await holidays('SPX', 2028)).not.toContain('2028-03-01');
  });

  test('is edited on the command line, which shows where the closes disagree', () => {
    const flags = ['--underlying', 'SPX', '--close', '2025-01-13', '--open', '2025-01-09'];
    const { stdout } = runCli(['calendar', ...flags, '--workspace', service.workspaceFile]);
    expect(stdout).toMatch(/2025-01-13 +Mon +A close on a holiday.*\n2025-01-09 +Thu +No close on a trading day/);
  });
});

describe.skipIf(!hasSharedData)('against real histories', () => {
  const disagreements = (exchange, path) => {
    const dates = readFileSync(marketDataPath(path), 'utf8').match(/^\d{4}-\d\d-\d\d/gm);
    const history = dates.filter((date) => date >= '1995').map((date, level) => ({ date, level }));
    const holidays = holidaysIn({ exchange: exchanges.get(exchange), imported: [], edits: [] });
    return { unused: closesOnHolidays(history, holidays), missing: daysWithoutClose(history, holidays) };
  };

  test('Xetra has exactly the days of the DAX from 2006 to 2011', () => {
    expect(disagreements('xetra', 'dax-surfaces-2006-2011/dax-sheet.csv')).toEqual({ unused: [], missing: [] });
  });

  test('New York has the days of the VIX from 2005 until Cboe began to publish it on holidays', () => {
    const { unused, missing } = disagreements('new-york', 'vix-daily/vix-daily.csv');
    expect([...unused, ...missing].filter((date) => date > '2005' && date < '2022-05')).toEqual([]);
  });
});
