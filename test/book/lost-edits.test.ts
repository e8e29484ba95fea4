import { describe, expect, test, vi } from 'vitest';
import { carryOver } from '../../src/common/merge.ts';
import { APPROVER, open, PREPARER, registerBoth, validate } from '../sign-off/support.ts';
import { exampleValidation, quickOverrides } from '../support/example.ts';
import { runCli, textFile } from '../support/service.ts';
import { csv } from './support.ts';

vi.mock('../../src/main/signing/passphrase.ts', () => import('../sign-off/quick-passphrases.ts'));

const call = { underlying: 'SYNTH', product: 'european', option_type: 'call', strike: '5000', quantity: '10' };
const good = { trade_id: 'A', ...call, maturity_date: '2027-06-18', mark: '1' };
const service = open();
const cli = (...args) => runCli([...args, '--workspace', service.workspaceFile, '--json']);
const fileOf = (name, ...rows) => textFile(`${name}.csv`, csv(...rows));
const draftOf = (book, id) => service.call('books.trade', { book, id });

describe('a save on top of an older version', () => {
  test('of a book is refused, says what came between, and changes nothing', async () => {
    const book = 'raced';
    await service.call('books.import', { file: fileOf(book, good) });
    const { cells, version } = await draftOf(book, 'A');
    expect(cli('book', 'save', book, 'A', '--set', 'mark=2').json.version).toBe(2);
    const edit = { book, replaces: 'A', cells: { ...cells, desk: 'Flow' } };
    const refusal = /at version 2, and this change was made to version 1.*Edited trade A/;
    await expect(service.call('books.saveTrade', { ...edit, basedOn: version })).rejects.toThrow(refusal);
    await expect(service.call('books.removeTrade', { book, id: 'A', basedOn: version })).rejects.toThrow(refusal);
    expect(cli('book', 'save', book, 'A', '--set', 'mark=3', '--based-on', '1').json.error.message).toMatch(refusal);
    expect(cli('book', 'remove', book, 'A', '--based-on', '1').status).toBe(2);
    expect(await draftOf(book, 'A')).toMatchObject({ version: 2, cells: { mark: '2' } });
    expect((await service.call('books.saveTrade', { ...edit, basedOn: 2 })).version).toBe(3);
    expect((await service.call('books.saveTrade', { ...edit, cells })).version).toBe(4);
  });

  test('of the policy is refused on the command line', async () => {
    await service.call('policy.set', { settings: [{ name: 'thresholds.margin', text: '0.07' }] });
    expect(cli('policy', 'set', 'thresholds.margin=0.08', '--based-on', '1').json.error.message).toMatch(
      /Version 2 was/,
    );
    expect(cli('policy', 'set', 'thresholds.margin=0.08', '--based-on', '2').json.version).toBe(3);
  });

  test("of a trade's decision is refused, while other trades can still be settled", async () => {
    const signing = open();
    const run = await validate(signing);
    const decide = (trade, comment, basedOn) =>
      signing.call('signOff.decide', { run, trades: [trade], decision: 'accept', comment, basedOn });
    await decide('T1', 'First');
    await expect(decide('T1', 'Second', [])).rejects.toThrow('The decision on T1 has changed');
    await expect(signing.call('signOff.undecide', { run, trades: ['T1'], basedOn: [] })).rejects.toThrow('has changed');
    const { decisions } = await signing.call('signOff.view', { run });
    expect(decisions).toMatchObject([{ comment: 'First' }]);
    expect((await decide('T,2', 'Other', [])).changed).toBe(1);
    expect((await decide('T1', 'Second', decisions)).changed).toBe(1);
  });

  test("of a signer's roles is refused", async () => {
    const signing = open();
    await registerBoth(signing);
    const change = (basedOn) =>
      signing.call('register.change', { ...PREPARER, member: APPROVER.key, roles: ['prepare'], basedOn });
    await expect(change(['prepare', 'approve'])).rejects.toThrow('The roles of Approver B have changed');
    expect((await change(['approve'])).members[1].roles).toEqual(['prepare']);
  });
});

test('an edit is carried over field by field, with its removals, and wins where both changed', () => {
  const base = { kept: 1, both: 1, rates: { USD: 1, GBP: 1 }, list: [1] };
  const edited = { kept: 1, both: 2, rates: { USD: 1 }, list: [1, 2], mine: 2 };
  const latest = { kept: 3, both: 3, rates: { USD: 3, GBP: 1, CHF: 3 }, list: [3] };
  expect(carryOver(base, edited, latest)).toEqual({
    kept: 3,
    both: 2,
    rates: { USD: 3, CHF: 3 },
    list: [1, 2],
    mine: 2,
  });
});

describe('a book that comes before its market data', () => {
  const file = fileOf('early', { ...good, underlying: 'SYNTH Index' });

  test('finds it in a new version, once', async () => {
    const own = open();
    await own.call('books.import', { file });
    const { notes } = await own.call('import.market', exampleValidation().market);
    expect(notes.at(-1).message).toBe('Book early, version 2: Matched "SYNTH Index" to the market data.');
    await own.call('import.market', exampleValidation().market);
    expect(await own.call('books.show', { book: 'early' })).toMatchObject({
      version: 2,
      trades: [{ underlying: 'SYNTH', state: 'new' }],
    });
  });

  test('or with it, in one validation, finds it too', async () => {
    const own = open();
    await own.call('runs.validate', { book: { file }, market: exampleValidation().market, overrides: quickOverrides });
    expect(await own.call('books.show', { book: 'early' })).toMatchObject({ version: 1, underlyings: ['SYNTH'] });
  });
});

describe('with market data', () => {
  const aliased = { ...good, underlying: 'SYNTH Index' };
  test.beforeAll(() => service.call('import.market', exampleValidation().market));

  test("a repaired row keeps its underlying's alias, and what the import gave every row", async () => {
    const book = 'repaired';
    const file = fileOf(book, { ...aliased, strike: 'high', payment_currency: 'eur' });
    await service.call('books.import', { file, options: { markDate: '2026-06-30' } });
    const { cells } = await draftOf(book, 'A');
    expect(cells).toMatchObject({ underlying: 'SYNTH', mark_date: '2026-06-30', currency: 'EUR' });
    await service.call('books.saveTrade', { book, replaces: 'A', cells: { ...cells, strike: '5000' } });
    expect((await service.call('books.show', { book })).trades).toMatchObject([{ underlying: 'SYNTH', state: 'new' }]);
  });

  test('an alias that is typed is priced and saved as it would be imported', async () => {
    const pricing = await service.call('books.price', { cells: aliased, overrides: quickOverrides });
    expect(pricing).toMatchObject({ underlying: 'SYNTH', state: 'new' });
    expect(await service.call('books.saveTrade', { book: 'typed', cells: aliased })).toMatchObject({
      underlyings: ['SYNTH'],
      warnings: ['The underlying "SYNTH Index" was read as SYNTH.'],
    });
  });

  test('the preview counts every row that has no price, and shows those however late they come', async () => {
    const many = Array.from({ length: 300 }, (_, at) => ({ ...good, trade_id: `T${at}` }));
    const file = fileOf(
      'counted',
      ...many,
      { ...good, trade_id: 'rejected', strike: 'high' },
      { ...good, trade_id: 'no past', start_date: '2020-01-06', strike: '100%' },
      { ...good, trade_id: 'no market', underlying: 'OTHER' },
    );
    const { result } = await service.call('books.preview', { file });
    await service.call('books.import', { file });
    for (const { trades, counts } of [result, await service.call('books.show', { book: 'counted' })]) {
      expect(counts).toEqual({ unpriced: 2, noMarket: 1, doubtful: 0 });
      expect(trades.filter(({ state }) => state !== 'new').map(({ id }) => id)).toEqual([
        'rejected',
        'no past',
        'no market',
      ]);
    }
  });
});
