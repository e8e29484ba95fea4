import type { Volatility } from '../volatility/index.ts';

/**
 * What a model's parameters mean, in the one form that the transforms and the simulation both read. Drifts are
 * compensated so that E[S(T)] is the forward.
 */
export interface Dynamics {
  volatility: Volatility;
  /** Independent Poisson clocks. */
  jumps: JumpProcess[];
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
