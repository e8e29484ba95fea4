import { describe, expect, it } from 'vitest';
import { NumericalError } from '../../src/engine/errors.ts';
import { localVolAt } from '../../src/engine/local-vol/grid.ts';
import { halfSpreadsOf } from '../../src/engine/local-vol/half-spread.ts';
import { fitMarketSurface, quotedRangeAt } from '../../src/engine/local-vol/market-surface.ts';
import { impliedVolAt, impliedVolsOn } from '../../src/engine/local-vol/pricing.ts';
import { createRandom } from '../../src/engine/math/random.ts';
import { backwardValue, dupireVol } from './independent.ts';
import { atmVariance, evenly, listedDay, ssviVol, totalVariance } from './support.ts';

const deviationAt = (years) => Math.sqrt(atmVariance(years));

/** The largest distance from the SSVI surface, in vol. */
function missOfSsvi({ localVol }, times, deviations = evenly(-3, 1.5, 19)) {
  const smiles = times.map((years) => ({ years, logStrikes: deviations.map((z) => z * deviationAt(years)) }));
  const misses = impliedVolsOn(localVol, smiles).flatMap((vols, at) =>
    vols.map((vol, strike) => Math.abs(vol - ssviVol(times[at], smiles[at].logStrikes[strike]))),
  );
  return Math.max(...misses);
}

describe('the surface through six expiries of an SSVI market', () => {
  const market = fitMarketSurface(listedDay());

  it('is the market at and between the expiries', () => {
    expect(market.fit).toMatchObject({ quotes: 78, givenUp: 0, shareInside: null, withoutTimeValue: 0 });
    expect(missOfSsvi(market, [30 / 365, 1, 3])).toBeLessThan(0.0003);
    expect(missOfSsvi(market, [0.17, 0.375, 0.75, 1.5, 2.5])).toBeLessThan(0.0015);
  });

  it("has Dupire's local vol", () => {
    for (const years of [0.14, 0.4, 0.8, 1.5, 2.5]) {
      for (const k of [-2, -1, 0, 1].map((z) => z * deviationAt(years))) {
        expect(Math.abs(localVolAt(market.localVol, years, k) / dupireVol(totalVariance, years, k) - 1)).toBeLessThan(
          0.05,
        );
      }
    }
  });

  it.each([
    ['up-and-out call', { years: 1, payoff: (s) => Math.max(s - 1, 0), lower: -2.5, upper: Math.log(1.2) }],
    ['down-and-out put', { years: 1, payoff: (s) => Math.max(1.05 - s, 0), lower: Math.log(0.71), upper: 1.2 }],
    ['double knock-out', { years: 0.5, payoff: (s) => Math.max(s - 0.99, 0), lower: -0.16, upper: 0.14 }],
    ['no-touch', { years: 2, payoff: () => 1, lower: -4, upper: Math.log(1.17), carry: 0.02 }],
  ])("prices a %s as Dupire's local vol does", (_, trade) => {
    const fitted = backwardValue((years, k) => localVolAt(market.localVol, years, k), trade);
    const exact = backwardValue((years, k) => dupireVol(totalVariance, years, k), trade);
    expect(Math.abs(fitted / exact - 1)).toBeLessThan(0.0025);
  });

  it('is the same every time, and survives JSON', () => {
    expect(JSON.parse(JSON.stringify(fitMarketSurface(listedDay())))).toEqual(market);
  });

  it('knows where it is quoted', () => {
    const [low, high] = quotedRangeAt(market, 1);
    expect(low).toBeCloseTo(-4 * deviationAt(1), 12);
    expect(high).toBeCloseTo(2 * deviationAt(1), 12);
    expect(quotedRangeAt(market, 7.5 / 365)[1]).toBeCloseTo(deviationAt(30 / 365), 12);
    expect(quotedRangeAt(market, 3.01)).toBeNull();
  });
});

describe('wings', () => {
  const day = listedDay({ days: [91, 365], deviations: evenly(-1.5, 1, 11), halfSpread: 0.001 });
  const markets = ['low', 'central', 'high'].map((wings) => fitMarketSurface(day, wings));

  it('all fit the quotes', () => {
    expect(markets.map(({ fit }) => fit.shareInside)).toEqual([1, 1, 1]);
  });

  it.each([
    [1, -0.8],
    [1, 0.5],
    [4, 0],
    [4, -0.8],
  ])('bracket the central surface and the true one at %s years and a log strike of %s', (years, k) => {
    const [low, central, high] = markets.map(({ localVol }) => impliedVolAt(localVol, years, k));
    for (const vol of [central, ssviVol(years, k)]) {
      expect(low).toBeLessThan(vol);
      expect(high).toBeGreaterThan(vol);
    }
  });

  it("stay within Lee's bound", () => {
    const [[near, far]] = impliedVolsOn(markets[2].localVol, [{ years: 5, logStrikes: [-5, -6] }]);
    expect(5 * (far ** 2 - near ** 2)).toBeLessThan(2);
  });
});

describe('thin days', () => {
  it.each([
    ['many quotes', {}],
    ['one expiry', { days: [182] }],
    ['one quote an expiry', { deviations: [0.3] }],
    ['one quote', { days: [365], deviations: [-1] }],
  ])('a flat market of %s has a flat local vol everywhere', (_, listing) => {
    const { localVol } = fitMarketSurface(listedDay({ ...listing, volAt: () => 0.25 }));
    for (const { until, logStrikes, vols } of localVol.periods) {
      // At the furthest quotes the fit makes up for the mesh's own error, and the wings keep that.
      const allowed = (k) => (Math.abs(k) < 0.5 * Math.sqrt(until) ? 0.0005 : 0.0025);
      for (const [at, vol] of vols.entries()) expect(Math.abs(vol - 0.25)).toBeLessThan(allowed(logStrikes[at]));
    }
  });

  it('one skewed expiry is fitted', () => {
    expect(missOfSsvi(fitMarketSurface(listedDay({ days: [365] })), [1])).toBeLessThan(0.0003);
  });

  it('a day with no time value is refused', () => {
    expect(() => fitMarketSurface(listedDay({ deviations: [-9], volAt: () => 0.2 }))).toThrow(NumericalError);
  });
});

describe('bad quotes', () => {
  const chain = { days: [30, 61, 68, 75, 91, 182], deviations: evenly(-4, 2, 41), halfSpread: 0.001 };
  const times = chain.days.map((days) => days / 365);
  const isAt = (years, days) => Math.round(years * 365) === days;

  it('noise within the spreads is smoothed away', () => {
    const random = createRandom(5);
    const market = fitMarketSurface(
      listedDay({ ...chain, volAt: (years, k) => ssviVol(years, k) + 0.0016 * (random.uniform() - 0.5) }),
    );
    expect(market.fit.shareInside).toBeGreaterThan(0.98);
    expect(missOfSsvi(market, times)).toBeLessThan(0.0008);
  });

  it.each([0.001, undefined])('an outlier is given up and moves nothing, with a half-spread of %s', (halfSpread) => {
    const volAt = (years, k) =>
      ssviVol(years, k) + (isAt(years, 61) && Math.abs(k / deviationAt(years) + 1) < 0.01 ? 0.03 : 0);
    const day = listedDay({ ...chain, halfSpread, volAt });
    const market = fitMarketSurface(day);
    expect(market.fit.givenUp).toBe(1);
    expect(market.fit.expiries[1].givenUpStrikes).toEqual([day.slices[1].quotes[20].strike]);
    const clean = fitMarketSurface(listedDay({ ...chain, halfSpread }));
    expect(missOfSsvi(market, times) - missOfSsvi(clean, times)).toBeLessThan(0.0002);
  });

  it.each([1.3, 0.7])('an expiry at %s times its vols is left out and drags no other', (factor) => {
    const volAt = (years, k) => ssviVol(years, k) * (isAt(years, 68) ? factor : 1);
    const market = fitMarketSurface(listedDay({ ...chain, volAt }));
    expect(market.fit.expiries.map(({ isLeftOut }) => isLeftOut)).toEqual([false, false, true, false, false, false]);
    expect(market.fit.givenUp).toBe(41);
    expect(missOfSsvi(market, times)).toBeLessThan(0.0005);
  });

  it('a wing in calendar arbitrage gives way to the later expiries', () => {
    const volAt = (years, k) =>
      ssviVol(years, k) + (isAt(years, 61) ? 0.06 * Math.max(-k / deviationAt(years) - 2, 0) : 0);
    const { fit } = fitMarketSurface(listedDay({ ...chain, volAt }));
    expect(fit.expiries[1].givenUp).toBeGreaterThan(0);
    for (const later of fit.expiries.slice(2)) expect(later.shareInside).toBeGreaterThan(0.95);
  });

  it('a forward variance of zero is reported', () => {
    const volAt = (years) => 0.2 * Math.sqrt(Math.min(61 / 365 / years, 1));
    const { fit } = fitMarketSurface(listedDay({ days: [30, 61, 91], deviations: evenly(-2, 2, 9), volAt }));
    expect(fit.expiries.map(({ isOnBound }) => isOnBound)).toEqual([false, false, true]);
  });

  it('quotes that are all noise are refused', () => {
    const random = createRandom(7);
    const day = listedDay({ ...chain, days: [30, 91], volAt: () => 0.1 + 0.4 * random.uniform() });
    expect(() => fitMarketSurface(day)).toThrow(NumericalError);
  });
});

describe('half-spreads', () => {
  it('are null without bids and asks', () => {
    expect(halfSpreadsOf(listedDay())).toBeNull();
  });

  it('ignore a stray quote, are linear between expiries and flat beyond the quotes', () => {
    const day = listedDay({ days: [365], halfSpread: 0.002 });
    day.slices.push(...listedDay({ days: [730], halfSpread: 0.004 }).slices);
    day.slices[0].quotes[8].askVol += 0.1;
    for (const [years, k, halfSpread] of [
      [1, 0, 0.002],
      [1.5, 0, 0.003],
      [0.1, -9, 0.002],
      [9, 9, 0.004],
    ]) {
      expect(halfSpreadsOf(day)(years, k)).toBeCloseTo(halfSpread, 12);
    }
  });
});
