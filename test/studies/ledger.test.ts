import { describe, expect, it } from 'vitest';
import { ledgerOf, tradeLives } from '../../src/engine/hedging/ledger.ts';
import { positionsOn } from '../../src/engine/hedging/positions.ts';
import { strategies } from '../../src/engine/hedging/strategies.ts';
import { blackPrice } from '../../src/engine/market/black.ts';
import { tradingDaysBetween } from '../../src/engine/market/calendar.ts';
import { addDays, daysBetween } from '../../src/engine/market/dates.ts';
import { studyProductSchema } from '../../src/engine/products/study-product.ts';

const SOLD_ON = '2024-01-03';
const [RATE, YIELD, VOL] = [0.05, 0.02, 0.25];
const weeks = (count) => (7 * count) / 365;
const grown = (rate, days) => Math.exp((rate * days) / 365);

function surfaceOn(date, spot) {
  const quotes = [{ strike: spot, impliedVol: VOL }];
  const slice = { years: 1, forward: spot * grown(RATE - YIELD, 365), discount: 1 / grown(RATE, 365), quotes };
  return { date, spot, slices: [{ expiry: addDays(date, 365), ...slice }] };
}

/** One trade, rebalanced each Wednesday. `spotOn` takes the days since the sale; `greeksOf` stands in for a model. */
function follow({ product, weekCount, spotOn, greeksOf, deltaOnlyMonths = 2, hasSurface = () => true }) {
  const dates = tradingDaysBetween(addDays(SOLD_ON, -1), addDays(SOLD_ON, 7 * weekCount), new Set());
  const history = dates.map((date) => ({ date, level: spotOn(daysBetween(SOLD_ON, date)) }));
  const days = Array.from({ length: weekCount + 1 }, (_, week) => {
    const [since, today] = [Math.max(week - 1, 0), week].map((count) => addDays(SOLD_ON, 7 * count));
    const known = history.filter(({ date }) => date <= today);
    const positions = positionsOn({
      products: [studyProductSchema.parse({ id: 'product', ...product })],
      sales: [history[0]],
      surfaces: known
        .filter(({ date }) => date === since || date === today || (date > since && hasSurface(date)))
        .map(({ date, level }) => surfaceOn(date, level)),
      history: known,
      holidays: [],
      deltaOnlyMonths,
    });
    const value = positions.open.map((position) => greeksOf(position, positions.close.spot, week));
    const greeks = value.includes(null) ? { ok: false, reason: 'No fit.' } : { ok: true, value };
    return { ...positions, rebalances: true, greeks: [greeks] };
  });
  const [life] = tradeLives(days);
  return { days, life, ledger: (strategy = 'delta') => ledgerOf(life, 0, strategies.get(strategy)) };
}

const constant = (value, delta) => () => ({ value, delta, vega: 0, europeanDelta: null, europeanVega: null });
const wandering = (day) => 100 + 8 * Math.sin(day / 3) + day / 10;
const downAndOutPut = {
  product: 'barrier',
  years: weeks(8),
  terms: { optionType: 'put', barrierType: 'down-and-out', strike: 1.1, barrier: 0.8 },
};

describe('the hedging ledger', () => {
  it('replicates a forward exactly, so interest and dividends are both right', () => {
    const { life, ledger } = follow({
      product: { product: 'european', years: weeks(20), terms: { optionType: 'call', strike: 0.5 } },
      weekCount: 20,
      spotOn: wandering,
      greeksOf: ({ contract: { maturity } }, spot) => {
        const delta = Math.exp(-YIELD * maturity);
        return constant(spot * delta - 50 * Math.exp(-RATE * maturity), delta)();
      },
    });
    expect(life.settlement).toMatchObject({ ending: 'matured', payoff: wandering(140) - 50 });
    for (const { error } of ledger().entries) expect(error).toBeCloseTo(0, 10);
  });

  it.each([
    ['a surface', () => true],
    ['only a close', () => false],
  ])('clears the hedge on a Friday that touches the barrier and has %s', (_what, hasSurface) => {
    const { life, ledger } = follow({
      product: downAndOutPut,
      weekCount: 4,
      spotOn: (day) => (day === 9 ? 80 : 100),
      greeksOf: constant(3, 0.4),
      hasSurface,
    });
    expect(life.settlement).toMatchObject({
      ending: 'knocked-out',
      payoff: 0,
      close: { date: '2024-01-12', spot: 80 },
    });
    const afterOneWeek = (3 - 40) * grown(RATE, 7) + 40 * (grown(YIELD, 7) - 1);
    const cash = afterOneWeek * grown(RATE, 2) + 0.4 * grown(YIELD, 2) * 80;
    expect(ledger().entries.map(({ date }) => date)).toEqual([SOLD_ON, '2024-01-10', '2024-01-12']);
    expect(ledger().entries.at(-1).error).toBeCloseTo(-cash / grown(RATE, 9), 10);
  });

  it('counts a payoff above the premium as a loss, discounted to the sale', () => {
    const { ledger } = follow({ product: downAndOutPut, weekCount: 8, spotOn: () => 100, greeksOf: constant(3, 0) });
    expect(ledger().entries.at(-1).error).toBeCloseTo(10 / grown(RATE, 56) - 3, 10);
  });

  it('fixes a forward start’s levels, and strikes its European anew, at the spot of the start', () => {
    const { days, life } = follow({
      product: { ...downAndOutPut, years: weeks(30), startYears: weeks(2) },
      weekCount: 4,
      spotOn: (day) => ({ 0: 100, 1: 50, 7: 104, 22: 88.01, 23: 88 })[day] ?? 110,
      greeksOf: constant(3, 0),
    });
    expect(days[1].open[0]).toMatchObject({
      contract: { start: weeks(1), barrier: 0.8 },
      europeanContract: { strike: 100 },
    });
    expect(days[2].open[0]).toMatchObject({
      contract: { start: 0, strike: 121, barrier: 88 },
      europeanContract: { strike: 110 },
    });
    expect(life.settlement.close.date).toBe(addDays(SOLD_ON, 23));
  });

  it('values the European from the surface, and drops it for the last two months', () => {
    const { ledger } = follow({
      product: { product: 'european', years: weeks(20), terms: { optionType: 'call', strike: 1 } },
      weekCount: 20,
      spotOn: wandering,
      greeksOf: ({ contract: { maturity: years }, european }, spot) => {
        const market = { forward: spot * Math.exp((RATE - YIELD) * years), discount: Math.exp(-RATE * years) };
        const value = blackPrice({ optionType: 'call', strike: 100, years, vol: VOL, ...market });
        const own =
          european === null ? { europeanDelta: null, europeanVega: null } : { europeanDelta: 0.5, europeanVega: 20 };
        return { value, delta: 0.5, vega: 20, ...own };
      },
    });
    const { entries } = ledger('delta-vega');
    // It matures on 22 May: held on 20 March, sold on the 27th. Until then the option is its own hedge.
    expect(entries.filter(({ europeans }) => europeans === 1).at(-1).date).toBe('2024-03-20');
    for (const { error } of entries.slice(0, 13)) expect(error).toBeCloseTo(0, 10);
    expect(entries[12]).toMatchObject({ europeans: 0, shares: 0.5 });
  });

  it('leaves the hedge as it stood on a day without a fit, and sells nothing without a price', () => {
    const failingIn = (failed) => (_position, _spot, week) => (week === failed ? null : constant(3, week / 10)());
    const trade = { product: downAndOutPut, weekCount: 3, spotOn: () => 100 };
    const { life, ledger } = follow({ ...trade, greeksOf: failingIn(2) });
    expect(life.settlement).toBeNull();
    expect(ledger().missedRebalancings).toBe(1);
    expect(ledger().entries[2].shares).toBeCloseTo(0.1 * grown(YIELD, 7), 12);
    expect(ledger().entries[2].error).toBeNull();
    expect(follow({ ...trade, greeksOf: failingIn(0) }).ledger()).toBeNull();
  });
});
