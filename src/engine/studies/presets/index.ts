import { createRegistry } from '../../registry.ts';
import type { Preset } from '../preset.ts';
import { calibrationDesign } from './calibration-design.ts';
import { calibrationRisk } from './calibration-risk.ts';
import { hedging } from './hedging.ts';
import { modelRisk } from './model-risk.ts';
import { reducedCalibration } from './reduced-calibration.ts';

export const presets = createRegistry<Preset>('preset', [
  calibrationRisk,
  calibrationDesign,
  reducedCalibration,
  modelRisk,
  hedging,
]);
