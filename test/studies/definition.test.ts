import { describe, expect, it } from 'vitest';
import { tradingDaysBetween } from '../../src/engine/market/calendar.ts';
import { absoluteLevel, relativeLevel } from '../../src/engine/products/level.ts';
import { contractOf } from '../../src/engine/products/study-product.ts';
import { createTrade } from '../../src/engine/products/trade.ts';
import { layered, studyDefinitionSchema } from '../../src/engine/studies/definition.ts';
import { productsOfBook } from '../../src/engine/studies/from-book.ts';
import { planDays } from '../../src/engine/studies/plan.ts';
import { presets } from '../../src/engine/studies/presets/index.ts';

const define = (preset, changes = {}) =>
  studyDefinitionSchema.parse(layered(presets.get(preset).design, { preset, underlying: 'X' }, changes));

describe('the presets', () => {
  it('give "Calibration risk" its contracts on exact year fractions', () => {
    const contracts = define('calibration-risk').products.map((product) => contractOf(product, 1000, 250));
    expect(contracts[2]).toMatchObject({ optionType: 'call', strike: 700, barrier: 1600, maturity: 3, knock: 'out' });
    expect(contracts[4]).toMatchObject({ optionType: 'put', strike: 1200, barrier: 600, maturity: 2 });
    expect(contracts[6]).toMatchObject({ localFloor: -0.08, localCap: 0.08, globalFloor: 0, globalCap: null });
    [1 / 3, 2 / 3, 1].forEach((time, index) => {
      expect(contracts[6].resets[index]).toBeCloseTo(time, 15);
    });
  });

  it('give Guillaume and Schoutens 14 exotics on 252 days', () => {
    const { products, tradingDaysPerYear } = define('reduced-calibration');
    expect(products).toHaveLength(14);
    expect(contractOf(products[0], 100, tradingDaysPerYear).fixings).toHaveLength(252);
  });

  it('give Ender her barriers and forward starts, and no call struck beyond its barrier', () => {
    const { products } = define('model-risk');
    const distinct = (read) => [...new Set(products.map(read).filter(Boolean))];
    expect(distinct(({ terms }) => terms.barrier)).toEqual([0.8, 0.9, 0.95, 1.05, 1.1, 1.2]);
    expect(distinct(({ startYears }) => startYears)).toEqual([0.5, 0.75]);
    expect(products.filter(({ terms }) => terms.barrier > 1 && terms.strike >= terms.barrier)).toEqual([]);
  });

  it('take changes setting by setting', () => {
    const { simulation, calibration } = define('model-risk', { simulation: { paths: 5000, seed: undefined } });
    expect(simulation).toMatchObject({ paths: 5000, scheme: 'ijk', seed: 1 });
    expect(calibration.models).toHaveLength(11);
  });

  it.each([
    [{ product: 'swap', terms: {} }, /product must be one of/],
    [{ product: 'barrier', terms: { optionType: 'call', strike: 1 } }, /barrier_type is missing/],
    [{ product: 'european', terms: { optionType: 'call', strik: 1 } }, /no term .{1,2}strik/],
    [{ product: 'european', startYears: 1, terms: {} }, /startYears must be less/],
  ])('refuse the product %j', (product, message) => {
    expect(() => define('hedging', { products: [{ id: 'mine', years: 1, ...product }] })).toThrow(message);
  });
});

describe('the plan', () => {
  const dates = tradingDaysBetween('2024-04-21', '2024-05-31', new Set(['2024-05-01']));
  const planned = (preset, changes) => planDays(define(preset, changes), dates);
  const daysOf = (plan) => plan.map(({ date }) => date.slice(5));

  it('skips a closed Wednesday, or takes the Thursday, as asked', () => {
    expect(daysOf(planned('calibration-risk', { to: '2024-05-10' }))).toEqual(['04-24', '05-08']);
    expect(daysOf(planned('calibration-risk', { from: '2024-04-26', to: '2024-05-13', days: 'weekly' }))).toEqual([
      '05-02',
      '05-08',
    ]);
  });

  it('ends a back-test on the last day, without trading on it', () => {
    expect(planned('hedging').at(-1)).toMatchObject({ date: '2024-05-31', startsTrades: false, rebalances: false });
  });

  it('says why there is no day', () => {
    expect(() => planned('hedging', { from: '2025-01-01' })).toThrow(/holds 2024-04-22 to 2024-05-31/);
    expect(() => planned('calibration-risk', { from: '2024-05-30' })).toThrow(/on Wednesdays/);
  });
});

describe('a book’s trades as products', () => {
  const history = [
    { date: '2023-01-04', level: 4000 },
    { date: '2024-01-04', level: 5000 },
  ];
  const barrier = (id, startDate, strike, level, more = {}) =>
    createTrade({
      id,
      underlying: 'X',
      product: 'barrier',
      startDate,
      maturityDate: '2025-01-03',
      terms: { optionType: 'call', barrierType: 'up-and-out', strike, barrier: level, ...more },
    });

  it('are struck anew with their whole life, and their levels and rebate scaled', () => {
    const old = barrier('old', '2023-01-04', absoluteLevel(3600), absoluteLevel(4800), {
      rebate: 40,
      barrierHit: true,
    });
    const [product] = productsOfBook([old], history).products;
    expect(contractOf(product, 100, 250)).toMatchObject({ strike: 90, barrier: 120, rebate: 1, maturity: 2, start: 0 });
  });

  it('merge twins, and say what cannot be made relative', () => {
    const { products, leftOut } = productsOfBook(
      [
        barrier('first', null, relativeLevel(1), relativeLevel(1.2)),
        barrier('twin', null, absoluteLevel(5000), absoluteLevel(6000)),
        barrier('unknown', '2020-01-06', absoluteLevel(3000), absoluteLevel(6000)),
        barrier('dead', null, absoluteLevel(4000), absoluteLevel(4500)),
      ],
      history,
    );
    expect(products.map(({ id }) => id)).toEqual(['first']);
    expect(leftOut).toEqual([
      expect.stringMatching(/twin has the same relative terms as first/),
      expect.stringMatching(/unknown is left out.*start_level/),
      expect.stringMatching(/dead is left out.*has ended/),
    ]);
  });
});
