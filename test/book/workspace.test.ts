import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { exampleValidation, quickFlags, quickOverrides } from '../support/example.ts';
import { runCli, scratchFolder, startService, textFile } from '../support/service.ts';
import { csv } from './support.ts';

const call = { underlying: 'SYNTH', product: 'european', option_type: 'call', strike: '5000', quantity: '10' };
const rows = [
  { trade_id: 'A', ...call, maturity_date: '2030-06-21', mark: '1' },
  { trade_id: 'B', ...call, maturity_date: '2030-06-21', strike: '110%' },
  { trade_id: 'C', ...call, maturity_date: 'soon' },
];

describe('books in a workspace', () => {
  const service = startService();
  const importAs = (name, text = csv(...rows), options = {}) =>
    service.call('books.import', { file: textFile(`${name}.csv`, text), options });
  const marks = (book, text) => service.call('books.importMarks', { book, file: textFile('marks.csv', text) });
  const shown = async (book, version) => (await service.call('books.show', { book, version })).trades;

  test('the same file changes nothing, and a corrected one leaves the first version as it was', async () => {
    expect(await importAs('desk')).toMatchObject({ version: 1, isNew: true, tradeCount: 2, rejectedCount: 1 });
    expect(await importAs('desk')).toMatchObject({ version: 1, isNew: false });
    expect(await importAs('desk', csv(rows[0]))).toMatchObject({ version: 2, tradeCount: 1 });
    expect((await shown('desk', 1)).map(({ id }) => id)).toEqual(['C', 'A', 'B']);
  });

  test('marks are applied by id, and a mark that makes a trade ill-defined rejects that trade', async () => {
    await importAs('marked');
    const text = 'Deal,Trader price,As of\nA,"1,250.50",14 Mar 2024\nB,3,\nZ,4,';
    const receipt = await marks('marked', text);
    expect(receipt.sources.map(({ name }) => name)).toEqual(['marked.csv', 'marks.csv']);
    expect(receipt.warnings.join()).toContain('not in the book: Z');
    expect(receipt.rejected[1]).toMatchObject({ id: 'B', file: 'marks.csv', row: 3 });
    expect((await shown('marked')).at(-1)).toMatchObject({ id: 'A', mark: 1250.5, markDate: '2024-03-14' });
    expect((await marks('marked', text)).isNew).toBe(false);
  });

  test.each([
    ['A,abc', 'mark "abc" is not a number'],
    ['A,1\nA,2', 'the list has another mark for it on row 4'],
    ['A,1,250.5', 'the row has more cells than the header'],
  ])('the bad mark in %j rejects its trade alone, until the next list', async (lines, cause) => {
    await importAs('kept', csv(rows[0], { ...rows[0], trade_id: 'D' }));
    const { rejected } = await marks('kept', `trade_id,mark\nD,7\n${lines}`);
    expect(rejected).toMatchObject([{ id: 'A', file: 'marks.csv', row: 3, message: expect.stringContaining(cause) }]);
    expect((await shown('kept')).map(({ mark }) => mark)).toEqual([null, 7]);
    expect(await marks('kept', 'trade_id,mark\nA,3')).toMatchObject({ tradeCount: 2, rejectedCount: 0 });
  });

  test('a list of marks for another book is refused', async () => {
    await expect(marks('kept', 'trade_id,mark\nZ,1')).rejects.toThrow('None of the trade ids');
  });

  test('a choice of columns is remembered for the next file with those headings', async () => {
    const text = csv(rows[0]).replace('maturity_date', 'Fin');
    await expect(importAs('monday', text)).rejects.toThrow('--book-column');
    await importAs('monday', text, { columns: { Fin: 'maturity_date' } });
    expect((await importAs('tuesday', text)).tradeCount).toBe(1);
  });

  test('a rejected row can be corrected, but not to an id that is taken', async () => {
    await importAs('edited');
    const { cells, rejection } = await service.call('books.trade', { book: 'edited', id: 'C' });
    expect(rejection).toBe('maturity_date "soon" is not a date (edited.csv, row 4).');
    const save = (changes) =>
      service.call('books.saveTrade', {
        book: 'edited',
        replaces: 'C',
        cells: { ...cells, maturity_date: '2031-01-17', ...changes },
      });
    await expect(save({ trade_id: 'A' })).rejects.toThrow('already has a trade "A"');
    await expect(save({ strke: '1' })).rejects.toThrow('no column "strke"');
    expect(await save({})).toMatchObject({ version: 2, tradeCount: 3, rejectedCount: 0 });
    expect((await service.call('books.removeTrade', { book: 'edited', id: 'A' })).tradeCount).toBe(2);
  });

  test('a vendor’s spelling of the underlying is matched, and the user is told', async () => {
    const text = csv({ ...rows[0], underlying: 'SYNTH Index' }, { ...rows[1], underlying: 'SYNTH2' });
    const { underlyings, warnings } = await importAs('vendor', text, { underlying: 'SYNTH' });
    expect([underlyings, warnings]).toEqual([['SYNTH', 'SYNTH2'], ['The underlying "SYNTH Index" was read as SYNTH.']]);
  });

  test('an archived book leaves the list until it is imported again', async () => {
    const isListed = async () => (await service.call('books.list', {})).some(({ name }) => name === 'old');
    await importAs('old');
    await service.call('books.archive', { book: 'old' });
    expect(await isListed()).toBe(false);
    await importAs('old');
    expect(await isListed()).toBe(true);
  });
});

describe('one trade across the grid', () => {
  const service = startService({ threads: 1 });
  const overrides = quickOverrides;
  let run;
  beforeAll(async () => {
    run = await service.call('runs.validate', exampleValidation());
  });
  const atTheMoney = () => ({ ...call, strike: '100%', maturity_date: `${Number(run.date.slice(0, 4)) + 1}-09-15` });

  test('has the very prices and verdict that it has in a validation of its book', async () => {
    const { cells } = await service.call('books.trade', { book: run.bookName, id: 'BAR-03' });
    const alone = await service.call('books.price', { cells, overrides });
    const inBook = await service.call('runs.trade', { run: run.id, trade: 'BAR-03' });
    expect(alone.cells).toMatchObject(inBook.cells);
    expect(alone.verdict).toBe(inBook.verdict);
  });

  test('has a delta that its sweep confirms: a call is homogeneous in spot and strike', async () => {
    const cells = atTheMoney();
    const overrides = { ...quickOverrides, basis: 'fitted' };
    const { spot, cells: prices } = await service.call('books.price', { cells, overrides });
    const greeks = await service.call('books.greeks', { cells, overrides });
    const { points } = await service.call('books.sweep', { cells, overrides, from: '99.9%', to: '100.1%', points: 3 });
    const middle = (values) => (values[0] + values[1]) / 2;
    expect(points[1].independent).toBeCloseTo(middle(prices.map(({ value }) => value)), 8);
    const slope = (points[2].independent - points[0].independent) / (0.002 * spot);
    expect(middle(greeks.map((cell) => cell.greeks.delta.value))).toBeCloseTo(points[1].independent / spot - slope, 2);
  });

  test('leaves a gap in a sweep where the terms make no trade', async () => {
    const { underlying, maturity_date } = atTheMoney();
    const cells = { underlying, maturity_date, product: 'cliquet', quantity: '1', periods: '3', local_cap: '5%' };
    const span = { column: 'local_floor', from: '0%', to: '10%', points: 3 };
    const { points, caveats } = await service.call('books.sweep', { cells, overrides, ...span });
    expect(points.map(({ state }) => state)).toEqual(['new', 'new', 'unpriced']);
    // A floor at the cap leaves no risk in any model.
    expect(points[1].high - points[1].low).toBeCloseTo(0, 6);
    expect(caveats).toEqual(['Some points have no price: local_floor is above local_cap.']);
  });
});

test('validate values running trades from an imported history, and lists what it cannot price', () => {
  const folder = scratchFolder();
  const file = (name, text) => {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  };
  const cli = (...args) => runCli([...args, '--underlying', 'X', '--workspace', join(folder, 'w.plumbline'), '--json']);
  const quotes = ['2024-06-21', '2025-03-21'].flatMap((expiry) =>
    [80, 90, 100, 110, 120].map((strike) => ({
      date: '2024-03-15',
      spot: 100,
      expiry,
      strike,
      implied_vol: 0.3 - strike / 1000,
    })),
  );
  const closes = { 11: 100, 12: 111, 13: 104, 14: 101 };
  const history = csv(...Object.entries(closes).map(([day, close]) => ({ date: `2024-03-${day}`, close })));
  const common = { Strike: '100%', 'Strike date': '11-Mar-2024', Expiry: '15-Mar-2025', Qty: '1' };
  const book = csv(
    { Deal: 'out', Type: 'UOC', Barrier: '110%', Rebate: '2', Knocked: 'N', ...common },
    { Deal: 'in', Type: 'Up & In Call', Barrier: '110%', ...common },
    { Deal: 'vanilla', Type: 'Call', ...common },
    { Deal: 'older', Type: 'UOC', Barrier: '120%', ...common, 'Strike date': '01-Feb-2024' },
    { Deal: 'composite', Type: 'Compo call', ...common },
  );
  expect(cli('import', file('closes.csv', history)).status).toBe(0);
  const market = ['--market', file('vols.csv', csv(...quotes)), '--rate', '0.05', '--dividend-yield', '0'];
  const { json, status } = cli('validate', '--book', file('book.csv', book), ...market, ...quickFlags);
  const trade = Object.fromEntries(json.trades.map((one) => [one.id, one]));
  expect(status).toBe(0);
  // The maturity is a Saturday, so the rebate falls on the Monday.
  expect(trade.out.low).toBeCloseTo(2 * Math.exp((-0.05 * 367) / 365), 9);
  expect(JSON.stringify(trade.out)).toContain('past-disagrees');
  expect([trade.in.low, trade.in.high]).toEqual([trade.vanilla.low, trade.vanilla.high]);
  expect([trade.older.verdict, trade.composite.verdict]).toEqual(['unpriced', 'unpriced']);
  expect(json.rejected).toMatchObject([{ row: 6 }]);
});
