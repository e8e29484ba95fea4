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
}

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
  paths: number;
  vanillaChecks: VanillaCheck[];
}

/** By cell. */
export type SimulationResult = Outcome<CellPrices>[];

/** Per unit of the contract. Vegas are per 1.00 of volatility, also where the model's state is a variance. */
export interface Greeks {
  price: Estimate;
  delta: Estimate;
  gamma: Estimate;
  /** To the starting volatility. */
  vega: Estimate;
  /** To the long-run volatility; null where the model has none. */
  longRunVega: Estimate | null;
  minimumVarianceDelta: Estimate;
}

/** By cell, then by contract. */
export type GreeksResult = Outcome<Greeks[]>[];
