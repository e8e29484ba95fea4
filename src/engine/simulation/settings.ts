import { z } from 'zod';
import { SCHEMES } from '../volatility/stepper.ts';

export { SCHEMES, type Scheme } from '../volatility/stepper.ts';

export const SAMPLERS = ['sobol', 'pseudo-random'] as const;
export type Sampler = (typeof SAMPLERS)[number];
export const SAMPLER_WORDS: Record<Sampler, string> = {
  sobol: 'scrambled Sobol points',
  'pseudo-random': 'pseudo-random numbers',
};

export const LEAST_PATHS = 100;
export const MOST_PATHS = 1e9;
export const MOST_STEPS_PER_YEAR = 100_000;

export const pathsSchema = z.int().min(LEAST_PATHS).max(MOST_PATHS);

export const simulationSettingsSchema = z.strictObject({
  /** With a target error, the most that may be used. */
  paths: pathsSchema.default(100_000),
  seed: z.int().min(0).default(1),
  sampler: z.enum(SAMPLERS).default('sobol'),
  scheme: z.enum(SCHEMES).default('auto'),
  /** The least number of steps a year; null leaves it to the scheme. */
  stepsPerYear: z.int().min(1).max(MOST_STEPS_PER_YEAR).nullable().default(null),
  /** Stop once the standard error is within this fraction of the price. */
  targetError: z.number().positive().max(1).nullable().default(null),
  antithetic: z.boolean().default(true),
  controlVariates: z.boolean().default(true),
});

export type SimulationSettings = z.infer<typeof simulationSettingsSchema>;
