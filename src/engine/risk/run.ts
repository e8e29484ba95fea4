// A run is four documents, all plain JSON: its header, its inputs, its results and its assessment.

import type { Cell } from '../calibration/cell.ts';
import type { Fit, SearchRecord } from '../calibration/fit.ts';
import type { CalibrationRequest, SampleSummary } from '../calibration/request.ts';
import type { Outcome } from '../errors.ts';
import type { MarketSurface } from '../local-vol/market-surface.ts';
import type { IsoDate } from '../market/dates.ts';
import type { Dividend } from '../market/dividends.ts';
import type { JointMarket } from '../market/joint-market.ts';
import type { DataFinding, LevelHistory, Surface } from '../market/surface.ts';
import type { ModelParameters } from '../models/model.ts';
import type { Book } from '../products/book.ts';
import type { HorizonFit, VanillaCheck } from '../simulation/request.ts';
import type { Assessment, ExternalPrice, Headline, Verdict } from './assessment.ts';
import type { Policy, PolicyChange } from './policy/policy.ts';

export interface SourceHash {
  name: string;
  sha256: string;
}

/** What a list of runs shows. */
export interface RunHeader {
  id: string;
  createdAt: string;
  /** The operating system's account, which proves nothing: signatures do. */
  createdBy: string;
  date: IsoDate;
  bookName: string;
  underlyings: string[];
  /** Rejected rows included. */
  tradeCount: number;
  /** The book or any of its surfaces is made up. */
  synthetic: boolean;
  policyVersion: number;
  /** The earlier run whose prices it reused, since only marks had changed. Null where it simulated its own. */
  pricesFrom: string | null;
  /** Null until the run has finished. */
  headline: Headline | null;
}

export interface MarketInputs {
  underlying: string;
  /** Of that day in the workspace. */
  version: number;
  synthetic: boolean;
  /** The files of the day, and then those of closing levels and holidays. */
  sources: SourceHash[];
  /** As imported. Its date is the run's, or an earlier one with an alert. */
  surface: Surface;
  findings: DataFinding[];
  /** The day before, if that had the very same spot and quotes. */
  unchangedSince: IsoDate | null;
  /** From the earliest start of the book's trades. */
  history: LevelHistory;
  holidays: IsoDate[];
  /** Null where no file has named it. */
  currency: string | null;
  /** Those after the surface's date, by rising ex-date. */
  dividends: Dividend[];
  /** Holds the same quotes, net of any cash dividends. Where its settings ask for smoothing, it does that itself. */
  calibration: CalibrationRequest;
}

/** The part of a trade's range that its models span, in price. */
export interface ModelRange {
  width: number;
  standardError: number;
}

/** A mark, the first day of the unbroken series of runs that had it, and the price that it was judged against then. */
export interface StandingMark {
  mark: number;
  since: IsoDate;
  independent: number;
  standardError: number;
}

export interface PreviousTrade {
  id: string;
  /** Equal for two trades whose prices can be compared. */
  terms: string;
  verdict: Verdict | null;
  independent: number | null;
  standardError: number | null;
  /** On the last earlier day. Null where it had none then, or the run did not keep it. */
  range: ModelRange | null;
  /** Likewise. Null also where it had no price. */
  standingMark: StandingMark | null;
}

export interface PreviousMarket {
  underlying: string;
  /** Of its surface. */
  date: IsoDate;
  spot: number;
  /** At the money, one year out. */
  vol: number;
  /** As `volTableOf` gives them. Empty where the run did not keep them. */
  vols: number[][];
  /** Those in the calibration's region. */
  expiries: IsoDate[];
  admittedModels: string[];
  /** Past the limit, but still counting in part. */
  fadingModels: string[];
  fits: (Cell & { parameters: ModelParameters })[];
}

/** What the comparison with the last run needs of it. */
export interface PreviousRun {
  id: string;
  date: IsoDate;
  policyVersion: number;
  headline: Headline;
  markets: PreviousMarket[];
  trades: PreviousTrade[];
}

export interface ExternalInputs {
  /** At most one for each trade and source. */
  prices: ExternalPrice[];
  sources: SourceHash[];
  /** What was assumed or left out in reading them. */
  warnings: string[];
}

/** Enough to recompute every fit, price and verdict on another machine. */
export interface RunInputs {
  productVersion: string;
  date: IsoDate;
  synthetic: boolean;
  book: Book & { version: number; sources: SourceHash[] };
  markets: MarketInputs[];
  /** The book's underlyings that have no usable surface, and why. */
  missingMarkets: { underlying: string; message: string }[];
  /** As much of it as the book's baskets and quantos need. */
  jointMarket: JointMarket & { sources: SourceHash[] };
  external: ExternalInputs;
  /** As applied, overrides included. The seeds are in its `calibration` and `simulation`. */
  policy: Policy;
  policyVersion: number;
  /** Where this run departs from that version. */
  overrides: PolicyChange[];
  previous: PreviousRun | null;
}

/** Without the time it took, so that equal inputs give equal results. */
export interface RunFit extends Omit<Fit, 'search'> {
  search: Omit<SearchRecord, 'milliseconds'>;
}

export interface RunCalibration {
  /** By cell. */
  fits: (Cell & { outcome: Outcome<RunFit> })[];
  /** Null where the calibration as a whole failed. */
  sample: SampleSummary | null;
  /** What the cells are anchored to. A finished run has it if it has anchored prices. */
  marketSurface?: Outcome<MarketSurface>;
}

/** The last two are absent where the cell was not anchored. */
export interface CellSimulation {
  paths: number;
  vanillaChecks: VanillaCheck[];
  /** Given for joint paths. */
  correlationMiss?: number;
  horizons?: HorizonFit[];
  /** By move of the quotes, and then by the market's trades. Stated so that ranges follow from the results alone. */
  spreadMoves?: (number | null)[][];
}

export interface MarketResults extends RunCalibration {
  underlying: string;
  /** By cell. */
  simulations: Outcome<CellSimulation>[];
}

/** One column of the grid: prices of one unit, in the order of the book's trades. Null where there is none. */
export interface PriceColumn {
  values: (number | null)[];
  standardErrors: (number | null)[];
}

export interface RunResults {
  /** Everything "by cell" is in this order. A market's lists stop before the variants of correlation. */
  cells: Cell[];
  /** In the order of the inputs' markets. */
  markets: MarketResults[];
  /** The groups of baskets and quantos. */
  joints: { name: string; simulations: Outcome<CellSimulation>[] }[];
  /** By cell, as fitted. */
  prices: PriceColumn[];
  /** By cell. Absent where the run asked for none. */
  anchored?: PriceColumn[];
}

/** All that follows from the inputs. */
export interface RunOutputs {
  results: RunResults;
  assessment: Assessment;
}

export interface FinishedRun extends RunOutputs {
  header: RunHeader & { headline: Headline };
  inputs: RunInputs;
}
