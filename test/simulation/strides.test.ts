import { describe, expect, it } from 'vitest';
import { flatTermStructure } from '../../src/engine/market/term-structure.ts';
import { finenessOf } from '../../src/engine/simulation/plan/levels.ts';
import { refinementLevelOf } from '../../src/engine/simulation/plan/refinement.ts';
import { simulationSettingsSchema } from '../../src/engine/simulation/settings.ts';
import { discount, excessOfExtreme, geometricAsian, knockOut } from './black-scholes-formulas.ts';
import {
  asian,
  barrier,
  CONTINUOUS,
  day,
  digital,
  european,
  everyNth,
  expectNear,
  lookback,
  model,
  PARAMETERS,
  price,
} from './support.ts';
import { leveraged, local, localVolOf } from './surfaces.ts';

const PATHS = { paths: 66_560 };
const hestonLocalVol = localVolOf(model('heston'));
/** Today is a Thursday, and strides end on Thursdays. This is a Monday. */
const T = day(202);

const strideOf = (cells, settings = {}) =>
  finenessOf(refinementLevelOf(cells, simulationSettingsSchema.parse({ ...PATHS, ...settings }))).stride;

const FEW = { paths: 1280, controlVariates: false };

/** With a dividend that is a share of the spot. */
const paying = (years, logDrop) => ({
  curves: { ...flatTermStructure(100, 0.06, 0), payouts: [{ years, cash: 0, logDrop }] },
});

describe('strides', () => {
  it('are taken only where the variance changes little within them', () => {
    const rough = model('heston', { volOfVol: 0.8 });
    expect([model('merton'), local(hestonLocalVol)].map((cell) => strideOf([cell]))).toEqual([0, 0]);
    expect(strideOf([leveraged(hestonLocalVol, PARAMETERS.heston)])).toBe(1);
    expect([strideOf([rough]), strideOf([rough, rough])]).toEqual([null, 0]);
    expect(strideOf([model('svj-cj', { volOfVol: 0.1 })])).toBeNull();
  });

  it('keep a leverage’s first steps short in a basket too', () => {
    const settings = simulationSettingsSchema.parse(PATHS);
    const gradingOf = (cell) => finenessOf(refinementLevelOf([cell, cell], settings)).grading;
    expect([local(hestonLocalVol), leveraged(hestonLocalVol, PARAMETERS.heston)].map(gradingOf)).toEqual([1, 0]);
  });

  it.each([[{ sampler: 'pseudo-random' }], [{ stepsPerYear: 250 }], [{ scheme: 'euler' }], [{ paths: 1e6 }]])(
    'are not taken by a local vol under %j',
    (settings) => expect(strideOf([local(hestonLocalVol)], settings)).toBeNull(),
  );

  it('fill in the days and their extremes exactly under Black and Scholes', async () => {
    const geometric = asian({ average: 'geometric', fixings: everyNth(1, 202, 199), maturity: T, strike: null });
    const watched = { monitoring: CONTINUOUS, maturity: T };
    const [average, upAndOut, highest] = await price(
      model('black-scholes'),
      [geometric, barrier({ ...watched, barrier: 130 }), lookback({ ...watched, strike: 100 })],
      PATHS,
    );
    expectNear(average, geometricAsian(geometric, 100));
    expectNear(upAndOut, knockOut('call', 100, 95, 130, T));
    expectNear(highest, discount(T) * excessOfExtreme(1, 100, 100, T), { mostError: 0.002 });
  });

  it('put a jump on its own day', async () => {
    const dynamics = model('merton', { sigma: 0.05, lambda: 10 });
    const overWeekend = european({ optionType: 'put', start: day(201), strike: 0.97, maturity: T });
    const [fromToday] = await price(dynamics, [european({ optionType: 'put', strike: 97, maturity: T - day(201) })]);
    const [estimate] = await price(dynamics, [overWeekend], PATHS);
    expectNear(estimate, Math.exp(-0.02 * day(201)) * fromToday.value, { mostError: 0.03 });
  });

  it.each([56, 91])('reach a maturity that is a hair to either side of day %d, where one ends', async (days) => {
    const priceAt = async (hair) => {
      const contract = european({ maturity: days / 365 + hair });
      return (await price(model('merton'), [contract], FEW, { tradingDays: [] }))[0].value;
    };
    const onTheDay = await priceAt(0);
    for (const hair of [-8e-10, -3e-10, 3e-10, 8e-10, 1.2e-9]) expect(await priceAt(hair)).toBeCloseTo(onTheDay, 3);
  });

  it('give the same bits whether or not the book reaches a dividend at their end', async () => {
    for (const week of [9, 116, 123]) {
      const market = paying(day(5 * week), -0.04);
      const contract = european({ maturity: day(5 * week - 2) });
      const [alone] = await price(model('merton'), [contract], FEW, market);
      const [inBook] = await price(model('merton'), [contract, european({ maturity: day(5 * week) })], FEW, market);
      expect(alone, `week ${week}`).toEqual(inBook);
    }
  });

  it('do not take a dividend within them for a move along the skew', async () => {
    const afterwards = lookback({ monitoring: CONTINUOUS, start: day(201), maturity: day(204), runningExtreme: null });
    const priceWith = async (logDrop) =>
      (await price(model('heston', { volOfVol: 0.35 }), [afterwards], FEW, paying(day(201), logDrop)))[0].value;
    expect(strideOf([model('heston', { volOfVol: 0.35 })], FEW)).toBe(0);
    expect((await priceWith(-0.1)) / (await priceWith(0))).toBeCloseTo(Math.exp(-0.1), 4);
  });

  it('reprice a skewed surface on a day within a stride', async () => {
    const contracts = [80, 100, 115].flatMap((strike) => [
      european({ strike, maturity: T }),
      digital({ strike, maturity: T }),
    ]);
    const exact = await price(model('heston'), contracts);
    const simulated = await price(local(hestonLocalVol), contracts, { ...PATHS, controlVariates: false });
    for (const [at, estimate] of simulated.entries()) expectNear(estimate, exact[at].value);
  });

  it('price barriers and lookbacks under a skewed local vol as short steps do', async () => {
    const contracts = [
      barrier({ maturity: T }),
      barrier({ maturity: T, monitoring: CONTINUOUS, optionType: 'put', direction: 'down', knock: 'in', barrier: 75 }),
      lookback({ maturity: T, optionType: 'put' }),
    ];
    const fine = await price(local(hestonLocalVol), contracts, { ...PATHS, stepsPerYear: 250, seed: 2 });
    for (const [at, { value, standardError }] of (await price(local(hestonLocalVol), contracts, PATHS)).entries()) {
      expectNear({ value, standardError: Math.hypot(standardError, fine[at].standardError) }, fine[at].value);
    }
  });
});
