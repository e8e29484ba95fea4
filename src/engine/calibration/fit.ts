import type { Outcome } from '../errors.ts';
import type { MarketSurface } from '../local-vol/market-surface.ts';
import type { ModelParameters } from '../models/model.ts';
import type { Cell } from './cell.ts';

export type FitFlagKind =
  | 'on-bound'
  | 'feller-violated'
  | 'not-pinned-down'
  | 'rival-minimum'
  | 'not-converged'
  | 'unresolved-wings'
  | 'no-previous-fit';

/** Something to know before trusting a fit. */
export interface FitFlag {
  kind: FitFlagKind;
  /** The parameters that it concerns. */
  parameters: string[];
  message: string;
}

export type StopReason = 'converged' | 'iteration-limit' | 'schedule-finished' | 'nothing-to-search';

/** How a fit was found. */
export interface SearchRecord {
  optimiser: string;
  seed: number;
  /** Where the run that won began. */
  start: ModelParameters;
  /** Of the error, with or without its gradient. */
  evaluations: number;
  /** The one field that differs between two runs with the same inputs. */
  milliseconds: number;
  stopReason: StopReason;
}

export interface Fit {
  parameters: ModelParameters;
  /** Under every functional, by its id, at full accuracy and without penalties. */
  errors: Record<string, number>;
  /** Those parameters that the procedure set instead of searching for. */
  fixed: string[];
  flags: FitFlag[];
  /** At the longest fitted expiry. Null where the volatility cannot turn negative. */
  negativeVolProbability: number | null;
  /** Another minimum that fits almost as well, and its error under the cell's functional. */
  rival: { parameters: ModelParameters; error: number } | null;
  search: SearchRecord;
  /** Of a derived model: the surface that it reprices, with its grid of local vols. */
  surface?: MarketSurface;
}

export interface CellFit extends Cell {
  outcome: Outcome<Fit>;
}
