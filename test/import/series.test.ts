import { describe, expect, it } from 'vitest';
import { bootstrapCurve, zeroRateAt } from '../../src/engine/market/curve.ts';
import { csvFile, expectInventedSurface, file, problemOf, read } from './invented-market.ts';
import { DATE, NATIVE_VOLS, SPOT, YIELD } from './invented-quotes.ts';

const VOLS = csvFile(NATIVE_VOLS.map((row) => row.slice(0, 5)));
const seriesOf = async (text, options, name = 'data.csv') => (await read(file(name, text), options)).series[0];

describe('curves', () => {
  it('bootstraps annual par rates to the discounts of the textbook recursion', () => {
    const coupons = [0.03, 0.035, 0.042];
    const curve = bootstrapCurve(
      coupons.map((value, at) => ({ years: at + 1, kind: 'par', value, compounding: 'annual' })),
    );
    let annuity = 0;
    coupons.forEach((coupon, at) => {
      const discount = (1 - coupon * annuity) / (1 + coupon);
      annuity += discount;
      expect(Math.exp(-zeroRateAt(curve, at + 1) * (at + 1))).toBeCloseTo(discount, 12);
    });
  });

  it.each([
    ['days,zero_rate\n365,0.05', 0.05],
    ['Tenor;Zins (%)\n365D;0,05', 0.0005],
    ['maturity,zero rate (annual)\n2025-03-13,5', Math.log(1.05)],
    ['tenor,deposit rate\n1Y,5%', Math.log(1 + (0.05 * 365) / 360)],
    ['Tenor,Rate\nEuribor 12 months,5%', Math.log(1 + (0.05 * 365) / 360)],
    ['date,days,zero_rate\n,365,0.05', 0.05],
    ['years,discount factor\n0,1\n1,0.95', -Math.log(0.95)],
    ['tenor,type,rate\n6M,Deposit,4.9\n1Y,Swap,5', Math.log(1.05)],
    ['Date,6 Mo,1 Yr\n03/13/2024,N/A,5', 0.05],
    ['Par yields\nDate,6 Mo,1 Yr\n03/13/2024,5,5', 2 * Math.log(1.025)],
    ['observation_date,DGS6MO,DGS1\n2024-03-13,.,5', 2 * Math.log(1.025)],
    ['DATE,"Spot rate, 6-month (SR_6M)","Spot rate, 2-year (SR_2Y)"\n2024-03-13,5,5', 0.05],
    [
      'KEY,DATA_TYPE_FM,TIME_PERIOD,OBS_VALUE\nYC.U2.SR_6M,SR_6M,2024-03-13,4\nYC.U2.SR_1Y6M,SR_1Y6M,2024-03-13,6',
      0.04 + (0.02 * (365 - 184)) / (549 - 184),
    ],
    ['Term,Unit,Bid,Ask,Rate Type\n6,MO,4,4.1,Cash Rates\n1,YR,4.9,5.1,Swap Rates', Math.log(1.05)],
    [',14/03/2024,13/03/2024\nEuribor 1 week,9 %,\nEuribor 12 months,9 %,5 %', Math.log(1 + (0.05 * 365) / 360)],
    ['Tenor,Rate (bp)\n1Y,35', 0.0035],
    ['Tenor,Rate,Dividend\n1Y,5,1.5', 0.05],
    ['Tenor,Rate\n1Y,-0.12', -0.0012],
    ['Instrument,Zero Rate\nEuribor 6M,5\nEUR Swap 2Y,5', 0.05],
    ['Date,DF 6M,DF 1Y\n2024-03-13,0.98,0.95', -Math.log(0.95)],
    ['Date,6M Par,1Y Par,6M Zero,1Y Zero\n2024-03-13,9,9,5,5', 0.05],
    ['Date,182D Bank Discount,365D Bank Discount\n2024-03-13,5,5', -Math.log(1 - (0.05 * 365) / 360)],
  ])('reads %j', async (text, oneYearRate) => {
    const { kind, rows } = await seriesOf(text, { date: DATE });
    expect([kind, rows[0].date]).toEqual(['curves', DATE]);
    expect(zeroRateAt(rows[0].curve, 1)).toBeCloseTo(oneYearRate, 5);
  });

  it.each([
    '1M,0.04\n5Y,0.04',
    'Term,Mid\n1M,4\n5Y,4',
    'Tenor,Bid,Ask\n1M,3.9,4.1\n5Y,3.8,4.2',
    'Days,2024-03-12,2024-03-13,2024-03-14\n30,9,4,9\n900,9,4,9',
    'years:,0.5,1,2\n12 Mar 24,9,9,9\n13 Mar 24,4,4,4',
    'curve,date,zero_rate\nEUR 6M,2024-04-15,0.04\nEUR 6M,2029-03-15,0.04',
    'date,zero_rate\n2024-04-15,0.04\n2029-03-15,0.04',
    'date,days,rate\n2024-03-12,30,4\n2024-03-14,30,9',
  ])('discounts a surface on %j', async (text) =>
    expectInventedSurface((await read(VOLS, { curve: file('curve.csv', text), dividendYield: YIELD })).days[0]),
  );

  it.each([
    ['days,zero_rate\n30,0.04\n90,4.o\n365,0.04', /curve.csv, row 3: .*"4.o" is not a number/],
    ['tenor,zero_rate\n1M,0.04\nlY,0.05\n2Y,0.04', /curve.csv, row 3: .*"lY"/],
    ['days,zero_rate\n30,0.04\nabc,0.05', /curve.csv, row 3: .*"abc"/],
    ['days,zero_rate\n30,0.04\n30,0.05', /row 3: this maturity already has another rate/],
    ['date,days,rate\n2023-01-02,30,4\n2023-01-03,30,4', /no curve for 2024-03-13/],
    ['date,close\n2024-03-13,5000', /a curve needs a maturity/],
    ['Tenor,Bid,Ask\n1M,4,4.1\n1Y,4,4.1\n5Y,0,4.2', /row 4: the bid or the ask is missing/],
    ['Tenor,2024-03-13,2024-03-13\n1M,4,5\n1Y,4,5', /a date of its own/],
    ['TYPE,TIME_PERIOD,OBS_VALUE\nIF_6M,2024-03-13,4\nIF_1Y,2024-03-13,4', /"IF_6M" is not a zero/],
  ])('refuses %j', async (text, message) => {
    expect((await problemOf(VOLS, { curve: file('curve.csv', text) })).message).toMatch(message);
  });
});

describe('a file of rates whose name or columns leave a doubt', () => {
  const oneYearRate = async (text, name, options) =>
    zeroRateAt((await seriesOf(text, { date: DATE, ...options }, name)).rows[0].curve, 1);

  it.each(['ZCRate', 'ZC Rate', 'ZeroRate', 'SpotRate', 'Zero coupon rate'])(
    'believes "%s" over the name',
    async (heading) => {
      const { series, notes } = await read(file('Euribor6M.csv', `Tenor,${heading}\n6M,5\n1Y,5`), { date: DATE });
      expect(series[0].rows[0].curve.rates).toEqual([0.05, 0.05]);
      expect(notes.map(({ message }) => message).join()).toContain(
        "not as the deposit rates that the file's name does",
      );
    },
  );

  it('reads bare tenors above dates', async () => {
    expect(await oneYearRate('Date,0.5,1,2\n2024-03-13,4,5,6', 'yield curve.csv')).toBe(0.05);
    expect(await oneYearRate('Date,90,365,730\n2024-03-13,4,5,6', 'x.csv', { kind: 'curve' })).toBe(0.05);
    expect(await oneYearRate('Date,1,2,5\n2024-03-13,5,5,5', 'swaps.csv', { tenorUnit: 'years' })).toBeCloseTo(
      Math.log(1.05),
      12,
    );
  });

  it.each([
    ['Date,USD 6M,USD 1Y,EUR 6M,EUR 1Y\n2024-03-13,5,5,3,3', 'eur'],
    [
      'date,curve,tenor,zero_rate\n2024-03-13,SOFR,1Y,5\n2024-03-13,SOFR,2Y,5\n2024-03-13,ESTR,1Y,3\n2024-03-13,ESTR,2Y,3',
      'ESTR',
    ],
    ['date,currency,tenor,zero_rate\n2024-03-13,USD,1Y,5\n2024-03-13,EUR,1Y,3', 'EUR'],
  ])('names the curves of %j, and reads the one chosen', async (text, curveName) => {
    expect((await problemOf(file('c.csv', text))).message).toContain(`--curve-name ${curveName}`);
    expect(await oneYearRate(text, 'c.csv', { curveName })).toBe(0.03);
  });
});

describe('closing levels', () => {
  it.each([
    'Date,Open,High,Low,Close,Adj Close,Volume\n2024-03-13,1,1,1,5000,4990,7\n2024-03-14,1,1,1,5010.5,4991,7',
    '"Date","Price","Open","Vol.","Change %"\n"03/14/2024","5,010.50","1","95.3M","0.2%"\n"03/13/2024","5,000.00","1","90.1M","0.1%"',
    'Datum;Schlusskurs\n13.03.2024;5.000,00\n14.03.2024;5.010,50',
    'observation_date,OTHER,IDX\n2024-03-13,7,5000\n2024-03-14,8,5010.5',
    'date,underlying,spot\n2024-03-13,IDX,5000\n2024-03-13,OTHER,7\n2024-03-14,IDX,5010.5',
    'Price,Close,High\nTicker,IDX,IDX\nDate,,\n2024-03-13,5000,1\n2024-03-14,5010.5,1',
    '<DATE>,<TIME>,<CLOSE>\n20240313,000000,5000\n20240314,000000,5010.5',
    'Date,IDX US Equity,OTHER US Equity\n2024-03-13,5000,7\n2024-03-14,5010.5,8',
    'Date,Close,Volume,Dividends,Stock Splits\n2024-03-13,5000,7,0,0\n2024-03-14,5010.5,8,1.2,0',
    'date,ticker,close\n2024-03-13,IDX.DE,5000\n2024-03-13,OTHER.DE,7\n2024-03-14,IDX.DE,5010.5',
    'DATE,SP500\n45364,5000\n45365,5010.5',
  ])('reads %j', async (text) => {
    const rows = [
      { date: '2024-03-13', level: 5000 },
      { date: '2024-03-14', level: 5010.5 },
    ];
    expect(await seriesOf(text)).toMatchObject({ kind: 'closes', rows });
  });

  it('rejects a slipped decimal mark', async () => {
    const { series, rejected } = await read(
      file('s.csv', 'date,close\n2024-03-11,5000\n2024-03-12,50.1\n2024-03-13,5020'),
    );
    expect([series[0].rows.length, rejected[0].row]).toEqual([2, 3]);
  });

  it("does not take a volatility index for its underlying's spot", async () => {
    const text = 'date,close\n2024-03-13,14.2';
    expect(await seriesOf(text, {}, 'vix.csv')).toMatchObject({ kind: 'index-closes', index: 'VIX' });
    const { message } = await problemOf(file('levels.csv', text), { known: { spots: [{ date: DATE, level: SPOT }] } });
    expect(message).toContain('--kind volatility-index');
  });
});

describe('holidays', () => {
  it.each([
    '2024-03-29\n2024-12-25',
    'holiday\n29/03/2024\n25/12/2024',
    'Exchange holidays 2024\n\nHoliday,Date,Weekday\nGood Friday,"March 29, 2024",Friday\nChristmas,"December 25, 2024",Wednesday',
    'Sr. No,Date,Day,Holiday\n1,29-Mar-2024,Friday,Good Friday\n2,25-Dec-2024,Wednesday,Christmas',
    'No,Year,Date,Name\n1,2024,2024-03-29,Good Friday\n2,2024,2024-12-25,Christmas',
    'Date,Status\n2024-03-29,Closed\n2024-12-24,Early close\n2024-12-25,Closed',
    'underlying,date\nIDX,2024-03-29\nOTHER,2024-05-01\nIDX,2024-12-25',
    'Holiday\t2024\nGood Friday\tFriday, March 29\nChristmas\tWednesday, December 25*',
    'date\n20240329\n20241225',
    'Friday, 29 March 2024\nWednesday, 25 December 2024',
    'March 29, 2024\nDecember 25, 2024',
  ])('reads %j', async (text) => {
    expect(await seriesOf(text)).toMatchObject({ kind: 'holidays', rows: ['2024-03-29', '2024-12-25'] });
  });

  it('reads a column a year', async () => {
    const { rows } = await seriesOf('Holiday,2024,2025\nGood Friday,2024-03-29,2025-04-18');
    expect(rows).toEqual(['2024-03-29', '2025-04-18']);
  });
});
