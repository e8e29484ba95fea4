import { describe, expect, it } from 'vitest';
import { csvFile, file, problemOf, read } from './invented-market.ts';
import { DATE, NATIVE_PRICES, NATIVE_VOLS, SPOT } from './invented-quotes.ts';

const SURFACE = csvFile(NATIVE_VOLS);
const kinds = (findings) => findings.map(({ kind }) => kind);
const byDate = (heading, first, second) => `Date,${heading}\n2024-03-12,${first}\n2024-03-13,${second}`;

describe('what stands beside a date is not taken for closes or holidays', () => {
  it.each([
    ['a.csv', byDate('Last Dividend', 1.1, 1.2), 'dividends'],
    ['a.csv', byDate('Dividend Yield', 1.1, 1.2), 'dividends'],
    ['a.csv', byDate('Rate', 5.31, 5.32), 'a rate'],
    ['a.csv', 'observation_date,SOFR\n2024-03-12,5.31\n2024-03-13,5.32', 'a rate'],
    ['a.csv', byDate('DGS10', 4.1, 4.2), 'a rate'],
    ['a.csv', byDate('Close Yield', 4.1, 4.2), 'a yield'],
    ['a.csv', 'Effective Date,Rate Type,Rate (%),Volume ($Billions)\n03/13/2024,SOFR,5.31,1800', 'a rate'],
    ['a.csv', byDate('Volume', 5000, 5010), 'volumes'],
    ['a.csv', byDate('Open Interest', 5000, 5010), 'volumes'],
    ['a.csv', byDate('log_return', 0.01, -0.02), 'returns'],
    ['a.csv', byDate('Change %', '0.1%', '0.2%'), 'returns'],
    ['a.csv', byDate('Realised Vol', 12, 13), 'vols'],
    ['a.csv', byDate('Montant', 1.1, 1.2), 'payments'],
    ['a.csv', byDate('Target Price', 5100, 5110), 'other than closes'],
    ['a.csv', byDate('Market Cap', 5000, 5010), 'other than prices'],
    ['a.csv', byDate('PnL', 5000, 5010), 'other than prices'],
    ['a.csv', 'Fixing Date\n2024-03-15\n2024-06-14', 'bare dates'],
    ['trading_days.csv', 'Date\n2024-03-12\n2024-03-13', 'bare dates'],
    ['a.csv', byDate('High', 5000, 5010), 'other than closes'],
    ['a.csv', byDate('Stock Splits', '2:1', '3:1'), 'corporate events'],
    ['earnings.csv', 'Date,Quarter\n2024-01-25,Q4\n2024-04-25,Q1', 'corporate events'],
    ['dividend_yields.csv', 'Date,1Y,2Y\n2024-03-13,1.5,1.6', 'dividends'],
    ['dividend_yields.csv', 'Tenor,Yield\n1Y,1.5\n2Y,1.6', 'dividends'],
    ['returns.csv', 'Date,1D,1W,1M\n2024-03-13,1.5,1.6,2', 'returns'],
  ])('%s: %j', async (name, text, content) => {
    expect((await problemOf(file(name, text))).message).toContain(content);
    const { days, series, notes } = await read([SURFACE, file(name, text)]);
    expect([days.length, series]).toEqual([1, []]);
    expect(notes).toMatchObject([
      { kind: 'file-left-out', severity: 'warning', message: expect.stringContaining(name) },
    ]);
  });
});

describe('levels that nothing calls closes', () => {
  const bare = '2024-03-12,4990\n2024-03-13,5001';

  it.each([bare, byDate('Value', 4990, 5001), byDate('CPI Index', 4990, 5001)])(
    '%j needs a known spot or an answer',
    async (text) => {
      const levels = file('data.csv', text);
      expect((await problemOf(levels)).message).toContain('--kind spots');
      for (const [files, options] of [
        [levels, { kind: 'spots' }],
        [[SURFACE, levels], {}],
        [levels, { known: { spots: [{ date: DATE, level: SPOT }] } }],
      ]) {
        expect((await read(files, options)).series).toMatchObject([
          { kind: 'closes', rows: [{ level: 4990 }, { level: 5001 }] },
        ]);
      }
    },
  );

  it.each([
    ['dividends.csv', byDate('Close', 1.1, 1.2), 'speaks of dividends'],
    ['r.csv', 'Date,IDX\n2024-03-11,0.012\n2024-03-12,0.004\n2024-03-13,0.009', 'as no price does'],
  ])('are asked about where the rest of %s belies the heading', async (name, text, doubt) => {
    expect((await problemOf(file(name, text))).message).toContain(doubt);
  });

  it("are closes where the file's name says so", async () => {
    expect((await read(file('closes.csv', bare))).series[0].kind).toBe('closes');
  });
});

describe('closes under other names', () => {
  const daily = '2024-03-11,4980\n2024-03-12,4990\n2024-03-13,5001';
  const headings = ['Fixing', 'TRDPRC_1', 'PRC', 'Cours de clôture', 'Price Return', 'Close (ex-dividend)', '收盘点位'];

  it.each([
    ...headings.map((heading) => ['a.csv', `Date,${heading}\n${daily}`]),
    ['IDX.csv', daily],
    ['idx_history_2024.csv', `Date,Value\n${daily}`],
  ])('%s: %j', async (name, text) => {
    const { series } = await read(file(name, text));
    expect(series).toMatchObject([{ kind: 'closes', rows: [{ level: 4980 }, { level: 4990 }, { level: 5001 }] }]);
  });

  it.each([
    ['IDX.csv', '2023-06-15,1.1\n2023-09-15,1.15\n2023-12-15,1.2'],
    ['IDX_weights.csv', daily],
    ['a.csv', byDate('Price Return', 1.1, 1.2)],
  ])('but not %s: %j', async (name, text) => {
    expect((await problemOf(file(name, text))).message).toContain('nothing says');
  });
});

describe('closes are held against the known spots', () => {
  const far = file('tnx.csv', 'Date,Close\n2023-11-01,4.7\n2023-12-15,3.9');

  it.each([
    ['of the same import', [SURFACE, far], {}],
    ['that only the strikes suggest', [csvFile(NATIVE_PRICES.map((row) => row.toSpliced(1, 1))), far], {}],
    ['that the workspace implied', far, { known: { surfaceSpots: [{ date: DATE, level: SPOT }] } }],
  ])('%s, though they share no day', async (_, files, options) => {
    expect((await problemOf(files, options)).message).toMatch(/tnx.csv: the levels are far from .*3.9 on 2023-12-15/);
  });

  it.each([
    ['ES_futures.csv', 'Settle', 'futures or forwards'],
    ['a.csv', 'SX5E Index', 'another index than SPX'],
  ])('but agreeing with them does not clear %s, %s', async (name, heading, doubt) => {
    const files = [SURFACE, file(name, byDate(heading, 4990, 5010))];
    expect((await problemOf(files, { underlying: 'SPX' })).message).toContain(doubt);
    expect((await read(files, { underlying: 'SPX', kind: 'spots' })).series[0].kind).toBe('closes');
  });

  it('takes the answer for the levels alone, and still warns', async () => {
    const dividends = file('d.csv', byDate('Dividend', 1, 2));
    const { days, series, notes } = await read([SURFACE, far, dividends], { kind: 'spots' });
    expect([days.length, series.length]).toEqual([1, 1]);
    expect(kinds(notes)).toEqual(['closes-against-spots', 'dividends-owner']);
  });

  it('warns a day that does not fit the closes that came before it', async () => {
    const known = { closes: [{ date: '2023-12-15', level: 1.25 }] };
    expect(kinds((await read(SURFACE, { known })).days[0].findings)).toEqual(['closes-against-spots']);
  });

  it('gives quotes with no spot the close that comes with them', async () => {
    const files = [csvFile(NATIVE_VOLS.map((row) => row.toSpliced(1, 1))), file('c.csv', byDate('Close', 4990, SPOT))];
    expect((await read(files)).days[0].surface.spot).toBe(SPOT);
  });
});
