import { expect, test } from 'vitest';
import { absoluteLevel } from '../../src/engine/products/level.ts';
import { openExternalTable, readExternalPrices } from '../../src/main/import/external-prices.ts';
import { call, DATE } from '../risk/hand-priced.ts';

const BOOK = {
  name: 'Desk',
  trades: [
    call('A', { quantity: -200 }),
    call('D', { product: 'digital' }, { strike: absoluteLevel(100), payout: 10 }),
  ],
  rejected: [{ id: 'R', cells: { product: 'Himalaya' } }],
};

async function read(text, options) {
  const table = await openExternalTable({ name: 'prices.csv', bytes: Buffer.from(text) }, options);
  return readExternalPrices(table, BOOK, DATE);
}

test('reads a broker’s sheet as it is written', async () => {
  const text =
    'Month end\n\nDeal No;Bid;Offer;Broker;As of date\na;1.204,5;1.210,5;Broker 1;14.01.2025\nD;44%;45%;Broker 1;14.01.2025';
  const { prices, warnings } = await read(text);
  expect(prices).toMatchObject([
    { tradeId: 'A', price: 1207.5, low: 1204.5, source: 'Broker 1', date: '2025-01-14', origin: 'prices.csv, row 4' },
    { tradeId: 'D', price: expect.closeTo(4.45, 12) },
  ]);
  expect(warnings).toEqual([]);
});

test('divides a position’s value by its quantity, and turns a short one’s range round', async () => {
  const { prices, warnings } = await read('trade_id,MtM,low,high\nA,-2000,-2200,-1900', { externalSource: 'Client' });
  expect(prices).toMatchObject([{ price: 10, low: 9.5, high: 11, source: 'Client', date: DATE }]);
  expect(warnings).toEqual([`prices.csv gives no date for the outside price of A, so ${DATE} was taken.`]);
});

test.each([
  ['A,abc,X,,', '"abc" is not a number'],
  ['A,5%,X,,', 'is a percentage'],
  ['A,5,,,', 'the source is missing'],
  ['A,,X,,', 'the price is missing'],
  [',5,X,,', 'the trade id is missing'],
  ['A,5,X,6,4', 'is above the high'],
  ['A,5,X,6,7', 'is not between'],
  ['A,5,X,4,', 'go together'],
  ['A,5,X,,\nA,6,x,,', 'has two prices'],
  ['A,5,X,,,USD', 'the trade is in EUR'],
  ['Z,5,X,,', 'not in the book'],
])('leaves out %j, and refuses a file with nothing else', async (rows, cause) => {
  const file = `trade_id,price,source,low,high,ccy\n${rows}`;
  const { prices, warnings } = await read(`${file}\nR,12.5%,X,,`);
  expect(prices).toMatchObject([{ tradeId: 'R', price: 0.125 }]);
  expect(warnings[0]).toContain(cause);
  await expect(read(file)).rejects.toThrow(cause.replace('not in', 'is in'));
});

test('a date that reads in two ways is the recent one, and is asked about if neither is', async () => {
  const dateOn = async (day, written, options) => {
    const bytes = Buffer.from(`trade_id,price,source,date\nA,5,X,${written}`);
    const table = await openExternalTable({ name: 'p.csv', bytes }, options);
    const { prices, warnings } = readExternalPrices(table, BOOK, day);
    return [prices[0].date, ...warnings];
  };
  expect(await dateOn('2026-07-01', '01/07/2026')).toEqual(['2026-07-01', expect.stringContaining('day first')]);
  expect(await dateOn('2026-07-06', '07/03/2026')).toEqual(['2026-07-03', expect.stringContaining('month first')]);
  expect(await dateOn('2026-07-01', '01/07/2026', { dateOrder: 'mdy' })).toEqual(['2026-01-07']);
  await expect(dateOn('2026-07-20', '01/07/2026')).rejects.toThrow('--date-order');
  await expect(dateOn('2026-06-30', '01/07/2026')).rejects.toThrow('--date-order');
});

test('names a missing column, and asks for a missing source', async () => {
  await expect(read('trade_id,source\nA,X')).rejects.toThrow('no column holds the price');
  await expect(read('trade_id,price\nA,5')).rejects.toThrow('--external-source NAME');
});
