// The `product` of a pricing case, and the contract that it means.
import { z } from 'zod';
import { InputError } from '../../engine/errors.ts';
import type { Monitoring } from '../../engine/payoff/paths.ts';
import type { Contract } from '../../engine/products/contract.ts';
import type { Case } from '../../engine/simulation/cases.ts';

const MOST_DATES = 10_000;
const OBSERVATIONS_PER_YEAR = { discrete: 250, daily: 250, weekly: 52, monthly: 12 } as const;

const level = z.number().positive();
const strike = z.number().nonnegative();
const count = z.int().min(1).max(MOST_DATES);
const bound = z.number().nullable().default(null);
const scale = { notional: z.number().default(1) };
/** Given a `resetTime`, an option starts then, and its levels are multiples of the spot at that time. */
const option = { ...scale, optionType: z.enum(['call', 'put']), resetTime: z.number().nonnegative().optional() };
const struck = { strikeType: z.enum(['fixed', 'floating']).default('fixed'), strike: strike.nullish() };
const watched = {
  monitoring: z.enum(['continuous', 'discrete', 'daily', 'weekly', 'monthly', 'at-expiry']).default('discrete'),
  observationsPerYear: count.nullish(),
};

export const productSchema = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('european'), ...option, strike }),
  z.strictObject({ type: z.literal('digital'), ...option, strike, payout: z.number().default(1) }),
  z.strictObject({
    type: z.literal('forward-start'),
    ...option,
    resetTime: z.number().nonnegative(),
    moneyness: strike,
  }),
  z.strictObject({
    type: z.literal('barrier'),
    ...option,
    ...watched,
    strike,
    barrier: level,
    direction: z.enum(['up', 'down']),
    knock: z.enum(['in', 'out']),
    rebate: z.number().nonnegative().default(0),
    rebateTiming: z.enum(['maturity', 'hit']).default('maturity'),
  }),
  z.strictObject({ type: z.literal('lookback'), ...option, ...watched, ...struck }),
  z.strictObject({
    type: z.literal('asian'),
    ...option,
    ...struck,
    average: z.enum(['arithmetic', 'geometric']),
    fixings: count,
  }),
  z.strictObject({
    type: z.literal('cliquet'),
    ...scale,
    periods: count,
    localFloor: bound,
    localCap: bound,
    globalFloor: bound,
    globalCap: bound,
  }),
]);

type Product = z.infer<typeof productSchema>;

export function termsOf(
  product: Product,
  spot: number,
  maturity: number,
): Pick<Case, 'contract' | 'notional' | 'observationsPerYear'> {
  const contract = contractOf(product, spot, maturity);
  const { notional } = product;
  if (!('monitoring' in product) || product.monitoring === 'continuous' || product.monitoring === 'at-expiry') {
    return { contract, notional, observationsPerYear: null };
  }
  return {
    contract,
    notional,
    observationsPerYear: product.observationsPerYear ?? OBSERVATIONS_PER_YEAR[product.monitoring],
  };
}

function contractOf(product: Product, spot: number, maturity: number): Contract {
  if (product.type === 'cliquet') return cliquetOf(product, spot, maturity);
  const { optionType, resetTime } = product;
  const start = resetTime ?? 0;
  if (start >= maturity) throw new InputError('resetTime must come before the maturity.');
  // A reset today fixes the levels at once.
  const unit = resetTime === 0 ? spot : 1;
  const term = { optionType, start, maturity };
  switch (product.type) {
    case 'european':
      return { kind: 'european', ...term, strike: unit * product.strike };
    case 'forward-start':
      return { kind: 'european', ...term, strike: unit * product.moneyness };
    case 'digital':
      return { kind: 'digital', ...term, strike: unit * product.strike, payout: product.payout };
    case 'barrier': {
      const { direction, knock, rebate, rebateTiming } = product;
      if (knock === 'in' && rebateTiming === 'hit')
        throw new InputError("A knock-in's rebate can only be paid at maturity.");
      const levels = { strike: unit * product.strike, barrier: unit * product.barrier };
      return {
        kind: 'barrier',
        ...term,
        ...levels,
        direction,
        knock,
        rebate,
        rebateTiming,
        monitoring: monitoringOf(product, maturity),
      };
    }
    case 'lookback':
      return {
        kind: 'lookback',
        ...term,
        strike: strikeOf(product, unit),
        monitoring: monitoringOf(product, maturity),
        runningExtreme: start > 0 ? null : spot,
      };
    case 'asian':
      return {
        kind: 'asian',
        ...term,
        strike: strikeOf(product, unit),
        average: product.average,
        fixings: evenly(start, maturity, product.fixings),
        past: null,
      };
  }
}

function cliquetOf(product: Extract<Product, { type: 'cliquet' }>, spot: number, maturity: number): Contract {
  const { localFloor, localCap, globalFloor, globalCap } = product;
  if ((localFloor ?? -Infinity) > (localCap ?? Infinity)) throw new InputError('localFloor is above localCap.');
  if ((globalFloor ?? -Infinity) > (globalCap ?? Infinity)) throw new InputError('globalFloor is above globalCap.');
  const resets = evenly(0, maturity, product.periods);
  return {
    kind: 'cliquet',
    start: 0,
    maturity,
    resets,
    lastResetLevel: spot,
    accruedReturn: 0,
    localFloor,
    localCap,
    globalFloor,
    globalCap,
  };
}

function strikeOf(product: Extract<Product, { strikeType: string }>, unit: number): number | null {
  const given = product.strike ?? null;
  if (product.strikeType === 'fixed' && given === null)
    throw new InputError('Give a strike, or the strikeType "floating".');
  if (product.strikeType === 'floating' && given !== null) throw new InputError('A floating strike takes no strike.');
  return given === null ? null : unit * given;
}

function monitoringOf({ monitoring }: Extract<Product, { monitoring: string }>, maturity: number): Monitoring {
  if (monitoring === 'at-expiry') return { kind: 'times', times: [maturity] };
  return { kind: monitoring === 'continuous' ? 'continuous' : 'daily' };
}

function evenly(start: number, maturity: number, dates: number): number[] {
  return Array.from({ length: dates }, (_, date) => start + ((date + 1) * (maturity - start)) / dates);
}
