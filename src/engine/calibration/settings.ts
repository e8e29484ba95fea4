import { z } from 'zod';
import { derivedModels, localVolModel } from '../models/derived.ts';
import { type Cell, EXACT_FUNCTIONAL, FULL_PROCEDURE, WING_SCENARIOS } from './cell.ts';

export const listOf = (id: z.ZodString): z.ZodArray<z.ZodString> =>
  z
    .array(id)
    .min(1, 'choose at least one')
    .refine((ids) => new Set(ids).size === ids.length, 'names the same choice twice');

/** Weights at rising points, linear in between and flat beyond. Empty: uniform. */
const densitySchema = z
  .array(z.tuple([z.number(), z.number().min(0)]))
  .refine((points) => points.every(([x], index) => index === 0 || x > points[index - 1][0]), 'the points must rise')
  .default([]);

const regionLimitsSchema = z
  .strictObject({
    minYears: z.number().min(0),
    maxYears: z.number().positive(),
    /** Strike over spot. */
    minMoneyness: z.number().min(0),
    maxMoneyness: z.number().positive(),
    /** At-the-money standard deviations from the forward. */
    maxDeviations: z.number().positive(),
    minPrice: z.number().min(0),
  })
  .partial();

export const USUAL_FITTED_MODELS = ['heston', 'bates', 'schoebel-zhu', 'schoebel-zhu-jumps', 'svj-cj', 'merton'];

export const calibrationSettingsSchema = z.strictObject({
  models: listOf(z.string()).default(USUAL_FITTED_MODELS),
  functionals: listOf(z.string()).default(['ap', 'rp', 'ai', 'ri']),
  /** Each is one step, or several joined by "+". */
  procedures: listOf(z.string()).default([FULL_PROCEDURE]),
  region: z.string().default('default'),
  /** These replace the named region's own. */
  regionLimits: regionLimitsSchema.default({}),
  /** Fit the arbitrage-free smoothing of the surface. */
  smooth: z.boolean().default(false),
  feller: z.boolean().default(false),
  /** The options whose prices `ape` and `arpe` divide by. */
  quoteSet: z.enum(['out-of-the-money', 'calls', 'puts', 'calls-and-puts']).default('out-of-the-money'),
  /** Whether the volume errors keep to their own widening region, within the chosen one, or cover all of the latter. */
  volumeRegion: z.enum(['widening', 'chosen']).default('widening'),
  volumeDensity: z.strictObject({ years: densitySchema, moneyness: densitySchema }).prefault({}),
  optimiser: z.string().default('multistart'),
  /** The fraction by which annealing lowers its temperature at each stage. */
  cooling: z.number().min(0.01).max(0.99).default(0.5),
  seed: z.int().min(0).default(1),
  /** For the `constrained` step, by `parameter` or `model.parameter`. Equal ends fix the parameter. */
  bounds: z
    .record(
      z.string(),
      z
        .tuple([z.number(), z.number()])
        .refine(([lower, upper]) => lower <= upper, 'the lower bound is above the upper'),
    )
    .default({}),
  /** For the `previous-day` step. */
  previousDayPenalty: z.number().min(0).default(0),
  /** Ender's g and f, for the `penalty-additive` and `penalty-scaled` steps. */
  additivePenalty: z.number().min(0).default(1000),
  scaledPenalty: z.number().min(0).default(5),
  /** The model whose fit gives SV3 its starting volatility. */
  sv3Start: z.enum(['heston', 'black-scholes']).default('heston'),
});

export type CalibrationSettings = z.infer<typeof calibrationSettingsSchema>;

/** A derived model has one cell, whatever the functionals and procedures. Variants come last. */
export function cellsOf({ models, functionals, procedures }: CalibrationSettings): Cell[] {
  const derived = (model: string): Cell => ({ model, functional: EXACT_FUNCTIONAL, procedure: FULL_PROCEDURE });
  const fitted = (model: string): Cell[] =>
    functionals.flatMap((functional) => procedures.map((procedure) => ({ model, functional, procedure })));
  const scenarios = models.includes(localVolModel.id) ? Object.keys(WING_SCENARIOS) : [];
  return [
    ...models.flatMap((model) => (derivedModels.has(model) ? derived(model) : fitted(model))),
    ...scenarios.map((scenario) => ({ ...derived(localVolModel.id), scenario })),
  ];
}
