import { z } from 'zod';
import { isoDateSchema } from '../../../engine/market/dates.ts';
import { namedFileSchema } from '../../support/files.ts';
import { tableOptionsSchema } from '../table/question.ts';

const nameSchema = z.string().trim().min(1).max(100);
const decimalSchema = z
  .number()
  .refine((value) => Math.abs(value) < 1, { error: 'expected a decimal: 3.5% is 0.035' })
  .optional();

/** Each is a flag and a question. The first text of each explains it. */
export const CHOICES = {
  kind: {
    about: 'what the files hold',
    values: {
      quotes: 'option quotes',
      curve: 'a rate curve',
      spots: "the underlying's closing levels",
      'volatility-index': "the closing levels of the underlying's volatility index",
      holidays: 'exchange holidays',
      dividends: 'dividends',
      correlations: 'correlations',
      'fx-vols': "currency pairs' vols",
    },
  },
  quotes: {
    about: 'what figures with no option type are',
    values: { vols: 'implied vols', 'call-prices': 'call prices', 'put-prices': 'put prices' },
  },
  exerciseStyle: {
    about: 'when the quoted options can be exercised',
    values: { american: 'on any day', european: 'at expiry only' },
  },
  volUnit: { about: "the unit of the file's vols", values: { decimal: '0.2 is 20%', percent: '20 is 20%' } },
  rateUnit: {
    about: "the unit of the file's rates and yields",
    values: { decimal: '0.03 is 3%', percent: '3 is 3%' },
  },
  strikeUnit: {
    about: "the unit of the file's strikes",
    values: {
      absolute: 'levels of the underlying',
      spot: 'shares of the spot',
      forward: 'shares of the forward',
      thousandths: 'levels times 1,000',
      'call-delta': "deltas, a call's where no side is named",
      'put-delta': "deltas, a put's where no side is named",
    },
  },
  deltaKind: {
    about: 'the delta by which a surface is quoted',
    values: { spot: 'against the spot', forward: 'against the forward' },
  },
  tenorUnit: {
    about: 'the unit of bare times to expiry',
    values: { days: 'days', months: 'months', years: 'years' },
  },
  expiryRule: {
    about: 'the day on which a contract month expires',
    values: {
      'third-friday': 'Eurex, Cboe, Euronext',
      'second-friday': 'Osaka',
      'second-thursday': 'Korea',
      'third-wednesday': 'Taiwan',
      'third-thursday': 'Australia, Johannesburg',
      'last-tuesday': 'India since September 2025',
      'last-thursday': 'India before that',
    },
  },
  expiryNumber: {
    about: 'the number in an expiry such as "Jun 28"',
    values: { year: 'June 2028', day: '28 June' },
  },
  expiriesIn: {
    about: 'which way round a matrix is',
    values: { rows: 'a row an expiry', columns: 'a column an expiry' },
  },
  curveKind: {
    about: "what a curve's rates are",
    values: {
      zero: 'zero rates',
      deposit: 'deposit rates',
      par: 'par yields or swap rates',
      'bill-discount': "bills' discount rates",
    },
  },
  compounding: {
    about: "the compounding of the file's zero rates, or how often its par rates pay",
    values: {
      continuous: 'continuous',
      simple: 'simple',
      annual: 'annual',
      semiannual: 'semiannual',
      quarterly: 'quarterly',
    },
  },
} as const;

export type Convention = keyof typeof CHOICES;
export type ChoiceValue<Name extends Convention> = keyof (typeof CHOICES)[Name]['values'] & string;

function choice<Name extends Convention>(name: Name): z.ZodOptional<z.ZodEnum<{ [Key in ChoiceValue<Name>]: Key }>> {
  return z.enum(Object.keys(CHOICES[name].values) as ChoiceValue<Name>[]).optional();
}

/** How a vendor writes its files, as opposed to what one day's file lacks. A saved mapping keeps these. */
export const conventionsSchema = tableOptionsSchema.extend({
  /** Roles in the order of the columns, or as `NAME=role` with a column's name or letter. Others are ignored. */
  columns: z.array(z.string().max(300)).max(2000).optional(),
  /** Several are read together. */
  sheet: z.union([z.string(), z.array(z.string()).min(1).max(1000)]).optional(),
  /** Of two unknown words in the column of option types, the one for a call. */
  callWord: nameSchema.optional(),
  /** In a file of several curves, the one to read. */
  curveName: nameSchema.optional(),
  /** In a file of several underlyings, the one to read. */
  symbol: nameSchema.optional(),
  kind: choice('kind'),
  quotes: choice('quotes'),
  exerciseStyle: choice('exerciseStyle'),
  volUnit: choice('volUnit'),
  rateUnit: choice('rateUnit'),
  strikeUnit: choice('strikeUnit'),
  deltaKind: choice('deltaKind'),
  tenorUnit: choice('tenorUnit'),
  expiryRule: choice('expiryRule'),
  expiryNumber: choice('expiryNumber'),
  expiriesIn: choice('expiriesIn'),
  curveKind: choice('curveKind'),
  compounding: choice('compounding'),
});

export const marketOptionsSchema = conventionsSchema
  .extend({
    underlying: nameSchema.optional(),
    /** The quote date of files that have none; of files with many days, the one to read. */
    date: isoDateSchema.optional(),
    expiry: isoDateSchema.optional(),
    spot: z.number().positive().optional(),
    rate: decimalSchema,
    dividendYield: decimalSchema,
    /** The files are of the volatility index of this underlying. */
    indexOf: nameSchema.optional(),
    synthetic: z.boolean().optional(),
    mapping: nameSchema.optional(),
    saveMapping: nameSchema.optional(),
  })
  .strict();

export const marketInputSchema = z.strictObject({
  files: z.array(namedFileSchema).min(1).max(20_000),
  curve: namedFileSchema.optional(),
  options: marketOptionsSchema.default({}),
});

export type Conventions = z.infer<typeof conventionsSchema>;
export type MarketOptions = z.infer<typeof marketOptionsSchema>;
export type MarketInput = z.infer<typeof marketInputSchema>;
