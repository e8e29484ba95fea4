import { describe, expect, it } from 'vitest';
import { blackPrice } from '../../src/engine/market/black.ts';
import { csvFile, expectInventedSurface, file, problemOf, read, workbook } from './invented-market.ts';
import {
  ask,
  bid,
  DATE,
  forwardOf,
  NATIVE_VOLS,
  OPTIONS,
  RATE,
  SIDES,
  SPOT,
  STRIKES,
  YIELD,
} from './invented-quotes.ts';
import { ALL, CARRY, letter, ofExpiry, percent, SHARES, spell, TERMS, transposed, volsAt } from './spellings.ts';

const dayOf = async (files, options) => {
  const { days } = await read(await files, options);
  expect(days).toHaveLength(1);
  return days[0];
};

describe('a sheet an expiry', () => {
  const plain = ({ expiry }) => [['Strike', 'Call', 'Put'], ...ofExpiry(expiry).map((o) => [o.strike, o.call, o.put])];
  const dated = ({ expiry }) => [['Expiry', 'Strike', 'IV'], ...ofExpiry(expiry).map((o) => [expiry, o.strike, o.vol])];
  const monitor = ({ expiry, days, years }) => [
    [`${spell(expiry, 'DD-MON-YY')} (${days}d); CSize 100; IDiv 1.5; R 4.00; IFwd ${forwardOf(years).toFixed(4)}`],
    ...ofExpiry(expiry).map((o) =>
      ['C', 'P'].flatMap((side) => [`IDX ${days} ${side}${o.strike}`, o.strike, 0, 0, 100 * o.vol]),
    ),
  ];
  const MONITOR_HEADER = [
    ['Calls', null, null, null, null, 'Puts'],
    ['Ticker', 'Strike', 'Bid', 'Ask', 'IVM', 'Ticker', 'Strike', 'Bid', 'Ask', 'IVM'],
  ];
  const book = (nameOf, rowsOf, name) =>
    workbook(Object.fromEntries(TERMS.map((term) => [nameOf(term), rowsOf(term)])), name);

  it.each([
    ['named by date', () => book(({ expiry }) => expiry, plain, `chain_${DATE}.xlsx`), {}],
    ['named by month', () => book(({ expiry }) => spell(expiry, 'MONYY'), plain, `chain_${DATE}.xlsx`), {}],
    ['named by tenor', () => book(({ days }) => `${days}D`, plain), { date: DATE }],
    [
      'with titles',
      () =>
        book(
          ({ days }) => `S${days}`,
          (term) => [[`Expiry: ${term.expiry}`], ...plain(term)],
        ),
      { date: DATE },
    ],
    ['with columns', () => book(({ expiry }) => expiry, dated, `${DATE}.xlsx`), { spot: SPOT, ...CARRY }],
    [
      'of an option monitor',
      () =>
        book(
          ({ days }) => `S${days}`,
          (term) => [...MONITOR_HEADER, ...monitor(term)],
        ),
      {},
    ],
    ['or a monitor on one sheet', () => workbook({ All: [...MONITOR_HEADER, ...TERMS.flatMap(monitor)] }), {}],
  ])('%s', async (_, source, options) => expectInventedSurface(await dayOf(source(), options)));

  it('reads the sheets chosen, and names one that it passes over', async () => {
    const source = await workbook({
      Notes: [['Month end']],
      A: dated(TERMS[0]),
      B: dated(TERMS[1]),
      C: dated(TERMS[2]),
    });
    expectInventedSurface(await dayOf(source, { ...ALL, sheet: ['a', 'B'] }), { options: OPTIONS.slice(0, 14) });
    expect((await read(source, ALL)).notes[0].message).toContain('"Notes" is not read');
    expect((await problemOf(source, { ...ALL, sheet: ['A', 'D'] })).message).toContain('no sheet "D"');
  });

  it('joins calls and puts from sheets or blocks of their own', async () => {
    const rowsOf = (type) => [
      ['Expiry', 'Strike', 'Bid', 'Ask'],
      ...OPTIONS.map((o) => [o.expiry, o.strike, bid(o[type]), ask(o[type])]),
    ];
    expectInventedSurface(await dayOf(workbook({ Calls: rowsOf('call'), Puts: rowsOf('put') }), { date: DATE }));
    expectInventedSurface(
      await dayOf(csvFile([['Calls'], ...rowsOf('call'), ['Puts'], ...rowsOf('put')]), { date: DATE }),
    );
  });
});

describe('mid, bid and ask matrices', () => {
  const SHIFTS = { Mid: 0, Bid: -0.4, Ask: 0.6 };
  const matrix = (side, corner = 'Expiry', labels = STRIKES) => [
    [corner, ...labels],
    ...TERMS.map(({ expiry, years }) => [expiry, ...volsAt(years, (vol) => Number(percent(vol)) + SHIFTS[side])]),
  ];
  const sides = Object.keys(SHIFTS);
  const interleaved = (labelOf, corner = 'Expiry') => [
    [corner, ...STRIKES.flatMap((strike) => sides.map((side) => labelOf(strike, side)))],
    ...TERMS.map(({ expiry, years }) => [
      expiry,
      ...volsAt(years).flatMap((vol) => sides.map((side) => 100 * vol + SHIFTS[side])),
    ]),
  ];
  const top = [[`As of ${DATE}`], ['Spot', SPOT]];

  it.each([
    ['as sheets', () => workbook({ Bid: matrix('Bid'), Mid: matrix('Mid'), Offer: matrix('Ask') }), ALL],
    [
      'with the date and spot on one sheet',
      () =>
        workbook({
          'Bid vols': matrix('Bid', 'Expiry', SHARES),
          Vols: [...top, ...matrix('Mid', 'Expiry', SHARES)],
          'Ask vols': matrix('Ask', 'Expiry', SHARES),
        }),
      CARRY,
    ],
    ['as files', () => sides.map((side) => csvFile(matrix(side), `vols_${side}.csv`)), ALL],
    [
      'stacked under titles',
      () => csvFile([...top, ...sides.flatMap((side) => [[], [`${side} implied vol`], ...matrix(side)])]),
      CARRY,
    ],
    ['stacked with named corners', () => csvFile(sides.toReversed().flatMap((side) => matrix(side, side))), ALL],
    [
      'stacked on their side',
      () => csvFile(sides.flatMap((side) => [[side], ...transposed(matrix(side, '')), []])),
      ALL,
    ],
    [
      'stacked under one header',
      () => csvFile([matrix('Mid')[0], ...sides.flatMap((side) => [[side], ...matrix(side).slice(1)])]),
      ALL,
    ],
    [
      'with a column for the side',
      () =>
        csvFile([
          ['Side', ...matrix('Mid')[0]],
          ...sides.flatMap((side) =>
            matrix(side)
              .slice(1)
              .map((row) => [side, ...row]),
          ),
        ]),
      ALL,
    ],
    [
      'beside each other',
      () =>
        csvFile([
          sides.flatMap((side) => [side, ...STRIKES.map(() => '')]),
          ...matrix('Mid').map((_, at) => sides.flatMap((side) => matrix(side)[at])),
        ]),
      ALL,
    ],
    ['with a side in each label', () => csvFile(interleaved((strike, side) => `${strike} ${side}`)), ALL],
    [
      'with the sides under each strike',
      () =>
        csvFile([
          interleaved((strike, side) => (side === 'Mid' ? strike : ''))[0],
          ...interleaved((_, side) => side, ''),
        ]),
      ALL,
    ],
    [
      'as rows',
      () =>
        csvFile([
          ['expiry', 'strike', 'quote', 'vol'],
          ...sides.flatMap((side) => OPTIONS.map((o) => [o.expiry, o.strike, side, 100 * o.vol + SHIFTS[side]])),
        ]),
      ALL,
    ],
  ])('%s', async (_, source, options) => {
    const { days, rejected } = await read(await source(), options);
    expect([days.length, rejected]).toEqual([1, []]);
    expectInventedSurface(days[0]);
    for (const { impliedVol, bidVol, askVol } of days[0].surface.slices.flatMap(({ quotes }) => quotes)) {
      expect(impliedVol - bidVol).toBeCloseTo(0.004, 9);
      expect(askVol - impliedVol).toBeCloseTo(0.006, 9);
    }
  });

  it('takes the middle where there is no mid, and warns of a mid outside its spread', async () => {
    const { surface } = await dayOf(workbook({ Bid: matrix('Bid'), Ask: matrix('Ask') }), ALL);
    expect(surface.slices[0].quotes[0].impliedVol).toBeCloseTo(OPTIONS[0].vol + 0.001, 9);
    const { findings } = await dayOf(workbook({ Bid: matrix('Ask'), Mid: matrix('Mid'), Ask: matrix('Bid') }), ALL);
    expect(findings.map(({ kind }) => kind)).toContain('mid-outside-spread');
  });

  it("reads a block a day, with the sheet's own row numbers", async () => {
    const dates = Array.from(
      { length: 12 },
      (_, at) => `2024-01-${[2, 3, 4, 5, 8, 9, 10, 11, 12, 16, 17, 18][at].toString().padStart(2, '0')}`,
    );
    const rows = dates.flatMap((date, at) => [[`Date: ${date}`], ['Spot', SPOT + at], ...matrix('Mid')]);
    const { days, rejected } = await read(csvFile(rows.with(70, rows[70].with(2, 'x'))), CARRY);
    expect(days.map(({ surface }) => [surface.date, surface.spot])).toEqual(dates.map((date, at) => [date, SPOT + at]));
    expect(rejected).toMatchObject([{ row: 71 }]);
  });

  it.each(['#% Fwd', 'Fwd #%', '#% of forward', '#%F', '#% ATMF'])('reads strikes written "%s"', async (pattern) => {
    const labels = SHARES.map((share) => pattern.replace('#', share));
    const [{ quotes, forward }] = (await dayOf(csvFile(matrix('Mid', 'Expiry', labels)), ALL)).surface.slices;
    expect(quotes[0].strike / forward).toBeCloseTo(0.8, 9);
  });

  it('does not take shares of the spot for shares of a forward in the next column', async () => {
    const rows = matrix(
      'Mid',
      'Expiry',
      SHARES.map((share) => `${share}%`),
    );
    expectInventedSurface(
      await dayOf(csvFile(rows.map((row, at) => [...row, at ? forwardOf(TERMS[at - 1].years) : 'Forward'])), ALL),
    );
  });
});

describe('surfaces by delta', () => {
  const VOLS = [27, 23, 20, 18, 17];
  const grid = (labels, corner = 'Tenor') => [
    [corner, ...labels],
    ['3M', ...VOLS],
    ['2Y', ...VOLS],
  ];
  const SIDED = ['10DP', '25DP', 'ATM', '25DC', '10DC'];
  const long = (header, cells) => [
    ['days', ...header, 'impl_volatility'],
    ...[91, 730].flatMap((days) => cells.map((own, at) => [days, ...own, VOLS[at] / 100])),
  ];

  /** By a bump of the spot, with the vol held. */
  function spotDelta({ forward, discount, years }, { strike, impliedVol: vol }, optionType) {
    const price = (move) => blackPrice({ optionType, forward: forward * move, strike, years, discount, vol });
    return (price(1 + 1e-5) - price(1 - 1e-5)) / (2e-5 * SPOT);
  }

  const WINGS = [-0.1, -0.25, null, 0.25, 0.1];
  const CALLS = [0.9, 0.75, 0.5, 0.25, 0.1];
  it.each([
    ['with sides', grid(SIDED), WINGS],
    ['spelled out', grid(['10D Put', '25D Put', 'ATM', '25D Call', '10D Call']), WINGS],
    ['with the side first', grid(['P10', 'P25', 'ATMF', 'C25', 'C10']), WINGS],
    ['with the sign', grid(['-10Δ', '-25Δ', 'ATM', '25Δ', '10Δ']), WINGS],
    ['mirrored', grid(['10D', '25D', 'ATM', '25D', '10D']), WINGS],
    ['mirrored and bare', grid([10, 25, 'ATM', 25, 10], 'Tenor/Delta'), WINGS],
    ['on their side', transposed(grid(SIDED, '')), WINGS],
    ['of calls', grid(['90D', '75D', '50D', '25D', '10D']), CALLS],
    ['bare, under a title', [['Vols by call delta'], ...grid([0.9, 0.75, 0.5, 0.25, 0.1])], CALLS],
    ['of puts', grid([10, 25, 50, 75, 90], 'Put delta'), [-0.1, -0.25, -0.5, -0.75, -0.9]],
    [
      'a row a delta',
      long(
        ['delta', 'cp_flag'],
        [
          [-10, 'P'],
          [-25, 'P'],
          [50, 'C'],
          [25, 'C'],
          [10, 'C'],
        ],
      ),
      WINGS.with(2, 0.5),
    ],
    [
      'unsigned beside a type',
      long(
        ['delta', 'type'],
        [
          [0.1, 'P'],
          [0.25, 'P'],
          [0.5, 'C'],
          [0.25, 'C'],
          [0.1, 'C'],
        ],
      ),
      WINGS.with(2, 0.5),
    ],
    [
      'as labels in the strike column',
      long(
        ['strike'],
        SIDED.map((label) => [label]),
      ),
      WINGS,
    ],
    [
      'a row a day',
      [
        ['Date', ...['3M', '2Y'].flatMap((tenor) => SIDED.map((label) => `${tenor} ${label}`))],
        [DATE, ...VOLS, ...VOLS],
      ],
      WINGS,
    ],
  ])('%s', async (_, rows, deltas) => {
    const { slices } = (await dayOf(csvFile(rows), ALL)).surface;
    expect(slices).toHaveLength(2);
    for (const slice of slices) {
      expect(slice.quotes.map(({ impliedVol }) => Math.round(100 * impliedVol))).toEqual(VOLS);
      slice.quotes.forEach((quote, at) => {
        if (deltas[at] === null) expect(quote.strike).toBe(slice.forward);
        else expect(spotDelta(slice, quote, deltas[at] > 0 ? 'call' : 'put')).toBeCloseTo(deltas[at], 6);
      });
    }
  });

  it('takes forward deltas where the title or the user says so', async () => {
    for (const [title, deltaKind] of [['By forward delta'], ['Vols', 'forward']]) {
      const slice = (await dayOf(csvFile([[title], ...grid(SIDED)]), { ...ALL, deltaKind })).surface.slices[1];
      expect(spotDelta(slice, slice.quotes[3], 'call')).toBeCloseTo(0.25 * Math.exp(-YIELD * slice.years), 6);
    }
  });

  it('reads moneyness as moneyness under a title that mentions delta', async () => {
    const { surface } = await dayOf(csvFile([['Sticky delta'], ...grid([0.8, 0.9, 1, 1.1, 1.2])]), ALL);
    expect(surface.slices[0].quotes[0].strike).toBe(4000);
  });
});

describe('several underlyings at once', () => {
  const ANY = { underlying: undefined };
  const SCALES = { IDX: 1, SMALL: 0.01 };
  const eachOf = (rowsOf) => Object.entries(SCALES).flatMap(([name, scale]) => rowsOf(name, scale));
  const quotes = (spelled = (name) => name) =>
    csvFile([
      ['date', 'underlying', 'currency', 'spot', 'expiry', 'strike', 'iv', 'q'],
      ...eachOf((name, scale) =>
        OPTIONS.map((o) => [
          DATE,
          spelled(name),
          scale < 1 ? 'EUR' : 'USD',
          SPOT * scale,
          o.expiry,
          o.strike * scale,
          o.vol,
          YIELD,
        ]),
      ),
    ]);
  const curve = (currency, rate) =>
    file(`${currency}.csv`, `date,currency,tenor,zero_rate\n${DATE},${currency},1Y,${rate}`);
  const CURVES = [curve('EUR', 0.02), curve('USD', RATE)];
  const spotsOf = ({ days }) => days.map(({ underlying, surface }) => [underlying, Math.round(surface.spot)]);
  const BOTH = [
    ['IDX', 5000],
    ['SMALL', 50],
  ];

  it('gives each its own quotes, closes and currency', async () => {
    const closes = file('history.csv', `Date,SMALL,IDX,OTHER\n${DATE},50,5000,7`);
    const contents = await read([quotes(), ...CURVES, closes], ANY);
    expect(spotsOf(contents)).toEqual(BOTH);
    expectInventedSurface(contents.days[0]);
    expect(contents.days[1].surface.slices[0].discount).toBeCloseTo(Math.exp((-0.02 * 100) / 365), 12);
    expect(contents.series.filter(({ kind }) => kind === 'closes')).toMatchObject(
      BOTH.map(([underlying, level]) => ({ underlying, rows: [{ level }] })),
    );
  });

  const symbols = csvFile([
    ['symbol', 'price'],
    ...eachOf((name, scale) =>
      SIDES.map((o) => [
        `${name}${o.days < 200 ? 'W' : ''}${spell(o.expiry, 'YYMMDD')}${letter(o.type)}${o.strike * scale}`,
        o.price * scale,
      ]),
    ),
  ]);

  it("tells them apart by their symbols' roots", async () => {
    expect(spotsOf(await read(symbols, { ...ANY, date: DATE }))).toEqual(BOTH);
    expectInventedSurface(await dayOf(symbols, { date: DATE }));
  });

  it('tells them apart by the names of their sheets', async () => {
    const halved = NATIVE_VOLS.map((row, at) => (at ? row.with(1, 2500).with(3, row[3] / 2) : row));
    const source = await workbook({ SPX: NATIVE_VOLS, DAX: halved });
    expect(spotsOf(await read(source, ANY))).toEqual([
      ['SPX', 5000],
      ['DAX', 2500],
    ]);
    expect(spotsOf(await read(source, { underlying: 'DAX' }))).toEqual([['DAX', 2500]]);
  });

  it.each(['#.US', '#.O', '# US Equity', '# Index', 'US.#', 'XETR:#', '.#'])(
    'finds a ticker written %s',
    async (pattern) => {
      const { days, notes } = await read([quotes((name) => pattern.replace('#', name)), ...CURVES]);
      expectInventedSurface(days[0]);
      expect(notes.map(({ message }) => message).join()).toContain('21 rows of other underlyings');
    },
  );

  it('takes a line of totals for no underlying', async () => {
    const source = file('q.csv', `${new TextDecoder().decode(quotes().bytes)}\n,Total,,1,,2,3,4`);
    const { underlyings, rejected } = await read([source, ...CURVES], ANY);
    expect([underlyings, rejected.map(({ row }) => row)]).toEqual([['IDX', 'SMALL'], [44]]);
  });

  it('keeps two listings of one share apart', async () => {
    const listings = quotes((name) => (name === 'IDX' ? 'IDX.L' : 'IDX.AS'));
    expect((await problemOf(listings)).message).toContain('--symbol IDX.L or --symbol IDX.AS');
    expect((await read([listings, ...CURVES], ANY)).underlyings).toEqual(['IDX.L', 'IDX.AS']);
  });

  it.each([
    [[quotes()], { spot: SPOT }, /One spot cannot serve several/],
    [[quotes()], { rate: RATE }, /One rate cannot serve several/],
    [[quotes()], {}, /^IDX: quotes.csv gives no rate/],
    [[quotes(), file('c.csv', 'tenor,zero_rate\n1Y,0.04')], {}, /c.csv names no currency/],
    [[quotes(), file('c.csv', `date,close\n${DATE},50`)], {}, /c.csv names no underlying/],
  ])('refuses what cannot be shared out: %#', async (files, options, message) => {
    expect((await problemOf(files, { ...ANY, ...options })).message).toMatch(message);
  });
});
