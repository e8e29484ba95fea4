import { describe, expect, it } from 'vitest';
import { NumericalError } from '../../src/engine/errors.ts';
import { localVolAt, meanLocalVariances } from '../../src/engine/local-vol/grid.ts';
import { fitMarketSurface } from '../../src/engine/local-vol/market-surface.ts';
import { impliedVolAt, impliedVolsOn, priceOnLocalVol } from '../../src/engine/local-vol/pricing.ts';
import { shiftImpliedVols } from '../../src/engine/local-vol/shift.ts';
import { normalCdf } from '../../src/engine/math/normal.ts';
import { createRandom } from '../../src/engine/math/random.ts';
import { simulatedVols } from './independent.ts';
import { atmVariance, evenly, listedDay } from './support.ts';

const flat = (vol) => ({ periods: [{ until: 1, logStrikes: [0], vols: [vol] }] });
const skewed = fitMarketSurface(listedDay()).localVol;
const smileAt = (years, deviations) => ({
  years,
  logStrikes: deviations.map((deviation) => deviation * Math.sqrt(atmVariance(years))),
});

describe('the grid', () => {
  const grid = {
    periods: [
      { until: 1, logStrikes: [-1, 1], vols: [0.4, 0.2] },
      { until: 2, logStrikes: [0], vols: [0.1] },
    ],
  };

  it('is defined at every time and strike', () => {
    expect([localVolAt(grid, 0, -5), localVolAt(grid, 1, 5), localVolAt(grid, 99, 0)]).toEqual([0.4, 0.2, 0.1]);
    expect(localVolAt(grid, 0.5, 0.5)).toBeCloseTo(0.25, 14);
  });

  it('averages the variance over a step that crosses periods', () => {
    const variances = meanLocalVariances(grid, 0.5, 2.5, { first: -2, spacing: 1, count: 5 });
    for (const [at, vol] of [0.4, 0.4, 0.3, 0.2, 0.2].entries()) {
      expect(variances[at]).toBeCloseTo(0.25 * vol * vol + 0.75 * 0.01, 14);
    }
  });
});

describe('prices on a local vol', () => {
  it.each([0.05, 0.2, 0.45])("are Black's on a flat vol of %s, from a week to ten years", (vol) => {
    for (const years of [7 / 365, 0.0833, 0.7, 10]) {
      const deviation = vol * Math.sqrt(years);
      const logStrikes = [-2, -0.7, -1e-4, 0, 1e-4, 1.1, 2].map((z) => z * deviation);
      const [vols] = impliedVolsOn(flat(vol), [{ years, logStrikes }]);
      for (const implied of vols) expect(Math.abs(implied - vol)).toBeLessThan(0.0002);
      const signedStrikes = logStrikes.flatMap((k) => [50 * Math.exp(k), -50 * Math.exp(k)]);
      const [digitals] = priceOnLocalVol(flat(vol), [{ kind: 'digital', years, forward: 50, signedStrikes }]);
      logStrikes.forEach((k, at) => {
        const call = normalCdf(-k / deviation - deviation / 2);
        expect(Math.abs(digitals[2 * at] - call)).toBeLessThan(2e-4);
        expect(Math.abs(digitals[2 * at + 1] - (1 - call))).toBeLessThan(2e-4);
      });
    }
  });

  it.each([
    [90, 2.95517],
    [100, 7.64217],
    [110, 14.78425],
  ])('match BENCHOP (von Sydow and others 2015) at a spot of %s', (spot, value) => {
    const logStrikes = evenly(-2, 2, 201);
    const periods = evenly(0.01, 1, 100).map((until) => {
      const years = until - 0.005;
      const levels = logStrikes.map((k) => (spot / 100) * Math.exp(0.03 * years + k));
      const vols = levels.map((level) => 0.15 + (0.15 * (0.5 + 2 * years) * (level - 1.2) ** 2) / (level ** 2 + 1.44));
      return { until, logStrikes, vols };
    });
    const group = { kind: 'european', years: 1, forward: spot * Math.exp(0.03), signedStrikes: [100] };
    expect(Math.abs(Math.exp(-0.03) * priceOnLocalVol({ periods }, [group])[0][0] - value)).toBeLessThan(1e-3);
  });

  it('do not depend on what else is priced', () => {
    const group = (years) => ({ kind: 'european', years, forward: 101, signedStrikes: [-80, 100, 125] });
    const together = priceOnLocalVol(skewed, [40, 0.777, 0.7769, 0.001].map(group));
    expect(together[1]).toEqual(priceOnLocalVol(skewed, [group(0.777)])[0]);
  });

  it('hold no arbitrage, even on a local vol that jumps about', () => {
    const random = createRandom(3);
    const logStrikes = evenly(-0.5, 0.5, 41);
    const periods = evenly(0.05, 1, 20).map((until) => ({
      until,
      logStrikes,
      vols: logStrikes.map(() => 0.02 * 100 ** random.uniform()),
    }));
    const signedStrikes = evenly(0.3, 2, 1701);
    const groups = evenly(0, 1.2, 200).map((years) => ({ kind: 'european', years, forward: 1, signedStrikes }));
    const calls = priceOnLocalVol({ periods }, groups);
    const margins = calls.map((row, time) =>
      Math.min(
        ...row.slice(2).map((call, at) => call - 2 * row[at + 1] + row[at]),
        ...row.slice(1).map((call, at) => row[at] - call),
        ...row.map((call, at) => call - (calls[time - 1]?.[at] ?? 0)),
      ),
    );
    expect(Math.min(...margins)).toBeGreaterThan(-1e-12);
  });

  it('keep parity, and give the intrinsic value at expiry and at absurd strikes', () => {
    const price = (kind, years, signedStrikes) =>
      priceOnLocalVol(skewed, [{ kind, years, forward: 100, signedStrikes }])[0];
    const [call, put] = price('european', 2, [90, -90]);
    expect(call - put).toBeCloseTo(10, 11);
    expect(price('european', 0, [75, -75, -125])).toEqual([25, 0, 25]);
    expect(price('european', 1, [0, 1e12])).toEqual([100, 0]);
    expect(price('digital', 1, [0, 1e12, -1e12])).toEqual([1, 0, 1]);
    expect(impliedVolAt(skewed, 0.01, 3)).toBeNull();
  });

  it('refuse a vol or a maturity that is no number', () => {
    expect(() => impliedVolAt(flat(Number.NaN), 1, 0)).toThrow(NumericalError);
    expect(() => impliedVolAt(flat(0.2), Number.NaN, 0)).toThrow(NumericalError);
  });

  it('are those of log-Euler paths', { timeout: 60_000 }, () => {
    const smile = smileAt(30 / 365, [-2, -1, 0, 1, 2]);
    const [vols] = impliedVolsOn(skewed, [smile]);
    simulatedVols(skewed, 30, smile.logStrikes, 200_000).forEach((simulated, at) => {
      expect(Math.abs(simulated - vols[at])).toBeLessThan(0.0015);
    });
  });
});

describe('a shift of the implied vols', () => {
  it.each([0.01, -0.01])('of %s moves every strike and maturity alike', (shift) => {
    const smiles = [0.05, 0.4, 1, 5].map((years) => smileAt(years, [-3, -1, 0, 1, 2]));
    const before = impliedVolsOn(skewed, smiles).flat();
    const after = impliedVolsOn(shiftImpliedVols(skewed, shift), smiles).flat();
    for (const [at, vol] of after.entries()) expect(Math.abs((vol - before[at]) / shift - 1)).toBeLessThan(0.02);
  });

  it('adds to a flat vol', () => {
    expect(localVolAt(shiftImpliedVols(flat(0.2), 0.01), 3, 1)).toBeCloseTo(0.21, 4);
  });
});
