import type { Outcome } from '../errors.ts';
import type { TermStructure } from '../market/term-structure.ts';
import type { Dynamics } from '../models/dynamics.ts';
import type { Contract } from '../products/contract.ts';
import type { SimulationSettings } from './settings.ts';

/** Every contract is priced in every cell, on shared normals. */
export interface SimulationRequest {
  curves: TermStructure;
  /**
   * Times of the trading days after today, rising, at least to the last maturity. The grid is these and every
   * contract's own times; a dated trade's times are all among them, so it cannot change another's random numbers.
   */
  tradingDays: number[];
  cells: Dynamics[];
  contracts: Contract[];
  settings: SimulationSettings;
  /**
   * A European or digital that has started is its own control variate, so it gets the transform's price and no error.
   * This prices it from the paths instead.
   */
  simulateVanillas?: boolean;
}

/** The paths are dealt into this many independent batches, the same in every cell. */
export const BATCH_COUNT = 16;

export interface Estimate {
  value: number;
  standardError: number;
}

/** A vanilla repriced from a cell's paths, with no control variate, beside the transform's price. */
export interface VanillaCheck extends Estimate {
  years: number;
  strike: number;
  exact: number;
}

export interface CellPrices {
  /** By contract. */
  values: number[];
  standardErrors: number[];
  /** With a target error, the most that any contract used. */
  paths: number;
  /**
   * Each batch's own price, at `contract * BATCH_COUNT + batch`. Cells share their normals, so the error of any
   * combination of their prices is `batchError` of the same combination taken batch by batch.
   */
  batchValues: Float64Array;
}

export interface CheckedPrices extends CellPrices {
  vanillaChecks: VanillaCheck[];
}

/** By cell. */
export type SimulationResult = Outcome<CheckedPrices>[];

export type GreekName = Exclude<keyof Greeks, 'price'>;

export interface GreeksRequest extends SimulationRequest {
  /** All of them unless given. Delta and gamma need no further paths; each of the others does. */
  wanted?: GreekName[];
}

/**
 * Per unit of the contract; null where not wanted. Vegas are per 1.00 of volatility, also where the model's state is
 * a variance.
 */
export interface Greeks {
  price: Estimate;
  delta: Estimate | null;
  gamma: Estimate | null;
  /** To the starting volatility. */
  vega: Estimate | null;
  /** To the long-run volatility; null also where the model has none. */
  longRunVega: Estimate | null;
  minimumVarianceDelta: Estimate | null;
}

/** By cell, then by contract. */
export type GreeksResult = Outcome<Greeks[]>[];
