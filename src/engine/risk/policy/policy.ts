import { z } from 'zod';
import { EXACT_FUNCTIONAL, FULL_PROCEDURE } from '../../calibration/cell.ts';
import { calibrationSettingsSchema, listOf, USUAL_FITTED_MODELS } from '../../calibration/settings.ts';
import { derivedModels } from '../../models/derived.ts';
import { pathsSchema, simulationSettingsSchema } from '../../simulation/settings.ts';

export const BASES = ['market', 'fitted'] as const;
export type Basis = (typeof BASES)[number];

const fraction = z.number().min(0).max(1, 'is a decimal of at most 1: 0.02 is 2%');
const smallVol = z.number().min(0).max(0.1, 'is a vol as a decimal: 0.0025 is a quarter of a point');
const amount = z.number().positive('must be above zero');
const name = z.string().trim().min(1).max(200);

const thresholdsSchema = z.strictObject({
  /** Of the independent price. */
  tolerance: fraction.default(0.02),
  /** Of the spot, of a cliquet's notional or of a digital's payout. */
  toleranceFloor: fraction.default(0.0005),
  /** Money. A position that is further than this outside its range is a breach, however small the fraction. */
  toleranceAmount: amount.nullable().default(null),
  /** Of the independent price. */
  margin: fraction.default(0.05),
  /** Money. A position whose range is wider than this raises an alert, however small the fraction. */
  marginAmount: amount.nullable().default(null),
});

/** Of the notional. A note is worth about par, so the usual shares of its price would hide any error. */
const noteThresholdsSchema = z.strictObject({ tolerance: fraction.default(0.0025), margin: fraction.default(0.01) });

/** In vol. A swap is worth about nothing, so no share of its price means anything. */
const swapThresholdsSchema = z.strictObject({ tolerance: smallVol.default(0.0025), margin: smallVol.default(0.01) });

/** Null leaves a threshold as it is. A rule for a note or a swap is in the units of that product's own thresholds. */
const thresholdRuleSchema = z
  .strictObject({
    product: name.nullable().default(null),
    desk: name.nullable().default(null),
    tolerance: fraction.nullable().default(null),
    toleranceFloor: fraction.nullable().default(null),
    toleranceAmount: amount.nullable().default(null),
    margin: fraction.nullable().default(null),
    marginAmount: amount.nullable().default(null),
  })
  .refine(({ product, desk }) => product !== null || desk !== null, 'needs a product, a desk or both');

const admissionSchema = z.strictObject({
  /** A model whose smallest `ai` error is at most this is always admitted. */
  error: fraction.default(0.015),
  /** So is one within this multiple of the best model's. */
  multipleOfBest: z.number().min(1).default(2),
  /** On the market basis a model past that limit fades out, and counts for nothing once past it by this share of it. */
  fade: z.number().min(0).max(10).default(0.5),
});

const anchoringSchema = z
  .strictObject({
    /** Anchored prices are worked out on the fitted basis too. */
    always: z.boolean().default(true),
    /** In vol. It stands in for half the bid-ask spread where the quotes have none. */
    halfSpread: smallVol.default(0.0025),
    /** A cell counts in full while anchoring leaves this share of its paths effective, and not at all below the next. */
    fullSample: fraction.default(0.6),
    leastSample: fraction.default(0.4),
  })
  .refine(({ fullSample, leastSample }) => leastSample <= fullSample, 'leastSample cannot be above fullSample');

/** Models that do not count for some products. They are still priced and shown, with the reason. */
const exclusionSchema = z.strictObject({
  models: z.array(name).min(1),
  products: z.array(name).min(1),
  reason: z.string().trim().min(1).max(500),
});

const FORWARD_SMILE_EXCLUSION = {
  models: ['local-vol', 'heston-lsv-25', 'heston-lsv-50'],
  products: ['cliquet', 'forward-start'],
  reason: 'It flattens the forward smile, on which cliquets and forward starts depend.',
};

const USUAL_MODELS = [...USUAL_FITTED_MODELS, 'local-vol', 'heston-lsv-50', 'heston-lsv-100'];

/** As exact, at the median, as 100,000 pseudo-random paths. It gives each batch just over 2,048 Sobol points. */
const USUAL_PATHS = 66_560;

const basketsSchema = z.strictObject({
  /** Each basket needs paths of its own, so it is priced in only these of the grid's cells. Empty: in all. */
  models: z.array(name).default(['local-vol', 'heston-lsv-50', 'heston-lsv-100', 'heston', 'bates']),
  functionals: z.array(name).default(['ai']),
  /** To either side of a correlation whose file gives no low and high. For quantos too. */
  correlationShift: z.number().min(0).max(1, 'is a decimal of at most 1, such as 0.1').default(0.1),
  /** The most that a correlation may be moved by, to make a basket's matrix valid. */
  largestRepair: z.number().min(0).max(1, 'is a decimal of at most 1, such as 0.1').default(0.1),
});

const alertLimitsSchema = z.strictObject({
  /** In vol: the best fitted model's error on the fitted basis, and the surface's median miss on the market basis. */
  poorFit: fraction.default(0.015),
  surfaceMiss: fraction.default(0.005),
  fewestModels: z.int().min(1).default(2),
  /** In trading days. */
  markAge: z.int().min(0).default(1),
  /** In trading days. An underlying whose latest surface is older is not priced. */
  surfaceAge: z.int().min(0).default(3),
  /** In trading days. An outside price that is older is shown, and gives no verdict. */
  externalAge: z.int().min(0).default(5),
  /** Of the spot. */
  barrierDistance: fraction.default(0.02),
  /** The chance below which marks that lean one way are not taken for luck. */
  leanSignificance: fraction.default(0.05),
  /** Of the marks that lean either way: the least that must lean one way. */
  leanShare: z.number().min(0.5, 'is at least a half').max(1, 'is a decimal of at most 1: 0.7 is 70%').default(0.7),
  /** Of the book's gross value. On the market basis, model risks that come to less together raise no alert. */
  immaterial: fraction.default(0.0025),
  /** Of the last run's independent price, beyond what the spot, the vols and time explain. */
  priceJump: z.number().positive().default(0.1),
  /** Of the span of the parameter's typical values. */
  parameterJump: z.number().positive().default(0.5),
});

const prudenceSchema = z.strictObject({
  confidence: z.number().min(0.5).max(1).default(0.9),
  /** The alpha of the Annex to Regulation (EU) 2016/101. */
  aggregationFactor: fraction.default(0.5),
  /** `mark` takes the independent price only for a trade that has no mark. */
  fairValue: z.enum(['mark', 'independent']).default('mark'),
  /** What makes one valuation exposure. */
  netting: z.enum(['underlying-product', 'underlying-desk', 'underlying']).default('underlying-product'),
  /** The one that headlines quote. Both are always computed. */
  method: z.enum(['method1', 'method2']).default('method1'),
  /** Model reserves that the accounts hold already. With no currency, an amount is in that of the book's one total. */
  bookedReserves: z
    .array(z.strictObject({ amount, currency: name.toUpperCase().nullable().default(null) }))
    .max(100)
    .default([]),
});

const signOffSchema = z.strictObject({
  /** Money. An unchecked trade that is marked at more, or at an unknown value, needs a decision. Null: none does. */
  uncheckedAmount: z.number().min(0, 'cannot be negative').nullable().default(100_000),
  /** The command line too refuses to prepare a run that lacks such a decision. Otherwise it warns. */
  strict: z.boolean().default(false),
});

const currenciesSchema = z
  .strictObject({
    reporting: name.toUpperCase().nullable().default(null),
    /** Units of the reporting currency for one unit of each other. */
    rates: z.record(name.toUpperCase(), amount).default({}),
  })
  .refine(({ reporting, rates }) => reporting !== null || Object.keys(rates).length === 0, {
    error: 'exchange rates need a reporting currency',
  });

export const policySchema = z.strictObject({
  /** What verdicts and reserves rest on: the cells' prices anchored to the market, or as fitted. */
  basis: z.enum(BASES).default('market'),
  calibration: calibrationSettingsSchema.extend({ models: listOf(z.string()).default(USUAL_MODELS) }).prefault({}),
  simulation: simulationSettingsSchema.extend({ paths: pathsSchema.default(USUAL_PATHS) }).prefault({}),
  admission: admissionSchema.prefault({}),
  anchoring: anchoringSchema.prefault({}),
  baskets: basketsSchema.prefault({}),
  exclusions: z.array(exclusionSchema).max(100).default([FORWARD_SMILE_EXCLUSION]),
  /** The cell that gives the independent price. Null: the middle of the cells that count. */
  referenceCell: z
    .strictObject({ model: name, functional: name.default(EXACT_FUNCTIONAL), procedure: name.default(FULL_PROCEDURE) })
    .refine(({ model, functional }) => functional !== EXACT_FUNCTIONAL || derivedModels.has(model), {
      error: 'needs a functional, such as ai, unless its model is local-vol or a heston-lsv',
    })
    .nullable()
    .default(null),
  /** How many standard errors count as noise. */
  standardErrors: z.number().min(0).max(10).default(3),
  thresholds: thresholdsSchema.prefault({}),
  noteThresholds: noteThresholdsSchema.prefault({}),
  swapThresholds: swapThresholdsSchema.prefault({}),
  /** A desk's rule beats a product's, and a rule for both beats either. */
  rules: z.array(thresholdRuleSchema).max(1000).default([]),
  alerts: alertLimitsSchema.prefault({}),
  prudence: prudenceSchema.prefault({}),
  currencies: currenciesSchema.prefault({}),
  signOff: signOffSchema.prefault({}),
});

export type Policy = z.infer<typeof policySchema>;
export type Thresholds = Policy['thresholds'];
export type ThresholdRule = Policy['rules'][number];

/** One setting that differs between two policies. */
export interface PolicyChange {
  /** Such as `simulation.paths`. */
  path: string;
  from: string;
  to: string;
}

export function defaultPolicy(): Policy {
  return policySchema.parse({});
}

/** A derived model is always anchored, since that is also the check of its paths against the surface. */
export function wantsAnchoring({ basis, anchoring, calibration }: Policy): boolean {
  return basis === 'market' || anchoring.always || calibration.models.some(derivedModels.has);
}
