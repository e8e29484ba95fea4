import { describe, expect, it } from 'vitest';
import { csv, csvFile, expectInventedSurface, file, problemOf, read, workbook } from './invented-market.ts';
import {
  DATE,
  EXPIRIES,
  NATIVE_PRICES,
  NATIVE_VOLS,
  OPTIONS,
  RATE,
  SIDES,
  SPOT,
  STRIKES,
  YIELD,
} from './invented-quotes.ts';

const ALL = { date: DATE, spot: SPOT, rate: RATE, dividendYield: YIELD };
const without = (rows, ...names) => rows.map((row) => row.filter((_, at) => !names.includes(rows[0][at])));
const changed = (rows, row, name, value) => rows.with(row - 1, rows[row - 1].with(rows[0].indexOf(name), value));
const smile = (cells, strikes = [4500, 5000, 5500]) => [
  ['expiry', 'strike', 'implied_vol'],
  ...strikes.map((strike, at) => ['2024-12-20', strike, cells[at]]),
];
const kinds = (day) => day.findings.map(({ kind }) => kind);

describe('what a file lacks or leaves open is asked for by its flag', () => {
  const slashed = [
    ['date', 'spot', 'expiry', 'strike', 'implied_vol'],
    ['03/04/2024', 100, '06/09/2024', 100, 0.2],
  ];
  const callMatrix = [
    ['Expiry', ...STRIKES],
    ...Object.keys(EXPIRIES).map((expiry) => [
      expiry,
      ...OPTIONS.filter((o) => o.expiry === expiry).map((o) => o.call),
    ]),
  ];
  it.each([
    ['--date', csvFile(without(NATIVE_VOLS, 'date')), {}],
    ['--spot', csvFile(without(NATIVE_VOLS, 'spot')), {}],
    ['--rate', csvFile(without(NATIVE_VOLS, 'rate')), {}],
    ['--expiry', csvFile(without(smile([0.22, 0.2, 0.19]), 'expiry')), ALL],
    ['--underlying', csvFile(NATIVE_VOLS), { underlying: undefined }],
    ['--date-order', csvFile(slashed), { rate: 0 }],
    ['--vol-unit', csvFile(smile([2.2, 2, 1.9])), ALL],
    ['--decimal', csvFile(smile([22, 20, 19], ['4.500', '5.000', '5.500']), 'q.csv', ';'), ALL],
    ['--rate-unit', csvFile(NATIVE_VOLS.map((row, at) => (at ? row.with(5, 0.3) : row))), {}],
    ['--tenor-unit', csvFile([['maturity', 'strike', 'iv'], ...[1, 3, 6].map((time) => [time, 5000, 0.2])]), ALL],
    [
      '--strike-unit',
      csvFile([
        ['', 90, 100, 110],
        ['1M', 22, 20, 19],
        ['1Y', 22, 20, 19],
      ]),
      { ...ALL, spot: 105 },
    ],
    [
      '--expiries-in',
      csvFile([
        ['', 90, 100, 110],
        [60, 22, 20, 19],
        [120, 22, 20, 19],
      ]),
      ALL,
    ],
    ['--quotes', csvFile(callMatrix), ALL],
    ['--quotes', csvFile(without(NATIVE_PRICES, 'option_type')), ALL],
    ['--expiry-number', csvFile(smile([0.22, 0.2, 0.19]).map((row, at) => (at ? row.with(0, 'Jun 28') : row))), ALL],
    [
      '--symbol',
      csvFile([
        [...NATIVE_VOLS[0], 'underlying'],
        ...NATIVE_VOLS.slice(1).flatMap((row) => [
          [...row, 'A'],
          [...row, 'B'],
        ]),
      ]),
      {},
    ],
  ])('%s', async (flag, source, options) => {
    const { message, question } = await problemOf(source, options);
    expect(message).toContain(`Answer with ${flag} `);
    expect(question.text).toContain(source.name);
  });

  it('reads the date either way once told, and needs no telling when another date settles it', async () => {
    const dateWith = async (rows, dateOrder) =>
      (await read(csvFile(rows), { rate: 0, dateOrder })).days[0].surface.date;
    expect(await dateWith(slashed, 'dmy')).toBe('2024-04-03');
    expect(await dateWith(slashed, 'mdy')).toBe('2024-03-04');
    expect(await dateWith(changed(slashed, 2, 'expiry', '09/20/2024'))).toBe('2024-03-04');
  });

  it('asks which of two sheets of quotes is meant', async () => {
    const book = await workbook({ Old: smile([0.3, 0.3, 0.3]), New: NATIVE_VOLS });
    expect((await problemOf(book)).message).toContain('--sheet Old or --sheet New');
    expectInventedSurface((await read(book, { sheet: 'new' })).days[0]);
  });

  it('says so when it takes the dividend yield as zero, implies the spot, or presumes third Fridays', async () => {
    expect(kinds((await read(csvFile(without(NATIVE_VOLS, 'dividend_yield')))).days[0])).toContain(
      'assumed-dividend-yield',
    );
    expect(kinds((await read(csvFile(without(NATIVE_PRICES, 'spot')))).days[0])).toEqual([
      'implied-rates',
      'implied-forwards',
      'implied-spot',
    ]);
    const months = NATIVE_VOLS.map((row, at) => (at ? row.with(2, row[2].slice(0, 7)) : row));
    expect(kinds((await read(csvFile(months))).days[0])).toEqual(['assumed-expiry-rule']);
    expect((await read(csvFile(months), { expiryRule: 'second-friday' })).days[0].surface.slices[0].expiry).toBe(
      '2024-06-14',
    );
  });

  it('warns of American options and of a stale spot', async () => {
    const rows = NATIVE_PRICES.map((row, at) => (at ? [...row.with(1, 5200), 'A'] : [...row, 'exercise_style']));
    expect(kinds((await read(csvFile(rows))).days[0])).toEqual(
      expect.arrayContaining(['american-options', 'stale-spot']),
    );
  });
});

describe('a bad row is rejected with its number and cause, and the rest are read', () => {
  it.each([
    ['implied_vol', 'abc', '"abc" is not a number'],
    ['implied_vol', 21.3, 'above 500%'],
    ['implied_vol', 0.00001, 'not above 1%'],
    ['implied_vol', -0.2, 'not above 1%'],
    ['implied_vol', '', 'no quote'],
    ['implied_vol', '0,21', 'more cells than the header'],
    ['strike', -5, 'not above zero'],
    ['strike', '', 'the strike is missing'],
    ['expiry', '2024-02-30', 'is not a date'],
    ['expiry', '2024-03-01', 'the expiry has passed'],
    ['date', 'yesterday', 'is not a date'],
    ['spot', 0, 'not a level above zero'],
    ['rate', 4, 'too large for a rate'],
  ])('%s = %s', async (name, value, reason) => {
    const { days, rejected } = await read(csvFile(changed(NATIVE_VOLS, 5, name, value)));
    expect(rejected).toMatchObject([{ file: 'quotes.csv', row: 5, reason: expect.stringContaining(reason) }]);
    expectInventedSurface(days[0], { options: OPTIONS.toSpliced(3, 1) });
  });

  it.each([
    ['bid', 0, 'no bid'],
    ['bid', 999, 'the bid is above the ask'],
    ['option_type', 'straddle', 'neither call nor put'],
  ])('%s = %s of a put', async (name, value, reason) => {
    const { days, rejected } = await read(csvFile(changed(NATIVE_PRICES, 5, name, value)));
    expect(rejected).toMatchObject([{ row: 5, reason: expect.stringContaining(reason) }]);
    expectInventedSurface(days[0], { options: OPTIONS.toSpliced(1, 1) });
  });

  it('names the unreadable rows where their loss leaves the spot open', async () => {
    const rows = without(NATIVE_PRICES, 'spot').map((row, at) => (row[3] === 'call' ? row.with(3, `c${at}`) : row));
    expect((await problemOf(csvFile(rows), { rate: RATE })).message).toMatch(/no spot.*21 rows could not be read/);
  });

  it('uses neither of two rows that disagree', async () => {
    const { days, rejected } = await read(csvFile([...NATIVE_VOLS, NATIVE_VOLS[1].with(4, 0.5)]));
    expect(rejected.map(({ row }) => row)).toEqual([2, 23]);
    expectInventedSurface(days[0], { options: OPTIONS.slice(1) });
  });

  it('leaves out the one day of a history that has no spot, and names a matrix column it cannot place', async () => {
    const days = [11, 12, 13, 14, 15, 18].map((day) => [`2024-03-${day}`, day === 13 ? '' : SPOT, 22, 20, 19, 21]);
    const contents = await read(csvFile([['Date', 'Spot', '1Y90', '1Y100', '1Y110', '1Y9O'], ...days]), { rate: RATE });
    expect(contents.days).toHaveLength(5);
    expect(contents.rejected).toMatchObject([{ row: 4, reason: 'the day has no spot' }]);
    expect(contents.notes.map(({ kind }) => kind)).toEqual(expect.arrayContaining(['unread-columns', 'day-left-out']));
  });

  it('accounts for every quote as used or dropped', async () => {
    const [day] = (await read(csvFile(changed(NATIVE_PRICES, 5, 'bid', 0)))).days;
    expect(day.surface.slices.flatMap(({ quotes }) => quotes).length + day.dropped.length).toBe(SIDES.length);
  });
});

describe('a file that would be misread is refused', () => {
  const swapped = NATIVE_PRICES.map((row, at) => (at ? row.with(4, row[4] === 'call' ? 'put' : 'call') : row));
  it.each([
    ['calls labelled as puts', csvFile(swapped), /call prices rise with the strike/],
    [
      'expiries run together',
      csvFile(without(NATIVE_PRICES, 'expiry'), 'chain-2024-06-21.csv'),
      /quoted more than once/,
    ],
    [
      'a book',
      file('book.csv', 'trade_id,option_type,strike,maturity_date,mark\nA,call,5000,2025-03-13,400'),
      /looks like a book/,
    ],
    [
      'two matrices',
      file('m.csv', 'Term,4500,5000\n1M,23,19\n3M,22,19\n\nTerm,4000,6000\n3M,24,18'),
      /row 5: a second matrix/,
    ],
    ['no strikes', csvFile(without(NATIVE_VOLS, 'strike')), /row 1: no column of strikes/],
    ['no quotes', csvFile(without(NATIVE_VOLS, 'implied_vol')), /row 1: no column of vols/],
    ['one name twice', csvFile(NATIVE_VOLS.map((row, at) => [...row, at ? 0.3 : 'implied_vol'])), /is both E and H/],
    ['no header', csvFile(NATIVE_VOLS.slice(1)), /has no header/],
    ['no rows', csvFile(NATIVE_VOLS.slice(0, 1)), /a header and no rows/],
    ['decimal commas between commas', file('q.csv', csv(NATIVE_VOLS).replaceAll('.', ',')), /row 2: it has more cells/],
    [
      'risk reversals',
      file('v.csv', 'Tenor,ATM,25D RR,25D BF\n1M,20,-3,0.4\n1Y,20,-2,0.3'),
      /risk reversals and butterflies/,
    ],
    [
      'another day',
      csvFile(NATIVE_VOLS.map((row, at) => (at ? row.with(0, '2024-03-12') : row))),
      /no quotes of 2024-03-13, but only of 2024-03-12/,
    ],
    [
      'only expired options',
      csvFile(NATIVE_VOLS.map((row, at) => (at ? row.with(2, `2023-0${(at % 3) + 1}-17`) : row))),
      /row 2: the expiry has passed/,
    ],
  ])('%s', async (_, source, message) => {
    expect((await problemOf(source, { date: DATE })).message).toMatch(message);
  });
});
