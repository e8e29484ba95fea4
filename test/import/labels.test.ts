import { describe, expect, it } from 'vitest';
import { csvFile, expectInventedSurface, file, problemOf, read, workbook } from './invented-market.ts';
import { DATE, OPTIONS, RATE, SPOT, YIELD } from './invented-quotes.ts';

const MARKET = { date: DATE, spot: SPOT, rate: RATE, dividendYield: YIELD };
const matrix = (vol) => [
  ['Tenor', '90%', '100%', '110%'],
  ...['6M', '1Y'].map((tenor) => [tenor, vol + 2, vol, vol - 1]),
];
const firstSmile = ({ surface }) => surface.slices[0].quotes;

describe('two underlyings never make one surface', () => {
  const rowsOf = (name, scale, level) =>
    OPTIONS.map((each) => [DATE, name, each.expiry, each.strike * scale, each.vol, level(each) * scale]);

  it.each([
    ['spot', () => SPOT],
    ['forward', ({ forward }) => forward],
  ])('where only the %s tells them apart', async (role, level) => {
    const header = ['date', 'Thing', 'expiry', 'strike', 'vol', role];
    const mixed = csvFile([header, ...rowsOf('IDX', 1, level), ...rowsOf('OTHER', 3.1, level)]);
    const carry = { rate: RATE, dividendYield: YIELD };
    expect((await problemOf(mixed, carry)).message).toContain('tells its underlyings or its days apart');
    expectInventedSurface((await read(mixed, { ...carry, columns: header.with(1, 'underlying') })).days[0]);
  });

  it('where a share is named like an adjusted contract of another', async () => {
    const chain = (root, shift) =>
      OPTIONS.map(({ expiry, strike, vol }) => [
        `${root}${expiry.slice(2).replaceAll('-', '')}C${strike}`,
        vol + shift,
      ]);
    const both = csvFile([['symbol', 'implied_vol'], ...chain('VOW', 0.1), ...chain('VOW3', 0)]);
    expectInventedSurface((await read(both, { ...MARKET, underlying: 'VOW3' })).days[0]);
  });

  it("where matrices stand under a terminal's tickers", async () => {
    const stacked = csvFile([
      ['SPX Index'],
      ['Spot', 5000],
      ...matrix(20),
      [],
      ['SX5E Index'],
      ['Spot', 4000],
      ...matrix(15),
    ]);
    const { days } = await read(stacked, { underlying: undefined, date: DATE, rate: RATE });
    expect(days.map((day) => [day.underlying, firstSmile(day)[1].strike, firstSmile(day)[1].impliedVol])).toEqual([
      ['SPX Index', 5000, 0.2],
      ['SX5E Index', 4000, 0.15],
    ]);
  });
});

describe('labels of other vendors', () => {
  it.each([
    ['买价', '卖价'],
    ['Volatilité achat', 'Volatilité vente'],
  ])('%s and %s are bids and asks', async (bid, ask) => {
    const { days } = await read(await workbook({ [bid]: matrix(19), [ask]: matrix(21) }), MARKET);
    expect(firstSmile(days[0])[1].impliedVol).toBeCloseTo(0.2, 12);
  });

  it('signed percentages are deltas where they run from puts to calls', async () => {
    const under = (labels) => file('v.csv', `Tenor,${labels}\n6M,24,22,20,19,18\n1Y,24,22,20,19,18`);
    const signed = await read(under('-10%,-25%,50%,25%,10%'), MARKET);
    expect(signed.days[0].surface).toEqual((await read(under('10DP,25DP,50DC,25DC,10DC'), MARKET)).days[0].surface);
  });

  it.each([
    '到期日,认购买价,认购卖价,行权价,认沽买价,认沽卖价',
    '満期日,コール買気配,コール売気配,権利行使価格,プット買気配,プット売気配',
  ])('%s has calls beside puts', async (header) => {
    const rows = OPTIONS.map(({ expiry, strike, call, put }) => [
      expiry,
      call - 0.01,
      call + 0.01,
      strike,
      put - 0.01,
      put + 0.01,
    ]);
    expectInventedSurface((await read(csvFile([header.split(','), ...rows]), MARKET)).days[0]);
  });

  it('a contract month may be written in Chinese or Japanese', async () => {
    const rows = OPTIONS.map(({ expiry, strike, vol }) => [
      `${expiry.slice(0, 4)}年${+expiry.slice(5, 7)}月`,
      strike,
      vol,
    ]);
    expectInventedSurface((await read(csvFile([['限月', 'strike', 'implied_vol'], ...rows]), MARKET)).days[0]);
  });
});

describe("a curve's heading", () => {
  const curve = (heading) => file('libor.csv', `${heading}\n6M,4\n5Y,4`);
  const ratesOf = async (heading, options) =>
    (await read(curve(heading), { date: DATE, kind: 'curve', ...options })).series[0].rows[0].curve.rates;
  const flat = [expect.closeTo(0.04, 12), expect.closeTo(0.04, 12)];

  it.each(['期限,即期收益率', '年限,ゼロレート'])(
    "%s says zero rates, whatever the file's name does",
    async (heading) => {
      expect(await ratesOf(heading)).toEqual(flat);
    },
  );

  it.each(['Tenor,Forward Rate', 'Tenor,Dividend Yield'])('%s is refused unless it is overruled', async (heading) => {
    expect((await problemOf(curve(heading), { date: DATE, kind: 'curve' })).message).toContain('--curve-kind');
    expect(await ratesOf(heading, { curveKind: 'zero' })).toEqual(flat);
  });
});
