import { z } from 'zod';
import { calibrationSettingsSchema } from '../calibration/settings.ts';
import { isoDateSchema } from '../market/dates.ts';
import { studyProductSchema } from '../products/study-product.ts';
import { simulationSettingsSchema } from '../simulation/settings.ts';
import { samplingSchema } from './schedule.ts';

const MOST_PRODUCTS = 500;

const hedgingSchema = z.strictObject({
  /** The days on which one of each product is sold. */
  starts: samplingSchema.default('weekly'),
  /** The delta-vega hedge is delta alone for so many months before maturity. */
  deltaOnlyMonths: z.int().min(0).max(120).default(2),
});

/** All that a study is asked to do, as plain data. */
export const studyDefinitionSchema = z
  .strictObject({
    /** Chooses the tables and charts. */
    preset: z.string(),
    underlying: z.string().trim().min(1, 'is missing'),
    from: isoDateSchema.nullable().default(null),
    to: isoDateSchema.nullable().default(null),
    /** The days that are calibrated and, in a back-test, rebalanced. */
    days: samplingSchema.default('daily'),
    /** Those of them on which the products are priced. */
    pricingDays: samplingSchema.default('daily'),
    calibration: calibrationSettingsSchema.prefault({}),
    simulation: simulationSettingsSchema.prefault({}),
    tradingDaysPerYear: z.int().min(12).max(366).default(250),
    products: z
      .array(studyProductSchema)
      .max(MOST_PRODUCTS, `a study takes at most ${MOST_PRODUCTS} products; choose among the book's trades`)
      .refine((products) => new Set(products.map(({ id }) => id)).size === products.length, 'two have the same id')
      .default([]),
    hedging: hedgingSchema.nullable().default(null),
  })
  .refine(({ from, to }) => from === null || to === null || from <= to, 'The period ends before it begins.')
  .refine(({ hedging, products }) => !hedging || products.length > 0, 'A back-test needs a product to hedge.');

export type StudyDefinition = z.output<typeof studyDefinitionSchema>;
export type StudyDesign = Omit<z.input<typeof studyDefinitionSchema>, 'preset' | 'underlying' | 'from' | 'to'>;

const MERGED_PARTS = ['calibration', 'simulation', 'hedging'];

/** Later layers win, setting by setting; a list is replaced whole. The result is still to be parsed. */
export function layered(...layers: readonly object[]): Record<string, unknown> {
  const merged = new Map<string, unknown>();
  for (const [key, value] of layers.flatMap(givenEntries)) {
    const below = merged.get(key);
    const merges = MERGED_PARTS.includes(key) && isRecord(below) && isRecord(value);
    merged.set(key, merges ? Object.fromEntries([below, value].flatMap(givenEntries)) : value);
  }
  return Object.fromEntries(merged);
}

function givenEntries(layer: object): [string, unknown][] {
  return Object.entries(layer).filter(([, value]) => value !== undefined);
}

function isRecord(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
