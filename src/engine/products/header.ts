// What every trade has, whatever its product.
import { z } from 'zod';
import { isoDateSchema } from '../market/dates.ts';

const nameSchema = z.string().trim().min(1, 'is missing').max(200, 'is longer than 200 characters');

export const headerSchema = z.strictObject({
  id: nameSchema,
  underlying: nameSchema,
  currency: nameSchema.nullable().default(null),
  desk: nameSchema.nullable().default(null),
  trader: nameSchema.nullable().default(null),
  product: z.string(),
  /** Null: the valuation date. */
  startDate: isoDateSchema.nullable().default(null),
  maturityDate: isoDateSchema,
  /** Signed units, or a signed notional. */
  quantity: z.number().default(1),
  /** The trader's value of one unit. */
  mark: z.number().nullable().default(null),
  markDate: isoDateSchema.nullable().default(null),
});

export type TradeHeader = z.output<typeof headerSchema>;

export const HEADER_COLUMNS = {
  id: 'trade_id',
  underlying: 'underlying',
  currency: 'currency',
  desk: 'desk',
  trader: 'trader',
  product: 'product',
  startDate: 'start_date',
  maturityDate: 'maturity_date',
  quantity: 'quantity',
  mark: 'mark',
  markDate: 'mark_date',
} as const satisfies Record<keyof TradeHeader, string>;
