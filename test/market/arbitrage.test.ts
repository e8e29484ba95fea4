import { describe, expect, it } from 'vitest';
import { findArbitrage, listArbitrage } from '../../src/engine/market/arbitrage/arbitrage.ts';
import { flat, priceOf, slice, surfaceOf } from './support.ts';

const kindsOf = (surface) => findArbitrage(surface).map(({ kind, severity }) => `${kind} ${severity}`);
const kinked = (half?) => [90, 95, 100, 105, 110].map((strike) => [strike, strike === 100 ? 0.215 : 0.2, half]);

describe('arbitrage', () => {
  it('finds none in a flat surface, whatever the rates and dividends', () => {
    const strikes = [40, 80, 99, 100, 120, 300];
    const curves = (years) => ({ forward: 100 * Math.exp(-0.3 * years), discount: Math.exp(-0.1 * years) });
    const slices = [0.01, 1, 1.01, 5].map((years) => slice(years, flat(strikes, 0.2), curves(years)));
    expect(findArbitrage(surfaceOf(...slices))).toEqual([]);
  });

  it("gives a butterfly's gain in today's money", () => {
    const smile = slice(1, kinked(), { discount: 0.9 });
    const [, left, body, right] = smile.quotes.map((quote) => priceOf(smile, quote));
    const gain = expect.closeTo(body - (left + right) / 2, 10);
    expect(listArbitrage(surfaceOf(smile))).toEqual([
      { kind: 'butterfly', expiry: smile.expiry, strike: 100, gain, gainAfterSpreads: gain },
    ]);
  });

  it('is only a note where the spreads absorb the gain', () => {
    expect(kindsOf(surfaceOf(slice(1, kinked(0.001))))).toEqual(['butterfly-arbitrage warning']);
    expect(kindsOf(surfaceOf(slice(1, kinked(0.01))))).toEqual(['butterfly-arbitrage info']);
  });

  it('cannot sell a quote that has no bid', () => {
    const smile = slice(1, kinked(0.001));
    smile.quotes[2].bidVol = undefined;
    expect(kindsOf(surfaceOf(smile))).toEqual(['butterfly-arbitrage info']);
  });

  it.each([
    ['call', [100, 0.2], [102, 0.3], 1],
    ['put', [98, 0.3], [100, 0.2], 0],
  ])('finds a %s that is dearer than one further in the money', (type, first, second, dear) => {
    const smile = slice(1, [first, second]);
    const prices = smile.quotes.map((quote) => priceOf(smile, quote, type));
    expect(listArbitrage(surfaceOf(smile)).filter(({ kind }) => kind === 'vertical')).toMatchObject([
      { strike: smile.quotes[dear].strike, gain: expect.closeTo(prices[dear] - prices[1 - dear], 10) },
    ]);
  });

  it('finds total variance that falls, also across an expiry with no such strike', () => {
    const [short, long] = [slice(1, [[100, 0.3]]), slice(2, flat([90, 100, 110], 0.2))];
    const gain = priceOf(short, short.quotes[0]) - priceOf(long, long.quotes[1]);
    expect(listArbitrage(surfaceOf(short, slice(1.5, [[50, 0.2]]), long))).toMatchObject([
      { kind: 'calendar', expiry: short.expiry, gain: expect.closeTo(gain, 10) },
    ]);
    expect(listArbitrage(surfaceOf(slice(1, [[100, 0.28]]), long))).toEqual([]);
  });

  it('names a quote outside its bounds, and blames no other for it', () => {
    const quotes = [90, 100, 110, 120].map((strike, at) => [strike, [0.2, 0, 0.2, 40][at]]);
    expect(listArbitrage(surfaceOf(slice(1, quotes))).map(({ kind, strike }) => [kind, strike])).toEqual([
      ['bounds', 100],
      ['bounds', 120],
    ]);
  });

  it('sums up a long and noisy chain in a few findings', () => {
    const smile = Array.from({ length: 200 }, (_, at) => [60 + at * 0.4, 0.2 + 0.004 * Math.sin(at * 2.4)]);
    const surface = surfaceOf(...Array.from({ length: 35 }, (_, at) => slice(1 + at / 100, smile)));
    const butterflies = listArbitrage(surface).filter(({ kind }) => kind === 'butterfly');
    const findings = findArbitrage(surface);
    expect(butterflies.length).toBeGreaterThan(3000);
    expect(findings.length).toBeLessThanOrEqual(6);
    expect(findings.map(({ message }) => message).join()).toMatch(/Butterfly arbitrage: [\d,]+ quotes in 35 expiries/);
  });
});
