import { z } from 'zod';
import type { Registered } from '../registry.ts';
import type { BaseContract, ContractRule, EuropeanContract } from './contract-rule.ts';
import type { Field, TermValue } from './field.ts';
import type { TradeHeader } from './header.ts';
import { BASKET_FIELDS, QUANTO_FIELDS } from './joint-terms.ts';
import type { KnownTrade, ScheduleLine } from './resolution.ts';
import type { TradeTimeline } from './seasoning/timeline.ts';

export type Terms = Record<string, TermValue>;
type Fields = Record<string, Field>;
export type TermsOf<Own extends Fields> = { [Key in keyof Own]: z.output<Own[Key]['schema']> };

export type ProductResolution<Kind = EuropeanContract> =
  KnownTrade | { status: 'live'; contract: Kind | EuropeanContract; knockedIn?: boolean; schedule?: ScheduleLine[] };

/** A note is worth about par and a swap about nothing. Each has its own thresholds, and checks its own units. */
export type Family = 'note' | 'swap';

interface Definition<OwnFields, OwnTerms, Kind extends BaseContract> extends Registered {
  /** Other names in books. Case, spaces and punctuation never count. */
  spellings: readonly string[];
  /** What `quantity` counts. The price of one unit of a notional is a fraction, and of a vega notional in vol points. */
  unit: 'option' | 'notional' | 'vega';
  family?: Family;
  /** The payoff, in a sentence. */
  help: string;
  fields: OwnFields;
  /** It may be written on a basket, whose performance it then sees as its spot, with a start level of 1. */
  takesBasket?: boolean;
  /** What is wrong with terms that are each valid alone. */
  problemWith?(terms: OwnTerms, trade: TradeHeader): string | null;
  describe(terms: OwnTerms): string;
  /** The day of its last payment, where that may follow the maturity. */
  lastPayday?(terms: OwnTerms, timeline: TradeTimeline): number;
  /** Never called after the maturity and the last payday. Throws `Unpriceable`. */
  resolve(terms: OwnTerms, timeline: TradeTimeline): ProductResolution<NoInfer<Kind>>;
  /** How the simulation prices what it resolves to. Products may share one. */
  contract: ContractRule<Kind>;
  /** The size that the floor of its tolerance refers to, where that is not the spot or a notional of 1. */
  priceScale?(terms: OwnTerms): number;
}

export interface Product<Kind extends BaseContract = BaseContract> extends Definition<Fields, Terms, Kind> {
  termsSchema: z.ZodType<Terms>;
}

/** A trade's terms have passed `termsSchema`, which is what lets the registry forget their type. */
export function defineProduct<Own extends Fields, Kind extends BaseContract>(
  definition: Definition<Own, TermsOf<Own>, Kind>,
): Product<Kind> {
  const fields: Fields = { ...definition.fields, ...(definition.takesBasket && BASKET_FIELDS), ...QUANTO_FIELDS };
  const shape = Object.fromEntries(Object.entries(fields).map(([key, field]) => [key, field.schema]));
  return { ...definition, fields, termsSchema: z.strictObject(shape) };
}
