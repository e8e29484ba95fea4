// The parameters and pieces of dynamics that several models share.
import type { OrnsteinUhlenbeckVolatility } from '../volatility/ornstein-uhlenbeck.ts';
import type { SquareRootVariance } from '../volatility/square-root.ts';
import type { JumpProcess } from './dynamics.ts';
import type { ContainedModel, Interval, ModelParameters, Parameter } from './model.ts';

const NOT_NEGATIVE: Interval = [0, Number.POSITIVE_INFINITY];
export const ANY_NUMBER: Interval = [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY];

export const SIGMA: Parameter = {
  name: 'sigma',
  description: 'Constant volatility',
  level: { of: 'always', as: 'volatility' },
  domain: NOT_NEGATIVE,
  bounds: [0.01, 2],
  typical: [0.1, 0.4],
  logOffset: 0.05,
};

const KAPPA: Parameter = {
  name: 'kappa',
  description: 'Speed of mean reversion, a year',
  domain: NOT_NEGATIVE,
  bounds: [0.0001, 20],
  typical: [0.3, 10],
  logOffset: 0.3,
};

const RHO: Parameter = {
  name: 'rho',
  description: 'Correlation of the spot with its volatility',
  domain: [-1, 1],
  bounds: [-0.999, 0.999],
  typical: [-0.95, -0.2],
};

const VOL_OF_VOL = { name: 'volOfVol', domain: NOT_NEGATIVE, bounds: [0, 5], logOffset: 0.2 } as const;
const VARIANCE = { domain: NOT_NEGATIVE, bounds: [0.0001, 4], typical: [0.01, 0.16], logOffset: 0.02 } as const;
const VOLATILITY = { domain: ANY_NUMBER, typical: [0.1, 0.4] } as const;

export const SQUARE_ROOT_PARAMETERS: readonly Parameter[] = [
  { ...VARIANCE, name: 'v0', description: 'Starting variance', level: { of: 'start', as: 'variance' } },
  KAPPA,
  { ...VARIANCE, name: 'theta', description: 'Long-run variance', level: { of: 'long-run', as: 'variance' } },
  { ...VOL_OF_VOL, description: 'Volatility of the variance', typical: [0.2, 2] },
  RHO,
];

export const ORNSTEIN_UHLENBECK_PARAMETERS: readonly Parameter[] = [
  {
    ...VOLATILITY,
    name: 'vol0',
    description: 'Starting volatility',
    level: { of: 'start', as: 'volatility' },
    bounds: [0.01, 2],
  },
  KAPPA,
  {
    ...VOLATILITY,
    name: 'theta',
    description: 'Long-run volatility',
    level: { of: 'long-run', as: 'volatility' },
    bounds: [0, 2],
  },
  { ...VOL_OF_VOL, description: 'Volatility of the volatility', typical: [0.1, 1] },
  RHO,
];

export const ZERO_MEAN_PARAMETERS = ORNSTEIN_UHLENBECK_PARAMETERS.filter(({ name }) => name !== 'theta');

export const JUMP_RATE = { domain: NOT_NEGATIVE, bounds: [0, 5], typical: [0.02, 2.5], logOffset: 0.03 } as const;

export const JUMP_PARAMETERS: readonly Parameter[] = [
  { ...JUMP_RATE, name: 'lambda', description: 'Expected jumps a year' },
  {
    name: 'jumpMean',
    description: 'Mean of the log jump',
    domain: ANY_NUMBER,
    bounds: [-0.7, 0.3],
    typical: [-0.6, 0.2],
  },
  {
    name: 'jumpVol',
    description: 'Standard deviation of the log jump',
    domain: NOT_NEGATIVE,
    bounds: [0.01, 0.7],
    typical: [0.02, 0.5],
    logOffset: 0.1,
  },
];

/** Minima that real surfaces often have and random starts seldom reach. Each is tried where a model has all its names. */
export const USUAL_BASINS: readonly ModelParameters[] = [
  // Rare crashes; and the same making all the long-dated skew, beside a volatility that reverts fast.
  { lambda: 0.08, jumpMean: -0.6, jumpVol: 0.35 },
  { lambda: 0.05, jumpMean: -0.7, jumpVol: 0.6, kappa: 10, rho: -0.95 },
  // Frequent small jumps, upward or of either sign.
  { lambda: 4, jumpMean: 0.04, jumpVol: 0.015 },
  { lambda: 4, jumpMean: -0.01, jumpVol: 0.04 },
  // Rare large jumps in the variance, and frequent small ones.
  { varLambda: 0.1, varJumpMean: 0.9 },
  { varLambda: 4, varJumpMean: 0.02 },
];

export const VARIANCE_JUMP_MEAN: Parameter = {
  name: 'varJumpMean',
  description: 'Mean jump in the variance',
  domain: NOT_NEGATIVE,
  bounds: [0, 1],
  typical: [0.01, 0.5],
  logOffset: 0.02,
};

export function squareRootVariance({ v0, kappa, theta, volOfVol, rho }: ModelParameters): SquareRootVariance {
  return { kind: 'square-root', v0, kappa, theta, volOfVol, rho };
}

export function ornsteinUhlenbeck(
  { vol0, kappa, volOfVol, rho }: ModelParameters,
  theta: number,
): OrnsteinUhlenbeckVolatility {
  return { kind: 'ornstein-uhlenbeck', vol0, kappa, theta, volOfVol, rho };
}

export function priceJumps({ lambda, jumpMean, jumpVol }: ModelParameters): JumpProcess {
  return { intensity: lambda, logMean: jumpMean, logVol: jumpVol, varianceMean: 0, logPerVariance: 0 };
}

/** The model that is left when the named parameters are zero. */
export function withZero(model: string, ...names: string[]): ContainedModel {
  return { model, lift: (parameters) => ({ ...parameters, ...Object.fromEntries(names.map((name) => [name, 0])) }) };
}

export function withConstantVariance(model: string): ContainedModel {
  return { model, lift: ({ sigma, ...jumps }) => ({ ...jumps, v0: sigma ** 2, theta: sigma ** 2, volOfVol: 0 }) };
}

export function withConstantVolatility(model: string): ContainedModel {
  return { model, lift: ({ sigma, ...jumps }) => ({ ...jumps, vol0: sigma, theta: sigma, kappa: 0, volOfVol: 0 }) };
}
