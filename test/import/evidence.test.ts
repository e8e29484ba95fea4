import { describe, expect, it } from 'vitest';
import { summariseExpiry } from '../../src/engine/market/expiry-summary.ts';
import { csvFile, expectInventedSurface, problemOf, read } from './invented-market.ts';
import { ask, bid, DATE, NATIVE_VOLS, OPTIONS, RATE, SIDES, SPOT, volOf } from './invented-quotes.ts';
import { ALL, CARRY, letter, percent, spell } from './spellings.ts';

const symbolOf = (o, root = 'IDX') =>
  `${root}${spell(o.expiry, 'YYMMDD')}${letter(o.type)}${String(1000 * o.strike).padStart(8, '0')}`;
const chain = (header, cellsOf, name) =>
  csvFile(
    [['expiry', 'strike', 'type', ...header], ...SIDES.map((o, at) => [o.expiry, o.strike, o.type, ...cellsOf(o, at)])],
    name,
  );
const dayOf = async (files, options) => {
  const { days } = await read(files, options);
  expect(days).toHaveLength(1);
  return days[0];
};
const warningsOf = ({ findings }) => findings.filter(({ severity }) => severity === 'warning').map(({ kind }) => kind);

describe('the quote date', () => {
  it.each([
    ['Act Date', DATE],
    ['Snap', `${DATE} 16:15:00`],
    ['BUS_DT', '20240313'],
    ['Päivä', '13.03.2024'],
    ['Last Trade Date', DATE],
  ])('under "%s" beats the name, and the conflict is a warning', async (heading, cell) => {
    const day = await dayOf(chain([heading, 'price'], (o) => [cell, o.price], 'idx_2024-03-12.csv'));
    expectInventedSurface(day);
    expect(day.findings.find(({ kind }) => kind === 'date-conflict')).toMatchObject({
      severity: 'warning',
      message: expect.stringContaining('the file name says 2024-03-12'),
    });
  });

  it.each([
    ['Listing Date', () => '2023-01-03'],
    ['Ex-Div Date', () => '2024-04-05'],
    ['Last Trade Date', (at) => (at === 0 ? '2024-03-11' : '2024-02-01')],
  ])('is not taken from "%s" in a quiet chain', async (heading, cellAt) => {
    expectInventedSurface(await dayOf(chain([heading, 'price'], (o, at) => [cellAt(at), o.price], `idx_${DATE}.csv`)));
  });

  it('makes a history of a column under an odd heading', async () => {
    const rows = ['2024-03-12', DATE].flatMap((date) => NATIVE_VOLS.slice(1).map((row) => row.with(0, date)));
    const { days } = await read(csvFile([NATIVE_VOLS[0].with(0, 'Act Date'), ...rows], 'idx_2024-03-14.csv'));
    expect(days.map(({ surface }) => surface.date)).toEqual(['2024-03-12', DATE]);
    const picked = await read(csvFile([NATIVE_VOLS[0], ...rows]), { date: DATE });
    expect(picked.notes[0].message).toContain('21 rows of 1 other day left out');
  });

  it.each([
    ['scattered', (at) => `2024-03-1${(at % 3) + 1}`],
    ['one stale', (at) => (at === 7 ? '2024-03-01' : DATE)],
  ])('is the latest where the dates are of last trades: %s', async (_, dateAt) => {
    const day = await dayOf(
      chain(['date', 'price'], (o, at) => [dateAt(at), o.price]),
      ALL,
    );
    expectInventedSurface(day);
    expect(warningsOf(day)).toEqual(['trade-dates']);
  });

  it('does not move to a day that one row mistypes', async () => {
    const { days } = await read(csvFile(NATIVE_VOLS.with(5, NATIVE_VOLS[5].with(0, '2024-03-31'))));
    expectInventedSurface(days[0], { options: OPTIONS.toSpliced(4, 1) });
  });

  it('is not the one expiry that a file is named after', async () => {
    const rows = NATIVE_VOLS.slice(0, 8).map((row) => row.slice(1));
    expect((await problemOf(csvFile(rows, 'idx_2024-06-21.csv'))).question.option).toBe('date');
  });
});

describe('the expiry', () => {
  it.each([
    ['DTE', (o) => o.days - 1, ['expiry-conflict']],
    ['Maturity (Day)', (o) => o.days - 1, ['expiry-conflict']],
    ['Years', (o) => (o.days / 252).toFixed(2), ['expiry-conflict']],
    ['Years', (o) => o.years.toFixed(2), []],
    ['Contract Month', (o) => spell(o.expiry, 'YYYYMM'), []],
  ])('in a symbol beats "%s"', async (heading, cellOf, warnings) => {
    const rows = SIDES.map((o) => [symbolOf(o), cellOf(o), o.price]);
    const day = await dayOf(csvFile([['contract', heading, 'price'], ...rows]), ALL);
    expectInventedSurface(day);
    expect(warningsOf(day)).toEqual(warnings);
  });

  it.each(['US.#', '#.US', '#.U', 'OPRA:#', '# Index'])('is read from a symbol written %s', async (pattern) => {
    const rows = SIDES.map((o) => [pattern.replace('#', symbolOf(o)), o.price]);
    expectInventedSurface(await dayOf(csvFile([['symbol', 'price'], ...rows]), { date: DATE }));
  });
});

describe('adjusted contracts are left out and named', () => {
  const adjusted = SIDES.slice(0, 6).map((o) => ({
    ...o,
    strike: o.strike + 33,
    price: o.price / 2,
    isAdjusted: true,
  }));
  it.each([
    ['root', (o) => (o.isAdjusted ? 'IDX1' : 'IDX'), 'IDX1'],
    ['multiplier', (o) => (o.isAdjusted ? 10265 : 10000), '10265'],
  ])('by their %s', async (heading, cellOf, name) => {
    const rows = [...SIDES, ...adjusted].map((o) => [o.expiry, o.strike, o.type, o.price, cellOf(o)]);
    const { days, rejected } = await read(csvFile([['expiry', 'strike', 'type', 'price', heading], ...rows]), ALL);
    expectInventedSurface(days[0]);
    expect(rejected.filter(({ reason }) => reason.includes(name))).toHaveLength(6);
  });
});

describe('what is there is read', () => {
  it.each([
    ['zero bids and vols', ['bid', 'ask', 'iv'], (o) => [0, 0, o.vol]],
    ['blank bids and last trades', ['bid', 'ask', 'last'], (o) => ['', '', o.price]],
    ['#N/A for bids', ['bid', 'ask', 'iv'], (o) => ['#N/A N/A', '#N/A N/A', o.vol]],
    ['zero vols and last trades', ['iv', 'last'], (o) => [0, o.price]],
    ['zero settlements and closes', ['settlement', 'close'], (o) => [0, o.price]],
    ['vols made from empty bids', ['bid', 'ask', 'last', 'iv'], (o, at) => [0, 0, o.price, at % 2 ? 0.00001 : 0.0625]],
    [
      'one expiry with no bids',
      ['bid', 'ask', 'iv'],
      (o) => (o.days > 600 ? [0, 0, o.vol] : [bid(o.price), ask(o.price), o.vol]),
    ],
    ['prices in shares of the spot', ['bid', 'ask', 'iv'], (o) => [bid(o.price) / SPOT, ask(o.price) / SPOT, o.vol]],
    ['bids for a contract of 100', ['bid', 'ask', 'last'], (o) => [100 * bid(o.price), 100 * ask(o.price), o.price]],
  ])('%s', async (_, header, cellsOf) => {
    const day = await dayOf(chain(header, cellsOf), ALL);
    expectInventedSurface(day);
    expect(warningsOf(day)).toContain('no-usable-prices');
  });

  it('calls alone, in cents, beside their vols', async () => {
    const rows = OPTIONS.map((o) => [o.expiry, o.strike, 'C', 100 * o.call, o.vol]);
    expectInventedSurface(await dayOf(csvFile([['expiry', 'strike', 'type', 'price', 'iv'], ...rows]), ALL));
  });

  it('a "premium" that is no price stands in for no bid', async () => {
    const cellsOf = (o, at) => [at === 1 ? 0 : bid(o.price), ask(o.price), (o.price / 50).toFixed(3)];
    expectInventedSurface(await dayOf(chain(['bid', 'ask', 'premium'], cellsOf), ALL), { options: OPTIONS.slice(1) });
  });

  it('last trades beside vols give the spot and the forwards', async () => {
    const day = await dayOf(
      chain(['close', 'iv'], (o) => [o.price, o.vol]),
      { date: DATE, rate: RATE },
    );
    expectInventedSurface(day);
    expect(warningsOf(day)).toContain('last-trades');
  });

  const spread = (o) => [percent(o.vol - 0.005), percent(o.vol + 0.005)];
  const outside = SIDES.filter((o) => o.strike > o.forward === (o.type === 'call'));
  it.each([
    ['of calls and puts', chain(['bid', 'ask'], spread)],
    [
      'out of the money',
      csvFile([
        ['expiry', 'strike', 'type', 'bid', 'ask'],
        ...outside.map((o) => [o.expiry, o.strike, o.type, ...spread(o)]),
      ]),
    ],
    [
      'side by side',
      csvFile([
        ['expiry', 'call bid', 'call ask', 'strike', 'put bid', 'put ask'],
        ...OPTIONS.map((o) => [o.expiry, ...spread(o), o.strike, ...spread(o)]),
      ]),
    ],
    [
      'around a vol',
      csvFile([
        ['expiry', 'strike', 'bid', 'ask', 'vol'],
        ...OPTIONS.map((o) => [o.expiry, o.strike, ...spread(o), percent(o.vol)]),
      ]),
    ],
  ])('bids and asks that can only be vols: %s', async (_, source) => {
    const day = await dayOf(source, ALL);
    expectInventedSurface(day);
    const [{ bidVol, askVol }] = day.surface.slices[0].quotes;
    expect(askVol - bidVol).toBeCloseTo(0.01, 9);
  });

  it.each(['C', 'P'])('asks about one side (%s) that is far below intrinsic value', async (type) => {
    const source = csvFile([
      ['expiry', 'strike', 'type', 'bid', 'ask'],
      ...OPTIONS.map((o) => [o.expiry, o.strike, type, ...spread(o)]),
    ]);
    expect((await problemOf(source, ALL)).message).toContain('--quotes vols');
    expectInventedSurface(await dayOf(source, { ...ALL, quotes: 'vols' }));
  });

  it('takes no note of the side on which each option last traded', async () => {
    expectInventedSurface(
      await dayOf(
        chain(['price', 'side'], (o, at) => [o.price, at % 3 ? 'Bid' : 'Ask']),
        ALL,
      ),
    );
  });

  it('a steep short smile is vols, since no prices have a trough', async () => {
    const vols = [1.1, 0.7, 0.4, 0.12, 0.3];
    const rows = vols.map((vol, at) => ['2024-03-15', 4000 + 300 * at, vol - 0.01, vol + 0.01]);
    const { surface } = await dayOf(csvFile([['expiry', 'strike', 'bid', 'ask'], ...rows]), ALL);
    expect(surface.slices[0].quotes[3].impliedVol).toBeCloseTo(0.12, 12);
  });
});

describe('words for call and put', () => {
  const worded = (heading, [call, put], figure = 'price') =>
    csvFile([
      ['expiry', 'strike', heading, figure],
      ...SIDES.toReversed().map((o) => [
        o.expiry,
        o.strike,
        o.type === 'call' ? call : put,
        figure === 'price' ? o.price : o.vol + (o.strike > o.forward === (o.type === 'call') ? 0 : 0.001),
      ]),
    ]);

  it.each([
    ['看涨', '看跌'],
    ['買權', '賣權'],
    ['コール', 'プット'],
    ['콜', '풋'],
    ['Колл', 'Пут'],
  ])('knows %s and %s', async (...words) => {
    expectInventedSurface(await dayOf(worded('x1', words, 'iv'), ALL));
  });

  it.each([
    ['call_put', ['Alım', 'Satım']],
    ['Tipo', ['Compra', 'Venta']],
    ['Rodzaj', ['kupna', 'sprzedaży']],
    ['type', ['C', 'V']],
  ])('tells the words under "%s" apart by their prices', async (heading, words) => {
    const day = await dayOf(worded(heading, words), ALL);
    expectInventedSurface(day);
    expect(day.findings.find(({ kind }) => kind === 'implied-type').message).toContain(`"${words[0]}" is a call`);
  });

  it('asks where only vols are given, also of a mapped file, and takes the answer', async () => {
    const [source, columns] = [worded('x1', ['osto', 'myynti'], 'iv'), ['expiry', 'strike', 'option-type', 'vol']];
    expect((await problemOf(source, { ...ALL, columns })).message).toContain('--call-word osto');
    expectInventedSurface(await dayOf(source, { ...ALL, columns, callWord: 'osto' }));
  });

  it('refuses an answer that the prices contradict', async () => {
    const problem = await problemOf(worded('call_put', ['osto', 'myynti']), { ...ALL, callWord: 'myynti' });
    expect(problem.message).toContain('rise with the strike');
  });

  it('reads Chinese headings', async () => {
    const rows = SIDES.map((o) => [DATE, o.expiry, o.strike, o.type === 'call' ? '认购' : '认沽', o.price]);
    expectInventedSurface(await dayOf(csvFile([['交易日期', '到期日', '行权价', '期权类型', '结算价'], ...rows])));
  });
});

describe('rates, yields and implied spots', () => {
  it.each([
    [{ rate: -0.618873 }, '--rate -0.00618873'],
    [{ rate: 0.75 }, '--rate 0.0075'],
    [{ dividendYield: 0.8 }, '--dividend-yield 0.008'],
  ])('refuses %j as a likely percentage', async (options, remedy) => {
    expect((await problemOf(csvFile(NATIVE_VOLS), options)).message).toContain(remedy);
  });

  it.each([
    [{ rate: 0.45 }, ['unusual-carry']],
    [{ rate: -0.03 }, ['unusual-carry']],
    [{ dividendYield: 0.25 }, ['unusual-carry']],
    [{ rate: -0.006, dividendYield: 0.06 }, []],
  ])('warns of %j only if it is unusual', async (options, warnings) => {
    const day = await dayOf(csvFile(NATIVE_VOLS), options);
    expect(warningsOf(day).filter((kind) => !kind.endsWith('arbitrage'))).toEqual(warnings);
  });

  it('does not carry a large dividend between two expiries back to the spot', async () => {
    const rows = [
      ['2024-04-12', 100.3],
      ['2024-05-17', 95.7],
    ].map(([expiry, forward]) => [expiry, forward, 100, 0.2]);
    const { surface } = await dayOf(csvFile([['expiry', 'forward', 'strike', 'iv'], ...rows]), {
      date: DATE,
      rate: RATE,
    });
    expect(surface.spot).toBeCloseTo(100.3 * Math.exp((-RATE * 30) / 365), 9);
  });

  it('takes the at-the-money vol of an expiry with one wing from its neighbours, and marks it', async () => {
    const rows = NATIVE_VOLS.filter((row) => row[2] !== '2024-12-20' || row[3] >= 5500);
    const { surface, findings } = await dayOf(csvFile(rows), CARRY);
    const [first, wing] = surface.slices.map((slice) => summariseExpiry(slice, surface));
    expect([first.atmIsEstimated, wing.atmIsEstimated]).toEqual([false, true]);
    expect(wing.atmVol).toBeCloseTo(volOf(wing.forward, wing.years), 2);
    expect(findings.map(({ kind }) => kind)).toContain('atm-not-quoted');
  });
});
