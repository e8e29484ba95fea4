import { describe, expect, test } from 'vitest';
import { startService, textFile } from '../support/service.ts';
import { csv } from './support.ts';

const service = startService();
let books = 0;

/** Each test's trades have ids of their own, since a book is recognised by them. */
function desk() {
  const number = ++books;
  const name = `desk${number}`;
  const id = (letter) => `${letter}${number}`;
  const terms = {
    underlying: 'X',
    strike: '100',
    start_date: '2024-01-15',
    expiry: '2030-06-21',
    qty: '10',
    mark: '5',
  };
  const usual = {
    A: { ...terms, product: 'Call' },
    B: { ...terms, product: 'Barier Call', barrier: '130', barrier_type: 'UO' },
    C: { ...terms, product: 'UOC', barrier: '140' },
    D: { ...terms, product: 'Put', strike: 'tbc' },
  };
  const request = (day, changes = {}, options = {}) => {
    const rows = Object.keys({ ...usual, ...changes })
      .filter((letter) => changes[letter] !== null)
      .map((letter) => ({ Deal: id(letter), ...(usual[letter] ?? terms), ...changes[letter] }));
    return { file: textFile(`${name}-2024031${day}.csv`, csv(...rows)), options: { sameBook: true, ...options } };
  };
  const cells = async (letter) => (await service.call('books.trade', { book: name, id: id(letter) })).cells;
  const save = async (letter, changes, reason) =>
    service.call('books.saveTrade', {
      book: name,
      replaces: id(letter),
      cells: { ...(await cells(letter)), ...changes },
      reason,
    });
  return { name, id, request, cells, save, load: (...args) => service.call('books.import', request(...args)) };
}

const ALL_REPAIRS = { repairs: { suggestedSpellings: true, barriersNotHit: true } };
const brief = ({ tradeId, field, from, to }) => `${tradeId[0]} ${field} ${from}>${to}`;

test('every edit is logged with its old value, its new value and its reason, or with none', async () => {
  const { name, id, load, save } = desk();
  await load(1, {}, ALL_REPAIRS);
  await save('A', { mark: '50' }, 'Decimal slip');
  await save('D', { strike: '95' });
  await service.call('books.repair', {
    book: name,
    set: { Desk: 'Flow' },
    where: { product: 'european' },
    reason: 'Moved',
  });
  const edits = await service.call('books.edits', { book: name });
  expect(edits.map(brief)).toEqual([
    ...['B product Barier Call>barrier call', 'C barrier_hit >no', 'B barrier_hit >no'],
    ...['A mark 5>50', 'D strike tbc>95', 'A desk >Flow', 'D desk >Flow'],
  ]);
  expect(edits.slice(2, 6).map(({ reason }) => reason)).toEqual([
    'Stated that no barrier was hit',
    'Decimal slip',
    '',
    'Moved',
  ]);
  const spoiling = { book: name, set: { strike: '-1' }, trades: [id('A'), id('C')] };
  await expect(service.call('books.repair', spoiling)).rejects.toThrow('strike must be above zero');
});

describe('the next day’s file', () => {
  test('is compared before it is stored, keeps the repairs, and gives a new trade the spelling alone', async () => {
    const { name, request, load, save, cells } = desk();
    await load(1, {}, ALL_REPAIRS);
    await save('D', { strike: '95' });
    const changes = {
      A: null,
      C: { mark: '6' },
      D: { qty: '20' },
      E: { product: 'Barier Call', barrier: '150', barrier_type: 'UO' },
    };
    const { result } = await service.call('books.preview', request(2, changes));
    expect(result.comparison).toMatchObject({
      book: name,
      counts: { new: 1, gone: 1, changed: 1, remarked: 1 },
      lapsed: [],
    });
    expect(await service.call('books.versions', { book: name })).toHaveLength(2);
    const { edits, offers } = { ...(await load(2, changes)), offers: result.offers };
    expect(edits.every(({ carriedFrom }) => carriedFrom === `${name}-20240311.csv`)).toBe(true);
    expect(await cells('D')).toMatchObject({ strike: '95', quantity: '20' });
    expect([(await cells('B')).barrier_hit, (await cells('E')).product]).toEqual(['no', 'barrier']);
    expect(offers.unconfirmedBarriers.map((id) => id[0])).toEqual(['E']);
    expect((await load(2, changes)).isNew).toBe(false);
    expect((await load(3, changes)).edits.map(brief).sort()).toEqual(edits.map(brief).sort());
  });

  test.each([
    ['A', { mark: '50' }, { mark: '7' }, { mark: '7' }, 'the file now has 7'],
    ['A', { mark: '50' }, { mark_date: '2024-03-12' }, { mark: '5' }, 'marked the trade anew'],
    ['A', { strike: '101' }, { product: 'Digital Call' }, { strike: '100' }, 'another trade under this id'],
    ['C', { barrier_hit: 'no' }, { barrier_hit: 'yes' }, { barrier_hit: 'yes' }, 'the file now has yes'],
    ['C', { barrier_hit: 'no' }, { barrier: '120' }, { barrier: '120' }, 'changed the trade’s barrier'],
  ])('wins where it has changed: %s %o, then %o', async (letter, edit, change, expected, why) => {
    const { load, save, cells } = desk();
    await load(1);
    await save(letter, edit);
    const { warnings, edits } = await load(2, { [letter]: change });
    expect(await cells(letter)).toMatchObject(expected);
    expect([warnings.join(), edits]).toEqual([expect.stringContaining(why), undefined]);
  });

  test('needs no repair that the front office has made too', async () => {
    const { load, save } = desk();
    await load(1);
    await save('D', { strike: '95' });
    expect((await load(2, { D: { strike: '95' } })).comparison).toMatchObject({ carried: 0, lapsed: [] });
  });

  test('is not priced by a repair where it has a new fault, unless that very fault was overruled', async () => {
    const { load, save, id } = desk();
    const geared = (Participation) => ({ C: { Participation } });
    const isRejected = ({ rejected }) => rejected.some((row) => row.id === id('C'));
    await load(1, {}, ALL_REPAIRS);
    expect(isRejected(await load(2, geared('150%')))).toBe(true);
    expect((await save('C', {}, 'Quantity includes it')).edits.at(-1).field).toBe('rejection');
    expect(isRejected(await load(3, geared('150%')))).toBe(false);
    expect(isRejected(await load(4, geared('200%')))).toBe(true);
  });

  test('keeps a trade added, renamed or removed, until it changes that trade', async () => {
    const { name, id, load, save, cells } = desk();
    const ids = async () =>
      (await service.call('books.show', { book: name })).trades
        .map((trade) => trade.id[0])
        .sort()
        .join('');
    await load(1, { E: { product: 'Put' } });
    await service.call('books.saveTrade', { book: name, cells: { ...(await cells('A')), trade_id: id('N') } });
    await save('E', { trade_id: id('R') });
    await service.call('books.removeTrade', { book: name, id: id('A') });
    await load(2, { E: { product: 'Put' }, A: { mark: '6' } });
    expect(await ids()).toBe('BCDNR');
    await load(3, { E: { product: 'Put' }, A: { qty: '99' } });
    expect(await ids()).toBe('ABCDNR');
  });

  test('keeps its file’s name for a script, and may leave the edits behind', async () => {
    const { name, load } = desk();
    await load(1, {}, ALL_REPAIRS);
    expect(await load(2, {}, { sameBook: undefined })).toMatchObject({ name: `${name}-20240312`, rejectedCount: 1 });
    expect(await load(3, {}, { carryOver: false })).toMatchObject({ rejectedCount: 2 });
  });

  test('is another book if it has that name and none of its trades', async () => {
    const load = ({ request }) =>
      service.call('books.import', { ...request(1), file: { ...request(1).file, name: 'positions.csv' } });
    const [one, other] = [desk(), desk()];
    expect([(await load(one)).name, (await load(other)).name, (await load(other)).isNew]).toEqual([
      'positions',
      'positions 2',
      false,
    ]);
  });

  test('is read as the last one was, though it has gained a column', async () => {
    const row = { Deal: 'M', Type: 'Call', Strike: '100', Qty: '1', Fin: '03/04/2030' };
    const load = (name, cells, options) => service.call('books.import', { file: textFile(name, csv(cells)), options });
    await load('one.csv', row, { columns: { $E: 'maturity_date' }, dateOrder: 'dmy', underlying: 'X' });
    await load('two.csv', { Note: 'new', ...row });
    expect((await service.call('books.show', { book: 'two' })).trades).toMatchObject([
      { maturityDate: '2030-04-03', underlying: 'X' },
    ]);
    await expect(load('other.csv', { ...row, Deal: 'Z' })).rejects.toThrow('hold underlying');
  });
});
