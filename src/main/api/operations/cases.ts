import { z } from 'zod';
import { simulationSettingsSchema } from '../../../engine/simulation/settings.ts';
import { namedFileSchema } from '../../support/files.ts';
import { priceCasesFile } from '../../workflows/price-cases.ts';
import { activity } from '../operation.ts';

const priceCasesSchema = z.strictObject({
  file: namedFileSchema,
  settings: simulationSettingsSchema.prefault({}),
  simulateVanillas: z.boolean().default(false),
  withGreeks: z.boolean().default(false),
});

export const caseOperations = {
  'cases.price': activity('Pricing', priceCasesSchema, priceCasesFile),
};
