import { describe, expect, it } from 'vitest';
import { selectSample } from '../../src/engine/calibration/sample.ts';
import { scoreParameters } from '../../src/engine/calibration/score.ts';
import { InputError } from '../../src/engine/errors.ts';
import { blackPrice, blackVega } from '../../src/engine/market/black.ts';
import { flatTermStructure } from '../../src/engine/market/term-structure.ts';
import { mean, sum } from '../../src/engine/math/statistics.ts';
import { dynamicsOf } from '../../src/engine/models/index.ts';
import { simulationSettingsSchema } from '../../src/engine/simulation/settings.ts';
import { simulate } from '../../src/engine/simulation/simulate.ts';
import { fitOne, marketLikeVol, run, settingsOf, surfaceOf } from './support.ts';

const scoreFlat = (surface, overrides) =>
  scoreParameters(surface, settingsOf(overrides), 'black-scholes', { sigma: 0.2 });

describe('each measure, against its definition', () => {
  const surface = surfaceOf(marketLikeVol);
  surface.slices[0].quotes.splice(0, 3);
  const optionsOf = (typesAt) =>
    surface.slices.flatMap((slice) =>
      slice.quotes.flatMap(({ strike, impliedVol: vol }) =>
        typesAt(strike).map((optionType) => {
          const option = { ...slice, optionType, strike, vol };
          const price = blackPrice(option);
          const weight = 1 / (surface.slices.length * slice.quotes.length);
          return { vol, price, weight, vega: blackVega(option), miss: blackPrice({ ...option, vol: 0.2 }) - price };
        }),
      ),
    );
  const options = optionsOf((strike) => [strike >= 100 ? 'call' : 'put']);
  const weighted = (missOf) => Math.sqrt(sum(options.map((option) => option.weight * missOf(option) ** 2)));
  const absolute = (chosen) => ({
    aae: mean(chosen.map(({ miss }) => Math.abs(miss))),
    ape: mean(chosen.map(({ miss }) => Math.abs(miss))) / mean(chosen.map(({ price }) => price)),
    arpe: mean(chosen.map(({ miss, price }) => Math.abs(miss) / price)),
  });

  it.each(
    Object.entries({
      ap: weighted(({ miss }) => miss),
      rp: weighted(({ miss, price }) => miss / price),
      ai: weighted(({ vol }) => 0.2 - vol),
      ri: weighted(({ vol }) => 0.2 / vol - 1),
      rmse: Math.sqrt(mean(options.map(({ miss }) => miss ** 2))),
      'iv-rmse': Math.sqrt(mean(options.map(({ vol }) => (0.2 - vol) ** 2))),
      vega: weighted(({ vol, vega }) => (0.2 - vol) * Math.sqrt(vega)) / weighted(({ vega }) => Math.sqrt(vega)),
      ...absolute(options),
    }),
  )('%s', (functional, expected) => {
    expect(scoreFlat(surface)[functional]).toBeCloseTo(expected, 10);
  });

  it.each([
    ['calls', ['call']],
    ['puts', ['put']],
    ['calls-and-puts', ['call', 'put']],
  ])('on the quote set %s', (quoteSet, types) => {
    const errors = scoreFlat(surface, { quoteSet });
    for (const [id, expected] of Object.entries(absolute(optionsOf(() => types))))
      expect(errors[id]).toBeCloseTo(expected, 10);
  });
});

describe('the volume error', () => {
  // The squared error is 0.0001 T, and the region is 0.4 + 0.2 T wide.
  const volAt = ({ years }) => 0.2 + 0.01 * Math.sqrt(years);
  const meanYears = (from, to) => {
    const power = (n) => (to ** n - from ** n) / n;
    return (0.4 * power(2) + 0.2 * power(3)) / (0.4 * power(1) + 0.2 * power(2));
  };

  it.each([[[60, 200, 400, 1600]], [[100, 130, 140, 150, 900, 1825]]])(
    'is the integral over the widening region, whatever the expiries',
    (days) => {
      expect(scoreFlat(surfaceOf(volAt, { days })).volume).toBeCloseTo(0.01 * Math.sqrt(meanYears(1 / 3, 4)), 5);
    },
  );

  it('follows a weighting density', () => {
    const surface = surfaceOf(volAt, { days: [60, 365, 730, 1600] });
    const volumeDensity = {
      years: [
        [0.999, 0],
        [1, 1],
        [2, 1],
        [2.001, 0],
      ],
    };
    expect(scoreFlat(surface, { volumeDensity }).volume).toBeCloseTo(0.01 * Math.sqrt(meanYears(1, 2)), 5);
    const wrongAbove = surfaceOf((_, strike) => (strike > 100 ? 0.3 : 0.2));
    expect(
      scoreFlat(wrongAbove, {
        volumeDensity: {
          moneyness: [
            [1, 1],
            [1.01, 0],
          ],
        },
      }).volume,
    ).toBe(0);
  });

  it('moves the error and a three-year cliquet less than iv-rmse does when an expiry drops out', async () => {
    // One market on two days: the second expiry goes from just over four months to just under.
    const grid = (age) => ({ days: [60, 122, 304, 486, 850, 1215].map((days) => days - age) });
    const surfaces = [0, 1].map((age) => surfaceOf(marketLikeVol, grid(age)));
    const cliquet = {
      kind: 'cliquet',
      maturity: 3,
      start: 0,
      resets: [1, 2, 3],
      lastResetLevel: 100,
      accruedReturn: 0,
    };
    const limits = { localFloor: -0.08, localCap: 0.08, globalFloor: 0, globalCap: null };
    const jumpsUnder = async (functional) => {
      const fits = surfaces.map((surface) => fitOne(surface, { functionals: [functional], region: 'dh-design' }));
      const prices = await simulate({
        curves: flatTermStructure(100, 0.03, 0.01),
        tradingDays: [],
        cells: fits.map(({ parameters }) => dynamicsOf('heston', parameters)),
        contracts: [{ ...cliquet, ...limits }],
        settings: simulationSettingsSchema.parse({ paths: 50_000, stepsPerYear: 100 }),
      });
      const jump = ([before, after]) => Math.abs(after / before - 1);
      return {
        error: jump(fits.map(({ errors }) => errors[functional])),
        price: jump(prices.map(({ value }) => value.values[0])),
      };
    };
    const [plain, volume] = [await jumpsUnder('iv-rmse'), await jumpsUnder('volume')];
    expect(volume.error).toBeLessThan(plain.error / 5);
    expect(volume.price).toBeLessThan(plain.price / 5);
  });

  it('covers the chosen region, and says so, where no expiry reaches four months', () => {
    const { cells, sample } = run(surfaceOf(marketLikeVol, { days: [20, 50] }), { functionals: ['volume'] });
    expect(cells[0].outcome.ok).toBe(true);
    expect(sample.notices[0]).toMatch(/cover the chosen region/);
  });
});

describe('regions', () => {
  const wide = surfaceOf(() => 0.2, { days: [7, 30, 100, 365, 800, 2000], strikes: [60, 72, 80, 100, 125, 140] });
  const kept = (overrides) =>
    Object.fromEntries(
      selectSample(wide, settingsOf(overrides)).smiles.map((smile) => [
        Math.round(365 * smile[0].slice.years),
        smile.map(({ strike }) => strike).join(' '),
      ]),
    );
  const ALL = '60 72 80 100 125 140';

  it.each([
    ['default', { 30: '100', 100: '80 100 125', 365: '72 80 100 125 140', 800: ALL }],
    ['dh-risk', { 100: '80 100 125', 365: '80 100 125', 800: ALL, 2000: ALL }],
    ['dh-design', { 365: '72 80 100 125', 800: ALL }],
    ['ender', { 30: '100', 100: '100', 365: '100 125' }],
  ])('%s keeps the quotes that it describes', (region, expected) => {
    expect(kept({ region })).toEqual(expected);
  });

  it("take the user's limits in place of their own, and say why each quote is out", () => {
    const { surface } = selectSample(
      wide,
      settingsOf({ regionLimits: { maxYears: 1, minMoneyness: 0.7, minPrice: 0.1 } }),
    );
    expect(surface[0].map(({ exclusion }) => exclusion)).toEqual([
      'strike-too-low',
      'worthless',
      'worthless',
      null,
      'worthless',
      'worthless',
    ]);
    expect([surface[2][1].exclusion, surface[4][0].exclusion]).toEqual(['too-cheap', 'too-long']);
  });

  it('report the mean maturity with each expiry weighing the same', () => {
    expect(run(wide, { region: 'dh-design', models: ['black-scholes'] }).sample.meanMaturity).toBeCloseTo(
      (365 + 800) / 730,
      12,
    );
  });

  it('give way, with a notice, where the default leaves one smile; a named one refuses', () => {
    const weeks = surfaceOf(marketLikeVol, { days: [7, 14, 21, 34], strikes: [94, 97, 100, 103, 106] });
    const { sample } = run(weeks, { region: 'default' });
    expect(sample.expiries).toHaveLength(4);
    expect(sample.notices[0]).toMatch(/only 5 quotes on 1 expiry, so its maturity limits were lifted/);
    expect(() => run(weeks, { region: 'dh-risk' })).toThrow(InputError);
  });

  it('fail only the models that have more parameters than quotes', () => {
    const { cells } = run(surfaceOf(marketLikeVol, { days: [90] }), { models: ['heston', 'bates'] });
    expect(cells.map(({ outcome }) => outcome.reason)).toEqual([undefined, expect.stringMatching(/8 parameters/)]);
  });
});
