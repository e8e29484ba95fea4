// Writes src/engine/sample/marks.json. Run it when the sample's market or trades change: it takes a few minutes.
// Of the engine it uses only the reading of a trade's terms and past, and Black's formula.
import { writeFileSync } from 'node:fs';
import { blackPrice } from '../../src/engine/market/black.ts';
import { createRandom } from '../../src/engine/math/random.ts';
import type { Basket } from '../../src/engine/payoff/basket.ts';
import { type Contract, isVanilla } from '../../src/engine/products/contract.ts';
import { resolveTrade } from '../../src/engine/products/resolve.ts';
import { tradingDayTimes } from '../../src/engine/products/schedule.ts';
import type { Trade } from '../../src/engine/products/trade.ts';
import { sampleBook } from '../../src/engine/sample/book.ts';
import { discountOf, forwardOf, volOf } from '../../src/engine/sample/day.ts';
import { SAMPLE_DATE } from '../../src/engine/sample/history.ts';
import { sampleMarket } from '../../src/engine/sample/market.ts';
import { snapshotsOf } from '../../src/engine/sample/past.ts';
import { SAMPLE_CORRELATIONS, SECOND_CURRENCY } from '../../src/engine/sample/underlyings.ts';
import { drawShocks, emptyPath, fitModel, type Path, walk } from './model.ts';
import { type Timing, valueOnPath } from './payoffs.ts';

const PATH_PAIRS = 100_000;
const YEARS = 3.05;

const market = sampleMarket({ days: 1 });
const { underlyings } = market;
const [main] = underlyings;
const times = tradingDayTimes(SAMPLE_DATE, new Set(), [{ maturity: YEARS }]);
const days = new Map([0, ...times].map((years, day) => [years, day]));
const models = underlyings.map((underlying) => fitModel(underlying, times));
const paths = models.map(emptyPath);
const quantoPath = emptyPath(models[0]);
const basketPath = emptyPath(models[0]);

function correlationOf(one: string, other: string): number {
  const pair = SAMPLE_CORRELATIONS.find(([first, second]) => first === one && second === other);
  if (!pair) throw new RangeError(`The sample has no correlation of ${one} with ${other}.`);
  return pair[2];
}

function loadingsOf([a, b, c]: readonly string[]): number[][] {
  const [ab, ac, bc] = [correlationOf(a, b), correlationOf(a, c), correlationOf(b, c)];
  const own = Math.sqrt(1 - ab ** 2);
  const shared = (bc - ab * ac) / own;
  return [[1], [ab, own], [ac, shared, Math.sqrt(1 - ac ** 2 - shared ** 2)]];
}

function timingOf(discountAt: (years: number) => number): Timing {
  const dayAt = (years: number): number => {
    const day = days.get(years);
    if (day === undefined) throw new RangeError(`No trading day is ${years} years away.`);
    return day;
  };
  return { dayAt, discounts: [0, ...times].map(discountAt) };
}

const inEuros = timingOf((years) => discountOf(main.lastState, years));
const inSecondCurrency = timingOf((years) => Math.exp(-SECOND_CURRENCY.rate * years));

/** The sample's baskets are of all three underlyings, in their order. */
function pathOfBasket({ kind, weights, performances }: Basket, last: number): Path {
  const levels = basketPath.closes.fill(kind === 'worst-of' ? Infinity : 0, 0, last + 1);
  for (const [at, { closes }] of paths.entries()) {
    const scale = performances[at] / closes[0];
    for (let day = 0; day <= last; day++) {
      const own = scale * closes[day];
      levels[day] =
        kind === 'average'
          ? levels[day] + weights[at] * own
          : kind === 'worst-of'
            ? Math.min(levels[day], own)
            : Math.max(levels[day], own);
    }
  }
  return basketPath;
}

function valueOnPaths({ underlying }: Trade, contract: Contract): number {
  if (contract.isQuanto) return valueOnPath(contract, quantoPath, inSecondCurrency);
  const path = contract.basket
    ? pathOfBasket(contract.basket, inEuros.dayAt(contract.maturity))
    : paths[underlyings.findIndex(({ name }) => name === underlying)];
  return valueOnPath(contract, path, inEuros);
}

function simulate(live: readonly [Trade, Contract][]): number[] {
  const random = createRandom(2);
  const loadings = loadingsOf(underlyings.map(({ name }) => name));
  const quantoDrift = -correlationOf(main.name, SECOND_CURRENCY.pair) * SECOND_CURRENCY.fxVol;
  const totals = live.map(() => 0);
  for (let pair = 0; pair < PATH_PAIRS; pair++) {
    const { spots, vols } = drawShocks(random, loadings, times.length);
    for (const sign of [1, -1]) {
      for (const [at, model] of models.entries()) walk(model, paths[at], spots[at], vols, sign, 0);
      walk(models[0], quantoPath, spots[0], vols, sign, quantoDrift);
      for (const [at, [trade, contract]] of live.entries()) totals[at] += valueOnPaths(trade, contract);
    }
  }
  return totals.map((total) => total / (2 * PATH_PAIRS));
}

/** A desk reads the main index's Europeans and digitals off the smile. Null for any other trade. */
function valueOnSmile({ underlying }: Trade, contract: Contract): number | null {
  if (underlying !== main.name || !isVanilla(contract)) return null;
  if (contract.kind !== 'european' && contract.kind !== 'digital') return null;
  const { optionType, strike, maturity: years } = contract;
  const forward = forwardOf(main, main.lastState, years);
  const option = { optionType, years, forward: forward.forward, discount: discountOf(main.lastState, years) };
  const priceAt = (level: number): number =>
    blackPrice({ ...option, strike: level, vol: volOf(main.lastState, years, forward, level) });
  if (contract.kind === 'european') return priceAt(strike);
  return contract.payout * Math.abs(priceAt(strike - 0.5) - priceAt(strike + 0.5));
}

const values = new Map<string, number>();
const live: [Trade, Contract][] = [];
for (const trade of sampleBook(market)) {
  const resolution = resolveTrade(trade, snapshotsOf(trade, market));
  if (resolution.status === 'unpriced') throw new RangeError(`${trade.id}: ${resolution.message}`);
  if (resolution.status === 'live') live.push([trade, resolution.contract]);
  else values.set(trade.id, resolution.amount * discountOf(main.lastState, resolution.paidInYears));
}
for (const [at, value] of simulate(live).entries()) values.set(live[at][0].id, valueOnSmile(...live[at]) ?? value);
const marks = [...values].sort().map(([id, value]) => [id, Number(value.toPrecision(4))]);
writeFileSync(
  new URL('../../src/engine/sample/marks.json', import.meta.url),
  `${JSON.stringify(Object.fromEntries(marks), null, 2)}\n`,
);
