import type { VolatilityRule } from './rule.ts';
import type { Stepper } from './stepper.ts';

export interface ConstantVolatility {
  kind: 'constant';
  sigma: number;
}

export const constant: VolatilityRule<ConstantVolatility> = {
  stepper,
  pace: () => ({ roughness: 0, reversion: 0 }),
  transformFields: ({ sigma }) => [0, sigma, 0, 0, 0, 0],
  level: (model, level) =>
    level === 'starting' ? { present: model.sigma, least: 0, at: (sigma) => ({ ...model, sigma }) } : null,
  diffusion: ({ sigma }) => ({ variance: sigma ** 2, covariance: 0 }),
  fromSpot: null,
  constantLevel: ({ sigma }) => sigma,
};

/** Any mix of the two normals is right. This one moves the spot most like the other cells of an equity grid. */
export const TYPICAL_RHO = -0.7;

/** Exact, whatever the scheme. */
function stepper({ sigma }: ConstantVolatility): Stepper {
  return {
    kernel: 'constant',
    initialState: sigma,
    rho: TYPICAL_RHO,
    varianceSlope: 0,
    coefficients(years: number): number[] {
      const variance = sigma * sigma * years;
      const deviation = Math.sqrt(variance);
      return [-variance / 2, deviation * TYPICAL_RHO, deviation * Math.sqrt(1 - TYPICAL_RHO ** 2), variance];
    },
  };
}
