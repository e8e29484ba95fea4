import { z } from 'zod';

export const SCHEMES = ['auto', 'qe', 'euler', 'milstein', 'ijk'] as const;
export type Scheme = (typeof SCHEMES)[number];

export const simulationSettingsSchema = z.strictObject({
  /** With a target error, the most that may be used. */
  paths: z.int().min(100).max(1e9).default(100_000),
  seed: z.int().min(0).default(1),
  scheme: z.enum(SCHEMES).default('auto'),
  /** The least number of steps a year; null leaves it to the scheme. */
  stepsPerYear: z.int().min(1).max(100_000).nullable().default(null),
  /** Stop once the standard error is within this fraction of the price. */
  targetError: z.number().positive().max(1).nullable().default(null),
  antithetic: z.boolean().default(true),
  controlVariates: z.boolean().default(true),
});

export type SimulationSettings = z.infer<typeof simulationSettingsSchema>;
