import { describe, expect, it } from 'vitest';
import { csvFile, expectInventedSurface, problemOf, read, workbook } from './invented-market.ts';
import { DATE, forwardOf, NATIVE_VOLS, RATE, SIDES, SPOT, STRIKES, YIELD } from './invented-quotes.ts';
import { ALL, spell, TERMS, volsAt } from './spellings.ts';
import { GRID_CASES } from './vendor-grids.ts';
import { ROW_CASES } from './vendor-rows.ts';
import { WEB_CASES } from './web-chains.ts';

describe('one market, as different vendors would write it', () => {
  it.each(Object.entries({ ...ROW_CASES, ...GRID_CASES, ...WEB_CASES }))('reads %s', async (_, [files, options]) => {
    const { days } = await read(files, options);
    expect(days).toHaveLength(1);
    expectInventedSurface(days[0]);
    expect(days[0].surface.spot / SPOT).toBeCloseTo(1, 5);
  });

  it('finds the matrix and the curve among the sheets of a workbook, with its dates and percent formats', async () => {
    const asPercent = (value) => ({ value, format: '0.00%' });
    const book = await workbook({
      Notes: [['Prepared for the month end']],
      Vols: [
        [null, 'Spot', SPOT],
        [],
        [null, 'Expiry', ...STRIKES.map((strike) => asPercent(strike / SPOT))],
        ...TERMS.map(({ expiry, years }) => [
          null,
          { value: new Date(expiry), format: 'dd/mm/yyyy' },
          ...volsAt(years, asPercent),
        ]),
      ],
      Rates: [
        ['Tenor', 'Zero rate'],
        ['1M', asPercent(RATE)],
        ['5Y', asPercent(RATE)],
      ],
    });
    expectInventedSurface((await read(book, { date: DATE, dividendYield: YIELD })).days[0]);
  });

  it('counts tenors by the calendar', async () => {
    const rows = [['Tenor', '90%', '100%', '110%'], ...['1W', '1M', '18M', '2Y'].map((tenor) => [tenor, 22, 20, 19])];
    const { slices } = (await read(csvFile(rows), { ...ALL, date: '2024-01-31' })).days[0].surface;
    expect(slices.map(({ expiry }) => expiry)).toEqual(['2024-02-07', '2024-02-29', '2025-07-31', '2026-01-31']);
  });

  const withExpiries = (labels) => csvFile([['Expiry', 'Strike', 'IV'], ...labels.map((label) => [label, SPOT, 0.2])]);

  it.each([
    [
      ['Jun 28', 'Jul 26'],
      ['2024-06-28', '2024-07-26'],
    ],
    [
      ['5-Apr', '17-Jan'],
      ['2024-04-05', '2025-01-17'],
    ],
    [
      ['Jun 24', 'Dec 26'],
      ['2024-06-21', '2026-12-18'],
    ],
  ])('tells days from years in %j', async (labels, expiries) => {
    const { slices } = (await read(withExpiries(labels), ALL)).days[0].surface;
    expect(slices.map(({ expiry }) => expiry)).toEqual(expiries);
  });

  it('refuses expiries with no year that run past a year', async () => {
    expect((await problemOf(withExpiries(['Jun 21', 'Dec 20', 'Jun 20']), ALL)).message).toContain('"Jun 20"');
  });

  it('refuses several snapshots of one day, and a matrix of variances', async () => {
    const snapshot = (time, move) => SIDES.map((o) => [`${DATE} ${time}`, o.expiry, o.strike, o.type, move * o.price]);
    const rows = [
      ['timestamp', 'expiry', 'strike', 'type', 'price'],
      ...snapshot('10:00', 1),
      ...snapshot('16:00', 1.02),
    ];
    expect((await problemOf(csvFile(rows), ALL)).message).toContain('more than once');
    const variances = [['Implied variance'], ['Expiry', ...STRIKES], ['1Y', ...volsAt(1, (vol) => vol ** 2)]];
    expect((await problemOf(csvFile(variances), ALL)).message).toContain('implied variance');
  });

  it('refuses prices that are shares of the underlying', async () => {
    const rows = SIDES.map((o) => [`IDX-${spell(o.expiry, 'DDMONYY')}-${o.strike}-${o.type[0]}`, o.price / SPOT]);
    expect((await problemOf(csvFile([['instrument', 'mark'], ...rows]), ALL)).message).toContain('different units');
  });

  it('takes moneyness against the forward where the header says so', async () => {
    const rows = [['Expiry', 'K/F', 'IV'], ...[0.9, 1, 1.1].map((share) => ['2025-12-19', share, 0.2])];
    const [{ quotes }] = (await read(csvFile(rows), ALL)).days[0].surface.slices;
    expect(quotes[1].strike).toBeCloseTo(forwardOf(646 / 365), 6);
  });

  it('reads a file a day, and picks one by date', async () => {
    const rows = NATIVE_VOLS.map((row) => row.slice(1));
    const files = ['20240312', '20240313', '20240314'].map((day) => csvFile(rows, `vols_${day}.csv`));
    expect((await read(files)).days.map(({ surface, sources }) => [surface.date, sources])).toEqual([
      ['2024-03-12', [0]],
      ['2024-03-13', [1]],
      ['2024-03-14', [2]],
    ]);
    const { days } = await read(files, { date: DATE });
    expect(days).toHaveLength(1);
    expectInventedSurface(days[0]);
  });
});
