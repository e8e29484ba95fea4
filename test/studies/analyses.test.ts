import { describe, expect, it } from 'vitest';
import { cellsOf } from '../../src/engine/calibration/settings.ts';
import { addDays, addMonths } from '../../src/engine/market/dates.ts';
import { analyse } from '../../src/engine/studies/analyse.ts';
import { studyDefinitionSchema } from '../../src/engine/studies/definition.ts';
import { marketFindings } from '../../src/engine/studies/market-history.ts';
import { StudyData } from '../../src/engine/studies/study-data.ts';

const HESTON = { v0: 0.04, kappa: 2, theta: 0.04, volOfVol: 0.3, rho: -0.7 };
const BATES = { ...HESTON, lambda: 0.1, jumpMean: -0.1, jumpVol: 0.1 };
const dateOf = (day) => addDays('2024-01-01', day);
const everyError = (error) => Object.fromEntries(['ap', 'rp', 'ai', 'rmse', 'ape'].map((id) => [id, error]));

/** `cellOn(cell, day)` gives a failure, or what differs from a plain fit. */
function analysed({ preset, calibration, dayCount = 3, cellOn, expiriesOn = () => [], period, skip }) {
  const products = [{ id: 'call', product: 'european', years: 1, terms: { optionType: 'call', strike: 1.1 } }];
  const definition = studyDefinitionSchema.parse({ preset, underlying: 'X', calibration, products });
  const days = Array.from({ length: dayCount }, (_, day) => ({
    date: dateOf(day),
    previousDate: day > 0 ? dateOf(day - 1) : null,
    ...{ spot: 100, atmVol: 0.2, longestExpiryYears: 2, moneynessRange: [0.5, 1.5], hedge: null },
    sample: { quotes: 1, expiries: expiriesOn(day) },
    cells: cellsOf(definition.calibration).map((cell) => {
      const { failure = null, price = 1, vanilla = 1, error = 1, outside = 2, ...moved } = cellOn(cell, day);
      if (failure) return { ...cell, failure, outOfSampleErrors: null, prices: null, pricingFailure: null };
      return {
        ...{ ...cell, failure, pricingFailure: null },
        parameters: { ...(cell.model === 'bates' ? BATES : HESTON), ...moved },
        errors: everyError(error),
        outOfSampleErrors: day > 0 ? everyError(outside) : null,
        prices: [{ product: 'call', value: price, standardError: 0.01, vanilla }],
      };
    }),
  })).filter((_, day) => day !== skip);
  const { conclusion, parts, notices } = analyse(new StudyData(definition, days, period));
  const findings = parts.flatMap((part) => part.findings);
  return { conclusion, notices, findings, rows: (id) => findings.find((finding) => finding.id === id)?.rows };
}

describe('the analyses', () => {
  it('conclude on the best cell and on how far prices differ, and on nothing where there is one cell', () => {
    const concluded = (models) =>
      analysed({
        preset: 'model-risk',
        calibration: { models, functionals: ['rmse'] },
        cellOn: ({ model }) => (model === 'bates' ? { price: 11, error: 0.5, outside: 1 } : { price: 9 }),
      }).conclusion;
    const [prices, ranks] = concluded(['heston', 'bates']);
    // The sample deviation of 9 and 11 is the root of 2.
    expect(prices).toContain('14.1% of the price');
    expect(ranks).toBe('Of 2 cells, Bates ranks first overall. The closest fit: Bates. The best out of sample: Bates.');
    expect(concluded(['heston'])).toEqual([]);
  });

  it('take the median of daily quotients, without the day that failed', () => {
    const { rows, notices } = analysed({
      preset: 'calibration-risk',
      calibration: { models: ['heston', 'bates'], functionals: ['ap', 'rp', 'ai'] },
      dayCount: 4,
      cellOn: ({ model, functional }, day) => {
        if (functional !== 'ap') return { price: model === 'bates' ? 8 : 10 };
        return day === 3 && model === 'heston'
          ? { failure: 'No convergence.' }
          : { price: [11, 15, 12, 99][day], error: day };
      },
    });
    expect(rows('functional-quotients')[0]).toEqual({
      product: 'call',
      cells: 'Heston',
      'AP/RP': 1.2,
      'AP/AI': 1.2,
      'RP/AI': 1,
    });
    expect(rows('model-quotients')).toEqual([{ product: 'call', AP: 1, RP: 0.8, AI: 0.8 }]);
    expect(rows('mean-errors')[0]).toMatchObject({ days: 3, ap: 1 });
    expect(rows('standard-errors')[0]).toMatchObject({ heston: 0.001, bates: 0.00125 });
    expect(rows('failures')).toMatchObject([{ cell: 'Heston · AP', days: 1, reason: 'No convergence.' }]);
    expect(notices).toEqual([expect.stringMatching(/On 1 day a cell failed/)]);
  });

  it('split Guillaume and Schoutens’ risk by its source, and show a procedure as not run', () => {
    const { rows, notices } = analysed({
      preset: 'reduced-calibration',
      calibration: { models: ['heston'], functionals: ['rmse', 'ape'], procedures: ['full', 'ewma', 'market-implied'] },
      dayCount: 5,
      skip: 2,
      cellOn: ({ functional, procedure }, day) => {
        if (procedure === 'market-implied') return { failure: 'Import its chain.' };
        return { price: procedure === 'full' ? 9 : 11, kappa: day * day + (functional === 'ape' ? 3 : 0) };
      },
    });
    expect(rows('risk-by-procedure')[0].RMSE).toBeCloseTo(Math.SQRT2 / 10, 12);
    expect(rows('risk-by-functional')[0]).toEqual({
      product: 'call',
      Full: 0,
      EWMA: 0,
      'Market-implied (not run)': null,
    });
    expect(rows('risk-by-both')[0]['All cells']).toBeCloseTo(Math.sqrt(4 / 3) / 10, 12);
    // From 0 to 1 and from 9 to 16: no change is taken across the missing day.
    expect(rows('parameter-changes')[0].kappa).toBe(4);
    expect(rows('parameter-spreads')[0]).toMatchObject({ kappa: 3, rho: 0 });
    expect(rows('ranking').at(-1)).toEqual({ rank: null, cell: 'APE · Market-implied (not run)', days: 0 });
    expect(notices).toEqual(['Not run: market-implied. Import its chain.']);
  });

  it('normalise Ender’s risk by each cell’s vanilla, over any sub-period', () => {
    const study = {
      preset: 'model-risk',
      calibration: { models: ['heston', 'bates'], functionals: ['rmse'] },
      cellOn: ({ model }, day) => (model === 'bates' ? { price: day === 0 ? 2 : 6, vanilla: 2 } : {}),
    };
    expect(analysed(study).rows('model-risk-by-moneyness')).toEqual([{ product: 'European call', '110%': 2 / 3 }]);
    expect(analysed({ ...study, period: { from: dateOf(1) } }).rows('model-risk-by-product')[0].mean).toBe(1);
  });

  it('rank on the days that all cells have, so that failing on a hard day does not flatter', () => {
    const { rows } = analysed({
      preset: 'model-risk',
      calibration: { models: ['heston', 'bates'], functionals: ['rmse'] },
      dayCount: 4,
      cellOn: ({ model }, day) => {
        if (model === 'bates') return { error: day === 3 ? 50 : 1, rho: day % 2 ? -0.7 : -0.1 };
        return day === 3 ? { failure: 'Too hard.' } : { error: 2, outside: 3 };
      },
    });
    const [first, second] = rows('ranking');
    expect(first).toMatchObject({ rank: 1, cell: 'Bates', fit: 1, outOfSample: 1, stabilityPlace: 2 });
    expect(first.stability).toBeCloseTo(0.6 / 0.75 / 8, 12);
    expect([second.fit, second.outOfSample]).toEqual([expect.closeTo(2, 12), expect.closeTo(1.5, 12)]);
  });

  it('mark the day on which an expiry leaves, and none for surfaces quoted by tenor', () => {
    const study = {
      preset: 'calibration-design',
      calibration: { models: ['heston'], functionals: ['ai'] },
      cellOn: (_cell, day) => ({ price: day === 2 ? 1.025 : 1 }),
    };
    const listed = analysed({
      ...study,
      expiriesOn: (day) => ['2024-05-01', '2025-01-01', '2026-01-01'].slice(day >> 1),
    });
    expect(listed.findings[0].charts[0].marks).toEqual([{ date: dateOf(2), label: '2024-05-01 leaves' }]);
    expect(listed.rows('jumps')[1]).toMatchObject({ onMarkedDays: expect.closeTo(0.025, 12), onOtherDays: 0 });
    const byTenor = analysed({ ...study, expiriesOn: (day) => [180, 365].map((tenor) => dateOf(day + tenor)) });
    expect(byTenor.findings[0].charts[0].marks).toEqual([]);
  });
});

describe('the market’s history', () => {
  const surfacesWith = (strikes) =>
    [0.2, 0.3, 0.25].map((level, day) => ({
      date: dateOf(day),
      spot: 100,
      slices: [1, 3, 12].map((months) => ({
        expiry: addMonths(dateOf(day), months),
        ...{ years: months / 12, forward: 100, discount: 1 },
        quotes: strikes.map((strike) => ({
          strike,
          impliedVol: (months === 12 ? 0.5 - level : level) + (100 - strike) / 1000,
        })),
      })),
    }));

  it('averages nine buckets and correlates them', () => {
    const { rows } = marketFindings(surfacesWith([40, 80, 90, 110, 120])).at(-1);
    expect(rows.map(({ mean }) => mean.toFixed(3))).toEqual(Array(3).fill(['0.270', '0.250', '0.230']).flat());
    expect([rows[0]['Medium high'], rows[0]['Long ATM']]).toEqual([expect.closeTo(1, 12), expect.closeTo(-1, 12)]);
  });

  it('narrows the at-the-money band, and says so, where nothing is quoted beyond it', () => {
    const { rows, note } = marketFindings(surfacesWith([90, 100, 110])).at(-1);
    expect(rows.map(({ days }) => days)).toEqual(Array(9).fill(3));
    expect(note).toMatch(/95% to 105%/);
  });
});
