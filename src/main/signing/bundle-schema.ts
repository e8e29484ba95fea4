// The shape of an evidence file's contents, as far as it is needed to store and list the run safely. The rest of the
// results and the assessment is checked by computing it again.
import { z } from 'zod';
import { isoDateSchema } from '../../engine/market/dates.ts';
import { tradeSchema } from '../../engine/products/trade.ts';
import { policySchema } from '../../engine/risk/policy/policy.ts';
import { decisionSchema } from './decision.ts';
import { hashSchema, signedSchema } from './statement.ts';

const count = z.int().min(0);
const sourceSchema = z.strictObject({ name: z.string(), sha256: hashSchema });
const amountsSchema = z.array(z.object({ amount: z.number(), currency: z.string().nullable() }));
const figuresSchema = z.array(z.number().nullable());
const columnsSchema = z.array(z.object({ values: figuresSchema, standardErrors: figuresSchema }));

const headlineSchema = z.object({
  verdicts: z.record(z.enum(['pass', 'review', 'breach', 'unpriced', 'unmarked']), count),
  alerts: z.record(z.enum(['critical', 'warning', 'info']), count),
  difference: amountsSchema,
  range: amountsSchema,
  reserve: amountsSchema,
  reserveLines: z.object({
    modelRisk: amountsSchema,
    booked: amountsSchema,
    priceUncertainty: amountsSchema,
    correlation: amountsSchema,
  }),
});

const runIdSchema = z.string().regex(/^[0-9a-z][0-9a-z-]{7,63}$/);

const headerSchema = z.object({
  id: runIdSchema,
  createdAt: z.iso.datetime(),
  createdBy: z.string(),
  date: isoDateSchema,
  bookName: z.string(),
  underlyings: z.array(z.string()),
  tradeCount: count,
  synthetic: z.boolean(),
  policyVersion: count,
  pricesFrom: runIdSchema.nullable(),
  headline: headlineSchema,
});

const quoteSchema = z.object({ strike: z.number().positive() });
const sliceSchema = z.object({ expiry: isoDateSchema, forward: z.number().positive(), quotes: z.array(quoteSchema) });
const surfaceSchema = z.object({ date: isoDateSchema, spot: z.number().positive(), slices: z.array(sliceSchema) });

const marketSchema = z.object({
  underlying: z.string(),
  sources: z.array(sourceSchema),
  surface: surfaceSchema,
  history: z.array(z.object({ date: isoDateSchema, level: z.number() })),
  holidays: z.array(isoDateSchema),
  currency: z.string().nullable(),
  dividends: z.array(z.object({ exDate: isoDateSchema, kind: z.enum(['cash', 'proportional']), amount: z.number() })),
  calibration: z.object({ surface: surfaceSchema }),
});

const jointMarketSchema = z.object({
  correlations: z.array(z.object({ first: z.string(), second: z.string(), correlation: z.number().min(-1).max(1) })),
  curves: z.array(
    z.object({ currency: z.string(), curve: z.object({ years: z.array(z.number()), rates: z.array(z.number()) }) }),
  ),
  fxVols: z.array(z.object({ pair: z.string(), years: z.array(z.number()), vols: z.array(z.number()) })),
  sources: z.array(sourceSchema),
});

const externalSchema = z.object({
  prices: z.array(
    z.object({
      tradeId: z.string(),
      price: z.number(),
      low: z.number().nullable(),
      high: z.number().nullable(),
      source: z.string(),
      date: isoDateSchema,
      origin: z.string(),
    }),
  ),
  sources: z.array(sourceSchema),
  warnings: z.array(z.string()),
});

const text = z.string();
const handEditSchema = z.object({
  ...{ at: z.iso.datetime(), by: text, tradeId: text, field: text, from: text, to: text, reason: text },
  ...{ carriedFrom: text.optional(), replacedBy: text.optional() },
});

const inputsSchema = z.object({
  productVersion: z.string(),
  date: isoDateSchema,
  synthetic: z.boolean(),
  book: z.object({
    name: z.string(),
    trades: z.array(tradeSchema),
    rejected: z.array(z.object({ id: z.string() })),
    edits: z.array(handEditSchema).optional(),
    details: z.object({ headings: z.array(z.string()), rows: z.array(z.array(z.string())) }).optional(),
    doubts: z.array(z.object({ tradeId: z.string(), field: z.string(), message: z.string() })).optional(),
    sources: z.array(sourceSchema),
  }),
  markets: z.array(marketSchema),
  jointMarket: jointMarketSchema,
  external: externalSchema,
  policy: policySchema,
  policyVersion: count,
});

const resultsSchema = z.object({
  cells: z.array(z.object({ model: z.string(), functional: z.string(), procedure: z.string() })),
  markets: z.array(z.object({ underlying: z.string(), fits: z.array(z.object({})) })),
  prices: columnsSchema,
  anchored: columnsSchema.optional(),
});

const assessmentSchema = z.object({
  headline: headlineSchema,
  trades: z.array(z.object({ id: z.string(), verdict: z.enum(['pass', 'review', 'breach', 'unpriced']).nullable() })),
});

export const contentsSchema = z.strictObject({
  run: z.strictObject({
    header: headerSchema,
    inputs: inputsSchema,
    results: resultsSchema,
    assessment: assessmentSchema,
  }),
  decisions: z.array(decisionSchema),
  signatures: z.array(signedSchema).max(3),
  register: z.array(signedSchema).max(2000),
  sources: z.array(sourceSchema.extend({ gzip: z.string() })),
});
