// The terms that tie a trade to several underlyings or to another currency. `defineProduct` adds them, and
// `resolveTrade` deals with them, so a product sees one spot in one currency.
import { z } from 'zod';
import { sum } from '../math/statistics.ts';
import type { Basket } from '../payoff/basket.ts';
import {
  choiceField,
  type Field,
  flagField,
  fractionsField,
  itemsOf,
  omittable,
  optional,
  type TermValue,
} from './field.ts';
import type { TradeHeader } from './header.ts';
import { figureText, isLevel, percentText } from './level.ts';
import { startLevel } from './shared-terms.ts';

const MOST_UNDERLYINGS = 10;
/** Three weights of 33.3% are meant to be thirds. */
const WEIGHT_ROUNDING = 0.005;
/** Above this, a performance is a level or a percentage that lost its sign. */
const LARGEST_PERFORMANCE = 10;

const positive = z.number().positive('must be above zero');
const startLevels = z
  .array(positive)
  .min(1)
  .transform((levels) => (levels.length === 1 ? levels[0] : levels));

export const QUANTO_FIELDS = {
  quanto: omittable(
    flagField({
      column: 'quanto',
      aliases: 'is quanto, quanto flag, quantoed',
      label: 'Quanto',
      help: 'The same figure is paid in the trade’s currency. Empty: yes, if that is not the currency of an underlying.',
    }),
  ),
};

export const BASKET_FIELDS = {
  basket: omittable(
    choiceField({
      column: 'basket',
      aliases: 'basket type, basket kind, basket style, basket method, rainbow type',
      label: 'Basket',
      help: 'How the underlyings’ performances become one. Levels are then percentages, and a price is a fraction of the notional.',
      decisive: true,
      choices: [
        { value: 'worst-of', label: 'Worst of', spellings: ['worst', 'wo', 'wof', 'worst performer'] },
        { value: 'best-of', label: 'Best of', spellings: ['best', 'bo', 'bof', 'best performer'] },
        { value: 'average', label: 'Average', spellings: ['avg', 'weighted', 'weighted average', 'equally weighted'] },
      ],
    }),
  ),
  weights: omittable(
    fractionsField({
      column: 'weights',
      aliases: 'basket weights, weightings',
      label: 'Weights',
      help: 'Of an average, in the order of the underlyings, like 50%|30%|20%. Empty: equal.',
      decisive: true,
    }),
  ),
  startLevel: optional({
    ...startLevel,
    help: 'The spot on the start date. For a basket, one for each underlying, like 5200|150.',
    kind: 'observations',
    schema: z.union([positive, startLevels], { error: 'must be above zero' }),
  }),
};

/** Studies and pricing cases have one underlying in its own currency, and so none of these. */
export const JOINT_KEYS = ['basket', 'weights', 'quanto'];

type Termed = { terms: Record<string, TermValue> };

export function basketKindOf({ terms }: Termed): Basket['kind'] | undefined {
  return BASKET_FIELDS.basket.schema.parse(terms.basket);
}

/** The names in a trade's `underlying`. */
export function namesIn(underlying: string): string[] {
  return underlying.split(/[|;]/).map((name) => name.trim());
}

export function underlyingText(names: readonly string[]): string {
  return names.join('|');
}

/** By underlying, and summing to 1. */
export function weightsOf(trade: TradeHeader & Termed): number[] {
  const given = itemsOf(trade.terms.weights).map(Number);
  const weights = given.length > 0 ? given : namesIn(trade.underlying).map(() => 1);
  return weights.map((weight) => weight / sum(weights));
}

export function problemWithJointTerms(trade: TradeHeader & Termed, fields: Record<string, Field>): string | null {
  if (trade.terms.quanto && trade.currency === null)
    return 'currency is missing: a quanto needs the currency that it pays in';
  const names = namesIn(trade.underlying);
  if (names.length > 1 && !('basket' in fields)) return `a ${trade.product} takes one underlying, not ${names.length}`;
  const problem = problemWithNames(names) ?? problemWithLists(trade, names.length);
  if (problem) return problem;
  if (trade.terms.basket) return problemWithLevels(trade, fields);
  return names.length > 1 ? 'basket is missing: with several underlyings, give worst-of, best-of or average' : null;
}

function problemWithNames(names: string[]): string | null {
  if (names.includes('')) return 'underlying has a gap in its list';
  if (names.length > MOST_UNDERLYINGS)
    return `underlying has ${names.length} names, and a basket takes up to ${MOST_UNDERLYINGS}`;
  const keys = names.map((name) => name.toUpperCase());
  const repeated = names.find((_, at) => keys.indexOf(keys[at]) < at);
  return repeated ? `underlying has ${repeated} twice` : null;
}

function problemWithLists({ terms }: Termed, count: number): string | null {
  const weights = itemsOf(terms.weights).map(Number);
  for (const [column, { length }] of Object.entries({ start_level: itemsOf(terms.startLevel), weights })) {
    if (length > 0 && length !== count)
      return `${column} needs one value for each underlying: it has ${length}, for ${count}`;
  }
  if (weights.length === 0) return null;
  if (terms.basket !== 'average')
    return 'weights are only for a basket that is an average: clear them, or change basket';
  if (weights.some((weight) => weight <= 0)) return 'weights must be above zero';
  const total = sum(weights);
  return Math.abs(total - 1) > WEIGHT_ROUNDING ? `weights add up to ${percentText(total)}, not 100%` : null;
}

function problemWithLevels({ terms }: Termed, fields: Record<string, Field>): string | null {
  for (const [key, { column, kind }] of Object.entries(fields)) {
    const term = terms[key];
    const absolute = itemsOf(term)
      .filter(isLevel)
      .find(({ relative, value }) => !relative && value > 0);
    const isTooLarge = kind === 'observation' && Number(term) > LARGEST_PERFORMANCE;
    if (absolute || isTooLarge) {
      const figure = figureText(absolute?.value ?? Number(term));
      return `${column} ${figure} must be a percentage on a basket, like 95%`;
    }
  }
  return null;
}

/** What follows the product's own description, such as ", worst-of, quanto". */
export function jointText({ terms }: Termed): string {
  const weights = itemsOf(terms.weights).map((weight) => percentText(Number(weight)));
  const kind = terms.basket === 'average' ? 'average basket' : terms.basket;
  const basket = kind ? `, ${[kind, weights.join('|')].join(' ').trim()}` : '';
  return basket + (terms.quanto ? ', quanto' : '');
}
