import type { Outcome } from '../errors.ts';
import type { LocalVolGrid } from '../local-vol/grid.ts';
import type { FxVols } from '../market/joint-market.ts';
import type { TermStructure } from '../market/term-structure.ts';
import type { Matrix } from '../math/correlation-matrix.ts';
import type { Estimate } from '../math/statistics.ts';
import type { Dynamics } from '../models/dynamics.ts';
import type { Contract } from '../products/contract.ts';
import type { AnchorTarget } from './anchoring/market-prices.ts';
import type { SurfaceMiss } from './anchoring/surface-miss.ts';
import type { SimulationSettings } from './settings.ts';

export type FxVolCurve = Pick<FxVols, 'years' | 'vols'>;

export interface Underlying {
  curves: TermStructure;
  /** Where there are cash dividends, these drive the rest of the spot, and the anchoring's surfaces are of that too. */
  cells: Dynamics[];
  /** Asks for anchored prices too. `tradingDays` must then reach `anchorReachOf` every contract. */
  anchoring?: Anchoring;
  /** Given where the contracts pay in another currency than its own: of the rate between the two. */
  fxVols?: FxVolCurve;
}

/** How one cell's underlyings move together. */
export interface Linkage {
  /** The correlations of the normals that drive the spots, and likewise of the volatilities' residuals. */
  drivers: Matrix;
  /** The share of each underlying's jumps that come from clocks which all have in common. */
  commonJumps: number;
  /** By underlying: its correlation with the price of its currency in that of the payment. */
  fxCorrelations: number[];
}

/** What baskets and quantos add to a request, whose own underlying is the first. A basket lists them in this order. */
export interface Joint<Other = Underlying> {
  others: Other[];
  /** By cell. */
  linkages: Linkage[];
  /** Its discounts are those of the currency of payment. */
  discounts: TermStructure;
}

/** Every contract is priced in every cell, on shared normals. */
export interface SimulationRequest extends Underlying {
  /**
   * Times of the trading days after today, rising, at least to the last maturity. The grid is these and every
   * contract's own times; a dated trade's times are all among them, so it cannot change another's random numbers.
   */
  tradingDays: number[];
  contracts: Contract[];
  settings: SimulationSettings;
  /**
   * A European or digital that has started is its own control variate, so it gets the transform's price and no error.
   * This prices it from the paths instead.
   */
  simulateVanillas?: boolean;
  joint?: Joint;
}

type UnderlyingMarket = Omit<Underlying, 'cells'>;

/** A request without its models and contracts. */
export interface Market extends Omit<SimulationRequest, 'cells' | 'contracts' | 'joint'> {
  joint?: Omit<Joint<UnderlyingMarket>, 'linkages'>;
}

export function underlyingsOf(market: Market): UnderlyingMarket[] {
  return [market, ...(market.joint?.others ?? [])];
}

export interface Anchoring {
  /** It places the anchors' strikes. */
  surface: LocalVolGrid;
  /** By cell; null for one that is not anchored. Cells that share a target share the work of pricing on it. */
  targets: (AnchorTarget | null)[];
}

/** The paths are dealt into this many independent batches, the same in every cell. */
export const BATCH_COUNT = 16;

/** A vanilla repriced from a cell's paths, with no control variate, beside the model's exact price. */
export interface VanillaCheck extends Estimate {
  years: number;
  strike: number;
  exact: number;
}

/** By contract. */
export interface Prices {
  values: number[];
  standardErrors: number[];
  /**
   * Each batch's own price, at `contract * BATCH_COUNT + batch`. Cells share their normals, so the error of any
   * combination of their prices is `batchError` of the same combination taken batch by batch.
   */
  batchValues: Float64Array;
}

/** How well a cell suits the market, for the contracts whose `horizonOf` is this one. */
export interface HorizonFit {
  horizon: number;
  years: number;
  /** The share of the paths that equal weights would need for the same precision. */
  effectiveSample: number;
  surfaceMiss: SurfaceMiss | null;
}

/** With the cell's miss on the market's vanillas taken out. */
export interface AnchoredPrices extends Prices {
  /** By spread move, and then by contract: the change in the price. Empty unless the cell's target asks for them. */
  spreadMoves: number[][];
  horizons: HorizonFit[];
}

export interface CellPrices extends Prices {
  /** With a target error, the most that any contract used. */
  paths: number;
  anchored: AnchoredPrices | null;
}

export interface CheckedPrices extends CellPrices {
  vanillaChecks: VanillaCheck[];
}

/** By cell. */
export type SimulationResult = Outcome<CheckedPrices>[];

export type GreekName = Exclude<keyof Greeks, 'price'>;

export interface GreeksRequest extends Omit<SimulationRequest, 'anchoring'> {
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
