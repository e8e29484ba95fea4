import { z } from 'zod';
import type { Registered } from '../registry.ts';
import type { Contract } from './contract.ts';
import type { Field, TermValue } from './field.ts';
import type { Life } from './life.ts';
import type { KnownTrade } from './resolution.ts';
import type { TradeHeader } from './trade.ts';

export type Terms = Record<string, TermValue>;
type Fields = Record<string, Field>;
export type TermsOf<Own extends Fields> = { [Key in keyof Own]: z.output<Own[Key]['schema']> };

export type ProductResolution = KnownTrade | { status: 'live'; contract: Contract; knockedIn?: boolean };

interface Definition<OwnFields, OwnTerms> extends Registered {
  /** Other names in books. Case, spaces and punctuation never count. */
  spellings: readonly string[];
  /** What `quantity` counts. The price of one unit of a notional is a fraction. */
  unit: 'option' | 'notional';
  /** The payoff, in a sentence. */
  help: string;
  fields: OwnFields;
  /** What is wrong with terms that are each valid alone. */
  problemWith?(terms: OwnTerms, trade: TradeHeader): string | null;
  describe(terms: OwnTerms): string;
  /** Never called after the maturity. Throws `Unpriceable`. */
  resolve(terms: OwnTerms, life: Life): ProductResolution;
}

export interface Product extends Definition<Fields, Terms> {
  termsSchema: z.ZodType<Terms>;
}

/** A trade's terms have passed `termsSchema`, which is what lets the registry forget their type. */
export function defineProduct<Own extends Fields>(definition: Definition<Own, TermsOf<Own>>): Product {
  const shape = Object.fromEntries(Object.entries(definition.fields).map(([key, field]) => [key, field.schema]));
  return { ...definition, termsSchema: z.strictObject(shape) };
}
