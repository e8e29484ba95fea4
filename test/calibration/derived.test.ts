import { describe, expect, it } from 'vitest';
import { mapLeverage } from '../../src/engine/calibration/maps/leverage-map.ts';
import { mapAxesOf, mapLocalVol } from '../../src/engine/calibration/maps/vol-map.ts';
import { previousFitsOf } from '../../src/engine/calibration/request.ts';
import { compareSmiles, impliedDensity, modelCurves } from '../../src/engine/calibration/smiles.ts';
import { shiftedRequests } from '../../src/engine/calibration/stability.ts';
import { resultOf } from '../../src/engine/errors.ts';
import { fitMarketSurface } from '../../src/engine/local-vol/market-surface.ts';
import { dynamicsOfFit } from '../../src/engine/models/index.ts';
import { fitOf, fitOne, HESTON, marketLikeVol, modelSurface, run, settingsOf, surfaceOf } from './support.ts';

describe('a heston-lsv cell', () => {
  const surface = surfaceOf(marketLikeVol);
  const fixed = Object.fromEntries(Object.entries(HESTON).map(([name, value]) => [`heston.${name}`, [value, value]]));

  it.each([
    { models: ['heston-lsv-100'], functionals: ['ap'] },
    { models: ['heston-lsv-100', 'heston'], functionals: ['ap'], smooth: true },
    { models: ['heston-lsv-100', 'heston'], functionals: ['ai'], procedures: ['full', 'constrained'] },
  ])('takes fixed Heston parameters in the grid %j', (grid) => {
    expect(fitOne(surface, { procedures: ['constrained'], bounds: fixed, ...grid }).parameters).toEqual(HESTON);
  });

  it("starts from the previous day's parameters, though Heston is not in the grid", () => {
    const grid = { models: ['heston-lsv-50', 'local-vol'], functionals: ['ap'], procedures: ['previous-day'] };
    const { cells } = run(surface, grid);
    const { start } = fitOne(surface, grid, { previousFits: previousFitsOf(cells) }).search;
    for (const [name, value] of Object.entries(fitOf(cells[0]).parameters)) expect(start[name]).toBeCloseTo(value, 10);
  });

  it('refers the stability test to its lender', () => {
    const cell = { model: 'heston-lsv-50', functional: 'exact', procedure: 'full' };
    expect(() => shiftedRequests({ surface, settings: settingsOf() }, cell)).toThrow(/Test heston under ai/);
  });
});

describe("on Heston's own surface", () => {
  const parameters = { ...HESTON, volOfVol: 0.4 };
  const strikes = Array.from({ length: 19 }, (_, at) => 60 + 5 * at);
  const surface = modelSurface('heston', parameters, { days: [61, 122, 183, 274, 365, 548, 730], strikes });
  const market = fitMarketSurface(surface);
  const heston = { surface, settings: settingsOf(), model: 'heston', parameters };
  const derived = { ...heston, model: 'local-vol', parameters: {}, localVol: market.localVol };
  const { expiry } = surface.slices[4];

  it('the smiles and curves of local vol pass through the quotes', () => {
    const { quotes } = compareSmiles(derived)[4];
    for (const { modelVol, impliedVol } of quotes) expect(Math.abs(modelVol - impliedVol)).toBeLessThan(5e-4);
    const curve = modelCurves({ ...derived, expiries: [expiry] })[expiry];
    expect([curve[0], curve.at(-1)]).toEqual(
      [quotes[0], quotes.at(-1)].map(({ strike, modelVol }) => ({ strike, modelVol: expect.closeTo(modelVol, 10) })),
    );
    expect(compareSmiles({ ...derived, localVol: undefined })[4].quotes).toEqual(quotes);
  });

  it("the density of local vol is Heston's, within 2% of its peak", () => {
    const [exact, own] = [heston, derived].map((fitted) =>
      impliedDensity({ ...fitted, expiry }).map(({ model }) => model),
    );
    const largestMiss = Math.max(...own.map((density, at) => Math.abs(density - exact[at])));
    expect(largestMiss).toBeLessThan(0.02 * Math.max(...exact));
  });

  it('the map of the leverage is one near the money', () => {
    const all = mapAxesOf(market);
    const axes = { periods: all.periods.filter(({ from, to }) => from >= 0.25 && to <= 1), strikes: [0.85, 1, 1.1] };
    const dynamics = dynamicsOfFit('heston-lsv-100', { parameters, surface: market });
    const leverages = resultOf(mapLeverage({ dynamics, axes })).flat();
    expect(leverages).toHaveLength(12);
    for (const leverage of leverages) expect(Math.abs(leverage - 1)).toBeLessThan(0.03);
  });
});

describe('the map of a local vol', () => {
  const quotedTo = (years) => ({
    localVol: {
      periods: [
        { until: 0.8, logStrikes: [0], vols: [0.1] },
        { until: 1, logStrikes: [-1, 1], vols: [0.4, 0.2] },
      ],
    },
    quotedRanges: [{ years, low: Math.log(0.8), high: Math.log(1.1) }],
  });

  it('gives the root mean square over each period, and nothing where no path goes', () => {
    const axes = mapAxesOf(quotedTo(1));
    const map = mapLocalVol(quotedTo(1).localVol, axes);
    const row = axes.periods.findIndex(({ from, to }) => from === 0.75 && to === 1);
    const late = 0.3 - 0.1 * Math.log(0.9);
    expect(map[row][axes.strikes.indexOf(0.9)]).toBeCloseTo(Math.sqrt(0.2 * 0.1 ** 2 + 0.8 * late ** 2), 4);
    expect(axes.periods[row].quoted).toEqual([expect.closeTo(0.8, 12), expect.closeTo(1.1, 12)]);
    expect([map[0][0], map[0][axes.strikes.indexOf(1)]]).toEqual([null, 0.1]);
  });

  it.each([0.01, 1.02, 5, 12])('has a period that ends on a last expiry of %d years, and one beyond it', (years) => {
    const { periods } = mapAxesOf(quotedTo(years));
    expect(periods.findLast(({ quoted }) => quoted).to).toBe(years);
    expect(periods.at(-1).quoted).toBeNull();
    expect(periods.every(({ from, to }) => to > from)).toBe(true);
  });
});
