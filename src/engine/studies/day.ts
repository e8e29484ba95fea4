import type { Cell } from '../calibration/cell.ts';
import type { HedgeDay } from '../hedging/records.ts';
import type { IsoDate } from '../market/dates.ts';
import type { ModelParameters } from '../models/model.ts';

export interface ProductPrice {
  product: string;
  value: number;
  standardError: number;
  /** The same cell's price of the vanilla that normalises it. */
  vanilla: number;
}

export interface FittedStudyCell extends Cell {
  failure: null;
  parameters: ModelParameters;
  /** Under every functional. */
  errors: Record<string, number>;
  negativeVolProbability: number | null;
  flags: string[];
}

export interface FailedCell extends Cell {
  failure: string;
}

/** The quotes that were fitted. */
export interface DaySample {
  quotes: number;
  expiries: IsoDate[];
}

/** The first half of a day's work, which the next day builds on. */
export interface DayFits {
  sample: DaySample | null;
  cells: (FittedStudyCell | FailedCell)[];
}

export interface CellResults {
  /** The previous study day's parameters on this day's quotes; null where there are none. */
  outOfSampleErrors: Record<string, number> | null;
  /** In the order of the definition's products; null on a day that is not priced. */
  prices: ProductPrice[] | null;
  pricingFailure: string | null;
}

export type StudyCell = (FittedStudyCell | FailedCell) & CellResults;

/** One day of a study, as it is stored. Cells are in the order of `cellsOf`. */
export interface StudyDay {
  date: IsoDate;
  /** The study day before it. */
  previousDate: IsoDate | null;
  spot: number;
  /** At the forward, six months out. */
  atmVol: number;
  longestExpiryYears: number;
  /** The lowest and the highest strike quoted, over the spot. */
  moneynessRange: [number, number];
  sample: DaySample | null;
  cells: StudyCell[];
  hedge: HedgeDay | null;
}
