import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { inScreenWords, labelOfColumn } from '../../src/common/book-words.ts';
import { detailsByTrade } from '../../src/engine/products/book.ts';
import { factsOfRow } from '../../src/engine/risk/verdict/trade-facts.ts';
import { MEANINGS, TERM_FIELDS } from '../../src/main/import/book/meanings.ts';
import { nearestPhrase } from '../../src/main/import/book/phrases.ts';
import { cellsOf } from '../../src/main/import/book/write.ts';
import { withoutDate } from '../../src/main/workflows/book/same-book.ts';
import { projectFolder } from '../support/built.ts';
import { csv, readBook } from './support.ts';

const read = (path) => readBook(readFileSync(join(projectFolder, 'test/fixtures', path)));
const cellsById = ({ trades }) => Object.fromEntries(trades.map((trade) => [trade.id, cellsOf(trade)]));
const option = { id: 'A', underlying: 'X', product: 'call', strike: '100', expiry: '2030-06-21' };

test('one column of frequencies, prefixes, a digital in percent and a counterparty', async () => {
  const book = await read('field-cases/front-office-20260630.csv');
  expect(cellsById(book)).toMatchObject({
    F03: { barrier: '3700', monitoring: 'continuous', mark: '270' },
    F06: { periods: 'quarterly', quantity: '-10000000', mark: '0.066' },
    F07: { fixings: 'monthly', past_average: '4930.2' },
    F08: { mark: '0.445' },
    F09: { product: 'variance-swap', mark: '2.45' },
    F10: { underlying: 'ALPHA Index|BETA Index', basket: 'worst-of', mark: '0.141' },
  });
  expect(book.rejected).toMatchObject([{ id: 'F05', cells: { product: 'Barier Option', monitoring: 'daily' } }]);
  expect([book.doubts, detailsByTrade(book).get('F05')]).toEqual([[], { Counterparty: 'Client 5' }]);
});

test.each([
  [
    'synthetic-german.csv',
    {
      G2: { quantity: '-4000', mark: '270.5', barrier: '3700', barrier_type: 'down-and-in', desk: 'Exoten' },
      G3: { mark: '0.445' },
      G4: { fixings: 'monthly', quantity: '-2500' },
    },
  ],
  [
    'synthetic-system-codes.csv',
    {
      1001: { mark: '430', currency: 'EUR', start_date: '2026-05-15' },
      1002: { barrier: '6000', rebate: '10', monitoring: 'continuous', quantity: '-6000', mark: '250' },
      1003: { barrier: '3700', barrier_type: 'down-and-in' },
      1004: { periods: 'quarterly', local_floor: '-4%', quantity: '-10000000', mark: '0.066' },
    },
  ],
  [
    'synthetic-structured.csv',
    {
      S1: { underlying: 'ALPHA|BETA', start_level: '5000|120', fixings: 'quarterly', barrier: '60%', mark: '0.9725' },
      S2: { monitoring: 'at-expiry', fixings: 'semi-annual', quantity: '-1000000', mark: '0.981' },
      // 5,000,000 at a start level of 5,000, and 5.2% of that level.
      S3: { quantity: '1000', mark: '260' },
      S4: { quantity: '250000', mark: '0.445' },
    },
  ],
  // Its "Price" is what was paid.
  ['synthetic-values-only.tsv', { U1: { mark: '430' }, U2: { mark: '250' }, U4: { basket: 'best-of', mark: '0.162' } }],
])('%s', async (name, expected) => {
  const book = await read(`exports/${name}`);
  expect(cellsById(book)).toMatchObject(expected);
  expect([book.doubts, book.rejected.map(({ id }) => id).filter((id) => id !== 'U3')]).toEqual([[], []]);
});

test.each([
  ['-10', '12.35', '-123.46', false],
  ['-10', '12.35', '123.46', false],
  ['10', '12.35', '1235', true],
  ['10', '12.35', '-123.5', true],
])('%s at %s beside a value of %s', async (Qty, price, value, isDoubted) => {
  const { trades, doubts } = await readBook(csv({ ...option, Qty, 'FO Px': price, 'FO MtM': value }));
  expect([trades[0].mark, doubts.length > 0]).toEqual([12.35, isDoubted]);
});

test('a side is found under any heading, but not the client’s', async () => {
  const book = (heading) => readBook(csv({ ...option, Qty: '5', [heading]: 'Sell' }));
  expect((await book('Bank acts as')).trades[0].quantity).toBe(-5);
  expect((await book('Client Side')).warnings.join()).toContain('not read: "Client Side"');
});

test('a price paid and a trade’s date are never the mark and its date', async () => {
  const cells = { ...option, Qty: '1', 'Strike Date': '2024-01-15', 'Trd Dt': '2024-01-12', 'Deal Px': '3' };
  expect((await readBook(csv(cells))).trades).toMatchObject([{ mark: null, markDate: null }]);
});

test('a short heading is read by its fullest known form', async () => {
  const cells = {
    ...option,
    product: 'UOC',
    'Net Qty': '3',
    'Start Lvl': '99',
    'Knock Lvl': '130',
    'Deal Ccy': 'EUR',
    'Px (Desk)': '2',
  };
  expect(cellsById(await readBook(csv(cells))).A).toMatchObject({
    quantity: '3',
    start_level: '99',
    barrier: '130',
    currency: 'EUR',
    mark: '2',
  });
});

test('a coupon a year is shared among the year’s observations, or refused where they are not known', async () => {
  const note = {
    ...option,
    product: 'Phoenix Memory',
    strike: '100%',
    Notional: '1000',
    'Cpn p.a.': '9%',
    'Cpn Lvl': '70%',
  };
  const { trades, rejected } = await readBook(csv({ ...note, Freq: 'Q' }, { ...note, id: 'B', Freq: '12' }));
  expect([cellsOf(trades[0]), rejected[0].id]).toMatchObject([{ coupon: '2.25%', memory: 'yes' }, 'B']);
});

test('a swap that is not observed daily is not priced as one that is', async () => {
  const swap = { ...option, product: 'var swap', strike: '20%', Qty: '1', Freq: 'Weekly' };
  expect((await readBook(csv(swap))).rejected[0].reason).toBe('unsupported');
});

test('a rejected row keeps its marked value, and its unit price is checked against it', async () => {
  const row = (id, product, Qty, price, value) => ({
    ...option,
    id,
    product,
    Qty,
    'Unit Price': price,
    'Market Value': value,
  });
  const book = await readBook(
    csv(
      row('comma', 'Himalaya', '3.000.000', '9,1%', '273.000,00'),
      row('bare', 'Himalaya', '2.000.000', '98,5', '1.970.000,00'),
      row('of-a-level', 'Chooser', '100', '5,5%', '27.500,00'),
      row('slip', 'Asain Call', '800', '210,00', '1.680.000,00'),
    ),
  );
  expect(book.rejected.map(factsOfRow).map(({ mark }) => mark)).toEqual([0.091, 0.985, 275, 210]);
  expect(book.doubts).toMatchObject([{ tradeId: 'slip', message: expect.stringContaining('168,000, not 1,680,000') }]);
});

test('a file’s name loses its date however that is written, so that a source has one name from day to day', () => {
  const names = ['totem-20260630', 'totem_30JUN2026', '1 July 2026 totem', 'totem 30-06-26', 'totem'];
  expect(new Set(names.map(withoutDate))).toEqual(new Set(['totem']));
  expect(withoutDate('Desk 12 exotics 26')).toBe('Desk 12 exotics 26');
});

test('only a near miss gets a suggestion', () => {
  const words = ['Cliqet', 'Varience Swap', 'Asain Call', 'Autocal', 'Chooser', 'Dividend Swap', 'Call Spread'];
  expect(words.map(nearestPhrase)).toEqual([
    'cliquet',
    'variance-swap',
    'asian call',
    'autocall',
    undefined,
    undefined,
    undefined,
  ]);
});

test('the screens have the form’s label for every column, and leave what a message quotes', () => {
  for (const { column, label } of TERM_FIELDS) expect(labelOfColumn(column)).toBe(label);
  for (const { column } of MEANINGS) expect(inScreenWords(`Give ${column}.`)).not.toContain('_');
  expect(inScreenWords('start_date "mark_date" is no date (start_date.csv).')).toBe(
    '“Start date” "mark_date" is no date (start_date.csv).',
  );
});
