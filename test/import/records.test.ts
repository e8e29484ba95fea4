import { describe, expect, it } from 'vitest';
import { csvFile, expectInventedSurface, file, problemOf, read, workbook } from './invented-market.ts';
import { DATE, NATIVE_VOLS, RATE } from './invented-quotes.ts';

const UNNAMED = { underlying: undefined };
const lines = (text) => text.replaceAll(' / ', '\n');
const readText = (text, options, name = 'a.csv') => read(file(name, lines(text)), options);
const refusalOf = async (text, options, name = 'a.csv') => (await problemOf(file(name, lines(text)), options)).message;
const contentsOf = ({ records }) => records.map(({ contents }) => contents);
const reasonsOf = ({ rejected }) => rejected.map(({ row, reason }) => `${row}: ${reason}`);
const inCurrency = (currency) => csvFile(NATIVE_VOLS.map((row, at) => [...row, at ? currency : 'currency']));

describe('dividends', () => {
  const cash = (exDate, amount) => ({ exDate, kind: 'cash', amount });
  const share = (exDate, amount) => ({ exDate, kind: 'proportional', amount });

  it.each([
    ['a.csv', 'underlying,ex_date,amount / IDX,2024-09-13,1.2 / IDX,2024-06-14,1.1'],
    ['a.csv', 'Date,Dividends / 2024-06-14,1.1 / 2024-09-13,1.2'],
    ['a.csv', 'Date,Dividend / 2024-06-14,1.1 Dividend / 2024-09-13,1.2 Dividend'],
    ['a.csv', 'Datum;Dividende / 14.06.2024;1,10 / 13.09.2024;1,20'],
    ['a.csv', 'Ex/EFF Date,Type,Cash Amount,Record Date / 06/14/2024,Cash,$1.10,06/17/2024 / 09/13/2024,Cash,$1.20,'],
    ['a.csv', 'Ex-Date,Amount,Yield / 2024-06-14,1.1,1.4 / 2024-09-13,1.2,1.5'],
    ['a.csv', 'Date,Ex-Dividend Date,Dividend per share / 2024-06-28,2024-06-14,1.1 / 2024-09-30,2024-09-13,1.2'],
    [
      'a.csv',
      'Declared Date,Ex-Date,Payable Date,Dividend Amount,Dividend Frequency,Dividend Type / ' +
        '2024-05-01,2024-06-14,2024-06-28,1.1,Quarter,Regular Cash / 2024-08-01,2024-09-13,2024-09-30,1.2,Quarter,Regular Cash',
    ],
    ['a.csv', 'ticker,ex_dividend_date,cash_amount / IDX US Equity,2024-06-14,1.1 / IDX US Equity,2024-09-13,1.2'],
    ['a.csv', '除息日,每股派息 / 2024-06-14,1.1 / 2024-09-13,1.2'],
    ['IDX_dividends.csv', 'Date,Value / 2024-06-14,1.1 / 2024-09-13,1.2'],
    ['divs.csv', '2024-06-14,1.1 / 2024-09-13,1.2'],
  ])('%s: %s', async (name, text) => {
    const contents = await readText(text, {}, name);
    const dividends = [cash('2024-06-14', 1.1), cash('2024-09-13', 1.2)];
    expect(contentsOf(contents)).toEqual([{ underlying: 'IDX', date: null, dividends }]);
    expect([contents.series, contents.rejected]).toEqual([[], []]);
  });

  it.each([
    'ex_date,amount / 2024-06-14,1.1 / 2024-09-13,1.5%',
    'ex_date,amount,type / 2024-06-14,1.1,cash / 2024-09-13,0.015,proportional',
    'ex_date,amount,unit / 2024-06-14,1.1,EUR / 2024-09-13,1.5,%',
    'ex_date,cash,proportional / 2024-06-14,1.1,0 / 2024-09-13,,1.5',
    'ex_date,Amount,Amount (%) / 2024-06-14,1.1,0.9 / 2024-09-13,,1.5',
  ])('cash and proportional: %s', async (text) => {
    expect(contentsOf(await readText(text))[0].dividends).toEqual([
      cash('2024-06-14', 1.1),
      share('2024-09-13', 0.015),
    ]);
  });

  it('adds a special dividend, and lists every row that it does not use', async () => {
    const good = ['06-14,1,regular', '06-14,2,special', '07-12,1,regular', '08-16,1,regular', '09-13,1,regular'];
    const bad = ['09-13,1,regular', '10-11,-1,regular', '11-15,,regular', '12-13,2,split', '12-20,100%,regular'];
    const rows = [...good, ...bad].map((row) => `2024-${row}`);
    const contents = await readText(['ex_date,amount,type', ...rows].join('\n'));
    expect(contentsOf(contents)[0].dividends.map(({ amount }) => amount)).toEqual([3, 1, 1, 1]);
    expect(contents.rejected.map(({ row }) => row).sort((a, b) => a - b)).toEqual([7, 8, 9, 10, 11]);
  });

  it('keeps a schedule for each underlying and each day that it was known on', async () => {
    const text =
      'as_of,ticker,ex_date,amount / 2024-03-12,A,2024-06-14,1 / 2024-03-13,A,2024-06-14,2 / 2024-03-13,B,2024-06-14,3';
    const summary = ({ underlying, date, dividends }) => `${underlying} ${date} ${dividends[0].amount}`;
    expect(contentsOf(await readText(text, UNNAMED)).map(summary)).toEqual([
      'A 2024-03-12 1',
      'A 2024-03-13 2',
      'B 2024-03-13 3',
    ]);
    expect(contentsOf(await readText(text, { underlying: 'B' })).map(summary)).toEqual(['B 2024-03-13 3']);
    expect(await refusalOf(text, { underlying: 'C' })).toMatch(/3 rows of other underlyings than C/);
  });

  it("asks whose they are, and gives no underlying another's or those of another currency", async () => {
    expect(await refusalOf('Date,Dividend / 2024-06-14,1', UNNAMED)).toMatch(/Of which underlying.*--underlying/);
    const others = await read([inCurrency('EUR'), file('d.csv', lines('ticker,ex_date,amount / B,2024-06-14,1'))]);
    expect([others.records, others.notes]).toMatchObject([[], [{ kind: 'other-underlyings', severity: 'warning' }]]);
    const inDollars = file('d.csv', lines('ex_date,amount,currency / 2024-06-14,1,EUR / 2024-09-13,1,USD'));
    expect(reasonsOf(await read([inCurrency('EUR'), inDollars]))).toEqual([
      expect.stringMatching(/^3: it is paid in USD/),
    ]);
  });
});

describe('correlations', () => {
  const pairsOf = (contents) =>
    contentsOf(contents)
      .map(({ first, second, correlation }) => `${[first, second].sort().join(' ')} ${correlation}`)
      .sort();

  it.each([
    'first,second,correlation / A,B,0.6 / A,EURUSD,-0.2 / B,EURUSD,0.1',
    'Underlying 1;Underlying 2;Korrelation / A;B;0,6 / A;EUR/USD;-0,2 / EURUSD Curncy;B;0,1',
    'asset_a,asset_b,rho / A,B,60% / B,A,60% / A,A,100% / A,EURUSD,-20% / A,USDEUR,20% / B,EURUSD,10%',
    'Index,Versus,Correlation (%) / A,B,60 / A,EURUSD,-20 / B,EURUSD,10',
    'pair,corr / A/B,0.6 / A vs EUR/USD,-0.2 / B|EURUSD,0.1',
    ',A,B,EURUSD / A,1,0.6,-0.2 / B,0.6,1,0.1 / EURUSD,-0.2,0.1,1',
    'Correlation,A,B,EURUSD / B,0.6,1, / A,1,, / EURUSD,-0.2,0.1,1',
    'name,A,B,EURUSD / A,100,60,-20 / B,,100,10 / EURUSD,,,100',
    'A,B,EURUSD / A,1,0.6,-0.2 / B,0.6,1,0.1 / EURUSD,-0.2,0.1,1',
    'A,B,EURUSD / 1,0.6,-0.2 / 0.6,1,0.1 / -0.2,0.1,1',
    'date,name,A,B,EURUSD / 2024-03-13,A,1,0.6,-0.2 / 2024-03-13,B,0.6,1,0.1 / 2024-03-13,EURUSD,-0.2,0.1,1',
  ])('%s', async (text) => {
    const contents = await readText(text, UNNAMED);
    expect(pairsOf(contents)).toEqual(['A B 0.6', 'A EURUSD -0.2', 'B EURUSD 0.1']);
    expect([contents.rejected, contents.notes]).toEqual([[], []]);
  });

  it('reads the date and the range, and lists each bad row', async () => {
    const good = ['B', 'C', 'D', 'E', 'F'].map((name) => `A,${name},0.5,0.4,0.7`);
    const bad = ['A,G,65,,', 'A,H,0.5,0.7,0.4', 'A,I,0.9,0.4,0.7', 'A,A,0.5,,', 'A,,0.5,,', 'A,J,0.5,,', 'J,A,0.6,,'];
    const rows = [...good, ...bad].map((row) => `${DATE},${row}`);
    const contents = await readText(['date,first,second,correlation,low,high', ...rows].join('\n'));
    expect(contentsOf(contents)).toHaveLength(5);
    expect(contentsOf(contents)[0]).toEqual({
      first: 'A',
      second: 'B',
      correlation: 0.5,
      low: 0.4,
      high: 0.7,
      date: DATE,
    });
    const causes = ['% sign', 'above the high', 'not between its low', 'itself', 'second name', 'neither', 'neither'];
    expect(reasonsOf(contents)).toEqual(causes.map((cause, at) => expect.stringMatching(`^${at + 7}: .*${cause}`)));
  });

  it('loses only the pair that a matrix gives in two ways', async () => {
    const contents = await readText(',A,B,C / A,1,0.6,0.3 / B,0.5,1,0.4 / C,0.3,0.4,1');
    expect(pairsOf(contents)).toEqual(['A C 0.3', 'B C 0.4']);
    expect(reasonsOf(contents)[0]).toBe('2: A and B have 0.6 in row 2 and 0.5 in row 3, so neither is used');
  });

  // Three names that are all correlated alike are valid down to -0.5, so that is the nearest valid matrix.
  const allAt = (value) => `first,second,correlation / A,B,${value} / A,C,${value} / B,C,${value} / A,EURUSD,0.1`;

  it('says how far off an invalid matrix is, and keeps it as given', async () => {
    expect((await readText(allAt(-0.5))).notes).toEqual([]);
    const contents = await readText(allAt(-0.55));
    expect(contents.notes).toMatchObject([{ severity: 'warning', message: expect.stringContaining('by 0.0500') }]);
    expect(contentsOf(contents)[0].correlation).toBe(-0.55);
  });

  it.each([
    [allAt(-0.65), /by 0.1500.*not repaired/],
    ['first,second,correlation / A,B,65 / A,C,41', /"65" is not between -1 and 1/],
    [',A,B / A,0.04,0.01 / B,0.01,0.09', /0.04 on its diagonal/],
  ])('refuses %s', async (text, cause) => expect(await refusalOf(text)).toMatch(cause));

  it('refuses two files that disagree, whose order would decide', async () => {
    const files = [0.5, 0.6].map((value) => file(`${value}.csv`, `first,second,correlation\nA,B,${value}`));
    expect((await problemOf(files)).message).toMatch(/0.5.csv and 0.6.csv differ on the correlations of A and B/);
  });
});

describe('FX vols and closes', () => {
  it.each([
    ['a.csv', `date,pair,tenor,implied_vol / ${DATE},EURUSD,1Y,0.09 / ${DATE},EURUSD,1W,0.08`],
    ['a.csv', 'Datum;Währungspaar;Tage;ATM Vol / 13.03.2024;EUR/USD;7;8,0 / 13.03.2024;EUR/USD;365;9,0'],
    [
      'a.csv',
      `Date,Ticker,Tenor,Bid Vol,Ask Vol / ${DATE},EURUSD Curncy,1W,7.5,8.5 / ${DATE},EURUSD Curncy,1Y,8.5,9.5`,
    ],
    ['a.csv', `Date,Ccy Pair,Tenor,ATM,25D RR,25D BF / ${DATE},EURUSD,1W,8,-0.3,0.2 / ${DATE},EURUSD,1Y,9,-0.4,0.3`],
    ['fx_vols.csv', `Date,Pair,1W,1Y / ${DATE},EURUSD,8%,9%`],
    [`fx_vols_${DATE}.csv`, 'Tenor,EURUSD / 1W,0.08 / 1Y,0.09'],
    ['eurusd.csv', `date,tenor,vol / ${DATE},1W,0.08 / ${DATE},1Y,0.09`],
    [
      'a.csv',
      `date,pair,tenor,delta,vol / ${DATE},EURUSD,1W,ATM,8 / ${DATE},EURUSD,1Y,25RR,-1 / ${DATE},EURUSD,1Y,ATM,9`,
    ],
  ])('%s: %s', async (name, text) => {
    const vols = [expect.closeTo(0.08, 12), expect.closeTo(0.09, 12)];
    expect(contentsOf(await readText(text, UNNAMED, name))).toEqual([
      { pair: 'EURUSD', date: DATE, years: [7 / 365, 1], vols },
    ]);
  });

  it('lists bad rows, and notes a variance that falls', async () => {
    const rows = ['EURUSD,1M,0.09', 'EURUSD,11M,0.12', 'EURUSD,1Y,0.09', 'EURUSD,2Y,9', 'EURXYZ,1Y,0.09'];
    const contents = await readText(['date,pair,tenor,implied_vol', ...rows.map((row) => `${DATE},${row}`)].join('\n'));
    expect(reasonsOf(contents)).toEqual([expect.stringMatching(/^5: 900.0%/), expect.stringMatching(/^6: "EURXYZ"/)]);
    expect(contents.notes).toMatchObject([{ kind: 'fx-calendar-arbitrage' }]);
    expect(await refusalOf('pair,tenor,implied_vol / EURUSD,1Y,0.09')).toMatch(/no date.*--date/);
  });

  it.each([
    ['a.csv', 'date,pair,rate / 2024-03-12,EUR/USD,1.09 / 2024-03-13,EUR/USD,1.1'],
    ['a.csv', 'date,EURUSD / 2024-03-12,1.09 / 2024-03-13,1.1'],
    ['EURUSD=X.csv', 'Date,Open,Close,Volume / 2024-03-12,1,1.09,0 / 2024-03-13,1,1.1,0'],
  ])("keeps closes as the pair's, beside an underlying's quotes: %s: %s", async (name, text) => {
    const { series } = await read([csvFile(NATIVE_VOLS), file(name, lines(text))]);
    expect(series).toMatchObject([{ kind: 'closes', underlying: 'EURUSD', rows: [{ level: 1.09 }, { level: 1.1 }] }]);
  });
});

describe('a curve in dollars never discounts an underlying in euros', () => {
  const BY_COLUMN = file('curve.csv', `date,currency,tenor,zero_rate\n${DATE},USD,1Y,0.07`);
  const BY_NAME = file('sofr.csv', 'tenor,zero_rate\n1Y,0.07');
  const FX_VOLS = file('fx.csv', `date,pair,tenor,implied_vol\n${DATE},EURUSD,1Y,0.09`);
  const DOLLARS = { date: DATE, curve: { years: [1], rates: [0.07] } };

  it.each([
    ['by its column', [inCurrency('EUR'), BY_COLUMN], {}],
    ['by its name', [BY_NAME, inCurrency('eur')], {}],
    ['by the currency in the workspace', [csvFile(NATIVE_VOLS), BY_COLUMN], { currency: 'EUR' }],
    ['by the currency that a user set', [inCurrency('USD'), BY_COLUMN], { currency: 'EUR', isCurrencySet: true }],
    ['beside FX vols, where the quotes name no currency', [csvFile(NATIVE_VOLS), BY_COLUMN, FX_VOLS], {}],
  ])('%s', async (_, files, known) => {
    const { days, series, records } = await read(files, { known });
    expectInventedSurface(days[0]);
    expect(series).toEqual([]);
    expect(records[0]).toMatchObject({ kind: 'currency-curves', contents: { currency: 'USD', ...DOLLARS } });
  });

  it('nor when it is given as the curve, or was stored for the underlying earlier', async () => {
    expect((await problemOf(inCurrency('EUR'), { curve: BY_COLUMN })).message).toMatch(/no curve in EUR/);
    const withoutRates = csvFile(NATIVE_VOLS.map((row, at) => row.with(5, at ? 'EUR' : 'currency')));
    const known = { curves: [DOLLARS], currencyCurves: [{ currency: 'USD', ...DOLLARS }] };
    expect((await problemOf(withoutRates, { known })).question.option).toBe('rate');
    known.currencyCurves.push({ currency: 'EUR', date: DATE, curve: { years: [1], rates: [RATE] } });
    expectInventedSurface((await read(withoutRates, { known })).days[0]);
  });
});

it('reads every kind from the sheets of one workbook', async () => {
  const rowsOf = (text) => text.split(' / ').map((row) => row.split(','));
  const book = await workbook({
    Dividends: rowsOf('ex_date,amount / 2024-06-14,11'),
    Quotes: NATIVE_VOLS,
    Correlations: rowsOf(',IDX,B / IDX,1,0.5 / B,0.5,1'),
    FX: rowsOf(`date,pair,tenor,implied_vol / ${DATE},EURUSD,1Y,0.09`),
    USD: rowsOf(`date,tenor,zero_rate / ${DATE},1Y,0.05`),
    EUR: rowsOf(`date,tenor,zero_rate / ${DATE},1Y,${RATE}`),
  });
  const { days, records } = await read(book, { known: { currency: 'EUR' } });
  expectInventedSurface(days[0]);
  const kinds = ['correlations', 'currency-curves', 'currency-curves', 'dividends', 'fx-vols'];
  expect(records.map(({ kind }) => kind).sort()).toEqual(kinds);
});

it('an underlying may be named C, like a call', async () => {
  const named = csvFile(NATIVE_VOLS.map((row, at) => [...row, at ? 'C' : 'underlying']));
  expect((await read(named, UNNAMED)).underlying).toBe('C');
});
