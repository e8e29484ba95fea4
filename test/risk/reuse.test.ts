import { beforeAll, describe, expect, test } from 'vitest';
import { openWorkspace } from '../../src/main/store/file/workspace.ts';
import { loadRunBody } from '../../src/main/store/runs/runs.ts';
import { pricingHashOf } from '../../src/main/workflows/runs/pricing-hash.ts';
import { startService, textFile } from '../support/service.ts';
import { bookCsv, FAIR_CALL, KNOCK_OUT, surfaceCsv } from './flat-world.ts';

const OVERRIDES = {
  calibration: { models: ['black-scholes', 'local-vol'], functionals: ['ai'] },
  simulation: { paths: 1000 },
};

const barrier = (id, mark, level = 90, maturity = '2025-12-19') =>
  KNOCK_OUT.replace('Barrier', id).replace(',,90', `,${mark},${level}`).replace('2025-12-19', maturity);
const rowsMarked = (first, second) => [FAIR_CALL, barrier('First', first), barrier('Second', second, 92, '2025-09-19')];

describe('a second validation', () => {
  const service = startService({ threads: 1 });
  const validate = (rows, { day, ...request } = {}) =>
    service.call('runs.validate', {
      book: { file: textFile('book.csv', bookCsv(...rows)) },
      market: { files: [textFile('vols.csv', surfaceCsv(day))], options: { underlying: 'IDX' } },
      overrides: OVERRIDES,
      ...request,
    });
  const inWorkspace = (use) => {
    const db = openWorkspace(service.workspaceFile);
    try {
      return use(db);
    } finally {
      db.close();
    }
  };
  let first;
  beforeAll(async () => {
    first = await validate(rowsMarked(7.5, ''));
  });

  test('with new marks reuses the prices, and is what its inputs give afresh', async () => {
    const run = await validate(rowsMarked(7.4, 6.5));
    expect([first.pricesFrom, run.pricesFrom]).toEqual([null, first.id]);
    const { trades } = await service.call('runs.statement', { run: run.id });
    for (const { check } of trades.slice(1)) expect(check.justifications.map(({ kind }) => kind)).toContain('barrier');
    const { checks } = await service.call('verify.run', { run: run.id });
    expect(checks.flatMap(({ problems }) => problems)).toEqual([]);
    expect(checks.at(-1).summary).toContain('fitted and priced again; they and every verdict, alert and reserve agree');

    const fresh = await validate(rowsMarked(7.4, 6.5), { fresh: true });
    expect(fresh.pricesFrom).toBeNull();
    expect((await service.call('runs.statement', { run: fresh.id })).trades).toEqual(trades);
  });

  test('does not reuse prices that were altered, or whose run was discarded', async () => {
    inWorkspace((db) => db.exec("UPDATE run_cells SET outcome = json_set(outcome, '$.value.values[1]', 1.25)"));
    const { id, pricesFrom } = await validate(rowsMarked(7, 6));
    expect(pricesFrom).toBeNull();
    await service.call('runs.discard', { run: id });
    expect((await validate(rowsMarked(7, 6))).pricesFrom).toBeNull();
  });

  test.each([
    ['a term', [FAIR_CALL, barrier('First', 7, 91), rowsMarked(7, 6)[2]], {}],
    ['the seed', rowsMarked(7, 6), { overrides: { ...OVERRIDES, simulation: { paths: 1000, seed: 99 } } }],
    ['the quotes', rowsMarked(7, 6), { day: { vol: 0.201 } }],
  ])('simulates again after a change of %s', async (_what, rows, request) => {
    expect((await validate(rows, request)).pricesFrom).toBeNull();
  });

  test('tells apart all else that could move a price', () => {
    const inputs = inWorkspace((db) => loadRunBody(db, first.id, 'inputs'));
    const edits = [
      () => {},
      (own) => (own.productVersion = '9.0.0'),
      (own) => (own.date = '2025-01-16'),
      (own) => own.book.trades.reverse(),
      (own) => own.markets[0].history.push({ date: '2025-01-14', level: 89 }),
      (own) => own.markets[0].holidays.push('2025-05-01'),
      (own) => own.markets[0].dividends.push({ exDate: '2025-05-02', kind: 'cash', amount: 1 }),
      (own) => own.jointMarket.correlations.push({ first: 'IDX', second: 'OTHER', correlation: 0.5 }),
      (own) => (own.policy.anchoring.halfSpread *= 2),
    ];
    const hashes = edits.map((edit) => {
      const own = structuredClone(inputs);
      edit(own);
      return pricingHashOf(own);
    });
    expect(new Set(hashes).size).toBe(edits.length);
  });

  test('keeps the prices of ten runs', async () => {
    const ids = [];
    for (let at = 0; at < 11; at++) ids.push((await validate([FAIR_CALL.replace('Fair', `Call ${at}`)])).id);
    const kept = inWorkspace((db) => db.prepare('SELECT DISTINCT run_id FROM run_cells').pluck().all());
    expect(kept.sort()).toEqual(ids.slice(1).sort());
  });
});
