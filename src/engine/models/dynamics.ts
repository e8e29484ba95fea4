/**
 * What a model's parameters mean, in the one form that the transforms and the simulation both read. Drifts are
 * compensated so that E[S(T)] is the forward. A new kind of volatility (a local one, say) is a new member of
 * `Volatility` with a kernel, and a transform if it has one.
 */
export interface Dynamics {
  volatility: Volatility;
  /** Independent Poisson clocks. */
  jumps: JumpProcess[];
}

export type Volatility = ConstantVolatility | SquareRootVariance | OrnsteinUhlenbeckVolatility;

export interface ConstantVolatility {
  kind: 'constant';
  sigma: number;
}

/** dv = kappa (theta - v) dt + volOfVol sqrt(v) dZ, with corr(dW, dZ) = rho. */
export interface SquareRootVariance {
  kind: 'square-root';
  v0: number;
  kappa: number;
  theta: number;
  volOfVol: number;
  rho: number;
}

/** ds = kappa (theta - s) dt + volOfVol dZ, with corr(dW, dZ) = rho. s may turn negative and keeps its sign. */
export interface OrnsteinUhlenbeckVolatility {
  kind: 'ornstein-uhlenbeck';
  vol0: number;
  kappa: number;
  theta: number;
  volOfVol: number;
  rho: number;
}

/**
 * At each tick the variance rises by J, exponential with mean `varianceMean` (0: it does not jump), and the log spot
 * moves by N(logMean + logPerVariance J, logVol^2). Only a square-root variance can jump.
 */
export interface JumpProcess {
  intensity: number;
  logMean: number;
  logVol: number;
  varianceMean: number;
  logPerVariance: number;
}

/** E[exp(log jump)] - 1: the papers' k. */
export function meanRelativeJump({ logMean, logVol, varianceMean, logPerVariance }: JumpProcess): number {
  return Math.exp(logMean + (logVol * logVol) / 2) / (1 - logPerVariance * varianceMean) - 1;
}
