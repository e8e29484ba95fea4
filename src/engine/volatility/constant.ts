import type { ConstantVolatility } from '../models/dynamics.ts';
import type { Stepper } from './stepper.ts';

/** Any mix of the two normals is right. This one moves the spot most like the other cells of an equity grid. */
const TYPICAL_RHO = -0.7;

/** Exact, whatever the scheme. */
export function constantStepper({ sigma }: ConstantVolatility): Stepper {
  return {
    kernel: 'constant',
    initialState: sigma,
    leverage: 0,
    coefficients(years: number): number[] {
      const variance = sigma * sigma * years;
      const deviation = Math.sqrt(variance);
      return [-variance / 2, deviation * TYPICAL_RHO, deviation * Math.sqrt(1 - TYPICAL_RHO ** 2), variance];
    },
  };
}
