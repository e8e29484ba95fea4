import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readRealSurfaces } from '../../bench/real-surfaces.ts';
import { listArbitrage } from '../../src/engine/market/arbitrage/arbitrage.ts';
import { smoothSurface } from '../../src/engine/market/arbitrage/smoothing.ts';
import { splineRows } from '../../src/engine/math/natural-spline.ts';
import { createRandom } from '../../src/engine/math/random.ts';
import { dot, mean } from '../../src/engine/math/statistics.ts';
import { sampleMarket } from '../../src/engine/sample/market.ts';
import { hasSharedData } from '../support/shared-data.ts';
import { flat, largestTextbookGain, slice, surfaceOf } from './support.ts';

const ROUNDING = 1e-7;
const volsOf = ({ slices }) => slices.flatMap(({ quotes }) => quotes.map(({ impliedVol }) => impliedVol));
const gridOf = ({ slices }) => slices.map(({ quotes, ...term }) => [term, quotes.map(({ strike }) => strike)]);
const rootMeanSquare = (values) => Math.hypot(...values) / Math.sqrt(values.length);

it('builds the natural spline through (0, 0), (1, 1) and (3, 0), as worked by hand', () => {
  const { valueAt, curvatures, firstSlope, lastSlope, roughness } = splineRows([0, 1, 3]);
  const values = [0, 1, 0];
  const rows = [curvatures[1], firstSlope, lastSlope, valueAt(0.5), valueAt(2), roughness[1]];
  expect(rows.map((row) => dot(row, values))).toEqual(
    [-1.5, 1.25, -1, 0.59375, 0.875, 2.25].map((value) => expect.closeTo(value, 12)),
  );
});

describe('smoothing', () => {
  it('leaves a sound surface within 0.02 vol points', () => {
    const [sound] = sampleMarket({ days: 1 }).surfaces;
    const raw = volsOf(sound);
    const moves = volsOf(smoothSurface(sound).surface).map((vol, at) => Math.abs(vol - raw[at]));
    expect(Math.max(...moves)).toBeLessThan(0.0002);
  });

  it('brings 300 noisy strikes closer to the true smile', () => {
    const random = createRandom(3);
    const strikes = Array.from({ length: 300 }, (_, at) => 60 + at * 0.25);
    const truth = strikes.map((strike) => 0.2 - 0.15 * Math.log(strike / 100));
    const raw = surfaceOf(
      slice(
        0.5,
        strikes.map((strike, at) => [strike, truth[at] + 0.003 * random.normal()]),
      ),
    );
    const { surface, rootMeanSquareMove } = smoothSurface(raw);
    const errorOf = (of) => rootMeanSquare(volsOf(of).map((vol, at) => vol - truth[at]));
    expect(errorOf(surface)).toBeLessThan(errorOf(raw) / 2.5);
    expect(rootMeanSquareMove).toBeCloseTo(rootMeanSquare(volsOf(surface).map((vol, at) => vol - volsOf(raw)[at])), 12);
    expect(largestTextbookGain(surface)).toBeLessThan(ROUNDING);
  });

  it("lowers an expiry to the next one's total variance, and says what moved", () => {
    const strikes = [80, 90, 100, 110, 120];
    const raw = surfaceOf(slice(1, flat(strikes, 0.3, 0.01)), slice(2, flat(strikes, 0.2)));
    const before = structuredClone(raw);
    const { moves, finding } = smoothSurface(raw);
    expect(moves).toHaveLength(5);
    for (const move of moves) {
      const smoothedVol = expect.closeTo(0.2 * Math.SQRT2, 3);
      expect(move).toMatchObject({ expiry: raw.slices[0].expiry, rawVol: 0.3, smoothedVol, outsideSpread: true });
    }
    expect(finding.message).toMatch(/moved 5 of 10 quotes.*5 quotes left the bid-ask spread/);
    expect(raw).toEqual(before);
  });

  it('moves a wide quote before its tight neighbours', () => {
    const quotes = [90, 95, 100, 105, 110].map((strike) => (strike === 100 ? [100, 0.23, 0.05] : [strike, 0.2, 0.001]));
    const [first, second] = smoothSurface(surfaceOf(slice(1, quotes))).moves.map((move) => ({
      ...move,
      size: Math.abs(move.smoothedVol - move.rawVol),
    }));
    expect(first).toMatchObject({ strike: 100, outsideSpread: false });
    expect(second.size).toBeLessThan(first.size / 20);
  });

  it('leaves no arbitrage in ragged surfaces, down to one quote and one day', () => {
    const quote = fc.tuple(fc.integer({ min: 50, max: 160 }), fc.double({ min: 0.12, max: 0.45, noNaN: true }));
    const smile = fc.uniqueArray(quote, { minLength: 1, maxLength: 12, selector: ([strike]) => strike });
    const days = fc.constantFrom(1, 2, 7, 30, 31, 90, 365, 1500);
    const expiries = fc.uniqueArray(fc.tuple(days, smile), { minLength: 1, maxLength: 4, selector: ([day]) => day });
    const rising = (pairs) => pairs.toSorted(([a], [b]) => a - b);
    fc.assert(
      fc.property(expiries, (drawn) => {
        const raw = surfaceOf(...rising(drawn).map(([day, quotes]) => slice(day / 365, rising(quotes))));
        const { surface } = smoothSurface(raw);
        expect(gridOf(surface)).toEqual(gridOf(raw));
        expect(largestTextbookGain(surface)).toBeLessThan(ROUNDING);
      }),
      { seed: 1, numRuns: 100 },
    );
  });
});

describe.skipIf(!hasSharedData)('on real quotes (needs ../shared/market-data)', () => {
  it('finds butterflies in over 90% of the DAX days, and none once they are smoothed', async () => {
    const days = await readRealSurfaces('DAX 2006 to 2011');
    const hasButterfly = (day) => listArbitrage(day).some(({ kind }) => kind === 'butterfly');
    expect(days.filter(hasButterfly).length / days.length).toBeGreaterThan(0.9);
    const smoothed = days.filter((_, at) => at % 7 === 0).map(smoothSurface);
    expect(Math.max(...smoothed.map(({ surface }) => largestTextbookGain(surface)))).toBeLessThan(ROUNDING);
    expect(mean(smoothed.map(({ rootMeanSquareMove }) => rootMeanSquareMove))).toBeLessThan(0.001);
  });

  it.each(['SPX bid and ask vols 2023', 'Cboe quote table 2011', 'Bloomberg matrix'])('%s', async (name) => {
    const [raw] = await readRealSurfaces(name);
    const { surface } = smoothSurface(raw);
    expect(largestTextbookGain(raw)).toBeGreaterThan(10 * ROUNDING);
    expect(largestTextbookGain(surface)).toBeLessThan(ROUNDING);
  });
});
