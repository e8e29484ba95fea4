import { describe, expect, it } from 'vitest';
import { blackPrice } from '../../src/engine/market/black.ts';
import { buildSurface } from '../../src/engine/market/building/surface-builder.ts';
import { addDays } from '../../src/engine/market/dates.ts';
import { createRandom } from '../../src/engine/math/random.ts';
import { DATE, forwardOf, RATE, SPOT, volOf } from './invented-quotes.ts';

/** Quotes a point wide whose mids are up to `noise` off. `level` moves the market that a strike was quoted in. */
function chain(days, { noise = 0.2, level = (_strike) => 1, root = 'IDX', step = 50 } = {}) {
  const random = createRandom(days);
  const years = days / 365;
  const strikes = Array.from({ length: 2000 / step + 1 }, (_, at) => 4000 + step * at);
  return strikes.flatMap((strike, row) =>
    ['call', 'put'].map((optionType) => {
      const terms = { forward: level(strike) * forwardOf(years), discount: Math.exp(-RATE * years) };
      const mid =
        blackPrice({ ...terms, optionType, strike, years, vol: volOf(strike, years) }) +
        noise * (2 * random.uniform() - 1);
      const prices = { bid: Math.max(mid - 0.5, 0), ask: mid + 0.5 };
      return {
        file: 'chain',
        row,
        expiry: addDays(DATE, days),
        years,
        strike,
        strikeBasis: 'absolute',
        optionType,
        root,
        ...prices,
      };
    }),
  );
}

function expectTrueCarry(quotes, extra = {}) {
  const built = buildSurface({ date: DATE, quotes, ...extra });
  for (const { years, forward, discount } of built.surface.slices) {
    expect(Math.abs(forward - forwardOf(years))).toBeLessThan(0.3);
    expect(Math.abs(-Math.log(discount) / years - RATE)).toBeLessThan(0.001);
  }
  return built;
}

describe('forwards and discounts from parity', () => {
  it('lets a two-day expiry borrow its rate, and implies the spot', () => {
    const { surface } = expectTrueCarry([...chain(2), ...chain(180), ...chain(720)]);
    expect(Math.abs(surface.spot - SPOT)).toBeLessThan(0.3);
  });

  it('is unmoved by stale quotes at a quarter of the strikes, the money included', () => {
    expectTrueCarry(chain(365, { level: (strike) => (strike % 200 === 100 ? 0.96 : 1) }));
  });

  it('prefers parity to a stale spot with a dividend yield', () => {
    expectTrueCarry(chain(365), { spot: 1.02 * SPOT, dividendYield: 0.015 });
  });

  it('keeps one root of two on an expiry', () => {
    const { dropped } = expectTrueCarry([
      ...chain(365, { root: 'IDXW', step: 100, level: () => 1.002 }),
      ...chain(365),
    ]);
    expect(dropped.filter(({ kind }) => kind === 'other-root')).toHaveLength(42);
  });

  it('carries an expiry with one side only between its neighbours', () => {
    const { findings } = expectTrueCarry([
      ...chain(180),
      ...chain(365).filter(({ optionType }) => optionType === 'put'),
      ...chain(720),
    ]);
    expect(findings.map(({ kind }) => kind)).toContain('interpolated-forwards');
  });

  it('drops a stale price that stands out of the smile', () => {
    const quotes = chain(365).map((quote) =>
      quote.strike === 4400 && quote.optionType === 'put'
        ? { ...quote, bid: 2 * quote.bid, ask: 2 * quote.ask }
        : quote,
    );
    const faults = expectTrueCarry(quotes).dropped.filter(({ kind }) => kind !== 'in-the-money');
    expect(faults).toMatchObject([{ kind: 'outlier', strike: 4400 }]);
  });

  it('will not take a rate from one noisy short expiry', () => {
    expect(() => buildSurface({ date: DATE, quotes: chain(1, { noise: 0.45, step: 25 }) })).toThrow('imply the rate');
  });
});
