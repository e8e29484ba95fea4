import { NumericalError } from '../errors.ts';
import type { MovableLevel, Pace, VolatilityRule } from './rule.ts';
import {
  decayIntegral,
  endWeight,
  logGrowthOfChaos,
  type Scheme,
  type Stepper,
  TYPICAL_LIFE,
  typicalLevel,
} from './stepper.ts';

/** dv = kappa (theta - v) dt + volOfVol sqrt(v) dZ, with corr(dW, dZ) = rho. */
export interface SquareRootVariance {
  kind: 'square-root';
  v0: number;
  kappa: number;
  theta: number;
  volOfVol: number;
  rho: number;
}

export const squareRoot: VolatilityRule<SquareRootVariance> = {
  stepper,
  pace(model, varianceInflow): Pace {
    const fromJumps = (varianceInflow * decayIntegral(model.kappa, TYPICAL_LIFE)) / 2;
    return { roughness: model.volOfVol ** 2 / (typicalLevel(model.v0, model) + fromJumps), reversion: model.kappa };
  },
  transformFields: ({ v0, kappa, theta, volOfVol, rho }) => [1, v0, kappa, theta, volOfVol, rho],
  level(model, level): MovableLevel<SquareRootVariance> {
    const name = level === 'long-run' ? 'theta' : 'v0';
    return { present: Math.sqrt(model[name]), least: 0, at: (moved) => ({ ...model, [name]: moved * moved }) };
  },
  diffusion: ({ v0, rho, volOfVol }) => ({ variance: v0, covariance: (rho * volOfVol * Math.sqrt(v0)) / 2 }),
  fromSpot: null,
  fellerRatio: ({ kappa, theta, volOfVol }) => (2 * kappa * theta) / volOfVol ** 2,
};

/** Keeps the kernel from dividing zero by zero. */
const LEAST_MEAN_VARIANCE = 1e-12;
/** Below it, dividing by volOfVol would magnify rounding more than the innovation's skew is worth. */
const LEAST_SKEWING_VOL_OF_VOL = 1e-3;

const SCHEME_KERNELS: Record<Scheme, [Stepper['kernel'], (model: SquareRootVariance, years: number) => number[]]> = {
  auto: ['quadratic-exponential', (model, years) => quadraticExponential(model, years, true)],
  qe: ['corrected-quadratic-exponential', (model, years) => quadraticExponential(model, years, false)],
  euler: ['euler', explicitTaylor],
  milstein: ['milstein', explicitTaylor],
  ijk: ['ijk', ijk],
};

function stepper(model: SquareRootVariance, scheme: Scheme): Stepper {
  const [kernel, coefficients] = SCHEME_KERNELS[scheme];
  const staysOffZero = 4 * model.kappa * model.theta >= model.volOfVol ** 2;
  return {
    kernel: scheme === 'auto' && staysOffZero ? 'quadratic' : kernel,
    initialState: model.v0,
    rho: model.rho,
    varianceSlope: model.rho * model.volOfVol,
    coefficients: (years) => coefficients(model, years),
  };
}

function explicitTaylor({ kappa, theta, volOfVol, rho }: SquareRootVariance, years: number): number[] {
  return [0, years, kappa * theta * years, kappa, volOfVol, rho, Math.sqrt(1 - rho * rho), (volOfVol ** 2 * years) / 4];
}

function ijk(model: SquareRootVariance, years: number): number[] {
  const { kappa, volOfVol, rho } = model;
  const curvature = (rho * volOfVol * years) / 4;
  requireMartingale(2 * curvature);
  const damping = 1 / (1 + kappa * years);
  const convexity = (rho * rho) / (2 * (1 - 2 * curvature));
  return [...explicitTaylor(model, years).with(3, damping), curvature, logGrowthOfChaos(curvature), convexity];
}

/** Andersen (2008), equations 17, 18 and 33, written in the innovation (v' - E[v']) / volOfVol. */
function quadraticExponential(model: SquareRootVariance, years: number, correctsInDrift: boolean): number[] {
  const { kappa, theta, volOfVol, rho } = model;
  const decay = Math.exp(-kappa * years);
  const reach = decayIntegral(kappa, years);
  const meanLevel = Math.max(kappa * theta * reach, LEAST_MEAN_VARIANCE);
  const spreadLevel = (meanLevel * reach) / 2;
  const weight = endWeight(kappa, years);
  // The ends of a step do not tell all of the variance's noise; the rest joins the independent normal.
  const explainedShare = (rho * rho * 2 * weight) / years;
  const loading = rho * (1 + kappa * weight) - (explainedShare * weight * volOfVol) / 2;
  requireMartingale(loading * volOfVol * reach);
  // ln E[exp(loading x innovation)] is linear in v under the true, non-central chi-squared law.
  const tilt = (loading * volOfVol * reach) / 2;
  const tail = Math.abs(tilt) < 1e-4 ? 1 / 2 + tilt / 3 : (-Math.log1p(-tilt) - tilt) / tilt ** 2;
  const correction = correctsInDrift ? -(loading ** 2) : 0;
  return [
    correction * spreadLevel * tail,
    decay,
    meanLevel,
    decay * reach,
    spreadLevel,
    volOfVol,
    volOfVol < LEAST_SKEWING_VOL_OF_VOL ? 0 : 1 / volOfVol,
    weight,
    theta * Math.max(years - 2 * weight, 0),
    Math.max(1 - explainedShare, 0),
    loading,
    (correction * decay * reach) / (2 * (1 - tilt)),
    (volOfVol * reach) / 4,
  ];
}

function requireMartingale(tilt: number): void {
  if (tilt >= 1) {
    throw new NumericalError(
      'With this correlation and volOfVol the steps are too long for the spot to have a mean. Set more steps a year.',
    );
  }
}
