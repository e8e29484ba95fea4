import Sqlite from 'better-sqlite3';
import { beforeAll, describe, expect, test } from 'vitest';
import { blackVega } from '../../src/engine/market/black.ts';
import { jobs } from '../../src/main/compute/jobs/index.ts';
import { loadFinishedRun } from '../../src/main/store/runs/runs.ts';
import { recomputeRun } from '../../src/main/workflows/recompute.ts';
import { inlineJobContext, startService, textFile } from '../support/service.ts';
import {
  BAD_ROW,
  bookCsv,
  callPrice,
  DEAR_CALL,
  FAIR_CALL,
  KNOCK_OUT,
  QUICK,
  surfaceCsv,
  YEARS,
} from './flat-world.ts';

const marketOf = (day, underlying = 'IDX') => ({
  files: [textFile('vols.csv', surfaceCsv(day))],
  options: { underlying },
});
const bookOf = (rows, name = 'book.csv') => ({ file: textFile(name, bookCsv(...rows)) });
const ROWS = [FAIR_CALL, DEAR_CALL, KNOCK_OUT, BAD_ROW];
const OTHER_CALL = FAIR_CALL.replace('Fair,IDX', 'Other,OTHER');

const validate = (service, request = {}, id = undefined) =>
  service.call(
    'runs.validate',
    { book: bookOf(ROWS), market: marketOf(), overrides: QUICK, fresh: true, ...request },
    id,
  );

async function statementOf(service, request) {
  return service.call('runs.statement', { run: (await validate(service, request)).id });
}

function reading(service, read) {
  const db = new Sqlite(service.workspaceFile);
  try {
    return read(db);
  } finally {
    db.close();
  }
}

describe('a run in a flat world', () => {
  const service = startService();
  let header, fair, dear, barrier, bad;
  beforeAll(async () => {
    const statement = await statementOf(service);
    header = statement.header;
    [fair, dear, barrier, bad] = statement.trades;
  });

  test('prices vanillas as Black does, and judges their marks', () => {
    expect(fair.valuation.independent.value).toBeCloseTo(callPrice(100), 3);
    expect(fair.verdict).not.toBe('breach');
    expect([dear.verdict, barrier.verdict, bad.verdict]).toEqual(['breach', null, 'unpriced']);
    expect(bad.message).toMatch(/^strike .*\(book\.csv, row 5\)/);
  });

  test('states a difference in vega as the vol points by which the mark is off', () => {
    const vega = blackVega({ forward: 100, strike: 100, years: YEARS, discount: 1, vol: 0.2 }) / 100;
    expect(dear.valuation.vega / vega).toBeCloseTo(1, 2);
    expect(dear.check.volPoints).toBeCloseTo(2, 1);
  });

  test('finds no model risk where the models agree, though each price is noisy', () => {
    expect(barrier.cells.every(({ standardError }) => standardError > 0)).toBe(true);
    expect(barrier.alerts).toEqual([]);
  });

  test('is recomputed from its inputs alone, to the same bits', async () => {
    const { inputs, results, assessment } = reading(service, (db) => loadFinishedRun(db, header.id));
    const context = { compute: (name, input) => jobs[name](input, inlineJobContext()), progress: () => {} };
    for (const fits of [[], results.markets]) {
      expect(JSON.stringify(await recomputeRun(context, inputs, fits))).toBe(JSON.stringify({ results, assessment }));
    }
  });

  test('shows the same after its market, its book and the policy have changed, and is what the next is compared with', async () => {
    const before = await service.call('runs.statement', { run: header.id });
    await service.call('policy.set', { settings: [{ name: 'thresholds.tolerance', text: '0.5' }] });
    const next = await statementOf(service, {
      market: marketOf({ vol: 0.24 }),
      book: bookOf(ROWS.slice(0, 3), 'new name.csv'),
    });
    expect(next.header.policyVersion).toBe(2);
    expect(next.changes).toMatchObject({
      runId: header.id,
      removedTrades: ['Bad'],
      markets: [{ volMove: expect.closeTo(0.04) }],
    });
    expect(next.alerts.map(({ kind }) => kind)).toContain('policy-override');
    expect(await service.call('runs.statement', { run: header.id.slice(-8) })).toEqual(before);
  });
});

describe('which surface is used', () => {
  const service = startService();
  const book = bookOf([FAIR_CALL, OTHER_CALL]);

  test('an underlying with none is unpriced, and the rest are priced', async () => {
    const { trades } = await statementOf(service, { book });
    expect(trades.map(({ unpricedReason }) => unpricedReason)).toEqual([null, 'no-surface']);
  });

  test('an earlier day’s only with an alert, and a much earlier one not at all', async () => {
    const soon = await statementOf(service, { book, market: marketOf({ date: '2025-01-16' }, 'OTHER') });
    expect(soon.header.date).toBe('2025-01-16');
    expect(soon.alerts.filter(({ kind }) => kind === 'stale-data')).toMatchObject([
      { underlying: 'IDX', severity: 'critical' },
    ]);
    const late = await statementOf(service, { book, market: marketOf({ date: '2025-01-22', spot: 101 }, 'OTHER') });
    expect(late.trades[0].message).toContain('of 2025-01-15, is 5 trading days old');
  });

  test('the market file’s day, even where the workspace has a later one; without a file, the latest', async () => {
    expect((await validate(service, { book })).date).toBe('2025-01-15');
    expect((await validate(service, { book: 'book', market: undefined })).date).toBe('2025-01-22');
  });

  test('a date that has no surface is refused', async () => {
    await expect(validate(service, { book, market: undefined, date: '2025-01-17' })).rejects.toThrow(
      'no surface of IDX and OTHER on 2025-01-17. The nearest day is 2025-01-16.',
    );
  });
});

test('a run carries the history that its trades need, and names the files of its closes', async () => {
  const service = startService();
  const closes = textFile('closes.csv', 'date,close\n2025-01-03,96\n2025-01-10,97\n2025-01-13,98\n2025-01-14,99');
  await service.call('import.market', { files: [closes], options: { underlying: 'IDX' } });
  const running =
    'trade_id,underlying,product,option_type,strike,start_date,maturity_date\nA,IDX,european,call,100%,2025-01-13,2025-12-19';
  const { id, headline } = await validate(service, { book: { file: textFile('book.csv', running) } });
  const [{ history, sources }] = reading(service, (db) => loadFinishedRun(db, id)).inputs.markets;
  expect(headline.verdicts.unpriced).toBe(0);
  // From a few days before the start, which tell a holiday from a gap.
  expect(history.map(({ level }) => level)).toEqual([97, 98, 99]);
  expect(sources.map(({ name }) => name)).toEqual(['vols.csv', 'closes.csv']);
});

test('bad input changes nothing in the workspace', async () => {
  const service = startService();
  const faults = [
    { book: { file: textFile('book.csv', 'no,book,here\n1,2,3') } },
    { market: { ...marketOf(), files: [textFile('vols.csv', 'nothing')] } },
    { overrides: { calibration: { models: ['hestn'] } } },
    { overrides: { simulation: { paths: -1 } } },
    { book: 'No such book' },
    { market: undefined },
  ];
  for (const fault of faults) await expect(validate(service, fault)).rejects.toThrow();
  const tables = ['sources', 'market_days', 'policies', 'runs', 'log'];
  const counts = reading(service, (db) =>
    tables.map((table) => db.prepare(`SELECT count(*) FROM ${table}`).pluck().get()),
  );
  expect(counts).toEqual(tables.map(() => 0));
});

describe('an interrupted run', () => {
  const service = startService();
  const book = bookOf([...ROWS, KNOCK_OUT.replace('Barrier,IDX', 'Second,OTHER')]);
  let whole;
  beforeAll(async () => {
    await service.call('import.market', marketOf({}, 'OTHER'));
    whole = await statementOf(service, { book });
  });

  /** A full disk, struck when the second underlying's first cell is stored. */
  async function interrupted() {
    const fault =
      "CREATE TRIGGER fault BEFORE INSERT ON run_cells WHEN NEW.market = 1 BEGIN SELECT RAISE(ABORT, 'full'); END";
    reading(service, (db) => db.exec(fault));
    await expect(validate(service, { book })).rejects.toThrow('full');
    reading(service, (db) => db.exec('DROP TRIGGER fault'));
    return (await service.call('runs.list', {}))[0];
  }

  test('is listed as unfinished, shows the prices it has, and is never taken for the latest', async () => {
    const run = await interrupted();
    expect(run).toMatchObject({ headline: null, isRunning: false });
    const { prices, rows } = await service.call('runs.grid', { run: run.id });
    expect(prices[2]).toEqual(whole.trades[2].cells.map(({ value }) => value));
    expect([prices[3], rows[1].verdict]).toEqual([[null, null], null]);
    await expect(service.call('runs.overview', { run: run.id })).rejects.toThrow('has not finished');
    expect((await service.call('runs.overview', {})).header.id).toBe(whole.header.id);
  });

  test('resumes to the same bits', async () => {
    const { id } = await service.call('runs.resume', {});
    const { trades, totals } = await service.call('runs.statement', { run: id });
    expect([trades, totals]).toEqual([whole.trades, whole.totals]);
    expect(reading(service, (db) => db.prepare('SELECT DISTINCT run_id FROM run_cells').pluck().all())).toEqual([id]);
  });

  test('does not redo the cells that it had finished', async () => {
    const { id } = await interrupted();
    const marker = "UPDATE run_cells SET outcome = json_set(outcome, '$.value.values[2]', 1.25) WHERE cell = 0";
    reading(service, (db) => db.exec(marker));
    await service.call('runs.resume', { run: id });
    expect((await service.call('runs.trade', { run: id, trade: 'Barrier' })).cells[0].value).toBe(1.25);
  });

  test('can be cancelled, and then discarded', async () => {
    const overrides = { ...QUICK, simulation: { paths: 50_000_000 } };
    const stop = service.subscribe(({ activities }) => activities?.[0]?.step === 'Pricing' && service.cancel('long'));
    await expect(validate(service, { book, overrides }, 'long')).rejects.toMatchObject({ name: 'AbortError' });
    stop();
    const [run, ...others] = await service.call('runs.list', {});
    expect(run.headline).toBeNull();
    await service.call('runs.discard', { run: run.id });
    expect(await service.call('runs.list', {})).toEqual(others);
  });
});
