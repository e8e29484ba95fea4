import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { chineseFestivalsOf } from '../../src/engine/market/exchanges/chinese-festivals.ts';
import { CALENDAR_YEARS, closuresOf, exchanges } from '../../src/engine/market/exchanges/index.ts';
import { listingOf } from '../../src/engine/market/exchanges/listings.ts';

const { holidays } = JSON.parse(readFileSync(new URL('../fixtures/exchange-holidays.json', import.meta.url), 'utf8'));
/** The exchange announced both closures; the reference lacks them. */
const STORMS_OF_2023 = ['2023-09-01', '2023-09-08'];

describe('the built-in calendars', () => {
  test.each(exchanges.ids)('%s has the holidays of an independent source', (id) => {
    const listed = (year) =>
      closuresOf(exchanges.get(id), Number(year))
        .filter(([date]) => !STORMS_OF_2023.includes(date))
        .map(([date]) => date.slice(5).replace('-', ''))
        .join(' ');
    expect(Object.fromEntries(Object.keys(holidays[id]).map((year) => [year, listed(year)]))).toEqual(holidays[id]);
  });

  test('have some holidays in every year that they cover, and none outside', () => {
    for (const exchange of exchanges.all) {
      for (let year = CALENDAR_YEARS.first; year <= CALENDAR_YEARS.last; year++) {
        expect(closuresOf(exchange, year).length).toBeGreaterThan(2);
      }
      expect(closuresOf(exchange, CALENDAR_YEARS.last + 1)).toEqual([]);
    }
  });

  test('have the lunar dates of Intl, but for two new moons close to midnight', () => {
    const lunar = new Intl.DateTimeFormat('en-u-ca-chinese', { timeZone: 'UTC', month: 'numeric', day: 'numeric' });
    const days = { newYear: '1/1', buddha: '4/8', tuenNg: '5/5', midAutumn: '8/15', chungYeung: '9/9' };
    for (let year = CALENDAR_YEARS.first; year <= CALENDAR_YEARS.last; year++) {
      for (const [festival, day] of Object.entries(days)) {
        const date = chineseFestivalsOf(year)[festival];
        if (date !== '2027-02-06' && date !== '2030-02-03') expect(lunar.format(new Date(date)), date).toBe(day);
      }
    }
  });
});

describe('the listing that a name tells', () => {
  test.each([
    ['^GSPC', 'new-york', 'index'],
    ['S&P 500', 'new-york', 'index'],
    ['spy', 'new-york', 'share'],
    ['US.SPY', 'new-york', 'share'],
    ['BRK.B', 'new-york', 'share'],
    ['T US Equity', 'new-york', 'share'],
    ['NASDAQ:ZM', 'new-york', null],
    ['SX5E Index', 'eurex', 'index'],
    ['.GDAXI', 'xetra', 'index'],
    ['SAP.DE', 'xetra', null],
    ['MC FP', 'euronext', null],
    ['VOD.L', 'london', null],
    ['SMI', 'zurich', 'index'],
    ['7203.T', 'tokyo', null],
    ['0700.HK', 'hong-kong', null],
  ])('%s is on %s', (name, exchange, kind) => {
    expect(listingOf(name)).toEqual({ exchange, kind });
  });

  test.each(['ALPHA', 'SYNTH', 'USD', 'AAPL.MX', 'FUND L', 'US TECH', 'NIFTY', ''])('"%s" has none', (name) => {
    expect(listingOf(name)).toBeNull();
  });
});
