import { z } from 'zod';
import { calibrationSettingsSchema } from '../../../engine/calibration/settings.ts';
import { isoDateSchema } from '../../../engine/market/dates.ts';
import { surfaceSchema } from '../../../engine/market/surface-schema.ts';
import { showLeverage, showSurface } from '../../workflows/calibration/surface.ts';
import {
  calibrateDay,
  defaultCalibrationSettings,
  describeCalibrationChoices,
  listCalibrations,
  showCalibration,
  testStability,
} from '../../workflows/calibration/views.ts';
import { activity, query } from '../operation.ts';

const nothing = z.strictObject({});
const stored = z.strictObject({ id: z.int() });
const cellSchema = z.object({ model: z.string(), functional: z.string(), procedure: z.string() });
const daySchema = z.strictObject({
  underlying: z.string().min(1),
  date: isoDateSchema.optional(),
  overrides: z.record(z.string(), z.unknown()).default({}),
});
const periodSchema = z
  .strictObject({
    until: z.number().positive(),
    logStrikes: z.array(z.number()).min(1),
    vols: z.array(z.number().positive()),
  })
  .refine(({ logStrikes, vols }) => logStrikes.length === vols.length, 'needs one vol for each log strike');
// The surface comes with the call, so that a run's own copy can be shown as well as a stored calibration's.
const fittedModelSchema = z.strictObject({
  surface: surfaceSchema,
  settings: calibrationSettingsSchema,
  model: z.string(),
  parameters: z.record(z.string(), z.number()),
  localVol: z.strictObject({ periods: z.array(periodSchema).min(1) }).optional(),
});

export const calibrationOperations = {
  'calibration.catalogue': query(nothing, describeCalibrationChoices),
  'calibration.defaults': query(nothing, defaultCalibrationSettings),
  'calibration.list': query(nothing, listCalibrations),
  'calibration.show': query(stored, (context, { id }) => showCalibration(context, id)),
  'calibration.surface': query(stored, (context, { id }) => showSurface(context, id)),
  'calibration.leverage': query(stored, (context, { id }) => showLeverage(context, id)),
  'calibration.run': activity('Calibration', daySchema, calibrateDay),
  'calibration.stability': activity('Stability test', stored.extend({ cell: cellSchema }), testStability),
  'calibration.smiles': query(fittedModelSchema, (context, fitted) => context.compute('compareSmiles', fitted)),
  'calibration.curves': query(fittedModelSchema.extend({ expiries: z.array(isoDateSchema) }), (context, fitted) =>
    context.compute('modelCurves', fitted),
  ),
  'calibration.density': query(fittedModelSchema.extend({ expiry: isoDateSchema }), (context, fitted) =>
    context.compute('impliedDensity', fitted),
  ),
};
