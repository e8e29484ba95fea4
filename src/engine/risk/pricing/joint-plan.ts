// What a group of baskets or quantos takes from the market beyond its underlyings' own surfaces.

import { type Outcome, resultOf } from '../../errors.ts';
import { inversePair } from '../../market/currencies.ts';
import { type ZeroCurve, zeroRateAt } from '../../market/curve.ts';
import type { CurrencyCurve, FxVols } from '../../market/joint-market.ts';
import { type TermStructure, termStructureOf } from '../../market/term-structure.ts';
import { Unpriceable } from '../../products/resolution.ts';
import { LONGEST_LIFE_YEARS } from '../../products/trade.ts';
import type { MarketInputs, RunInputs } from '../run.ts';
import { type Correlations, correlationsOf } from './correlations.ts';
import { isForeign } from './groups.ts';

/** Discounts are log-linear between their nodes and a curve's rates are linear, so it is read this often. */
const NODES_A_YEAR = 12;

export interface JointPlan {
  /** In the currency of payment. */
  discounts: Outcome<TermStructure>;
  /** All that the paths need. `fxVols` is by underlying. */
  links: Outcome<{ correlations: Correlations; fxVols: (FxVols | undefined)[] }>;
  /** Of a quanto: the currency's own curve, where it has one. */
  curve: CurrencyCurve | undefined;
}

export function planJoint(inputs: RunInputs, markets: readonly MarketInputs[], currency: string | null): JointPlan {
  const pairs = markets.map((market) => (isForeign(market, currency) ? `${market.currency}${currency}` : null));
  const names = markets.map(({ underlying }) => underlying);
  // A run holds a currency's curve only for its quantos, and no price may depend on what else is in the book.
  const curve = pairs.some(Boolean) ? inputs.jointMarket.curves.find((each) => each.currency === currency) : undefined;
  const discounts = lookUp(() => (curve ? discountsOn(curve.curve) : domesticDiscounts(markets, currency)));
  const correlations = lookUp(() => correlationsOf(inputs, names, pairs));
  const fxVols = pairs.map((pair) => lookUp(() => (pair ? fxVolsOf(inputs, pair) : undefined)));
  // One message names all that is missing, so that it takes one more import and not three.
  const reasons = [correlations, ...fxVols, discounts].flatMap((each) => (each.ok ? [] : each.reason));
  if (reasons.length > 0) return { discounts, curve, links: { ok: false, reason: [...new Set(reasons)].join(' ') } };
  const value = { correlations: resultOf(correlations), fxVols: fxVols.map(resultOf) };
  return { discounts, curve, links: { ok: true, value } };
}

function lookUp<Value>(find: () => Value): Outcome<Value> {
  try {
    return { ok: true, value: find() };
  } catch (error) {
    if (error instanceof Unpriceable) return { ok: false, reason: error.message };
    throw error;
  }
}

function fxVolsOf({ jointMarket }: RunInputs, pair: string): FxVols {
  const found = jointMarket.fxVols.find((each) => each.pair === pair || each.pair === inversePair(pair));
  if (found) return found;
  throw new Unpriceable(
    'missing-market',
    `There are no vols of ${pair}. Import a file with the columns date, pair, tenor and implied_vol.`,
  );
}

/** The rates of an underlying that is quoted in that currency. */
function domesticDiscounts(markets: readonly MarketInputs[], paid: string | null): TermStructure {
  const domestic = markets.find(({ currency }) => currency === paid) ?? markets.find((each) => !isForeign(each, paid));
  if (domestic) return termStructureOf(domestic.surface);
  throw new Unpriceable(
    'missing-market',
    `There is no curve of ${paid}. Import its rates in a file that has a currency column.`,
  );
}

function discountsOn(curve: ZeroCurve): TermStructure {
  const end = Math.min(curve.years[curve.years.length - 1], LONGEST_LIFE_YEARS + 1);
  const evenly = Array.from({ length: Math.floor(end * NODES_A_YEAR) + 2 }, (_, node) => node / NODES_A_YEAR);
  const years = [...new Set([...evenly, ...curve.years.filter((time) => time < end)])].sort((a, b) => a - b);
  const logDiscounts = years.map((time) => -time * zeroRateAt(curve, time));
  return { spot: 1, years, logGrowths: years.map(() => 0), logDiscounts };
}
