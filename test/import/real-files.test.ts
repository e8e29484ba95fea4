import { describe, expect, it } from 'vitest';
import { isTableFileName } from '../../src/common/market-files.ts';
import { zeroRateAt } from '../../src/engine/market/curve.ts';
import { summariseExpiry } from '../../src/engine/market/expiry-summary.ts';
import { atmVolOf, surfaceVolAt } from '../../src/engine/market/surface-vols.ts';
import { discountAt, forwardAt, termStructureOf } from '../../src/engine/market/term-structure.ts';
import { median } from '../../src/engine/math/statistics.ts';
import { readNamedFiles } from '../../src/main/hosts/disk.ts';
import { hasSharedData, marketDataPath } from '../support/shared-data.ts';
import { problemOf, read } from './invented-market.ts';

// Expected figures are those published with the files. They are approximate, so vols get half a point.

const filesOf = (path) => readNamedFiles([marketDataPath(path)], isTableFileName);
const daysOf = async (path, options) => (await read(filesOf(path), options)).days;
const surfacesOf = async (path, options) => (await daysOf(path, options)).map(({ surface }) => surface);
const atmPoints = (surface, years) => 100 * surfaceVolAt(surface, years, forwardAt(termStructureOf(surface), years));
/** Short vols move with the weekday of expiry, so the one-month figures are those of the nearest listed expiry. */
const monthPoints = ({ slices }) =>
  100 * atmVolOf(slices.toSorted((a, b) => Math.abs(a.years - 1 / 12) - Math.abs(b.years - 1 / 12))[0]);

function expectWithin(points, low, high = low) {
  expect(points).toBeGreaterThanOrEqual(low - 0.5);
  expect(points).toBeLessThanOrEqual(high + 0.5);
}

const NIKKEI_COLUMNS =
  'UnderlyingName=root ContractMonth=expiry StrikePrice=strike CallClose=put-price UnderlyingClose=call-price BaseVolatility=spot'.split(
    ' ',
  );

describe.skipIf(!hasSharedData)("vendors' files (need ../shared/market-data)", { timeout: 60_000 }, () => {
  it.each([
    ['cboe-quote-table-2022', {}, '2022-02-04', 4500.53, 19.7, 21.2],
    ['cboe-quote-table-2011', {}, '2011-01-24', 1290.59, 13.6, 20.4],
    ['cboe-datashop-spx', {}, '2019-05-14', 2838.97, 15.9, 15.9],
    ['yfinance-spx', {}, '2026-01-30', 6936, 14.1, 17.2],
    ['optionmetrics-spx-2005-2011/spx-2005-09-15.csv', {}, '2005-09-15', 1228, 10.8],
    ['optionmetrics-spx-2005-2011/spx-2011-09-15.csv', {}, '2011-09-15', 1208, 28.4],
    ['bloomberg-matrix-spx/vol_surface_14_04_2026.xlsx', { rate: 0.04 }, '2026-04-14', 6953.9, 14.4],
    ['bloomberg-matrix-spx/vol_surface_20_04_2026.xlsx', { rate: 0.04 }, '2026-04-20', 7106.4, 15.5],
  ])('%s', async (path, options, date, spot, month, year) => {
    const [surface] = await surfacesOf(path, options);
    expect(surface.date).toBe(date);
    expect(surface.spot / spot).toBeCloseTo(1, 3);
    expectWithin(monthPoints(surface), month);
    if (year) expectWithin(atmPoints(surface, 1), year);
  });

  it.each([
    ['optionmetrics-spx-2020', {}, 3, 17.5, 19.1],
    ['nse-nifty', { date: '2026-04-01' }, 5, 25, 26],
  ])('%s', async (path, options, expiries, low, high) => {
    const [{ slices }] = await surfacesOf(path, options);
    expect(slices).toHaveLength(expiries);
    for (const slice of slices) expectWithin(100 * atmVolOf(slice), low, high);
  });

  it("nse-nifty, whose rate is near India's 6% and not the 16% of its wide quotes", async () => {
    const [{ slices }] = await surfacesOf('nse-nifty', { date: '2026-04-01' });
    expectWithin((-100 * Math.log(slices[0].discount)) / slices[0].years, 5.5, 7);
  });

  it('optionsdx-aapl, whose prices give away that they are American', async () => {
    const [{ surface, findings }] = await daysOf('optionsdx-aapl');
    for (const years of [0.02, 0.25, 1, 2]) expectWithin(atmPoints(surface, years), 28, 34);
    expect(findings.map(({ kind }) => kind)).toContain('american-options');
  });

  it('cboe-datashop-vix, with forwards from parity and no binary options', async () => {
    const [{ slices }] = await surfacesOf('cboe-datashop-vix', { underlying: 'VIX' });
    expect([slices[0], slices.at(-1)].map(({ forward }) => forward.toFixed(1))).toEqual(['14.6', '19.7']);
    expect(Math.min(...slices.map(atmVolOf))).toBeGreaterThan(0.5);
  });

  it('spx-vix-2023-02-15, whose bids and asks are vols', async () => {
    const [spx] = await surfacesOf('spx-vix-2023-02-15/spx_implied_vol_20230215.csv', { rate: 0.045 });
    const [vix] = await surfacesOf('spx-vix-2023-02-15/vix_implied_vol_20230215.csv', {
      rate: 0.045,
      underlying: 'VIX',
    });
    expect([spx.date, spx.slices.length, vix.slices.length]).toEqual(['2023-02-15', 48, 12]);
    expect(spx.slices[0].forward).toBeCloseTo(4146.74, 2);
    // At-the-money vol lies a few points under the VIX, which closed at 18.23.
    expectWithin(monthPoints(spx), 15, 18);
  });

  it('dax-2002-07-05 and its curve', async () => {
    const [{ slices }] = await surfacesOf('dax-2002-07-05');
    expect(slices.flatMap(({ quotes }) => quotes)).toHaveLength(104);
    expect(slices[7].discount).toBeCloseTo(Math.exp((-0.0401 * 703) / 365), 12);
  });

  it('dax-surfaces-2006-2011', async () => {
    const surfaces = await surfacesOf('dax-surfaces-2006-2011/dax-sheet.csv');
    expect(surfaces).toHaveLength(1435);
    const peak = surfaces.toSorted((a, b) => atmVolOf(b.slices[0]) - atmVolOf(a.slices[0]))[0];
    expect(peak.date).toBe('2008-10-16');
    expectWithin(100 * atmVolOf(peak.slices[0]), 89.6);
  });

  it('spx-weekly-2011', async () => {
    const short = (await surfacesOf('spx-weekly-2011')).map(monthPoints);
    expect(short).toHaveLength(52);
    expectWithin(Math.min(...short), 12);
    expectWithin(Math.max(...short), 37);
  });

  it('sx5e-2010-03, where a zero is no quote', async () => {
    const [{ slices }] = await surfacesOf('sx5e-2010-03', { date: '2010-03-01', spot: 100, rate: 0 });
    expect(slices.map(({ years }) => years)).toEqual([0.025, 0.101, 0.197, 0.274, 0.523, 0.772, 1.769]);
    expect(slices.flatMap(({ quotes }) => quotes)).toHaveLength(98);
  });

  it('dax-chains-1997-01, once mapped', async () => {
    expect((await problemOf(filesOf('dax-chains-1997-01'))).needsMapping).toBe(true);
    const columns = 'day,month,year,option-type,days,strike,price,adjusted-spot,rate,-,spot'.split(',');
    const surfaces = await surfacesOf('dax-chains-1997-01', { columns });
    expect(surfaces).toHaveLength(21);
    // The file's own vol for the put at 2450, 14 days out, which the mapping leaves unread.
    expect(surfaces[0].slices[0].quotes[0].impliedVol).toBeCloseTo(0.315976847, 4);
    expectWithin(
      100 *
        median(
          surfaces.flatMap(({ slices }) => slices.flatMap(({ quotes }) => quotes.map((quote) => quote.impliedVol))),
        ),
      17,
      18,
    );
  });

  it('nikkei-chains-2026, refused as it is labelled and read once mapped', async () => {
    const path = 'nikkei-chains-2026/daily/options_20260630.csv';
    expect((await problemOf(filesOf(path), { rate: 0.01 })).needsMapping).toBe(true);
    expect((await problemOf(filesOf(path), { columns: NIKKEI_COLUMNS })).question.option).toBe('expiryRule');
    const [surface] = await surfacesOf(path, { columns: NIKKEI_COLUMNS, expiryRule: 'second-friday' });
    expect([surface.date, surface.slices[0].expiry]).toEqual(['2026-06-30', '2026-07-10']);
    expectWithin(atmPoints(surface, 1), 27, 30);
  });

  it('vix-daily and us-treasury-2004-2019', async () => {
    const [closes] = (await read(filesOf('vix-daily'), { underlying: 'VIX' })).series;
    expect(closes.rows).toHaveLength(9235);
    expect(closes.rows).toContainEqual({ date: '2020-03-16', level: 82.69 });
    const [{ rows: curves }] = (await read(filesOf('us-treasury-2004-2019'))).series;
    expect(curves[0].date).toBe('2004-01-02');
    expect(zeroRateAt(curves[0].curve, 1)).toBeCloseTo(0.0131, 4);
  });

  it.each(['spx-dax-2023-06-05/options.csv', 'spx-dax-2023-06-05'])('%s, with no flags', async (path) => {
    const [dax, spx] = await daysOf(path, { underlying: undefined });
    expect([dax.underlying, spx.underlying]).toEqual(['DAX', 'SPX']);
    expectWithin(atmPoints(dax.surface, 1), 17);
    expectWithin(atmPoints(spx.surface, 1), 16.3);
    // Each is discounted in its own currency.
    const ratePoints = ({ surface }) => -100 * Math.log(discountAt(termStructureOf(surface), 1));
    expectWithin(ratePoints(dax), 3.7);
    expectWithin(ratePoints(spx), 5.2);
  });

  it('spy-american-2022, by its symbols and with its dividends', async () => {
    const { days, series } = await read(filesOf('spy-american-2022'), {
      underlying: 'SPY',
      date: '2022-04-14',
      spot: 437.79,
    });
    const [{ surface, findings }] = days;
    expect([surface.slices[0].expiry, series]).toEqual(['2022-04-18', []]);
    expect(findings.map(({ kind }) => kind)).toContain('expiry-conflict');
    const wing = summariseExpiry(
      surface.slices.find(({ expiry }) => expiry === '2023-03-31'),
      surface,
    );
    expect(wing.atmIsEstimated).toBe(true);
    expectWithin(100 * wing.atmVol, 22);
    // 1.577 went ex on the day of the June expiry. Read as European, the calls hide half of it.
    const [may, june] = ['2022-05-20', '2022-06-17'].map((date) =>
      surface.slices.find(({ expiry }) => expiry === date),
    );
    expect(may.forward * may.discount - june.forward * june.discount).toBeCloseTo(1.577, 1);
    expect(findings.filter(({ kind, severity }) => severity === 'warning' && kind.endsWith('-arbitrage'))).toEqual([]);
  });

  it('the old workbook', async () => {
    expect((await problemOf(filesOf('dax-surfaces-2006-2011/DAX Bloomi.xls'))).message).toContain('Save As');
  });
});
